//! How an action prints and opens the drawer.

use tillwright_background::desk::Desk;
use tillwright_background::{Form, PrinterKind, Setup, Template};
use tillwright_drawing::{Printout, Scene};
use tillwright_refusal::{Result, contain_panic, message};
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
    let mut notice = None;
    at_desk(ctx, |desk, scene| {
        // A shelf shows the price for everyone, whoever is at the till just now.
        let for_all = (printout.form == Form::LABEL)
            .then(|| scene.without_cart())
            .transpose()?;
        desk.queue(printout.job(
            for_all.as_ref().unwrap_or(scene),
            &desk.setup,
            template,
            &mut notice,
        )?)
    })?;
    ctx.session.notice = notice.or(ctx.session.notice.take());
    Ok(())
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
    let queue = || {
        if cash_moved {
            open_drawer(ctx)?;
        }
        let setup = Setup::load(tx)?;
        if setup.on_request || setup.printer_for(PrinterKind::Receipt).is_none() {
            return Ok(());
        }
        print(ctx, &Printout::receipt(&ctx.scene(), order)?, None)
    };
    if let Err(error) = tx.attempt(|| contain_panic(queue))? {
        tracing::warn!(code = ?error.code, "a receipt could not be queued");
        ctx.session.notice = Some(message!(
            "The sale is saved, but has no receipt. %{cause}",
            cause = error
        ));
    }
    Ok(())
}
