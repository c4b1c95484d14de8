//! The approval that a page, a printout or a print job needs when it is about a past shift.

use tillwright_drawing::Page;
use tillwright_refusal::Result;
use tillwright_store::{JobState, Record};

use super::Ctx;

/// Starts the `original` of a Z report's print job. The rest is the shift's id.
const Z_REPORT: &str = "z:";

pub(super) fn original_of(shift: &Record) -> String {
    format!("{Z_REPORT}{}", shift.sc_id)
}

/// Whether the record of this id needed approval to be seen, and has it.
fn approve(ctx: &mut Ctx, id: Option<&str>) -> Result<bool> {
    let record = id.map_or(Ok(None), |id| ctx.tx.get_any(id))?;
    let is_withheld = record.map_or(Ok(false), |record| ctx.scene().withholds(&record))?;
    if is_withheld {
        ctx.require_approval("See past shifts")?;
    }
    Ok(is_withheld)
}

/// The page, which carries any approval that it needs for as long as it is open.
pub(super) fn admit(ctx: &mut Ctx, mut page: Page) -> Result<Page> {
    page.is_approved =
        approve(ctx, page.param("record_id"))? || approve(ctx, page.param("shift_sc_id"))?;
    Ok(page)
}

/// Checks the job that is to be sent again, or with no id all that are stuck.
pub(super) fn admit_retry(ctx: &mut Ctx, id: Option<i64>) -> Result<()> {
    for state in [JobState::Waiting, JobState::Held] {
        for job in ctx.tx.jobs(state)? {
            if id.map_or(job.problem.is_some(), |id| id == job.id) {
                let original = job.original.unwrap_or_default();
                approve(ctx, original.strip_prefix(Z_REPORT))?;
            }
        }
    }
    Ok(())
}
