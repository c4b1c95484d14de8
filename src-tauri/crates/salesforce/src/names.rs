//! What the org calls the objects, fields and paths that the till knows by its own names.

use tillwright_store::fields::{self, Declaration, EVERY_OBJECT};

use crate::schema::{Described, Field, Schema};
use crate::wanted::Wanted;

/// How the till itself declares a field.
pub(crate) fn declaration(object: &str, field: &str) -> Option<&'static Declaration> {
    let is_on = |on: &&str| [object, EVERY_OBJECT].contains(on);
    fields::all().find(|declared| declared.name == field && declared.objects.iter().any(is_on))
}

/// `s_c` of `s_c__Outlet_Id__c`.
fn namespace(name: &str) -> Option<&str> {
    Some(name.strip_suffix("__c")?.split_once("__")?.0)
}

/// Gives each unconfirmed lookup that the org lacks the name of the one that points where it should.
pub(crate) fn find_lookups(all: &mut [Wanted], schema: &Schema) {
    let names = Names { all, schema };
    let found: Vec<_> = all.iter().map(|wanted| names.lookups(wanted)).collect();
    for (wanted, found) in all.iter_mut().zip(found) {
        wanted.found = found.iter().map(|(local, _)| local.clone()).collect();
        wanted.mapped.rename.extend(found);
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Names<'a> {
    pub all: &'a [Wanted],
    pub schema: &'a Schema,
}

impl<'a> Names<'a> {
    pub fn described(self, wanted: &Wanted) -> Option<&'a Described> {
        self.schema.get(&wanted.org_name())?.as_ref()
    }

    /// The org's name for an object, in lower case.
    pub fn org_name(self, local: &str) -> String {
        let wanted = self.all.iter().find(|wanted| wanted.local == local);
        wanted.map_or_else(|| local.into(), Wanted::org_name)
    }

    fn object(self, org_name: &str) -> Result<(&'a Wanted, &'a Described), String> {
        let is_meant = |wanted: &&Wanted| wanted.org_name().eq_ignore_ascii_case(org_name);
        let wanted = self.all.iter().find(is_meant);
        let found = wanted.and_then(|wanted| Some((wanted, self.described(wanted)?)));
        found.ok_or_else(|| lacks_object(org_name))
    }

    /// The field at the end of a path of local names such as `orderid.status`, named as SOQL would.
    pub fn field(self, object: &str, path: &str) -> Result<Field, String> {
        let (mut object, mut steps, mut prefix) = (
            self.org_name(object),
            path.split('.').peekable(),
            String::new(),
        );
        loop {
            let (wanted, org) = self.object(&object)?;
            let name = wanted.mapped.org_field(steps.next().unwrap_or_default());
            let field = org
                .field(name)
                .ok_or_else(|| lacks_field(&org.name, name))?;
            if steps.peek().is_none() {
                return Ok(Field {
                    name: prefix + &field.name,
                    ..field.clone()
                });
            }
            let (Some(target), Some(relationship)) = (&field.target, &field.relationship) else {
                return Err(format!("{}.{} is not a lookup.", org.name, field.name));
            };
            prefix = format!("{prefix}{relationship}.");
            object.clone_from(target);
        }
    }

    /// Fills in `{object}`, `{object.field.…}` and each of `places`.
    pub fn fill(self, text: &str, places: &[(&str, String)]) -> Result<String, String> {
        let (mut filled, mut rest) = (String::new(), text);
        while let Some((before, (name, after))) =
            (rest.split_once('{')).and_then(|(before, open)| Some((before, open.split_once('}')?)))
        {
            let is_known = |object| self.all.iter().any(|wanted| wanted.local == object);
            let place = places.iter().find(|(place, _)| *place == name);
            filled += before;
            filled += &match (place, name.split_once('.')) {
                (Some((_, value)), _) => value.clone(),
                (_, Some((object, path))) if is_known(object) => self.field(object, path)?.name,
                (_, None) if is_known(name) => self.object(&self.org_name(name))?.1.name.clone(),
                // A brace in an admin's own text.
                _ => format!("{{{name}}}"),
            };
            rest = after;
        }
        Ok(filled + rest)
    }

    /// Only a lookup of the same package counts, and only where there is no doubt which it is.
    fn lookups(self, wanted: &Wanted) -> Vec<(String, String)> {
        let (Some(org), mapped) = (self.described(wanted), &wanted.mapped) else {
            return Vec::new();
        };
        let lost = (mapped.unconfirmed.iter())
            .filter(|local| !mapped.rename.contains_key(*local) && org.field(local).is_none());
        let lost: Vec<_> = lost
            .filter_map(|local| {
                let target = declaration(&wanted.local, local)?.target?;
                Some((local, self.org_name(target)))
            })
            .collect();
        let is_taken = |name: &str| {
            (mapped.fields().iter()).any(|local| mapped.org_field(local).eq_ignore_ascii_case(name))
        };
        let find = |(local, target): &(&String, String)| {
            let mut candidates = org.fields.iter().filter(|(name, field)| {
                field.points_at(target) && namespace(name) == namespace(local) && !is_taken(name)
            });
            let is_alone = lost.iter().filter(|(_, other)| other == target).count() == 1;
            match (candidates.next(), candidates.next()) {
                (Some((_, only)), None) if is_alone => Some(((*local).clone(), only.name.clone())),
                _ => None,
            }
        };
        lost.iter().filter_map(find).collect()
    }
}

pub(crate) fn lacks_object(name: &str) -> String {
    format!("The org has no object {name}, or this user may not see it.")
}

pub(crate) fn lacks_field(object: &str, field: &str) -> String {
    format!("{object} has no field {field}, or this user may not see it.")
}
