//! Stock that orders have claimed and that the org still counts as on hand.
//!
//! What a till sold has left the shelf, so it must leave the count, or a stocktake would find it
//! missing and the org would take it again when the order ships. What a web order claims is still
//! there. A level gives only the sum of the two, so the org is asked for the web's share.

use std::collections::{BTreeMap, BTreeSet};

use jiff::Timestamp;
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};
use tillwright_store::fields::{Order, OrderItem, StockLevel};
use tillwright_store::{Db, Select, Tx, object};
use tillwright_trading::{fulfillments, orders};

use super::own_locations;
use crate::plan::Plan;
use crate::pull::Reach;
use crate::pull::apply::Arrival;
use crate::rest::soql::{self, Query};
use crate::round::{Round, has_passed};
use crate::values::round as rounded;
use crate::{Error, Refusal, Result};

const OPEN_KEY: &str = "sync:stock_open_lines";
const ASKING_KEY: &str = "sync:stock_web_claims_asked";
const WEB_STEP: &str = "complete";

/// What the open orders' lines add up to on one level.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
struct Open {
    on_the_web: Decimal,
    returned: Decimal,
}

/// By a level's Id.
type OpenLines = BTreeMap<String, Open>;

#[derive(Default, Serialize, Deserialize)]
struct Asking {
    at: Option<Timestamp>,
    is_stale: bool,
    refusal: Option<String>,
}

/// Holds all that is claimed of a level, as the org last gave it, unless that is nothing.
fn claimed_key(level: &str) -> String {
    format!("sync:stock_claims:{level}")
}

/// Only a return offsets a claim, which bounds a web's share that is out of date or overstated.
fn by_tills(claimed: Decimal, open: &OpenLines, level: &str) -> Decimal {
    let open = open.get(level).copied().unwrap_or_default();
    let most = claimed.saturating_add(open.returned).max(Decimal::ZERO);
    claimed.saturating_sub(open.on_the_web.min(most))
}

pub(in crate::pull) fn leave_out_sold(round: &Round, levels: &mut [Arrival]) -> Result<()> {
    if round.mapping.settings.send_sale_stock {
        return Ok(());
    }
    let open: OpenLines = (round.store.read(|db| db.meta(OPEN_KEY))?).unwrap_or_default();
    let here = round.store.read(own_locations)?;
    let is_here = |Arrival { record: level, .. }: &Arrival| {
        (here.iter()).any(|here| level.refers_to(StockLevel::STOCK_LOCATION_ID, here))
    };
    // A web order and a return can leave the same figures, so any stir counts.
    if levels.iter().any(is_here) {
        note_stir(round)?;
    }
    round.in_slices(levels, |tx, Arrival { record: level, .. }| {
        let id = level.sfid.clone().unwrap_or_default();
        let on_hand = level.value(StockLevel::COUNT_ON_HAND);
        // Available To Sell has no decimals.
        let claimed = (level.get(StockLevel::AVAILABLE_TO_SELL))
            .map(|available| on_hand.saturating_sub(available))
            .filter(|claimed| claimed.abs() >= Decimal::ONE)
            .map(|claimed| rounded(claimed, 0));
        let key = claimed_key(&id);
        if tx.meta(&key)? != claimed {
            claimed.map_or_else(|| tx.remove_meta(&key), |now| tx.set_meta(&key, &now))?;
        }
        let sold = by_tills(claimed.unwrap_or_default(), &open, &id);
        if !sold.is_zero() {
            level.assign(StockLevel::COUNT_ON_HAND, on_hand.saturating_sub(sold));
        }
        Ok(())
    })
}

/// Something has arrived that may bear on the web's share.
pub(in crate::pull) fn note_stir(round: &Round) -> Result<()> {
    let mut asking: Asking = (round.store.read(|db| db.meta(ASKING_KEY))?).unwrap_or_default();
    if !asking.is_stale {
        asking.is_stale = true;
        round.store.write(|tx| tx.set_meta(ASKING_KEY, &asking))?;
    }
    Ok(())
}

/// It costs a call, so it keeps to the slow poll unless someone asks or is counting.
pub(super) fn ask_web_claims(round: &Round, plan: &Plan, reach: Reach) -> Result<()> {
    let (store, settings) = (round.store, &plan.mapping.settings);
    let asking: Asking = store.read(|db| db.meta(ASKING_KEY))?.unwrap_or_default();
    if !asking.is_stale || settings.send_sale_stock {
        return Ok(());
    }
    let sheet = store.read(|db| db.first(&Select::from(object::STOCK_SHEET_LINE)))?;
    let is_due = has_passed(asking.at, round.now(), settings.slow_poll_seconds);
    if !(is_due || reach == Reach::Everything || sheet.is_some()) {
        return Ok(());
    }
    let open = open_lines(round, plan)?;
    store.write(|tx| {
        let asking = Asking {
            at: Some(round.now()),
            is_stale: open.is_err(),
            refusal: open.as_ref().err().map(Refusal::to_string),
        };
        open.iter().try_for_each(|open| recount(tx, open))?;
        Ok::<_, Error>(tx.set_meta(ASKING_KEY, &asking)?)
    })
}

