//! One render as it runs. A value can be lazy, so reading it spends the session's budget and asks
//! its host, while the session holds values and prints them.

pub mod block;
pub mod context;
pub mod output;
pub mod sequence;
pub mod session;
pub mod value;
