//! The till's core at full size, each figure beside its baseline. docs/performance.md has the method.
//!
//! `BENCH_PRODUCTS` sets the size (1,000,000); arguments pick parts by name.

mod catalogue;
mod shop;
mod sync;
mod timing;

use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use serde_json::json;
use tillwright_store::Fields;
use tillwright_terminal::{ImportOptions, SalesQuery};

use crate::shop::Shop;
use crate::timing::{Times, peak_memory};

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

const SCANS: usize = 2000;
const SALES: usize = 1000;
const LINES: usize = 10;

fn main() -> Result {
    if let Some(folder) = std::env::var_os(sync::FIRST_SYNC_VARIABLE) {
        return sync::first_sync(folder.as_ref());
    }
    let size = std::env::var("BENCH_PRODUCTS").map_or(Ok(1_000_000), |size| size.parse())?;
    let named: Vec<_> = std::env::args()
        .skip(1)
        .filter(|name| !name.starts_with('-'))
        .collect();
    let wanted = |part: &str| named.is_empty() || named.iter().any(|name| name == part);
    // On the disk that holds the checkout, as the temporary folder may be in memory.
    let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("bench");
    std::fs::create_dir_all(&root)?;

    // First, while the peak of memory is still its own.
    if wanted("import") {
        import(&root)?;
    }
    // Only makes it, for the window's benchmarks.
    if wanted("till") {
        Shop::sized(&root, size)?;
    }
    if wanted("scan") {
        bare_commits(&root)?.report("A bare durable SQLite commit");
        scans(&mut Shop::sized(&root, 1000)?)?.report("Scan, 1,000 products");
        scans(&mut Shop::sized(&root, size)?)?.report("Scan");
    }
    if wanted("sale") {
        bare_commits(&root)?.report("A bare durable SQLite commit");
        sales(&mut Shop::sized(&root, size)?)?.report("Completing a 10-line sale");
    }
    if wanted("search") {
        searches(&mut Shop::sized(&root, size)?)?.report("Search as you type");
    }
    if wanted("list") {
        lists(&mut Shop::sized(&root, size)?)?;
    }
    if wanted("report") {
        reports(&mut Shop::sized(&root, size)?)?;
    }
    if wanted("sync") {
        sync::run(&root, size)?;
    }
    if wanted("busy") {
        scans_during_import(&root, Shop::sized(&root, size)?)?.report("Scan during an import");
    }
    Ok(())
}

fn import(root: &Path) -> Result {
    for (rows, columns) in [(10_000, 4), (100_000, 4), (100_000, 6)] {
        let folder = tempfile::tempdir_in(root)?;
        let file = folder.path().join("products.csv");
        catalogue::write_products(&file, 0..rows, columns, 0)?;
        let shop = Shop::empty(&folder.path().join("till"))?;
        let started = Instant::now();
        let report = shop
            .importer()
            .import(&file, &ImportOptions::default(), |_| {})?;
        drop(shop);
        let (created, time) = (report.created, started.elapsed());
        println!(
            "Importing {created} products of {columns} columns: {time:.2?}, peak memory {}",
            peak_memory()
        );
    }
    Ok(())
}

fn bare_commits(root: &Path) -> Result<Times> {
    let folder = tempfile::tempdir_in(root)?;
    let sqlite = rusqlite::Connection::open(folder.path().join("bare.db"))?;
    sqlite.execute_batch(
        "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; CREATE TABLE t (n)",
    )?;
    let mut times = Times::default();
    for _ in 0..SALES {
        times.measure_paced(|| sqlite.execute("INSERT INTO t VALUES (1)", []))?;
    }
    Ok(times)
}

/// From the scan to the cart's markup, in carts of up to ten lines.
fn scans(shop: &mut Shop) -> Result<Times> {
    let mut times = Times::default();
    for _ in 0..SCANS / LINES {
        for _ in 0..LINES {
            times.measure_paced(|| shop.scan())?;
        }
        shop.tap("cart:void", json!({}))?;
    }
    Ok(times)
}

