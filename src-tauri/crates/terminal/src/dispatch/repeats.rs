//! The reply that is kept for a request's id, and who may be shown it again.

use serde::{Deserialize, Serialize};
use serde_json::Value;
use tillwright_refusal::{Result, refuse};
use tillwright_store::Tx;
use tillwright_trading::{Shop, Staff};

use super::link::Run;
use crate::request::{Reply, Request};

/// Kept beside the reply's own fields. A reply from format 3 has none of these.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct Origin {
    asked_by: Option<String>,
    asked_for: Option<String>,
    is_privileged: bool,
}

pub(super) struct Kept {
    reply: Reply,
    origin: Origin,
}

fn subject(request: &Request) -> Option<String> {
    request.action.clone().or(request.action_item.clone())
}

impl Kept {
    pub fn find(tx: &Tx, key: &str) -> Result<Option<Self>> {
        let read = |json: String| {
            let (reply, origin) = (serde_json::from_str(&json)?, serde_json::from_str(&json)?);
            Ok(Self { reply, origin })
        };
        tx.reply_to(key)?.map(read).transpose()
    }

    pub fn keep(tx: &Tx, key: &str, reply: &Reply, request: &Request, run: &Run) -> Result<()> {
        let origin = serde_json::to_value(Origin {
            asked_by: run.session.user.clone(),
            asked_for: subject(request),
            is_privileged: run.is_privileged,
        })?;
        let mut kept = serde_json::to_value(reply)?;
        if let (Value::Object(kept), Value::Object(origin)) = (&mut kept, origin) {
            kept.extend(origin);
        }
        Ok(tx.keep_reply(key, &kept.to_string(), run.now)?)
    }

    /// A program that starts again, and so signed out, may ask what became of its last requests.
    /// That ends once anyone has signed in, since the till is then locked and not new.
    pub fn show(self, tx: &Tx, request: &Request, run: &Run, is_new_run: bool) -> Result<Reply> {
        let Self { reply, origin } = self;
        let has = |key| {
            reply
                .context
                .get(key)
                .is_some_and(|value| *value != Value::Array(Vec::new()))
        };
        let is_private = origin.is_privileged || has("sales_total");
        match Staff::signed_in(tx, &Shop::load(tx)?, run.session.user.as_deref())? {
            Some(reader)
                if is_private && !reader.is_manager && origin.asked_by != run.session.user =>
            {
                refuse!(
                    Forbidden,
                    "That request has been answered already, and its reply is for a manager."
                )
            }
            Some(_) => Ok(reply),
            None => {
                let is_the_same =
                    origin.asked_for.is_none() || origin.asked_for == subject(request);
                let was_signed_out = origin.asked_for.is_some() && origin.asked_by.is_none();
                let is_secret = is_private || has("voucher_codes") || has("voucher_sc_id");
                if is_secret || !is_the_same || !(is_new_run || was_signed_out) {
                    refuse!(NotSignedIn, "Sign in first.");
                }
                Ok(reply)
            }
        }
    }
}
