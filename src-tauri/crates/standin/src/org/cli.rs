//! `standin org`.

use std::io;

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_args: Args) -> io::Result<()> {
    Err(io::Error::other("the org is not built yet"))
}
