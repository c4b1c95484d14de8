//! Printing: a template is rendered and queued within an action, and sent once that has committed.

mod admin;
mod deliver;
mod desk;
mod finding;
mod images;
mod jobs;
mod pairing;
mod printers;
mod printout;
mod sheet;
mod spooler;
mod templates;

use tillwright_store::Record;

pub use admin::Printers;
pub use jobs::JobReport;
pub use pairing::PrinterOptions;
pub use printers::{Printer, PrinterKind};
pub(crate) use {
    deliver::{Departure, Failure},
    desk::{Desk, new_job},
    finding::{FOUND, find_printers},
    images::{LOGO, MAX_IMAGE_BYTES, StoredImages},
    jobs::{hold_restored_jobs, reports, status},
    pairing::Asker,
    printers::Setup,
    printout::{FOOTER_VARIABLE, LOGO_VARIABLE, Printout},
    sheet::LabelSheet,
    spooler::{Shared, Spooler},
    templates::{Form, Format, Template, has_partial},
};

use crate::dispatch::Ctx;
use crate::{Result, contain_panic};

impl From<tillwright_printing::Error> for crate::Error {
    fn from(error: tillwright_printing::Error) -> Self {
        use tillwright_printing::Error::{Address, Image, Profile};
        let code = match error {
            Address(_) | Profile(_) => crate::Code::InvalidParam,
            Image(_) => crate::Code::InvalidFile,
            _ => crate::Code::Template,
        };
        code.because(error.to_string())
    }
}

/// Lets an action work at the desk. What it queues goes out after the commit.
pub(crate) fn at_desk<T>(ctx: &mut Ctx, work: impl FnOnce(&mut Desk) -> Result<T>) -> Result<T> {
    let mut desk = Desk::new(ctx.tx, ctx.scene())?;
    let value = work(&mut desk)?;
    let Desk { notice, kicks, .. } = desk;
    if notice.is_some() {
        ctx.session.notice = notice;
    }
    ctx.after_commit(move |terminal| terminal.spooler.wake(&kicks));
    Ok(value)
}

/// Opens the drawer, if there is one, once the action has committed.
pub(crate) fn open_drawer(ctx: &mut Ctx) -> Result<()> {
    at_desk(ctx, |desk| {
        desk.kicks
            .extend(desk.setup.drawer().map(|printer| printer.id.clone()));
        Ok(())
    })
}

/// Queues a sale's receipt. Nothing that goes wrong here can undo the sale.
pub(crate) fn after_sale(ctx: &mut Ctx, order: &Record, cash_moved: bool) -> Result<()> {
    let tx = ctx.tx;
    let queue = || {
        if cash_moved {
            open_drawer(ctx)?;
        }
        at_desk(ctx, |desk| {
            if desk.setup.on_request || desk.setup.printer_for(PrinterKind::Receipt).is_none() {
                return Ok(());
            }
            let receipt = Printout::receipt(&desk.scene, order)?;
            desk.print(&receipt, None).map(drop)
        })
    };
    let queued = tx.attempt(|| contain_panic(queue))?;
    if let Err(error) = queued {
        tracing::warn!(code = ?error.code, "a receipt could not be queued");
        ctx.session.notice = Some(format!("The sale is saved, but has no receipt. {error}"));
    }
    Ok(())
}
