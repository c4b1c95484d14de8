//! What the shop owes and is owed now, as far as this till has heard.

use std::collections::BTreeMap;

use jiff::Timestamp;
use rust_decimal::Decimal;
use tillwright_pricing::{excerpt, saturating_sum};
use tillwright_refusal::{Refusal, Result, message, refuse};
use tillwright_store::fields::{Order, Payment, Shipment, Voucher};
use tillwright_store::{Db, Record, Select, object};

use super::table::{self, Cell, Column, Figure, Kind, Place, Report, Source, Summary, Visit};
use crate::{Sale, Shop, credit, customers, orders, tenders, vouchers};

#[derive(Clone, Copy, Default, PartialEq)]
struct Debt {
    key: &'static str,
    label: &'static str,
    is_the_shops: bool,
}

const fn debt(key: &'static str, label: &'static str, is_the_shops: bool) -> Debt {
    Debt {
        key,
        label,
        is_the_shops,
    }
}

const VOUCHERS: Debt = debt("vouchers", "Voucher", true);
const CREDIT: Debt = debt("credit", "Account credit", true);
const LAYBYS: Debt = debt("laybys", "Lay-by", false);
const UNPAID: Debt = debt("unpaid", "Unpaid order", false);
const ON_ACCOUNT: Debt = debt("on_account", "On account", false);
const DEBTS: [Debt; 5] = [VOUCHERS, CREDIT, LAYBYS, UNPAID, ON_ACCOUNT];

#[derive(Default)]
struct Balance {
    debt: Debt,
    customer: Option<String>,
    reference: Option<String>,
    day: Option<String>,
    shop_owes: Option<Decimal>,
    shop_is_owed: Option<Decimal>,
    deposit: Option<Decimal>,
}

impl Balance {
    /// A negative amount, such as credit that was overspent, is owed the other way.
    fn of(debt: Debt, amount: Decimal) -> Self {
        let is_the_shops = debt.is_the_shops == amount.is_sign_positive();
        Self {
            debt,
            shop_owes: is_the_shops.then_some(amount.abs()),
            shop_is_owed: (!is_the_shops).then_some(amount.abs()),
            ..Self::default()
        }
    }

    fn sum<'a>(balances: impl Iterator<Item = &'a Self> + Clone) -> Self {
        let sum = |part: fn(&Self) -> _| Some(saturating_sum(balances.clone().filter_map(part)));
        Self {
            shop_owes: sum(|balance| balance.shop_owes),
            shop_is_owed: sum(|balance| balance.shop_is_owed),
            deposit: sum(|balance| balance.deposit),
            ..Self::default()
        }
    }
}

const SOURCES: &[Source<Balance>] = &[
    (Column::new("kind", "Kind", Kind::Text), |balance| {
        Cell::Term(balance.debt.label.into())
    }),
    (
        Column::new("reference", "Reference", Kind::Text).placed(Place::Aside),
        |balance| balance.reference.as_deref().into(),
    ),
    (Column::new("customer", "Customer", Kind::Text), |balance| {
        balance.customer.as_deref().into()
    }),
    (Column::new("day", "Day", Kind::Day), |balance| {
        balance.day.as_deref().into()
    }),
    (Column::money("shop_owes", "The shop owes"), |balance| {
        balance.shop_owes.into()
    }),
    (
        Column::money("shop_is_owed", "The shop is owed"),
        |balance| balance.shop_is_owed.into(),
    ),
    (Column::money("deposit", "Deposits held"), |balance| {
        balance.deposit.into()
    }),
];

pub struct BalancesReport {
    name: String,
    /// The largest first.
    balances: Vec<Balance>,
    shown: Option<Debt>,
}

impl BalancesReport {
    /// `kind` narrows the rows, and not the figures.
    pub fn of(db: &Db, shop: &Shop, now: Timestamp, kind: Option<&str>) -> Result<Self> {
        let shown = DEBTS.into_iter().find(|debt| Some(debt.key) == kind);
        if let (Some(kind), None) = (kind, shown) {
            refuse!(
                InvalidParam,
                "A balance is of vouchers, credit, laybys, unpaid or on_account, not “%{text}”.",
                text = excerpt(kind)
            );
        }
        let mut balances = unspent_vouchers(db, shop, now)?;
        balances.extend(unspent_credit(db, now)?);
        balances.extend(unpaid_orders(db, shop)?);
        balances.extend(on_account(db)?);
        balances
            .sort_by_key(|balance| std::cmp::Reverse(balance.shop_owes.or(balance.shop_is_owed)));
        let name = format!("{}-{}", kind.unwrap_or("balances"), shop.date_of(now));
        Ok(Self {
            name,
            balances,
            shown,
        })
    }

    fn of_kind(&self, debt: Option<Debt>) -> impl Iterator<Item = &Balance> + Clone {
        (self.balances.iter()).filter(move |balance| debt.is_none_or(|debt| debt == balance.debt))
    }
}

impl Report for BalancesReport {
    fn name(&self) -> String {
        self.name.clone()
    }

    fn columns(&self) -> Vec<Column> {
        table::columns(SOURCES)
    }

