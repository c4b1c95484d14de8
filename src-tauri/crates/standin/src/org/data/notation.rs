//! Reads the short notation in which objects and fields are declared.

use std::sync::{Arc, LazyLock};

use super::id::custom_prefix;
use super::schema::{Field, Flag, IS_DELETED, KEY, Kind, Object, Permission, Schema};
use crate::org::error::{OrgError, Result};

const SYSTEM_FIELDS: [&str; 4] = [
    "Id: id readonly",
    "IsDeleted: checkbox readonly",
    "CreatedDate LastModifiedDate: datetime readonly",
    "SystemModstamp: datetime readonly indexed",
];

/// `_X` is short for `s_c__X__c`. Each object also gets the system fields and `s_c__sC_Id__c`, and a
/// custom one gets `Name`.
const OBJECTS: &str = concat!(
    include_str!("objects/till.txt"),
    include_str!("objects/prices.txt"),
    include_str!("objects/stock.txt"),
    include_str!("objects/sales.txt"),
    include_str!("objects/balances.txt"),
);

/// Shared by every org until one changes it.
pub static BUILT_IN: LazyLock<Arc<Schema>> =
    LazyLock::new(|| Arc::new(read(OBJECTS).expect("the built-in schema is well formed")));

fn read(text: &str) -> Result<Schema> {
    let mut schema = Schema::default();
    let mut fields = Vec::new();
    for line in text
        .lines()
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
    {
        if line.starts_with(' ') {
            fields.push((schema.objects.len().saturating_sub(1), line));
        } else {
            add_object(&mut schema, line)?;
        }
    }
    // Only now, since a lookup may name an object further down.
    for (object, line) in fields {
        add_fields(&mut schema, object, line)?;
    }
    Ok(schema)
}

/// Adds `NAME [PREFIX] [keyless] [permanent]` and returns its place.
pub fn add_object(schema: &mut Schema, line: &str) -> Result<usize> {
    let mut words = line.split_whitespace();
    let name = full_name(
        words
            .next()
            .ok_or_else(|| invalid("an object needs a name", line))?,
    );
    if schema.object(&name).is_some() {
        return Err(invalid("the object exists", line));
    }
    let place = schema.objects.len();
    let (mut prefix, mut keyed, mut deletable) = (custom_prefix(place), true, true);
    for word in words {
        match word {
            "keyless" => keyed = false,
            "permanent" => deletable = false,
            _ => {
                prefix = word
                    .as_bytes()
                    .try_into()
                    .map_err(|_| invalid("unknown word", word))?
            }
        }
    }
    let permission = Permission::Edit;
    schema.objects.push(Object {
        place,
        name,
        prefix,
        fields: Vec::new(),
        deletable,
        permission,
        default_record_type: None,
    });
    for line in SYSTEM_FIELDS {
        add_fields(schema, place, line)?;
    }
    if keyed {
        add_fields(schema, place, &format!("{KEY}: text(36) unique external"))?;
    }
    if schema.objects[place].is_custom() {
        add_fields(schema, place, "Name: text(80)")?;
    }
    if !deletable {
        schema.objects[place].fields[IS_DELETED].permission = Permission::Hidden;
    }
    Ok(place)
}

/// Adds `NAME…: TYPE[(ARGUMENTS)] [FLAG…]`.
pub fn add_fields(schema: &mut Schema, object: usize, line: &str) -> Result<()> {
    let (names, rest) = line
        .split_once(": ")
        .ok_or_else(|| invalid("expected NAME: TYPE", line))?;
    let (kind, arguments, flags) = match rest.split_once('(') {
        Some((kind, rest)) => {
            let (arguments, flags) = rest.split_once(')').ok_or_else(|| invalid("no )", line))?;
            (kind, arguments.split(',').collect(), flags)
        }
        None => {
            let (kind, flags) = rest.split_once(' ').unwrap_or((rest, ""));
            (kind, Vec::new(), flags)
        }
    };
    let mut flags = flags
        .split_whitespace()
        .map(read_flag)
        .collect::<Result<Vec<_>>>()?;
    if kind == "master" {
        flags.extend([Flag::Required, Flag::CreateOnly, Flag::Cascade]);
    }
    let kind = read_kind(schema, kind, &arguments).ok_or_else(|| invalid("unknown type", line))?;
    let object = &mut schema.objects[object];
    for name in names.split_whitespace().map(full_name) {
        if object.field(&name).is_some() {
            return Err(invalid("the field exists", &name));
        }
        let (place, kind, flags) = (object.fields.len(), kind.clone(), flags.clone());
        object.fields.push(Field {
            place,
            name,
            kind,
            flags,
            permission: Permission::Edit,
        });
    }
    Ok(())
}

fn read_kind(schema: &Schema, kind: &str, arguments: &[&str]) -> Option<Kind> {
    let number = |name| {
        let (precision, scale) = match arguments {
            [] => (18, 2),
            [precision, scale] => (precision.parse().ok()?, scale.parse().ok()?),
            _ => return None,
        };
        (scale <= precision && precision <= 18).then_some(Kind::Number {
            name,
            precision,
            scale,
        })
    };
    match (kind, arguments) {
        ("id", []) => Some(Kind::Id),
        ("checkbox", []) => Some(Kind::Checkbox),
        ("text", []) => Some(Kind::Text(255)),
        ("text", [length]) => length.parse().ok().map(Kind::Text),
        ("longtext", []) => Some(Kind::LongText(32_000)),
        ("longtext", [length]) => length.parse().ok().map(Kind::LongText),
        ("email", []) => Some(Kind::Email),
        ("picklist", values) => Some(Kind::Picklist(values.iter().map(|&v| v.into()).collect())),
        ("multipicklist", values) => Some(Kind::MultiPicklist(
            values.iter().map(|&v| v.into()).collect(),
        )),
        ("number", _) => number("double"),
        ("currency", _) => number("currency"),
        ("percent", _) => number("percent"),
        ("date", []) => Some(Kind::Date),
        ("datetime", []) => Some(Kind::DateTime),
        ("address", []) => Some(Kind::Address),
        ("lookup" | "master", [target]) => schema
            .object(&full_name(target))
            .map(|target| Kind::Reference(target.place)),
        _ => None,
    }
}

fn read_flag(word: &str) -> Result<Flag> {
    Ok(match word {
        "required" => Flag::Required,
        "createonly" => Flag::CreateOnly,
        "readonly" => Flag::ReadOnly,
        "calculated" => Flag::Calculated,
        "unique" => Flag::Unique,
        "external" => Flag::External,
        "indexed" => Flag::Indexed,
        "restrict" => Flag::Restrict,
        "ticked" => Flag::Ticked,
        _ => return Err(invalid("unknown flag", word)),
    })
}

fn full_name(name: &str) -> String {
    if name.starts_with('_') {
        format!("s_c_{name}__c")
    } else {
        name.to_owned()
    }
}

fn invalid(problem: &str, text: &str) -> OrgError {
    OrgError::new("INVALID_DEFINITION", format!("{problem}: {}", text.trim()))
}
