//! What a handler works with.

use std::ops::{Deref, DerefMut};

use rust_decimal::Decimal;
use serde_json::Value;
use tillwright_background::Services;
use tillwright_drawing::{Page, Scene};
use tillwright_salesforce::Salesforce;
use tillwright_store::Fields;
use tillwright_template::Engine;
use tillwright_trading::Clerk;
use tillwright_trading::staff::PinTries;

use crate::chain::Chain;
use crate::session::{Opened, Session};
use crate::terminal::Terminal;

pub(crate) type Effect = Box<dyn FnOnce(&mut Terminal)>;

pub(crate) enum Flow {
    Continue,
    /// The rest of the chain waits for the prompt on top.
    Wait,
    /// A prompt was answered, and what waited for it goes on.
    Resume(Chain),
}

/// One action's view of the till. If its handler fails, everything done through this is undone.
/// It passes for its clerk, which is all that the trading rules see of it.
pub(crate) struct Ctx<'a> {
    pub clerk: Clerk<'a>,
    pub session: &'a mut Session,
    pub services: &'a Services,
    /// Never for a call to the org, which an action leaves to a task.
    pub salesforce: &'a Salesforce,
    /// Whether a person is there to answer a prompt.
    pub interactive: bool,
    /// The chain's context so far.
    pub context: Fields,
    /// The id of the record that the action was started from.
    pub record: Option<&'a str>,
    pub engine: &'a Engine,
    pub pin_tries: &'a mut PinTries,
    pub effects: &'a mut Vec<Effect>,
    pub flow: Flow,
}

impl<'a> Deref for Ctx<'a> {
    type Target = Clerk<'a>;

    fn deref(&self) -> &Clerk<'a> {
        &self.clerk
    }
}

impl DerefMut for Ctx<'_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.clerk
    }
}

impl Ctx<'_> {
    pub fn scene(&self) -> Scene<'_> {
        Scene::new(
            self.tx,
            self.shop,
            self.session.showing(),
            self.engine,
            self.now,
        )
    }

    /// For work that draws while it writes.
    pub fn with_scene<T>(&mut self, work: impl FnOnce(&mut Clerk, &Scene) -> T) -> T {
        let scene = Scene::new(
            self.tx,
            self.shop,
            self.session.showing(),
            self.engine,
            self.now,
        );
        work(&mut self.clerk, &scene)
    }

    /// Passes a value to the next action and to the reply.
    pub fn pass(&mut self, name: &str, value: impl Into<Value>) {
        self.context.insert(name.into(), value.into());
    }

    pub fn pass_amount(&mut self, name: &str, amount: Decimal) {
        self.pass(name, self.shop.currency.round(amount).to_string());
    }

    /// Opens a modal, and holds the rest of the chain until it is answered.
    pub fn prompt(&mut self, page: Page) {
        let mut page = Opened::from(page);
        // One prompt may lead to another, which takes over what was waiting.
        if let Flow::Resume(waiting) = std::mem::replace(&mut self.flow, Flow::Wait) {
            page.waiting = Some(waiting);
            self.flow = Flow::Continue;
        }
        self.session.push(page);
    }

    /// Closes the prompt on top if it has one of these names, so that what waited for it goes on.
    pub fn answer_prompt(&mut self, names: &[&str]) -> Option<Fields> {
        let Opened { page, waiting, .. } = self.session.dismiss(names)?;
        if let Some(waiting) = waiting {
            self.flow = Flow::Resume(waiting);
        }
        Some(page.params)
    }

    /// Runs `effect` once the request is on disk, and never if this action is undone.
    pub fn after_commit(&mut self, effect: impl FnOnce(&mut Terminal) + 'static) {
        self.effects.push(Box::new(effect));
    }
}
