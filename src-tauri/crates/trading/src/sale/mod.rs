//! A sale, from its checkout to its hand-over or its return.

mod checkout;
mod completion;
pub mod conflicts;
pub mod handover;
pub mod paying;
mod payment_records;
pub mod receipt_numbers;
pub mod returns;
pub mod rounding;
mod voucher_records;

pub use checkout::{ready_to_pay, start, take_balance};
pub use completion::Completed;
