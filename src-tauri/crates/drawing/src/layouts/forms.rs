//! Form layouts: their inputs, and the fields that they add to a built-in form.

use tillwright_pricing::excerpt;
use tillwright_refusal::{Result, refuse};
use tillwright_store::fields::{Common, Contact, DataMapping, FieldType};
use tillwright_store::{Db, Fields, Select, object};
use tillwright_template::{Data, Variables};
use tillwright_trading::{Schema, editing, schema};

use super::Layout;
use super::cells::Cells;
use crate::{Canvas, Library, pages};

/// Fields that the built-in forms fill themselves, and so a layout cannot add or overwrite.
fn is_built_in(layout: &Layout, field: &str) -> bool {
    match layout.identifier().replace('-', "_").as_str() {
        pages::CUSTOMER_FORM => [
            Common::NAME,
            Contact::FIRST_NAME,
            Contact::LAST_NAME,
            Contact::EMAIL,
            Contact::PHONE,
        ]
        .iter()
        .any(|own| own.name() == field),
        pages::END_SHIFT_FORM => field.starts_with("s_c__") || field.starts_with("tw_"),
        _ => false,
    }
}

fn control(db: &Db, object: &str, field: &schema::Field) -> Result<&'static str> {
    let long_text = Select::from(object::DATA_MAPPING)
        .equal(DataMapping::OBJECT_API_NAME, object)
        .equal(DataMapping::FIELD_API_NAME, &field.name)
        .equal(DataMapping::DATA_TYPE, "textarea");
    Ok(match field.kind {
        FieldType::Boolean => "checkbox",
        FieldType::Number => "number",
        FieldType::Date => "date",
        _ if field.name == Contact::DESCRIPTION.name() || db.first(&long_text)?.is_some() => {
            "textarea"
        }
        _ => "text",
    })
}

/// A cell for each field, with the `name` and `control` of its input where it can be saved.
pub(super) fn inputs(canvas: &Canvas, layout: &Layout, variables: &Variables) -> Result<Data> {
    let (scene, cells) = (canvas.scene, Cells::of(canvas, layout)?);
    let stored = match variables.get("record") {
        Some(Data::Entity(entity)) => scene.db.get(&layout.object, &entity.id)?,
        _ => None,
    };
    let mut inputs = Vec::new();
    for (field, view) in &cells.fields {
        let column = layout.column(&scene.schema, field.name())?;
        if view.is_none() && is_built_in(layout, &column.name) {
            continue;
        }
        let mut input = cells.cell(field, view, variables)?;
        if view.is_none() && editing::is_writable(scene.db, &layout.object, &column.name)? {
            let value = stored
                .as_ref()
                .and_then(|stored| stored.fields.get(&column.name));
            input.insert("value", value.cloned());
            input.insert("control", control(scene.db, &layout.object, &column)?);
            input.insert("name", column.name);
        }
        inputs.push(input.into());
    }
    Ok(Data::List(inputs))
}

/// An action's further parameters, each of which the store's layout of this identifier must name.
pub fn added(db: &Db, identifier: &str, given: &Fields) -> Result<Fields> {
    let mut added = Fields::new();
    if given.is_empty() {
        return Ok(added);
    }
    let (layout, schema) = (
        Layout::find(Library::of(db), &[identifier])?,
        Schema::new(db),
    );
    let mut named = Vec::new();
    if let Some(layout) = &layout {
        for field in &layout.fields {
            named.push(layout.column(&schema, field.name())?.name);
        }
        named.retain(|name| !is_built_in(layout, name));
    }
    for (name, value) in given {
        if !named.contains(&schema::bare(name)) {
            refuse!(
                InvalidParam,
                "This form has no field “%{name}”.",
                name = excerpt(name)
            );
        }
        added.insert(name.clone(), value.clone());
    }
    Ok(added)
}
