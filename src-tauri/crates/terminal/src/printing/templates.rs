//! Print templates: the built-in ones, a store's own, and rendering either.

use std::borrow::Cow;

use include_dir::{Dir, include_dir};
use tillwright_printing::{Document, NoImages, Profile, rpml, zpl};
use tillwright_store::{Db, Record, object};
use tillwright_template::{Mode, Variables};

use super::PrinterKind;
use crate::error::{excerpt, refuse};
use crate::scene::Scene;
use crate::{Code, Result};

static BUILT_IN: Dir = include_dir!("$CARGO_MANIFEST_DIR/../../../print-templates");

/// What a template's output is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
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

    fn mode(self) -> Mode {
        match self {
            Self::Rpml => Mode::Escaped(rpml::escape),
            Self::Zpl => Mode::Escaped(zpl::escape),
            Self::Html => Mode::Html,
        }
    }

    fn join(self, outputs: &[(String, usize)]) -> Result<String> {
        const MAX_JOB_BYTES: usize = 8 << 20;
        let bytes = outputs.iter().map(|(output, copies)| output.len() * copies);
        if bytes.sum::<usize>() > MAX_JOB_BYTES {
            refuse!(
                LimitReached,
                "That is too much to print at once. Print fewer."
            );
        }
        let pages = outputs
            .iter()
            .flat_map(|(output, copies)| std::iter::repeat_n(&**output, *copies));
        Ok(pages.collect::<Vec<_>>().join(match self {
            Self::Rpml => "\n{cut partial}\n",
            Self::Zpl => "\n",
            Self::Html => r#"<div class="page-break"></div>"#,
        }))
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
pub(crate) struct Form {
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
            Code::InvalidParam.because(format!("“{name}” has no template. Use one of: {names}."))
        })
    }
}

pub(crate) struct Template {
    pub name: String,
    pub source: Cow<'static, str>,
    pub format: Format,
}

impl Template {
    pub fn built_in(name: &str, format: Format) -> Result<Self> {
        let unknown = || Code::NotFound.because(format!("There is no built-in “{name}”."));
        Ok(Self {
            name: name.into(),
            source: built_in(name, format.name()).ok_or_else(unknown)?,
            format,
        })
    }

    /// Renders built-in plain text, such as an email's.
    pub fn render_text(scene: &Scene, name: &str, variables: &Variables) -> Result<String> {
        let source = built_in(name, "text").unwrap_or_default();
        Ok(scene.render(name, &source, variables, Mode::Text)?.output)
    }

    pub fn of_record(record: &Record) -> Self {
        let text = |field| record.text(field).unwrap_or_default();
        let content = text("s_c__content__c");
        Self {
            name: record.text("name").unwrap_or("Print template").into(),
            format: Format::of(text("s_c__printer_type__c"), content),
            source: content.to_owned().into(),
        }
    }

    pub fn of_store(db: &Db, id: &str) -> Result<Self> {
        match db.get(object::PRINT_TEMPLATE, id)? {
            Some(record) => Ok(Self::of_record(&record)),
            None => refuse!(
                NotFound,
                "This till has no print template “{}”.",
                excerpt(id)
            ),
        }
    }

    /// The output for each set of variables, as one job. It is known to lay out on `profile`.
    pub fn render(
        &self,
        scene: &Scene,
        pages: &[(Variables, usize)],
        profile: &Profile,
    ) -> Result<String> {
        let (name, format) = (&self.name, self.format);
        let partial = |name: &str| Ok(built_in(name, format.name()).map(Cow::into_owned));
        let mut outputs = Vec::new();
        for (variables, copies) in pages {
            let (engine, source) = (scene.engine, &self.source);
            let output = engine
                .render_with_partials(name, source, variables, scene, format.mode(), &partial)?
                .output;
            if output.trim().is_empty() {
                refuse!(Template, "“{name}” gave nothing to print.");
            }
            outputs.push((output, *copies));
        }
        let body = format.join(&outputs)?;
        if format == Format::Rpml {
            Document::from_rpml(&body, profile, &NoImages)?;
        }
        Ok(body)
    }
}

/// Whether a print template of some format can render a built-in one of this name.
pub(crate) fn has_partial(name: &str) -> bool {
    let mut formats = [Format::Rpml, Format::Zpl, Format::Html].into_iter();
    formats.any(|format| built_in(name, format.name()).is_some())
}

fn built_in(name: &str, language: &str) -> Option<Cow<'static, str>> {
    const CHECKOUT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../../print-templates");
    let path = format!("{name}.{language}.liquid");
    let embedded = BUILT_IN.get_file(&path)?.contents_utf8()?;
    // A debug build shows an edited template without compiling.
    let edited =
        cfg!(debug_assertions).then(|| std::fs::read_to_string(format!("{CHECKOUT}/{path}")));
    Some(
        edited
            .and_then(|read| read.ok())
            .map_or(embedded.into(), Cow::from),
    )
}
