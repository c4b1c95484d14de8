//! The scratch till on which a trial's sales are rung up, and its view of the sandbox.

use std::path::PathBuf;
use std::time::Duration;

use rust_decimal::Decimal;
use serde_json::{Value, json};
use tillwright_background::Services;
use tillwright_refusal::{Refusal, Result, refusal};
use tillwright_salesforce::{Loan, Sandbox};
use tillwright_store::fields::{Common, Order, Product};
use tillwright_store::{Db, Fields, Record, Select, object, read_decimal};
use tillwright_trading::office::setup::{Member, Position};
use tillwright_trading::{PriceList, Quote, Shop, catalogue};

use crate::request::Request;
use crate::terminal::Terminal;

/// On every order, and in the name of every record that a trial makes.
pub(super) const MARK: &str = "Tillwright trial";
const FOLDER: &str = "trial";
const MOST_PRODUCTS_TRIED: usize = 2000;

/// What a step saw, or why it did not pass.
pub(super) type Seen<T = String> = std::result::Result<T, Miss>;

pub(super) enum Miss {
    Wrong(String),
    /// The org has nothing to try it with.
    Lacks(String),
}

impl<E: Into<Refusal>> From<E> for Miss {
    fn from(error: E) -> Self {
        Self::Wrong(error.into().to_string().trim_end_matches('.').into())
    }
}

pub(super) fn expect(holds: bool, problem: impl FnOnce() -> String) -> Seen<()> {
    if holds {
        Ok(())
    } else {
        Err(Miss::Wrong(problem()))
    }
}

pub(super) fn sfid(record: &Record) -> &str {
    record.sfid.as_deref().unwrap_or_default()
}

/// The same record with no fields, to which changes can be added.
pub(super) fn blank(record: &Record) -> Record {
    let mut blank = Record::new(&record.object, &record.sc_id);
    blank.sfid.clone_from(&record.sfid);
    blank
}

/// Removes the scratch till, once it has closed.
struct Folder(PathBuf);

impl Drop for Folder {
    fn drop(&mut self) {
        // What is left is removed before the next trial.
        _ = std::fs::remove_dir_all(&self.0);
    }
}

pub(super) struct Bench {
    pub org: Sandbox,
    pub till: Terminal,
    wait: Duration,
    _folder: Folder,
}

/// What the last action of a sale passed on.
pub(super) struct Rung(pub Fields);

impl Rung {
    pub fn text(&self, name: &str) -> &str {
        self.0.get(name).and_then(Value::as_str).unwrap_or_default()
    }

    pub fn amount(&self, name: &str) -> Decimal {
        self.0.get(name).and_then(read_decimal).unwrap_or_default()
    }
}

impl Bench {
    pub fn new(loan: &Loan, services: &Services, wait: Duration) -> Result<Self> {
        let path = loan.folder().join(FOLDER);
        drop(Folder(path.clone()));
        let folder = Folder(path);
        let mut till = Terminal::open(&folder.0, services.clone())?;
        let org = loan.sandbox(till.salesforce())?;
        till.salesforce().sync()?;
        let member = Member {
            name: MARK.into(),
            pin: format!("{:08}", services.ids.random() % 100_000_000),
            role: Position::Manager,
            max_discount_percent: None,
        };
        let user = (till.store())
            .write(|tx| member.create(tx, &*services.ids, &Shop::load(tx)?.outlet))?;
        for (action, params) in [
            (
                "session:sign_in",
                json!({"user": user.sc_id, "pin": member.pin}),
            ),
            ("shift:open", json!({"amount": 0})),
        ] {
            if let Some(error) = till.handle(Request::action(action, params)).error {
                return Err(refusal!(NotAvailable, "%{cause}", cause = error));
            }
        }
        Ok(Self {
            org,
            till,
            wait,
            _folder: folder,
        })
    }

    /// Takes a step with nothing left over from the one before.
    pub fn afresh(&mut self, step: fn(&mut Self) -> Seen) -> Seen {
        let seen = step(self);
        self.till.handle(Request::action("cart:park", Value::Null));
        self.till.store().write(|tx| {
            let mut unsent = tx.outbox(0, u32::MAX)?;
            // Every sale needs the shift.
            unsent.retain(|row| !row.changes.iter().any(|it| it.creates(object::SHIFT)));
            unsent
                .iter()
                .try_for_each(|row| tx.rewrite_outbox(row.id, &[]))
        })?;
        seen
    }

    pub fn run(&mut self, action: &str, params: Value) -> Seen<Rung> {
        let reply = self.till.handle(Request::action(action, params));
        match reply.error {
            Some(error) => Err(Miss::Wrong(format!(
                "The till refused: {}",
                error.message.trim_end_matches('.')
            ))),
            None => Ok(Rung(reply.context)),
        }
    }

    pub fn add(&mut self, product: &Record, quantity: Decimal) -> Seen<Rung> {
        self.run(
            "cart:add_product",
            json!({"product_id": product.sc_id, "quantity": quantity}),
        )
    }

