//! The records that a list or grid shows: filtered, searched, sorted and paged.

use std::cmp::Ordering;

use tillwright_refusal::Result;
use tillwright_store::fields::{Common, PosLayout};
use tillwright_store::{Db, Direction, Record, Select, Test, object};
use tillwright_template::Variables;
use tillwright_trading::{Schema, customers, schema};

use super::{Layout, filters};
use crate::canvas::{cut_to_pages, paged};
use crate::{Canvas, Page, Scene};

/// More matches than this come in the search index's order: sorting would read them all.
const MOST_SORTED: usize = 1_000;
/// Fields outside the search index are searched only in objects up to this size.
const MOST_SCANNED: usize = 10_000;

type Order = Vec<(String, Direction)>;

pub(super) fn records(
    canvas: &Canvas,
    layout: &Layout,
    page: &Page,
    variables: &mut Variables,
) -> Result<Vec<Record>> {
    let scene = canvas.scene;
    let select = filters::apply(canvas, layout, page, variables)?;
    let order = layout.order(&scene.schema)?;
    let mut records = match page.viewing("search").trim() {
        "" => {
            let by = |select: Select, (field, way): &(String, _)| select.order_by(field, *way);
            paged(scene, page, &order.iter().fold(select, by), variables)?
        }
        words => {
            let found = search(scene, layout, &select, words)?;
            cut_to_pages(page, sorted(found, &order), variables)
        }
    };
    if layout.object == object::CONTACT {
        records.retain(|contact| !customers::is_anonymous(scene.shop, contact));
    }
    Ok(records)
}

fn search(scene: &Scene, layout: &Layout, select: &Select, words: &str) -> Result<Vec<Record>> {
    let (db, mut indexed) = (scene.db, select.clone().search(words));
    if layout.object == object::ORDER {
        indexed = indexed.newest_first();
    }
    let mut found = db.page(&indexed, 0, MOST_SORTED + 1)?;
    let mut searchable = layout
        .fields
        .iter()
        .filter(|field| field.is("searchable"))
        .peekable();
    let everything = Select::from(layout.object.as_str());
    if searchable.peek().is_none() || !db.page(&everything, MOST_SCANNED, 1)?.is_empty() {
        return Ok(found);
    }
    for field in searchable {
        let Some(field) = scene.schema.field_like(&layout.object, field.name())? else {
            continue;
        };
        let holding = select
            .clone()
            .filter(&field.name, Test::Like(format!("%{words}%")));
        for record in db.page(&holding, 0, (MOST_SORTED + 1).saturating_sub(found.len()))? {
            if found.iter().all(|other| other.sc_id != record.sc_id) {
                found.push(record);
            }
        }
    }
    Ok(found)
}

fn sorted(mut records: Vec<Record>, order: &Order) -> Vec<Record> {
    let compare = |one: &Record, other: &Record, (field, direction): &(String, Direction)| {
        let key = |record: &Record| {
            let text = record.text(field).map(str::to_lowercase);
            let number = record.decimal(field).filter(|_| text.is_none());
            (text, number, record.checkbox(field))
        };
        match direction {
            Direction::Ascending => key(one).cmp(&key(other)),
            Direction::Descending => key(other).cmp(&key(one)),
        }
    };
    if records.len() <= MOST_SORTED {
        records.sort_by(|one, other| {
            let mut keys = order.iter().map(|key| compare(one, other, key));
            keys.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
        });
    }
    records
}

impl Layout {
    /// Reads `name:asc;created_date:desc`. Of alternatives split by `|`, the first counts.
    fn order(&self, schema: &Schema) -> Result<Order> {
        let sort = self.record.value(PosLayout::SORT);
        let keys = sort.split('|').next().unwrap_or_default().split(';');
        let read = |key: &str| {
            let (field, direction) = key.split_once(':').unwrap_or((key, ""));
            let direction = match direction.trim().to_lowercase().starts_with("desc") {
                true => Direction::Descending,
                false => Direction::Ascending,
            };
            Ok((self.key(schema, field)?.name, direction))
        };
        keys.filter(|key| !key.trim().is_empty())
            .map(read)
            .collect()
    }

    /// What a store's list sorts and filters by, unless the field's type leaves out an index.
    pub fn fields_to_index(&self, db: &Db) -> Result<Vec<String>> {
        if !self.lists() || self.built_in.as_ref() == Some(&self.record) {
            return Ok(Vec::new());
        }
        let schema = Schema::new(db);
        let mut used: Vec<_> = self
            .order(&schema)?
            .into_iter()
            .take(1)
            .map(|(name, _)| name)
            .collect();
        for field in self
            .filters
            .iter()
            .filter_map(|filter| filter.get(Common::FIELD_NAME))
        {
            used.push(self.key(&schema, field)?.name);
        }
        for field in self.fields.iter().filter(|field| !field.is("indexed")) {
            let spellings: Vec<_> = schema::spellings(&schema::bare(field.name())).collect();
            used.retain(|name| !spellings.contains(name));
        }
        Ok(used)
    }
}
