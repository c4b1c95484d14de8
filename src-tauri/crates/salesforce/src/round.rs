//! What a push and a pull share while they run.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use jiff::{SignedDuration, Timestamp};
use serde::{Deserialize, Serialize};
use tillwright_store::{Store, Tx};

use crate::control::OBJECTS_KEY;
use crate::health::is_filled;
use crate::mapping::{Direction, Mapping};
use crate::plan::{PIN, Plan, is_secret};
use crate::rest::Api;
use crate::schema::{self, Described, Schema};
use crate::wanted::Wanted;
use crate::{Error, Options, Result, names};

/// Numbered, so that a release which reads more of a description asks for it again.
const SCHEMA_KEY: &str = "sync:schema:2";
const FORMER_SCHEMA_KEY: &str = "sync:schema";
const SCHEMA_LIFE_SECONDS: u32 = 24 * 60 * 60;
/// How long one transaction may work before it lets a scan in.
const SLICE: Duration = Duration::from_millis(8);
/// Nobody sells during the first sync, and fewer commits make it quicker.
const FIRST_SYNC_SLICE: Duration = Duration::from_millis(250);

pub(crate) struct Round<'a> {
    pub store: &'a Store,
    pub api: &'a Api,
    pub options: &'a Options,
    pub mapping: Arc<Mapping>,
    pub memory: &'a mut Memory,
}

/// What is worth keeping from one round to the next, and can be rebuilt.
#[derive(Default)]
pub(crate) struct Memory {
    schema: Option<Known>,
    is_schema_doubted: bool,
}

#[derive(Default, Serialize, Deserialize)]
struct Known {
    described_at: Option<Timestamp>,
    objects: Schema,
}

/// Whether `seconds` have passed. Measured both ways, so a clock set back delays nothing for long.
pub(crate) fn has_passed(since: Option<Timestamp>, now: Timestamp, seconds: u32) -> bool {
    since.is_none_or(|then| {
        now.duration_since(then).abs() >= SignedDuration::from_secs(seconds.into())
    })
}

impl Round<'_> {
    pub fn now(&self) -> Timestamp {
        (self.options.clock)()
    }

    /// Makes the next plan ask the org about its objects again.
    pub fn doubt_schema(&mut self) {
        self.memory.is_schema_doubted = true;
    }

    /// Makes the next plan ask about the objects that stop trade or cannot sync, which an admin may have mended.
    pub fn doubt_troubled(&mut self, plan: &Plan) {
        let troubled = plan.entities.iter().filter(|entity| {
            let is_vital = |field: &String| field == PIN || entity.mapped.money.contains(field);
            entity.trouble.is_some() || entity.unreadable.keys().any(is_vital)
        });
        if let Some(known) = &mut self.memory.schema {
            troubled
                .for_each(|entity| drop(known.objects.remove(&entity.name.to_ascii_lowercase())));
        }
    }

    pub fn described(&self, name: &str) -> Option<&Described> {
        self.memory
            .schema
            .as_ref()?
            .objects
            .get(&name.to_ascii_lowercase())?
            .as_ref()
    }

    pub fn plan(&mut self) -> Result<Plan> {
        let (store, now) = (self.store, self.now());
        let mut wanted = store.read(|db| Wanted::all(db, &self.mapping))?;
        let known = match &mut self.memory.schema {
            Some(known) => known,
            unread => unread.insert(store.read(|db| db.meta(SCHEMA_KEY))?.unwrap_or_default()),
        };
        let is_stale = self.memory.is_schema_doubted
            || has_passed(known.described_at, now, SCHEMA_LIFE_SECONDS);
        let synced = wanted
            .iter()
            .filter(|wanted| wanted.mapped.direction != Direction::Off);
        let names = synced.map(Wanted::org_name);
        let unknown: Vec<_> = names
            .filter(|name| is_stale || !known.objects.contains_key(name))
            .collect();
        if !unknown.is_empty() {
            known.objects.extend(schema::describe(self.api, &unknown)?);
            self.memory.is_schema_doubted = false;
            known.described_at = known.described_at.filter(|_| !is_stale).or(Some(now));
        }
        names::find_lookups(&mut wanted, &known.objects);
        if !unknown.is_empty() {
            store.write(|tx| {
                wanted
                    .iter()
                    .try_for_each(|wanted| publish_types(tx, wanted, &known.objects))?;
                tx.remove_meta(FORMER_SCHEMA_KEY)?;
                tx.set_meta(SCHEMA_KEY, known)
            })?;
        }
        let mapping = Arc::clone(&self.mapping);
        let plan = store.read(|db| Plan::new(db, mapping, &wanted, &known.objects))?;
        let pulled = plan
            .entities
            .iter()
            .filter(|entity| entity.mapped.direction.pulls());
        let listed: Vec<_> = pulled
            .map(|entity| (entity.local.clone(), entity.label.clone()))
            .collect();
        if store.read(crate::control::pulled_objects)? != listed {
            store.write(|tx| tx.set_meta(OBJECTS_KEY, &listed))?;
        }
        Ok(plan)
    }

    /// Does `work` for each item in transactions so short that the cashier never feels them.
    pub fn in_slices<T>(
        &self,
        items: impl IntoIterator<Item = T>,
        mut work: impl FnMut(&Tx, T) -> Result<()>,
    ) -> Result<()> {
        let mut items = items.into_iter().peekable();
        while items.peek().is_some() {
            self.store.write(|tx| {
                let slice = if is_filled(tx)? {
                    SLICE
                } else {
                    FIRST_SYNC_SLICE
                };
                let started = Instant::now();
                for item in items.by_ref() {
                    work(tx, item)?;
                    if started.elapsed() >= slice {
                        break;
                    }
                }
                Ok::<_, Error>(())
            })?;
        }
        Ok(())
    }
}

/// Tells templates which fields an object has, and of what type.
fn publish_types(tx: &Tx, wanted: &Wanted, schema: &Schema) -> tillwright_store::Result<()> {
    let key = format!("schema:{}", wanted.local);
    let Some(Some(described)) = schema.get(&wanted.org_name()) else {
        return tx.remove_meta(&key);
    };
    let renamed = wanted.mapped.rename.iter();
    let renamed = renamed.filter_map(|(local, name)| Some((local, described.field(name)?)));
    let fields = described.fields.iter().chain(renamed);
    let public = fields.filter(|(name, _)| !is_secret(name) && *name != PIN);
    let labels = public.clone().map(|(name, field)| (name, &field.label));
    tx.set_meta(
        &labels_key(&wanted.local),
        &labels.collect::<BTreeMap<_, _>>(),
    )?;
    let kinds = public.map(|(name, field)| (name, &field.kind));
    tx.set_meta(&key, &kinds.collect::<BTreeMap<_, _>>())
}

pub(crate) fn labels_key(object: &str) -> String {
    format!("sync:labels:{object}")
}
