//! What a handler works with, and the checks that come before and after it.

use jiff::Timestamp;
use rust_decimal::Decimal;
use serde_json::{Value, json};
use tillwright_store::{Change, Fields, JournalEntry, Record, Tx};
use tillwright_template::{Engine, Mode};

use super::chain::{Link, call_of};
use super::{Access, Action, Args, Chain, Kind, computed, params};
use crate::error::{excerpt, refuse};
use crate::layouts::menus;
use crate::scene::Scene;
use crate::session::{Page, Session};
use crate::shop::Shop;
use crate::staff::{PinTry, Staff};
use crate::{Code, Result, Services, Terminal, actions};

type Effect = Box<dyn FnOnce(&mut Terminal)>;

/// What lasts for a whole request. The terminal takes it over only once the request has committed.
pub(super) struct Run<'a> {
    pub services: &'a Services,
    pub engine: &'a Engine,
    pub now: Timestamp,
    pub interactive: bool,
    pub session: Session,
    pub approver: Option<Staff>,
    pub pin_tries: Vec<PinTry>,
    pub effects: Vec<Effect>,
    /// Whether the failure of the action in hand is shown as an alert.
    pub alerts: bool,
}

impl<'a> Run<'a> {
    pub fn new(terminal: &'a Terminal, interactive: bool) -> Self {
        Self {
            services: &terminal.services,
            engine: &terminal.engine,
            now: terminal.services.clock.now(),
            interactive,
            session: terminal.session.clone(),
            approver: None,
            pin_tries: Vec::new(),
            effects: Vec::new(),
            alerts: false,
        }
    }

    pub fn scene<'s>(&'s self, tx: &'s Tx, shop: &'s Shop) -> Scene<'s> {
        Scene::new(tx, shop, &self.session, self.engine, self.now)
    }
}

pub(super) enum Flow {
    Continue,
    /// The rest of the chain waits for the prompt on top.
    Wait,
    /// A prompt was answered, and what waited for it goes on.
    Resume(Chain),
}

/// One action's view of the till. If its handler fails, everything done through this is undone.
pub(crate) struct Ctx<'a> {
    pub tx: &'a Tx<'a>,
    pub shop: &'a Shop,
    pub session: &'a mut Session,
    pub services: &'a Services,
    pub now: Timestamp,
    /// Whether a person is there to answer a prompt.
    pub interactive: bool,
    /// The chain's context so far.
    pub context: Fields,
    /// The id of the record that the action was started from.
    pub record: Option<&'a str>,
    /// What a person would call this action's outbox row.
    pub label: Option<String>,
    engine: &'a Engine,
    approver: &'a mut Option<Staff>,
    approved: Vec<String>,
    pin_tries: &'a mut Vec<PinTry>,
    effects: &'a mut Vec<Effect>,
    changes: Vec<Change>,
    flow: Flow,
}

