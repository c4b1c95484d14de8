//! One till in a chain: what it holds, and what it costs.

mod chain;
mod day;
mod orders;
mod scopes;
