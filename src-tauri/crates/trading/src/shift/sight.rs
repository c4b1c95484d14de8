//! Which shifts someone may read: their figures, counts, cash movements and tallies.

use serde_json::Value;
use tillwright_refusal::Result;
use tillwright_store::fields::{CashMovement, Common, Shift, ShiftTotal};
use tillwright_store::{Db, Record, Select, Test, object};

use crate::{Staff, shift};

pub enum Sight {
    Every,
    /// The ids of one shift, or none.
    Only(Vec<String>),
}

/// On an object that holds a shift's figures, the field that names the shift.
fn naming_field(object: &str) -> Option<&'static str> {
    match object {
        object::SHIFT => Some(Common::SC_ID.name()),
        object::SHIFT_TOTAL => Some(ShiftTotal::REGISTER_SHIFT_ID.name()),
        object::CASH_MOVEMENT => Some(CashMovement::SHIFT_ID.name()),
        // No tally has a shift's id for its own, so tallies are for those who see every shift.
        _ => {
            (object.starts_with("tw_") && object.ends_with("_tally")).then(|| Common::SC_ID.name())
        }
    }
}

pub fn governs(object: &str) -> bool {
    naming_field(object).is_some()
}

impl Sight {
    /// A cashier has the open shift or, until the next one opens, the one that they closed.
    pub fn of(db: &Db, user: Option<Staff>) -> Result<Self> {
        let own = match (user, shift::current(db)?) {
            (Some(member), _) if member.is_manager => return Ok(Self::Every),
            (Some(member), None) => (db.first(&shift::closed())?)
                .filter(|last| last.refers_to(Shift::CLOSED_BY_ID, &member.user)),
            (_, open) => open,
        };
        let ids = own.iter().flat_map(Record::ids);
        Ok(Self::Only(ids.map(str::to_owned).collect()))
    }

    pub fn takes_in(&self, record: &Record) -> bool {
        let (Self::Only(ids), Some(field)) = (self, naming_field(&record.object)) else {
            return true;
        };
        let shift = record.text(field).unwrap_or(&record.sc_id);
        ids.iter().any(|id| id == shift)
    }

    /// Keeps `select`, which is of `object`, to the records in sight.
    pub fn narrow(self, select: Select, object: &str) -> Select {
        let (Self::Only(ids), Some(field)) = (self, naming_field(object)) else {
            return select;
        };
        select.filter(
            field,
            Test::OneOf(ids.into_iter().map(Value::from).collect()),
        )
    }
}
