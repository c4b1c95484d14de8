//! What Salesforce checks and fills in when a record is saved.

use rust_decimal::Decimal;

use super::addresses;
use super::db::Record;
use super::schema::ID;
use super::txn::Txn;
use super::value::round;
use crate::org::error::{OrgError, Result, refuse_if};

impl<'a> Txn<'a> {
    pub(super) fn run_triggers(
        &mut self,
        old: Option<&Record<'a>>,
        new: &mut Record<'a>,
    ) -> Result<()> {
        if new.object.is_custom() && new.get("Name").is_null() {
            new.set("Name", &new.id.to_string()[..15]);
        }
        addresses::settle(old, new)?;
        match new.object.name.as_str() {
            "Account" if old.is_none() => self.on_new_account(new)?,
            "Contact" => self.on_contact(old, new)?,
            "Product2" => self.on_product(old, new),
            "PricebookEntry" => self.on_price(old, new)?,
            "Order" => {
                self.on_order(old, new)?;
                self.confirm_order(old, new);
            }
            "OrderItem" => self.on_line(old, new)?,
            _ => {}
        }
        self.run_stock_triggers(old, new)?;
        self.run_balance_triggers(old, new)?;
        self.roll_up(old, Some(new));
        Ok(())
    }

    /// Moves a parent's total by the change in one of its children.
    pub(super) fn roll_up(&mut self, old: Option<&Record<'a>>, new: Option<&Record<'a>>) {
        let Some(child) = new.or(old) else { return };
        if child.object.name == "OrderItem" {
            self.add_to_parent(old, new, ["TotalPrice", "OrderId", "TotalAmount"]);
        }
        self.roll_up_balances(old, new);
    }

    pub(super) fn add_to_parent(
        &mut self,
        old: Option<&Record<'a>>,
        new: Option<&Record<'a>>,
        [amount, link, total]: [&str; 3],
    ) {
        let Some(child) = new.or(old) else { return };
        let [before, after] =
            [old, new].map(|r| r.map_or(Decimal::ZERO, |r| r.get(amount).number()));
        if let Ok(mut parent) = self.parent_of(child, link)
            && before != after
        {
            parent.set(
                total,
                parent.get(total).number().saturating_add(after - before),
            );
            self.store(parent);
        }
    }

    pub(super) fn check_unlocked(&self, record: &Record<'a>) -> Result<()> {
        let locked = match record.object.name.as_str() {
            "Order" => is_activated(record),
            "OrderItem" => self
                .parent_of(record, "OrderId")
                .is_ok_and(|order| is_activated(&order)),
            _ => false,
        };
        refuse_if(locked, "ENTITY_IS_LOCKED", "the order is activated")
    }

