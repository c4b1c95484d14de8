//! The reply that is kept for a request's id, and who may be shown it again.

use serde::{Deserialize, Serialize};
use serde_json::Value;
use tillwright_refusal::{Result, refuse};
use tillwright_store::Tx;
use tillwright_trading::{Shop, Staff};

use super::link::Run;
use super::run_chain;
use crate::actions;
use crate::chain::Chain;
use crate::request::{Reply, Request};
use crate::session::Resuming;

/// Kept beside the reply's own fields. An older reply has none of these.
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

    pub fn show(self, tx: &Tx, request: &Request, run: &mut Run) -> Result<Reply> {
        let Self { reply, origin } = self;
        let is_sign_in = request.action.as_deref() == Some("session:sign_in");
        // This is never refused, since a refusal would undo the count of a wrong PIN.
        if run.resuming.is_some() && is_sign_in && reply.ok && reply.context.keys().eq(["user_id"])
        {
            let reader = whose_pin(tx, request, run)?;
            run.resuming = Some(Resuming { reader });
            return Ok(reply);
        }
        let has =
            |key| (reply.context.get(key)).is_some_and(|value| *value != Value::Array(Vec::new()));
        let is_private = origin.is_privileged || has("sales_total");
        let resumed_by = run.resuming.as_ref().and_then(|its| its.reader.as_deref());
        let reader = run.session.user.as_deref().or(resumed_by);
        if let Some(member) = Staff::signed_in(tx, &Shop::load(tx)?, reader)? {
            if is_private && !member.is_manager && origin.asked_by.as_deref() != reader {
                refuse!(
                    Forbidden,
                    "That request has been answered already, and its reply is for a manager."
                );
            }
            return Ok(reply);
        }
        let is_the_same = origin.asked_for.is_none() || origin.asked_for == subject(request);
        let was_signed_out = origin.asked_for.is_some() && origin.asked_by.is_none();
        let is_secret = is_private || has("voucher_codes") || has("voucher_sc_id");
        if is_secret || !is_the_same || !(run.resuming.is_some() || was_signed_out) {
            refuse!(NotSignedIn, "Sign in first.");
        }
        Ok(reply)
    }
}

/// Tries a sign-in and undoes it, all but the count of wrong PINs.
fn whose_pin(tx: &Tx, request: &Request, run: &mut Run) -> Result<Option<String>> {
    let (session, mut chain) = (
        run.session.clone(),
        Chain::of(request, tx, actions::look_up)?,
    );
    let undone: Result<(), _> = tx.attempt(|| Err(run_chain(tx, run, &mut chain)))?;
    undone.err().transpose()?;
    run.pin_tries.record(tx, run.now)?;
    Ok(std::mem::replace(&mut run.session, session).user)
}
