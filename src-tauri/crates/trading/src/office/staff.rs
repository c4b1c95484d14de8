//! The staff. Nobody is deleted: sales and the journal name them.

use rust_decimal::Decimal;
use serde_json::json;
use tillwright_pricing::excerpt;
use tillwright_refusal::{Result, refuse};
use tillwright_store::fields::{Common, OutletUser};
use tillwright_store::{PinHash, Record, Select, object};

use super::setup::{Member, Position};
use crate::{Clerk, Edit, Staff, staff};

/// A member of staff as typed. Without an id, it is someone new.
pub struct Form<'a> {
    pub user_id: Edit<&'a str>,
    pub name: Edit<&'a str>,
    pub pin: Edit<&'a str>,
    pub role: Edit<&'a str>,
    pub max_discount_percent: Edit<Decimal>,
    pub active: Option<bool>,
}

/// Returns the user's id.
pub fn save(clerk: &Clerk, form: &Form) -> Result<String> {
    let role = match form.role.value() {
        None => None,
        Some("manager") => Some(Position::Manager),
        Some("cashier") => Some(Position::Cashier),
        Some(other) => refuse!(
            InvalidParam,
            "A role is cashier or manager, not “%{role}”.",
            role = excerpt(other)
        ),
    };
    let mut user = match form.user_id.value() {
        Some(id) => change(
            clerk,
            clerk.find(object::USER, id, "member of staff")?,
            role,
            form,
        )?,
        None => Member {
            name: form.name.require("name")?.into(),
            pin: form.pin.require("pin")?.into(),
            role: role.unwrap_or_default(),
            max_discount_percent: form.max_discount_percent.value(),
        }
        .create(clerk.tx, clerk.ids, &clerk.shop.outlet)?,
    };
    if let Some(active) = form.active {
        user.assign(Common::IS_ACTIVE, active);
        for post in clerk.tx.all(&staff::posts(clerk.shop, &user))? {
            clerk.tx.put(&post.having(Common::ACTIVE, active))?;
        }
    }
    clerk.tx.put(&user)?;
    check_staff(clerk, &user)?;

    let member = Staff::with_id(clerk.tx, clerk.shop, &user.sc_id)?;
    let details = json!({
        "name": user.name(),
        "active": member.is_some(),
        "manager": member.as_ref().map(|member| member.is_manager),
        "max_discount_percent": member.map(|member| member.max_discount_percent),
        "new_pin": form.pin.value().is_some(),
    });
    clerk.journal("staff_saved", details, &[])?;
    Ok(user.sc_id)
}

fn change(
    clerk: &Clerk,
    mut user: Record,
    position: Option<Position>,
    form: &Form,
) -> Result<Record> {
    let Some(post) = clerk.tx.first(&staff::posts(clerk.shop, &user))? else {
        refuse!(
            NotFound,
            "%{name} does not work at this till.",
            name = user.name()
        );
    };
    if form.name.is_given() {
        user.assign(Common::NAME, form.name.require("name")?);
    }
    if let Some(pin) = form.pin.value() {
        clerk.tx.set_pin(&user.sc_id, Some(&PinHash::new(pin)?))?;
        staff::forget_wrong_pins(clerk.tx, &user.sc_id)?;
    }

    let was = Staff::as_posted(clerk.tx, &post, user.clone())?;
    let old_position = if was.is_manager {
        Position::Manager
    } else {
        Position::Cashier
    };
    let position = position.unwrap_or(old_position);
    // A manager who steps down does not take the limit of 100% along.
    let kept = (position == old_position).then_some(was.max_discount_percent);
    let mut role = position.role(clerk.ids, form.max_discount_percent.value().or(kept))?;
    if let Some(old) = clerk.tx.follow(&post, OutletUser::OUTLET_USER_TYPE_ID)? {
        let holders =
            Select::from(object::OUTLET_USER).referring_to(OutletUser::OUTLET_USER_TYPE_ID, &old);
        if clerk.tx.count(&holders)? == 1 {
            role.sc_id = old.sc_id;
        }
    }
    clerk.tx.put(&role)?;
    clerk
        .tx
        .put(&post.having(OutletUser::OUTLET_USER_TYPE_ID, &role))?;
    Ok(user)
}

/// Looks at the staff as they now stand. A refusal undoes the change.
fn check_staff(clerk: &Clerk, changed: &Record) -> Result<()> {
    let mut has_manager = false;
    for Staff {
        user, is_manager, ..
    } in Staff::all(clerk.tx, clerk.shop)?
    {
        let is_namesake = user.name().to_lowercase() == changed.name().to_lowercase();
        if is_namesake && user.sc_id != changed.sc_id && changed.is_active() {
            refuse!(
                InvalidParam,
                "Someone is called %{name} already. Tell them apart.",
                name = user.name()
            );
        }
        has_manager |= is_manager && clerk.tx.pin(&user.sc_id)?.is_some();
    }
    if !has_manager {
        refuse!(
            Forbidden,
            "%{name} is the last manager. Make someone else a manager first.",
            name = changed.name()
        );
    }
    Ok(())
}
