//! `standin org`.

use std::io::{self, Write};
use std::path::PathBuf;

use super::{Config, Org};

#[derive(clap::Args)]
pub struct Args {
    /// Hold the demo store. The client id and secret are both `demo`.
    #[arg(long)]
    demo: bool,
    /// The port on 127.0.0.1; 0 takes a free one.
    #[arg(long, default_value_t = 0)]
    port: u16,
    /// Add this many generated products with prices.
    #[arg(long, value_name = "N", default_value_t = 0)]
    products: usize,
    /// Register this callback URL, and refuse all others. May be repeated.
    #[arg(long = "callback", value_name = "URL")]
    callbacks: Vec<String>,
    /// Append each SOQL query to this file as a JSON string on its own line.
    #[arg(long, value_name = "FILE")]
    query_log: Option<PathBuf>,
    /// Be a sandbox, as `tillctl org trial` demands.
    #[arg(long)]
    sandbox: bool,
    /// File new customers as person accounts.
    #[arg(long)]
    person_accounts: bool,
    /// Take only listed states and countries.
    #[arg(long)]
    address_picklists: bool,
}

/// Prints the org's URL once it is ready, then serves until the process ends.
pub fn run(args: Args) -> io::Result<()> {
    let Args {
        demo,
        port,
        products: generated_products,
        callbacks,
        query_log,
        sandbox,
        person_accounts,
        address_picklists,
    } = args;
    let config = Config {
        demo,
        port,
        generated_products,
        callbacks,
        query_log,
        ..Config::default()
    };
    let org = Org::start(config)?;
    if sandbox {
        org.make_sandbox().map_err(io::Error::other)?;
    }
    if person_accounts {
        org.use_person_accounts("Person")
            .map_err(io::Error::other)?;
    }
    if address_picklists {
        org.use_address_picklists().map_err(io::Error::other)?;
    }
    writeln!(io::stdout(), "{}", org.url())?;
    loop {
        std::thread::park();
    }
}
