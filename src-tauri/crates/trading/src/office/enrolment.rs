//! Staff and PINs that a till is given because its org's cannot be read.

use serde_json::json;
use tillwright_refusal::{Result, refuse};
use tillwright_store::{Db, PinHash, object};

use super::staff::{self, Form};
use crate::{Clerk, Edit, Shop, Staff};

/// The managers who could sign in.
fn managers(db: &Db, shop: &Shop) -> Result<Vec<Staff>> {
    let mut managers = Vec::new();
    for member in Staff::all(db, shop)? {
        if member.is_manager && db.pin(&member.user.sc_id)?.is_some() {
            managers.push(member);
        }
    }
    Ok(managers)
}

pub fn has_manager(db: &Db, shop: &Shop) -> Result<bool> {
    Ok(!managers(db, shop)?.is_empty())
}

/// Whether the org gives no manager who could sign in.
pub fn is_open(db: &Db, shop: &Shop) -> Result<bool> {
    for Staff { user, .. } in managers(db, shop)? {
        if user.sfid.is_some() && !db.has_own_pin(&user.sc_id)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Those who may sign in here and are not in the org.
pub fn enrolled(db: &Db, shop: &Shop) -> Result<Vec<Staff>> {
    let mut staff = Staff::all(db, shop)?;
    staff.retain(|member| member.user.sfid.is_none());
    Ok(staff)
}

/// As [`staff::save`], on a till with an org. One of the org's own people only gets a PIN, and only
/// while the org gives them none. `by` says what showed the right to do it.
pub fn enrol(clerk: &Clerk, form: &Form, by: &str) -> Result<String> {
    let (db, shop) = (clerk.tx, clerk.shop);
    let staff = Staff::all(db, shop)?;
    let is_meant = |member: &&Staff| match (form.user_id.value(), form.name.value()) {
        (Some(id), _) => member.user.has_id(id),
        (None, name) => {
            name.is_some_and(|it| it.to_lowercase() == member.user.name().to_lowercase())
        }
    };
    let known = staff.iter().find(is_meant);
    let held = db.get_optional(object::USER, form.user_id.value())?;
    let is_the_orgs =
        (known.map(|it| &it.user).or(held.as_ref())).is_some_and(|it| it.sfid.is_some());
    let only_retires = form.active == Some(false) && known.is_some() && !is_the_orgs;
    if !only_retires && !is_open(db, shop)? {
        refuse!(
            Forbidden,
            "This till is connected to Salesforce. Change %{label} there.",
            label = "staff"
        );
    }
    let id = match known {
        Some(member) if is_the_orgs => give_pin(clerk, member, form)?,
        None if is_the_orgs => refuse!(NotFound, "That person does not work at this outlet."),
        Some(member) => {
            let user_id = Edit::Set(member.user.sc_id.as_str());
            staff::save(clerk, &Form { user_id, ..*form })?
        }
        None if form.role.value() == Some("cashier") && !has_manager(db, shop)? => {
            refuse!(InvalidParam, "Enrol a manager first.")
        }
        None => staff::save(clerk, form)?,
    };
    let name = clerk.find(object::USER, &id, "member of staff")?;
    if !only_retires {
        clerk.journal(
            "staff_enrolled",
            json!({"name": name.name(), "by": by}),
            &[],
        )?;
    }
    Ok(id)
}

fn give_pin(clerk: &Clerk, member: &Staff, form: &Form) -> Result<String> {
    let (id, name) = (&member.user.sc_id, member.user.name());
    let changes_role =
        (form.role.value()).is_some_and(|role| (role == "manager") != member.is_manager);
    let has_the_orgs = clerk.tx.pin(id)?.is_some() && !clerk.tx.has_own_pin(id)?;
    if changes_role || has_the_orgs || form.active == Some(false) {
        refuse!(
            Forbidden,
            "%{name} is in Salesforce, so only a missing PIN can be set here. For another role, enrol them under another name."
        );
    }
    clerk
        .tx
        .set_own_pin(id, &PinHash::new(form.pin.require("pin")?)?)?;
    crate::staff::forget_wrong_pins(clerk.tx, id)?;
    Ok(id.clone())
}