    fn read(&self, visit: Visit) -> Result<Summary> {
        for balance in self.of_kind(self.shown) {
            visit(table::cells(SOURCES, balance), Decimal::ZERO)?;
        }
        let sum = |debt| Balance::sum(self.of_kind(debt));
        let by_kind = DEBTS.map(|debt| match debt.is_the_shops {
            true => (debt.key, sum(Some(debt)).shop_owes),
            false => (debt.key, sum(Some(debt)).shop_is_owed),
        });
        let whole = sum(None);
        let figures = by_kind.into_iter().chain([
            ("deposits", whole.deposit),
            ("shop_owes", whole.shop_owes),
            ("shop_is_owed", whole.shop_is_owed),
        ]);
        let figures = figures.map(|(key, amount)| (key, Figure::Money(amount.unwrap_or_default())));
        Ok(Summary {
            totals: table::cells(SOURCES, &sum(self.shown)),
            figures: figures.collect(),
        })
    }
}

fn unspent_vouchers(db: &Db, shop: &Shop, now: Timestamp) -> Result<Vec<Balance>> {
    let mut balances = Vec::new();
    for voucher in db.stream(object::VOUCHER) {
        let voucher = voucher?;
        if [vouchers::EXPIRED, vouchers::CANCELLED].contains(&&*vouchers::own_status(&voucher, now))
            || vouchers::is_foreign(shop, &voucher)
        {
            continue;
        }
        let left = vouchers::balance(db, &voucher)?;
        if left > Decimal::ZERO {
            balances.push(Balance {
                reference: voucher.get(Voucher::CODE).map(hint),
                day: (voucher.get(Voucher::ACTIVATED_AT)).map(|at| shop.date_of(at).to_string()),
                ..Balance::of(VOUCHERS, left)
            });
        }
    }
    Ok(balances)
}

/// Too little of a code to spend it: the last third, up to four characters.
fn hint(code: &str) -> String {
    let length = code.chars().count();
    let end: String = code.chars().skip(length - (length / 3).min(4)).collect();
    format!("…{end}")
}

fn unspent_credit(db: &Db, now: Timestamp) -> Result<Vec<Balance>> {
    let mut accounts = Accounts::default();
    for account in credit::accounts(db)? {
        accounts.add(Some(&account), credit::balance(db, &account, now)?);
    }
    Ok(accounts.balances(CREDIT))
}

/// All that was ever charged, less refunds: an account is settled elsewhere.
fn on_account(db: &Db) -> Result<Vec<Balance>> {
    let mut accounts = Accounts::default();
    let charges = Select::from(object::PAYMENT).equal(Payment::METHOD, tenders::ON_ACCOUNT);
    db.for_each(&charges, |payment| -> Result<()> {
        let order = db.follow(&payment, Payment::ORDER_ID)?;
        let account = order.map_or(Ok(None), |order| db.follow(&order, Order::ACCOUNT_ID))?;
        accounts.add(account.as_ref(), orders::received(&payment));
        Ok(())
    })?;
    Ok(accounts.balances(ON_ACCOUNT))
}

/// Each account's name and sum, by its id.
#[derive(Default)]
struct Accounts(BTreeMap<String, (Option<String>, Decimal)>);

impl Accounts {
    fn add(&mut self, account: Option<&Record>, amount: Decimal) {
        let id = account.map(|account| account.sc_id.clone());
        let (name, sum) = self.0.entry(id.unwrap_or_default()).or_default();
        *name = account.map(|account| account.name().into());
        *sum = sum.saturating_add(amount);
    }

    fn balances(self, debt: Debt) -> Vec<Balance> {
        let open = self.0.into_values().filter(|(_, sum)| !sum.is_zero());
        open.map(|(customer, sum)| Balance {
            customer,
            ..Balance::of(debt, sum)
        })
        .collect()
    }
}

fn unpaid_orders(db: &Db, shop: &Shop) -> Result<Vec<Balance>> {
    let mut balances = Vec::new();
    for order in db.unsettled_orders()? {
        let receipt = orders::receipt_number(&order).to_owned();
        let sale = Sale::load(db, shop, order).map_err(
            |Refusal {
                 code,
                 message: cause,
             }| {
                code.refusal(message!("Order %{receipt} cannot be added up. %{cause}"))
            },
        )?;
        let (order, owed) = (&sale.order, sale.balance());
        if owed <= Decimal::ZERO {
            continue;
        }
        let is_money = |payment: &&Record| {
            ![tenders::BALANCE_TRANSFER, tenders::ON_ACCOUNT]
                .contains(&payment.value(Payment::METHOD))
        };
        let paid = sale.payments.iter().filter(is_money).map(orders::received);
        let is_layby = (order.value(Order::POS_ORDER_TYPE)).eq_ignore_ascii_case("layby");
        let buyer = customers::buyer(db, shop, order)?;
        let shipments = db.referring(order, Shipment::ORDER_ID)?;
        let recipient = shipments
            .iter()
            .find_map(|held| held.get(Shipment::RECIPIENT));
        balances.push(Balance {
            customer: (buyer.as_ref().map(customers::full_name)).or(recipient.map(Into::into)),
            reference: Some(receipt),
            day: order.text(Order::EFFECTIVE_DATE).map(str::to_owned),
            deposit: Some(saturating_sum(paid)),
            ..Balance::of(if is_layby { LAYBYS } else { UNPAID }, owed)
        });
    }
    Ok(balances)
}
