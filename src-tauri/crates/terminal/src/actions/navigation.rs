//! Moving between screens, and opening and closing what lies over them.

use crate::Result;
use crate::dispatch::{Access, Action, Args, Ctx, Kind, Param};
use crate::session::{Layer, Page};

pub(super) const ACTIONS: &[Action] = &[
    Action::new("nav:home", "Go to the home screen", |ctx, _| {
        go_to(ctx, Page::base("home"))
    }),
    Action::new("nav:checkout", "Go to the payment screen", |ctx, _| {
        go_to(ctx, Page::base("checkout"))
    }),
    Action::new("nav:settings", "Go to settings", |ctx, _| {
        go_to(ctx, Page::base("settings"))
    }),
    Action::new(
        "nav:session_end",
        "Go to the end-of-shift count",
        |ctx, _| go_to(ctx, Page::base("end_shift")),
    ),
    Action::new(
        "cart:toggle",
        "Open or close the cart panel; from another screen, go home and open it",
        toggle_cart,
    ),
    Action::new("close", "Close the top page or modal", close).access(Access::Anyone),
    Action::new("modal:close", "Close the topmost modal", close_modal).access(Access::Anyone),
    Action::new("modal:open:alert", "Show a message", alert).params(&[Param::required(
        "alert",
        Kind::Text,
        "The message",
    )]),
];

/// Shows `page` over the home screen, unless a modal is in the way.
pub(super) fn go_to(ctx: &mut Ctx, page: Page) -> Result<()> {
    if ctx.session.top().layer == Layer::Modal {
        ctx.session.notice = Some("Close the dialog first.".into());
        return Ok(());
    }
    ctx.session.go_home();
    if page.name != "home" {
        ctx.session.push(page);
    }
    Ok(())
}

fn toggle_cart(ctx: &mut Ctx, _: &Args) -> Result<()> {
    let was_home = ctx.session.visible().0.name == "home";
    ctx.session.cart_open = !(was_home && ctx.session.cart_open);
    if was_home {
        Ok(())
    } else {
        go_to(ctx, Page::base("home"))
    }
}

fn close(ctx: &mut Ctx, _: &Args) -> Result<()> {
    match ctx.session.pop() {
        // A page that was opened from a modal takes that modal with it.
        Some(closed) if closed.layer != Layer::Modal && ctx.session.top().layer == Layer::Modal => {
            ctx.session.pop();
        }
        None if ctx.session.user.is_some() => ctx.session.go_home(),
        _ => {}
    }
    Ok(())
}

fn close_modal(ctx: &mut Ctx, _: &Args) -> Result<()> {
    ctx.session.close_top_modal();
    Ok(())
}

fn alert(ctx: &mut Ctx, args: &Args) -> Result<()> {
    ctx.session
        .push(Page::modal("alert").with("alert", args.require::<&str>("alert")?));
    Ok(())
}
