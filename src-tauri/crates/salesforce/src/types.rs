//! Whether the org's fields are of the types that the till reads them as.

use std::collections::BTreeMap;

use tillwright_store::fields::FieldType;

use crate::names::{Names, declaration, lacks_field};
use crate::schema::{Described, Field};
use crate::wanted::Wanted;

/// The mapped fields that the org lacks or has with another type, and why.
pub(crate) fn unreadable(
    wanted: &Wanted,
    org: &Described,
    names: Names,
) -> BTreeMap<String, String> {
    let cause = |local: &String| {
        let name = wanted.mapped.org_field(local);
        let Some(field) = org.field(name) else {
            return Some(lacks_field(&org.name, name));
        };
        let expected = expected_instead(wanted, local, field, names)?;
        let found = called(&field.kind, field.target.as_deref());
        Some(format!(
            "{}.{} is of the type {found}, not {expected}.",
            org.name, field.name
        ))
    };
    let fields = wanted.mapped.fields().into_iter();
    fields
        .filter_map(|local| Some((local.clone(), cause(local)?)))
        .collect()
}

fn called(kind: &str, target: Option<&str>) -> String {
    target.map_or_else(|| kind.into(), |target| format!("{kind} to {target}"))
}

/// What the till expects, if `field` is something else.
fn expected_instead(wanted: &Wanted, local: &str, field: &Field, names: Names) -> Option<String> {
    if let Some(kinds) = wanted.mapped.types.get(local) {
        let is_listed = kinds.split(" or ").any(|kind| kind.trim() == field.kind);
        return (!is_listed).then(|| kinds.clone());
    }
    let declared = declaration(&wanted.local, local)?;
    let kind = match declared.kind {
        FieldType::Text => "text",
        FieldType::Reference => "reference",
        FieldType::Number => "number",
        FieldType::Boolean => "boolean",
        FieldType::Date => "date",
        FieldType::Time => "time",
        FieldType::DateTime => "datetime",
        FieldType::Unknown => return None,
    };
    let target = declared.target.map(|target| names.org_name(target));
    let is_alike = FieldType::named(&field.kind) == declared.kind
        && target.as_ref().is_none_or(|target| field.points_at(target));
    (!is_alike).then(|| called(kind, target.as_deref()))
}
