//! Moving between screens, and closing what lies over them.

use tillwright_drawing::{Layer, Page, pages, screens};
use tillwright_pricing::excerpt;
use tillwright_refusal::{Result, refuse};

use super::{Access, Action, Args, Ctx, Kind, Param, past_shifts};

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
    Action::new("nav:customers", "Go to the list of customers", |ctx, _| {
        go_to(ctx, Page::base("customers"))
    })
    .aliases(&["nav:contacts"]),
    Action::new("nav:products", "Go to the list of products", |ctx, _| {
        go_to(ctx, Page::base("products"))
    }),
    Action::new("nav:orders", "Go to the list of orders", |ctx, _| {
        go_to(ctx, Page::base("orders"))
    }),
    Action::new("nav:carts", "Go to the list of parked carts", |ctx, _| {
        go_to(ctx, Page::base("carts"))
    }),
    Action::new(
        "cart:toggle",
        "Open or close the cart panel; from another screen, go home and open it",
        toggle_cart,
    ),
    Action::new(
        "screen:open",
        "Open a built-in screen over this one",
        open_screen,
    )
    .params(&[
        Param::required("name", Kind::Text, "Such as `parked_carts`"),
        Param::optional("record_id", Kind::Id, "What its view sees as `record`"),
        Param::optional(
            "replace",
            Kind::Flag,
            "Close the other pages first, as the sidebar does",
        ),
    ]),
    Action::new("close", "Close the top page or modal", close).access(Access::Anyone),
    Action::new("modal:close", "Close the topmost modal", close_modal).access(Access::Anyone),
    Action::new(
        "view:refresh",
        "Draw the custom view on show again",
        |_, _| Ok(()),
    ),
];

/// Shows `page` over the home screen, unless a modal is in the way.
pub(crate) fn go_to(ctx: &mut Ctx, page: Page) -> Result<()> {
    if clear_the_way(ctx) {
        ctx.session.go_home();
        if page.name != "home" {
            push(ctx, page)?;
        }
    }
    Ok(())
}

/// Shows `page` over the one on show, which `close` brings back as it was left.
pub(super) fn go_deeper(ctx: &mut Ctx, mut page: Page) -> Result<()> {
    if is_picker(ctx.session.top()) {
        page.layer = Layer::Modal;
    } else if !clear_the_way(ctx) {
        return Ok(());
    }
    let top = ctx.session.top();
    if (&top.name, &top.params) != (&page.name, &page.params) {
        push(ctx, page)?;
    }
    Ok(())
}

/// Whether this is a built-in list or record in a dialog, where nothing is left unanswered.
fn is_picker(page: &Page) -> bool {
    page.layer == Layer::Modal && pages::is_system_page(&page.name)
}

/// A menu or a picker gives way to navigation. Any other modal holds it up, and the cashier is told.
fn clear_the_way(ctx: &mut Ctx) -> bool {
    ctx.session
        .close_while(|page| pages::is_menu(page) || is_picker(page));
    let is_clear = ctx.session.top().layer != Layer::Modal;
    if !is_clear {
        ctx.session.notice = Some("Close the dialog first.".into());
    }
    is_clear
}

fn open_screen(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let name = args.require("name")?;
    let Some(layer) = screens::layer_of(name) else {
        refuse!(
            NotFound,
            "There is no screen “%{name}” to open.",
            name = excerpt(name)
        );
    };
    if args.flag("replace") {
        ctx.session.go_home();
    }
    ctx.session.dismiss(&[name, "cart_menu"]);
    push(
        ctx,
        Page::new(name, layer).with("record_id", args.text("record_id")),
    )
}

/// Shows `page` over whatever is on show.
pub(super) fn push(ctx: &mut Ctx, page: Page) -> Result<()> {
    let page = past_shifts::admit(ctx, page)?;
    ctx.session.push(page);
    Ok(())
}

fn toggle_cart(ctx: &mut Ctx, _: &Args) -> Result<()> {
    let was_home = ctx.session.screen().name == "home";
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
