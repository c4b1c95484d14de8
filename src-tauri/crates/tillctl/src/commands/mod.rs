//! One module for each command.

pub mod actions;
pub mod backup;
pub mod check;
pub mod completions;
pub mod demo;
pub mod export;
pub mod import;
pub mod init;
pub mod kit;
pub mod org;
pub mod print;
pub mod printer;
pub mod render;
pub mod restore;
pub mod run;
pub mod status;
pub mod sync;
pub mod verify;
