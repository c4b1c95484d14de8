//! Joining a Salesforce org, and leaving it.

use std::time::Duration;

use rust_decimal::prelude::ToPrimitive;
use serde_json::json;
use tillwright_background::org::task::{Progress, Stage};
use tillwright_background::{Task, org};
use tillwright_drawing::{Layer, Page};
use tillwright_refusal::{Result, refuse};
use tillwright_salesforce::{Joining, Link, Salesforce};
use tillwright_trading::Edit;
use tillwright_trading::office::{enrolment, staff};

use super::navigation::go_to;
use super::{Access, Action, Args, Ctx, Kind, Param};
use crate::session::Session;
use crate::trial::{self, Trial};

pub(super) const ACTIONS: &[Action] = &[
    Action::new(
        "nav:register",
        "Go to where an org and a register are chosen",
        choose_register,
    )
    .access(Access::Anyone),
    Action::new(
        "nav:disconnect_register",
        "Go to where the register is disconnected",
        |ctx, _| {
            ctx.session.org_task = None;
            go_to(ctx, Page::base("disconnect_register"))
        },
    ),
    Action::new(
        "org:sign_in",
        "Sign in to an org. It needs a manager, unless nobody can sign in to the till",
        sign_in,
    )
    .access(Access::Anyone)
    .params(&[
        Param::required("url", Kind::Text, "The org's My Domain address"),
        Param::required("client_id", Kind::Text, "The app's consumer key"),
        Param::optional(
            "client_secret",
            Kind::Text,
            "For client credentials; without it, the browser opens",
        ),
    ]),
    Action::new("org:cancel", "Abandon a sign-in to an org", cancel).access(Access::Anyone),
    Action::new(
        "org:connect",
        "Become a register of the org that was signed in to. It needs a manager, as that did",
        connect,
    )
    .access(Access::Anyone)
    .params(&[
        Param::optional(
            "register",
            Kind::Text,
            "Its name or id, where the org has several",
        ),
        Param::optional(
            "replace",
            Kind::Flag,
            "Agrees to set aside another store's records",
        ),
    ]),
    Action::new(
        "org:enrol",
        "Enrol a manager on a till that cannot read one from its org. It follows `org:sign_in` or `org:connect`",
        enrol,
    )
    .access(Access::Anyone)
    .params(&[
        Param::required("name", Kind::Text, "Someone new, or one of the org's staff who has no PIN"),
        Param::required("pin", Kind::Text, "4 to 12 digits"),
    ])
    .context(&["user_id"]),
    Action::new("org:check", "Compare the org with the mapping", check),
    Action::new("org:trial", "Ring up test sales in a sandbox, and read back what it did", try_org)
        .access(Access::Manager)
        .params(&[Param::optional(
            "wait",
            Kind::Number,
            "Seconds for the package's own work before each reading; 3 by default",
        )]),
    Action::new("org:disconnect", "Disconnect from Salesforce", disconnect).access(Access::Manager),
];

/// Passes for staff, and for anyone on a till that nobody can sign in to. Returns whether it is staff.
pub(super) fn admit(ctx: &Ctx) -> Result<bool> {
    if ctx.session.user.is_none() && org::is_locked_out(ctx.tx, ctx.shop)? {
        return Ok(false);
    }
    ctx.user().map(|_| true)
}

fn admit_manager(ctx: &mut Ctx) -> Result<()> {
    if admit(ctx)? {
        ctx.require_approval("Connect to Salesforce")?;
    }
    Ok(())
}

fn page() -> Page {
    Page::new("connect_org", Layer::Standalone)
}

fn choose_register(ctx: &mut Ctx, _: &Args) -> Result<()> {
    ctx.session.org_task = None;
    if !admit(ctx)? {
        ctx.session.reset_to(page());
        return Ok(());
    }
    go_to(ctx, page())
}

fn sign_in(ctx: &mut Ctx, args: &Args) -> Result<()> {
    // With no manager to ask, signing in to the org is how one comes to be enrolled.
    if enrolment::has_manager(ctx.tx, ctx.shop)? {
        admit_manager(ctx)?;
    } else {
        admit(ctx)?;
    }
    let required = |name| args.require::<&str>(name).map(str::to_owned);
    let (url, client_id) = (required("url")?, required("client_id")?);
    let secret = args.text("client_secret").map(str::to_owned);
    if secret.is_none() && !ctx.interactive {
        refuse!(
            InvalidParam,
            "Give the client secret, or sign in by browser with `tillctl org connect`."
        );
    }
    // So that a second try starts from what was typed, the secret apart.
    let typed = [("url", &url), ("client_id", &client_id)];
    ctx.session
        .top_mut()
        .page
        .view
        .extend(typed.map(|(name, text)| (name.into(), text.as_str().into())));
    let open_url = ctx.services.open_url.clone();
    start(ctx, move |salesforce, progress| {
        let sign_in = match secret {
            Some(secret) => salesforce.sign_in(&url, &client_id, &secret)?,
            None => {
                let waiting = salesforce.sign_in_with_browser(&url, &client_id)?;
                progress.show(Stage::InBrowser(waiting.url().into()));
                open_url(waiting.url());
                waiting.wait(|| progress.is_abandoned())?
            }
        };
        Ok(Stage::SignedIn(sign_in.into()))
    });
    Ok(())
}

