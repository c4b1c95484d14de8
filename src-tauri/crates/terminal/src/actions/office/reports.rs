//! The sales report, as a reply, a screen or a file.

use std::fs::File;
use std::io::{self, BufWriter, ErrorKind};
use std::path::{Path, PathBuf};

use serde_json::{Value, json};
use tillwright_background::importing::write_csv;
use tillwright_refusal::{Result, message, refusal};
use tillwright_trading::{SalesQuery, SalesReport};

use crate::actions::{Access, Action, Args, Ctx, Kind, Param};

const QUERY: &[Param] = &[
    Param::optional(
        "from",
        Kind::Text,
        "The first day, as `2026-03-10`; by default the last",
    ),
    Param::optional("to", Kind::Text, "The last day; by default today"),
    Param::optional(
        "by",
        Kind::Text,
        "`day` (default), `hour`, `product`, `staff` or `tender`",
    ),
    Param::optional(
        "business_days",
        Kind::Flag,
        "Count each sale on the day when its shift opened",
    ),
];

pub(crate) const ACTIONS: &[Action] = &[
    Action::new("report:sales", "See the sales report", sales)
        .access(Access::Manager)
        .params(QUERY)
        .context(&["sales_count", "sales_total", "tax", "rows"]),
    Action::new(
        "report:export",
        "Save the sales report as a CSV file",
        export,
    )
    .access(Access::Manager)
    .params(QUERY)
    .context(&["path"]),
];

fn report(ctx: &Ctx, args: &Args) -> Result<SalesReport> {
    let query = SalesQuery {
        from: args.text("from"),
        to: args.text("to"),
        by: args.text("by"),
        business_days: args.flag("business_days"),
    };
    SalesReport::of(ctx.tx, ctx.shop, ctx.shop.date_of(ctx.now), query)
}

fn sales(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let report = report(ctx, args)?;
    let (columns, rows) = report.table(ctx.shop);
    let rows = rows.map(|cells| columns.iter().copied().zip(cells).collect::<Value>());
    ctx.pass("rows", rows.collect::<Value>());
    ctx.pass("sales_count", report.whole.count);
    ctx.pass_amount("sales_total", report.whole.total);
    ctx.pass_amount("tax", report.whole.tax);
    Ok(())
}

fn export(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let report = report(ctx, args)?;
    let folder = &ctx.services.downloads;
    let name = format!(
        "sales-by-{}-{}-to-{}",
        report.by.name(),
        report.from,
        report.to
    );
    let (path, file) = new_csv(folder, &name).map_err(|cause| {
        let folder = folder.display();
        refusal!(
            InvalidFile,
            "The report cannot be saved in %{folder}: %{cause}"
        )
    })?;
    write_csv(&report, ctx.shop, BufWriter::new(file))?;
    let path = path.display().to_string();
    ctx.journal("sales_export", json!({"file": name}), &[])?;
    ctx.session.notice = Some(message!("Saved as %{path}"));
    ctx.pass("path", path);
    Ok(())
}

/// Never replaces a file: a name that is taken gets a number.
fn new_csv(folder: &Path, name: &str) -> io::Result<(PathBuf, File)> {
    std::fs::create_dir_all(folder)?;
    let mut path = folder.join(format!("{name}.csv"));
    for copy in 2..1000 {
        match File::create_new(&path) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {
                path.set_file_name(format!("{name} ({copy}).csv"));
            }
            file => return Ok((path, file?)),
        }
    }
    Err(ErrorKind::AlreadyExists.into())
}
