//! What came of one seed, in words that let it be played again by hand.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::ledger::{Fault, Loss};
use crate::till::Step;

pub struct Outcome {
    pub seed: u64,
    /// Each with the number of steps that had been taken.
    pub faults: Vec<(usize, Fault)>,
    /// The actions that the cashier tried, and the deep paths that were reached.
    pub reached: BTreeSet<String>,
    /// The shop's terms, and then a line for each step.
    pub steps: Vec<String>,
}

impl Outcome {
    pub fn has(&self, loss: Loss) -> bool {
        self.faults.iter().any(|(_, fault)| fault.loss == loss)
    }

    /// The steps up to the last fault, with each fault under the step that showed it.
    pub fn story(&self) -> String {
        let (mut story, mut told) = (format!("Seed {}: ", self.seed), 0);
        for (taken, Fault { loss, detail }) in &self.faults {
            story.extend(
                self.steps[told..*taken]
                    .iter()
                    .map(|step| format!("{step}\n")),
            );
            story += &format!("    ^ {loss:?}: {detail}\n");
            told = *taken;
        }
        story
    }
}

pub fn describe(step: &Step, reply: &Value) -> String {
    let Step {
        action,
        params,
        id,
        in_window,
    } = step;
    let (context, error) = (&reply["context"], &reply["error"]["code"]);
    let id = id.as_ref().map_or(String::new(), |id| format!("#{id} "));
    let way = if *in_window { "tap" } else { "run" };
    let outcome = error.as_str().unwrap_or("ok");
    format!(
        "{way} {id}{action} {params} → {outcome} {context}, due {}",
        reply["cart"]["due"]
    )
}
