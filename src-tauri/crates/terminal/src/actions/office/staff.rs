//! Editing the staff on a till that has no org. Nobody is deleted: sales and the journal name them.

use serde_json::json;
use tillwright_store::{PinHash, Record, Select, object};

use super::refuse_if_org_is_in_charge;
use crate::Result;
use crate::dispatch::{Access, Action, Args, Ctx, Kind, Param};
use crate::error::{excerpt, refuse};
use crate::session::Session;
use crate::shop::setup::{Member, Position};
use crate::staff::{self, Staff};

const ROLE_FIELD: &str = "s_c__outlet_user_type_id__c";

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

fn save(ctx: &mut Ctx, args: &Args) -> Result<()> {
    refuse_if_org_is_in_charge(ctx, "staff")?;
    let role = match args.text("role") {
        None => None,
        Some("manager") => Some(Position::Manager),
        Some("cashier") => Some(Position::Cashier),
        Some(other) => refuse!(
            InvalidParam,
            "A role is cashier or manager, not “{}”.",
            excerpt(other)
        ),
    };
    let mut user = match args.text("user_id") {
        Some(id) => change(
            ctx,
            ctx.find(object::USER, id, "member of staff")?,
            role,
            args,
        )?,
        None => Member {
            name: args.require::<&str>("name")?.into(),
            pin: args.require::<&str>("pin")?.into(),
            role: role.unwrap_or_default(),
            max_discount_percent: args.number("max_discount_percent"),
        }
        .create(ctx.tx, ctx.services, &ctx.shop.outlet)?,
    };
    if let Some(active) = args.get::<bool>("active") {
        user.set("isactive", active);
        for post in ctx.tx.all(&staff::posts(ctx.shop, &user))? {
            ctx.tx.put(&post.with("s_c__active__c", active))?;
        }
    }
    ctx.tx.put(&user)?;
    check_staff(ctx, &user)?;

    let member = Staff::with_id(ctx.tx, ctx.shop, &user.sc_id)?;
    let details = json!({
        "name": user.name(),
        "active": member.is_some(),
        "manager": member.as_ref().map(|member| member.is_manager),
        "max_discount_percent": member.map(|member| member.max_discount_percent),
        "new_pin": args.text("pin").is_some(),
    });
    ctx.journal("staff_saved", details, &[])?;
    ctx.session.dismiss(&["staff_form"]);
    // Whoever has just given up their own place keeps none of its screens.
    let is_own = ctx.session.user.as_ref() == Some(&user.sc_id);
    match ctx.scene().user()? {
        None => *ctx.session = Session::signed_out(true),
        Some(member) if is_own && !member.is_manager => ctx.session.go_home(),
        Some(_) => {}
    }
    ctx.pass("user_id", user.sc_id);
    Ok(())
}

fn change(ctx: &Ctx, mut user: Record, position: Option<Position>, args: &Args) -> Result<Record> {
    let Some(post) = ctx.tx.first(&staff::posts(ctx.shop, &user))? else {
        refuse!(NotFound, "{} does not work at this till.", user.name());
    };
    if args.has("name") {
        user.set("name", args.require::<&str>("name")?);
    }
    if let Some(pin) = args.text("pin") {
        ctx.tx.set_pin(&user.sc_id, Some(&PinHash::new(pin)?))?;
        staff::forget_wrong_pins(ctx.tx, &user.sc_id)?;
    }

    let was = Staff::as_posted(ctx.tx, &post, user.clone())?;
    let old_position = if was.is_manager {
        Position::Manager
    } else {
        Position::Cashier
    };
    let position = position.unwrap_or(old_position);
    // A manager who steps down does not take the limit of 100% along.
    let kept = (position == old_position).then_some(was.max_discount_percent);
    let mut role = position.role(ctx.services, args.number("max_discount_percent").or(kept))?;
    if let Some(old) = ctx.tx.parent(&post, ROLE_FIELD, object::OUTLET_USER_TYPE)? {
        let holders = Select::from(object::OUTLET_USER).referring_to(ROLE_FIELD, &old);
        if ctx.tx.count(&holders)? == 1 {
            role.sc_id = old.sc_id;
        }
    }
    ctx.tx.put(&role)?;
    ctx.tx.put(&post.with(ROLE_FIELD, &role))?;
    Ok(user)
}

/// Looks at the staff as they now stand. A refusal undoes the change.
fn check_staff(ctx: &Ctx, changed: &Record) -> Result<()> {
    let mut has_manager = false;
    for Staff {
        user, is_manager, ..
    } in Staff::all(ctx.tx, ctx.shop)?
    {
        let is_namesake = user.name().to_lowercase() == changed.name().to_lowercase();
        if is_namesake && user.sc_id != changed.sc_id && changed.is_active() {
            refuse!(
                InvalidParam,
                "Someone is called {} already. Tell them apart.",
                user.name()
            );
        }
        has_manager |= is_manager && ctx.tx.pin(&user.sc_id)?.is_some();
    }
    if !has_manager {
        refuse!(
            Forbidden,
            "{} is the last manager. Make someone else a manager first.",
            changed.name()
        );
    }
    Ok(())
}