    pub(super) fn parent_of(&self, child: &Record<'a>, link: &str) -> Result<Record<'a>> {
        let target = child
            .object
            .field(link)
            .and_then(|field| self.schema.target(field));
        let (target, id) = target
            .zip(child.get(link).id())
            .ok_or_else(OrgError::not_found)?;
        self.load(target, id)
    }

    fn on_contact(&self, old: Option<&Record>, new: &mut Record<'a>) -> Result<()> {
        if old.is_none() {
            self.refuse_second_person(new)?;
        }
        let name = format!(
            "{} {}",
            new.get("FirstName").text(),
            new.get("LastName").text()
        );
        new.set("Name", name.trim());
        let checked = self.settings.duplicate_contact_rule && !self.admin && !self.allow_duplicates;
        let duplicate = checked
            && old.is_none()
            && !self
                .find_by("Contact", "Email", new.get("Email"))
                .is_empty();
        refuse_if(
            duplicate,
            "DUPLICATES_DETECTED",
            "Use one of these records?",
        )
    }

    /// An entry shows its product's name and code, and its stamp does not move with them.
    fn on_product(&mut self, old: Option<&Record>, new: &Record) {
        if changed(old, new, "Name") || changed(old, new, "ProductCode") {
            for mut entry in self.find_by("PricebookEntry", "Product2Id", &new.id.into()) {
                label_entry(&mut entry, new);
                self.store_unstamped(entry);
            }
        }
    }

    fn on_price(&mut self, old: Option<&Record>, new: &mut Record<'a>) -> Result<()> {
        label_entry(new, &self.parent_of(new, "Product2Id")?);
        let mut others = self.find_by("PricebookEntry", "Product2Id", new.get("Product2Id"));
        others.retain(|other| other.id != new.id);
        let twice = others
            .iter()
            .any(|other| other.get("Pricebook2Id") == new.get("Pricebook2Id"));
        integrity(
            twice,
            "This price definition already exists in this price book",
        )?;
        if self.is_standard_price(new) {
            let followers = others
                .into_iter()
                .filter(|o| o.get("UseStandardPrice").is_true());
            for mut follower in followers.filter(|_| changed(old, new, "UnitPrice")) {
                follower.set("UnitPrice", new.get("UnitPrice").clone());
                self.store(follower);
            }
            return Ok(());
        }
        let standard = others.iter().find(|other| self.is_standard_price(other));
        let message = "Before creating a custom price, create a standard price.";
        refuse_if(
            old.is_none() && standard.is_none(),
            "STANDARD_PRICE_NOT_DEFINED",
            message,
        )?;
        let differs = standard.is_some_and(|entry| entry.get("UnitPrice") != new.get("UnitPrice"));
        integrity(
            differs && new.get("UseStandardPrice").is_true(),
            "The list price must be the standard price while UseStandardPrice is true",
        )
    }

    pub(super) fn is_standard_price(&self, entry: &Record<'a>) -> bool {
        self.parent_of(entry, "Pricebook2Id")
            .is_ok_and(|book| book.get("IsStandard").is_true())
    }

    fn on_order(&self, old: Option<&Record<'a>>, new: &mut Record) -> Result<()> {
        let Some(old) = old else {
            let number = new.id.slot(new.object.prefix).unwrap_or_default() + 100;
            new.set("OrderNumber", format!("{number:08}").as_str());
            new.set("TotalAmount", Decimal::ZERO);
            let message = "For a new or cloned order, choose Draft.";
            return refuse_if(is_activated(new), "FAILED_ACTIVATION", message);
        };
        let has_lines = || {
            !self
                .find_by("OrderItem", "OrderId", &new.row[ID])
                .is_empty()
        };
        if is_activated(new) && !is_activated(old) {
            refuse_if(
                !has_lines(),
                "FAILED_ACTIVATION",
                "An order must have at least one product.",
            )?;
            let changes = old
                .row
                .iter()
                .zip(&new.row)
                .filter(|(old, new)| old != new)
                .count();
            refuse_if(
                changes > 1,
                "FAILED_ACTIVATION",
                "Change only Status to activate an order.",
            )?;
        }
        if changed(Some(old), new, "AccountId") {
            self.check_unlocked(old)?;
        }
        integrity(
            changed(Some(old), new, "Pricebook2Id") && has_lines(),
            "The price book of an order with products cannot change",
        )
    }

    /// The package's order email, kept as a record so that a rollback takes it back.
    fn confirm_order(&mut self, old: Option<&Record>, order: &Record) {
        const STEP: &str = "s_c__Checkout_Step__c";
        let is_complete = match order.get(STEP).text() {
            "pos-complete" => self.settings.confirms_pos_orders,
            step => step == "complete",
        };
        let to = order.get("s_c__Checkout_Email__c");
        if let Some(emails) = self.schema.object("EmailMessage")
            && is_complete
            && (old.is_none() || changed(old, order, STEP))
            && order.get("s_c__Send_Confirmation__c").is_true()
            && !to.is_null()
        {
            let mut email = self.blank(emails);
            email.set("ToAddress", to.clone());
            email.set("Subject", "Your order");
            self.store(email);
        }
    }

    fn on_line(&self, old: Option<&Record>, new: &mut Record<'a>) -> Result<()> {
        if old.is_none() {
            self.check_unlocked(new)?;
            self.price_line(new)?;
        }
        let quantity = new.get("Quantity").number();
        integrity(
            quantity < Decimal::ZERO && !self.settings.negative_quantities,
            "Can't save order products with negative quantities",
        )?;
        integrity(
            quantity.is_zero() && !self.settings.zero_quantities,
            "Can't save order products with quantities of zero",
        )?;
        let total = quantity.saturating_mul(new.get("UnitPrice").number());
        let too_large = total.abs() >= Decimal::from(10_u64.pow(16));
        refuse_if(
            too_large,
            "NUMBER_OUTSIDE_VALID_RANGE",
            "TotalPrice: value outside of valid range",
        )?;
        new.set("TotalPrice", round(total, 2));
        Ok(())
    }

    fn price_line(&self, line: &mut Record<'a>) -> Result<()> {
        let order = self.parent_of(line, "OrderId")?;
        let entry = self.parent_of(line, "PricebookEntryId")?;
        integrity(
            order.get("Pricebook2Id").is_null(),
            "Price Book Not Set on Order",
        )?;
        integrity(
            order.get("Pricebook2Id") != entry.get("Pricebook2Id"),
            "The price book entry is in a different price book than the one assigned to the order",
        )?;
        integrity(
            self.settings.refuse_inactive_entries && !entry.get("IsActive").is_true(),
            "The price book entry is inactive",
        )?;
        for (own, source) in [("Product2Id", "Product2Id"), ("ListPrice", "UnitPrice")] {
            if line.get(own).is_null() {
                line.set(own, entry.get(source).clone());
            }
        }
        integrity(
            line.get("Product2Id") != entry.get("Product2Id"),
            "The price book entry is for a different product",
        )
    }
}

pub(super) fn label_entry(entry: &mut Record, product: &Record) {
    for name in ["Name", "ProductCode"] {
        entry.set(name, product.get(name).clone());
    }
}

pub(super) fn is_activated(order: &Record) -> bool {
    matches!(order.get("Status").text(), "Activated" | "Shipped")
}

pub(super) fn changed(old: Option<&Record>, new: &Record, field: &str) -> bool {
    old.is_some_and(|old| old.get(field) != new.get(field))
}

fn integrity(broken: bool, message: &str) -> Result<()> {
    refuse_if(broken, "FIELD_INTEGRITY_EXCEPTION", message)
}
