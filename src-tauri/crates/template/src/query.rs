//! What a `query` tag asks for, as plain data. The host turns it into records.

use rust_decimal::Decimal;

use crate::Data;

/// Object and field names are in lower case, and otherwise as written (`data.colour__c`).
#[derive(Clone, Debug, PartialEq)]
pub struct Query {
    pub object: String,
    /// All must hold.
    pub conditions: Vec<Condition>,
    pub order_by: Vec<OrderBy>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Condition {
    /// A field; with a distance, the name under which each record reports it.
    pub field: String,
    pub value: Operand,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Operand {
    /// As the template gave it: `'>10'` and `'%boot%'` mean what the field's type makes of them.
    Data(Data),
    Distance(Distance),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OrderBy {
    pub field: String,
    pub descending: bool,
}

/// How far a record is from a point, with optional bounds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Distance {
    pub lat_field: String,
    pub lng_field: String,
    pub lat_value: Decimal,
    pub lng_value: Decimal,
    pub units: DistanceUnit,
    pub gt: Option<Decimal>,
    pub gte: Option<Decimal>,
    pub lt: Option<Decimal>,
    pub lte: Option<Decimal>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DistanceUnit {
    Kilometres,
    Miles,
}

impl OrderBy {
    /// Parses a clause such as `createddate desc, name`.
    pub fn parse_clause(clause: &str) -> Result<Vec<Self>, String> {
        let malformed = "Invalid order clause segment: expected '<field name> [asc|desc]'";
        let segments = clause.split(',').map(Self::parse_segment);
        segments
            .collect::<Option<_>>()
            .ok_or_else(|| malformed.to_owned())
    }

    fn parse_segment(segment: &str) -> Option<Self> {
        let segment = segment.to_lowercase();
        let (field, descending) = match segment.split_whitespace().collect::<Vec<_>>()[..] {
            [field] | [field, "asc"] => (field, false),
            [field, "desc"] => (field, true),
            _ => return None,
        };
        let is_name = field
            .chars()
            .all(|c| c.is_alphanumeric() || matches!(c, '_' | '.'));
        is_name.then(|| Self {
            field: field.to_owned(),
            descending,
        })
    }
}
