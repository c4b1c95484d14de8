//! How an action prints and opens the drawer.

use tillwright_background::desk::Desk;
use tillwright_background::{Form, PrinterKind, Template};
use tillwright_drawing::{Printout, Scene};
use tillwright_refusal::{Message, Result, contain_panic, message};
use tillwright_store::Record;

use super::Ctx;

/// Lets an action work at the desk. What it queues goes out after the commit.
pub(super) fn at_desk<T>(
    ctx: &mut Ctx,
    work: impl FnOnce(&mut Desk, &Scene) -> Result<T>,
) -> Result<T> {
    let mut desk = Desk::new(ctx)?;
    let value = work(&mut desk, &ctx.scene())?;
    let kicks = desk.kicks;
    ctx.after_commit(move |terminal| terminal.spooler.wake(&kicks));
    Ok(value)
}

/// Queues a printout with `template`, or else the usual one.
pub(super) fn print(ctx: &mut Ctx, printout: &Printout, template: Option<&Template>) -> Result<()> {
    let notice = at_desk(ctx, |desk, scene| queue(desk, scene, printout, template))?;
    ctx.session.notice = notice.or(ctx.session.notice.take());
    Ok(())
}

/// Returns what the cashier should be told about the printout, if anything.
fn queue(
    desk: &mut Desk,
    scene: &Scene,
    printout: &Printout,
    template: Option<&Template>,
) -> Result<Option<Message>> {
    // A shelf shows the price for everyone, whoever is at the till just now.
    let for_all = (printout.form == Form::LABEL)
        .then(|| scene.without_cart())
        .transpose()?;
    let (scene, mut notice) = (for_all.as_ref().unwrap_or(scene), None);
    desk.queue(printout.job(scene, &desk.setup, template, &mut notice)?)?;
    Ok(notice)
}

/// Opens the drawer, if there is one, once the action has committed.
pub(super) fn open_drawer(ctx: &mut Ctx) -> Result<()> {
    at_desk(ctx, |desk, _| {
        desk.kicks
            .extend(desk.setup.drawer().map(|printer| printer.id.clone()));
        Ok(())
    })
}

/// Queues a sale's receipt. Nothing that goes wrong here can undo the sale.
pub(super) fn after_sale(ctx: &mut Ctx, order: &Record, cash_moved: bool) -> Result<()> {
    let tx = ctx.tx;
    let receipt = || {
        if cash_moved {
            open_drawer(ctx)?;
        }
        at_desk(ctx, |desk, scene| {
            if desk.setup.on_request || desk.setup.printer_for(PrinterKind::Receipt).is_none() {
                return Ok(None);
            }
            queue(desk, scene, &Printout::receipt(scene, order)?, None)
        })
    };
    let queued = tx.attempt(|| contain_panic(receipt))?;
    let notice = queued.unwrap_or_else(|error| {
        tracing::warn!(code = ?error.code, "a receipt could not be queued");
        Some(message!(
            "The sale is saved, but has no receipt. %{cause}",
            cause = error
        ))
    });
    ctx.session.notice = notice.or(ctx.session.notice.take());
    Ok(())
}
