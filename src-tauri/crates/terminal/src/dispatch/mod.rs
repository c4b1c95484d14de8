//! The way of a request: a chain of actions, run in one transaction with its reply.
//!
//! Each link has a savepoint, so a failure undoes that link and keeps those before it. The reply
//! commits with the chain, so a kill leaves either both or neither, and a repeat never doubles.

mod approving;
mod arrival;
mod computed;
mod controlling;
mod link;
mod repeats;

use serde_json::Value;
use tillwright_drawing::Page;
use tillwright_refusal::{Code, Error, Message, Refusal, Result, contain_panic, refuse};
use tillwright_store::{Fields, Tx};
use tillwright_trading::Shop;

use self::link::Run;
use self::repeats::Kept;
use crate::actions;
use crate::chain::Chain;
use crate::context::Flow;
use crate::request::{Reply, Request};
use crate::terminal::Terminal;

const MAX_ID_LENGTH: usize = 200;

/// A reply, with the message of its refusal if that was made just now.
pub(crate) type Answered = (Reply, Option<Message>);

impl Terminal {
    /// Answers a program. Whatever the reply confirms is on disk.
    pub fn handle(&mut self, request: Request) -> Reply {
        self.answer(&request, false).0
    }

    /// Answers a person: as [`Self::handle`], but asks for what is missing, such as an approval.
    pub fn interact(&mut self, request: Request) -> Reply {
        self.answer(&request, true).0
    }

    /// The reply to something that never became a request.
    pub fn refusal(&self, error: Error) -> Reply {
        let reply = contain_panic(|| {
            self.read(|scene| Reply::of(scene, Fields::new(), Some(error.clone())))
        });
        reply.unwrap_or_else(|_| Reply {
            error: Some(error),
            ..Reply::default()
        })
    }

    pub(crate) fn answer(&mut self, request: &Request, interactive: bool) -> Answered {
        let answered = contain_panic(|| match &request.render {
            Some(source) => Ok((self.render(source, request)?, None)),
            None => self.dispatch(request, interactive),
        });
        let (reply, message) = answered.unwrap_or_else(|refusal| {
            (self.refusal(refusal.clone().into()), Some(refusal.message))
        });
        self.note_outcome(request, &reply);
        (reply, message)
    }

    /// Logs a refusal by its action and code alone, and has damage looked into.
    fn note_outcome(&self, request: &Request, reply: &Reply) {
        let Some(error) = &reply.error else {
            return;
        };
        let declared = (request.action.as_deref()).and_then(|name| actions::named(name).ok());
        let action = declared.map(|action| action.name);
        tracing::info!(action, code = ?error.code, "refused");
        if error.code == Code::Damaged {
            self.store.suspect_damage();
        }
    }

    fn render(&self, source: &str, request: &Request) -> Result<Reply> {
        if self.session.user.is_none() {
            refuse!(NotSignedIn, "Sign in first.");
        }
        self.read(|scene| {
            let variables = scene.variables(&Fields::new(), request.record.as_deref())?;
            let output = scene
                .render("render", source, &variables, request.markup.into())?
                .output;
            Ok(Reply {
                output: Some(output),
                ..Reply::of(scene, Fields::new(), None)?
            })
        })
    }

    fn dispatch(&mut self, request: &Request, interactive: bool) -> Result<Answered> {
        let key = request.key();
        if key.as_ref().is_some_and(|key| key.len() > MAX_ID_LENGTH) {
            refuse!(
                InvalidRequest,
                "A request's id has at most %{most} characters.",
                most = MAX_ID_LENGTH
            );
        }
        let mut run = Run::new(self, interactive);
        let answered = self.store.write(|tx| -> Result<Answered> {
            if let Some(first) = key.as_ref().map_or(Ok(None), |key| Kept::find(tx, key))? {
                return Ok((first.show(tx, request, &mut run)?, None));
            }
            let mut chain = Chain::of(request, tx, actions::look_up)?;
            let error = run_chain(tx, &mut run, &mut chain)?;
            let error = error.map(|error| without_pins(error, request));
            arrival::follow(tx, &mut run)?;
            run.pin_tries.record(tx, run.now)?;

            let shop = Shop::load(tx)?;
            let scene = run.scene(tx, &shop);
            let reply = Reply::of(&scene, chain.context, error.clone().map(Into::into))?;
            if let Some(key) = key.as_ref().filter(|_| is_final(&reply)) {
                Kept::keep(tx, key, &reply, request, &run)?;
            }
            Ok((reply, error.map(|refusal| refusal.message)))
        })?;

        let Run {
            session,
            effects,
            resuming,
            ..
        } = run;
        self.resuming = resuming.filter(|_| session.user.is_none());
        self.session = session;
        for effect in effects {
            // The action stands, whatever becomes of its effects.
            _ = contain_panic(|| {
                effect(self);
                Ok(())
            });
        }
        Ok(answered)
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
fn run_chain(tx: &Tx, run: &mut Run, chain: &mut Chain) -> Result<Option<Refusal>> {
    while let Some(link) = chain.links.pop_front() {
        let (session, effects) = (run.session.clone(), run.effects.len());
        run.alerts = false;
        let outcome = tx.attempt(|| contain_panic(|| link::perform(tx, run, chain, &link)))?;
        match outcome {
            Ok(Flow::Continue) => {}
            Ok(Flow::Wait) => run.session.top_mut().waiting = Some(chain.set_aside()),
            Ok(Flow::Resume(waiting)) => chain.resume(waiting),
            Err(error) => {
                run.session = session;
                run.effects.truncate(effects);
                let asking = run.session.top().name == "approval";
                let question = run.question.take().unwrap_or_default();
                if error.code == Code::ApprovalNeeded && run.interactive && !asking {
                    chain.links.push_front(link);
                    approving::prompt(run, chain, &error, &question);
                } else if run.alerts && !asking {
                    let alert = Page::modal("alert").saying("alert", error.message.clone());
                    run.session.push(alert);
                }
                approving::tell_program(chain, &question);
                return Ok(Some(error));
            }
        }
    }
    Ok(None)
}

/// A refusal may quote a mistyped parameter, and is stored. So where a request speaks of a PIN,
/// none of its long numbers is repeated.
fn without_pins(mut error: Refusal, request: &Request) -> Refusal {
    let params = match &request.params {
        Value::String(text) => text.to_lowercase(),
        other => other.to_string().to_lowercase(),
    };
    let is_session = (request.action.as_deref()).is_some_and(|name| name.contains("session:"));
    let mut words = params.split(|letter: char| !letter.is_alphabetic());
    if is_session || words.any(|word| word == "pin") {
        let numbers = params.split(|letter: char| !letter.is_ascii_digit());
        for number in numbers.filter(|number| number.len() >= 4) {
            (error.message).edit_texts(&|text| *text = text.replace(number, "••••"));
        }
    }
    error
}
