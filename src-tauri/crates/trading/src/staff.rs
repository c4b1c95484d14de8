//! Who works at this outlet, what they may do, and how their PINs are checked.

use jiff::{SignedDuration, Timestamp};
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};
use tillwright_pricing::excerpt;
use tillwright_refusal::{Code, Result, refusal, refuse};
use tillwright_store::fields::{OutletUser, OutletUserType};
use tillwright_store::{Db, Record, Select, Tx, object};

use crate::Shop;

const FREE_TRIES: u32 = 4;
const FIRST_WAIT: SignedDuration = SignedDuration::from_secs(30);
const LONGEST_WAIT: SignedDuration = SignedDuration::from_mins(15);

#[derive(Clone, Debug)]
pub struct Staff {
    pub user: Record,
    pub is_manager: bool,
    pub max_discount_percent: Decimal,
}

impl Staff {
    /// Everyone who may sign in here, by name.
    pub fn all(db: &Db, shop: &Shop) -> Result<Vec<Self>> {
        let mut staff = Vec::new();
        for post in db.referring(&shop.outlet, OutletUser::OUTLET_ID)? {
            staff.extend(Self::in_post(db, &post)?);
        }
        staff.sort_by_cached_key(|member| member.user.name().to_lowercase());
        Ok(staff)
    }

    pub fn with_id(db: &Db, shop: &Shop, id: &str) -> Result<Option<Self>> {
        let Some(user) = db.get(object::USER, id)? else {
            return Ok(None);
        };
        db.all(&posts(shop, &user))?
            .iter()
            .find_map(|post| Self::in_post(db, post).transpose())
            .transpose()
    }

    pub fn signed_in(db: &Db, shop: &Shop, user_id: Option<&str>) -> Result<Option<Self>> {
        user_id.map_or(Ok(None), |id| Self::with_id(db, shop, id))
    }

    pub fn find(db: &Db, shop: &Shop, name_or_id: &str) -> Result<Self> {
        if let Some(member) = Self::with_id(db, shop, name_or_id)? {
            return Ok(member);
        }
        let name = name_or_id.to_lowercase();
        let mut named = Self::all(db, shop)?;
        named.retain(|member| member.user.name().to_lowercase() == name);
        if named.len() > 1 {
            refuse!(
                InvalidParam,
                "Several people are called %{name}. Pick one from the list.",
                name = name_or_id
            );
        }
        let unknown = || {
            refusal!(
                NotFound,
                "Nobody called “%{name}” works at this till.",
                name = excerpt(name_or_id)
            )
        };
        named.pop().ok_or_else(unknown)
    }

    fn in_post(db: &Db, post: &Record) -> Result<Option<Self>> {
        let user = db.follow(post, OutletUser::USER_ID)?;
        (user.filter(|user| user.is_active() && post.is_active()))
            .map(|user| Self::as_posted(db, post, user))
            .transpose()
    }

    /// What `post` lets its user do whenever they are active.
    pub fn as_posted(db: &Db, post: &Record, user: Record) -> Result<Self> {
        let role = db.follow(post, OutletUser::OUTLET_USER_TYPE_ID)?;
        let role = role.as_ref();
        Ok(Self {
            user,
            is_manager: role.is_some_and(|role| role.name().to_lowercase().contains("manager")),
            max_discount_percent: role
                .map(|role| role.value(OutletUserType::MAXIMUM_DISCOUNT_PERCENTAGE))
                .unwrap_or_default(),
        })
    }
}

/// The records that place `user` at this outlet.
pub fn posts(shop: &Shop, user: &Record) -> Select {
    Select::from(object::OUTLET_USER)
        .referring_to(OutletUser::USER_ID, user)
        .referring_to(OutletUser::OUTLET_ID, &shop.outlet)
}

struct PinTry {
    user: String,
    right: bool,
}

#[derive(Serialize, Deserialize)]
struct WrongTries {
    count: u32,
    last: Timestamp,
}

fn wrong_tries_key(user: &str) -> String {
    format!("wrong_pins:{user}")
}

pub(crate) fn forget_wrong_pins(tx: &Tx, user: &str) -> Result<()> {
    Ok(tx.remove_meta(&wrong_tries_key(user))?)
}

impl WrongTries {
    fn wait_left(&self, now: Timestamp) -> Option<SignedDuration> {
        let doublings = self.count.checked_sub(FREE_TRIES + 1)?.min(10);
        let wait = (FIRST_WAIT * (1 << doublings)).min(LONGEST_WAIT);
        // Measured both ways, so that a clock set back cannot lock someone out for days.
        Some(wait - now.duration_since(self.last).abs()).filter(SignedDuration::is_positive)
    }
}

impl PinTry {
    fn make(db: &Db, member: &Staff, pin: &str, now: Timestamp) -> Result<Self> {
        let user = member.user.sc_id.clone();
        let wrong = db.meta::<WrongTries>(&wrong_tries_key(&user))?;
        if let Some(left) = wrong.and_then(|wrong| wrong.wait_left(now)) {
            let seconds = left.as_secs().max(1);
            refuse!(
                TooManyTries,
                "Too many wrong PINs. Try again in %{count} seconds.",
                count = seconds
            );
        }
        let Some(hash) = db.pin(&user)? else {
            refuse!(
                WrongPin,
                "%{name} has no PIN yet. Ask a manager to set one.",
                name = member.user.name()
            );
        };
        Ok(Self {
            user,
            right: hash.matches(pin),
        })
    }

    fn record(&self, tx: &Tx, now: Timestamp) -> Result<()> {
        if self.right {
            return forget_wrong_pins(tx, &self.user);
        }
        let key = wrong_tries_key(&self.user);
        let count = tx.meta::<WrongTries>(&key)?.map_or(0, |wrong| wrong.count);
        Ok(tx.set_meta(
            &key,
            &WrongTries {
                count: count.saturating_add(1),
                last: now,
            },
        )?)
    }
}

/// The tries that one request has made, for its caller to record whatever becomes of the request.
#[derive(Default)]
pub struct PinTries(Vec<PinTry>);

impl PinTries {
    /// The member of staff whose PIN this is.
    pub fn authenticate(
        &mut self,
        db: &Db,
        shop: &Shop,
        name_or_id: &str,
        pin: &str,
        now: Timestamp,
    ) -> Result<Staff> {
        let member = Staff::find(db, shop, name_or_id)?;
        let attempt = PinTry::make(db, &member, pin, now)?;
        let right = attempt.right;
        self.0.push(attempt);
        if !right {
            refuse!(
                WrongPin,
                "That is not %{name}'s PIN. Try again.",
                name = member.user.name()
            );
        }
        Ok(member)
    }

    /// As [`Self::authenticate`], for someone who approves what another asks.
    pub fn approver(
        &mut self,
        db: &Db,
        shop: &Shop,
        name_or_id: &str,
        pin: &str,
        now: Timestamp,
    ) -> Result<Staff> {
        let approver = (self.authenticate(db, shop, name_or_id, pin, now)).map_err(|error| {
            match error.code {
                Code::WrongPin | Code::NotFound => Code::ApprovalNeeded.refusal(error.message),
                _ => error,
            }
        })?;
        if !approver.is_manager {
            refuse!(
                ApprovalNeeded,
                "%{name} is not a manager. Ask one to approve.",
                name = approver.user.name()
            );
        }
        Ok(approver)
    }

    pub fn record(&self, tx: &Tx, now: Timestamp) -> Result<()> {
        self.0
            .iter()
            .try_for_each(|attempt| attempt.record(tx, now))
    }
}