fn sales(shop: &mut Shop) -> Result<Times> {
    let mut times = Times::default();
    for _ in 0..SALES {
        (0..LINES).try_for_each(|_| shop.scan())?;
        shop.tap("checkout:start", json!({}))?;
        times.measure_paced(|| shop.tap("payment:add", json!({"method": "cash"})))?;
        shop.tap("nav:home", json!({}))?;
    }
    Ok(times)
}

/// Every prefix of the names, codes and barcodes of some products, to the first page's markup.
fn searches(shop: &mut Shop) -> Result<Times> {
    let (mut times, page) = (Times::default(), shop.page_key()?);
    for _ in 0..40 {
        let number = shop.any_product();
        for text in [catalogue::name, catalogue::code, catalogue::barcode].map(|of| of(number)) {
            for typed in text
                .char_indices()
                .map(|(at, letter)| &text[..at + letter.len_utf8()])
            {
                let view = Fields::from_iter([("search".into(), typed.into())]);
                times.measure(|| shop.terminal.set_view(&page, view))?;
            }
        }
    }
    Ok(times)
}

/// Each built-in list to its markup: opened, searched for one letter, and scrolled to its fifth page.
fn lists(shop: &mut Shop) -> Result {
    for list in ["products", "customers", "orders"] {
        let [mut opening, mut searching, mut scrolling] = [(); 3].map(|()| Times::default());
        for letter in ('a'..='z').chain('0'..='9') {
            shop.tap("nav:home", json!({}))?;
            opening.measure(|| shop.tap(&format!("nav:{list}"), json!({})))?;
            let page = shop.page_key()?;
            let view = |name: &str, value: char| {
                Fields::from_iter([(name.into(), value.to_string().into())])
            };
            scrolling.measure(|| shop.terminal.set_view(&page, view("pages", '5')))?;
            searching.measure(|| shop.terminal.set_view(&page, view("search", letter)))?;
        }
        opening.report(&format!("Opening the {list}"));
        searching.report(&format!("Searching the {list}"));
        scrolling.report(&format!("The first 240 {list}"));
    }
    Ok(())
}

/// Every past sale of the till, a tenth as many as its products, in each grouping.
fn reports(shop: &mut Shop) -> Result {
    for by in [
        "day", "hour", "product", "staff", "tender", "tax", "category", "brand",
    ] {
        let query = SalesQuery {
            from: Some("2000-01-01"),
            by: Some(by),
            ..SalesQuery::default()
        };
        let mut times = Times::default();
        for _ in 0..5 {
            times.measure(|| shop.terminal.export_sales(query, std::io::sink()))?;
        }
        times.report(&format!("Sales report by {by}"));
    }
    Ok(())
}

/// A file that reprices a tenth of the catalogue.
fn scans_during_import(root: &Path, mut shop: Shop) -> Result<Times> {
    let file = tempfile::NamedTempFile::new_in(root)?;
    let cents_more = jiff::Timestamp::now().as_second().unsigned_abs() as usize % 1000;
    catalogue::write_products(file.path(), 0..shop.products / 10, 6, cents_more)?;
    let importer = shop.importer();
    scans_during(&mut shop, || {
        importer.import_while_selling(file.path(), &ImportOptions::default(), |_| {})?;
        Ok(())
    })
}

/// Scans at the pace of a quick scanner for as long as `work` runs beside the till.
fn scans_during(shop: &mut Shop, work: impl FnOnce() -> Result + Send) -> Result<Times> {
    let is_over = AtomicBool::new(false);
    std::thread::scope(|scope| {
        let beside = scope.spawn(|| {
            let outcome = work();
            is_over.store(true, Ordering::Relaxed);
            outcome
        });
        let mut times = Times::default();
        while !is_over.load(Ordering::Relaxed) {
            for _ in 0..LINES {
                times.measure_paced(|| shop.scan())?;
            }
            shop.tap("cart:void", json!({}))?;
        }
        beside
            .join()
            .map_err(|_| "the work beside the till panicked")??;
        Ok(times)
    })
}
