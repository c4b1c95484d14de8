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

use super::own_locations;
use crate::plan::Plan;
use crate::pull::Reach;
use crate::pull::apply::Arrival;
use crate::rest::soql::{self, Query};
use crate::round::{Round, has_passed};
use crate::values::round as rounded;
use crate::{Error, Result};

/// What web orders claim, by a level's Id.
const WEB_KEY: &str = "sync:stock_web_claims";
const ASKING_KEY: &str = "sync:stock_web_claims_asked";
const WEB_STEP: &str = "complete";

type WebClaims = BTreeMap<String, Decimal>;

#[derive(Default, Serialize, Deserialize)]
struct Asking {
    at: Option<Timestamp>,
    is_stale: bool,
}

/// A level as the org last gave it, kept while any of it is claimed.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
struct Claimed {
    on_hand: Decimal,
    claimed: Decimal,
}

impl Claimed {
    fn key(level: &str) -> String {
        format!("sync:stock_claimed:{level}")
    }

    /// The web's share is never more than the whole, even if it is out of date.
    fn by_tills(self, web: &WebClaims, level: &str) -> Decimal {
        let web = web.get(level).copied().unwrap_or_default();
        (self.claimed).saturating_sub(web.min(self.claimed).max(Decimal::ZERO))
    }
}

pub(in crate::pull) fn leave_out_sold(round: &Round, levels: &mut [Arrival]) -> Result<()> {
    if round.mapping.settings.send_sale_stock {
        return Ok(());
    }
    let web: WebClaims = (round.store.read(|db| db.meta(WEB_KEY))?).unwrap_or_default();
    let here = round.store.read(own_locations)?;
    round.in_slices(levels, |tx, Arrival { record: level, .. }| {
        let (id, on_hand) = (
            level.sfid.clone().unwrap_or_default(),
            level.value(StockLevel::COUNT_ON_HAND),
        );
        // Available To Sell has no decimals.
        let now = (level.get(StockLevel::AVAILABLE_TO_SELL))
            .map(|available| on_hand.saturating_sub(available))
            .filter(|claimed| claimed.abs() >= Decimal::ONE)
            .map(|claimed| Claimed {
                on_hand,
                claimed: rounded(claimed, 0),
            });
        let key = Claimed::key(&id);
        if tx.meta(&key)? != now {
            now.map_or_else(|| tx.remove_meta(&key), |now| tx.set_meta(&key, &now))?;
            if (here.iter()).any(|here| level.refers_to(StockLevel::STOCK_LOCATION_ID, here)) {
                let asking = tx.meta(ASKING_KEY)?.unwrap_or_default();
                tx.set_meta(
                    ASKING_KEY,
                    &Asking {
                        is_stale: true,
                        ..asking
                    },
                )?;
            }
        }
        if let Some(now) = now {
            let sold = now.by_tills(&web, &id);
            level.assign(StockLevel::COUNT_ON_HAND, on_hand.saturating_sub(sold));
        }
        Ok(())
    })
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
    let web = web_claims(round, plan)?;
    store.write(|tx| {
        let asking = Asking {
            at: Some(round.now()),
            is_stale: web.is_none(),
        };
        web.map(|web| recount(tx, &web)).transpose()?;
        Ok::<_, Error>(tx.set_meta(ASKING_KEY, &asking)?)
    })
}

/// `None` if the org cannot say.
fn web_claims(round: &Round, plan: &Plan) -> Result<Option<WebClaims>> {
    let column = |object, field| plan.entity(object)?.column(field);
    let (Some(level), Some(quantity), Some(query)) = (
        column(object::ORDER_ITEM, OrderItem::STOCK_LEVEL_ID.name()),
        column(object::ORDER_ITEM, OrderItem::QUANTITY.name()),
        round.store.read(|db| open_web_lines(db, plan))?,
    ) else {
        return Ok(None);
    };
    let Some(Ok(rows)) = round.api.query_each(&[query])?.pop() else {
        return Ok(None);
    };
    let mut web = WebClaims::new();
    for row in rows {
        let quantity = tillwright_store::read_decimal(&quantity.read(&row));
        if let Some((level, quantity)) = soql::text(&row, &level.field.name).zip(quantity) {
            let sum = web.entry(level.into()).or_default();
            *sum = sum.saturating_add(quantity);
        }
    }
    Ok(Some(web))
}

fn open_web_lines(db: &Db, plan: &Plan) -> Result<Option<Query>> {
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
        let lines = Query::select(&fields, &plan.entity(object::ORDER_ITEM)?.name)
            .and(soql::one_of(&format!("{of_order}.{step}"), &[WEB_STEP]))
            .and(is_open)
            .and(soql::one_of(&format!("{of_level}.{location}"), &here));
        Some(lines.page_by("Id DESC"))
    };
    Ok(query().filter(|_| !here.is_empty()))
}

/// Corrects the counts that were worked out from the web's former claims.
fn recount(tx: &Tx, web: &WebClaims) -> Result<()> {
    let former: WebClaims = tx.meta(WEB_KEY)?.unwrap_or_default();
    for id in former.keys().chain(web.keys()).collect::<BTreeSet<_>>() {
        let claimed = tx.meta::<Claimed>(&Claimed::key(id))?;
        if let Some((claimed, level)) = claimed.zip(tx.get(object::STOCK_LEVEL, id)?) {
            let back = (claimed.by_tills(&former, id)).saturating_sub(claimed.by_tills(web, id));
            let count = level.value(StockLevel::COUNT_ON_HAND).saturating_add(back);
            tx.put(&level.having(StockLevel::COUNT_ON_HAND, count))?;
        }
    }
    Ok(tx.set_meta(WEB_KEY, web)?)
}
