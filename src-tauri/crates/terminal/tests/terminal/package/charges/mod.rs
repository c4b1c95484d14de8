//! Prices, tax and delivery charges.
