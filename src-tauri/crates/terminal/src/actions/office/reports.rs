//! Reports, as a reply or a file.

use std::fs::File;
use std::io::{self, BufWriter, ErrorKind};
use std::path::{Path, PathBuf};

use rust_decimal::prelude::ToPrimitive;
use serde_json::{Value, json};
use tillwright_background::importing::write_csv;
use tillwright_pricing::excerpt;
use tillwright_refusal::{Result, message, refusal, refuse};
use tillwright_trading::reports::{
    BalancesReport, Cell, ExceptionsReport, Figure, Period, Report, StockReport,
};
use tillwright_trading::shift::tally;
use tillwright_trading::{SalesQuery, SalesReport};

use crate::actions::{Access, Action, Args, Ctx, Kind, Param};

/// A reply is stored, and a catalogue may have a million products.
const USUAL_LIMIT: usize = 1000;

const FROM: Param = Param::optional(
    "from",
    Kind::Text,
    "The first day, as `2026-03-10`; by default the last",
);
const TO: Param = Param::optional("to", Kind::Text, "The last day; by default today");
const BY: Param = Param::optional(
    "by",
    Kind::Text,
    "`day` (default), `hour`, `product`, `staff`, `tender`, `tax`, `category` or `brand`",
);
const BUSINESS_DAYS: Param = Param::optional(
    "business_days",
    Kind::Flag,
    "Count each sale on the day when its shift opened",
);
const KIND: Param = Param::optional(
    "kind",
    Kind::Text,
    "Only the balances of `vouchers`, `credit`, `laybys`, `unpaid` or `on_account`",
);
const LIMIT: Param = Param::optional(
    "limit",
    Kind::Number,
    "The most rows to pass, the largest first; by default 1,000",
);
const REPORT: Param = Param::optional(
    "report",
    Kind::Text,
    "`sales` (default), `stock`, `balances` or `exceptions`",
);

pub(crate) const ACTIONS: &[Action] = &[
    Action::new("report:sales", "See the sales report", |ctx, args| {
        pass(ctx, args, "sales", usize::MAX)
    })
    .access(Access::Manager)
    .params(&[FROM, TO, BY, BUSINESS_DAYS])
    .context(&[
        "sales_count",
        "sales_total",
        "tax",
        "rows",
        "row_count",
        "net",
        "cost",
        "margin",
        "uncosted",
        "vouchers_sold",
        "voucher_tax",
    ]),
    Action::new("report:stock", "See the value of the stock", |ctx, args| {
        pass(ctx, args, "stock", limit(args))
    })
    .access(Access::Manager)
    .params(&[LIMIT])
    .context(&[
        "rows",
        "row_count",
        "products",
        "at_cost",
        "at_price",
        "uncosted",
        "unpriced",
        "below_zero",
        "below_zero_at_cost",
    ]),
    Action::new(
        "report:balances",
        "See what the shop owes and is owed",
        |ctx, args| pass(ctx, args, "balances", limit(args)),
    )
    .access(Access::Manager)
    .params(&[KIND, LIMIT])
    .context(&[
        "rows",
        "row_count",
        "vouchers",
        "credit",
        "laybys",
        "unpaid",
        "on_account",
        "deposits",
        "shop_owes",
        "shop_is_owed",
    ]),
    Action::new(
        "report:exceptions",
        "See exceptions by cashier",
        |ctx, args| pass(ctx, args, "exceptions", usize::MAX),
    )
    .access(Access::Manager)
    .params(&[FROM, TO])
    .context(&[
        "rows",
        "row_count",
        "voids",
        "voids_total",
        "removed_lines",
        "removed_lines_total",
        "emptied_carts",
        "emptied_carts_total",
        "lowered_prices",
        "lowered_prices_total",
        "discounts",
        "discounts_total",
        "refunds",
        "refunds_total",
        "no_sales",
    ]),
    Action::new("report:export", "Save a report as a CSV file", export)
        .access(Access::Manager)
        .params(&[FROM, TO, BY, BUSINESS_DAYS, REPORT, KIND])
        .context(&["path"]),
];

fn limit(args: &Args) -> usize {
    let asked = args.number("limit");
    asked.map_or(USUAL_LIMIT, |limit| limit.to_usize().unwrap_or(usize::MAX))
}

fn report<'a>(ctx: &'a Ctx, args: &Args, name: &str) -> Result<Box<dyn Report + 'a>> {
    let (db, shop, now) = (ctx.tx, ctx.shop, ctx.now);
    let (today, from, to) = (shop.date_of(now), args.text("from"), args.text("to"));
    Ok(match name {
        "sales" => {
            tally::restate_older(ctx)?;
            let (by, business_days) = (args.text("by"), args.flag("business_days"));
            let query = SalesQuery {
                from,
                to,
                by,
                business_days,
            };
            Box::new(SalesReport::of(db, shop, today, query)?)
        }
        "exceptions" => {
            tally::restate_older(ctx)?;
            Box::new(ExceptionsReport::of(
                db,
                shop,
                Period::read(today, from, to)?,
            )?)
        }
        "stock" => Box::new(StockReport { db, shop, now }),
        "balances" => Box::new(BalancesReport::of(db, shop, now, args.text("kind"))?),
        _ => refuse!(
            InvalidParam,
            "A report is of sales, stock, balances or exceptions, not “%{text}”.",
            text = excerpt(name)
        ),
    })
}

fn pass(ctx: &mut Ctx, args: &Args, name: &str, limit: usize) -> Result<()> {
    let (columns, excerpt) = {
        let report = report(ctx, args, name)?;
        (report.columns(), report.excerpt(limit)?)
    };
    let row = |cells: Vec<Cell>| -> Value {
        let cells = columns.iter().zip(cells);
        cells
            .map(|(column, cell)| (column.key, column.text(cell, ctx.shop)))
            .collect()
    };
    let rows: Value = excerpt.rows.into_iter().map(row).collect();
    ctx.pass("rows", rows);
    ctx.pass("row_count", excerpt.row_count);
    for (key, figure) in excerpt.summary.figures {
        match figure {
            Figure::Count(count) => ctx.pass(key, count),
            Figure::Money(amount) => ctx.pass_amount(key, amount),
        }
    }
    Ok(())
}

fn export(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let which = args.text("report").unwrap_or("sales");
    let (name, path) = {
        let report = report(ctx, args, which)?;
        (report.name(), save(ctx, &*report)?.display().to_string())
    };
    let kind = if which == "sales" {
        "sales_export"
    } else {
        "report_export"
    };
    ctx.journal(kind, json!({"file": name}), &[])?;
    ctx.session.notice = Some(message!("Saved as %{path}"));
    ctx.pass("path", path);
    Ok(())
}

fn save(ctx: &Ctx, report: &dyn Report) -> Result<PathBuf> {
    let folder = &ctx.services.downloads;
    let (path, file) = new_csv(folder, &report.name()).map_err(|cause| {
        let folder = folder.display();
        refusal!(
            InvalidFile,
            "The report cannot be saved in %{folder}: %{cause}"
        )
    })?;
    // Half a report would pass for a whole one.
    write_csv(report, ctx.shop, BufWriter::new(file))
        .inspect_err(|_| drop(std::fs::remove_file(&path)))?;
    Ok(path)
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
