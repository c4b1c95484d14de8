//! `getDeleted` and `getUpdated`, which work in whole minutes.

use std::ops::Range;

use serde_json::{Value as Json, json};

use super::{Api, Call, Reply};
use crate::org::clock::{self, DAY, MINUTE, Seconds};
use crate::org::data::db::is_live;
use crate::org::data::schema::{ID, Object, STAMP};
use crate::org::error::{OrgError, Result, refuse_if};

const BAD_WINDOW: &str = "INVALID_REPLICATION_DATE";
const LONGEST_REACH: Seconds = 30 * DAY;

impl Api<'_> {
    pub(super) fn deleted(&self, call: &Call, object: &Object) -> Result<Reply> {
        let (db, now) = (&self.txn.db, self.txn.now);
        let window = self.window(call)?;
        refuse_if(
            window.is_empty(),
            BAD_WINDOW,
            "start must be at least a minute before end",
        )?;
        refuse_if(
            window.end < db.purged_until,
            BAD_WINDOW,
            "the window has been purged",
        )?;
        let covered = self.covered(&window);
        let listed = db.deletions.iter().filter(|deletion| {
            let forgotten = object.name == "OrderItem"
                && now - deletion.at > DAY
                && db.row(object, deletion.id).is_none();
            deletion.object == object.place && window.contains(&deletion.at) && !forgotten
        });
        let listed =
            listed.map(|d| json!({"id": d.id.to_string(), "deletedDate": clock::format(d.at)}));
        Ok(Reply::ok(json!({
            "deletedRecords": listed.collect::<Json>(),
            "earliestDateAvailable": clock::format(db.purged_until),
            "latestDateCovered": covered,
        })))
    }

    pub(super) fn updated(&self, call: &Call, object: &Object) -> Result<Reply> {
        let window = self.window(call)?;
        let rows = self.txn.db.rows_since(object, (window.start, 0));
        let rows = rows.take_while(|row| row[STAMP].time() < Some(window.end));
        let ids = rows
            .filter(|row| is_live(row))
            .filter_map(|row| Some(row[ID].id()?.to_string()));
        Ok(Reply::ok(
            json!({"ids": ids.collect::<Json>(), "latestDateCovered": self.covered(&window)}),
        ))
    }

    fn window(&self, call: &Call) -> Result<Range<Seconds>> {
        let minute = |name| {
            let text = call.param(name)?;
            let invalid = || OrgError::new(BAD_WINDOW, format!("{name} is no datetime: {text}"));
            Ok(clock::floor(
                clock::parse(text).ok_or_else(invalid)?,
                MINUTE,
            ))
        };
        let (start, end) = (minute("start")?, minute("end")?);
        refuse_if(start > end, BAD_WINDOW, "start must be before end")?;
        let too_old = start < clock::floor(self.txn.now - LONGEST_REACH, MINUTE);
        refuse_if(too_old, BAD_WINDOW, "start cannot be more than 30 days ago")?;
        Ok(start..end)
    }

    fn covered(&self, window: &Range<Seconds>) -> String {
        let settled = self.txn.now - clock::seconds(self.txn.settings.replication_lag);
        clock::format(window.end.min(clock::floor(settled, MINUTE)))
    }
}
