//! The till's side of the sync: the worker beside it, and joining an org.

pub mod check;
pub mod enrolling;
pub mod lookup;
pub mod report;
pub mod task;

use std::sync::Arc;
use std::thread::JoinHandle;

use jiff::{SignedDuration, Timestamp};
use tillwright_refusal::{Result, refusal, refuse};
use tillwright_salesforce::{
    Connection, Joining, Link, Options, Register, Remote, Salesforce, SignIn, Status, Worker,
};
use tillwright_store::{Db, Store};
use tillwright_trading::sale::conflicts;
use tillwright_trading::{Shop, Staff, shift};

use crate::Services;

/// A till that has not heard from its org for this long counts as offline, whatever it last saw.
const OUT_OF_TOUCH: SignedDuration = SignedDuration::from_mins(15);
/// A till that polls less often than that has this long after a poll was due.
const LATE_POLL: SignedDuration = SignedDuration::from_mins(5);

pub struct Org {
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
        let worker = Worker::start(&salesforce).map_err(|error| {
            refusal!(Internal, "The sync cannot start: %{cause}.", cause = error)
        })?;
        Ok(Self {
            salesforce,
            worker,
            tasks: Vec::new(),
        })
    }

    pub fn worker(&self) -> &Remote {
        self.worker.remote()
    }

    /// Blocks until the syncs and tasks that have been started are over.
    pub fn wait(&mut self) {
        self.wait_for_tasks();
        self.worker().wait();
    }

    pub fn wait_for_tasks(&mut self) {
        for task in self.tasks.drain(..) {
            // A panic has been reported by now, and the task's transaction undone.
            _ = task.join();
        }
    }
}

pub fn check_joining(
    db: &Db,
    sign_in: &SignIn,
    register: &Register,
    may_replace: bool,
) -> Result<Joining> {
    match sign_in.joining(db)? {
        Joining::Replaces(warning) if !may_replace => {
            refuse!(AlreadySetUp, "%{cause}", cause = warning)
        }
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

pub fn require_first_sync(db: &Db) -> Result<()> {
    if Status::read(db)?.in_first_sync {
        refuse!(
            Syncing,
            "The first sync has not finished. Let it finish, or run `tillctl sync`."
        );
    }
    Ok(())
}

/// Whether nobody could sign in, so that mending the connection must be open to anyone.
pub fn is_locked_out(db: &Db, shop: &Shop) -> Result<bool> {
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
pub fn is_offline(db: &Db, now: Timestamp) -> Result<bool> {
    let status = Status::read(db)?;
    let between_polls = SignedDuration::from_secs(status.poll_seconds.into());
    let limit = OUT_OF_TOUCH.max(between_polls + LATE_POLL);
    let is_recent = |last| now.duration_since(last).abs() < limit;
    Ok(match status.connection {
        Connection::Standalone => false,
        Connection::Online => !status.last_sync.is_some_and(is_recent),
        _ => true,
    })
}

/// Whether the till is connected to an org, which then keeps its catalogue, staff and settings.
pub fn is_in_charge(db: &Db) -> Result<bool> {
    let link = Link::read(db)?;
    Ok(link.is_some_and(|link| link.is_connected))
}