impl Ctx<'_> {
    pub(super) fn perform(tx: &Tx, run: &mut Run, chain: &mut Chain, link: &Link) -> Result<Flow> {
        let (name, params) = match link {
            Link::Call { action, params } => (action.as_str(), params.clone()),
            Link::Item(item) => call_of(item),
            Link::Broken(error) => return Err(error.clone()),
        };
        let action = actions::named(name)?;
        run.alerts = action.alerts && run.interactive && run.session.user.is_some();
        let mut ctx = Ctx {
            tx,
            shop: &Shop::load(tx)?,
            session: &mut run.session,
            services: run.services,
            now: run.now,
            interactive: run.interactive,
            context: chain.context.clone(),
            record: chain.record.as_deref(),
            label: None,
            engine: run.engine,
            approver: &mut run.approver,
            approved: Vec::new(),
            pin_tries: &mut run.pin_tries,
            effects: &mut run.effects,
            changes: Vec::new(),
            flow: Flow::Continue,
        };
        ctx.admit(action)?;
        // An org's action items may carry parameters that only another till knows.
        let lenient = matches!(link, Link::Item(_));
        let mut given = ctx.read_params(action, &params)?;
        if let Some(source) = params.as_str() {
            computed::recognise(action, &mut given, source, &ctx.context);
            computed::round(action, &mut given, ctx.shop.currency);
        }
        for (name, value) in &chain.given {
            given.entry(name).or_insert_with(|| value.clone());
        }
        if chain.is_from_view {
            computed::round(action, &mut given, ctx.shop.currency);
        }
        computed::clarify(action, &mut given);
        ctx.fill_subject(action, &mut given);
        // A menu has done its job once one of its items runs.
        if lenient && !["close", "modal:close", "modal:open:group"].contains(&action.name) {
            ctx.session.close_while(menus::is_menu);
        }
        if ctx.interactive {
            refuse_doubtful_thousands(action, &given, ctx.shop)?;
        }
        let args = Args::check(action, given, ctx.shop, lenient)?;
        ctx.identify_approver(&args)?;
        if action.access == Access::Manager {
            ctx.require_approval(action.summary)?;
        }
        (action.handler)(&mut ctx, &args)?;
        ctx.finish(action)?;

        let Ctx { context, flow, .. } = ctx;
        chain.context = context;
        chain.given.clear();
        Ok(flow)
    }

    fn admit(&self, action: &Action) -> Result<()> {
        match (action.access, self.shop.is_set_up) {
            (Access::Setup, true) => refuse!(AlreadySetUp, "This till is already set up."),
            (Access::Setup | Access::Anyone, _) => Ok(()),
            (_, false) => refuse!(NotSetUp, "Set up the till first."),
            (_, true) => self.user().map(drop),
        }
    }

    fn read_params(&self, action: &Action, params: &Value) -> Result<Fields> {
        match params {
            Value::Null => Ok(Fields::new()),
            Value::Object(fields) => Ok(fields.clone()),
            Value::String(source) => params::parse(source, action, |marked| {
                // Liquid can read the till's records, which is for staff alone.
                self.user()?;
                let scene = self.scene();
                // A page keeps the context of the chain that opened it, for its own buttons.
                let mut known = self.session.top().params.clone();
                known.extend(self.context.clone());
                let variables = scene.variables(&known, self.record)?;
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

    /// An action that is not told what to act on takes it from the chain, or from its record.
    fn fill_subject(&self, action: &Action, given: &mut Fields) {
        let subject = action
            .params
            .iter()
            .find(|param| param.required && param.kind == Kind::Id);
        if let Some(name) = subject.map(|param| param.name) {
            let implied = self
                .context
                .get(name)
                .cloned()
                .unwrap_or(self.record.into());
            given.entry(name).or_insert(implied);
        }
    }

    fn identify_approver(&mut self, args: &Args) -> Result<()> {
        let Some(name) = args.text("approver") else {
            return Ok(());
        };
        let pin = args.text("approver_pin").unwrap_or_default();
        let approver = self
            .authenticate(name, pin)
            .map_err(|error| match error.code {
                Code::WrongPin | Code::NotFound => Code::ApprovalNeeded.because(error.message),
                _ => error,
            })?;
        if !approver.is_manager {
            refuse!(
                ApprovalNeeded,
                "{} is not a manager. Ask one to approve.",
                approver.user.name()
            );
        }
        *self.approver = Some(approver);
        Ok(())
    }

    fn finish(&mut self, action: &Action) -> Result<()> {
        if !self.approved.is_empty() {
            self.journal(
                "approval",
                json!({"action": action.name, "for": self.approved}),
                &[],
            )?;
        }
        if !self.changes.is_empty() {
            let label = self.label.as_deref().unwrap_or(action.summary);
            self.tx.enqueue(label, &self.changes, self.now)?;
            self.after_commit(|terminal| terminal.org.worker().wake());
        }
        Ok(())
    }

    pub fn scene(&self) -> Scene<'_> {
        Scene::new(self.tx, self.shop, self.session, self.engine, self.now)
    }

    pub fn user(&self) -> Result<Staff> {
        self.scene()
            .user()?
            .ok_or_else(|| Code::NotSignedIn.because("Sign in first."))
    }

    /// The member of staff whose PIN this is. Wrong tries are counted even though the action fails.
    pub fn authenticate(&mut self, name_or_id: &str, pin: &str) -> Result<Staff> {
        let member = Staff::find(self.tx, self.shop, name_or_id)?;
        let attempt = PinTry::make(self.tx, &member, pin, self.now)?;
        let right = attempt.right;
        self.pin_tries.push(attempt);
        if !right {
            refuse!(
                WrongPin,
                "That is not {}'s PIN. Try again.",
                member.user.name()
            );
        }
        Ok(member)
    }

    /// Passes for a manager, or with one's approval, which goes in the journal.
    pub fn require_approval(&mut self, what: &str) -> Result<()> {
        if self.user()?.is_manager {
            return Ok(());
        }
        if self.approver.is_none() {
            refuse!(ApprovalNeeded, "{what}: a manager needs to approve this.");
        }
        self.approved.push(what.into());
        Ok(())
    }

    /// The record of `object` with this id; `noun` names it in the refusal.
    pub fn find(&self, object: &str, id: &str, noun: &str) -> Result<Record> {
        let unknown = || format!("This till has no {noun} “{}”.", excerpt(id));
        self.tx
            .get(object, id)?
            .ok_or_else(|| Code::NotFound.because(unknown()))
    }

    /// As [`Self::find`], where there may be no id.
    pub fn find_optional(
        &self,
        object: &str,
        id: Option<&str>,
        noun: &str,
    ) -> Result<Option<Record>> {
        id.map(|id| self.find(object, id, noun)).transpose()
    }

    /// The record with this id, or without an id a new one.
    pub fn find_or_new(&self, object: &str, id: Option<&str>, noun: &str) -> Result<Record> {
        id.map_or_else(
            || Ok(self.new_record(object)),
            |id| self.find(object, id, noun),
        )
    }

    pub fn new_id(&self) -> String {
        self.services.ids.next()
    }

    pub fn new_record(&self, object: &str) -> Record {
        Record::new(object, self.new_id()).with("createddate", self.now)
    }

    /// Saves a record, and tells the org in this action's outbox row. Save parents first.
    pub fn save(&mut self, record: &Record) -> Result<()> {
        self.changes.extend(self.tx.put(record)?);
        Ok(())
    }

    /// Deletes a record, and tells the org in this action's outbox row.
    pub fn delete(&mut self, record: &Record) -> Result<()> {
        self.changes.extend(self.tx.delete(record)?);
        Ok(())
    }

    /// Adds to the journal, which vouches from now on that `sealed` stay as they are.
    pub fn journal(&self, kind: &str, details: Value, sealed: &[Record]) -> Result<()> {
        let entry = JournalEntry {
            at: self.now,
            kind: kind.into(),
            user: self.session.user.clone(),
            approver: self
                .approver
                .as_ref()
                .map(|manager| manager.user.sc_id.clone()),
            details,
        };
        Ok(self.tx.append_journal(entry, sealed)?)
    }

    /// Passes a value to the next action and to the reply.
    pub fn pass(&mut self, name: &str, value: impl Into<Value>) {
        self.context.insert(name.into(), value.into());
    }

    pub fn pass_amount(&mut self, name: &str, amount: Decimal) {
        self.pass(name, self.shop.currency.round(amount).to_string());
    }

    /// Opens a modal, and holds the rest of the chain until it is answered.
    pub fn prompt(&mut self, mut page: Page) {
        // One prompt may lead to another, which takes over what was waiting.
        if let Flow::Resume(waiting) = std::mem::replace(&mut self.flow, Flow::Wait) {
            page.waiting = Some(waiting);
            self.flow = Flow::Continue;
        }
        self.session.push(page);
    }

    /// Closes the prompt on top if it has one of these names, so that what waited for it goes on.
    pub fn answer_prompt(&mut self, names: &[&str]) -> Option<Fields> {
        let page = self.session.dismiss(names)?;
        if let Some(waiting) = page.waiting {
            self.flow = Flow::Resume(waiting);
        }
        Some(page.params)
    }

    /// Runs `effect` once the request is on disk, and never if this action is undone.
    pub fn after_commit(&mut self, effect: impl FnOnce(&mut Terminal) + 'static) {
        self.effects.push(Box::new(effect));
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
