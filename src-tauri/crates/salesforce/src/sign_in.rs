//! How a till comes to belong to an org.

use std::path::PathBuf;

use jiff::Timestamp;
use tillwright_store::fields::{self, Common, Outlet};
use tillwright_store::{Damage, Db, Identity, Record, Store, Tx, object};

use crate::mapping::Mapping;
use crate::rest::Api;
use crate::rest::browser::Callback;
use crate::rest::oauth::{App, Grant};
use crate::rest::soql::{self, Query, Row};
use crate::{Error, Link, Result};

/// A sign-in that waits for its user to finish in the browser.
pub struct BrowserSignIn {
    pub(crate) callback: Callback,
    pub(crate) folder: PathBuf,
}

impl BrowserSignIn {
    /// The page to open.
    pub fn url(&self) -> &str {
        &self.callback.url
    }

    /// Waits up to ten minutes, or until `is_cancelled`.
    pub fn wait(self, is_cancelled: impl Fn() -> bool) -> Result<SignIn> {
        let grant = self.callback.wait(is_cancelled)?;
        SignIn::new(self.callback.app, grant, &*Mapping::load(&self.folder, "")?)
    }
}

/// A session with an org that the till is not yet connected to.
pub struct SignIn {
    pub(crate) api: Api,
    registers: Vec<Register>,
}

/// What connecting would do with the records that a till holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Joining {
    /// They are this org's, or there are none.
    Keeps,
    ReplacesDemo,
    /// With the warning that someone must agree to.
    Replaces(String),
}

/// A register that a till can be.
#[derive(Clone, Debug)]
pub struct Register {
    register: Record,
    outlet: Record,
    store: Record,
}

impl Register {
    pub fn id(&self) -> &str {
        &self.register.sc_id
    }

    pub fn name(&self) -> &str {
        self.register.name()
    }

    pub fn outlet(&self) -> &str {
        self.outlet.name()
    }

    /// Whether `record` is this register, as a till holds it.
    pub fn is(&self, record: &Record) -> bool {
        record.sfid == self.register.sfid
    }

    /// Such as "Mill Street / Register 1".
    pub fn full_name(&self) -> String {
        format!("{} / {}", self.outlet(), self.name())
    }

    fn adopt(&self, tx: &Tx) -> Result<()> {
        let sc_id = |record: &Record| -> Result<String> {
            let held = tx.get(&record.object, record.sfid.as_deref().unwrap_or_default())?;
            if held.is_none() {
                tx.put(record)?;
            }
            Ok(held.map_or_else(|| record.sc_id.clone(), |held| held.sc_id))
        };
        let (store, outlet, register) = (
            sc_id(&self.store)?,
            sc_id(&self.outlet)?,
            sc_id(&self.register)?,
        );
        Ok(tx.set_identity(&Identity {
            store,
            outlet,
            register,
            demo: false,
        })?)
    }
}

impl SignIn {
    pub(crate) fn new(app: App, grant: Grant, mapping: &Mapping) -> Result<Self> {
        let api = Api::new(app, grant, &mapping.settings.api_version);
        let registers = list_registers(&api, mapping)?;
        if registers.is_empty() {
            return Err(Error::Invalid(
                "This user sees no active register in the org. Add one to an outlet in Salesforce."
                    .into(),
            ));
        }
        Ok(Self { api, registers })
    }

    /// The active registers, by outlet and name.
    pub fn registers(&self) -> &[Register] {
        &self.registers
    }

    /// The one register with this id, name or full name; with no name, the org's only one.
    pub fn register(&self, name: Option<&str>) -> Result<&Register> {
        let plain = |text: &str| text.to_lowercase().replace(" / ", "/");
        let is_meant = |choice: &&Register| {
            name.map(str::trim).is_none_or(|name| {
                choice.register.has_id(name)
                    || [plain(choice.name()), plain(&choice.full_name())].contains(&plain(name))
            })
        };
        let meant: Vec<_> = self.registers.iter().filter(is_meant).collect();
        if let [only] = meant[..] {
            return Ok(only);
        }
        let names: Vec<_> = self
            .registers
            .iter()
            .take(50)
            .map(Register::full_name)
            .collect();
        Err(Error::Invalid(format!(
            "Name one of these registers: {}.",
            names.join(", ")
        )))
    }

    /// Whether it is to the till's own org, at its address: any server can claim an org's Id.
    pub fn is_to_own_org(&self, db: &Db) -> Result<bool> {
        let (grant, link) = (self.api.grant(), Link::read(db)?);
        Ok(link.is_some_and(|link| {
            link.org_id == grant.secrets.org_id && link.instance_url == grant.instance.as_str()
        }))
    }

