//! The built-in scopes that rest on what the org has. An admin's own `scope` turns them off.

use jiff::Timestamp;
use tillwright_store::{Db, object};

use super::Entity;
use super::places::{self, OTHERS_PRODUCTS};
use crate::Result;
use crate::mapping::Mapping;
use crate::names::Names;
use crate::rest::soql;

/// What a sale is made of, parent first.
pub(crate) const SALE_OBJECTS: [&str; 4] = [
    object::ORDER,
    object::ORDER_ITEM,
    object::PAYMENT,
    object::SHIPMENT,
];

struct Filler<'a> {
    names: Names<'a>,
    known: Vec<(&'a str, String)>,
    unknown: Vec<String>,
}

pub(super) fn narrow<'a>(
    db: &Db,
    mapping: &Mapping,
    (names, own): (Names<'a>, &[(&'a str, String)]),
    entities: &mut [Entity],
) -> Result<()> {
    let built_in = Mapping::built_in().ok();
    let is_untouched = |local: &str| {
        let scope = |mapping: &Mapping| mapping.object(local).map(|mapped| mapped.scope.clone());
        built_in.as_deref().and_then(scope) == scope(mapping)
    };
    let mut filler = Filler {
        names,
        known: own.to_vec(),
        unknown: Vec::new(),
    };
    for (name, value) in places::all(db, mapping, names, entities)? {
        // Prices must not be narrower than the products that an admin chose.
        match value.filter(|_| name != OTHERS_PRODUCTS || is_untouched(object::PRODUCT)) {
            Some(value) => filler.known.push((name, value)),
            None => filler.unknown.push(format!("{{{name}}}")),
        }
    }
    let is_sale = |entity: &Entity| SALE_OBJECTS.contains(&entity.local.as_str());
    let can_tell_outlet = |order: &Entity| {
        let conditions = &order.mapped.outlet_scope;
        order.local == object::ORDER && filler.each(conditions).len() == conditions.len()
    };
    let by_outlet = mapping.settings.order_days > 0
        && SALE_OBJECTS.into_iter().all(is_untouched)
        && entities.iter().any(can_tell_outlet);
    for entity in entities.iter_mut().filter(|it| is_untouched(&it.local)) {
        let mut conditions = Vec::new();
        if by_outlet && is_sale(entity) {
            conditions = filler.each(&entity.mapped.outlet_scope);
            entity.recent = filler.alternatives(&entity.mapped.recent);
        } else {
            conditions.extend(entity.scope.take());
        }
        conditions.extend(filler.each(&entity.mapped.narrow));
        entity.scope = (!conditions.is_empty()).then(|| conditions.join(" AND "));
        let mut others = filler.known.iter().filter(|it| it.0 == OTHERS_PRODUCTS);
        if others.any(|(_, query)| conditions.iter().any(|text| text.contains(query))) {
            let follows = &mut entity.mapped.follows;
            follows.get_or_insert_with(|| object::CATEGORY_LINK.into());
        }
    }
    Ok(())
}

impl Entity {
    /// Its scope, in which a sale counts if it is recent, or whatever its age if it is new since `from`.
    pub fn scope_from(&self, from: Option<Timestamp>) -> Option<String> {
        let dated = |text: &String| match text.contains("{from}") {
            true => Some(text.replace("{from}", &soql::time(from?))),
            false => Some(text.clone()),
        };
        let recent = any_of(&Vec::from_iter(self.recent.iter().filter_map(dated)));
        let both = self.scope.iter().cloned().chain(recent);
        both.reduce(|scope, recent| format!("{scope} AND {recent}"))
    }
}

impl Filler<'_> {
    fn fill(&self, text: &str) -> Option<String> {
        let is_known = !self.unknown.iter().any(|place| text.contains(place));
        self.names.fill(text, &self.known).ok().filter(|_| is_known)
    }

    /// None at all unless the first can be filled.
    fn alternatives(&self, texts: &[String]) -> Vec<String> {
        match texts.first().and_then(|first| self.fill(first)) {
            Some(_) => texts.iter().filter_map(|text| self.fill(text)).collect(),
            None => Vec::new(),
        }
    }

    fn each(&self, conditions: &[Vec<String>]) -> Vec<String> {
        let filled = conditions.iter().map(|texts| self.alternatives(texts));
        filled.filter_map(|texts| any_of(&texts)).collect()
    }
}

/// Brackets only where needed: SOQL wants a semi-join at the top level.
fn any_of(alternatives: &[String]) -> Option<String> {
    match alternatives {
        [] => None,
        [only] => Some(only.clone()),
        _ => Some(format!("({})", alternatives.join(" OR "))),
    }
}
