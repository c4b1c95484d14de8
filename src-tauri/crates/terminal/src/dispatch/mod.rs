//! The way of a request: a chain of actions, run in one transaction with its reply.
//!
//! Each link has a savepoint, so a failure undoes that link and keeps those before it. The reply
//! commits with the chain, so a kill leaves either both or neither, and a repeat never doubles.

mod action;
mod args;
mod arrival;
mod chain;
mod computed;
mod context;
mod controlling;
mod params;

use tillwright_store::Tx;

pub use action::{Access, Action, Kind, Param};
pub(crate) use args::{Args, read_flag};
pub(crate) use chain::{Chain, next_item};
pub(crate) use context::Ctx;
pub(crate) use params::parse as parse_params;

use self::context::{Flow, Run};
use crate::error::refuse;
use crate::safety::{contain_panic, without_pins};
use crate::session::Page;
use crate::shop::Shop;
use crate::{Code, Error, Reply, Request, Result, Terminal};

const MAX_ID_LENGTH: usize = 200;

impl Terminal {
    pub(crate) fn dispatch(&mut self, request: &Request, interactive: bool) -> Result<Reply> {
        let key = request.key();
        if key.as_ref().is_some_and(|key| key.len() > MAX_ID_LENGTH) {
            refuse!(
                InvalidRequest,
                "A request's id has at most {MAX_ID_LENGTH} characters."
            );
        }
        let mut run = Run::new(self, interactive);
        let reply = self.store.write(|tx| -> Result<Reply> {
            if let Some(first) = key.as_ref().map_or(Ok(None), |key| tx.reply_to(key))? {
                return Ok(serde_json::from_str(&first)?);
            }
            let mut chain = Chain::of(request, tx)?;
            let error = run_chain(tx, &mut run, &mut chain)?;
            let error = error.map(|error| without_pins(error, request));
            arrival::follow(tx, &mut run)?;
            run.pin_tries
                .iter()
                .try_for_each(|attempt| attempt.record(tx, run.now))?;

            let shop = Shop::load(tx)?;
            let scene = run.scene(tx, &shop);
            let reply = scene.reply(chain.context, error)?;
            if let Some(key) = key.as_ref().filter(|_| is_final(&reply)) {
                tx.keep_reply(key, &serde_json::to_string(&reply)?, run.now)?;
            }
            Ok(reply)
        })?;

        let Run {
            session, effects, ..
        } = run;
        self.session = session;
        for effect in effects {
            // The action stands, whatever becomes of its effects.
            _ = contain_panic(|| {
                effect(self);
                Ok(())
            });
        }
        Ok(reply)
    }
}

/// A refusal over who asks, or a fault of the till's own, leaves the id free for the same request to try again.
fn is_final(reply: &Reply) -> bool {
    use Code::*;
    !reply.error.as_ref().is_some_and(|error| {
        [
            NotSignedIn,
            ApprovalNeeded,
            TooManyTries,
            DiskFull,
            Storage,
            Damaged,
            Internal,
            Syncing,
        ]
        .contains(&error.code)
    })
}

/// Runs links until one fails or waits for an answer, and returns the failure.
fn run_chain(tx: &Tx, run: &mut Run, chain: &mut Chain) -> Result<Option<Error>> {
    while let Some(link) = chain.links.pop_front() {
        let (session, effects) = (run.session.clone(), run.effects.len());
        run.alerts = false;
        let outcome = tx.attempt(|| contain_panic(|| Ctx::perform(tx, run, chain, &link)))?;
        match outcome {
            Ok(Flow::Continue) => {}
            Ok(Flow::Wait) => run.session.top_mut().waiting = Some(chain.set_aside()),
            Ok(Flow::Resume(waiting)) => chain.resume(waiting),
            Err(error) => {
                run.session = session;
                run.effects.truncate(effects);
                let asking = run.session.top().name == "approval";
                if error.code == Code::ApprovalNeeded && run.interactive && !asking {
                    chain.links.push_front(link);
                    let mut prompt = Page::modal("approval").with("reason", error.message.clone());
                    prompt.waiting = Some(chain.set_aside());
                    run.session.push(prompt);
                } else if run.alerts && !asking {
                    let alert = Page::modal("alert").with("alert", error.message.clone());
                    run.session.push(alert);
                }
                return Ok(Some(error));
            }
        }
    }
    Ok(None)
}