fn cancel(ctx: &mut Ctx, _: &Args) -> Result<()> {
    ctx.session.org_task = None;
    Ok(())
}

fn connect(ctx: &mut Ctx, args: &Args) -> Result<()> {
    admit_manager(ctx)?;
    let Some(Stage::SignedIn(sign_in)) = ctx.session.org_task.as_ref().map(Task::stage) else {
        refuse!(NotFound, "Sign in to the org first.");
    };
    let (register, may_replace) = (
        sign_in.register(args.text("register"))?.clone(),
        args.flag("replace"),
    );
    ctx.salesforce.refuse_while_lent()?;
    let joining = org::check_joining(ctx.tx, &sign_in, &register, may_replace)?;
    ctx.journal(
        "org_connect",
        json!({"register": register.full_name()}),
        &[],
    )?;
    if joining != Joining::Keeps {
        // The staff go with the records that are set aside.
        ctx.session.user = None;
        ctx.session.reset_to(page());
    }
    start(ctx, move |salesforce, _| {
        salesforce.connect(&sign_in, &register, may_replace)?;
        Ok(Stage::Connected)
    });
    Ok(())
}

fn enrol(ctx: &mut Ctx, args: &Args) -> Result<()> {
    if enrolment::has_manager(ctx.tx, ctx.shop)? {
        ctx.user()?;
    }
    let stage = ctx.session.org_task.as_ref().map(Task::stage);
    if !org::enrolling::has_signed_in(ctx.tx, stage.as_ref())? {
        refuse!(Forbidden, "Sign in to the org first.");
    }
    org::require_first_sync(ctx.tx)?;
    let form = staff::Form {
        user_id: Edit::Keep,
        name: args.edit("name"),
        pin: args.edit("pin"),
        role: Edit::Set("manager"),
        max_discount_percent: Edit::Keep,
        active: None,
    };
    let id = enrolment::enrol(ctx, &form, "org_sign_in")?;
    ctx.pass("user_id", id);
    *ctx.session = Session::signed_out(true);
    Ok(())
}

fn check(ctx: &mut Ctx, _: &Args) -> Result<()> {
    let now = ctx.now;
    start(ctx, move |salesforce, _| {
        Ok(Stage::Checked(org::check::findings(salesforce, now)?))
    });
    ctx.session.dismiss(&["org_check"]);
    ctx.session.push(Page::modal("org_check"));
    Ok(())
}

fn try_org(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let seconds = args
        .number("wait")
        .map_or(Some(Trial::USUAL_WAIT_SECONDS), |wait| wait.to_u64());
    let Some(seconds) = seconds.filter(|seconds| *seconds <= Trial::LONGEST_WAIT_SECONDS) else {
        refuse!(
            InvalidParam,
            "The wait is from 0 to %{count} seconds.",
            count = Trial::LONGEST_WAIT_SECONDS
        );
    };
    let (loan, services) = (ctx.salesforce.lend()?, ctx.services.clone());
    start(ctx, move |_, _| {
        Ok(
            match trial::run(loan, &services, Duration::from_secs(seconds)) {
                Ok(trial) => Stage::Tried(json!(trial)),
                Err(refusal) => Stage::Failed(refusal.to_string()),
            },
        )
    });
    ctx.session.dismiss(&["org_trial"]);
    ctx.session.push(Page::modal("org_trial"));
    Ok(())
}

fn disconnect(ctx: &mut Ctx, _: &Args) -> Result<()> {
    ctx.salesforce.refuse_while_lent()?;
    let link = Link::sever(ctx.tx)?;
    ctx.journal("org_disconnect", json!({"url": link.url}), &[])?;
    start(ctx, |salesforce, _| {
        salesforce.disconnect().map(|()| Stage::Disconnected)
    });
    Ok(())
}

/// Runs `work` once the action has committed, in place of any task before it.
fn start(
    ctx: &mut Ctx,
    work: impl FnOnce(&Salesforce, &Progress) -> tillwright_salesforce::Result<Stage> + Send + 'static,
) {
    let (task, start) = Task::new(ctx.services.repaint.clone(), work);
    ctx.session.org_task = Some(task);
    ctx.after_commit(|terminal| start(&mut terminal.org));
}
