//! Letting go of other tills' old orders, each whole, without asking the org.

use jiff::Timestamp;
use jiff::civil::Date;
use serde::{Deserialize, Serialize};
use tillwright_store::fields::{Asset, Order, OrderItem, Scoping, Shipment};
use tillwright_store::{Db, Record, Tx, object};
use tillwright_trading::fulfillments::OPEN_STATES;
use tillwright_trading::{orders, rentals};

use super::Cursor;
use super::apply::remove_whole;
use super::held::{self, KEPT_FOR};
use super::whole::{self, Cause};
use crate::Result;
use crate::plan::Plan;
use crate::round::Round;

const KEY: &str = "sync:expiry";
const READ_AT_ONCE: u32 = 500;
/// A round that is not asked for by hand stops here, so that sales go meanwhile.
const MOST_PER_ROUND: usize = 5000;
const OUT_ON_LOAN: [&str; 2] = [rentals::ON_LOAN, rentals::PACKED];

/// The orders are gone through once a day.
#[derive(Default, PartialEq, Serialize, Deserialize)]
struct Progress {
    first_day: Option<Date>,
    by_outlet: bool,
    /// The last row that was looked at, until all have been.
    after: Option<i64>,
}

enum Fate {
    Stays,
    Goes,
    /// It stays for now, but nothing says whether polls keep it up to date.
    MustBeFetched,
}

struct Rules {
    by_outlet: bool,
    outlet: Option<Record>,
    first_day: Date,
    now: Timestamp,
}

/// Returns how many orders went, and how many records changed in those that had to be fetched.
pub(super) fn expire(round: &Round, plan: &Plan, all_at_once: bool) -> Result<usize> {
    let store = round.store;
    // A day more than polls reach, whichever time zone the org counts days in.
    let first_day = held::days_back(round, round.mapping.settings.order_days.saturating_add(1));
    let is_filled = store
        .read(|db| Cursor::stored(db, object::ORDER))?
        .since
        .is_some();
    let Some(first_day) = first_day.filter(|_| is_filled) else {
        return Ok(0);
    };
    let rules = Rules {
        by_outlet: held::is_by_outlet(plan),
        outlet: store.read(held::own_outlet)?,
        first_day,
        now: round.now(),
    };
    let mut progress: Progress = store.read(|db| db.meta(KEY))?.unwrap_or_default();
    let today = (Some(first_day), rules.by_outlet);
    if progress.by_outlet != rules.by_outlet
        || (progress.after.is_none() && progress.first_day != today.0)
    {
        (progress.first_day, progress.by_outlet) = today;
        progress.after = Some(0);
    }
    let (mut changed, mut unknown) = (0, Vec::new());
    if progress.after.is_none() {
        return Ok(0);
    }
    while let Some(after) = progress
        .after
        .filter(|_| all_at_once || changed < MOST_PER_ROUND)
    {
        let orders = store.read(|db| db.others_orders(after, READ_AT_ONCE))?;
        progress.after = orders.last().map(|(row, _)| *row);
        let orders = orders
            .into_iter()
            .filter(|(_, order)| !rules.is_current(order));
        round.in_slices(orders, |tx, (_, order)| {
            let id = order.sfid.clone().unwrap_or_default();
            match rules.fate(tx, &order)? {
                Fate::Stays => {}
                Fate::Goes => changed += rules.let_go(tx, order)?,
                Fate::MustBeFetched => unknown.push(id),
            }
            Ok(())
        })?;
    }
    changed += whole::fetch(round, plan, unknown.clone(), Cause::Renewing)?;
    round.in_slices(unknown, |tx, id| {
        if let Some(order) = tx.get(object::ORDER, &id)?
            && matches!(rules.fate(tx, &order)?, Fate::Goes)
        {
            rules.let_go(tx, order)?;
        }
        Ok(())
    })?;
    store.write(|tx| tx.set_meta(KEY, &progress))?;
    Ok(changed)
}

/// Whether a wider scope left the order here, and expiry has yet to reach it. No poll brings its refunds.
pub(super) fn is_left_over(db: &Db, order: &Record) -> Result<bool> {
    let progress: Progress = db.meta(KEY)?.unwrap_or_default();
    Ok(progress.by_outlet
        && progress.after.is_some()
        && !order.is_sealed()
        && order.get(Order::FETCHED_AT).is_none()
        && !held::is_followed(order, held::own_outlet(db)?.as_ref()))
}

impl Rules {
    fn is_recent(&self, order: &Record) -> bool {
        (order.get(Order::EFFECTIVE_DATE)).is_none_or(|day| day >= self.first_day)
    }

