#![allow(clippy::unwrap_used)]

mod selling;
mod till;
