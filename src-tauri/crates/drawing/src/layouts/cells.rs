//! One field of one record: its label, and its value or its view.

use jiff::Timestamp;
use jiff::civil::Date;
use tillwright_refusal::{Result, refusal};
use tillwright_store::fields::{Common, LayoutField};
use tillwright_template::{Data, Host, Variables};

use super::Layout;
use super::layout::{Field, sentence_case};
use crate::{Canvas, Scene, View, drops};

const MONEY_WORDS: [&str; 5] = ["amount", "balance", "cost", "price", "total"];

/// A layout's visible fields, with their views looked up once for all its records.
pub(super) struct Cells<'a> {
    canvas: &'a Canvas<'a>,
    in_list: bool,
    pub fields: Vec<(&'a Field, Option<View>)>,
}

impl<'a> Cells<'a> {
    pub fn of(canvas: &'a Canvas, layout: &'a Layout) -> Result<Self> {
        let with_view =
            |field: &'a Field| Ok((field, canvas.linked_view(&field.0, Common::POS_VIEW_ID)?));
        Ok(Self {
            canvas,
            in_list: layout.lists(),
            fields: layout
                .visible_fields()
                .map(with_view)
                .collect::<Result<_>>()?,
        })
    }

    /// A list's headings. A label that depends on the record goes in each cell instead.
    pub(crate) fn headings(&self, variables: &Variables) -> Result<Data> {
        let heading = |(field, _): &(&Field, _)| {
            let label = match names_record(field) {
                true => sentence_case(field.name()),
                false => self.label(field, variables)?,
            };
            let is_number = field.0.value(LayoutField::NUMBER) || is_money(field);
            Ok(Data::map([
                ("label", label.into()),
                ("number", Data::from(is_number)),
            ]))
        };
        Ok(Data::List(
            self.fields.iter().map(heading).collect::<Result<_>>()?,
        ))
    }

    /// Every field of the `record` in `variables`.
    pub fn row(&self, variables: &Variables) -> Result<Data> {
        let cell = |(field, view): &(&Field, _)| Ok(self.cell(field, view, variables)?.into());
        Ok(Data::List(
            self.fields.iter().map(cell).collect::<Result<_>>()?,
        ))
    }

    pub(crate) fn cell(
        &self,
        field: &Field,
        view: &Option<View>,
        variables: &Variables,
    ) -> Result<Variables> {
        let mut cell = Variables::new();
        if !self.in_list || names_record(field) {
            cell.insert("label", self.label(field, variables)?);
        }
        let (kind, value) = match view {
            Some(view) if self.in_list => ("view", Data::Markup(self.canvas.row(view, variables)?)),
            Some(view) => ("view", Data::Markup(self.canvas.show(view, variables)?)),
            None => {
                let record = variables.get("record").cloned().unwrap_or_default();
                let scene = self.canvas.scene;
                typed(scene, field, follow(scene, record, field.name())?)?
            }
        };
        cell.insert("type", kind);
        cell.insert("value", value);
        Ok(cell)
    }

    fn label(&self, field: &Field, variables: &Variables) -> Result<String> {
        let label = self
            .canvas
            .text_of(&field.0, Common::DISPLAY_NAME, variables)?;
        Ok(if label.is_empty() {
            sentence_case(field.name())
        } else {
            label
        })
    }
}

fn names_record(field: &Field) -> bool {
    let label = field.0.value(Common::DISPLAY_NAME);
    label.contains('{') && label.contains("record")
}

fn is_money(field: &Field) -> bool {
    let words = sentence_case(field.name()).to_lowercase();
    MONEY_WORDS.iter().any(|word| words.ends_with(word))
}

/// The value at a path such as `account.data.tier__c`, as a template would read it.
fn follow(scene: &Scene, record: Data, path: &str) -> Result<Data> {
    path.to_lowercase()
        .split('.')
        .try_fold(record, |from, name| match from {
            Data::Entity(entity) => {
                let value = scene.attribute(&entity, name);
                value.map_err(|cause| refusal!(Template, "%{path}: %{cause}"))
            }
            Data::Map(map) => Ok(map.get(name).cloned().unwrap_or_default()),
            _ => Ok(Data::Nil),
        })
}

/// How `layouts/value` prints a value. A reference shows its target's name, never an id.
fn typed(scene: &Scene, field: &Field, value: Data) -> Result<(&'static str, Data)> {
    let name = field.name().to_lowercase();
    let is_reference = name.len() > 4 && (name.ends_with("id") || name.ends_with("id__c"));
    let kind = match &value {
        Data::Entity(_) => return Ok(("text", follow(scene, value, "name")?)),
        Data::Text(id) if is_reference && !name.contains("sc_id") => match scene.db.get_any(id)? {
            Some(target) => return typed(scene, field, drops::of_record(scene, target)?),
            None => "text",
        },
        Data::Bool(_) => "flag",
        Data::Integer(_) | Data::Decimal(_) if is_money(field) => "money",
        Data::Text(text) if text.parse::<Timestamp>().is_ok() => "time",
        Data::Text(text) if text.len() == 10 && text.parse::<Date>().is_ok() => "date",
        Data::List(_) => "list",
        _ => "text",
    };
    Ok((kind, value))
}
