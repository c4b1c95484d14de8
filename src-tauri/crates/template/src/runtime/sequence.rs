//! Walking lists, ranges and query results without making more of them than is needed.

use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use crate::error::Result;
use crate::runtime::session::Session;
use crate::runtime::value::Value;
use crate::{Query, limits};

const FIRST_PAGE: usize = 200;
/// Larger, because a database passes over all the earlier records again for each page.
const LATER_PAGE: usize = 2000;
/// What a record counts as, since the host's payloads cannot be measured.
const RECORD_BYTES: usize = 512;

/// The result of a `query` tag. It remembers its count and the page that it read last.
#[derive(Debug)]
pub struct Records {
    pub query: Query,
    count: OnceLock<usize>,
    page: Mutex<Page>,
}

#[derive(Debug, Default)]
struct Page {
    offset: usize,
    records: Vec<Value>,
}

impl Records {
    pub fn new(query: Query) -> Self {
        Self {
            query,
            count: OnceLock::new(),
            page: Mutex::default(),
        }
    }

    pub fn get(&self, index: usize, session: &Session) -> Result<Option<Value>> {
        if self.in_page(index).is_none() && self.count.get() != Some(&0) {
            self.load(index, 1, session)?;
        }
        Ok(self.in_page(index))
    }

    fn count(&self, session: &Session) -> Result<usize> {
        if let Some(count) = self.count.get() {
            return Ok(*count);
        }
        session.check_time()?;
        let count = session.host.count(&self.query)?;
        Ok(*self.count.get_or_init(|| count))
    }

    /// How many records there are from `offset` on, up to `limit`.
    fn count_within(&self, offset: usize, limit: usize, session: &Session) -> Result<usize> {
        // Reading the first page usually tells, which spares the host a count.
        if self.count.get().is_none() {
            let found = self.load(offset, limit.min(FIRST_PAGE), session)?;
            if found < FIRST_PAGE || found == limit {
                return Ok(found);
            }
        }
        Ok(self.count(session)?.saturating_sub(offset).min(limit))
    }

    fn load(&self, offset: usize, limit: usize, session: &Session) -> Result<usize> {
        session.check_time()?;
        let fetched = session.host.fetch(&self.query, offset, limit)?;
        let records: Vec<_> = fetched.into_iter().take(limit).map(Value::from).collect();
        let found = records.len();
        session.spend(found * RECORD_BYTES)?;
        if found < limit && (found > 0 || offset == 0) {
            self.count.get_or_init(|| offset + found);
        }
        *self.page() = Page { offset, records };
        Ok(found)
    }

    fn in_page(&self, index: usize) -> Option<Value> {
        let page = self.page();
        page.records.get(index.checked_sub(page.offset)?).cloned()
    }

    fn page(&self) -> MutexGuard<'_, Page> {
        self.page.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A stretch of a value's items.
pub struct Sequence<'a> {
    source: &'a Value,
    offset: usize,
    len: usize,
}

impl<'a> Sequence<'a> {
    /// A map's items are its pairs, and text is one item.
    pub fn of(
        source: &'a Value,
        offset: usize,
        limit: Option<usize>,
        session: &Session,
    ) -> Result<Self> {
        let limit = limit.unwrap_or(usize::MAX);
        let len = match source {
            Value::Records(records) => records.count_within(offset, limit, session)?,
            _ => Self::whole(source, session)?
                .len
                .saturating_sub(offset)
                .min(limit),
        };
        Ok(Self {
            source,
            offset,
            len,
        })
    }

    /// All the items, counted but not read.
    pub fn whole(source: &'a Value, session: &Session) -> Result<Self> {
        let len = match source {
            Value::Records(records) => records.count(session)?,
            Value::List(items) => items.len(),
            Value::Map(fields) => fields.len(),
            Value::Range(first, last) => {
                let len = i128::from(*last) - i128::from(*first) + 1;
                usize::try_from(len.max(0)).unwrap_or(usize::MAX)
            }
            other => usize::from(other.as_str().is_some_and(|text| !text.is_empty())),
        };
        Ok(Self {
            source,
            offset: 0,
            len,
        })
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn get(&self, index: usize, session: &Session) -> Result<Value> {
        if index >= self.len {
            return Ok(Value::Nil);
        }
        let position = self.offset + index;
        Ok(match self.source {
            Value::List(items) => items.get(position).cloned().into(),
            Value::Map(fields) => fields.get_index(position).map(Value::pair).into(),
            Value::Range(first, _) => first
                .checked_add_unsigned(position as u64)
                .map(Value::Integer)
                .into(),
            Value::Records(records) => {
                if records.in_page(position).is_none() {
                    let (start, size) = match index.checked_sub(FIRST_PAGE) {
                        None => (0, FIRST_PAGE),
                        Some(later) => (index - later % LATER_PAGE, LATER_PAGE),
                    };
                    records.load(self.offset + start, size.min(self.len - start), session)?;
                }
                records.in_page(position).into()
            }
            other => other.clone(),
        })
    }

    pub fn to_vec(&self, session: &Session) -> Result<Vec<Value>> {
        if self.len > limits::LIST_ITEMS && !matches!(self.source, Value::List(_)) {
            return Err(format!("a list of more than {} items", limits::LIST_ITEMS).into());
        }

        (0..self.len)
            .map(|index| self.get(index, session))
            .collect()
    }
}

impl Value {
    /// The items of a list. Nil has none, and any other value is its own only item.
    pub fn items(&self, session: &Session) -> Result<Vec<Value>> {
        match self {
            Self::Nil => Ok(Vec::new()),
            Self::List(items) => Ok(items.to_vec()),
            list if list.is_list() => Sequence::of(list, 0, None, session)?.to_vec(session),
            other => Ok(vec![other.clone()]),
        }
    }

    /// The items with nested lists spread out, as most list filters take them.
    pub fn flat_items(&self, session: &Session) -> Result<Vec<Value>> {
        fn spread(items: &[Value], flat: &mut Vec<Value>) {
            for item in items {
                match item {
                    Value::List(inner) => spread(inner, flat),
                    other => flat.push(other.clone()),
                }
            }
        }
        let Self::List(items) = self else {
            return self.items(session);
        };
        let mut flat = Vec::with_capacity(items.len());
        spread(items, &mut flat);
        Ok(flat)
    }
}
