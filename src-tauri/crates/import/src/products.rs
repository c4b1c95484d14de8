//! From rows to products.

use std::collections::{HashMap, HashSet};

use rust_decimal::Decimal;
use serde::Serialize;
use tillwright_pricing::{Figure, barcode, excerpt};

use crate::cell::{fold, is_digits};
use crate::codes::{FirstRows, slug};
use crate::error::Checked;
use crate::limits::MAX_VALUE_CHARS;
use crate::numbers::Numbers;
use crate::record::{Record, fits};
use crate::warnings::Topic;
use crate::{Dialect, Field, Options};

/// One sellable product or variant. A field is `None` where the file lacks the column or leaves
/// the cell blank, so that importing again leaves it alone.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize)]
pub struct ProductRow {
    /// As a spreadsheet numbers it.
    pub row: u32,
    /// The product's identity: unique in the file whatever its case, and the same on each import.
    pub code: String,
    /// In full, such as `Wool Hat - Red / L`.
    pub name: String,
    pub price: Decimal,
    pub barcode: Option<String>,
    pub category: Option<String>,
    pub stock: Option<Decimal>,
    /// `kg` and `lb` are always spelt so. Anything else is as written.
    pub unit: Option<String>,
    pub taxable: Option<bool>,
    /// A percentage as a bare number (`8.25`), or else a rate's name as written.
    pub tax_rate: Option<String>,
    pub cost: Option<Decimal>,
    pub description: Option<String>,
    pub brand: Option<String>,
    pub variant: Option<Variant>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Variant {
    /// The same for every variant of one product.
    pub group_key: String,
    pub group_name: String,
    /// Such as `Red / L`.
    pub label: String,
}

/// What a row needs to know about the rest of its file.
#[derive(Debug)]
pub(crate) struct Survey {
    dialect: Dialect,
    numbers: Numbers,
    /// Each SKU in lower case, and whether it is repeated.
    skus: HashMap<String, bool>,
    /// Shopify gives these on only one row of a handle.
    parents: HashMap<String, Parent>,
    /// Square's items that have a variation besides "Regular".
    varied: HashSet<String>,
}

#[derive(Debug, Clone)]
struct Parent {
    name: String,
    category: Option<String>,
    brand: Option<String>,
}

impl Parent {
    fn read(record: &Record<'_>) -> Checked<Self> {
        Ok(Self {
            name: record.text(Field::Name)?.ok_or("It has no name.")?,
            category: record.text(Field::Category)?,
            brand: record.text(Field::Brand)?,
        })
    }
}

impl Survey {
    pub fn new(dialect: Dialect, options: &Options) -> Self {
        Self {
            dialect,
            numbers: Numbers::new(options.locale, options.currency),
            skus: HashMap::new(),
            parents: HashMap::new(),
            varied: HashSet::new(),
        }
    }

    /// Whether the file comes from a program that lets a SKU be missing or repeated.
    fn has_loose_codes(&self) -> bool {
        matches!(self.dialect, Dialect::Shopify | Dialect::Square)
    }

    pub fn observe(&mut self, record: &Record<'_>) {
        self.numbers.observe(record);
        if !self.has_loose_codes() {
            return;
        }
        if let Ok(Some(sku)) = record.identifier(Field::Code) {
            let entry = self.skus.entry(sku.to_lowercase());
            entry.and_modify(|repeated| *repeated = true).or_default();
        }
        let handle = record.raw(Field::VariantOf);
        if self.dialect == Dialect::Square && !is_square_default(record.raw(Field::Variant)) {
            self.varied.insert(record.raw(Field::Name).to_owned());
        } else if !handle.is_empty()
            && let Ok(parent) = Parent::read(record)
        {
            self.parents.entry(handle.to_owned()).or_insert(parent);
        }
    }
}

fn is_square_default(variation: &str) -> bool {
    variation.is_empty() || variation.eq_ignore_ascii_case("regular")
}

pub(crate) struct ProductReader<'a> {
    survey: &'a Survey,
    codes: FirstRows,
    /// How many times each made code was wanted, so that many equal rows take linear time.
    made: HashMap<String, u32>,
    /// The last description, and the handle that it belongs to.
    description: (String, Option<String>),
}

