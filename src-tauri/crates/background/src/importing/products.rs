//! A product row as records: the product, its price, stock, category, tax and master.

use std::collections::{BTreeMap, HashMap};

use rust_decimal::Decimal;
use tillwright_import::{ProductRow, Rejected, Variant};
use tillwright_pricing::barcode;
use tillwright_refusal::{Code, Result, refusal};
use tillwright_store::fields::{
    CategoryLink, Common, Field, PriceEntry, Product, ProductTax, Reference, StockLevel, TaxRecord,
    VariantLink,
};
use tillwright_store::{Db, Record, Select, Tx, object};
use tillwright_trading::ids::stable_id;
use tillwright_trading::{Shop, catalogue, stock};

use super::ImportReport;
use super::rows::RowWriter;
use crate::Services;

const MAX_BARCODE_WARNINGS: usize = 100;

/// What an import of products keeps from one row to the next.
pub(super) struct Products<'a> {
    services: &'a Services,
    book: Record,
    location: Option<Record>,
    /// By lower-case name.
    categories: HashMap<String, Record>,
    /// New records that no other row reads, held back to be inserted together.
    held: Vec<Record>,
    /// The batch's barcodes, with their rows.
    barcodes: Vec<(u32, String)>,
    /// The last row that had each, and its spelling there.
    shared_barcodes: BTreeMap<String, (u32, String)>,
}

impl<'a> Products<'a> {
    pub fn new(db: &Db, shop: &Shop, services: &'a Services) -> Result<Self> {
        Ok(Self {
            services,
            book: catalogue::own_book(db, shop)?,
            location: stock::location(db, shop)?,
            categories: HashMap::new(),
            held: Vec::new(),
            barcodes: Vec::new(),
            shared_barcodes: BTreeMap::new(),
        })
    }
}

impl RowWriter<ProductRow> for Products<'_> {
    fn write(&mut self, tx: &Tx, row: ProductRow, report: &mut ImportReport) -> Result<()> {
        match ProductWriter::write(tx, self, &row) {
            Ok(is_new) => report.count(is_new),
            Err(error) if error.code == Code::InvalidParam => report.reject(Rejected {
                row: row.row,
                reason: error.to_string(),
            }),
            Err(error) => return Err(error),
        }
        self.barcodes
            .extend(row.barcode.map(|code| (row.row, code)));
        Ok(())
    }

    fn flush(&mut self, tx: &Tx) -> Result<()> {
        tx.insert_all(&self.held)?;
        self.held.clear();
        for (row, code) in self.barcodes.drain(..) {
            if self.shared_barcodes.len() < MAX_BARCODE_WARNINGS && tx.is_shared_barcode(&code)? {
                self.shared_barcodes
                    .insert(barcode::key(&code), (row, code));
            }
        }
        Ok(())
    }

    /// Asks again about each shared barcode, as a later row may have moved it off the other product.
    fn warnings(&self, db: &Db) -> Result<Vec<String>> {
        let mut warnings = Vec::new();
        for (row, code) in self.shared_barcodes.values() {
            if let [first, second, rest @ ..] = &db.products_by_barcode(code)?[..] {
                let (first, second) = (first.name(), second.name());
                let others = match rest.len() {
                    0 => String::new(),
                    more => format!(" and {more} more"),
                };
                warnings.push(format!(
                    "Row {row}: The barcode {code} is shared by “{first}” and “{second}”{others}. \
                     Scanning it will offer a choice."
                ));
            }
        }
        Ok(warnings)
    }
}

struct ProductWriter<'a, 'b> {
    tx: &'a Tx<'a>,
    import: &'a mut Products<'b>,
    /// A new product has nothing to look up, and its records can be held back.
    is_new: bool,
}

impl<'a, 'b> ProductWriter<'a, 'b> {
    fn new_record(&self, object: &str) -> Record {
        Record::new(object, self.import.services.ids.next())
    }

