//! A Salesforce org with the StoreConnect package, held in memory.

pub mod cli;