    /// Completes the cart, and leaves its sale unsent.
    pub fn pay(&mut self, params: Value) -> Seen<Rung> {
        self.run("cart:note", json!({"note": MARK}))?;
        self.run("payment:add", params)
    }

    /// Completes the cart by card, and returns its order as the org then has it.
    pub fn complete(&mut self) -> Seen<(Rung, Record)> {
        let rung = self.pay(json!({"method": "card"}))?;
        self.send()?;
        let order = self.only(object::ORDER, Common::SC_ID, rung.text("order_sc_id"))?;
        Ok((rung, order))
    }

    /// Syncs, and fails with the org's words if anything is left.
    pub fn send(&mut self) -> Seen<()> {
        self.till.salesforce().sync()?;
        let left = self.till.store().read(|db| db.outbox(0, 1))?.pop();
        left.map_or(Ok(()), |row| {
            let reason = row.parked.unwrap_or_else(|| "It is still waiting".into());
            Err(Miss::Wrong(format!(
                "{} did not arrive. {}",
                row.label,
                reason.trim_end_matches('.')
            )))
        })
    }

    pub fn only(&self, object: &str, field: &str, value: &str) -> Seen<Record> {
        let mut found = self.org.find(object, field, value)?;
        let count = found.len();
        let only = found.pop().filter(|_| count == 1);
        only.ok_or_else(|| {
            Miss::Wrong(format!(
                "The org has {count} of {object} where it should have one"
            ))
        })
    }

    pub fn again(&self, record: &Record) -> Seen<Record> {
        self.only(&record.object, "id", sfid(record))
    }

    /// Moves an order on, as the merchant's own process would.
    pub fn set_status(&self, order: &Record, status: &str) -> Seen<()> {
        self.org.save(&blank(order).having(Order::STATUS, status))?;
        Ok(())
    }

    pub fn activate(&self, order: &Record) -> Seen<()> {
        self.set_status(order, "Activated")
    }

    /// Gives the package time for what it does after a save.
    pub fn pause(&self) {
        std::thread::sleep(self.wait);
    }

    pub fn read<T>(&self, work: impl FnOnce(&Db, &Shop) -> Result<T>) -> Seen<T> {
        Ok(self.till.store().read(|db| work(db, &Shop::load(db)?))?)
    }

    /// The first product that sells with nothing to ask, at a price, and that `suits`.
    pub fn product(
        &self,
        what: &str,
        suits: impl Fn(&Db, &Shop, &Record, &Quote) -> Result<bool>,
    ) -> Seen<Record> {
        let now = self.till.services.clock.now();
        let found = self.read(|db, shop| {
            let prices = PriceList::for_contact(db, shop, now, None)?;
            for product in db.page(&Select::from(object::PRODUCT), 0, MOST_PRODUCTS_TRIED)? {
                let is_plain = catalogue::can_be_swapped_in(db, &product)?
                    && !product.value(Product::HAS_SERIAL_NUMBER)
                    && !product.value(Product::REQUIRE_DEPOSIT);
                if let Ok(quote) = prices.require(&product)
                    && is_plain
                    && quote.price > Decimal::ZERO
                    && suits(db, shop, &product, &quote)?
                {
                    return Ok(Some(product));
                }
            }
            Ok(None)
        })?;
        found.ok_or_else(|| Miss::Lacks(format!("The till can sell no {what}")))
    }

    /// As [`Self::product`], among those that are counted in units and are no voucher.
    pub fn goods(
        &self,
        what: &str,
        suits: impl Fn(&Db, &Shop, &Record, &Quote) -> Result<bool>,
    ) -> Seen<Record> {
        self.product(what, |db, shop, product, quote| {
            let is_counted =
                catalogue::weight_unit(product).is_none() && !product.value(Product::IS_VOUCHER);
            Ok(is_counted && !quote.variable && suits(db, shop, product, quote)?)
        })
    }

    pub fn price_of(&self, product: &Record) -> Seen<Decimal> {
        let now = self.till.services.clock.now();
        self.read(|db, shop| {
            Ok(PriceList::for_contact(db, shop, now, None)?
                .require(product)?
                .price)
        })
    }

    pub fn any_goods(&self) -> Seen<Record> {
        self.goods("plain product", |_, _, _, _| Ok(true))
    }

    /// Adds a customer, and returns them as the org has them.
    pub fn customer(&mut self) -> Seen<(String, Record)> {
        let outlet = self.read(|_, shop| Ok(shop.outlet.clone()))?;
        let state = outlet.get(tillwright_store::fields::Outlet::STATE);
        let fields = json!({"lastname": MARK, "email": "trial@example.com", "mailingstate": state});
        let id = self
            .run("customer:save", fields)?
            .text("contact_sc_id")
            .to_owned();
        self.send()?;
        let contact = self.only(object::CONTACT, Common::SC_ID, &id)?;
        Ok((id, contact))
    }
}