    /// Returns whether the product is new. A row that is refused has written nothing.
    fn write(tx: &'a Tx<'a>, import: &'a mut Products<'b>, row: &ProductRow) -> Result<bool> {
        let existing = tx.products_by_code(&row.code)?.into_iter().next();
        let is_new = existing.is_none();
        let mut writer = Self { tx, import, is_new };
        let rate = row.tax_rate.as_deref().map(|rate| writer.rate(rate));
        let rate = rate.transpose()?;
        let mut product = existing.unwrap_or_else(|| {
            (writer.new_record(object::PRODUCT))
                .having(Common::CREATED_DATE, writer.import.services.clock.now())
                .having(Product::IS_MASTER, true)
        });
        describe(&mut product, row);

        let is_exempt = match (row.taxable, &rate) {
            (Some(false), _) | (_, Some(None)) => Some(true),
            (None, None) => None,
            _ => Some(false),
        };
        writer.write_price(&product, row.price, is_exempt)?;
        if let Some(count) = row.stock {
            writer.write_stock(&product, count)?;
        }
        if let Some(Some(rate)) = rate {
            writer.write_rate(&product, &rate)?;
        }
        let variant = row.variant.as_ref();
        let master = variant.map(|variant| writer.write_master(&product, variant));
        let master = master.transpose()?;
        if let Some(category) = &row.category {
            let listed = master.as_ref().unwrap_or(&product);
            writer.write_category(listed, is_new && master.is_none(), category)?;
        }
        writer.put_own(product)?;
        Ok(is_new)
    }

    /// Writes a record that belongs to this row's product alone.
    fn put_own(&mut self, record: Record) -> Result<()> {
        if self.is_new {
            self.import.held.push(record);
        } else {
            self.tx.put(&record)?;
        }
        Ok(())
    }

    fn referring(&self, product: &Record, field: &Field<Reference>) -> Result<Vec<Record>> {
        if self.is_new {
            return Ok(Vec::new());
        }
        Ok(self.tx.referring(product, field)?)
    }

    fn write_price(
        &mut self,
        product: &Record,
        price: Decimal,
        is_exempt: Option<bool>,
    ) -> Result<()> {
        let entry = self
            .referring(product, PriceEntry::PRODUCT_ID)?
            .into_iter()
            .find(|entry| entry.refers_to(PriceEntry::PRICE_BOOK_ID, &self.import.book));
        let mut entry = entry.unwrap_or_else(|| {
            self.new_record(object::PRICE_ENTRY)
                .having(PriceEntry::PRICE_BOOK_ID, &self.import.book)
                .having(PriceEntry::PRODUCT_ID, product)
        });
        let was_exempt = catalogue::is_exempt(&entry);
        if is_exempt.is_some_and(|is_exempt| is_exempt != was_exempt) {
            entry.assign(
                Common::TAX_METHOD,
                if was_exempt { "inherit" } else { "exempt" },
            );
        }
        self.put_own(
            entry
                .having(PriceEntry::UNIT_PRICE, price)
                .having(Common::IS_ACTIVE, true),
        )
    }

    fn write_stock(&mut self, product: &Record, count: Decimal) -> Result<()> {
        let level = if self.is_new {
            None
        } else {
            stock::level(self.tx, product, self.import.location.as_ref())?
        };
        let mut level = level.unwrap_or_else(|| {
            let level = self
                .new_record(object::STOCK_LEVEL)
                .having(StockLevel::PRODUCT_ID, product);
            level.having(StockLevel::STOCK_LOCATION_ID, self.import.location.as_ref())
        });
        let difference = count.saturating_sub(stock::on_hand(&level));
        stock::shift_counts(&mut level, difference);
        self.put_own(level)
    }

    /// The rate of this name or percentage, made if it is a new percentage; `None` for 0 %.
    fn rate(&self, named: &str) -> Result<Option<Record>> {
        let percent = named.parse::<Decimal>().ok();
        if percent.is_some_and(|percent| percent.is_zero()) {
            return Ok(None);
        }
        let known =
            self.tx
                .all(&Select::from(object::TAX))?
                .into_iter()
                .find(|tax| match percent {
                    Some(percent) => tax.get(TaxRecord::RATE_PERCENTAGE) == Some(percent),
                    None => tax.name().to_lowercase() == named.to_lowercase(),
                });
        match (known, percent) {
            (Some(tax), _) => Ok(Some(tax)),
            (None, Some(percent)) => {
                let tax = self
                    .new_record(object::TAX)
                    .having(Common::NAME, "Tax")
                    .having(TaxRecord::RATE_PERCENTAGE, percent);
                let tax = tax.having(TaxRecord::DEFAULT, false);
                self.tx.put(&tax)?;
                Ok(Some(tax))
            }
            (None, None) => Err(refusal!(
                InvalidParam,
                "The store has no tax rate called “%{name}”.",
                name = named
            )),
        }
    }

