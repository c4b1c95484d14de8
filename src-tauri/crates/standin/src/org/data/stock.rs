//! What the StoreConnect package does to stock.

use super::db::Record;
use super::txn::Txn;
use super::value::{Value, round};
use crate::org::error::{Result, refuse_if};

const CHANGE_QUANTITY: &str = "s_c__Change_Quantity__c";
const ON_HAND: &str = "s_c__Count_On_Hand__c";
const AVAILABLE: &str = "s_c__Available_To_Sell__c";

/// What the package's documents leave open about stock.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct StockHabits {}

impl<'a> Txn<'a> {
    pub(super) fn run_stock_triggers(
        &mut self,
        _old: Option<&Record<'a>>,
        new: &mut Record<'a>,
    ) -> Result<()> {
        match new.object.name.as_str() {
            "s_c__Stock_Level__c" => self.on_stock_level(new),
            "s_c__Stock_Transfer__c" => on_transfer(new)?,
            _ => {}
        }
        Ok(())
    }

    /// Applies the delta, clears it and logs it, so that sending it twice counts twice.
    fn on_stock_level(&mut self, level: &mut Record) {
        let delta = level.get(CHANGE_QUANTITY).number();
        let before = level.get(ON_HAND).number();
        let after = before + delta;
        // The whole-number count follows the exact one, so that fractions do not drift.
        let available = level.get(AVAILABLE).number() + round(after, 0) - round(before, 0);
        level.set(ON_HAND, after);
        level.set(AVAILABLE, available);
        level.set(CHANGE_QUANTITY, Value::Null);
        if let Some(log) = self.schema.object("s_c__Stock_Adjustment__c")
            && !delta.is_zero()
        {
            let mut entry = self.blank(log);
            entry.set("s_c__Stock_Level_Id__c", level.id);
            entry.set("s_c__Amount__c", delta);
            entry.set("s_c__Date__c", Value::Time(self.stamp));
            entry.set("s_c__Type__c", "Change Quantity");
            self.store(entry);
        }
    }
}

fn on_transfer(transfer: &Record) -> Result<()> {
    let same = transfer.get("s_c__Origin_Id__c") == transfer.get("s_c__Destination_Id__c");
    refuse_if(
        same,
        "FIELD_CUSTOM_VALIDATION_EXCEPTION",
        "Origin and destination must differ",
    )
}
