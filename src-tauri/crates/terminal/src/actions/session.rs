//! Signing in, locking, and a manager's approval.

use serde_json::json;
use tillwright_background::org;
use tillwright_drawing::{Layer, Page};
use tillwright_refusal::{Result, refuse};
use tillwright_trading::{Clerk, Staff, shift};

use super::{Access, Action, Args, Ctx, Kind, Param};
use crate::session::Session;

pub(super) const ACTIONS: &[Action] = &[
    Action::new(
        "session:sign_in",
        "Sign in, or take over from whoever is signed in",
        sign_in,
    )
    .access(Access::Anyone)
    .params(&[
        Param::required("user", Kind::Text, "A name or id"),
        Param::required("pin", Kind::Text, "Their PIN"),
    ])
    .context(&["user_id"]),
    Action::new(
        "session:approve",
        "Approve what the approval prompt is waiting for",
        approve,
    )
    .params(&[
        Param::required("approver", Kind::Text, "A manager's name or id"),
        Param::required("approver_pin", Kind::Text, "That manager's PIN"),
    ]),
    Action::new("lock", "Lock the till; the cart and the shift stay", lock).access(Access::Anyone),
    Action::new("nav:authentication", "Go to the sign-in screen", lock).access(Access::Anyone),
    Action::new(
        "nav:session_add_user",
        "Let another member of staff sign in to the shift",
        lock,
    )
    .access(Access::Anyone),
    Action::new(
        "nav:session_start_user",
        "Ask for one person's PIN",
        start_user,
    )
    .access(Access::Anyone)
    .params(&[Param::required("user_id", Kind::Id, "Who is to sign in")]),
    Action::new(
        "nav:session_start_balance",
        "Open the shift screen with a float filled in",
        start_balance,
    )
    .access(Access::Anyone)
    .params(&[
        Param::optional(
            "user_id",
            Kind::Id,
            "Who is to open it; anyone else signs in first",
        ),
        Param::optional("amount", Kind::Amount, "The float"),
    ]),
];

fn sign_in(ctx: &mut Ctx, args: &Args) -> Result<()> {
    if !ctx.shop.is_set_up {
        refuse!(NotSetUp, "Set up the till first.");
    }
    org::require_first_sync(ctx.tx)?;
    let (name, pin) = (args.require("user")?, args.require("pin")?);
    let Clerk { tx, shop, now, .. } = ctx.clerk;
    let user = (ctx.pin_tries.authenticate(tx, shop, name, pin, now)?)
        .user
        .sc_id;
    let float = ctx.session.top().params.get("amount").cloned();
    ctx.session.user = Some(user.clone());
    ctx.user_id = Some(user.clone());
    ctx.journal("sign_in", json!({}), &[])?;
    ctx.pass("user_id", user);
    match shift::current(ctx.tx)? {
        Some(_) => ctx.session.go_home(),
        None => ctx
            .session
            .reset_to(Page::base("open_shift").with("amount", float)),
    }
    Ok(())
}

/// The dispatcher has checked the approver by now, and the approval holds for the rest of the
/// request. For a cart it covers only what the prompt showed.
fn approve(ctx: &mut Ctx, _: &Args) -> Result<()> {
    match ctx.answer_prompt(&["approval"]) {
        Some(_) => Ok(()),
        None => refuse!(NotFound, "Nothing is waiting for approval."),
    }
}

fn lock(ctx: &mut Ctx, _: &Args) -> Result<()> {
    *ctx.session = Session::signed_out(ctx.shop.is_set_up);
    Ok(())
}

fn ask_for_pin(ctx: &mut Ctx, member: Option<Staff>, amount: Option<String>) {
    let page = Page::new("sign_in", Layer::Standalone).with("amount", amount);
    ctx.session.user = None;
    ctx.session
        .reset_to(page.with("user_id", member.map(|member| member.user.sc_id)));
}

fn start_user(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let member = Staff::find(ctx.tx, ctx.shop, args.require("user_id")?)?;
    ask_for_pin(ctx, Some(member), None);
    Ok(())
}

fn start_balance(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let member = args
        .text("user_id")
        .map(|id| Staff::find(ctx.tx, ctx.shop, id))
        .transpose()?;
    let amount = args.number("amount").map(|amount| amount.to_string());
    let signed_in = ctx.session.user.as_ref();
    if !signed_in.is_some_and(|user| {
        member
            .as_ref()
            .is_none_or(|member| member.user.sc_id == *user)
    }) {
        if !ctx.shop.is_set_up {
            refuse!(NotSetUp, "Set up the till first.");
        }
        ask_for_pin(ctx, member, amount);
    } else if shift::current(ctx.tx)?.is_some() {
        ctx.session.notice = Some("A shift is open already.".into());
    } else {
        ctx.session
            .reset_to(Page::base("open_shift").with("amount", amount));
    }
    Ok(())
}
