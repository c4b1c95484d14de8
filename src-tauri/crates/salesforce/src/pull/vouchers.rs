//! Recognises this till's own vouchers in an org that keeps no key on them.

use tillwright_store::fields::Voucher;
use tillwright_store::{Db, Select, object};

use super::apply::Arrival;
use crate::Result;

/// After a lost reply the till has no Id for such a voucher, and goes by its code. Two tills may
/// have sold one printed card, so the line must agree too.
pub(super) fn recognise_own(db: &Db, arrivals: &mut [Arrival]) -> Result<()> {
    for Arrival { record: pulled, .. } in arrivals {
        let is_keyless = pulled.sfid.as_ref() == Some(&pulled.sc_id);
        let Some(code) = pulled.get(Voucher::CODE).filter(|_| is_keyless) else {
            continue;
        };
        let alike = db.all(&Select::from(object::VOUCHER).equal(Voucher::CODE, code))?;
        if let Some(own) = alike.into_iter().find(|held| held.sfid.is_none()) {
            let line = db.follow(&own, Voucher::ORDER_ITEM_ID)?;
            if line.is_none_or(|line| pulled.refers_to(Voucher::ORDER_ITEM_ID, &line)) {
                pulled.sc_id = own.sc_id;
            }
        }
    }
    Ok(())
}
