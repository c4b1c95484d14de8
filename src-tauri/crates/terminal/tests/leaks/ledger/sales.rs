//! Orders, their lines and payments, and what is owed on goods that have left.

use super::rows::{self, Row};
use super::{Batch, Ledger, Loss, Sums, serials};
use crate::money::{decimal, thousandths};
use crate::shop::{MAY_PAY_ON_ACCOUNT, Product};

pub const ON_ACCOUNT: &str = "on_account";
/// Moves a balance from a sale to its return. It is no money.
pub const TRANSFER: &str = "balance_transfer";

#[derive(Default)]
pub struct Sale {
    pub id: String,
    pub shift: usize,
    pub customer: String,
    pub owed: i64,
    /// What went on the customer's account, less what has come back since.
    pub on_account: i64,
    /// The first of the sales that returns have tied to this one. It holds `tenders` for them all.
    pub family: usize,
    /// What each tender has paid, less what it has had back.
    pub tenders: Sums<String>,
    pub approved: Sums<Loss>,
}

/// Goods, vouchers or a charge, as sold.
pub struct Line {
    pub id: String,
    pub sale: usize,
    pub product: Option<&'static Product>,
    /// The quantity and the total, less what has come back.
    pub kept: i64,
    pub worth: i64,
    pub shipment: String,
    /// A voucher leaves when it is first spent.
    pub has_left: bool,
    pub serial_numbers: Vec<String>,
}

impl Line {
    pub fn is_voucher(&self) -> bool {
        self.product.is_some_and(Product::is_voucher)
    }
}

impl Row {
    pub fn product(&self) -> Option<&'static Product> {
        Product::find(self.text("product2id"))
    }

    pub fn quantity(&self) -> i64 {
        thousandths(&self.fields["quantity"])
    }

    pub fn total(&self) -> i64 {
        self.cents("totalprice")
    }

    pub fn is_rounding(&self) -> bool {
        self.text("tw_adjustment") == "cash_rounding"
    }

    pub fn method(&self) -> &str {
        self.text("s_c__method__c")
    }

    /// A link is only a promise.
    pub fn received(&self) -> i64 {
        match self.method() {
            "pay_by_link" => 0,
            _ => self.cents("s_c__amount__c"),
        }
    }
}

impl Ledger {
    pub(super) fn sale(&self, id: &str) -> usize {
        self.sales.iter().position(|sale| sale.id == id).unwrap()
    }

    pub(super) fn lines_of(&self, sale: usize) -> impl Iterator<Item = &Line> {
        self.lines.iter().filter(move |line| line.sale == sale)
    }

    /// A new order, or a payment on an earlier one.
    pub(super) fn book_checkout(&mut self, batch: &Batch, cart: Option<&str>) {
        let sale = match (batch.of(rows::ORDER).next(), batch.of(rows::PAYMENT).next()) {
            (Some(order), _) => self.book_order(order),
            (None, Some(payment)) => self.sale(payment.text("s_c__order_id__c")),
            (None, None) => return,
        };
        let cart = cart.unwrap_or_default();
        self.reach("a resumed cart sold", self.resumed_carts.contains(cart));
        for (loss, amount) in self.approved.remove(cart).unwrap_or_default() {
            *self.sales[sale].approved.entry(loss).or_default() += amount;
        }
        self.check_vouchers_are_paid(batch);
        for row in batch.of(rows::LINE) {
            self.book_line(sale, row);
        }
        self.check_prices(sale, batch);
        self.book_refunds(sale, batch);
        for row in batch.of(rows::PAYMENT) {
            self.book_payment(row);
        }
        self.book_takings(sale, batch);
        self.check_rounding(sale, batch);
        self.reach("a balance paid", batch.of(rows::ORDER).next().is_none());
    }

    fn book_order(&mut self, order: &Row) -> usize {
        self.sales.push(Sale {
            id: order.id.clone(),
            shift: self.shifts.len() - 1,
            customer: order.text("s_c__contact_id__c").into(),
            family: self.sales.len(),
            ..Sale::default()
        });
        self.sales.len() - 1
    }

