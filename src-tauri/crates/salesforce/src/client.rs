//! The handle through which a till talks to its org. Every call blocks.

mod orders;
mod sandbox;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use jiff::Timestamp;
use parking_lot::{Mutex, MutexGuard};
use tillwright_store::Store;

pub use self::sandbox::{Loan, Sandbox};
use crate::control::Chosen;
use crate::health::Health;
use crate::mapping::Mapping;
use crate::pull::{Reach, pull};
use crate::push::{Pushed, free_late_arrivals, push};
use crate::rescue::PULL_FIRST_KEY;
use crate::rest::browser::Callback;
use crate::rest::oauth::{App, Grant};
use crate::rest::vault::{Secrets, Vault};
use crate::rest::{Api, http};
use crate::round::{Memory, Round};
use crate::schedule::Schedule;
use crate::{
    BrowserSignIn, Email, Error, Finding, Link, Options, Parked, Register, Result, SignIn,
};

/// What a round did.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Synced {
    /// Rows of the outbox that reached the org.
    pub sent: usize,
    /// Records that the org's changes added, changed or removed.
    pub received: usize,
}

/// Clones share one connection.
#[derive(Clone)]
pub struct Salesforce(Arc<Shared>);

struct Shared {
    store: Store,
    options: Options,
    api: Mutex<Option<Arc<Api>>>,
    /// Held for a whole round, so that only one runs at a time.
    state: Mutex<State>,
    stop: Arc<AtomicBool>,
    /// What a trial has put on top of the mapping file.
    tried_mapping: Mutex<String>,
    /// Whether there is a [`Loan`].
    is_lent: AtomicBool,
}

#[derive(Default)]
struct State {
    memory: Memory,
    schedule: Schedule,
    /// The newest row that the last push saw, and how many were parked after it.
    pushed_up_to: Option<(i64, u32)>,
}

impl Salesforce {
    /// Reads nothing and calls nobody until it is asked to.
    pub fn new(store: Store, options: Options) -> Self {
        let (api, state, stop, tried_mapping, is_lent) = Default::default();
        Self(Arc::new(Shared {
            store,
            options,
            api,
            state,
            stop,
            tried_mapping,
            is_lent,
        }))
    }

    /// The till that it syncs.
    pub fn store(&self) -> &Store {
        &self.0.store
    }

    /// Signs in with client credentials.
    pub fn sign_in(&self, url: &str, client_id: &str, client_secret: &str) -> Result<SignIn> {
        let (app, mapping) = (App::new(url, client_id)?, self.mapping()?);
        let grant = app.renew(&Secrets {
            client_secret: Some(client_secret.trim().into()),
            ..Secrets::default()
        })?;
        SignIn::new(app, grant, &mapping)
    }

    /// Starts to listen for a sign-in. The caller opens its page in the system's browser.
    pub fn sign_in_with_browser(&self, url: &str, client_id: &str) -> Result<BrowserSignIn> {
        let callback = Callback::listen(
            App::new(url, client_id)?,
            self.mapping()?.settings.callback_port,
        )?;
        Ok(BrowserSignIn {
            callback,
            folder: self.0.store.folder().into(),
        })
    }

    /// Makes this till `register`. Records that are not this org's never go to it: a demo's are
    /// set aside, and so are a store's own or another org's if `may_replace` (or else the error
    /// is [`Error::WouldReplace`]). Returns the folder that they went to, which opens as a till.
    pub fn connect(
        &self,
        sign_in: &SignIn,
        register: &Register,
        may_replace: bool,
    ) -> Result<Option<PathBuf>> {
        self.refuse_while_lent()?;
        let mut state = self.interrupt();
        let old = self.api().ok();
        let folder = sign_in.bind(&self.0.store, register, may_replace, self.now())?;
        (*state, *self.0.api.lock()) = (State::default(), None);
        let secrets = sign_in.api.grant().secrets;
        self.vault(&sign_in.api.app().login).save(&secrets)?;
        if let Some(old) =
            old.filter(|old| old.grant().secrets.refresh_token != secrets.refresh_token)
        {
            old.app().revoke(&old.grant().secrets);
        }
        Ok(folder)
    }

    /// Forgets the sign-in. The till goes on selling, and what is unsent waits for the same org.
    pub fn disconnect(&self) -> Result<()> {
        self.refuse_while_lent()?;
        let _state = self.interrupt();
        let link = self.0.store.write(Link::sever)?;
        *self.0.api.lock() = None;
        let app = App::new(&link.url, &link.client_id)?;
        let vault = self.vault(&app.login);
        let secrets = vault.load();
        vault.clear()?;
        secrets?.inspect(|secrets| app.revoke(secrets));
        Ok(())
    }

