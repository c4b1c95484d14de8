//! The rules of trade. Whatever changes the till takes a [`clerk::Clerk`], and returns what
//! happened or what it needs. Nothing here opens a page, prints, renders or reaches a network.

pub mod cart;
pub mod catalogue;
pub mod clerk;
pub mod customers;
pub mod edit;
pub mod editing;
pub mod fulfillments;
pub mod ids;
pub mod office;
pub mod orders;
pub mod rentals;
pub mod reports;
pub mod sale;
pub mod schema;
pub mod shift;
pub mod shop;
pub mod staff;
pub mod stock;
pub mod tenders;
pub mod vouchers;