    fn book_line(&mut self, sale: usize, row: &Row) {
        self.sales[sale].owed += row.total();
        if row.quantity() > 0 && !row.is_rounding() {
            let (product, shipment) = (row.product(), row.text("s_c__shipment_id__c"));
            self.lines.push(Line {
                id: row.id.clone(),
                sale,
                product,
                kept: row.quantity(),
                worth: row.total(),
                shipment: shipment.into(),
                has_left: shipment.is_empty() && !product.is_some_and(Product::is_voucher),
                serial_numbers: serials::listed(&row.fields["tw_serial_numbers"]),
            });
        }
    }

    fn book_payment(&mut self, row: &Row) {
        let (method, amount) = (row.method(), row.received());
        self.reach(
            &format!("paid by {method}"),
            row.cents("s_c__amount__c") > 0,
        );
        let place = self.sale(row.text("s_c__order_id__c"));
        let sale = &mut self.sales[place];
        sale.owed -= amount;
        if method == TRANSFER || amount <= 0 {
            return;
        }
        let (tender, family) = (sale.tender(method), sale.family);
        if method == ON_ACCOUNT {
            sale.on_account += amount;
            // A payment names no account, so the debt is that of the order's customer.
            if !MAY_PAY_ON_ACCOUNT.contains(&&*sale.customer) {
                let detail = format!("{} on the account of “{}”", decimal(amount), sale.customer);
                self.fault(Loss::NoAccount, detail);
            }
            let goods = self.lines_of(place).filter(|line| !line.is_voucher());
            let beyond_goods =
                self.sales[place].on_account - goods.map(|line| line.worth).sum::<i64>();
            self.check_approved(place, Loss::VoucherOnAccount, beyond_goods);
        }
        *self.sales[family].tenders.entry(tender).or_default() += amount;
    }

    fn check_rounding(&mut self, sale: usize, batch: &Batch) {
        let rounding: i64 = batch
            .of(rows::LINE)
            .filter(|row| row.is_rounding())
            .map(Row::total)
            .sum();
        self.reach("a cash rounding", rounding != 0);
        // A refund may give back its sale's rounding, whatever the tender and beside a new lay-by.
        let is_refund = batch.of(rows::LINE).any(|row| row.quantity() < 0);
        let has_cash = batch.of(rows::PAYMENT).any(|row| row.method() == "cash");
        let owed = self.sales[sale].owed;
        let settles = owed <= 0
            || batch
                .of(rows::PAYMENT)
                .any(|row| row.method() != TRANSFER && row.received() < 0);
        if rounding != 0 && (-rounding >= self.terms.coin || !settles || !(has_cash || is_refund)) {
            self.fault(
                Loss::Rounding,
                format!("{}, with {} still owed", decimal(rounding), decimal(owed)),
            );
        }
    }

    pub(super) fn book_hand_overs(&mut self) {
        for (shipment, serial_numbers) in self.rows.shipped() {
            self.reach("a hand-over", true);
            let leaves = |line: &&mut Line| {
                line.shipment == shipment && !line.has_left && !line.is_voucher()
            };
            for line in self.lines.iter_mut().filter(leaves) {
                line.has_left = true;
                line.serial_numbers
                    .extend(serials::listed(&serial_numbers[&line.id]));
            }
        }
    }

    /// A customer may owe for what the shop still holds, and for no more.
    pub(super) fn check_debts(&mut self) {
        for sale in 0..self.sales.len() {
            let held = self.lines_of(sale).filter(|line| !line.has_left);
            let held: i64 = held.map(|line| line.worth).sum();
            self.check_approved(sale, Loss::GoodsUnpaid, self.sales[sale].owed - held);
        }
    }
}

impl Sale {
    /// One customer's account is not another's.
    pub fn tender(&self, method: &str) -> String {
        match method {
            ON_ACCOUNT | "account_credit" => format!("{method} of {}", self.customer),
            _ => method.into(),
        }
    }
}
