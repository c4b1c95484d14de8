//! Asking the org for one order, beside the till.

use std::sync::Arc;

use serde::Serialize;
use tillwright_salesforce::Salesforce;

use super::Org;
use super::task::{Stage, Task};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Outcome {
    Looking,
    Found,
    NotFound,
    Offline,
    Failed,
}

#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Lookup {
    /// What was asked for: a receipt or order number, or the id of an order that is held.
    pub number: String,
    pub outcome: Outcome,
    pub order_sc_id: Option<String>,
    pub problem: Option<String>,
}

impl Lookup {
    /// A task that looks for `number`, and what starts it.
    pub fn task(
        repaint: Arc<dyn Fn() + Send + Sync>,
        number: &str,
    ) -> (Task, impl FnOnce(&mut Org) + use<>) {
        let lookup = Self {
            number: number.into(),
            outcome: Outcome::Looking,
            order_sc_id: None,
            problem: None,
        };
        let first = Stage::Sought(lookup.clone());
        Task::starting_at(first, repaint, move |salesforce, progress| {
            // Of numbers that wait together, only the last is still wanted.
            Ok(Stage::Sought(if progress.is_abandoned() {
                lookup
            } else {
                lookup.run(salesforce)
            }))
        })
    }

    /// How the task stands, if it is a lookup.
    pub fn of(task: Option<&Task>) -> Option<Self> {
        match task?.stage() {
            Stage::Sought(lookup) => Some(lookup),
            _ => None,
        }
    }

    fn run(mut self, salesforce: &Salesforce) -> Self {
        self.outcome = match salesforce.fetch_order(&self.number) {
            Ok(None) => Outcome::NotFound,
            Ok(Some(order)) => {
                self.order_sc_id = Some(order.sc_id);
                Outcome::Found
            }
            Err(error) => {
                self.problem = Some(error.to_string());
                if error.is_transient() {
                    Outcome::Offline
                } else {
                    Outcome::Failed
                }
            }
        };
        self
    }
}