    /// Whether the order alone shows that it stays.
    fn is_current(&self, order: &Record) -> bool {
        let is_wanted = |at| self.now.duration_since(at).abs() < KEPT_FOR;
        order.get(Order::WANTED_AT).is_some_and(is_wanted)
            || match self.by_outlet {
                true => held::is_followed(order, self.outlet.as_ref()) && self.is_recent(order),
                false => order.get(Order::FETCHED_AT).is_none(),
            }
    }

    /// Removes an order, and the refunds that only it kept here. Returns how many went.
    fn let_go(&self, tx: &Tx, order: Record) -> Result<usize> {
        let (mut going, mut gone) = (vec![order], 0);
        while let Some(id) = going.pop().and_then(|order| order.sfid) {
            let refunds = held::refunds(tx, &held::parts(tx, &id)?)?;
            if !remove_whole(tx, &id)? {
                continue;
            }
            gone += 1;
            for line in refunds {
                if let Some(refund) = tx.follow(&line, OrderItem::ORDER_ID)?
                    && !self.is_current(&refund)
                    && matches!(self.fate(tx, &refund)?, Fate::Goes)
                {
                    going.push(refund);
                }
            }
        }
        Ok(gone)
    }

    fn fate(&self, db: &Db, order: &Record) -> Result<Fate> {
        let parts = held::parts(db, &order.sc_id)?;
        let is_followed = self.by_outlet && held::is_followed(order, self.outlet.as_ref());
        let is_marked = is_followed || order.get(Order::FETCHED_AT).is_some();
        let is_ours = is_followed || parts.iter().any(|part| part.value(Scoping::IS_HERE));
        // An earlier release held the whole store's orders, and never asked for their outlets.
        let may_be_ours = !is_marked
            && !self.is_recent(order)
            && order.get(Order::REGISTER_SHIFT_ID).is_some()
            && order.get(Scoping::OUTLET_ID).is_none();
        let stays = (is_ours && self.is_recent(order))
            || ((is_ours || may_be_ours) && is_open(db, order, &parts)?)
            || is_needed(db, order, &parts)?;
        Ok(match (stays, is_marked) {
            (false, _) => Fate::Goes,
            (true, true) => Fate::Stays,
            (true, false) => Fate::MustBeFetched,
        })
    }
}

/// Whether money is owed on it, goods wait, or a rental is out.
fn is_open(db: &Db, order: &Record, parts: &[Record]) -> Result<bool> {
    let paid = held::of(parts, object::PAYMENT).map(orders::received);
    let owed = paid.fold(held::lines_total(parts), |owed, paid| {
        owed.saturating_sub(paid)
    });
    let waits = |it: &Record| {
        it.get(Shipment::STATE)
            .is_none_or(|state| OPEN_STATES.contains(&state))
    };
    // Less than this is the org's rounding of a line.
    if owed >= rust_decimal::Decimal::new(5, 3) || held::of(parts, object::SHIPMENT).any(waits) {
        return Ok(true);
    }
    let customer = db.follow(order, Order::CONTACT_ID)?;
    let is_rental = |line: &&Record| !line.value(OrderItem::SUBSCRIPTION_TERM_COUNT).is_zero();
    for line in held::of(parts, object::ORDER_ITEM).filter(is_rental) {
        let Some(product) = db.follow(line, OrderItem::PRODUCT_ID)? else {
            continue;
        };
        let is_out = |unit: &Record| {
            OUT_ON_LOAN.contains(&unit.value(Asset::STATUS))
                && customer
                    .as_ref()
                    .is_none_or(|it| unit.refers_to(Asset::CONTACT_ID, it))
        };
        if db
            .referring(&product, Asset::PRODUCT_ID)?
            .iter()
            .any(is_out)
        {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Whether this till had a hand in it, or it refunds a line that is still here.
fn is_needed(db: &Db, order: &Record, parts: &[Record]) -> Result<bool> {
    for record in parts
        .iter()
        .chain([order])
        .chain(&held::refunds(db, parts)?)
    {
        let has_serials =
            record.object == object::SHIPMENT && record.get(Shipment::SERIAL_NUMBERS).is_some();
        if record.is_sealed()
            || has_serials
            || !db.unsent_edits(&record.object, &record.sc_id)?.is_empty()
        {
            return Ok(true);
        }
    }
    for line in held::of(parts, object::ORDER_ITEM) {
        let sold = db.follow(line, OrderItem::LINKED_ORDER_ITEM_ID)?;
        if sold.is_some_and(|sold| !sold.refers_to(OrderItem::ORDER_ID, order)) {
            return Ok(true);
        }
    }
    Ok(false)
}
