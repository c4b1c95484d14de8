//! Files out: the catalogue, a page of products at a time, and reports.

use std::io::{self, Write};

use jiff::Timestamp;
use tillwright_import::{ProductRow, TableWriter, Variant};
use tillwright_refusal::{Result, refusal};
use tillwright_store::fields::{Product, ProductTax};
use tillwright_store::{Db, Record, object};
use tillwright_trading::reports::Report;
use tillwright_trading::{PriceList, Shop, catalogue, stock};

pub(super) fn products(db: &Db, shop: &Shop, now: Timestamp, out: impl Write) -> Result<()> {
    let prices = PriceList::for_contact(db, shop, now, None)?;
    let mut failure = None;
    let rows = db
        .stream(object::PRODUCT)
        .map(|product| row(db, shop, &prices, &product?));
    let rows = rows
        .map_while(|row| row.map_err(|error| failure = Some(error)).ok())
        .flatten();
    tillwright_import::write_products(rows, out)
        .map_err(|cause| refusal!(InvalidFile, "The export could not be written: %{cause}"))?;
    failure.map_or(Ok(()), Err)
}

/// `None` for a product that cannot be sold as it is: a master, or one with no price.
fn row(db: &Db, shop: &Shop, prices: &PriceList, product: &Record) -> Result<Option<ProductRow>> {
    let Some(quote) = prices.quote(product)? else {
        return Ok(None);
    };
    if !catalogue::variants(db, product)?.is_empty() {
        return Ok(None);
    }
    let master = catalogue::master_of(db, product)?;
    let categories = catalogue::categories(db, master.as_ref().unwrap_or(product))?;
    let entry = quote
        .entry
        .as_ref()
        .map_or(Ok(None), |id| db.get(object::PRICE_ENTRY, id))?;
    let has_own_rate = !db.referring(product, ProductTax::PRODUCT_ID)?.is_empty();
    let text = |field| product.get(field).map(str::to_owned);
    let label = match &master {
        Some(master) => catalogue::variants(db, master)?
            .into_iter()
            .find(|(_, variant)| variant.sc_id == product.sc_id),
        None => None,
    };
    Ok(Some(ProductRow {
        row: 0,
        code: text(Product::PRODUCT_CODE).unwrap_or_else(|| product.sc_id.clone()),
        name: product.display_name().into(),
        price: quote.original_price,
        barcode: text(Product::BARCODE),
        category: categories.first().map(|category| category.name().into()),
        stock: stock::tracked_level(db, shop, product)?
            .as_ref()
            .map(stock::on_hand),
        unit: text(Product::QUANTITY_UNIT_OF_MEASURE),
        taxable: Some(!entry.as_ref().is_some_and(catalogue::is_exempt)),
        tax_rate: quote
            .rates
            .first()
            .filter(|_| has_own_rate)
            .map(|rate| rate.percent.to_string()),
        cost: product
            .get(Product::COST_PRICE)
            .map(|cost| shop.currency.round(cost)),
        description: text(Product::DESCRIPTION),
        brand: text(Product::BRAND_NAME),
        variant: master.zip(label).map(|(master, (label, _))| Variant {
            group_key: master
                .get(Product::PRODUCT_CODE)
                .or(master.get(Product::SLUG))
                .unwrap_or(&master.sc_id)
                .into(),
            group_name: master.name().into(),
            label,
        }),
    }))
}

/// Writes a report, a row at a time, as CSV in which a spreadsheet finds no formula.
pub fn write_csv(report: &dyn Report, shop: &Shop, out: impl Write) -> Result<()> {
    let unwritten =
        |cause: io::Error| refusal!(InvalidFile, "The report could not be written: %{cause}");
    let columns = report.columns();
    let header: Vec<_> = columns.iter().map(|column| column.key).collect();
    let mut table = TableWriter::new(&header, out).map_err(unwritten)?;
    report.read(&mut |cells, _| {
        let texts = columns.iter().zip(cells);
        let texts = texts.map(|(column, cell)| column.text(cell, shop).unwrap_or_default());
        table.row(texts).map_err(unwritten)
    })?;
    table.finish().map_err(unwritten)
}
