//! Rules about the shape of the source, for every crate of the workspace.

mod modules;
