//! The package issues a voucher for each one that an order sells, and emails it.

use rust_decimal::prelude::ToPrimitive;

use super::{OPENING, STORE};
use crate::org::data::db::Record;
use crate::org::data::txn::Txn;
use crate::org::data::value::Value;
use crate::org::error::{Result, refuse_if};

pub(super) const VOUCHER: &str = "s_c__Voucher__c";
const CODE: &str = "s_c__Code__c";
const LINE: &str = "s_c__Order_Item_Id__c";
const PRODUCT: &str = "s_c__Product_Id__c";
const RECIPIENT: &str = "s_c__Recipient_Id__c";
const MOST_ON_A_LINE: usize = 1000;

impl<'a> Txn<'a> {
    pub(super) fn deliver_vouchers(&mut self, old: &Record<'a>, order: &Record<'a>) -> Result<()> {
        let named = (self.parent_of(order, STORE).ok()).map(|store| {
            store
                .get("s_c__Deliver_Vouchers_At_Order_Status__c")
                .clone()
        });
        let due = named.filter(|status| !status.is_null());
        let due = due.unwrap_or("Activated".into());
        if *order.get("Status") == due && *old.get("Status") != due {
            for line in self.find_by("OrderItem", "OrderId", &order.id.into()) {
                self.issue_for(order, &line, false)?;
            }
        }
        Ok(())
    }

    pub(super) fn deliver_virtual_vouchers(&mut self, line: &Record<'a>) -> Result<()> {
        self.issue_for(&self.parent_of(line, "OrderId")?, line, true)
    }

    fn issue_for(&mut self, order: &Record<'a>, line: &Record<'a>, is_virtual: bool) -> Result<()> {
        let product = self.parent_of(line, "Product2Id")?;
        let is_skipped = || {
            self.settings.balances.skips_lines_with_vouchers
                && !self.find_by(VOUCHER, LINE, &line.id.into()).is_empty()
        };
        if !product.get("s_c__Is_Voucher__c").is_true()
            || product.get("s_c__Virtual__c").is_true() != is_virtual
            || is_skipped()
        {
            return Ok(());
        }
        let usage = Some(product.get("s_c__Voucher_Usage__c")).filter(|usage| !usage.is_null());
        let count = line.get("Quantity").number().to_usize().unwrap_or_default();
        for _ in 0..count.min(MOST_ON_A_LINE) {
            let mut voucher = self.blank(self.object_of_package(VOUCHER)?);
            voucher.set(CODE, generated_code(&voucher));
            voucher.set(OPENING, line.get("UnitPrice").clone());
            voucher.set(STORE, order.get(STORE).clone());
            voucher.set("s_c__Usage__c", usage.cloned().unwrap_or("store".into()));
            voucher.set("s_c__Status__c", "active");
            voucher.set(PRODUCT, product.id);
            voucher.set(LINE, line.id);
            voucher.set(RECIPIENT, order.get("s_c__Contact_Id__c").clone());
            self.email_voucher(&voucher)?;
            self.store(voucher);
        }
        Ok(())
    }

    /// An admin's vouchers stand for those that the org had already, and are taken as given.
    pub(super) fn on_new_voucher(&mut self, voucher: &mut Record<'a>) -> Result<()> {
        let habits = &self.settings.balances;
        let is_bare = voucher.get(PRODUCT).is_null() || voucher.get(RECIPIENT).is_null();
        refuse_if(
            is_bare && habits.demands_product_and_recipient && !self.admin,
            "FIELD_CUSTOM_VALIDATION_EXCEPTION",
            "A voucher needs a product and a recipient",
        )?;
        if voucher.get(CODE).is_null() || (habits.overwrites_codes && !self.admin) {
            voucher.set(CODE, generated_code(voucher));
        }
        self.email_voucher(voucher)
    }

    /// Nothing is sent: the log has the address and the code.
    fn email_voucher(&mut self, voucher: &Record<'a>) -> Result<()> {
        let recipient = self.parent_of(voucher, RECIPIENT).ok();
        if let Some(recipient) = recipient.filter(|contact| !contact.get("Email").is_null()) {
            let (to, code) = (recipient.get("Email").text(), voucher.get(CODE).text());
            let mut log = self.blank(self.object_of_package("s_c__Voucher_Log__c")?);
            log.set("s_c__Voucher_Id__c", voucher.id);
            log.set("s_c__Event__c", "emailed");
            log.set("s_c__Metadata__c", format!("{to} {code}").as_str());
            self.store(log);
        }
        Ok(())
    }
}

/// Sixteen characters, unique because the Id is.
fn generated_code(voucher: &Record) -> Value {
    let number = voucher.id.slot(voucher.object.prefix).unwrap_or_default();
    format!("PKG{number:013}").as_str().into()
}
