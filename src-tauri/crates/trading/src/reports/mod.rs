//! Reports over a period, and of balances. Each is a [`Report`]: one table, which a reply, a
//! screen and a file all read.

mod balances;
mod exceptions;
mod period;
mod sales;
mod stock_value;
mod table;

pub use balances::BalancesReport;
pub use exceptions::ExceptionsReport;
pub use period::{Period, read_day};
pub use sales::{SalesQuery, SalesReport};
pub use stock_value::StockReport;
pub use table::{Cell, Column, Excerpt, Figure, Kind, Place, Report};
