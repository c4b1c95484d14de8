//! Who may enrol the first manager on a till that cannot read one from its org.

use tillwright_refusal::Result;
use tillwright_salesforce::Status;
use tillwright_store::fields::{Common, OutletUser, User};
use tillwright_store::{Db, Gaps, object};
use tillwright_trading::Shop;
use tillwright_trading::office::enrolment;

use super::task::Stage;

/// Whether this session has shown that it can sign in to the till's own org.
pub fn has_signed_in(db: &Db, stage: Option<&Stage>) -> Result<bool> {
    let is_own_org = match stage {
        Some(Stage::Connected) => true,
        Some(Stage::SignedIn(sign_in)) => sign_in.is_to_own_org(db)?,
        _ => false,
    };
    Ok(is_own_org && super::is_in_charge(db)?)
}

/// What the org did not give of its staff.
pub fn gap(db: &Db) -> Result<Option<String>> {
    let needed: [(&str, &str); 4] = [
        (object::OUTLET_USER, OutletUser::USER_ID),
        (object::USER, User::PIN),
        (object::OUTLET_USER, OutletUser::OUTLET_USER_TYPE_ID),
        (object::OUTLET_USER_TYPE, Common::NAME),
    ];
    Ok(Gaps::first_among(db, &needed)?)
}

pub fn is_open(db: &Db, shop: &Shop) -> Result<bool> {
    let has_fetched = super::is_in_charge(db)? && !Status::read(db)?.in_first_sync;
    Ok(has_fetched && enrolment::is_open(db, shop)?)
}
