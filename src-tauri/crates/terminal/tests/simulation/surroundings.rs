//! A clock that moves only when told, and ids that a seed decides.

use std::sync::atomic::{AtomicI64, Ordering};
use std::sync::{Arc, Mutex};

use fastrand::Rng;
use jiff::Timestamp;
use tillwright_terminal::{Clock, Ids, Services};

pub struct Surroundings {
    second: AtomicI64,
    rng: Mutex<Rng>,
    draw_id: fn(&mut Rng) -> String,
}

impl Surroundings {
    pub fn new(second: i64, rng: Rng, draw_id: fn(&mut Rng) -> String) -> Arc<Self> {
        Arc::new(Self {
            second: second.into(),
            rng: rng.into(),
            draw_id,
        })
    }

    pub fn services(self: &Arc<Self>) -> Services {
        let mut services = Services::system();
        (services.clock, services.ids) = (self.clone(), self.clone());
        services
    }

    pub fn move_clock(&self, seconds: i64) {
        self.second.fetch_add(seconds, Ordering::Relaxed);
    }
}

impl Clock for Surroundings {
    fn now(&self) -> Timestamp {
        Timestamp::from_second(self.second.load(Ordering::Relaxed)).unwrap()
    }
}

impl Ids for Surroundings {
    fn next(&self) -> String {
        (self.draw_id)(&mut self.rng.lock().unwrap())
    }

    fn random(&self) -> u64 {
        self.rng.lock().unwrap().u64(..)
    }
}
