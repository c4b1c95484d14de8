//! A step that waits for the org, such as signing in. It runs beside the till, and its page shows how it stands.

use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use tillwright_salesforce::{Finding, Salesforce, SignIn};

use super::Org;
use super::lookup::Lookup;

#[derive(Clone)]
pub enum Stage {
    Working,
    /// With the page on which someone is to sign in.
    InBrowser(String),
    SignedIn(Arc<SignIn>),
    Connected,
    Disconnected,
    Checked(Vec<Finding>),
    /// With the trial's report.
    Tried(serde_json::Value),
    Sought(Lookup),
    Failed(String),
}

/// The session holds it, so locking the till abandons a sign-in that is half done.
#[derive(Clone)]
pub struct Task(Arc<Mutex<Stage>>);

/// A task as its thread holds it.
pub struct Progress {
    stage: Weak<Mutex<Stage>>,
    repaint: Arc<dyn Fn() + Send + Sync>,
}

fn lock(stage: &Mutex<Stage>) -> MutexGuard<'_, Stage> {
    stage.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Task {
    /// A task, and what starts its `work` beside the till.
    pub fn new(
        repaint: Arc<dyn Fn() + Send + Sync>,
        work: impl FnOnce(&Salesforce, &Progress) -> tillwright_salesforce::Result<Stage>
        + Send
        + 'static,
    ) -> (Self, impl FnOnce(&mut Org)) {
        Self::starting_at(Stage::Working, repaint, work)
    }

    pub(super) fn starting_at(
        first: Stage,
        repaint: Arc<dyn Fn() + Send + Sync>,
        work: impl FnOnce(&Salesforce, &Progress) -> tillwright_salesforce::Result<Stage>
        + Send
        + 'static,
    ) -> (Self, impl FnOnce(&mut Org)) {
        let task = Self(Arc::new(Mutex::new(first)));
        let stage = Arc::downgrade(&task.0);
        let progress = Progress { stage, repaint };
        let start = move |org: &mut Org| {
            let (salesforce, worker) = (org.salesforce.clone(), org.worker().clone());
            org.tasks.retain(|task| !task.is_finished());
            org.tasks.push(std::thread::spawn(move || {
                let outcome = work(&salesforce, &progress);
                if matches!(outcome, Ok(Stage::Connected)) {
                    worker.sync_now();
                }
                progress.show(outcome.unwrap_or_else(|error| Stage::Failed(error.to_string())));
            }));
        };
        (task, start)
    }

    pub fn stage(&self) -> Stage {
        lock(&self.0).clone()
    }
}

impl Progress {
    pub fn show(&self, stage: Stage) {
        if let Some(shown) = self.stage.upgrade() {
            *lock(&shown) = stage;
        }
        (self.repaint)();
    }

    pub fn is_abandoned(&self) -> bool {
        self.stage.strong_count() == 0
    }
}

/// It may hold tokens, which must reach no log.
impl fmt::Debug for Task {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("Task")
    }
}
