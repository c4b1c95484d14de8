//! The mapping file: the built-in one, with an admin's changes on top.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::{Arc, LazyLock};

use serde::Deserialize;
use tillwright_store::is_api_name;
use toml::{Table, Value};

use crate::{Error, Result};

/// The name of the file, in a till's folder, that overrides the built-in mapping.
pub const MAPPING_FILE: &str = "mapping.toml";

/// Merged in this order, as an admin's file is merged after them.
const BUILT_IN: [&str; 6] = [
    include_str!("../mapping/till.toml"),
    include_str!("../mapping/prices.toml"),
    include_str!("../mapping/stock.toml"),
    include_str!("../mapping/sales.toml"),
    include_str!("../mapping/balances.toml"),
    include_str!("../mapping/reach.toml"),
];

pub(crate) struct Mapping {
    pub settings: Settings,
    /// The name of the product for each kind of adjustment line.
    pub reserved: BTreeMap<String, String>,
    /// By local name, in the order that they are pulled.
    pub objects: Vec<(String, Mapped)>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    settings: Settings,
    reserved: BTreeMap<String, String>,
    objects: Table,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Settings {
    pub api_version: String,
    pub key: String,
    pub callback_port: u16,
    pub poll_seconds: u32,
    pub slow_poll_seconds: u32,
    pub sweep_seconds: u32,
    pub overlap_seconds: u32,
    pub order_days: u32,
    pub fleet_calls: u64,
    pub send_sale_stock: bool,
    pub send_return_stock: bool,
    pub send_adjustment_stock: bool,
    pub closed_order_statuses: Vec<String>,
    pub send_credit_debits: bool,
    /// Without it, as the debits in the org are.
    pub positive_debits: Option<bool>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Direction {
    #[default]
    Pull,
    Push,
    Both,
    Off,
}

impl Direction {
    pub fn pulls(self) -> bool {
        matches!(self, Self::Pull | Self::Both)
    }

    pub fn pushes(self) -> bool {
        matches!(self, Self::Push | Self::Both)
    }
}

#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Mapped {
    /// The org's name for the object, where it is not the local one.
    pub name: Option<String>,
    pub name_unconfirmed: bool,
    pub label: Option<String>,
    pub direction: Direction,
    pub needed_for: Option<String>,
    pub essential: bool,
    pub often: bool,
    pub hard_deletes: bool,
    pub scope: Option<String>,
    /// Conditions, each as its alternatives, that are added where the admin has set no `scope`.
    pub narrow: Vec<Vec<String>>,
    /// The same, in place of `scope` on a till that holds only its outlet's sales.
    pub outlet_scope: Vec<Vec<String>>,
    /// The alternatives by which such a till tells the sales that it still wants.
    pub recent: Vec<String>,
    pub follows: Option<String>,
    /// The object with which it is turned off.
    pub part_of: Option<String>,
    pub required: Vec<String>,
    pub optional: Vec<String>,
    /// More optional ones, which an older file that replaces the lists does not know of.
    pub also: Vec<String>,
    pub read_only: Vec<String>,
    /// Fields that only some orgs have. They are written where they exist, and never fetched.
    pub send_only: Vec<String>,
    pub unconfirmed: Vec<String>,
    /// The record type of new records, where it is not to be the user's default.
    pub record_type: Option<String>,
    /// Fields that decide a price, rate, charge or balance, so that `org check` fails without them.
    pub money: Vec<String>,
    /// What `org check` says is lost without an optional field.
    pub without: BTreeMap<String, String>,
    /// The type that describe should give a field, where the till's own kind does not say.
    pub types: BTreeMap<String, String>,
    /// Fields that are read from a parent, each by its path of local names, such as `orderid.status`.
    pub through: BTreeMap<String, String>,
    /// The org's name for a field; an empty one leaves the field out.
    pub rename: BTreeMap<String, String>,
    /// The values that the till itself gives each picklist.
    pub picklists: BTreeMap<String, Vec<String>>,
    /// For each picklist, the org's value for a local one.
    pub values: BTreeMap<String, BTreeMap<String, String>>,
}

impl Mapped {
    pub fn org_name<'a>(&'a self, local: &'a str) -> &'a str {
        self.name.as_deref().unwrap_or(local)
    }

    pub fn org_field<'a>(&'a self, local: &'a str) -> &'a str {
        self.rename.get(local).map_or(local, String::as_str)
    }

