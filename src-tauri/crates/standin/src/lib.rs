//! Stand-ins for what a till talks to, for tests only. Each listens on loopback.

pub mod org;
pub mod printer;
