//! How an action prints and opens the drawer.

use std::sync::Arc;

use tillwright_background::desk::Desk;
use tillwright_background::{PrinterKind, Setup, Template};
use tillwright_drawing::{Printout, Scene};
use tillwright_refusal::{Result, contain_panic, message};
use tillwright_store::Record;
use tillwright_trading::PricedCart;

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

/// Queues a printout with `template`, or else the usual one. It sees `cart` as the current cart.
pub(super) fn print(
    ctx: &mut Ctx,
    printout: &Printout,
    template: Option<&Template>,
    cart: Option<&Arc<PricedCart>>,
) -> Result<()> {
    let mut notice = None;
    at_desk(ctx, |desk, scene| {
        let with_cart = cart.map(|cart| scene.with_cart(cart.clone()));
        let scene = with_cart.as_ref().unwrap_or(scene);
        desk.queue(printout.job(scene, &desk.setup, template, &mut notice)?)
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

/// Queues the receipt for what `cart` became. Nothing that goes wrong here can undo the sale.
pub(super) fn after_sale(
    ctx: &mut Ctx,
    order: &Record,
    cart: &Arc<PricedCart>,
    cash_moved: bool,
) -> Result<()> {
    let tx = ctx.tx;
    let queue = || {
        if cash_moved {
            open_drawer(ctx)?;
        }
        let setup = Setup::load(tx)?;
        if setup.on_request || setup.printer_for(PrinterKind::Receipt).is_none() {
            return Ok(());
        }
        print(
            ctx,
            &Printout::receipt(&ctx.scene(), order)?,
            None,
            Some(cart),
        )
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