    pub fn joining(&self, db: &Db) -> Result<Joining> {
        let (own, old, unsent) = (db.identity()?, Link::read(db)?, db.outbox_counts()?);
        let org_id = self.api.grant().secrets.org_id;
        Ok(match own {
            Some(own) if own.demo => Joining::ReplacesDemo,
            _ if old.as_ref().is_some_and(|old| old.org_id == org_id) => Joining::Keeps,
            None if unsent.unsent == 0 => Joining::Keeps,
            _ => Joining::Replaces(warning(old.as_ref(), unsent.sales)),
        })
    }

    /// Binds the till to this org. Returns the folder that its former records were set aside in.
    pub(crate) fn bind(
        &self,
        store: &Store,
        register: &Register,
        may_replace: bool,
        now: Timestamp,
    ) -> Result<Option<PathBuf>> {
        let (app, grant) = (self.api.app(), self.api.grant());
        store.write(|tx| {
            let folder = match self.joining(tx)? {
                Joining::Keeps => None,
                Joining::Replaces(warning) if !may_replace => {
                    return Err(Error::WouldReplace(warning));
                }
                _ => Some(tx.set_aside(now)?),
            };
            let damage = Damage::load(tx)?;
            register.adopt(tx)?;
            let link = Link {
                url: app.login.origin().ascii_serialization(),
                client_id: app.client_id.clone(),
                org_id: grant.secrets.org_id,
                is_connected: true,
                instance_url: grant.instance.into(),
            };
            link.save(tx)?;
            if let Some(damage) = damage {
                crate::rescue_unsent(tx, &damage.set_aside)?;
            }
            Ok(folder)
        })
    }
}

fn warning(old: Option<&Link>, unsent_sales: u32) -> String {
    let holds = match (old, unsent_sales) {
        (None, _) => "This till has a store of its own.".into(),
        (Some(old), 0) => format!("This till belongs to another org ({}).", old.url),
        (Some(old), count) => format!(
            "This till belongs to another org ({}) and has unsent sales for it: {count}.",
            old.url
        ),
    };
    format!(
        "{holds} Connecting sets its products and sales aside in a copy and starts afresh; none of them go to this org."
    )
}

fn list_registers(api: &Api, mapping: &Mapping) -> Result<Vec<Register>> {
    const LISTED: [(&str, &[&str]); 3] = [
        (object::STORE, &[Common::NAME.name()]),
        (
            object::OUTLET,
            &[Common::NAME.name(), Outlet::STORE_ID.name()],
        ),
        (
            object::REGISTER,
            &[
                Common::NAME.name(),
                fields::Register::OUTLET_ID.name(),
                Common::ACTIVE.name(),
            ],
        ),
    ];
    let mapped = |local| mapping.object(local).cloned().unwrap_or_default();
    let names = LISTED.map(|(local, _)| mapped(local).org_name(local).to_ascii_lowercase());
    let schema = crate::schema::describe(api, &names)?;
    let (mut queries, mut readers) = (Vec::new(), Vec::new());
    for ((local, wanted), name) in LISTED.into_iter().zip(&names) {
        let described = schema.get(name).and_then(Option::as_ref).ok_or_else(|| {
            Error::Invalid(format!("The org has no object {name}, or this user may not see it. Is StoreConnect installed?"))
        })?;
        let mapped = mapped(local);
        let in_org = |field: &str| Some(described.field(field)?.name.clone());
        let fields: Vec<_> = wanted
            .iter()
            .filter_map(|field| Some((*field, in_org(mapped.org_field(field))?)))
            .collect();
        let key = in_org(&mapping.settings.key);
        let selected: Vec<_> = fields
            .iter()
            .map(|(_, name)| name.as_str())
            .chain(key.as_deref())
            .chain(["Id"])
            .collect();
        queries.push(Query::select(&selected.join(","), &described.name));
        readers.push(move |row: &Row| {
            let sc_id = key
                .as_ref()
                .and_then(|key| soql::text(row, key))
                .or(soql::id(row));
            let mut record = Record::new(local, sc_id.unwrap_or_default());
            record.sfid = soql::id(row).map(str::to_owned);
            fields.iter().fold(record, |record, (field, name)| {
                record.with(field, row.get(name).cloned())
            })
        });
    }
    let mut records = Vec::new();
    for (rows, reader) in api.query_each(&queries)?.into_iter().zip(readers) {
        records.extend(rows?.iter().map(reader));
    }
    let parent = |child: &Record, field| {
        records
            .iter()
            .find(|record| child.refers_to(field, record))
            .cloned()
    };
    let active = records
        .iter()
        .filter(|record| record.object == object::REGISTER && record.is_active());
    let registers = active.filter_map(|register| {
        let outlet = parent(register, fields::Register::OUTLET_ID)?;
        Some(Register {
            register: register.clone(),
            store: parent(&outlet, Outlet::STORE_ID)?,
            outlet,
        })
    });
    let mut registers: Vec<_> = registers.collect();
    // By length first, so that Register 10 follows Register 9.
    registers.sort_by_cached_key(|choice| {
        (
            choice.outlet().to_owned(),
            choice.name().len(),
            choice.name().to_owned(),
        )
    });
    Ok(registers)
}
