//! All of one account's credit: the org's, and this till's movements that its ledger does not show yet.

use jiff::Timestamp;
use rust_decimal::Decimal;
use tillwright_pricing::saturating_sum;
use tillwright_store::fields::{AccountCredit, Common, CreditLedger};
use tillwright_store::{Db, Gaps, Record, Result, object};

use super::keys;
use super::ledger::{Ledger, sum};

pub(super) struct Book {
    pub ledgers: Vec<Ledger>,
    /// Each movement of this till's, with how much of it the org's rows show.
    pub movements: Vec<(Record, Decimal)>,
    /// False on a till with no org, or one that has yet to fetch a ledger.
    has_rows: bool,
}

/// A credit that can be drawn on.
pub(super) struct Pot {
    /// Its key in the org.
    pub key: String,
    left: Decimal,
    expires: Option<Timestamp>,
    granted: Option<Timestamp>,
}

impl Pot {
    fn is_live(&self, at: Timestamp) -> bool {
        self.expires.is_none_or(|end| at < end)
    }
}

/// Takes `amount` from what was live when `spending` was made, soonest to expire first. The last
/// takes whatever they cannot cover. Returns each pot's part, and nothing if there is no pot.
pub(super) fn draw(
    pots: &mut [Pot],
    spending: &Record,
    mut amount: Decimal,
) -> Vec<(String, Decimal)> {
    let at = spending.value(Common::CREATED_DATE);
    // Only the org's own times can be compared.
    let came_later = |pot: &Pot| spending.sfid.is_some() && pot.granted > Some(at);
    pots.sort_by_key(|pot| (came_later(pot), pot.expires.unwrap_or(Timestamp::MAX)));
    let (mut parts, last) = (Vec::new(), pots.len().saturating_sub(1));
    for (place, pot) in pots.iter_mut().enumerate() {
        let part = match place == last {
            true => amount,
            false if pot.is_live(at) => amount.min(pot.left).max(Decimal::ZERO),
            false => Decimal::ZERO,
        };
        if !part.is_zero() {
            (pot.left, amount) = (pot.left.saturating_sub(part), amount - part);
            parts.push((pot.key.clone(), part));
        }
    }
    parts
}

fn opening(credit: &Record) -> Decimal {
    credit.value(AccountCredit::OPENING_BALANCE)
}

impl Book {
    pub fn of(db: &Db, account: &Record) -> Result<Self> {
        let credits = db.referring(account, AccountCredit::ACCOUNT_ID)?;
        let (in_org, here): (Vec<_>, Vec<_>) =
            credits.into_iter().partition(|it| it.sfid.is_some());
        let ledgers = in_org.into_iter().map(|credit| Ledger::of(db, credit));
        let mut book = Self {
            ledgers: ledgers.collect::<Result<_>>()?,
            movements: Vec::new(),
            has_rows: Gaps::read(db)?.is_some(),
        };
        for movement in here {
            let shown = book.shown_of(db, &movement)?;
            book.movements.push((movement, shown));
        }
        Ok(book)
    }

    pub fn rows(&self) -> impl Iterator<Item = &Record> {
        self.ledgers.iter().flat_map(|ledger| &ledger.rows)
    }

    /// By the rows that were sent for it, or those that the package wrote for its payment.
    fn shown_of(&self, db: &Db, movement: &Record) -> Result<Decimal> {
        let payment = db.get_optional(object::PAYMENT, movement.get(AccountCredit::PAYMENT_ID))?;
        let is_packages = |row: &&Record| {
            let pays = |payment| row.refers_to(CreditLedger::PAYMENT_ID, payment);
            !keys::is_from_a_till(row) && payment.as_ref().is_some_and(pays)
        };
        let sent = sum(self.rows().filter(|row| keys::is_row_of(row, movement)));
        let shown = if sent.is_zero() {
            sum(self.rows().filter(is_packages))
        } else {
            sent
        };
        let whole = opening(movement);
        Ok(shown.clamp(whole.min(Decimal::ZERO), whole.max(Decimal::ZERO)))
    }

    /// Whether a till wrote this row for a payment that the package has booked as well.
    pub fn is_double(&self, row: &Record) -> bool {
        let payment = row.get(CreditLedger::PAYMENT_ID);
        let booked = |by_till: bool| {
            sum(self.rows().filter(|other| {
                other.get(CreditLedger::PAYMENT_ID) == payment
                    && keys::is_from_a_till(other) == by_till
            }))
        };
        keys::is_from_a_till(row) && payment.is_some() && booked(true) == booked(false)
    }

    fn left_on(&self, ledger: &Ledger) -> Decimal {
        let credit = &ledger.credit;
        if self.has_rows {
            let counted = ledger.rows.iter().filter(|row| !self.is_double(row));
            return ledger.start().saturating_add(sum(counted));
        }
        let current = credit.get(AccountCredit::CURRENT_BALANCE);
        // A roll-up may leave out the opening balance, which is all that a negative credit has.
        current
            .filter(|_| opening(credit) >= Decimal::ZERO)
            .unwrap_or(opening(credit))
    }

    /// The pots as they stood before the movement with this id, and the spending that none could take.
    /// A negative credit in the org is an earlier release's spending.
    pub fn pots(&self, before: Option<&str>) -> (Vec<Pot>, Decimal) {
        let mut ledgers: Vec<_> = self.ledgers.iter().collect();
        ledgers.sort_by_key(|it| opening(&it.credit) < Decimal::ZERO);
        let in_org =
            (ledgers.into_iter()).map(|it| (&it.credit, it.credit.sc_id.clone(), self.left_on(it)));
        let earlier = (self.movements.iter()).take_while(|(it, _)| Some(&*it.sc_id) != before);
        let here = earlier.map(|(it, shown)| {
            let whole = it
                .get(AccountCredit::CURRENT_BALANCE)
                .unwrap_or(opening(it));
            (it, keys::of_credit(it), whole.saturating_sub(*shown))
        });
        let (mut pots, mut unplaced) = (Vec::new(), Decimal::ZERO);
        for (credit, key, left) in in_org.chain(here) {
            if opening(credit) >= Decimal::ZERO || left > Decimal::ZERO {
                pots.push(Pot {
                    key,
                    left,
                    expires: credit.get(AccountCredit::EXPIRES_AT),
                    granted: credit.get(Common::CREATED_DATE),
                });
            } else if draw(&mut pots, credit, -left).is_empty() {
                unplaced = unplaced.saturating_sub(left);
            }
        }
        (pots, unplaced)
    }

    /// Negative where more was spent than there was. That stays owed when its credit expires.
    pub fn balance(&self, now: Timestamp) -> Decimal {
        let (pots, unplaced) = self.pots(None);
        let counted = (pots.iter()).filter(|pot| pot.is_live(now) || pot.left < Decimal::ZERO);
        saturating_sum(counted.map(|pot| pot.left)).saturating_sub(unplaced)
    }

    /// Whether every credit that has not expired adds up.
    pub fn is_sure(&self, now: Timestamp) -> bool {
        let has_expired = |it: &Ledger| {
            it.credit
                .get(AccountCredit::EXPIRES_AT)
                .is_some_and(|end| end <= now)
        };
        !self.has_rows
            || self
                .ledgers
                .iter()
                .all(|it| has_expired(it) || it.adds_up())
    }
}
