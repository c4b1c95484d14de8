#![allow(clippy::unwrap_used)]

mod dispatch;
mod fulfillments;
mod importing;
mod prices;
mod query;
mod returns;
mod selling;
mod tenders;
mod till;
mod trading_day;
