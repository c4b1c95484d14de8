//! Where a refund may go without a manager: first against what is owed on account, and then back
//! to the tenders that paid, each up to what it paid.
//!
//! An exchange pays for its goods with the money of the sale that came back. So the sales that
//! returns have linked are played through in order, to find what each still holds of each tender.

use std::collections::BTreeMap;
use std::fmt;

use rust_decimal::Decimal;
use tillwright_pricing::MAX_AMOUNT;
use tillwright_refusal::Result;
use tillwright_store::fields::{Order, OrderItem, Payment, VoucherPayment};
use tillwright_store::{Db, Record, object};

use crate::{orders, tenders};

/// A tender, with the voucher or account that it draws on.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Route {
    /// False for a debt on account, which therefore sorts first.
    is_paid: bool,
    pub method: String,
    pub holder: Option<String>,
}

impl Route {
    pub(crate) fn new(method: &str, voucher: Option<&str>, account: Option<&str>) -> Self {
        let method = method.to_lowercase();
        let holder = match &*method {
            tenders::VOUCHER => voucher,
            tenders::ON_ACCOUNT | tenders::ACCOUNT_CREDIT => account,
            _ => None,
        };
        Self {
            is_paid: method != tenders::ON_ACCOUNT,
            holder: holder.map(str::to_owned),
            method,
        }
    }
}

impl fmt::Display for Route {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let holder = self.holder.as_deref().unwrap_or_default();
        write!(out, "{} {holder}", self.method)
    }
}

/// Amounts by route.
pub type Purse = BTreeMap<Route, Decimal>;

/// A sale that goods come back from.
#[derive(Clone)]
struct Source {
    order: String,
    /// What those goods are worth, and has not gone back yet.
    credit: Decimal,
    held: Purse,
}

impl Source {
    fn on_account(&self) -> Decimal {
        let debts = self.held.iter().filter(|(route, _)| !route.is_paid);
        debts
            .map(|(_, amount)| amount)
            .sum::<Decimal>()
            .min(self.credit)
    }
}

/// Takes up to `wanted` by `route`, and returns how much there was.
fn draw(sources: &mut [Source], route: &Route, wanted: Decimal) -> Decimal {
    let mut drawn = Decimal::ZERO;
    for source in sources {
        let debt = if route.is_paid {
            source.on_account()
        } else {
            Decimal::ZERO
        };
        if let Some(held) = source.held.get_mut(route) {
            let part = (wanted - drawn)
                .min(*held)
                .min(source.credit - debt)
                .max(Decimal::ZERO);
            (*held, source.credit, drawn) = (*held - part, source.credit - part, drawn + part);
        }
    }
    drawn
}

fn routes_of(sources: &[Source]) -> Purse {
    let mut all = Purse::new();
    for (route, amount) in sources.iter().flat_map(|source| &source.held) {
        *all.entry(route.clone()).or_default() += amount;
    }
    all
}

/// How a refund stands.
pub struct RefundRoutes {
    /// The most that each route can still be given.
    pub open: Purse,
    /// What has gone by a route beyond that.
    pub(crate) astray: Purse,
    /// What the sales took in cash, less what has gone back in cash before this refund.
    pub(crate) cash_paid: Decimal,
}

impl RefundRoutes {
    /// `credits` is what comes back of each order, `payout` how much of that leaves as money, and
    /// `given` what has left so far.
    pub(crate) fn of(
        db: &Db,
        credits: BTreeMap<String, Decimal>,
        payout: Decimal,
        given: &Purse,
    ) -> Result<Self> {
        let mut holdings = holdings(db, credits.keys().cloned().collect())?;
        let mut sources = take_sources(&mut holdings, credits);
        let held = routes_of(&sources);
        // In an exchange too, no money goes back while a debt stands.
        let debt: Decimal = sources.iter().map(Source::on_account).sum();
        let mut room = (payout - debt).max(Decimal::ZERO);
        let most = |route: &Route, amount: Decimal, room: Decimal| match route.is_paid {
            true => amount.min(room),
            false => amount,
        };

        let mut astray = Purse::new();
        for (route, &amount) in given {
            let drawn = draw(&mut sources, route, most(route, amount, room));
            room -= if route.is_paid { drawn } else { Decimal::ZERO };
            astray.insert(route.clone(), amount - drawn);
        }
        let left = payout - given.values().sum::<Decimal>();
        let open = held.keys().map(|route| {
            let amount = draw(&mut sources.clone(), route, most(route, left, room));
            (route.clone(), amount)
        });
        Ok(Self {
            open: open.filter(|(_, amount)| !amount.is_zero()).collect(),
            astray,
            cash_paid: (held.get(&Route::new(tenders::CASH, None, None)).copied())
                .unwrap_or_default(),
        })
    }
}

