//! A completed order claims stock, and takes it once it is shipped.

use rust_decimal::Decimal;

use super::{AVAILABLE, LEVEL, LEVEL_ID, LOCATION_ID, PRODUCT_ID};
use crate::org::data::db::Record;
use crate::org::data::txn::Txn;
use crate::org::data::value::round;
use crate::org::error::Result;

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Idle,
    Claiming,
    Shipped,
}

impl<'a> Txn<'a> {
    /// A line that names no level gets the one whose location the store puts first.
    pub(super) fn allocate(&self, line: &mut Record<'a>) -> Result<()> {
        if !line.get(LEVEL_ID).is_null() || !self.is_tracked(line) {
            return Ok(());
        }
        let order = self.parent_of(line, "OrderId")?;
        let store = "s_c__Store_Id__c";
        let links = self.find_by("s_c__Store_Stock_Location__c", store, order.get(store));
        let rank = |level: &Record| {
            let link = (links.iter()).find(|link| link.get(LOCATION_ID) == level.get(LOCATION_ID));
            link.map_or(Decimal::MAX, |link| link.get("s_c__Priority__c").number())
        };
        let levels = self.find_by(LEVEL, PRODUCT_ID, line.get("Product2Id"));
        if let Some(level) = levels.into_iter().min_by_key(rank) {
            line.set(LEVEL_ID, level.id);
        }
        Ok(())
    }

    pub(super) fn move_order_stock(&mut self, old: Option<&Record<'a>>, new: Option<&Record<'a>>) {
        let [before, after] = [old, new].map(|order| self.stage(order));
        let Some(order) = old.filter(|_| before != after) else {
            return;
        };
        for line in self.find_by("OrderItem", "OrderId", &order.id.into()) {
            self.restage(&line, before, after);
        }
    }

    pub(super) fn move_line_stock(&mut self, old: Option<&Record<'a>>, new: Option<&Record<'a>>) {
        let order = (new.or(old)).and_then(|line| self.parent_of(line, "OrderId").ok());
        let stage = self.stage(order.as_ref());
        if let Some(old) = old {
            self.restage(old, stage, Stage::Idle);
        }
        if let Some(new) = new {
            self.restage(new, Stage::Idle, stage);
        }
    }

    fn stage(&self, order: Option<&Record>) -> Stage {
        let (Some(order), habits) = (order, &self.settings.stock) else {
            return Stage::Idle;
        };
        let step = order.get("s_c__Checkout_Step__c").text();
        let counts = step == "complete" || (step == "pos-complete" && habits.pos_orders_move_stock);
        let is_in =
            |statuses: &[String]| statuses.iter().any(|it| it == order.get("Status").text());
        if !counts || is_in(&habits.cancelled_statuses) {
            Stage::Idle
        } else if is_in(&habits.shipped_statuses) {
            Stage::Shipped
        } else {
            Stage::Claiming
        }
    }

    fn is_tracked(&self, line: &Record<'a>) -> bool {
        let product = self.parent_of(line, "Product2Id");
        product.is_ok_and(|product| product.get("s_c__Track_Inventory__c").is_true())
    }

    fn restage(&mut self, line: &Record<'a>, before: Stage, after: Stage) {
        // Neither Available To Sell nor the log's amount has decimals.
        let quantity = round(line.get("Quantity").number(), 0);
        let counts = quantity > Decimal::ZERO || self.settings.stock.negative_lines_restock;
        let Ok(mut level) = self.parent_of(line, LEVEL_ID) else {
            return;
        };
        if before == after || !counts || !self.is_tracked(line) {
            return;
        }
        let freed =
            |stage| quantity * Decimal::from(i8::from(before == stage) - i8::from(after == stage));
        let available = level.get(AVAILABLE).number();
        level.set(AVAILABLE, available.saturating_add(freed(Stage::Claiming)));
        self.move_counts(&mut level, freed(Stage::Shipped), "Order");
        self.store(level);
    }
}