    /// What the org lacks of the mapping, errors first. It writes nothing to the org.
    pub fn check(&self) -> Result<Vec<Finding>> {
        self.in_round(&mut self.0.state.lock().memory, crate::check::check)
    }

    /// The mapped objects as the org describes them, and what they lack: no record and no secret.
    pub fn schema_report(&self) -> Result<serde_json::Value> {
        self.in_round(&mut self.0.state.lock().memory, crate::check::schema_report)
    }

    /// One pull of every object that is not paused. It writes nothing to the org.
    pub fn fetch(&self) -> Result<usize> {
        let memory = &mut self.0.state.lock().memory;
        let received = self.in_round(memory, |round| pull(round, Reach::Everything));
        (self.0.options.on_change)();
        received
    }

    /// One push, which tries parked rows again, and one pull of every object that is not paused.
    pub fn sync(&self) -> Result<Synced> {
        self.run(&mut self.0.state.lock(), Some(Reach::Everything))
    }

    /// Does what is due: sends new rows, polls at the interval, and holds off after a failure.
    /// `None` when nothing was.
    pub fn sync_if_due(&self) -> Option<Result<Synced>> {
        let (mut state, now) = (self.0.state.lock(), self.now());
        let look = self.0.store.read(|db| {
            state.schedule.observe(db, now)?;
            let is_connected = Link::read(db)?.is_some_and(|link| link.is_connected);
            Ok::<_, Error>((
                is_connected,
                outbox_mark(db)?,
                Chosen::to_reload(db)?.is_some(),
            ))
        });
        let (is_connected, mark, has_reload) = match look {
            Ok(look) => look,
            Err(error) => return Some(Err(error)),
        };
        let schedule = &state.schedule;
        if !is_connected || schedule.is_backing_off(now) {
            return None;
        }
        let poll_seconds = self
            .mapping()
            .map_or(0, |mapping| mapping.settings.poll_seconds);
        let reach = schedule
            .pull_due(now, poll_seconds)
            .or(has_reload.then_some(Reach::Due { stretch: 1 }));
        let has_news = mark.is_some() && mark != state.pushed_up_to && schedule.may_push(now);
        (reach.is_some() || has_news || schedule.has_failed()).then(|| self.run(&mut state, reach))
    }

    /// The org has no way to tell a repeat, so after [`Error::Offline`] a retry may send it twice.
    pub fn send_email(&self, email: &Email) -> Result<()> {
        crate::email::send(&*self.api()?, email)
    }

    fn run(&self, state: &mut State, reach: Option<Reach>) -> Result<Synced> {
        let (store, api) = (&self.0.store, self.api());
        let State {
            memory,
            schedule,
            pushed_up_to,
        } = state;
        let newest = store.read(outbox_mark)?.map(|(row, _)| row);
        let mut has_pulled = false;
        // An admin who mends the cause in the org should not have to visit every till.
        let retries_parked =
            reach == Some(Reach::Everything) || schedule.take_parked_turn(self.now());
        let outcome = self.in_round(memory, |round| {
            if retries_parked && store.read(|db| db.outbox_counts())?.parked > 0 {
                // Only once the org answers, so that an outage leaves the reasons in view.
                round.api.ping()?;
                store.write(Parked::retry_all)?;
            }
            exchange(round, reach, &mut has_pulled)
        });
        if matches!(outcome, Err(Error::Stopped | Error::NotConnected)) {
            return outcome;
        }
        let (now, usage) = (self.now(), api.ok().and_then(|api| api.seen().usage));
        schedule.usage = usage.unwrap_or(schedule.usage);
        match &outcome {
            Ok(_) => schedule.succeeded(now),
            Err(_) => schedule.failed(now, (self.0.options.jitter)()),
        }
        if has_pulled {
            schedule.pulled(now);
        }
        *pushed_up_to = newest.zip(Some(store.read(|db| db.outbox_counts())?.parked));

        let old = store.read(Health::read)?;
        let last_sync = outcome.is_ok().then_some(now).or(old.last_sync);
        let mut health = Health {
            last_sync,
            usage: usage.or(old.usage),
            ..Health::default()
        };
        health.note(outcome.as_ref().err());
        if health != old {
            store.write(|tx| health.save(tx))?;
        }
        (self.0.options.on_change)();
        outcome
    }

