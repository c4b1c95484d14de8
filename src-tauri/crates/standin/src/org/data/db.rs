//! Rows, their indexes, and the log that takes a change back.

use std::collections::{BTreeMap, BTreeSet};

use super::id::Id;
use super::schema::{ID, IS_DELETED, Object, STAMP, Schema};
use super::value::Value;
use crate::org::clock::{DAY, Seconds};

/// How long the recycle bin and the log of deletions reach back.
const BIN_LIFETIME: Seconds = 15 * DAY;

/// A value for each field of its object.
pub type Row = Vec<Value>;

#[derive(Clone, Default)]
pub struct Db {
    tables: Vec<Table>,
    undo: Vec<Undo>,
    pub deletions: Vec<Deletion>,
    /// Deletions before this time are forgotten.
    pub purged_until: Seconds,
}

#[derive(Clone, Default)]
struct Table {
    /// A slot is never used again, so neither is the Id of a rolled-back record.
    slots: Vec<Option<Row>>,
    /// For each indexed field, its folded values with their slots. Nulls are left out.
    indexes: BTreeMap<usize, BTreeSet<(Value, usize)>>,
}

#[derive(Clone)]
struct Undo {
    object: usize,
    slot: usize,
    row: Option<Row>,
}

#[derive(Clone)]
pub struct Deletion {
    pub object: usize,
    pub id: Id,
    pub at: Seconds,
}

#[derive(Clone, Copy)]
pub struct Savepoint {
    undo: usize,
    deletions: usize,
}

impl Db {
    /// Makes room for the objects and fields that the schema has gained.
    pub fn fit(&mut self, schema: &Schema) {
        self.tables
            .resize_with(schema.objects.len(), Table::default);
        for (table, object) in self.tables.iter_mut().zip(&schema.objects) {
            for row in table.slots.iter_mut().flatten() {
                row.extend(object.fields[row.len()..].iter().map(|field| field.blank()));
            }
        }
    }

    pub fn next_id(&self, object: &Object) -> Id {
        Id::new(object.prefix, self.tables[object.place].slots.len())
    }

    /// The row, even if it is in the recycle bin.
    pub fn row(&self, object: &Object, id: Id) -> Option<&Row> {
        self.tables[object.place]
            .slots
            .get(id.slot(object.prefix)?)?
            .as_ref()
    }

    /// Rows in order of Id, from a slot on.
    pub fn rows_from(&self, object: &Object, slot: usize) -> impl Iterator<Item = &Row> + use<'_> {
        self.tables[object.place]
            .slots
            .get(slot..)
            .unwrap_or_default()
            .iter()
            .flatten()
    }

    /// Rows in order of stamp and then Id, from a stamp and slot on.
    pub fn rows_since(
        &self,
        object: &Object,
        (stamp, slot): (Seconds, usize),
    ) -> impl Iterator<Item = &Row> + use<'_> {
        let table = &self.tables[object.place];
        table
            .entries(STAMP, Value::Time(stamp), slot)
            .filter_map(|(_, at)| table.slots[*at].as_ref())
    }

    /// The rows, binned ones included, whose Id or indexed field has this value.
    pub fn matching(
        &self,
        object: &Object,
        field: usize,
        value: &Value,
    ) -> impl Iterator<Item = &Row> + use<'_> {
        let table = &self.tables[object.place];
        let by_id = value
            .id()
            .filter(|_| field == ID)
            .and_then(|id| self.row(object, id));
        let value = value.folded();
        let entries = table.entries(field, value.clone(), 0);
        let entries = entries.take_while(move |(held, _)| *held == value);
        by_id
            .into_iter()
            .chain(entries.filter_map(|(_, slot)| table.slots[*slot].as_ref()))
    }

    /// Stores or removes a row, so that it can be taken back.
    pub fn put(&mut self, object: &Object, id: Id, row: Option<Row>) {
        if let Some(slot) = id.slot(object.prefix) {
            let row = self.tables[object.place].replace(object, slot, row);
            self.undo.push(Undo {
                object: object.place,
                slot,
                row,
            });
        }
    }

    pub fn savepoint(&self) -> Savepoint {
        Savepoint {
            undo: self.undo.len(),
            deletions: self.deletions.len(),
        }
    }

    pub fn roll_back(&mut self, schema: &Schema, to: Savepoint) {
        for Undo { object, slot, row } in self.undo.drain(to.undo..).rev() {
            self.tables[object].replace(&schema.objects[object], slot, row);
        }
        self.deletions.truncate(to.deletions);
    }

    pub fn commit(&mut self) {
        self.undo.clear();
    }

    pub fn expire_bin(&mut self, schema: &Schema, now: Seconds) {
        self.purge(schema, now - BIN_LIFETIME);
    }

    /// Drops what was deleted before a time, from the bin and from the log.
    fn purge(&mut self, schema: &Schema, until: Seconds) {
        self.purged_until = self.purged_until.max(until);
        let purged: Vec<_> = self
            .deletions
            .extract_if(.., |entry| entry.at < until)
            .collect();
        for Deletion { object, id, .. } in purged {
            self.put(&schema.objects[object], id, None);
        }
    }
}

impl Table {
    fn entries(
        &self,
        field: usize,
        value: Value,
        slot: usize,
    ) -> impl Iterator<Item = &(Value, usize)> {
        self.indexes
            .get(&field)
            .map(|index| index.range((value, slot)..))
            .into_iter()
            .flatten()
    }

    fn replace(&mut self, object: &Object, slot: usize, row: Option<Row>) -> Option<Row> {
        if slot >= self.slots.len() {
            self.slots.resize(slot + 1, None);
        }
        for field in object.fields.iter().filter(|field| field.is_indexed()) {
            let [old, new] = [&self.slots[slot], &row].map(|row| {
                row.as_ref()
                    .map(|row| &row[field.place])
                    .filter(|v| !v.is_null())
            });
            if old != new {
                let index = self.indexes.entry(field.place).or_default();
                if let Some(old) = old {
                    index.remove(&(old.folded(), slot));
                }
                index.extend(new.map(|new| (new.folded(), slot)));
            }
        }
        std::mem::replace(&mut self.slots[slot], row)
    }
}

pub fn is_live(row: &Row) -> bool {
    !row[IS_DELETED].is_true()
}

/// A working copy of a row, read and changed by field name.
#[derive(Clone)]
pub struct Record<'s> {
    pub object: &'s Object,
    pub id: Id,
    pub row: Row,
}

impl<'s> Record<'s> {
    pub fn copy(object: &'s Object, row: &Row) -> Option<Self> {
        Some(Self {
            object,
            id: row[ID].id()?,
            row: row.clone(),
        })
    }

    pub fn get(&self, name: &str) -> &Value {
        self.object
            .field(name)
            .map_or(&Value::Null, |field| &self.row[field.place])
    }

    pub fn set(&mut self, name: &str, value: impl Into<Value>) {
        if let Some(field) = self.object.field(name) {
            self.row[field.place] = value.into();
        }
    }
}
