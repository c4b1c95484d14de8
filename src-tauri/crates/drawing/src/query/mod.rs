//! Turns the conditions and order of a `query` tag, or of a layout, into a [`Select`].

pub(crate) mod condition;

use rust_decimal::Decimal;
use rust_decimal::prelude::{FromPrimitive, ToPrimitive};
use tillwright_pricing::excerpt;
use tillwright_refusal::{Result, refusal, refuse};
use tillwright_store as store;
use tillwright_store::{Comparison, Direction, Record, SC_ID_FIELD, Select};
use tillwright_template::{Data, Distance, DistanceUnit, Operand, Query};
use tillwright_trading::schema::Field;

use crate::{Scene, kinds};

const EARTH_RADIUS_KM: f64 = 6_371.0;
const KM_PER_MILE: f64 = 1.609_344;
const DISTANCE_PLACES: u32 = 6;

/// The records that `query` asks for, in its order. Its values mean what they do in the tag: a
/// list is any of its items, `'>=5'` compares and `'%tea%'` is a pattern. Fields go by their API
/// names; `Schema::field_like` finds the one that a layout means.
pub fn select(scene: &Scene, query: &Query) -> Result<Select> {
    let object = &kinds::object_name(&query.object);
    if !scene.schema.has_object(object)? {
        refuse!(
            Template,
            "Invalid liquid query object: %{object}",
            object = excerpt(object)
        );
    }
    let field = |name: &str| {
        let unknown = || {
            refusal!(
                Template,
                "Invalid liquid query field: %{name}",
                name = excerpt(name)
            )
        };
        (scene.schema.field(object, name)?).ok_or_else(unknown)
    };

    let mut select = scene.visible(object)?;
    for condition in &query.conditions {
        select = match &condition.value {
            Operand::Data(value) => narrow(scene, select, object, field(&condition.field)?, value)?,
            Operand::Distance(distance) => {
                field(&distance.lat_field)?;
                field(&distance.lng_field)?;
                within(select, &condition.field, distance)
            }
        };
    }
    for order in &query.order_by {
        let name = match distances(query).find(|(alias, _)| *alias == order.field) {
            Some((alias, _)) => measure_name(alias),
            None => match scene.schema.field(object, &order.field)? {
                Some(field) => field.name,
                None => refuse!(
                    Template,
                    "Invalid order clause: unknown field \"%{field}\"",
                    field = excerpt(&order.field)
                ),
            },
        };
        let direction = if order.descending {
            Direction::Descending
        } else {
            Direction::Ascending
        };
        select = select.order_by(&name, direction);
    }
    Ok(select)
}

/// Some of the records, each with its distances as fields.
pub fn page(scene: &Scene, query: &Query, offset: usize, limit: usize) -> Result<Vec<Record>> {
    let mut records = scene.db.page(&select(scene, query)?, offset, limit)?;
    for (alias, distance) in distances(query) {
        let measure = measure(distance);
        for record in &mut records {
            let length = measure.to(record).and_then(Decimal::from_f64);
            record.set(alias, length.map(|length| length.round_dp(DISTANCE_PLACES)));
        }
    }
    Ok(records)
}

fn narrow(
    scene: &Scene,
    select: Select,
    object: &str,
    field: Field,
    value: &Data,
) -> Result<Select> {
    let is_pattern = matches!(value, Data::Text(text) if text.contains('%'));
    if is_pattern || !["sfid", SC_ID_FIELD].contains(&field.name.as_str()) {
        let test = condition::test(scene, field.kind, value)?;
        return Ok(select.filter(&field.name, test));
    }
    // Either id finds a record, since one that no org has seen shows its sc_id as its sfid.
    let mut own_ids = Vec::new();
    for id in condition::texts(value)? {
        own_ids.extend(scene.db.get(object, &id)?.map(|record| record.sc_id.into()));
    }
    Ok(select.filter(SC_ID_FIELD, store::Test::OneOf(own_ids)))
}

fn distances(query: &Query) -> impl Iterator<Item = (&str, &Distance)> {
    let conditions = query.conditions.iter();
    conditions.filter_map(|condition| match &condition.value {
        Operand::Distance(distance) => Some((condition.field.as_str(), distance)),
        Operand::Data(_) => None,
    })
}

/// No field has this name, so a distance cannot stand in for one that guards a secret.
fn measure_name(alias: &str) -> String {
    format!("distance:{alias}")
}

fn measure(distance: &Distance) -> store::Distance {
    let name = |field: &str| field.trim_start_matches("data.").to_owned();
    store::Distance {
        latitude_field: name(&distance.lat_field),
        longitude_field: name(&distance.lng_field),
        latitude: distance.lat_value.to_f64().unwrap_or_default(),
        longitude: distance.lng_value.to_f64().unwrap_or_default(),
        earth_radius: match distance.units {
            DistanceUnit::Kilometres => EARTH_RADIUS_KM,
            DistanceUnit::Miles => EARTH_RADIUS_KM / KM_PER_MILE,
        },
    }
}

fn within(select: Select, alias: &str, distance: &Distance) -> Select {
    let name = measure_name(alias);
    let bounds = [
        (Comparison::Greater, distance.gt),
        (Comparison::AtLeast, distance.gte),
        (Comparison::Less, distance.lt),
        (Comparison::AtMost, distance.lte),
    ];
    let mut select = select.measuring(&name, measure(distance));
    for (comparison, bound) in bounds {
        if bound.is_some() {
            select = select.compare(&name, comparison, bound);
        }
    }
    select
}
