#![allow(clippy::unwrap_used)]

mod access;
mod backups;
mod counter;
mod dispatch;
mod drops;
mod email;
mod fulfillments;
mod importing;
mod known_faults;
mod office;
mod org;
mod panics;
mod paper;
mod prices;
mod print_actions;
mod print_queue;
mod printers;
mod query;
mod records;
mod returns;
mod selling;
mod sync;
mod tenders;
mod till;
mod trading_day;