    fn in_round<T>(
        &self,
        memory: &mut Memory,
        work: impl FnOnce(&mut Round) -> Result<T>,
    ) -> Result<T> {
        let (Shared { store, options, .. }, api) = (&*self.0, self.api()?);
        let mapping = self.mapping()?;
        let mut round = Round {
            store,
            api: &api,
            options,
            mapping,
            memory,
        };
        // A panic must show in the status and back off, not end the sync unseen.
        catch_unwind(AssertUnwindSafe(|| work(&mut round))).unwrap_or(Err(Error::Internal))
    }

    fn api(&self) -> Result<Arc<Api>> {
        let (link, own) = self
            .0
            .store
            .read(|db| Ok::<_, Error>((Link::read(db)?, db.identity()?)))?;
        let is_real = own.is_some_and(|own| !own.demo);
        let link = link
            .filter(|link| link.is_connected && is_real)
            .ok_or(Error::NotConnected)?;
        let mut slot = self.0.api.lock();
        if let Some(api) = &*slot {
            return Ok(Arc::clone(api));
        }
        let app = App::new(&link.url, &link.client_id)?;
        let vault = self.vault(&app.login);
        let secrets = vault
            .load()?
            .filter(|secrets| secrets.org_id == link.org_id);
        let secrets = secrets
            .ok_or_else(|| Error::SignedOut("this computer holds no sign-in for the org".into()))?;
        let grant = Grant {
            secrets,
            instance: http::origin(&link.instance_url)?,
        };
        let api = Api::new(app, grant, &self.mapping()?.settings.api_version);
        Ok(Arc::clone(slot.insert(Arc::new(
            api.kept_in(vault, Arc::clone(&self.0.stop)),
        ))))
    }

    /// Ends any round at its next call, and keeps others out while the guard lives.
    fn interrupt(&self) -> MutexGuard<'_, State> {
        self.set_stopped(true);
        let state = self.0.state.lock();
        self.set_stopped(false);
        state
    }

    pub(crate) fn set_stopped(&self, stopped: bool) {
        self.0.stop.store(stopped, Ordering::Relaxed);
    }

    /// An org on loopback is a stand-in, whose tokens have no place in anyone's keychain.
    fn vault(&self, org: &url::Url) -> Vault {
        Vault::new(self.0.store.folder(), !http::is_plain_loopback(org))
    }

    fn mapping(&self) -> Result<Arc<Mapping>> {
        Mapping::load(self.0.store.folder(), &self.0.tried_mapping.lock())
    }

    fn now(&self) -> Timestamp {
        (self.0.options.clock)()
    }
}

/// Changes when a row is added, or a parked one retried or discarded. `None` with nothing to send.
fn outbox_mark(db: &tillwright_store::Db) -> Result<Option<(i64, u32)>> {
    let counts = db.outbox_counts()?;
    Ok(db
        .newest_outbox_row()?
        .filter(|_| counts.unsent > counts.parked)
        .map(|row| (row, counts.parked)))
}

/// Pushes first, so that the pull finds no row in doubt and counts no stock movement twice.
fn exchange(round: &mut Round, reach: Option<Reach>, has_pulled: &mut bool) -> Result<Synced> {
    let mut received = 0;
    if round.store.read(|db| db.meta(PULL_FIRST_KEY))? == Some(true) {
        received = pull(round, Reach::Everything)?;
        round.store.write(|tx| tx.remove_meta(PULL_FIRST_KEY))?;
    }
    let plan = round.plan()?;
    let mut pushed = match push(round, &plan) {
        // The org answers, so it may well answer a pull.
        Err(error @ (Error::Busy(_) | Error::Refused(_))) => Pushed {
            put_off: Some(error),
            ..Pushed::default()
        },
        pushed => pushed?,
    };
    if reach == Some(Reach::Everything) {
        round.doubt_troubled(&plan);
    }
    let mut synced = Synced {
        sent: pushed.sent,
        received,
    };
    if pushed.doubts_schema {
        round.doubt_schema();
    }
    // What was just parked may only have lacked the org's latest prices or fields.
    if let Some(reach) = reach.or((!pushed.parked.is_empty()).then_some(Reach::Everything)) {
        synced.received += pull(round, reach)?;
        *has_pulled = true;
        if free_late_arrivals(round)? {
            synced.sent += push(round, &plan)?.sent;
            synced.received += pull(round, reach)?;
        }
    }
    if !pushed.parked.is_empty() && (synced.received > 0 || pushed.doubts_schema) {
        round.in_slices(&pushed.parked, |tx, row| Ok(tx.set_parked(*row, None)?))?;
        let plan = round.plan()?;
        pushed = push(round, &plan)?;
        synced.sent += pushed.sent;
    }
    pushed.put_off.map_or(Ok(synced), Err)
}
