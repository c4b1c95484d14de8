//! One link of a chain: the checks that come before its handler, and what follows it.

use jiff::Timestamp;
use serde_json::Value;
use tillwright_background::Services;
use tillwright_drawing::{Scene, pages};
use tillwright_refusal::{Result, refuse};
use tillwright_salesforce::Salesforce;
use tillwright_store::{Fields, Tx};
use tillwright_template::{Engine, Mode};
use tillwright_trading::concession::Question;
use tillwright_trading::staff::PinTries;
use tillwright_trading::{Clerk, Shop, Staff};

use super::computed;
use crate::actions::{self, Access, Action, Args, Asks, Kind, params};
use crate::chain::{Chain, Link, call_of};
use crate::context::{Ctx, Effect, Flow};
use crate::session::{Resuming, Session};
use crate::terminal::Terminal;

/// What lasts for a whole request. The terminal takes it over only once the request has committed.
pub(super) struct Run<'a> {
    pub services: &'a Services,
    salesforce: &'a Salesforce,
    pub engine: &'a Engine,
    pub now: Timestamp,
    pub interactive: bool,
    pub session: Session,
    pub resuming: Option<Resuming>,
    pub approver: Option<Staff>,
    /// What the cart's rule wanted approved, when the action in hand was refused by it.
    pub question: Option<Question>,
    /// Whether any action so far did what only a manager may.
    pub is_privileged: bool,
    pub pin_tries: PinTries,
    pub effects: Vec<Effect>,
    /// Whether the failure of the action in hand is shown as an alert.
    pub alerts: bool,
}

impl<'a> Run<'a> {
    pub fn new(terminal: &'a Terminal, interactive: bool) -> Self {
        Self {
            services: &terminal.services,
            salesforce: terminal.salesforce(),
            engine: &terminal.engine,
            now: terminal.services.clock.now(),
            interactive,
            session: terminal.session.clone(),
            resuming: terminal.resuming.clone(),
            approver: None,
            question: None,
            is_privileged: false,
            pin_tries: PinTries::default(),
            effects: Vec::new(),
            alerts: false,
        }
    }

    pub fn scene<'s>(&'s self, tx: &'s Tx, shop: &'s Shop) -> Scene<'s> {
        Scene::new(tx, shop, self.session.showing(), self.engine, self.now)
    }
}

pub(super) fn perform(tx: &Tx, run: &mut Run, chain: &mut Chain, link: &Link) -> Result<Flow> {
    let (name, params) = match link {
        Link::Call { action, params } => (action.as_str(), params.clone()),
        Link::Item(item) => call_of(item),
        Link::Broken(error) => return Err(error.clone()),
    };
    let action = actions::named(name)?;
    run.alerts = action.alerts && run.interactive && run.session.user.is_some();
    let shop = &Shop::load(tx)?;
    let mut ctx = Ctx {
        clerk: Clerk::new(
            tx,
            shop,
            run.now,
            &*run.services.ids,
            run.session.user.clone(),
        ),
        session: &mut run.session,
        services: run.services,
        salesforce: run.salesforce,
        interactive: run.interactive,
        context: chain.context.clone(),
        record: chain.record.as_deref(),
        engine: run.engine,
        pin_tries: &mut run.pin_tries,
        effects: &mut run.effects,
        flow: Flow::Continue,
    };
    admit(&ctx, action)?;
    // An org's action items may carry parameters that only another till knows.
    let lenient = matches!(link, Link::Item(_));
    let mut given = read_params(&ctx, action, &params)?;
    if let Some(source) = params.as_str() {
        computed::recognise(action, &mut given, source, &ctx.context);
        computed::round(action, &mut given, shop.currency);
    }
    for (name, value) in &chain.given {
        given.entry(name).or_insert_with(|| value.clone());
    }
    if chain.is_from_view {
        computed::round(action, &mut given, shop.currency);
    }
    computed::clarify(action, &mut given);
    if let Some(name) = action.subject() {
        let implied = ctx.context.get(name).cloned();
        (given.entry(name)).or_insert(implied.unwrap_or(ctx.record.into()));
    }
    // A menu has done its job once one of its items runs.
    if lenient && !["close", "modal:close", "modal:open:group"].contains(&action.name) {
        ctx.session.close_while(pages::is_menu);
    }
    if ctx.interactive {
        refuse_doubtful_thousands(action, &given, shop)?;
    }
    let args = Args::check(action, given, shop, lenient)?;
    if let Some(name) = args.text("approver") {
        let pin = args.text("approver_pin").unwrap_or_default();
        run.approver = Some(ctx.pin_tries.approver(tx, shop, name, pin, run.now)?);
    }
    ctx.approver.clone_from(&run.approver);
    ctx.shown.clone_from(&chain.shown);
    if action.access == Access::Manager {
        match action.asks {
            Asks::Summary => ctx.require_approval(action.summary)?,
            Asks::With(words) => {
                words(&ctx, &args).and_then(|words| ctx.require_approval(words))?
            }
            Asks::Afterwards => {}
        }
    }
    let outcome = (action.handler)(&mut ctx, &args);
    run.question = ctx.question.take();
    run.is_privileged |= ctx.is_privileged;
    outcome?;

    let Ctx {
        clerk,
        context,
        effects,
        flow,
        ..
    } = ctx;
    if clerk.finish(action.name, action.summary)? {
        effects.push(Box::new(|terminal| terminal.org.worker().wake()));
    }
    chain.context = context;
    chain.given.clear();
    Ok(flow)
}

fn admit(ctx: &Ctx, action: &Action) -> Result<()> {
    match (action.access, ctx.shop.is_set_up) {
        (Access::Setup, true) => refuse!(AlreadySetUp, "This till is already set up."),
        (Access::Setup | Access::Anyone, _) => Ok(()),
        (_, false) => refuse!(NotSetUp, "Set up the till first."),
        (_, true) => ctx.user().map(drop),
    }
}

fn read_params(ctx: &Ctx, action: &Action, params: &Value) -> Result<Fields> {
    match params {
        Value::Null => Ok(Fields::new()),
        Value::Object(fields) => Ok(fields.clone()),
        Value::String(source) => params::parse(source, action, |marked| {
            // Liquid can read the till's records, which is for staff alone.
            ctx.user()?;
            let scene = ctx.scene();
            // A page keeps the context of the chain that opened it, for its own buttons.
            let mut known = ctx.session.top().params.clone();
            known.extend(ctx.context.clone());
            let variables = scene.variables(&known, ctx.record)?;
            Ok(scene
                .render("parameters", marked, &variables, Mode::Text)?
                .output)
        }),
        _ => refuse!(
            InvalidParam,
            "Parameters are an object, or a string of name=value."
        ),
    }
}

/// A program's `2.000` is two, but someone in Madrid may have counted two thousand.
fn refuse_doubtful_thousands(action: &Action, given: &Fields, shop: &Shop) -> Result<()> {
    for (name, value) in given {
        let is_number = (action.param(name)).is_some_and(|param| param.kind == Kind::Number);
        let typed = value.as_str().map(str::trim);
        if let Some(typed) = typed.filter(|typed| is_number && typed.ends_with(".000")) {
            shop.locale.parse_number(typed)?;
        }
    }
    Ok(())
}