/// Those with the fewest tenders come first, since they have the least choice.
fn take_sources(
    holdings: &mut BTreeMap<String, Purse>,
    credits: BTreeMap<String, Decimal>,
) -> Vec<Source> {
    let source = |(order, credit): (String, Decimal)| Source {
        held: holdings.remove(&order).unwrap_or_default(),
        order,
        credit,
    };
    let mut sources: Vec<_> = credits.into_iter().map(source).collect();
    sources.sort_by_key(|source| source.held.len());
    sources
}

/// What one order did with money.
#[derive(Default)]
struct Dealings {
    paid_in: Purse,
    paid_out: Purse,
    /// What it took back from each earlier order.
    credits: BTreeMap<String, Decimal>,
    /// The part of that which paid for its own goods.
    carried: Decimal,
    /// The orders that have taken its goods back.
    returned_by: Vec<String>,
}

impl Dealings {
    fn of(db: &Db, order: &Record) -> Result<Self> {
        // Figures from an org must not overflow the sums.
        let bounded = |amount: Decimal| amount.clamp(-MAX_AMOUNT, MAX_AMOUNT);
        let order_of = |item: &Record| {
            Ok::<_, tillwright_store::Error>(
                db.follow(item, OrderItem::ORDER_ID)?
                    .map(|order| order.sc_id),
            )
        };
        let (mut dealings, mut goods) = (Self::default(), Decimal::ZERO);
        for item in db.referring(order, OrderItem::ORDER_ID)? {
            let total = bounded(item.value(OrderItem::TOTAL_PRICE));
            let sold = db.follow(&item, OrderItem::LINKED_ORDER_ITEM_ID)?;
            if let Some(sold) = sold.filter(|_| orders::is_refund(&item))
                && let Some(source) = order_of(&sold)?
            {
                *dealings.credits.entry(source).or_default() -= total;
                dealings.carried -= total;
            } else if orders::adjustment(&item) != Some(orders::CASH_ROUNDING) {
                goods += total;
            }
            for refund in orders::refunds_of(db, &item)? {
                dealings.returned_by.extend(order_of(&refund)?);
            }
        }
        let account = db
            .follow(order, Order::ACCOUNT_ID)?
            .map(|account| account.sc_id);
        for payment in db.referring(order, Payment::ORDER_ID)? {
            let (method, amount) = (
                payment.value(Payment::METHOD),
                bounded(orders::received(&payment)),
            );
            dealings.carried += amount.min(Decimal::ZERO);
            if method == tenders::BALANCE_TRANSFER {
                continue;
            }
            let link = db.referring(&payment, VoucherPayment::PAYMENT_ID)?.pop();
            let voucher = link.map_or(Ok(None), |link| {
                db.follow(&link, VoucherPayment::VOUCHER_ID)
            })?;
            let route = Route::new(
                method,
                voucher.as_ref().map(|voucher| &*voucher.sc_id),
                account.as_deref(),
            );
            let purse = if amount > Decimal::ZERO {
                &mut dealings.paid_in
            } else {
                &mut dealings.paid_out
            };
            *purse.entry(route).or_default() += amount.abs();
        }
        dealings.carried = dealings.carried.min(goods);
        Ok(dealings)
    }
}

/// What each of these orders, and each that a return links to them, still holds.
fn holdings(db: &Db, mut unread: Vec<String>) -> Result<BTreeMap<String, Purse>> {
    let (mut holdings, mut history) = (BTreeMap::new(), Vec::new());
    while let Some(id) = unread.pop() {
        if !holdings.contains_key(&id)
            && let Some(order) = db.get(object::ORDER, &id)?
        {
            let mut dealings = Dealings::of(db, &order)?;
            unread.extend(dealings.credits.keys().cloned());
            unread.append(&mut dealings.returned_by);
            holdings.insert(id.clone(), std::mem::take(&mut dealings.paid_in));
            let when = (
                order.get(Order::SUBMITTED_DATE),
                orders::receipt_number(&order).to_owned(),
            );
            history.push((when, id, dealings));
        }
    }
    history.sort_by(|one, other| one.0.cmp(&other.0));

    for (_, id, mut dealings) in history {
        let mut sources = take_sources(&mut holdings, dealings.credits);
        for (route, &amount) in &dealings.paid_out {
            draw(&mut sources, route, amount);
        }
        let own = holdings.entry(id).or_default();
        for route in routes_of(&sources).into_keys() {
            let moved = draw(&mut sources, &route, dealings.carried);
            dealings.carried -= moved;
            *own.entry(route).or_default() += moved;
        }
        holdings.extend(
            sources
                .into_iter()
                .map(|source| (source.order, source.held)),
        );
    }
    Ok(holdings)
}
