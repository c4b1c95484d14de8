//! A product row as records: the product, its price, stock, category, tax and master.

use std::collections::{BTreeMap, HashMap};

use rust_decimal::Decimal;
use tillwright_import::{ProductRow, Rejected, Variant};
use tillwright_pricing::barcode;
use tillwright_store::{Db, Record, Select, Tx, object};

use super::rows::RowWriter;
use super::{ImportReport, stable_id};
use crate::catalogue::{self, DEFAULT_RATE_FIELD};
use crate::shop::Shop;
use crate::{Code, Result, Services, stock};

const MAX_BARCODE_WARNINGS: usize = 100;

/// What an import of products keeps from one row to the next.
pub(super) struct Products<'a> {
    services: &'a Services,
    book: Record,
    location: Option<Record>,
    /// By lower-case name.
    categories: HashMap<String, Record>,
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
            shared_barcodes: BTreeMap::new(),
        })
    }
}

impl RowWriter<ProductRow> for Products<'_> {
    fn write(&mut self, tx: &Tx, row: ProductRow, report: &mut ImportReport) -> Result<()> {
        match (ProductWriter { tx, import: self }).write(&row) {
            Ok(is_new) => report.count(is_new),
            Err(error) if error.code == Code::InvalidParam => report.reject(Rejected {
                row: row.row,
                reason: error.message,
            }),
            Err(error) => return Err(error),
        }
        if let Some(code) = row.barcode
            && self.shared_barcodes.len() < MAX_BARCODE_WARNINGS
            && tx.is_shared_barcode(&code)?
        {
            self.shared_barcodes
                .insert(barcode::key(&code), (row.row, code));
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
}

impl ProductWriter<'_, '_> {
    fn new_record(&self, object: &str) -> Record {
        Record::new(object, self.import.services.ids.next())
    }

    /// Returns whether the product is new. A row that is refused has written nothing.
    fn write(&mut self, row: &ProductRow) -> Result<bool> {
        let rate = row
            .tax_rate
            .as_deref()
            .map(|rate| self.rate(rate))
            .transpose()?;
        let existing = self.tx.products_by_code(&row.code)?.into_iter().next();
        let is_new = existing.is_none();
        let mut product = existing.unwrap_or_else(|| {
            let product = self
                .new_record(object::PRODUCT)
                .with("createddate", self.import.services.clock.now());
            product.with("s_c__is_master__c", true)
        });
        describe(&mut product, row);
        self.tx.put(&product)?;

        // A new product has nothing to look up, which halves the work of a first import.
        let children = |object, field| {
            if is_new {
                Ok(Vec::new())
            } else {
                self.tx.children(&product, object, field)
            }
        };
        let is_exempt = match (row.taxable, &rate) {
            (Some(false), _) | (_, Some(None)) => Some(true),
            (None, None) => None,
            _ => Some(false),
        };
        self.write_price(
            &product,
            children(object::PRICE_ENTRY, "product2id")?,
            row.price,
            is_exempt,
        )?;
        if let Some(count) = row.stock {
            self.write_stock(&product, is_new, count)?;
        }
        if let Some(Some(rate)) = rate {
            self.write_rate(
                &product,
                children(object::PRODUCT_TAX, "s_c__product_id__c")?,
                &rate,
            )?;
        }
        let listed = match &row.variant {
            Some(variant) => self.write_master(
                &product,
                children(object::VARIANT, "s_c__variant_product_id__c")?,
                variant,
            )?,
            None => product,
        };
        if let Some(category) = &row.category {
            let is_unlisted = is_new && row.variant.is_none();
            self.write_category(&listed, is_unlisted, category)?;
        }
        Ok(is_new)
    }

    fn write_price(
        &self,
        product: &Record,
        entries: Vec<Record>,
        price: Decimal,
        is_exempt: Option<bool>,
    ) -> Result<()> {
        let entry = entries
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
        self.tx
            .put(&entry.with("unitprice", price).with("isactive", true))?;
        Ok(())
    }

    fn write_stock(&self, product: &Record, is_new: bool, count: Decimal) -> Result<()> {
        let level = if is_new {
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
        self.tx.put(&level)?;
        Ok(())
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
            (None, None) => {
                Err(Code::InvalidParam
                    .because(format!("The store has no tax rate called “{named}”.")))
            }
        }
    }

    fn write_rate(&self, product: &Record, links: Vec<Record>, rate: &Record) -> Result<()> {
        // Linking a product to a general rate must not take that rate away from the others.
        if rate.checkbox(DEFAULT_RATE_FIELD).is_none() && catalogue::is_default_rate(self.tx, rate)?
        {
            self.tx.put(&rate.clone().with(DEFAULT_RATE_FIELD, true))?;
        }
        let link = self
            .new_record(object::PRODUCT_TAX)
            .with("s_c__product_id__c", product);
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

    fn write_master(
        &self,
        product: &Record,
        mut links: Vec<Record>,
        variant: &Variant,
    ) -> Result<Record> {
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
        self.tx.put(
            &link
                .with("s_c__master_product_id__c", &master)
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
        let links = match is_unlisted {
            true => Vec::new(),
            false => self
                .tx
                .children(product, object::CATEGORY_LINK, "s_c__product_id__c")?,
        };
        let link = self
            .new_record(object::CATEGORY_LINK)
            .with("s_c__product_id__c", product);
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
