//! What was rung up, in whole cents and hundredths of a unit, and how the org differs from it.
//! It uses nothing of the product, and reads the org's records as plain JSON.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Debug;

use serde_json::Value;
use tillwright_standin::org::StockHabits;

pub const KEY: &str = "s_c__sC_Id__c";

pub fn hundredths(value: &Value) -> i64 {
    let text = value
        .as_str()
        .map_or_else(|| value.to_string(), str::to_owned);
    let (whole, fraction) = text.split_once('.').unwrap_or((&text, ""));
    let fraction = fraction.trim_end_matches('0');
    assert!(fraction.len() <= 2, "{text} is not a whole number of cents");
    format!("{whole}{fraction:0<2}").parse().unwrap()
}

pub fn decimal(hundredths: i64) -> String {
    let sign = if hundredths < 0 { "-" } else { "" };
    format!(
        "{sign}{}.{:02}",
        hundredths.abs() / 100,
        hundredths.abs() % 100
    )
}

/// For what is not negative. A half goes up.
pub fn divide(amount: i64, by: i64) -> i64 {
    (2 * amount + by) / (2 * by)
}

#[derive(Clone)]
pub struct Line {
    pub id: String,
    pub code: &'static str,
    pub quantity: i64,
    pub total: i64,
}

#[derive(Default)]
pub struct Order {
    pub shift: String,
    pub customer: Option<String>,
    /// Cash rounding included.
    pub total: i64,
    pub payments: Vec<(String, i64)>,
    pub goods: Vec<Line>,
}

#[derive(Default)]
pub struct Shift {
    pub drawer: i64,
    pub card: i64,
    pub is_closed: bool,
}

/// For mugs from the barn.
#[derive(Default)]
pub struct Request {
    pub id: String,
    pub sent: i64,
    pub has_come: bool,
}

#[derive(Default)]
pub struct Ledger {
    pub orders: BTreeMap<String, Order>,
    pub shifts: BTreeMap<String, Shift>,
    /// By product code: what is on the shop's shelves.
    pub stock: BTreeMap<&'static str, i64>,
    pub barn_mugs: i64,
    pub requests: Vec<Request>,
    /// By web order: the mugs that still wait for it on the shelf.
    pub web_mugs: BTreeMap<String, i64>,
    /// The orders that the org counts as shipped.
    pub shipped: BTreeSet<String>,
    pub habits: StockHabits,
    /// By code: what each was sold for, and what it has paid.
    pub vouchers: BTreeMap<String, (i64, i64)>,
    /// By order: its pickup's key, and whether that has been handed over.
    pub pickups: BTreeMap<String, (String, bool)>,
    /// By a rental unit's key: who has it out, if anyone.
    pub rentals: BTreeMap<String, Option<String>>,
    /// By customer: each amount put on their account's credit, or spent from it.
    pub credit: BTreeMap<String, Vec<i64>>,
    /// By key: the fields that were typed in.
    pub customers: BTreeMap<String, BTreeMap<&'static str, String>>,
}

fn text(record: &Value, field: &str) -> String {
    record[field].as_str().unwrap_or_default().into()
}

fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<_> = items.into_iter().collect();
    items.sort();
    items
}

/// Lists, not sets, so that a record which arrived twice shows.
fn differences<T: Ord + Debug>(
    what: &str,
    rung_up: impl IntoIterator<Item = T>,
    in_org: impl IntoIterator<Item = T>,
) -> Vec<String> {
    let (mut extra, mut differences) = (sorted(in_org), Vec::new());
    for item in rung_up {
        match extra.binary_search(&item) {
            Ok(place) => drop(extra.remove(place)),
            Err(_) => differences.push(format!("the org lacks {what} {item:?}")),
        }
    }
    differences.extend(
        extra
            .iter()
            .map(|item| format!("nobody rang up {what} {item:?}")),
    );
    differences
}

/// An org's records by object.
pub type Records<'a> = &'a dyn Fn(&str) -> Vec<Value>;

fn under<'r>(
    children: &'r [Value],
    field: &'r str,
    parent: &'r Value,
) -> impl Iterator<Item = &'r Value> {
    children
        .iter()
        .filter(move |child| child[field] == parent["Id"])
}

