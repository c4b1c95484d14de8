#![allow(clippy::unwrap_used)]

mod customers;
mod dialects;
mod export;
mod files;
mod values;
mod workbooks;

use proptest::test_runner::{Config, RngSeed};
use tempfile::NamedTempFile;
use tillwright_import::{Options, ProductRow, Rejected, Sheet};
use tillwright_pricing::{Currency, Locale};

struct Import {
    products: Vec<ProductRow>,
    rejected: Vec<Rejected>,
    warnings: Vec<String>,
}

impl Import {
    fn each(&self, show: impl Fn(&ProductRow) -> String) -> Vec<String> {
        self.products.iter().map(show).collect()
    }

    /// The products without their row numbers. Nothing may have been rejected.
    fn whole(self) -> Vec<ProductRow> {
        assert_eq!(self.rejected, []);
        let unnumbered = |product| ProductRow { row: 0, ..product };
        self.products.into_iter().map(unnumbered).collect()
    }

    fn rejections(&self) -> Vec<String> {
        self.rejected.iter().map(Rejected::to_string).collect()
    }
}

fn store(locale: &str, currency: &str) -> Options {
    Options::new(
        Locale::from_tag(locale).unwrap(),
        Currency::from_code(currency).unwrap(),
    )
}

fn us() -> Options {
    store("en-US", "USD")
}

fn saved(content: impl AsRef<[u8]>) -> NamedTempFile {
    let file = NamedTempFile::new().unwrap();
    std::fs::write(&file, content).unwrap();
    file
}

fn try_import(content: impl AsRef<[u8]>, options: &Options) -> tillwright_import::Result<Import> {
    let file = saved(content);
    let sheet = Sheet::open(&file, options)?;
    let (mut products, mut rejected) = (Vec::new(), Vec::new());
    for row in sheet.products()? {
        match row {
            Ok(product) => products.push(product),
            Err(rejection) => rejected.push(rejection),
        }
    }
    Ok(Import {
        products,
        rejected,
        warnings: sheet.warnings(),
    })
}

fn import(content: impl AsRef<[u8]>) -> Import {
    try_import(content, &us()).unwrap()
}

fn refusal(content: impl AsRef<[u8]>) -> String {
    try_import(content, &us()).err().unwrap().to_string()
}

fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(2),
        failure_persistence: None,
        ..Config::default()
    }
}
