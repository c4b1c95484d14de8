//! What a manager makes of a request for approval.

use fastrand::Rng;
use serde_json::Value;

use crate::money::cents;
use crate::till::Step;

/// The kinds and amounts that a prompt shows.
pub type Shown = Vec<(String, i64)>;

/// Besides a cart's approvals, the only things that a manager lets a cashier do. So nobody ever
/// pairs a printer, signs in to an org or restores a backup.
const ERRANDS: &[&str] = &[
    "cart:void",
    "fulfillment:cancel",
    "shift:cash_out",
    "voucher:expire",
];

#[derive(Clone, Copy, Debug)]
pub enum Manager {
    /// Approves up to `most`, and often a plain refund. The ledger hears of each.
    Careful { most: i64 },
    /// Approves whatever a cart wants, and tells the ledger nothing.
    RubberStamp,
}

impl Manager {
    pub fn careful(rng: &mut Rng) -> Self {
        Self::Careful {
            most: rng.choice([100, 500, 3000]).unwrap(),
        }
    }

    /// `None` refuses. Otherwise it is what the ledger may credit.
    pub fn judge(self, rng: &mut Rng, step: &Step, reply: &Value) -> Option<Shown> {
        let Some(asked) = reply["context"]["approval"].as_array() else {
            return ERRANDS.contains(&step.action).then(Vec::new);
        };
        let Self::Careful { most } = self else {
            return Some(Vec::new());
        };
        let shown = asked.iter().map(|item| {
            (
                item["kind"].as_str().unwrap().into(),
                cents(&item["amount"]),
            )
        });
        let shown: Shown = shown.collect();
        let is_small = shown.iter().map(|(_, amount)| amount).sum::<i64>() <= most;
        let is_plain_refund = shown
            .iter()
            .all(|(kind, _)| kind == "refund" || kind == "payout");
        (is_small || (is_plain_refund && rng.u8(..5) > 0)).then_some(shown)
    }
}
