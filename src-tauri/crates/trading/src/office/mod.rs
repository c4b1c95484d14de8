//! The store's own records, as a till with no org keeps them. None of this goes to the outbox.

pub mod enrolment;
pub mod products;
pub mod settings;
pub mod setup;
pub mod shipping_rates;
pub mod staff;
pub mod taxes;
pub mod variables;
