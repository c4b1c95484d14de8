//! The till's side of the sync: the worker beside it, and joining an org.

pub(crate) mod conflicts;
pub(crate) mod report;
pub(crate) mod task;

use std::path::PathBuf;
use std::sync::Arc;
use std::thread::JoinHandle;

use jiff::{SignedDuration, Timestamp};
use tillwright_salesforce::{
    Connection, Joining, Options, Register, Remote, Salesforce, SignIn, Status, Worker,
};
use tillwright_store::{Db, Store};

use crate::error::refuse;
use crate::shop::Shop;
use crate::staff::Staff;
use crate::{Code, Error, Result, Services, Terminal, shift};

/// A till that has not heard from its org for this long counts as offline, whatever it last saw.
const OUT_OF_TOUCH: SignedDuration = SignedDuration::from_mins(15);

pub(crate) struct Org {
    /// Share this one: a second would replay a rotated token, which ends the sign-in.
    pub salesforce: Salesforce,
    worker: Worker,
    tasks: Vec<JoinHandle<()>>,
}

impl Org {
    pub fn new(store: &Store, services: &Services) -> Result<Self> {
        let (clock, ids) = (services.clock.clone(), services.ids.clone());
        let options = Options {
            clock: Arc::new(move || clock.now()),
            jitter: Arc::new(move || ids.random()),
            on_change: services.repaint.clone(),
            on_arrival: conflicts::look_at,
        };
        let salesforce = Salesforce::new(store.clone(), options);
        let worker = Worker::start(&salesforce)
            .map_err(|error| Code::Internal.because(format!("The sync cannot start: {error}.")))?;
        Ok(Self {
            salesforce,
            worker,
            tasks: Vec::new(),
        })
    }

    pub fn worker(&self) -> &Remote {
        self.worker.remote()
    }
}

impl Terminal {
    /// For what needs the network. Every call blocks.
    pub fn salesforce(&self) -> &Salesforce {
        &self.org.salesforce
    }

    /// From now on sales are sent and the org is polled unasked. Until then only actions start a sync.
    pub fn sync_in_background(&mut self) {
        self.services.syncs_unasked = true;
        self.org.worker().follow_schedule();
    }

    /// Blocks until the syncs and sign-ins that actions have started are over.
    pub fn wait_for_sync(&mut self) {
        for task in self.org.tasks.drain(..) {
            // A panic has been reported by now, and the task's transaction undone.
            _ = task.join();
        }
        self.org.worker().wait();
    }

    /// Makes this till `register`, and returns the folder that any former records were set aside in.
    pub fn connect(
        &self,
        sign_in: &SignIn,
        register: &Register,
        may_replace: bool,
    ) -> Result<Option<PathBuf>> {
        self.store
            .read(|db| check_joining(db, sign_in, register, may_replace))?;
        Ok(self.salesforce().connect(sign_in, register, may_replace)?)
    }
}

pub(crate) fn check_joining(
    db: &Db,
    sign_in: &SignIn,
    register: &Register,
    may_replace: bool,
) -> Result<Joining> {
    match sign_in.joining(db)? {
        Joining::Replaces(warning) if !may_replace => refuse!(AlreadySetUp, "{warning}"),
        Joining::Keeps
            if shift::current(db)?.is_some() && !register.is(&Shop::load(db)?.register) =>
        {
            refuse!(
                ShiftOpen,
                "Close the shift before this till becomes another register."
            )
        }
        joining => Ok(joining),
    }
}

pub(crate) fn require_first_sync(db: &Db) -> Result<()> {
    if Status::read(db)?.in_first_sync {
        refuse!(
            Syncing,
            "The first sync has not finished. Let it finish, or run `tillctl sync`."
        );
    }
    Ok(())
}

/// Whether nobody could sign in, so that mending the connection must be open to anyone.
pub(crate) fn is_locked_out(db: &Db, shop: &Shop) -> Result<bool> {
    if !shop.is_set_up || Status::read(db)?.in_first_sync {
        return Ok(true);
    }
    for member in Staff::all(db, shop)? {
        if db.pin(&member.user.sc_id)?.is_some() {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Whether other tills may be trading on the same records unseen.
pub(crate) fn is_offline(db: &Db, now: Timestamp) -> Result<bool> {
    let status = Status::read(db)?;
    let is_recent = |last| now.duration_since(last).abs() < OUT_OF_TOUCH;
    Ok(match status.connection {
        Connection::Standalone => false,
        Connection::Online => !status.last_sync.is_some_and(is_recent),
        _ => true,
    })
}

impl From<tillwright_salesforce::Error> for Error {
    fn from(error: tillwright_salesforce::Error) -> Self {
        use tillwright_salesforce::Error as Salesforce;
        let code = match error {
            Salesforce::Store(error) => return error.into(),
            Salesforce::Invalid(_) => Code::InvalidParam,
            Salesforce::NotConnected | Salesforce::Mapping(_) => Code::NotConfigured,
            Salesforce::WouldReplace(_) => Code::AlreadySetUp,
            _ => Code::NotAvailable,
        };
        code.because(error.to_string())
    }
}
