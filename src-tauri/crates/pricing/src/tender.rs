use std::str::FromStr;

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use crate::error::excerpt;
use crate::{Error, Result, limits};

/// How a cash payment is brought to the smallest coin.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct CashRounding {
    /// The smallest coin. Zero turns rounding off.
    pub unit: Decimal,
    pub rule: RoundingRule,
}

/// Which way cash goes. Up is away from zero, so a refund mirrors its sale.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum RoundingRule {
    Up,
    Down,
    /// To the nearest coin, and up on a tie.
    NearestUp,
    /// To the nearest coin, and down on a tie.
    NearestDown,
}

impl FromStr for RoundingRule {
    type Err = Error;

    /// Reads `up`, `always_up`, `Nearest Down` and the like.
    fn from_str(text: &str) -> Result<Self> {
        match text.to_lowercase().replace([' ', '_', '-'], "").as_str() {
            "up" | "alwaysup" => Ok(Self::Up),
            "down" | "alwaysdown" => Ok(Self::Down),
            "nearestup" => Ok(Self::NearestUp),
            "nearestdown" => Ok(Self::NearestDown),
            _ => Err(Error::UnknownRoundingRule(excerpt(text))),
        }
    }
}

impl CashRounding {
    /// The cash that settles `due`.
    pub fn apply(self, due: Decimal) -> Result<Decimal> {
        let size = limits::amount("amount due", due.abs())?;
        let unit = limits::amount("cash rounding unit", self.unit)?.normalize();
        let over = size.checked_rem(unit).unwrap_or_default();
        let up = match self.rule {
            _ if over.is_zero() => false,
            RoundingRule::Up => true,
            RoundingRule::Down => false,
            RoundingRule::NearestUp => over + over >= unit,
            RoundingRule::NearestDown => over + over > unit,
        };
        let rounded = if up { size - over + unit } else { size - over };
        Ok(like(due, rounded))
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TenderKind {
    /// Gives change, and is rounded when it settles the sale.
    Cash(Option<CashRounding>),
    /// A card, a voucher or anything else that is taken to the cent.
    Exact,
}

/// One payment. `tendered - change == amount`, and `amount - rounding` comes off what is due.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Tender {
    /// What the shop keeps, rounding included. Negative on a refund.
    pub amount: Decimal,
    pub tendered: Decimal,
    pub change: Decimal,
    /// What cash rounding added to the sale's total.
    pub rounding: Decimal,
    /// Whether nothing is due after this.
    pub settles: bool,
}

/// Takes a payment towards `due`; by default, all of it.
///
/// A negative `due` is a refund: `tendered` may then have either sign, and there is no change.
/// Cash that covers `due` but not its rounded-up figure settles the sale unrounded.
pub fn tender(due: Decimal, tendered: Option<Decimal>, kind: TenderKind) -> Result<Tender> {
    let refunding = due < Decimal::ZERO;
    let owed = limits::amount("amount due", due.abs())?;
    let asked = match kind {
        TenderKind::Cash(Some(rounding)) => rounding.apply(owed)?,
        _ => owed,
    };
    let given = match tendered {
        Some(given) if refunding => limits::amount("payment", given.abs())?,
        Some(given) => limits::amount("payment", given)?,
        None => asked,
    };
    if given.is_zero() && !asked.is_zero() {
        return Err(Error::NotPositive("payment"));
    }
    let most = owed.max(asked);
    if given > most && refunding {
        return Err(Error::OverRefund { most });
    }
    if given > most && kind == TenderKind::Exact {
        return Err(Error::OverTender { due });
    }

    let settles = given >= owed.min(asked);
    let kept = if given >= asked {
        asked
    } else {
        given.min(owed)
    };
    let handed = if refunding { kept } else { given };
    Ok(Tender {
        amount: like(due, kept),
        tendered: like(due, handed),
        change: like(due, handed - kept),
        rounding: like(due, if settles { kept - owed } else { Decimal::ZERO }),
        settles,
    })
}

/// `size` in the direction of `due`, with at least as many places and never `-0`.
fn like(due: Decimal, size: Decimal) -> Decimal {
    let mut amount = if due < Decimal::ZERO { -size } else { size }.normalize();
    amount.rescale(amount.scale().max(due.scale()));
    amount
}
