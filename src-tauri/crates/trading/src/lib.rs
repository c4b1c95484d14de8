//! The rules of trade. Whatever changes the till takes a [`Clerk`], and returns what
//! happened or what it needs. Nothing here opens a page, prints, renders or reaches a network.

pub mod cart;
pub mod catalogue;
mod clerk;
pub mod concession;
pub mod credit;
pub mod customers;
pub mod doubts;
mod edit;
pub mod editing;
pub mod fulfillments;
pub mod ids;
pub mod office;
pub mod orders;
pub mod refund_routes;
pub mod rentals;
pub mod reports;
pub mod sale;
pub mod schema;
pub mod serials;
pub mod shift;
pub mod shop;
pub mod staff;
pub mod stock;
pub mod tenders;
pub mod vouchers;

pub use cart::{Addition, Cart, Line, PricedCart, Role};
pub use catalogue::{PriceList, Quote};
pub use clerk::Clerk;
pub use edit::{Edit, missing};
pub use fulfillments::{Address, Fulfillment};
pub use ids::Ids;
pub use orders::{Goods, Sale};
pub use reports::{SalesQuery, SalesReport};
pub use schema::Schema;
pub use shop::Shop;
pub use staff::Staff;
pub use tenders::PartPayment;
