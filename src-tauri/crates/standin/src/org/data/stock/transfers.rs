//! A transfer's line takes from the origin when it is made, and gives what is then received.

use rust_decimal::Decimal;

use super::{ON_HAND, PRODUCT_ID};
use crate::org::data::db::Record;
use crate::org::data::triggers::changed;
use crate::org::data::txn::Txn;
use crate::org::error::{Result, refuse_if};

pub(super) const ITEM: &str = "s_c__Stock_Transfer_Item__c";
const TRANSFER_ID: &str = "s_c__Stock_Transfer_Id__c";
const ORIGIN: &str = "s_c__Origin_Id__c";
const DESTINATION: &str = "s_c__Destination_Id__c";
const SENT: &str = "s_c__Quantity_Sent__c";
const RECEIVED: &str = "s_c__Quantity_Received__c";

pub(super) fn check(old: Option<&Record>, new: &Record) -> Result<()> {
    invalid(
        new.get(ORIGIN) == new.get(DESTINATION),
        "Origin and destination must differ",
    )?;
    invalid(
        changed(old, new, ORIGIN) || changed(old, new, DESTINATION),
        "Origin and destination are fixed",
    )
}

impl<'a> Txn<'a> {
    pub(super) fn on_transfer_item(
        &mut self,
        old: Option<&Record<'a>>,
        new: &Record<'a>,
    ) -> Result<()> {
        for field in [SENT, RECEIVED] {
            let was_set = old.is_some_and(|old| !old.get(field).is_null());
            invalid(
                was_set && changed(old, new, field),
                "A quantity is set only once",
            )?;
            invalid(
                !new.get(field).is_null() && new.get(field).number() <= Decimal::ZERO,
                "A quantity must be above zero",
            )?;
        }
        invalid(
            new.get(RECEIVED).number() > new.get(SENT).number(),
            "More was received than was sent",
        )?;
        let [sent, received] = [SENT, RECEIVED].map(|field| {
            new.get(field).number() - old.map_or(Decimal::ZERO, |old| old.get(field).number())
        });
        let transfer = self.parent_of(new, TRANSFER_ID)?;
        let origin = self.level_at(new.get(PRODUCT_ID), transfer.get(ORIGIN));
        let count = origin.map_or(Decimal::ZERO, |level| level.get(ON_HAND).number());
        invalid(
            !sent.is_zero() && sent > count,
            "More was sent than the origin has on hand",
        )?;
        self.carry(new, sent, received)
    }

    pub(super) fn undo_transfer(&mut self, transfer: &Record<'a>) -> Result<()> {
        let items = self.find_by(ITEM, TRANSFER_ID, &transfer.id.into());
        (items.iter()).try_for_each(|item| self.undo_transfer_item(item))
    }

    pub(super) fn undo_transfer_item(&mut self, item: &Record<'a>) -> Result<()> {
        self.carry(item, -item.get(SENT).number(), -item.get(RECEIVED).number())
    }

    fn carry(&mut self, item: &Record<'a>, sent: Decimal, received: Decimal) -> Result<()> {
        let (transfer, product) = (self.parent_of(item, TRANSFER_ID)?, item.get(PRODUCT_ID));
        self.move_at((product, transfer.get(ORIGIN)), -sent, "Transfer Sent")?;
        let destination = (product, transfer.get(DESTINATION));
        self.move_at(destination, received, "Transfer Received")
    }
}

fn invalid(broken: bool, message: &str) -> Result<()> {
    refuse_if(broken, "FIELD_CUSTOM_VALIDATION_EXCEPTION", message)
}
