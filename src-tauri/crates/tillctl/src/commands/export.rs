use anyhow::Result;
use tillwright_terminal::SalesQuery;

use crate::till::Till;

#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    what: What,
}

#[derive(clap::Subcommand)]
enum What {
    /// A row for each sellable product or variant, which imports again
    Products,
    /// This register's sales over a period, in the store's time zone
    Sales {
        /// The first day [default: the last day]
        #[arg(long, value_name = "YYYY-MM-DD")]
        from: Option<String>,
        /// The last day [default: today]
        #[arg(long, value_name = "YYYY-MM-DD")]
        to: Option<String>,
        /// What a row stands for: day, hour, product, staff, tender, tax, category or brand
        #[arg(long, default_value = "day")]
        by: String,
        /// Count each sale on the day when its shift opened, as Z reports do
        #[arg(long)]
        business_days: bool,
    },
}

pub fn run(till: &Till, args: &Args) -> Result<()> {
    let (terminal, out) = (till.open_read_only()?, std::io::stdout().lock());
    match &args.what {
        What::Products => Ok(terminal.importer().export_products(out)?),
        What::Sales {
            from,
            to,
            by,
            business_days,
        } => {
            let query = SalesQuery {
                from: from.as_deref(),
                to: to.as_deref(),
                by: Some(by),
                business_days: *business_days,
            };
            Ok(terminal.export_sales(query, out)?)
        }
    }
}
