//! A product row as records: the product, its price, stock, category, tax and master.

use std::collections::{BTreeMap, HashMap};

use rust_decimal::Decimal;
use tillwright_import::{ProductRow, Rejected, Variant};
use tillwright_pricing::barcode;
use tillwright_refusal::{Code, Result, refusal};
use tillwright_store::{Db, Record, Select, Tx, object};
use tillwright_trading::catalogue::{self, DEFAULT_RATE_FIELD};
use tillwright_trading::ids::stable_id;
use tillwright_trading::shop::Shop;
use tillwright_trading::stock;

use super::ImportReport;
use super::rows::RowWriter;
use crate::services::Services;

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
                .with("createddate", writer.import.services.clock.now())
                .with("s_c__is_master__c", true)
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

    fn children(&self, product: &Record, object: &str, field: &str) -> Result<Vec<Record>> {
        if self.is_new {
            return Ok(Vec::new());
        }
        Ok(self.tx.children(product, object, field)?)
    }

    fn write_price(
        &mut self,
        product: &Record,
        price: Decimal,
        is_exempt: Option<bool>,
    ) -> Result<()> {
        let entry = self
            .children(product, object::PRICE_ENTRY, "product2id")?
            .into_iter()
            .find(|entry| entry.refers_to("pricebook2id", &self.import.book));
        let mut entry = entry.unwrap_or_else(|| {
            self.new_record(object::PRICE_ENTRY)
                .with("pricebook2id", &self.import.book)
                .with("product2id", product)
        });
        let was_exempt = catalogue::is_exempt(&entry);
        if is_exempt.is_some_and(|is_exempt| is_exempt != was_exempt) {
            entry.set(
                "s_c__tax_method__c",
                if was_exempt { "inherit" } else { "exempt" },
            );
        }
        self.put_own(entry.with("unitprice", price).with("isactive", true))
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
                .with("s_c__product_id__c", product);
            level.with("s_c__stock_location_id__c", self.import.location.as_ref())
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
                    Some(percent) => tax.decimal("s_c__rate_percentage__c") == Some(percent),
                    None => tax.name().to_lowercase() == named.to_lowercase(),
                });
        match (known, percent) {
            (Some(tax), _) => Ok(Some(tax)),
            (None, Some(percent)) => {
                let tax = self
                    .new_record(object::TAX)
                    .with("name", "Tax")
                    .with("s_c__rate_percentage__c", percent);
                let tax = tax.with(DEFAULT_RATE_FIELD, false);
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
        if rate.checkbox(DEFAULT_RATE_FIELD).is_none() && catalogue::is_default_rate(self.tx, rate)?
        {
            self.tx.put(&rate.clone().with(DEFAULT_RATE_FIELD, true))?;
        }
        let link = self
            .new_record(object::PRODUCT_TAX)
            .with("s_c__product_id__c", product);
        let links = self.children(product, object::PRODUCT_TAX, "s_c__product_id__c")?;
        self.keep_only(links, "s_c__tax_id__c", rate, link)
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
        let mut links = self.children(product, object::VARIANT, "s_c__variant_product_id__c")?;
        // An export names the master by its code where it has one.
        let coded = self
            .tx
            .products_by_code(&variant.group_key)?
            .into_iter()
            .find(|master| {
                master.sc_id != product.sc_id
                    && links
                        .iter()
                        .any(|link| link.refers_to("s_c__master_product_id__c", master))
            });
        let sc_id = stable_id("master", &variant.group_key);
        let master = coded
            .or(self.tx.get(object::PRODUCT, &sc_id)?)
            .unwrap_or_else(|| {
                Record::new(object::PRODUCT, sc_id)
                    .with("s_c__slug__c", &variant.group_key)
                    .with("isactive", true)
            });
        let master = master
            .with("name", &variant.group_name)
            .with("s_c__is_master__c", true);
        self.tx.put(&master)?;
        let link = links.pop().unwrap_or_else(|| {
            self.new_record(object::VARIANT)
                .with("s_c__variant_product_id__c", product)
        });
        self.put_own(
            link.with("s_c__master_product_id__c", &master)
                .with("s_c__variant_label__c", &variant.label),
        )?;
        Ok(master)
    }

    fn write_category(&mut self, product: &Record, is_unlisted: bool, name: &str) -> Result<()> {
        let category = match self.import.categories.get(&name.to_lowercase()) {
            Some(category) => category.clone(),
            None => {
                let known = Select::from(object::CATEGORY).equal("name", name);
                let category = (self.tx.first(&known)?)
                    .unwrap_or_else(|| self.new_record(object::CATEGORY).with("name", name));
                self.tx.put(&category)?;
                self.import
                    .categories
                    .insert(name.to_lowercase(), category.clone());
                category
            }
        };
        let link = self
            .new_record(object::CATEGORY_LINK)
            .with("s_c__product_id__c", product);
        if is_unlisted {
            return self.put_own(link.with("s_c__category_id__c", &category));
        }
        let links = (self.tx).children(product, object::CATEGORY_LINK, "s_c__product_id__c")?;
        self.keep_only(links, "s_c__category_id__c", &category, link)
    }
}

/// Sets the product's own fields. What the row leaves out stays as it is.
fn describe(product: &mut Record, row: &ProductRow) {
    if product.display_name() != row.name {
        product.set("name", &row.name);
        product.set("s_c__display_name__c", "");
    }
    product.set("productcode", &row.code);
    // Its price is made active, so an archived product must not stay hidden.
    product.set("isactive", true);
    let texts = [
        ("s_c__barcode__c", &row.barcode),
        ("quantityunitofmeasure", &row.unit),
        ("description", &row.description),
        ("tw_brand", &row.brand),
    ];
    for (field, text) in texts.into_iter().filter(|(_, text)| text.is_some()) {
        product.set(field, text.as_ref());
    }
    if let Some(cost) = row.cost {
        product.set("s_c__cost_price__c", cost);
    }
    if row.stock.is_some() {
        product.set("s_c__track_inventory__c", true);
    }
    if let Some(variant) = &row.variant {
        product.set("s_c__is_master__c", false);
        product.set("s_c__variant_title__c", &variant.label);
    }
}