    /// The local names of its fields, each once.
    pub fn fields(&self) -> Vec<&String> {
        let mut fields: Vec<_> = (self.required.iter())
            .chain(&self.optional)
            .chain(&self.also)
            .chain(&self.read_only)
            .chain(
                self.rename
                    .keys()
                    .filter(|field| !self.send_only.contains(field)),
            )
            .filter(|field| !self.org_field(field).is_empty())
            .collect();
        fields.sort();
        fields.dedup();
        fields
    }
}

impl Mapping {
    pub fn built_in() -> Result<Arc<Self>, String> {
        static UNCHANGED: LazyLock<Result<Arc<Mapping>, String>> =
            LazyLock::new(|| Mapping::parse(&[]).map(Arc::new));
        UNCHANGED.clone()
    }

    /// The folder's mapping, with `on_top` merged last.
    pub fn load(folder: &Path, on_top: &str) -> Result<Arc<Self>> {
        let path = folder.join(MAPPING_FILE);
        let mapping = match tillwright_import::read_text(&path) {
            Ok(changes) => Self::parse(&[&changes, on_top]).map(Arc::new),
            Err(tillwright_import::Error::Open { cause, .. })
                if cause.kind() == std::io::ErrorKind::NotFound =>
            {
                match on_top {
                    "" => Self::built_in(),
                    _ => Self::parse(&[on_top]).map(Arc::new),
                }
            }
            Err(error) => Err(error.to_string()),
        };
        mapping.map_err(|problem| Error::Mapping(format!("{}: {}", path.display(), problem.trim())))
    }

    fn parse(changes: &[&str]) -> Result<Self, String> {
        let read = |text: &str| text.parse::<Table>().map_err(|error| error.to_string());
        let mut table = Table::new();
        for part in BUILT_IN.iter().chain(changes) {
            merge(&mut table, read(part)?);
        }
        let file: File = table.try_into().map_err(|error| error.to_string())?;
        let objects = file.objects.into_iter().map(|(name, table)| {
            let mapped = table
                .try_into()
                .map_err(|error| format!("[objects.{name}]: {error}"))?;
            Ok((name, mapped))
        });
        let mut mapping = Self {
            settings: file.settings,
            reserved: file.reserved,
            objects: objects.collect::<Result<_, String>>()?,
        };
        let is_off = |(_, mapped): &&(String, Mapped)| mapped.direction == Direction::Off;
        let off = mapping.objects.iter().filter(is_off);
        let off: Vec<_> = off.map(|(name, _)| name.clone()).collect();
        for (_, mapped) in &mut mapping.objects {
            if mapped
                .part_of
                .as_ref()
                .is_some_and(|whole| off.contains(whole))
            {
                mapped.direction = Direction::Off;
            }
        }
        mapping.validate()?;
        Ok(mapping)
    }

    fn validate(&self) -> Result<(), String> {
        let version = &self.settings.api_version;
        if version
            .strip_suffix(".0")
            .is_none_or(|major| major.parse::<u8>().is_err())
        {
            return Err(format!("api_version is like \"66.0\", not \"{version}\""));
        }
        if self
            .settings
            .poll_seconds
            .min(self.settings.slow_poll_seconds)
            < 10
        {
            return Err("polls are at least 10 seconds apart".into());
        }
        for (object, mapped) in &self.objects {
            let fields = mapped.fields();
            if let Some(name) = fields
                .iter()
                .chain([&object])
                .find(|name| !is_api_name(name))
            {
                return Err(format!(
                    "[objects.{object}]: write \"{name}\" as a lower-case API name"
                ));
            }
            let in_org = fields.iter().map(|field| mapped.org_field(field));
            let mut in_org = in_org.chain([mapped.org_name(object)]);
            if let Some(name) = in_org.find(|name| !is_api_name(&name.to_ascii_lowercase())) {
                return Err(format!("[objects.{object}]: \"{name}\" is not an API name"));
            }
        }
        Ok(())
    }

    pub fn object(&self, local: &str) -> Option<&Mapped> {
        let found = self.objects.iter().find(|(name, _)| name == local);
        found.map(|(_, mapped)| mapped)
    }
}

fn merge(base: &mut Table, changes: Table) {
    for (key, change) in changes {
        match (base.get_mut(&key), change) {
            (Some(Value::Table(table)), Value::Table(changes)) => merge(table, changes),
            (_, change) => drop(base.insert(key, change)),
        }
    }
}
