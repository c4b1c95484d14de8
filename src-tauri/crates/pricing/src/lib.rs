//! The till's arithmetic: money, tax, discounts, deposits, tenders and refunds.
//!
//! Nothing here reads a clock, a file or a database. Inputs are checked against [`MAX_AMOUNT`] and
//! [`MAX_QUANTITY`] on the way in, which keeps every later product far inside what a `Decimal` holds.

mod allocate;
pub mod barcode;
mod basket;
mod charged;
mod currency;
mod error;
mod limits;
mod locale;
mod numbers;
mod parse;
mod refund;
mod tax;
mod tender;

pub use allocate::allocate;
pub use basket::{
    Basket, Deposit, Discount, Line, PricedLine, SaleLine, Totals, price, spread_deposit,
};
pub use charged::Charged;
pub use currency::Currency;
pub use error::{Error, Result, excerpt};
pub use limits::{MAX_AMOUNT, MAX_QUANTITY, MAX_TAX_PERCENT};
pub use locale::{Locale, MoneyStyle};
pub use numbers::{is_percentage, saturating_sum, whole_number};
pub use parse::Figure;
pub use refund::{Portion, Returnable, refund};
pub use tax::{TaxAmount, TaxRate, TaxRounding};
pub use tender::{CashRounding, RoundingRule, Tender, TenderKind, tender};