impl<'a> ProductReader<'a> {
    pub fn new(survey: &'a Survey) -> Self {
        Self {
            survey,
            codes: FirstRows::default(),
            made: HashMap::new(),
            description: Default::default(),
        }
    }

    /// `None` for a row that only adds an image.
    pub fn read(&mut self, record: &mut Record<'_>) -> Checked<Option<ProductRow>> {
        use Field::{Barcode, Code, Name, Price};

        let is_blank = |field| record.raw(field).is_empty();
        if self.survey.dialect == Dialect::Shopify
            && [Name, Price, Code, Barcode, Field::Variant]
                .into_iter()
                .all(is_blank)
        {
            return Ok(None);
        }
        let description = self.description(record)?;
        let parent = match self.survey.parents.get(record.raw(Field::VariantOf)) {
            Some(parent) if is_blank(Name) => parent.clone(),
            _ => Parent::read(record)?,
        };
        let (name, variant) = self.name_and_variant(record, parent.name)?;
        let numbers = &self.survey.numbers;
        let (taxable, tax_rate) = read_tax(record)?;
        let mut product = ProductRow {
            row: record.number(),
            code: String::new(),
            name,
            price: numbers.price(record)?,
            barcode: read_barcode(record)?,
            category: parent.category,
            stock: numbers.number(record, Field::Stock)?,
            unit: record.text(Field::Unit)?.map(unit),
            taxable,
            tax_rate,
            cost: numbers.money(record, Field::Cost)?,
            description,
            brand: parent.brand,
            variant,
        };
        product.code = self.code(record, &product)?;
        Ok(Some(product))
    }

    fn description(&mut self, record: &Record<'_>) -> Checked<Option<String>> {
        if self.survey.dialect != Dialect::Shopify {
            return record.description(false);
        }
        let handle = record.raw(Field::VariantOf);
        let own = record.description(true)?;
        if own.is_some() || handle.is_empty() || handle != self.description.0 {
            self.description = (handle.to_owned(), own);
        }
        Ok(self.description.1.clone())
    }

    fn name_and_variant(
        &self,
        record: &Record<'_>,
        name: String,
    ) -> Checked<(String, Option<Variant>)> {
        let options = [Field::Variant, Field::Option2, Field::Option3]
            .into_iter()
            .filter_map(|field| record.text(field).transpose());
        let label = options.collect::<Checked<Vec<_>>>()?.join(" / ");
        let is_placeholder = match self.survey.dialect {
            Dialect::Shopify => label.eq_ignore_ascii_case("default title"),
            Dialect::Square => !self.survey.varied.contains(record.raw(Field::Name)),
            _ => false,
        };
        if label.is_empty() || is_placeholder {
            return Ok((name, None));
        }
        let (name, group_name) = match record.text(Field::VariantOfName)? {
            Some(group_name) => (name, group_name),
            None => (format!("{name} - {label}"), name),
        };
        fits(Field::Name, &name, MAX_VALUE_CHARS)?;
        let group_key = record.identifier(Field::VariantOf)?;
        let variant = Variant {
            group_key: group_key.unwrap_or_else(|| slug([&group_name, ""])),
            group_name,
            label,
        };
        Ok((name, Some(variant)))
    }

    fn code(&mut self, record: &mut Record<'_>, product: &ProductRow) -> Checked<String> {
        let given = record.identifier(Field::Code)?;
        let is_repeated = |code: &str| self.survey.skus.get(&code.to_lowercase()) == Some(&true);
        let code = match given {
            // No row keeps a repeated SKU, so that sorting the file changes no product's identity.
            Some(sku) if is_repeated(&sku) => {
                let code = self.make_code(record, product)?;
                let message =
                    format!("The SKU “{sku}” is repeated, so this row has the code “{code}”.");
                record.warn(Topic::RepeatedCode, message);
                code
            }
            Some(code) => code,
            None => {
                let code = if self.survey.has_loose_codes() {
                    self.make_code(record, product)?
                } else if record.has(Field::Code) {
                    return Err("It has no code.".into());
                } else {
                    (product.barcode.clone()).unwrap_or_else(|| slug([&product.name, ""]))
                };
                let message = format!("It has no code, so it was given “{code}”.");
                record.warn(Topic::MissingCode, message);
                code
            }
        };
        match self.codes.claim(&code, product.row) {
            Ok(()) => Ok(code),
            Err(first) => Err(format!("The code “{code}” is already used in row {first}.")),
        }
    }