fn key_of(records: &[Value], id: &Value) -> String {
    records
        .iter()
        .find(|record| record["Id"] == *id)
        .map(|record| text(record, KEY))
        .unwrap_or_default()
}

/// The rounding of an activated order's balance is an order of its own, named after that one.
fn with_rounding_put_back(
    orders: Vec<Value>,
    mut payments: Vec<Value>,
) -> (Vec<Value>, Vec<Value>) {
    const RECEIPT: &str = "OrderReferenceNumber";
    let add =
        |sum: &mut Value, more: &Value| *sum = decimal(hundredths(sum) + hundredths(more)).into();
    let (roundings, mut orders): (Vec<_>, Vec<_>) =
        (orders.into_iter()).partition(|order| text(order, RECEIPT).ends_with("-R"));
    for rounding in roundings {
        let is_original =
            |order: &&mut Value| text(order, RECEIPT) + "-R" == text(&rounding, RECEIPT);
        let original = orders.iter_mut().find(is_original).unwrap();
        assert_ne!(original["Status"], "Draft");
        add(&mut original["TotalAmount"], &rounding["TotalAmount"]);
        let cents = under(&payments, "s_c__Order_Id__c", &rounding)
            .next()
            .unwrap()
            .clone();
        let is_the_rest = |payment: &&mut Value| {
            payment["s_c__Order_Id__c"] == original["Id"]
                && ["s_c__Method__c", "s_c__Paid_At__c"]
                    .iter()
                    .all(|it| payment[it] == cents[it])
        };
        let rest = payments.iter_mut().rfind(is_the_rest).unwrap();
        add(&mut rest["s_c__Amount__c"], &cents["s_c__Amount__c"]);
    }
    (orders, payments)
}

impl Ledger {
    pub fn judge(&self, org: Records) -> Vec<String> {
        let checks = [
            Self::sales,
            Self::shifts,
            Self::vouchers,
            Self::pickups,
            Self::rentals,
            Self::customers,
            Self::payment_items,
        ];
        checks.iter().flat_map(|check| check(self, org)).collect()
    }

    fn sales(&self, org: Records) -> Vec<String> {
        let [orders, lines, payments, shifts, contacts] = [
            "Order",
            "OrderItem",
            "s_c__Payment__c",
            "s_c__Register_Shift__c",
            "Contact",
        ]
        .map(org);
        let (orders, payments) = with_rounding_put_back(orders, payments);
        let rung_up = self.orders.iter().map(|(key, order)| {
            let customer = order.customer.clone().unwrap_or("contact-walk-in".into());
            let goods = sorted(order.goods.iter().map(|line| line.id.clone()));
            (
                key.clone(),
                order.shift.clone(),
                customer,
                order.total,
                sorted(order.payments.clone()),
                goods,
            )
        });
        let at_tills = (orders.iter()).filter(|order| order["s_c__Checkout_Step__c"] != "complete");
        let in_org = at_tills.map(|order| {
            let paid = under(&payments, "s_c__Order_Id__c", order);
            let paid = paid.map(|payment| {
                (
                    text(payment, "s_c__Method__c"),
                    hundredths(&payment["s_c__Amount__c"]),
                )
            });
            let goods = under(&lines, "OrderId", order).filter(|line| {
                !text(line, "Description")
                    .to_lowercase()
                    .contains("rounding")
            });
            (
                text(order, KEY),
                key_of(&shifts, &order["s_c__Register_Shift_Id__c"]),
                key_of(&contacts, &order["s_c__Contact_Id__c"]),
                hundredths(&order["TotalAmount"]),
                sorted(paid),
                sorted(goods.map(|line| text(line, KEY))),
            )
        });
        differences("order", rung_up, in_org)
    }

    fn payment_items(&self, org: Records) -> Vec<String> {
        let [payments, items] = ["s_c__Payment__c", "s_c__Payment_Item__c"].map(org);
        let amount = |record: &Value| hundredths(&record["s_c__Amount__c"]);
        let itemised = payments.iter().map(|payment| {
            let own = under(&items, "s_c__Payment_Id__c", payment);
            (text(payment, KEY), own.map(amount).sum())
        });
        let paid = payments
            .iter()
            .map(|payment| (text(payment, KEY), amount(payment)));
        differences("items for the payment", paid, itemised)
    }

