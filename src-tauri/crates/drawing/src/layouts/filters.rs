//! A list's fixed filter, and the filters that staff set on top of it.

use tillwright_pricing::excerpt;
use tillwright_refusal::{Result, refuse};
use tillwright_store::fields::{Common, FieldType, LayoutFilter, PosLayout};
use tillwright_store::{Record, Select};
use tillwright_template::{Data, Variables};
use tillwright_trading::schema::Field;

use super::Layout;
use super::layout::sentence_case;
use crate::query::condition;
use crate::{Canvas, Page, Scene};

const MAX_OPTIONS: usize = 50;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Select,
    Multiselect,
    Numbers,
    Dates,
}

struct Filter<'a> {
    record: &'a Record,
    kind: Kind,
    is_hidden: bool,
    column: Field,
    /// Its name in the page's view state. A range has `_from` and `_to` after it.
    key: String,
    /// The chosen values, or a range's two bounds.
    values: Vec<String>,
}

/// The records that pass every filter. Sets `filters`, the controls to draw, and `filtered`.
pub(super) fn apply(
    canvas: &Canvas,
    layout: &Layout,
    page: &Page,
    variables: &mut Variables,
) -> Result<Select> {
    let scene = canvas.scene;
    let mut fixed = fixed(canvas, layout, variables)?;
    let mut shown = Vec::new();
    for (place, record) in layout.filters.iter().enumerate() {
        let initial = canvas.text_of(record, LayoutFilter::INITIAL_VALUES, variables)?;
        let column = layout.key(&scene.schema, record.value(Common::FIELD_NAME))?;
        let mut filter = Filter::read(record, place, column, &initial)?;
        if filter.is_hidden {
            fixed = filter.narrow(scene, fixed)?;
        } else {
            filter.take_choice(page);
            shown.push(filter);
        }
    }
    let controls = shown.iter().map(|filter| filter.control(scene, &fixed));
    variables.insert("filters", controls.collect::<Result<Vec<_>>>()?);
    variables.insert("filtered", shown.iter().any(Filter::is_set));
    shown
        .iter()
        .try_fold(fixed, |select, filter| filter.narrow(scene, select))
}

/// Reads `status=active,paused;type=standard`. A value that Liquid prints is never split.
fn fixed(canvas: &Canvas, layout: &Layout, variables: &Variables) -> Result<Select> {
    let mut select = canvas.scene.visible(&layout.object)?;
    let pairs = layout.record.value(PosLayout::FILTER);
    for pair in pairs.split(';').filter(|pair| !pair.trim().is_empty()) {
        let Some((field, values)) = pair.split_once('=') else {
            refuse!(
                NotConfigured,
                "The filter of the layout %{identifier} has “%{pair}”. Write field=value.",
                identifier = layout.identifier(),
                pair = excerpt(pair)
            );
        };
        let printed = canvas.text(layout.identifier(), values, variables)?;
        let values: Vec<_> = match values.contains("{{") {
            true => vec![printed.as_str()],
            false => printed.split(',').map(str::trim).collect(),
        };
        let column = layout.key(&canvas.scene.schema, field)?;
        select = among(canvas.scene, select, &column, values)?;
    }
    Ok(select)
}

/// Keeps records whose field holds one of `values`, each read as a `query` tag reads it.
fn among(scene: &Scene, select: Select, column: &Field, values: Vec<&str>) -> Result<Select> {
    Ok(select.filter(
        &column.name,
        condition::test(scene, column.kind, &values.into())?,
    ))
}

impl<'a> Filter<'a> {
    fn read(record: &'a Record, place: usize, column: Field, initial: &str) -> Result<Self> {
        let written = record.get(Common::TYPE).unwrap_or("select");
        let written = written.trim().to_lowercase();
        let field = record.value(Common::FIELD_NAME);
        let kind = match written.as_str() {
            "select" => Kind::Select,
            "multiselect" | "hidden" => Kind::Multiselect,
            "number_range" => Kind::Numbers,
            "date_range" => Kind::Dates,
            _ => refuse!(
                NotConfigured,
                "The filter on %{field} has the type “%{text}”, which there is not.",
                text = excerpt(&written)
            ),
        };
        Ok(Self {
            record,
            kind,
            is_hidden: written == "hidden" || record.value(LayoutFilter::HIDDEN),
            column,
            key: format!("filter{place}"),
            values: split(initial),
        })
    }

