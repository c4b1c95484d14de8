//! What can go wrong between a client and the org, on demand or by seeded chance.

use std::time::Duration;

use serde_json::Value as Json;

use super::error::OrgError;

/// One thing that goes wrong with one call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// The connection closes before the org acts.
    DroppedRequest,
    /// 503 `SERVER_UNAVAILABLE`, before the org acts.
    Unavailable,
    /// 200 with a sign-in page, as from a captive portal; the org does not act.
    HtmlPage,
    /// A write commits, then the connection closes with no reply.
    LostReply,
    /// A write commits, then a gateway answers 504 in HTML.
    GatewayTimeout,
    /// The connection closes, and the write commits only after the next call is answered.
    Straggler,
    /// The first record that the call writes fails with `UNABLE_TO_LOCK_ROW`.
    RowLock,
    /// A write turns visible with a stamp this far in the past.
    LateCommit(Duration),
    /// Each query in the call returns half of the page it could have.
    ShortPage,
}

/// What certain records provoke each time that they are saved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Breakage {
    /// Their graph fails as a whole, with an error that names no node.
    WholeGraph,
    /// The whole call is undone, and answers 500 `UNKNOWN_EXCEPTION`.
    WholeCall,
    /// The whole call is undone, and its connection closes.
    NoAnswer,
    RowLock,
}

impl Breakage {
    pub(super) fn error(self) -> OrgError {
        match self {
            Self::WholeGraph => {
                OrgError::new("LIMIT_EXCEEDED", "Limit of 500 reached for this graph")
            }
            Self::WholeCall => {
                OrgError::new("UNKNOWN_EXCEPTION", "An unexpected error occurred").status(500)
            }
            Self::NoAnswer => OrgError::new("NO_ANSWER", "Never sent").status(500),
            Self::RowLock => {
                OrgError::new("UNABLE_TO_LOCK_ROW", "unable to obtain exclusive access")
            }
        }
    }

    /// Whether its error is anywhere in a reply.
    pub(super) fn is_in(self, body: &Json) -> bool {
        body.to_string().contains(&self.error().message)
    }
}

impl Fault {
    fn suits(self, writes: bool) -> bool {
        match self {
            Self::DroppedRequest | Self::Unavailable | Self::HtmlPage => true,
            Self::ShortPage => !writes,
            _ => writes,
        }
    }
}

#[derive(Default)]
pub struct Faults {
    /// One-shot faults, each with the text that its call's URL must hold.
    pub queued: Vec<(Fault, Option<String>)>,
    pub chance: Option<(fastrand::Rng, Vec<(Fault, f64)>)>,
    pub partitioned: bool,
    /// The request that follows the next fault has its connection closed.
    pub drops_after_fault: bool,
    pub drops_next: bool,
    pub fired: Vec<Fault>,
}

impl Faults {
    /// `writes` is None outside the data API, where only a fault aimed at the URL strikes.
    pub fn draw(&mut self, target: &str, writes: Option<bool>) -> Option<Fault> {
        let due = self.queued.iter().position(|(fault, aim)| match aim {
            Some(aim) => target.contains(aim),
            None => writes.is_some_and(|writes| fault.suits(writes)),
        });
        let fault = due
            .map(|at| self.queued.remove(at).0)
            .or_else(|| self.by_chance(writes?));
        self.fired.extend(fault);
        self.drops_next = fault.is_some() && std::mem::take(&mut self.drops_after_fault);
        fault
    }

    fn by_chance(&mut self, writes: bool) -> Option<Fault> {
        let (rng, rates) = self.chance.as_mut()?;
        let mut roll = rng.f64();
        let mut suited = rates.iter().filter(|(fault, _)| fault.suits(writes));
        suited.find_map(|(fault, rate)| {
            roll -= rate;
            (roll < 0.0).then_some(*fault)
        })
    }
}
