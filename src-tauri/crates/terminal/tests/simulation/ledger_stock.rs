//! Both of the org's counts, and each till's, set against what is really on the shelves.

use serde_json::Value;

use crate::ledger::{KEY, Ledger, Records, hundredths, level_key};
use crate::trading::{MUG, PEACHES};

impl Ledger {
    /// `shown` gives each till's count of a level.
    pub fn judge_stock(&self, org: Records, shown: &dyn Fn(&str) -> Vec<i64>) -> Vec<String> {
        let [levels, orders, lines] = ["s_c__Stock_Level__c", "Order", "OrderItem"].map(org);
        let is_open = |line: &&Value| {
            let order = orders.iter().find(|order| order["Id"] == line["OrderId"]);
            let key = order
                .and_then(|order| order[KEY].as_str())
                .unwrap_or_default();
            self.orders.contains_key(key) && !self.shipped.contains(key)
        };
        let shelves = (self.stock.iter()).map(|(code, count)| (level_key(code), *count));
        let mut found = Vec::new();
        for (key, shelf) in shelves.chain([("stock-barn-sku123".into(), self.barn_mugs)]) {
            let level = levels.iter().find(|level| level[KEY] == key).unwrap();
            let counts = ["s_c__Count_On_Hand__c", "s_c__Available_To_Sell__c"];
            let counts = counts.map(|field| hundredths(&level[field]));
            let unshipped: i64 = (lines.iter().filter(is_open))
                .filter(|line| line["s_c__Stock_Level_Id__c"] == level["Id"])
                .map(|line| hundredths(&line["Quantity"]))
                .filter(|quantity| *quantity > 0 || self.habits.negative_lines_restock)
                .filter(|_| self.habits.pos_orders_move_stock)
                .sum();
            let for_web = self
                .web_mugs
                .values()
                .filter(|_| key == level_key(MUG.code));
            let for_web: i64 = for_web.sum();
            // Each till keeps to itself less than a unit of what is weighed.
            let kept: Vec<_> = (shown(&key).iter())
                .map(|count| count - (counts[0] - unshipped))
                .collect();
            let most = if key == level_key(PEACHES.code) {
                99
            } else {
                0
            };
            let told = shelf - kept.iter().sum::<i64>();
            if counts != [told + unshipped, told - for_web] || kept.iter().any(|it| it.abs() > most)
            {
                found.push(format!(
                    "{key} has {shelf}, with {unshipped} sold and {for_web} ordered but not shipped; \
                     the org counts {counts:?} and the tills {:?}",
                    shown(&key)
                ));
            }
        }
        found
    }
}