    fn shifts(&self, org: Records) -> Vec<String> {
        let [shifts, totals] = ["s_c__Register_Shift__c", "s_c__Register_Shift_Total__c"].map(org);
        let rung_up = self.shifts.iter().map(|(key, shift)| {
            let expected = [
                ("card".to_owned(), shift.card),
                ("cash".to_owned(), shift.drawer),
            ];
            (
                key.clone(),
                shift.is_closed,
                sorted(expected.into_iter().filter(|_| shift.is_closed)),
            )
        });
        let in_org = shifts.iter().map(|shift| {
            let expected = under(&totals, "s_c__Register_Shift_Id__c", shift);
            let expected = expected.map(|total| {
                // The org's picklist lacks account credit, so that total has only a name.
                let is_listed = !total["s_c__Method__c"].is_null();
                (
                    text(total, if is_listed { "s_c__Method__c" } else { "Name" }),
                    hundredths(&total["s_c__Expected__c"]),
                )
            });
            let counted =
                expected.filter(|(method, _)| !["voucher", "account_credit"].contains(&&**method));
            (
                text(shift, KEY),
                !shift["s_c__Ended_At__c"].is_null(),
                sorted(counted),
            )
        });
        differences("shift", rung_up, in_org)
    }

    fn vouchers(&self, org: Records) -> Vec<String> {
        let [vouchers, links, payments] = [
            "s_c__Voucher__c",
            "s_c__Voucher_Payment__c",
            "s_c__Payment__c",
        ]
        .map(org);
        let in_org = vouchers.iter().map(|voucher| {
            let links = under(&links, "s_c__Voucher_Id__c", voucher);
            let paid = links.flat_map(|link| {
                payments
                    .iter()
                    .filter(|payment| payment["Id"] == link["s_c__Payment_Id__c"])
            });
            let spent = paid
                .map(|payment| hundredths(&payment["s_c__Amount__c"]))
                .sum();
            (
                text(voucher, "s_c__Code__c"),
                (hundredths(&voucher["s_c__Opening_Balance__c"]), spent),
            )
        });
        differences("voucher", self.vouchers.clone(), in_org)
    }

    fn pickups(&self, org: Records) -> Vec<String> {
        let [shipments, orders] = ["s_c__Shipment__c", "Order"].map(org);
        let in_org = shipments.iter().map(|shipment| {
            let is_handed_over = shipment["s_c__State__c"] == "shipped";
            let order = key_of(&orders, &shipment["s_c__Order_Id__c"]);
            (order, (text(shipment, KEY), is_handed_over))
        });
        differences("pickup", self.pickups.clone(), in_org)
    }

    fn rentals(&self, org: Records) -> Vec<String> {
        let [assets, contacts] = ["Asset", "Contact"].map(org);
        let rung_up = self.rentals.iter().map(|(key, borrower)| {
            let status = if borrower.is_some() {
                "On Loan"
            } else {
                "Returned"
            };
            (
                key.clone(),
                status.to_owned(),
                borrower.clone().unwrap_or_default(),
            )
        });
        let used = assets.iter().filter(|asset| asset["Status"] != "Available");
        let in_org = used.map(|asset| {
            let borrower = key_of(&contacts, &asset["ContactId"]);
            (text(asset, KEY), text(asset, "Status"), borrower)
        });
        differences("rental", rung_up, in_org)
    }

    fn customers(&self, org: Records) -> Vec<String> {
        let contacts = org("Contact");
        let in_org = contacts.iter().filter_map(|contact| {
            let typed = self.customers.get(&text(contact, KEY))?.keys();
            Some((
                text(contact, KEY),
                typed.map(|field| (*field, text(contact, field))).collect(),
            ))
        });
        differences("customer", self.customers.clone(), in_org)
    }
}

pub fn level_key(code: &str) -> String {
    format!("stock-shop-{}", code.to_lowercase())
}
