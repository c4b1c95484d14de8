//! The Liquid dialect of screens, receipts and labels.
//!
//! `syntax` turns a source into tags, which run as renderables on the runtime of `liquid-core`.
//! The crate knows no database: records, money formats and the clock come from a [`Host`].

mod control;
mod data;
mod engine;
mod error;
mod expression;
mod filters;
mod host;
mod limits;
mod number;
mod outline;
mod query;
mod runtime;
mod syntax;

pub use control::{Control, Ending, Phase, Update};
pub use data::{Data, Entity, Map, Variables};
pub use engine::Engine;
pub use error::Error;
pub use filters::{Phrase, hmac_sha256};
pub use host::{Asset, Host, MoneyOptions, NoHost, Section};
pub use number::Separators;
pub use outline::{ActionUse, AttributeUse, Mention, Outline, QueryUse};
pub use query::{Condition, Distance, DistanceUnit, Operand, OrderBy, Query};
pub use runtime::output::Mode;
pub use runtime::session::{ActionCall, Partials, Rendered};
