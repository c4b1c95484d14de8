//! What can go wrong between a client and the org, on demand or by seeded chance.

use std::time::Duration;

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
