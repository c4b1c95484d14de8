use anyhow::Result;

use crate::till::Till;

#[derive(clap::Args)]
pub struct Args {
    what: What,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum What {
    /// A row for each sellable product or variant, which imports again
    Products,
}

pub fn run(till: &Till, args: &Args) -> Result<()> {
    let importer = till.open_read_only()?.importer();
    match args.what {
        What::Products => Ok(importer.export_products(std::io::stdout().lock())?),
    }
}
