//! Syncing with the stand-in org. The first sync runs in a process of its own, so that its peak of
//! memory leaves the org out.

use std::path::Path;
use std::process::Command;
use std::time::Instant;

use serde_json::json;
use tillwright_standin::org::{Config, Org};

use crate::shop::Shop;
use crate::timing::peak_memory;
use crate::{Result, scans_during};

/// Names the till's folder to the process that runs the first sync.
pub const FIRST_SYNC_VARIABLE: &str = "BENCH_FIRST_SYNC";

/// The org has a tenth of the catalogue's size in products, and the backlog a twentieth of that in sales.
pub fn run(root: &Path, size: usize) -> Result {
    let products = (size / 10).max(1);
    let org = Org::start(Config {
        generated_products: products,
        ..Config::demo()
    })?;
    let folder = tempfile::tempdir_in(root)?;
    connect(&org, folder.path())?;
    let mut first_sync = Command::new(std::env::current_exe()?);
    if !first_sync
        .env(FIRST_SYNC_VARIABLE, folder.path())
        .status()?
        .success()
    {
        return Err("the first sync failed".into());
    }
    println!(
        "  of {products} products and their prices, in {} calls",
        org.api_calls()
    );

    let mut shop = Shop::open(folder.path(), products)?;
    shop.code_of = |number| format!("GEN{:06}", number + 1);
    let salesforce = shop.terminal.salesforce().clone();
    let calls_of_a_sync = || -> Result<_> {
        let (before, started) = (org.api_calls(), Instant::now());
        salesforce.sync()?;
        Ok((org.api_calls() - before, started.elapsed()))
    };
    let objects = shop.terminal.sync_status()?["objects"]
        .as_array()
        .map_or(0, Vec::len);
    let (idle_calls, time) = calls_of_a_sync()?;
    println!("An idle poll of {objects} objects: {idle_calls} calls, {time:.2?}");

    shop.sign_in()?;
    shop.tap("shift:open", json!({"amount": 100}))?;
    let store = shop.terminal.store();
    store.write(|tx| tillwright_salesforce::reload(tx, None))?;
    scans_during(&mut shop, || calls_of_a_sync().map(drop))?.report("Scan during a full sync");

    let sales = (products / 20).max(1);
    for _ in 0..sales {
        (0..2).try_for_each(|_| shop.scan())?;
        // Unlike the generated products, this one has stock to move.
        shop.tap("cart:scan", json!({"code": "SKU123"}))?;
        shop.tap("payment:add", json!({"method": "cash"}))?;
    }
    shop.tap("sync:pause", json!({}))?;
    let (calls, time) = calls_of_a_sync()?;
    let arrived = org.query("SELECT COUNT() FROM Order")?.len();
    println!(
        "A backlog of {sales} three-line sales: {arrived} arrived in {calls} calls, {time:.2?}"
    );
    Ok(())
}

fn connect(org: &Org, folder: &Path) -> Result {
    let terminal = Shop::open(folder, 0)?.terminal;
    let sign_in = terminal.salesforce().sign_in(org.url(), "demo", "demo")?;
    terminal.connect(&sign_in, sign_in.register(Some("Register 1"))?, false)?;
    Ok(())
}

pub fn first_sync(folder: &Path) -> Result {
    let (shop, started) = (Shop::open(folder, 0)?, Instant::now());
    let records = shop.terminal.salesforce().sync()?.received;
    let time = started.elapsed();
    let rate = records as f64 / time.as_secs_f64();
    println!(
        "First sync: {records} records in {time:.2?}, {rate:.0} a second, peak memory {}",
        peak_memory()
    );
    Ok(())
}
