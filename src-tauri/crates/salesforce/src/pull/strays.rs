//! Orders of which a poll brought only a part: a refund made elsewhere, a web order's pickup, an
//! instalment on an old lay-by. Each is then fetched whole.

use std::collections::BTreeSet;

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};
use tillwright_store::fields::Order;
use tillwright_store::{Db, Record, object};

use super::whole::{self, Cause};
use super::{Feed, held};
use crate::plan::Plan;
use crate::rest::soql::{self, Row};
use crate::round::Round;
use crate::{Error, Result};

const KEY: &str = "sync:strays";

/// By Salesforce Id. It is stored before the cursors are, so a pull that is cut off forgets none.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Strays {
    /// Not on the till.
    absent: BTreeSet<String>,
    /// On the till, without all their lines.
    short: BTreeSet<String>,
}

impl Strays {
    fn read(db: &Db) -> Result<Self> {
        Ok(db.meta(KEY)?.unwrap_or_default())
    }

    pub fn lacks_lines(db: &Db, order: &Record) -> Result<bool> {
        let short = Self::read(db)?.short;
        Ok(order.ids().any(|id| short.contains(id)))
    }

    /// Notes the orders that these rows, which are about to be stored, may leave incomplete.
    pub fn suspect(&mut self, round: &Round, Feed { entity, cursor }: &Feed, rows: &[Row]) {
        if entity.recent.is_empty() {
            return;
        }
        let text =
            |field: &str, row: &Row| entity.column(field)?.read(row).as_str().map(str::to_owned);
        if let Some(field) = held::order_field(&entity.local) {
            self.absent
                .extend(rows.iter().filter_map(|row| text(field, row)));
            return;
        }
        // A first pass brings the lines of every recent order.
        let days = round.mapping.settings.order_days.saturating_sub(1);
        let first_day = held::days_back(round, days).map(|day| day.to_string());
        let is_in_doubt =
            |row: &&Row| cursor.since.is_some() || text(Order::EFFECTIVE_DATE, row) < first_day;
        self.short.extend(
            rows.iter()
                .filter(is_in_doubt)
                .filter_map(soql::id)
                .map(str::to_owned),
        );
    }

    /// Stores those suspects that are still incomplete, now that their rows are stored.
    pub fn save(self, round: &Round) -> Result<()> {
        if self == Self::default() {
            return Ok(());
        }
        let (old, new) = round.store.read(|db| {
            let old = Self::read(db)?;
            let absent = self.absent.union(&old.absent).cloned().collect();
            let mut new = Self { absent, ..self }.still(db)?;
            new.short.extend(old.short.iter().cloned());
            Ok::<_, Error>((old, new))
        })?;
        if old != new {
            round.store.write(|tx| tx.set_meta(KEY, &new))?;
        }
        Ok(())
    }

    fn still(self, db: &Db) -> Result<Self> {
        let mut still = Self::default();
        for id in self.absent {
            still
                .absent
                .extend(db.get(object::ORDER, &id)?.is_none().then_some(id));
        }
        for id in self.short {
            let order = db.get(object::ORDER, &id)?.filter(|it| !it.is_sealed());
            let Some(order) = order else { continue };
            let parts = held::parts(db, &id)?;
            let (lines, total) = (
                held::of(&parts, object::ORDER_ITEM).count(),
                held::lines_total(&parts),
            );
            let odd = order
                .get(Order::TOTAL_AMOUNT)
                .map(|it| it.saturating_sub(total).abs());
            // The org may round each line's total by a cent.
            if lines == 0 || odd.is_some_and(|odd| odd > Decimal::new(1, 2) * Decimal::from(lines))
            {
                still.short.insert(id);
            }
        }
        Ok(still)
    }

    /// Returns how many records changed.
    pub fn fetch(round: &Round, plan: &Plan) -> Result<usize> {
        let stored = round.store.read(Self::read)?;
        if stored == Self::default() {
            return Ok(0);
        }
        let Self { absent, short } = round.store.read(|db| stored.still(db))?;
        let changed = whole::fetch(
            round,
            plan,
            absent.union(&short).cloned().collect(),
            Cause::Renewing,
        )?;
        round.store.write(|tx| tx.remove_meta(KEY))?;
        Ok(changed)
    }
}
