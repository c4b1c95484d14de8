//! What the till prints, and the templates that a store has for it.

use std::borrow::Cow;

use tillwright_pricing::excerpt;
use tillwright_refusal::{Result, refusal, refuse};
use tillwright_store::fields::{Common, PrintTemplate};
use tillwright_store::{Db, Record, object};

use super::PrinterKind;

/// What a template's output is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Rpml,
    Zpl,
    Html,
}

impl Format {
    pub fn name(self) -> &'static str {
        match self {
            Self::Rpml => "rpml",
            Self::Zpl => "zpl",
            Self::Html => "html",
        }
    }

    pub fn kind(self) -> PrinterKind {
        match self {
            Self::Rpml => PrinterKind::Receipt,
            Self::Zpl => PrinterKind::Label,
            Self::Html => PrinterKind::Document,
        }
    }

    /// The vendor does not publish its picklist's values, so the content has a say too.
    fn of(printer_type: &str, content: &str) -> Self {
        let printer_type = printer_type.to_lowercase();
        let says = |words: &[&str]| words.iter().any(|word| printer_type.contains(word));
        if says(&["pdf", "document", "a4", "letter"]) {
            Self::Html
        } else if says(&["label", "zpl", "zebra"]) {
            Self::Zpl
        } else if says(&["receipt", "escpos", "rpml"]) {
            Self::Rpml
        } else if content.contains("^XA") {
            Self::Zpl
        } else if content.contains("</") {
            Self::Html
        } else {
            Self::Rpml
        }
    }
}

/// Something that the till prints, and that a store may have its own template for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Form {
    pub name: &'static str,
    pub label: &'static str,
    pub role: PrinterKind,
}

impl Form {
    pub const RECEIPT: Self = Self::slip("receipt", "Receipt");
    pub const REFUND: Self = Self::slip("refund", "Refund");
    pub const GIFT_RECEIPT: Self = Self::slip("gift_receipt", "Gift receipt");
    pub const CART: Self = Self::slip("cart", "Cart");
    pub const SHIFT_REPORT: Self = Self::slip("shift_report", "X and Z report");
    pub const CARD_SLIP: Self = Self::slip("card_slip", "Card receipt");
    pub const TEST_PAGE: Self = Self::slip("test_page", "Test page");
    pub const LABEL: Self = Self {
        role: PrinterKind::Label,
        ..Self::slip("label", "Label")
    };
    pub const INVOICE: Self = Self {
        role: PrinterKind::Document,
        ..Self::slip("invoice", "Invoice")
    };
    pub const REPLACEABLE: [Self; 7] = [
        Self::RECEIPT,
        Self::REFUND,
        Self::GIFT_RECEIPT,
        Self::CART,
        Self::SHIFT_REPORT,
        Self::LABEL,
        Self::INVOICE,
    ];

    const fn slip(name: &'static str, label: &'static str) -> Self {
        let role = PrinterKind::Receipt;
        Self { name, label, role }
    }

    pub fn named(name: &str) -> Result<Self> {
        let found = Self::REPLACEABLE.into_iter().find(|form| form.name == name);
        found.ok_or_else(|| {
            let names = Self::REPLACEABLE.map(|form| form.name).join(", ");
            let name = excerpt(name);
            refusal!(
                InvalidParam,
                "“%{name}” has no template. Use one of: %{names}."
            )
        })
    }
}

pub struct Template {
    pub name: String,
    pub source: Cow<'static, str>,
    pub format: Format,
}

impl Template {
    pub fn of_record(record: &Record) -> Self {
        let content = record.value(Common::CONTENT);
        Self {
            name: record.get(Common::NAME).unwrap_or("Print template").into(),
            format: Format::of(record.value(PrintTemplate::PRINTER_TYPE), content),
            source: content.to_owned().into(),
        }
    }

    pub fn of_store(db: &Db, id: &str) -> Result<Self> {
        match db.get(object::PRINT_TEMPLATE, id)? {
            Some(record) => Ok(Self::of_record(&record)),
            None => refuse!(
                NotFound,
                "This till has no print template “%{name}”.",
                name = excerpt(id)
            ),
        }
    }
}
