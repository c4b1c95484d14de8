//! Editing the staff on a till that has no org, or cannot read its org's.

use tillwright_background::org;
use tillwright_refusal::Result;
use tillwright_salesforce::Status;
use tillwright_trading::Staff;
use tillwright_trading::office::{enrolment, staff};

use super::{refuse_if_org_is_in_charge, saved};
use crate::actions::{Access, Action, Args, Ctx, Kind, Param};
use crate::session::Session;

pub(crate) const ACTIONS: &[Action] =
    &[
        Action::new("staff:save", "Add or change a member of staff", save)
            .access(Access::Manager)
            .params(&[
                Param::optional(
                    "user_id",
                    Kind::Id,
                    "Who is to change; what is left out stays",
                ),
                Param::optional("name", Kind::Text, "Needed for someone new, and unique"),
                Param::optional("pin", Kind::Text, "4 to 12 digits; needed for someone new"),
                Param::optional("role", Kind::Text, "`cashier` (default) or `manager`"),
                Param::optional(
                    "max_discount_percent",
                    Kind::Number,
                    "The most they give without approval",
                ),
                Param::optional("active", Kind::Flag, "`false` stops them signing in"),
            ])
            .context(&["user_id"]),
    ];

fn form<'a>(args: &'a Args) -> staff::Form<'a> {
    staff::Form {
        user_id: args.edit("user_id"),
        name: args.edit("name"),
        pin: args.edit("pin"),
        role: args.edit("role"),
        max_discount_percent: args.edit("max_discount_percent"),
        active: args.get("active"),
    }
}

fn save(ctx: &mut Ctx, args: &Args) -> Result<()> {
    if Status::read(ctx.tx)?.in_first_sync {
        refuse_if_org_is_in_charge(ctx, "staff")?;
    }
    let id = if org::is_in_charge(ctx.tx)? {
        enrolment::enrol(ctx, &form(args), "manager")?
    } else {
        staff::save(ctx, &form(args))?
    };
    let is_own = ctx.session.user.as_ref() == Some(&id);
    saved(ctx, "staff_form", "user_id", id)?;
    // Whoever has just given up their own place keeps none of its screens.
    match Staff::signed_in(ctx.tx, ctx.shop, ctx.user_id.as_deref())? {
        None => *ctx.session = Session::signed_out(true),
        Some(member) if is_own && !member.is_manager => ctx.session.go_home(),
        Some(_) => {}
    }
    Ok(())
}