    fn is_range(&self) -> bool {
        matches!(self.kind, Kind::Numbers | Kind::Dates)
    }

    fn is_set(&self) -> bool {
        self.values.iter().any(|value| !value.is_empty())
    }

    fn value(&self, place: usize) -> &str {
        self.values.get(place).map_or("", String::as_str)
    }

    /// What staff chose replaces the initial values, even where they chose nothing.
    fn take_choice(&mut self, page: &Page) {
        let chosen = |end: &str| page.view.get(&format!("{}{end}", self.key))?.as_str();
        if self.is_range() {
            let bound = |(place, end)| chosen(end).unwrap_or(self.value(place)).trim().to_owned();
            self.values = [(0, "_from"), (1, "_to")].map(bound).into();
        } else if let Some(chosen) = chosen("") {
            self.values = match self.kind {
                Kind::Select => vec![chosen.into()],
                _ => split(chosen),
            };
        }
    }

    fn narrow(&self, scene: &Scene, mut select: Select) -> Result<Select> {
        if !self.is_set() {
            return Ok(select);
        }
        if !self.is_range() {
            let values = self.values.iter().map(String::as_str);
            return among(
                scene,
                select,
                &self.column,
                values.filter(|value| !value.is_empty()).collect(),
            );
        }
        // A bound that is still being typed is no bound yet.
        for (operator, typed) in [(">=", self.value(0)), ("<=", self.value(1))] {
            let bound = match self.kind {
                Kind::Dates => typed
                    .parse::<jiff::civil::Date>()
                    .ok()
                    .map(|day| day.to_string()),
                _ => scene
                    .shop
                    .read_signed(typed)
                    .ok()
                    .map(|number| number.to_string()),
            };
            if let Some(bound) = bound {
                select = among(
                    scene,
                    select,
                    &self.column,
                    vec![&format!("{operator}{bound}")],
                )?;
            }
        }
        Ok(select)
    }

    /// As written, or else the values that the field has.
    fn options(&self, scene: &Scene, within: &Select) -> Result<Vec<(String, String)>> {
        if let Some(written) = self.record.get(LayoutFilter::OPTIONS) {
            let pair = |option: &String| {
                let (value, label) = option.split_once(':').unwrap_or((option, option));
                (value.trim().to_owned(), label.trim().to_owned())
            };
            let options = split(written);
            return Ok(options
                .iter()
                .filter(|text| !text.is_empty())
                .map(pair)
                .collect());
        }
        if self.column.kind == FieldType::Boolean {
            let pair = |(value, label): (&str, &str)| (value.into(), label.into());
            return Ok([("true", "Yes"), ("false", "No")].map(pair).into());
        }
        if self.is_range() {
            return Ok(Vec::new());
        }
        let values = scene.db.distinct(within, &self.column.name, MAX_OPTIONS)?;
        let labelled = values.into_iter().map(|value| {
            let target = scene.db.get_any(&value)?;
            let label = target.map_or(value.clone(), |target| target.display_name().into());
            Ok((value, label))
        });
        labelled.collect()
    }

    fn control(&self, scene: &Scene, within: &Select) -> Result<Data> {
        let option = |(value, label): (String, String)| {
            let is_same = |chosen: &String| chosen.to_lowercase() == value.to_lowercase();
            Data::map([
                ("chosen", self.values.iter().any(is_same).into()),
                ("value", value.into()),
                ("label", label.into()),
            ])
        };
        let options = self.options(scene, within)?.into_iter().map(option);
        let field = self.record.value(Common::FIELD_NAME);
        let label = self.record.get(LayoutFilter::LABEL).map(str::to_owned);
        let kind = match self.kind {
            Kind::Select => "select",
            Kind::Multiselect => "multiselect",
            Kind::Numbers => "number_range",
            Kind::Dates => "date_range",
        };
        Ok(Data::map([
            ("key", self.key.as_str().into()),
            ("type", kind.into()),
            (
                "label",
                label.unwrap_or_else(|| sentence_case(field)).into(),
            ),
            ("options", Data::List(options.collect())),
            ("from", self.value(0).into()),
            ("to", self.value(1).into()),
        ]))
    }
}

fn split(values: &str) -> Vec<String> {
    let values = values.split([';', '\n']);
    values.map(|value| value.trim().to_owned()).collect()
}
