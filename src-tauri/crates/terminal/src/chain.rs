//! The actions that one request stands for, and the context that they pass along.

use std::collections::VecDeque;

use serde_json::{Value, json};
use tillwright_drawing::layouts::menus;
use tillwright_drawing::{Actions, Library};
use tillwright_pricing::excerpt;
use tillwright_refusal::{Code, Refusal, Result, refuse};
use tillwright_store::fields::{ActionItem, Common};
use tillwright_store::{Db, Fields, Record, object};
use tillwright_template::ActionCall;
use tillwright_trading::concession::Concession;

use crate::request::Request;

const MAX_LINKS: usize = 100;

#[derive(Clone, Debug, Default)]
pub(crate) struct Chain {
    pub links: VecDeque<Link>,
    pub context: Fields,
    pub record: Option<String>,
    /// Parameters that came with an action item, such as a form's fields. They are for its own action.
    pub given: Fields,
    /// Whether a view's script or its `action` tags asked for it.
    pub is_from_view: bool,
    /// What the approval prompt showed, once the chain has waited for one.
    pub shown: Option<Vec<Concession>>,
}

#[derive(Clone, Debug)]
pub(crate) enum Link {
    /// An action by name, with its parameters as an object or a string.
    Call {
        action: String,
        params: Value,
    },
    Item(Record),
    /// Fails when it is reached, after the links before it have run.
    Broken(Refusal),
}

impl Chain {
    pub fn of(request: &Request, db: &Db, actions: Actions) -> Result<Self> {
        let record = request.record.clone();
        let is_item = |name| {
            Library::of(db)
                .get(object::ACTION_ITEM, name)
                .map(|item| item.is_some())
        };
        match (&request.action, &request.action_item) {
            // `scAction` has one argument for both, and starts a chain by its first item's id.
            (Some(item), None) if actions(item).is_err() && is_item(item)? => {
                Self::of_item(db, item, request)
            }
            (Some(action), None) => Ok(Self {
                links: [Link::call(action, request.params.clone())].into(),
                record,
                is_from_view: request.from_script,
                ..Self::default()
            }),
            (None, Some(item)) => Self::of_item(db, item, request),
            _ => refuse!(
                InvalidRequest,
                "A request has one of action, action_item and render."
            ),
        }
    }

    fn of_item(db: &Db, item: &str, request: &Request) -> Result<Self> {
        let mut given = request.params.as_object().cloned().unwrap_or_default();
        let named = given.remove("record_id");
        let named = named.as_ref().and_then(Value::as_str).map(str::to_owned);
        let mut context = given.clone();
        context.remove("approver_pin");
        Ok(Self {
            links: item_links(db, item)?,
            context,
            record: named.or_else(|| request.record.clone()),
            given,
            is_from_view: request.from_script,
            shown: None,
        })
    }

    /// What a view's `action` tags asked for.
    pub fn of_calls(calls: Vec<ActionCall>, record: Option<&str>) -> Self {
        let link = |call: ActionCall| Link::call(&call.name, call.params.to_json());
        Self {
            links: calls.into_iter().map(link).collect(),
            record: record.map(str::to_owned),
            is_from_view: true,
            ..Self::default()
        }
    }

    /// Takes the remaining links out, to go on later.
    pub fn set_aside(&mut self) -> Self {
        Self {
            links: std::mem::take(&mut self.links),
            ..self.clone()
        }
    }

    /// Goes on with links that were set aside, under what has been learnt since.
    pub fn resume(&mut self, mut waiting: Self) {
        waiting.context.append(&mut self.context);
        waiting.links.append(&mut self.links);
        *self = waiting;
    }
}

impl Link {
    pub fn call(action: &str, params: Value) -> Self {
        let action = action.into();
        Self::Call { action, params }
    }
}

/// An item's action and parameters. One with a child group, or with only a view, opens that.
pub(crate) fn call_of(item: &Record) -> (&str, Value) {
    let (action, view) = (item.get(ActionItem::ACTION), item.get(Common::POS_VIEW_ID));
    match (menus::child_of(item), action, view) {
        (Some(group), ..) => ("modal:open:group", json!({"group": group})),
        (None, None, Some(view)) => ("modal:open:view", json!({"view_identifier": view})),
        _ => (
            action.unwrap_or_default(),
            item.get(ActionItem::PARAMS).into(),
        ),
    }
}

/// Follows the items to their end first, so that a cycle is refused before anything runs.
fn item_links(db: &Db, first: &str) -> Result<VecDeque<Link>> {
    let mut links = VecDeque::new();
    let mut next = Some(first.to_owned());
    while let Some(id) = next.take() {
        let Some(item) = Library::of(db).get(object::ACTION_ITEM, &id)? else {
            let message = format!("There is no action item {}.", excerpt(&id));
            links.push_back(Link::Broken(Code::NotFound.refusal(message)));
            break;
        };
        if links
            .iter()
            .any(|link| matches!(link, Link::Item(seen) if seen.sc_id == item.sc_id))
        {
            let name = Some(item.display_name())
                .filter(|name| !name.is_empty())
                .unwrap_or(&id);
            refuse!(
                ChainCycle,
                "The chain comes back to “%{name}”, so nothing was run."
            );
        }
        if links.len() == MAX_LINKS {
            refuse!(
                LimitReached,
                "A chain has at most %{most} actions, so nothing was run.",
                most = MAX_LINKS
            );
        }
        next = menus::next_item(&item).map(str::to_owned);
        links.push_back(Link::Item(item));
    }
    Ok(links)
}
