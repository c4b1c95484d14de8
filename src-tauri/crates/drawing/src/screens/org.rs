//! Connecting to an org, and managing what syncs.

use serde_json::{Value, json};
use tillwright_background::Task;
use tillwright_background::org::task::Stage;
use tillwright_background::org::{self, enrolling, report};
use tillwright_refusal::Result;
use tillwright_salesforce::{Joining, Link, Parked, Register, SignIn};
use tillwright_template::Variables;

use crate::{Page, Scene};

/// `sync`, the whole report, and `task`, the step that waits for the org.
pub(super) fn prepare(scene: &Scene, _: &Page, variables: &mut Variables) -> Result<()> {
    let stage = scene.showing.org_task.map(Task::stage);
    let is_open = enrolling::is_open(scene.db, scene.shop)?;
    let may_enrol = is_open && enrolling::has_signed_in(scene.db, stage.as_ref())?;
    variables.insert("may_enrol", may_enrol);
    variables.insert("staff_gap", enrolling::gap(scene.db)?);
    let task = match stage {
        None | Some(Stage::Sought(_)) => Value::Null,
        Some(Stage::Working) => json!({"stage": "working"}),
        Some(Stage::InBrowser(url)) => json!({"stage": "browser", "url": url}),
        Some(Stage::SignedIn(sign_in)) => choices(scene, &sign_in)?,
        Some(Stage::Connected) => json!({"stage": "connected"}),
        Some(Stage::Disconnected) => json!({"stage": "disconnected"}),
        Some(Stage::Checked(findings)) => json!({"stage": "checked", "findings": findings}),
        Some(Stage::Tried(trial)) => json!({"stage": "tried", "trial": trial}),
        Some(Stage::Failed(problem)) => json!({"stage": "failed", "problem": problem}),
    };
    variables.insert("task", task);
    variables.insert("sync", report::full(scene.db)?);
    variables.insert(
        "client_id",
        Link::read(scene.db)?.map(|link| link.client_id),
    );
    variables.insert("locked_out", org::is_locked_out(scene.db, scene.shop)?);
    Ok(())
}

/// The sign-in screen gives way to the sync's own while nobody could sign in.
pub(super) fn if_locked_out(scene: &Scene, page: &Page, variables: &mut Variables) -> Result<()> {
    if Link::read(scene.db)?.is_some() && org::is_locked_out(scene.db, scene.shop)? {
        prepare(scene, page, variables)?;
    }
    Ok(())
}

fn choices(scene: &Scene, sign_in: &SignIn) -> Result<Value> {
    let choice = |register: &Register| {
        let is_current = register.is(&scene.shop.register);
        json!({"id": register.id(), "name": register.name(), "outlet": register.outlet(), "current": is_current})
    };
    let joining = sign_in.joining(scene.db)?;
    Ok(json!({
        "stage": "choosing",
        "registers": sign_in.registers().iter().map(choice).collect::<Value>(),
        "replaces_demo": joining == Joining::ReplacesDemo,
        "warning": if let Joining::Replaces(warning) = joining { Some(warning) } else { None },
    }))
}

pub(super) fn parked_change(scene: &Scene, page: &Page, variables: &mut Variables) -> Result<()> {
    let row = page
        .params
        .get("row")
        .and_then(Value::as_i64)
        .unwrap_or_default();
    // A sync may have freed it since the dialog opened.
    if let Ok(parked) = Parked::get(scene.db, row) {
        let item = parked.item();
        let change = json!({
            "label": item.label,
            "reason": item.parked,
            "fields": parked.mendable(scene.db)?,
            "can_discard": parked.can_discard(),
        });
        variables.insert("change", change);
    }
    Ok(())
}