    fn write_rate(&self, product: &Record, rate: &Record) -> Result<()> {
        // Linking a product to a general rate must not take that rate away from the others.
        if rate.get(TaxRecord::DEFAULT).is_none() && catalogue::is_default_rate(self.tx, rate)? {
            self.tx
                .put(&rate.clone().having(TaxRecord::DEFAULT, true))?;
        }
        let link = self
            .new_record(object::PRODUCT_TAX)
            .having(ProductTax::PRODUCT_ID, product);
        let links = self.referring(product, ProductTax::PRODUCT_ID)?;
        self.keep_only(links, ProductTax::TAX_ID, rate, link)
    }

    /// Leaves `links` as they are if one points at `target`; otherwise `new` replaces them.
    fn keep_only(
        &self,
        links: Vec<Record>,
        field: &str,
        target: &Record,
        new: Record,
    ) -> Result<()> {
        if !links.iter().any(|link| link.refers_to(field, target)) {
            links
                .iter()
                .try_for_each(|link| self.tx.delete(link).map(drop))?;
            self.tx.put(&new.with(field, target))?;
        }
        Ok(())
    }

    fn write_master(&mut self, product: &Record, variant: &Variant) -> Result<Record> {
        let mut links = self.referring(product, VariantLink::VARIANT_PRODUCT_ID)?;
        // An export names the master by its code where it has one.
        let coded = self
            .tx
            .products_by_code(&variant.group_key)?
            .into_iter()
            .find(|master| {
                master.sc_id != product.sc_id
                    && links
                        .iter()
                        .any(|link| link.refers_to(VariantLink::MASTER_PRODUCT_ID, master))
            });
        let sc_id = stable_id("master", &variant.group_key);
        let master = coded
            .or(self.tx.get(object::PRODUCT, &sc_id)?)
            .unwrap_or_else(|| {
                Record::new(object::PRODUCT, sc_id)
                    .having(Product::SLUG, &variant.group_key)
                    .having(Common::IS_ACTIVE, true)
            });
        let master = master
            .having(Common::NAME, &variant.group_name)
            .having(Product::IS_MASTER, true);
        self.tx.put(&master)?;
        let link = links.pop().unwrap_or_else(|| {
            self.new_record(object::VARIANT)
                .having(VariantLink::VARIANT_PRODUCT_ID, product)
        });
        self.put_own(
            link.having(VariantLink::MASTER_PRODUCT_ID, &master)
                .having(VariantLink::VARIANT_LABEL, &variant.label),
        )?;
        Ok(master)
    }

    fn write_category(&mut self, product: &Record, is_unlisted: bool, name: &str) -> Result<()> {
        let category = match self.import.categories.get(&name.to_lowercase()) {
            Some(category) => category.clone(),
            None => {
                let known = Select::from(object::CATEGORY).equal(Common::NAME, name);
                let category = (self.tx.first(&known)?).unwrap_or_else(|| {
                    self.new_record(object::CATEGORY).having(Common::NAME, name)
                });
                self.tx.put(&category)?;
                self.import
                    .categories
                    .insert(name.to_lowercase(), category.clone());
                category
            }
        };
        let link = self
            .new_record(object::CATEGORY_LINK)
            .having(CategoryLink::PRODUCT_ID, product);
        if is_unlisted {
            return self.put_own(link.having(CategoryLink::CATEGORY_ID, &category));
        }
        let links = (self.tx).referring(product, CategoryLink::PRODUCT_ID)?;
        self.keep_only(links, CategoryLink::CATEGORY_ID, &category, link)
    }
}

/// Sets the product's own fields. What the row leaves out stays as it is.
fn describe(product: &mut Record, row: &ProductRow) {
    if product.display_name() != row.name {
        product.assign(Common::NAME, &row.name);
        product.assign(Common::DISPLAY_NAME, "");
    }
    product.assign(Product::PRODUCT_CODE, &row.code);
    // Its price is made active, so an archived product must not stay hidden.
    product.assign(Common::IS_ACTIVE, true);
    let texts = [
        (Product::BARCODE, &row.barcode),
        (Product::QUANTITY_UNIT_OF_MEASURE, &row.unit),
        (Product::DESCRIPTION, &row.description),
        (Product::BRAND_NAME, &row.brand),
    ];
    for (field, text) in texts.into_iter().filter(|(_, text)| text.is_some()) {
        product.assign(field, text.as_ref());
    }
    if let Some(cost) = row.cost {
        product.assign(Product::COST_PRICE, cost);
    }
    if row.stock.is_some() {
        product.assign(Product::TRACK_INVENTORY, true);
    }
    if let Some(variant) = &row.variant {
        product.assign(Product::IS_MASTER, false);
        product.assign(Product::VARIANT_TITLE, &variant.label);
    }
}
