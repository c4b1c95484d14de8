//! The actions that one request stands for, and the context that they pass along.

use std::collections::VecDeque;

use serde_json::Value;
use tillwright_store::{Db, Fields, Record, object};

use crate::error::{excerpt, refuse};
use crate::{Code, Error, Request, Result};

const MAX_LINKS: usize = 100;

#[derive(Clone, Debug, Default)]
pub(crate) struct Chain {
    pub(super) links: VecDeque<Link>,
    pub(super) context: Fields,
    pub(super) record: Option<String>,
}

#[derive(Clone, Debug)]
pub(super) enum Link {
    /// An action by name, with its parameters as an object or a string.
    Call {
        action: String,
        params: Value,
    },
    Item(Record),
    /// Fails when it is reached, after the links before it have run.
    Broken(Error),
}

impl Chain {
    pub(super) fn of(request: &Request, db: &Db) -> Result<Self> {
        let links = match (&request.action, &request.action_item) {
            (Some(action), None) => [Link::Call {
                action: action.clone(),
                params: request.params.clone(),
            }]
            .into(),
            (None, Some(item)) => item_links(db, item)?,
            _ => refuse!(
                InvalidRequest,
                "A request has one of action, action_item and render."
            ),
        };
        Ok(Self {
            links,
            context: Fields::new(),
            record: request.record.clone(),
        })
    }

    /// Takes the remaining links out, to go on later.
    pub(super) fn set_aside(&mut self) -> Self {
        Self {
            links: std::mem::take(&mut self.links),
            ..self.clone()
        }
    }

    /// Goes on with links that were set aside, under what has been learnt since.
    pub(super) fn resume(&mut self, mut waiting: Self) {
        waiting.context.append(&mut self.context);
        waiting.links.append(&mut self.links);
        *self = waiting;
    }
}

/// Follows the items to their end first, so that a cycle is refused before anything runs.
fn item_links(db: &Db, first: &str) -> Result<VecDeque<Link>> {
    let mut links = VecDeque::new();
    let mut next = Some(first.to_owned());
    while let Some(id) = next.take() {
        let Some(item) = db.get(object::ACTION_ITEM, &id)? else {
            let message = format!("There is no action item {}.", excerpt(&id));
            links.push_back(Link::Broken(Code::NotFound.because(message)));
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
                "The chain comes back to “{name}”, so nothing was run."
            );
        }
        if links.len() == MAX_LINKS {
            refuse!(
                LimitReached,
                "A chain has at most {MAX_LINKS} actions, so nothing was run."
            );
        }
        let fields = [
            "s_c__next_pos_action_item_id__c",
            "s_c__next_action_item_id__c",
        ];
        next = fields
            .iter()
            .find_map(|field| item.text(field))
            .map(str::to_owned);
        links.push_back(Link::Item(item));
    }
    Ok(links)
}
