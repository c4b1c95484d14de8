//! A layout with its fields and filters, read from their records.

use tillwright_pricing::excerpt;
use tillwright_refusal::{Result, refusal, refuse};
use tillwright_store::fields::{Common, FieldType, PosLayout};
use tillwright_store::{Record, SC_ID_FIELD, is_api_name, object};
use tillwright_trading::Schema;
use tillwright_trading::schema::{self, secrets};

use crate::{Library, kinds};

const PARENT: &[&str] = &[Common::POS_LAYOUT_ID.name()];

/// What a store's layout takes from the built-in one that it replaces, unless it has its own.
const INHERITED: [&str; 5] = [
    Common::TYPE.name(),
    PosLayout::OBJECT_NAME.name(),
    Common::DISPLAY_NAME.name(),
    PosLayout::SORT.name(),
    PosLayout::RECORD_POS_ACTION_ITEM_ID.name(),
];

pub struct Layout {
    pub record: Record,
    pub kind: LayoutKind,
    pub object: String,
    pub(super) fields: Vec<Field>,
    pub(super) filters: Vec<Record>,
    /// The built-in layout that this is, or replaces.
    pub(super) built_in: Option<Record>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LayoutKind {
    List,
    Grid,
    Record,
    Form,
}

pub(super) struct Field(pub Record);

impl Layout {
    pub fn find(library: Library, names: &[&str]) -> Result<Option<Self>> {
        let Some(mut record) = library.named(object::LAYOUT, names)? else {
            return Ok(None);
        };
        let mut fields = library.children(&record, object::LAYOUT_FIELD, PARENT)?;
        let mut filters = library.children(&record, object::LAYOUT_FILTER, PARENT)?;
        let built_in = Library::BUILT_IN.named(object::LAYOUT, names)?;
        if let Some(built_in) = built_in.as_ref().filter(|built_in| **built_in != record) {
            // A layout with no fields only puts its view in the built-in screen's content area.
            let is_override = fields.is_empty();
            for (name, value) in &built_in.fields {
                if is_override || INHERITED.contains(&name.as_str()) {
                    record.fields.entry(name).or_insert_with(|| value.clone());
                }
            }
            if is_override {
                fields = library.children(built_in, object::LAYOUT_FIELD, PARENT)?;
                filters.extend(library.children(built_in, object::LAYOUT_FILTER, PARENT)?);
            }
        }
        Ok(Some(Self {
            kind: kind_of(&record)?,
            object: object_of(&record)?,
            fields: fields.into_iter().map(Field).collect(),
            filters,
            record,
            built_in,
        }))
    }

    pub fn require(library: Library, names: &[&str]) -> Result<Self> {
        let name = excerpt(names.first().unwrap_or(&""));
        let unknown = || refusal!(NotFound, "This till has no layout “%{name}”.");
        Self::find(library, names)?.ok_or_else(unknown)
    }

    pub(crate) fn identifier(&self) -> &str {
        identifier(&self.record)
    }

    pub fn lists(&self) -> bool {
        matches!(self.kind, LayoutKind::List | LayoutKind::Grid)
    }

    /// The field of the layout's object that `written` means. One that no record has yet is taken as written.
    pub(super) fn column(&self, schema: &Schema, written: &str) -> Result<schema::Field> {
        let name = match schema::bare(written) {
            name if name == "id" => SC_ID_FIELD.into(),
            name => name,
        };
        let kind = FieldType::Unknown;
        Ok((schema.field_like(&self.object, &name)?).unwrap_or(schema::Field { name, kind }))
    }

    /// As [`Self::column`], for a field to filter or sort by, which would give a secret away.
    pub(super) fn key(&self, schema: &Schema, written: &str) -> Result<schema::Field> {
        let column = self.column(schema, written)?;
        if !is_api_name(&column.name) || secrets::is_hidden(&column.name) {
            refuse!(
                NotConfigured,
                "The layout %{identifier} cannot filter or sort by “%{text}”.",
                identifier = self.identifier(),
                text = excerpt(written)
            );
        }
        Ok(column)
    }

    pub(super) fn visible_fields(&self) -> impl Iterator<Item = &Field> {
        self.fields.iter().filter(|field| field.is("visible"))
    }
}

fn identifier(layout: &Record) -> &str {
    layout
        .get(Common::IDENTIFIER)
        .unwrap_or_else(|| layout.name())
}

fn kind_of(layout: &Record) -> Result<LayoutKind> {
    let kind = layout.get(Common::TYPE).unwrap_or("list");
    Ok(match kind.trim().to_lowercase().as_str() {
        "list" => LayoutKind::List,
        "grid" => LayoutKind::Grid,
        "record" => LayoutKind::Record,
        "form" => LayoutKind::Form,
        _ => refuse!(
            NotConfigured,
            "The layout %{layout} has the type “%{kind}”. Use List, Record, Form or Grid.",
            layout = identifier(layout),
            kind = excerpt(kind)
        ),
    })
}

fn object_of(layout: &Record) -> Result<String> {
    let written = layout.value(PosLayout::OBJECT_NAME);
    let object = kinds::object_name(written);
    if !is_api_name(&object) {
        refuse!(
            NotConfigured,
            "The layout %{layout} needs an object's API name, not “%{text}”.",
            layout = identifier(layout),
            text = excerpt(written)
        );
    }
    Ok(object)
}

impl Field {
    /// As written, such as `Name`, `data.colour__c` or `account.name`.
    pub fn name(&self) -> &str {
        self.0.value(Common::FIELD_NAME).trim()
    }

    /// Whether the field's type, such as `Visible:Indexed`, has this token. A blank type has all.
    pub(crate) fn is(&self, token: &str) -> bool {
        let tokens = self.0.get(Common::TYPE).unwrap_or("field");
        tokens
            .split(':')
            .map(str::trim)
            .any(|own| own.eq_ignore_ascii_case(token) || own.eq_ignore_ascii_case("field"))
    }
}

/// `s_c__Unit_Price__c` as `Unit price`, and `MailingCity` as `Mailing city`.
pub(super) fn sentence_case(field: &str) -> String {
    let stem = field.rsplit('.').next().unwrap_or(field);
    let stem = stem.trim_start_matches("s_c__").trim_end_matches("__c");
    let (mut words, mut after_small) = (String::new(), false);
    for letter in stem.chars() {
        if letter == '_' || (after_small && letter.is_uppercase()) {
            words.push(' ');
        }
        match letter {
            '_' => {}
            _ if words.is_empty() => words.extend(letter.to_uppercase()),
            _ => words.extend(letter.to_lowercase()),
        }
        after_small = letter.is_lowercase();
    }
    words
}
