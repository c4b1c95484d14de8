//! The printers paired with this register, and what each is used for.

mod forms;

use std::collections::BTreeMap;
use std::str::FromStr;

use serde::{Deserialize, Serialize};
use tillwright_pricing::excerpt;
use tillwright_printing::pdf::Paper;
use tillwright_printing::{Address, Profile};
use tillwright_refusal::{Error, Refusal, Result, refusal, refuse};
use tillwright_store::{Db, Tx};

pub use forms::{Form, Format, Template};

/// A `device:` key outlasts the store that the till is connected to.
const KEY: &str = "device:printing";

/// What a printer prints, and also the role of printing that for the till.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum PrinterKind {
    #[default]
    Receipt,
    Label,
    Document,
}

impl PrinterKind {
    pub const ALL: [Self; 3] = [Self::Receipt, Self::Label, Self::Document];

    pub fn name(self) -> &'static str {
        match self {
            Self::Receipt => "receipt",
            Self::Label => "label",
            Self::Document => "document",
        }
    }

    pub fn format(self) -> Format {
        match self {
            Self::Receipt => Format::Rpml,
            Self::Label => Format::Zpl,
            Self::Document => Format::Html,
        }
    }

    /// A receipt printer can stand in for a label printer.
    pub fn can_be(self, role: Self) -> bool {
        self == role || (self, role) == (Self::Receipt, Self::Label)
    }
}

impl FromStr for PrinterKind {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        match name.to_lowercase().as_str() {
            "receipt" => Ok(Self::Receipt),
            "label" => Ok(Self::Label),
            "document" | "pdf" => Ok(Self::Document),
            _ => refuse!(
                InvalidParam,
                "A printer is for “receipt”, “label” or “document”, not “%{text}”.",
                text = excerpt(name)
            ),
        }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Printer {
    pub id: String,
    pub name: String,
    pub address: Address,
    pub kind: PrinterKind,
    pub profile: Profile,
    pub has_drawer: bool,
    pub paper: Paper,
}

#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Setup {
    pub printers: Vec<Printer>,
    /// Printer ids. A role that nobody was given goes to the first printer that suits it.
    pub roles: BTreeMap<PrinterKind, String>,
    /// The store's template for each form that does not use the built-in one.
    pub templates: BTreeMap<String, String>,
    /// Receipts print only when someone asks.
    pub on_request: bool,
    pub footer: Option<String>,
}

impl Setup {
    pub fn load(db: &Db) -> Result<Self> {
        Ok(db.meta(KEY)?.unwrap_or_default())
    }

    pub fn save(&self, tx: &Tx) -> Result<()> {
        Ok(tx.set_meta(KEY, self)?)
    }

    pub fn with_id(&self, id: &str) -> Option<&Printer> {
        self.printers.iter().find(|printer| printer.id == id)
    }

    pub fn find(&self, id_or_name: &str) -> Result<&Printer> {
        let named = |printer: &&Printer| printer.name.eq_ignore_ascii_case(id_or_name);
        let unknown = || {
            refusal!(
                NotFound,
                "No printer “%{name}” is paired.",
                name = excerpt(id_or_name)
            )
        };
        self.with_id(id_or_name)
            .or_else(|| self.printers.iter().find(named))
            .ok_or_else(unknown)
    }

    pub fn printer_for(&self, role: PrinterKind) -> Option<&Printer> {
        let chosen = self.roles.get(&role).and_then(|id| self.with_id(id));
        chosen
            .filter(|printer| printer.kind.can_be(role))
            .or_else(|| self.printers.iter().find(|printer| printer.kind == role))
            .or_else(|| match role {
                PrinterKind::Label => self.printer_for(PrinterKind::Receipt),
                _ => None,
            })
    }

    pub fn require(&self, role: PrinterKind) -> Result<&Printer> {
        self.printer_for(role).ok_or_else(|| no_printer(role))
    }

    /// The printer in `role` if it reads `format`, or else another that does.
    pub fn printer_reading(&self, format: Format, role: PrinterKind) -> Result<&Printer> {
        let preferred = [role, format.kind()].map(|role| self.printer_for(role));
        (preferred.into_iter().flatten().chain(&self.printers))
            .find(|printer| printer.kind.format() == format)
            .ok_or_else(|| no_printer(format.kind()))
    }

    pub fn roles_of(&self, printer: &Printer) -> Vec<PrinterKind> {
        let holds = |role: &PrinterKind| {
            self.printer_for(*role)
                .is_some_and(|holder| holder.id == printer.id)
        };
        PrinterKind::ALL.into_iter().filter(holds).collect()
    }

    /// The printer that the cash drawer is plugged into.
    pub fn drawer(&self) -> Option<&Printer> {
        let receipts = self.printer_for(PrinterKind::Receipt);
        (receipts.into_iter().chain(&self.printers)).find(|printer| printer.has_drawer)
    }
}

fn no_printer(kind: PrinterKind) -> Refusal {
    refusal!(
        NotConfigured,
        "No %{label} printer is paired. A manager can add one in Settings, under Printers.",
        label = kind.name()
    )
}
