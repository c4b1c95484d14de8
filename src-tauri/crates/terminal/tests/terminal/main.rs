#![allow(clippy::unwrap_used)]

mod access;
mod backups;
mod dispatch;
mod drops;
mod fulfillments;
mod importing;
mod office;
mod panics;
mod prices;
mod query;
mod records;
mod returns;
mod selling;
mod tenders;
mod till;
mod trading_day;
