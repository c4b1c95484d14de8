//! What a till holds of a chain, and what it costs.

mod lookups;
mod pace;
