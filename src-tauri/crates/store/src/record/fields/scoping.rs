//! What the sync notes on records, to tell which of them are this till's business.

use super::declaration::records;
use crate::object::*;

records! {
    Scoping in [ORDER] {
        /// That of the order's shift.
        OUTLET_ID: Reference(OUTLET) = "tw_outlet_id" unlisted,
        /// On a shipment that a poll of this outlet brought.
        IS_HERE: Checkbox = "tw_is_here" unlisted in [SHIPMENT],
        /// That of the category's taxonomy.
        STORE_ID: Reference(STORE) = "tw_store_id" unlisted in [CATEGORY],
        WALK_IN_ACCOUNT_ID: Reference(ACCOUNT) = "tw_walk_in_account_id" unlisted in [OUTLET],
    }
}
