//! What the StoreConnect package does to stock.

mod orders;
mod transfers;

use rust_decimal::Decimal;

use super::db::Record;
use super::triggers::changed;
use super::txn::Txn;
use super::value::{Value, round};
use crate::org::error::Result;

const LEVEL: &str = "s_c__Stock_Level__c";
const LEVEL_ID: &str = "s_c__Stock_Level_Id__c";
const PRODUCT_ID: &str = "s_c__Product_Id__c";
const LOCATION_ID: &str = "s_c__Stock_Location_Id__c";
const ADJUSTMENT_ID: &str = "s_c__Manual_Stock_Adjustment_Id__c";
const ADJUSTMENT_ITEM: &str = "s_c__Manual_Stock_Adjustment_Item__c";
const CHANGE_QUANTITY: &str = "s_c__Change_Quantity__c";
const ON_HAND: &str = "s_c__Count_On_Hand__c";
const AVAILABLE: &str = "s_c__Available_To_Sell__c";

/// What the package's documents leave open about stock.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct StockHabits {
    /// An order at the step `pos-complete` moves stock, as one at `complete` does.
    pub pos_orders_move_stock: bool,
    /// A line of a negative quantity puts stock back, rather than moving none.
    pub negative_lines_restock: bool,
    /// The lines of a committed manual adjustment move their levels.
    pub adjustments_move_stock: bool,
    /// The order statuses that the merchant counts as shipped.
    pub shipped_statuses: Vec<String>,
    pub cancelled_statuses: Vec<String>,
}

impl Default for StockHabits {
    fn default() -> Self {
        Self {
            pos_orders_move_stock: true,
            negative_lines_restock: true,
            adjustments_move_stock: false,
            shipped_statuses: vec!["Shipped".into()],
            cancelled_statuses: vec!["Cancelled".into()],
        }
    }
}

impl<'a> Txn<'a> {
    pub(super) fn run_stock_triggers(
        &mut self,
        old: Option<&Record<'a>>,
        new: &mut Record<'a>,
    ) -> Result<()> {
        match new.object.name.as_str() {
            LEVEL => self.on_stock_level(old, new),
            "Order" => self.move_order_stock(old, Some(new)),
            "OrderItem" => {
                self.allocate(new)?;
                self.move_line_stock(old, Some(new));
            }
            "s_c__Stock_Transfer__c" => transfers::check(old, new)?,
            transfers::ITEM => self.on_transfer_item(old, new)?,
            "s_c__Manual_Stock_Adjustment__c" if changed(old, new, "s_c__Status__c") => {
                for item in self.find_by(ADJUSTMENT_ITEM, ADJUSTMENT_ID, &new.id.into()) {
                    self.apply_adjustment(new, &item)?;
                }
            }
            ADJUSTMENT_ITEM if old.is_none() => {
                if let Ok(adjustment) = self.parent_of(new, ADJUSTMENT_ID) {
                    self.apply_adjustment(&adjustment, new)?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// Gives back what a record that is being deleted had moved.
    pub(super) fn undo_stock(&mut self, record: &Record<'a>) -> Result<()> {
        match record.object.name.as_str() {
            "Order" => self.move_order_stock(Some(record), None),
            "OrderItem" => self.move_line_stock(Some(record), None),
            "s_c__Stock_Transfer__c" => self.undo_transfer(record)?,
            transfers::ITEM => self.undo_transfer_item(record)?,
            _ => {}
        }
        Ok(())
    }

    /// Applies the delta, clears it and logs it, so that sending it twice counts twice.
    fn on_stock_level(&mut self, old: Option<&Record<'a>>, level: &mut Record<'a>) {
        let claimed =
            |level: &Record| round(level.get(ON_HAND).number(), 0) - level.get(AVAILABLE).number();
        // An admin who sets only the count leaves the orders' claims as they were.
        if level.get(AVAILABLE).is_null() || (old.is_some() && !changed(old, level, AVAILABLE)) {
            let on_hand = round(level.get(ON_HAND).number(), 0);
            level.set(AVAILABLE, on_hand - old.map_or(Decimal::ZERO, claimed));
        }
        let delta = level.get(CHANGE_QUANTITY).number();
        level.set(CHANGE_QUANTITY, Value::Null);
        self.move_counts(level, delta, "Change Quantity");
    }

    /// Moves both counts and logs it. It is for the caller to store the level.
    fn move_counts(&mut self, level: &mut Record<'a>, delta: Decimal, cause: &str) {
        let before = level.get(ON_HAND).number();
        let after = before.saturating_add(delta);
        // The whole-number count follows the exact one, so that fractions do not drift.
        let whole = round(after, 0) - round(before, 0);
        level.set(ON_HAND, after);
        level.set(AVAILABLE, level.get(AVAILABLE).number() + whole);
        if let Some(log) = self.schema.object("s_c__Stock_Adjustment__c")
            && !delta.is_zero()
        {
            let mut entry = self.blank(log);
            entry.set(LEVEL_ID, level.id);
            entry.set("s_c__Amount__c", delta);
            entry.set("s_c__Date__c", Value::Time(self.stamp));
            entry.set("s_c__Type__c", cause);
            self.store(entry);
        }
    }

    fn level_at(&self, product: &Value, location: &Value) -> Option<Record<'a>> {
        let mut levels = self.find_by(LEVEL, PRODUCT_ID, product).into_iter();
        levels.find(|level| level.get(LOCATION_ID) == location)
    }

    /// A location that has no level of the product gets one.
    fn move_at(
        &mut self,
        (product, location): (&Value, &Value),
        delta: Decimal,
        cause: &str,
    ) -> Result<()> {
        if delta.is_zero() {
            return Ok(());
        }
        let new = self.blank(self.object(LEVEL)?);
        let mut level = self.level_at(product, location).unwrap_or(new);
        level.set(PRODUCT_ID, product.clone());
        level.set(LOCATION_ID, location.clone());
        self.move_counts(&mut level, delta, cause);
        self.store(level);
        Ok(())
    }

    fn apply_adjustment(&mut self, adjustment: &Record<'a>, item: &Record<'a>) -> Result<()> {
        let is_committed = adjustment.get("s_c__Status__c").text() == "Committed";
        if !(is_committed && self.settings.stock.adjustments_move_stock) {
            return Ok(());
        }
        let place = (item.get(PRODUCT_ID), adjustment.get(LOCATION_ID));
        self.move_at(place, item.get("s_c__Quantity__c").number(), "Manual")
    }
}
