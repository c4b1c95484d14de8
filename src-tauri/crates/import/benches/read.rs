//! Times reading a product file of the usual size and of ten times that.

use std::error::Error;
use std::io::BufWriter;
use std::time::Instant;

use rust_decimal::Decimal;
use tillwright_import::{Options, ProductRow, Sheet, write_products};
use tillwright_pricing::{Currency, Locale};

fn product(index: u32) -> ProductRow {
    ProductRow {
        code: format!("SKU-{index}"),
        name: format!("Crème, \"large\" jar {index}"),
        price: Decimal::new((index % 50_000).into(), 2),
        barcode: Some(format!("40{index:011}")),
        category: Some(format!("Aisle {}", index % 40)),
        stock: Some((index % 90).into()),
        ..ProductRow::default()
    }
}

/// Only Linux reports it this way.
fn peak_memory() -> Option<String> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let peak = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(peak.trim().to_owned())
}

fn main() -> Result<(), Box<dyn Error>> {
    let options = Options::new(Locale::default(), Currency::from_code("USD")?);
    for rows in [100_000, 1_000_000] {
        let file = tempfile::NamedTempFile::new()?;
        write_products((0..rows).map(product), BufWriter::new(&file))?;
        let start = Instant::now();
        let sheet = Sheet::open(&file, &options)?;
        let opened = start.elapsed();
        let read = sheet
            .products()?
            .try_fold(0, |count, row| row.map(|_| count + 1))?;
        println!(
            "{read} rows: open {opened:.2?}, open and read {:.2?}, peak memory {}",
            start.elapsed(),
            peak_memory().as_deref().unwrap_or("unknown")
        );
    }
    Ok(())
}