    /// A code from the handle (or name) and the options, which a change of price leaves alone.
    fn make_code(&mut self, record: &Record<'_>, product: &ProductRow) -> Checked<String> {
        let handle = record.identifier(Field::VariantOf)?;
        let base = match &product.variant {
            Some(variant) => slug([&variant.group_key, &variant.label]),
            None => slug([handle.as_ref().unwrap_or(&product.name), ""]),
        };
        let wanted = self.made.entry(base.clone()).or_default();
        loop {
            *wanted += 1;
            // A slug has no underscore, so a numbered code is no other row's first choice.
            let code = if *wanted == 1 {
                base.clone()
            } else {
                format!("{base}_{wanted}")
            };
            if !self.survey.skus.contains_key(&code) {
                return Ok(code);
            }
        }
    }
}

fn read_barcode(record: &mut Record<'_>) -> Checked<Option<String>> {
    let Some(text) = record.identifier(Field::Barcode)? else {
        return Ok(None);
    };
    // Data tools write a column of numbers with gaps as floats.
    let code = text
        .strip_suffix(".0")
        .filter(|digits| is_digits(digits))
        .unwrap_or(&text);
    // An apostrophe, or an export of our own, says that the code is as its owner keeps it.
    let is_as_kept = record.raw(Field::Barcode) != text || record.has(Field::VariantOfName);
    if code.len() == 11 && !is_as_kept && barcode::is_gtin(&format!("0{code}")) {
        let message = format!("The barcode {code} had lost its leading zero, and is now 0{code}.");
        record.warn(Topic::RestoredZero, message);
        return Ok(Some(format!("0{code}")));
    }
    Ok(Some(code.to_owned()))
}

fn unit(text: String) -> String {
    match fold(&text).trim_start_matches("per").trim_end_matches('s') {
        "kg" | "kilo" | "kilogram" | "kilogramm" | "kilogramme" => "kg".into(),
        "lb" | "pound" => "lb".into(),
        _ => text,
    }
}

fn read_tax(record: &Record<'_>) -> Checked<(Option<bool>, Option<String>)> {
    let rate = record.text(Field::TaxRate)?;
    // A lone column headed "Tax" holds yes and no as often as rates.
    if !record.has(Field::Taxable)
        && let Some(word) = rate
            .as_ref()
            .filter(|rate| rate.starts_with(char::is_alphabetic))
        && let Ok(taxable) = taxable(word)
    {
        return Ok((Some(taxable), None));
    }
    let taxable = record.keyword(Field::Taxable)?.as_deref().map(taxable);
    Ok((taxable.transpose()?, rate.map(tax_rate)))
}

fn taxable(text: &str) -> Checked<bool> {
    match fold(text).as_str() {
        "true" | "yes" | "y" | "1" | "x" | "taxable" | "ja" | "wahr" | "oui" | "vrai" | "si" => {
            Ok(true)
        }
        "false" | "no" | "n" | "0" | "exempt" | "nein" | "falsch" | "non" | "faux" => Ok(false),
        _ => Err(format!("Taxable is “{}”. Use yes or no.", excerpt(text))),
    }
}

/// No rate is in the thousands, so whichever mark it has is the decimal one.
fn tax_rate(text: String) -> String {
    let figure = Figure::number(text.trim_end_matches('%'));
    match figure.and_then(|figure| figure.value(figure.doubtful_mark())) {
        Ok(percent) => percent.normalize().to_string(),
        Err(_) => text,
    }
}
