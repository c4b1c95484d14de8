//! What a test does to an org: its clock, sign-ins, allowance and faults, and what it has seen.

use std::time::Duration;

use jiff::Timestamp;

use super::clock::{self, Clock};
use super::{Email, Fault, Org, Settings};

impl Org {
    /// The time in stamps and in the `Date` header.
    pub fn now(&self) -> Timestamp {
        clock::timestamp(self.state().clock.now())
    }

    /// Stops the clock at this time.
    pub fn set_clock(&self, to: Timestamp) {
        self.state().clock = Clock::stopped(to);
    }

    pub fn advance_clock(&self, by: Duration) {
        self.state().clock.advance(by);
    }

    /// Such as `org.configure(|settings| settings.allowance = 100)`.
    pub fn configure(&self, change: impl FnOnce(&mut Settings)) {
        change(&mut self.state().settings);
    }

    /// A valid access token, without signing in.
    pub fn access_token(&self) -> String {
        let state = &mut *self.state();
        state.auth.open_session(None, state.clock.now())
    }

    /// Ends every session. Refresh tokens still work.
    pub fn expire_tokens(&self) {
        self.state().auth.end_sessions();
    }

    /// Ends every session and revokes every refresh token. Client credentials still work.
    pub fn revoke_tokens(&self) {
        self.state().auth.revoke_all();
    }

    /// Uses up part of the allowance, as another integration would.
    pub fn spend_allowance(&self, calls: usize) {
        let state = &mut *self.state();
        state
            .recent_calls
            .extend(std::iter::repeat_n(state.clock.now(), calls));
    }

    /// How many calls have counted against the allowance since the org started.
    pub fn api_calls(&self) -> usize {
        self.state().calls.len()
    }

    /// Those calls, such as `POST /services/data/v66.0/composite`.
    pub fn call_log(&self) -> Vec<String> {
        self.state().calls.clone()
    }

    /// Every SOQL query that the API was given, valid or not.
    pub fn queries(&self) -> Vec<String> {
        self.state().desk.queries.clone()
    }

    pub fn emails(&self) -> Vec<Email> {
        self.state().desk.emails.clone()
    }

    /// Strikes once, at the next data call that it suits: a write for the faults of writes,
    /// a read for a short page.
    pub fn inject(&self, fault: Fault) {
        self.state().faults.queued.push((fault, None));
    }

    /// As [`Self::inject`], and the request after that one is dropped, so that the client cannot
    /// ask at once what became of it.
    pub fn inject_and_hang_up(&self, fault: Fault) {
        self.inject(fault);
        self.state().faults.drops_after_fault = true;
    }

    /// Strikes once, at the next request whose URL holds this text, sign-in included.
    pub fn inject_at(&self, url_part: &str, fault: Fault) {
        self.state()
            .faults
            .queued
            .push((fault, Some(url_part.to_owned())));
    }

    /// Each fault strikes this share of the data calls that it suits, at most one to a call.
    /// The same seed and calls give the same faults.
    pub fn inject_randomly(&self, seed: u64, rates: &[(Fault, f64)]) {
        self.state().faults.chance = Some((fastrand::Rng::with_seed(seed), rates.to_vec()));
    }

    /// While partitioned, every request has its connection closed.
    pub fn partition(&self, partitioned: bool) {
        self.state().faults.partitioned = partitioned;
    }

    /// Ends the partition and every fault, and lets a straggler commit.
    pub fn heal(&self) {
        let mut state = self.state();
        state.faults.queued.clear();
        state.faults.chance = None;
        state.faults.partitioned = false;
        (state.faults.drops_after_fault, state.faults.drops_next) = (false, false);
        state.land_straggler();
    }

    /// The faults that have struck, in order.
    pub fn faults_fired(&self) -> Vec<Fault> {
        self.state().faults.fired.clone()
    }
}