/// Why what tills have sold cannot be told from what is on the shelf.
pub(in crate::pull) fn doubt(db: &Db, plan: &Plan) -> Result<Option<String>> {
    if plan.mapping.settings.send_sale_stock {
        return Ok(None);
    }
    let needed = [
        (object::STOCK_LEVEL, StockLevel::AVAILABLE_TO_SELL.name()),
        (object::ORDER_ITEM, OrderItem::STOCK_LEVEL_ID.name()),
    ];
    let unreadable = |(object, field): &(&str, &str)| plan.entity(object)?.unreadable.get(*field);
    let asking: Asking = db.meta(ASKING_KEY)?.unwrap_or_default();
    let refused = |cause| format!("Open orders could not be fetched: {cause}");
    Ok((needed.iter().find_map(unreadable).cloned()).or(asking.refusal.map(refused)))
}

fn open_lines(round: &Round, plan: &Plan) -> Result<Result<OpenLines, Refusal>> {
    let column = |object, field| plan.entity(object)?.column(field);
    let (Some(level), Some(quantity), Some(query)) = (
        column(object::ORDER_ITEM, OrderItem::STOCK_LEVEL_ID.name()),
        column(object::ORDER_ITEM, OrderItem::QUANTITY.name()),
        round.store.read(|db| open_lines_query(db, plan))?,
    ) else {
        return Ok(Ok(OpenLines::new()));
    };
    let answer = round.api.query_each(&[query])?.pop();
    let rows = match answer.ok_or_else(Error::unreadable)? {
        Ok(rows) => rows,
        Err(refusal) => return Ok(Err(refusal)),
    };
    round.store.read(|db| {
        let mut open = OpenLines::new();
        for row in rows {
            let quantity = tillwright_store::read_decimal(&quantity.read(&row));
            if let Some((level, quantity)) = soql::text(&row, &level.field.name).zip(quantity) {
                let sums = open.entry(level.into()).or_default();
                if quantity.is_sign_negative() {
                    sums.returned = sums.returned.saturating_sub(quantity);
                } else {
                    let waiting = still_waiting(db, soql::id(&row), quantity)?;
                    sums.on_the_web = sums.on_the_web.saturating_add(waiting);
                }
            }
        }
        Ok(Ok(open))
    })
}

/// How many whole units of a web order's line are on the shelf for it. A till that hands them
/// over, or refunds them, leaves the order open.
fn still_waiting(db: &Db, line: Option<&str>, quantity: Decimal) -> Result<Decimal> {
    let gone = match db.get_optional(object::ORDER_ITEM, line)? {
        Some(line) if fulfillments::is_handed_over(db, &line)? => quantity,
        Some(line) => orders::quantity_returned(db, &line)?.min(quantity),
        None => Decimal::ZERO,
    };
    Ok(rounded(quantity - gone, 0))
}

fn open_lines_query(db: &Db, plan: &Plan) -> Result<Option<Query>> {
    let here = own_locations(db)?.into_iter();
    let here: Vec<_> = here.filter_map(|location| location.sfid).collect();
    let field = |object, name| Some(&plan.entity(object)?.column(name)?.field);
    let query = || {
        let level = field(object::ORDER_ITEM, OrderItem::STOCK_LEVEL_ID.name())?;
        let quantity = field(object::ORDER_ITEM, OrderItem::QUANTITY.name())?;
        let order = field(object::ORDER_ITEM, OrderItem::ORDER_ID.name())?;
        let (of_order, of_level) = (order.relationship.as_ref()?, level.relationship.as_ref()?);
        let step = &field(object::ORDER, Order::CHECKOUT_STEP.name())?.name;
        let status = &field(object::ORDER, Order::STATUS.name())?.name;
        let location = &field(object::STOCK_LEVEL, StockLevel::STOCK_LOCATION_ID.name())?.name;
        let closed = &plan.mapping.settings.closed_order_statuses;
        let is_open =
            (!closed.is_empty()).then(|| soql::one_of(&format!("{of_order}.{status} NOT"), closed));
        let fields = format!("Id,{},{}", level.name, quantity.name);
        let is_web = soql::one_of(&format!("{of_order}.{step}"), &[WEB_STEP]);
        let lines = Query::select(&fields, &plan.entity(object::ORDER_ITEM)?.name)
            .and(format!("({is_web} OR {} < 0)", quantity.name))
            .and(is_open)
            .and(soql::one_of(&format!("{of_level}.{location}"), &here));
        Some(lines.page_by("Id DESC"))
    };
    Ok(query().filter(|_| !here.is_empty()))
}

/// Corrects the counts that were worked out from the lines that were open before.
fn recount(tx: &Tx, open: &OpenLines) -> Result<()> {
    let former: OpenLines = tx.meta(OPEN_KEY)?.unwrap_or_default();
    for id in former.keys().chain(open.keys()).collect::<BTreeSet<_>>() {
        let claimed = tx.meta(&claimed_key(id))?.unwrap_or_default();
        let back = by_tills(claimed, &former, id).saturating_sub(by_tills(claimed, open, id));
        if let Some(level) = tx.get(object::STOCK_LEVEL, id)?.filter(|_| !back.is_zero()) {
            let count = level.value(StockLevel::COUNT_ON_HAND).saturating_add(back);
            tx.put(&level.having(StockLevel::COUNT_ON_HAND, count))?;
        }
    }
    Ok(tx.set_meta(OPEN_KEY, open)?)
}
