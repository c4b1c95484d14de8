//! Stock that this outlet has asked for.
//!
//! A request to another location is a stock transfer, which syncs. Salesforce has no object for a
//! request to a supplier, so that has the same fields under a name of the till's own.

use tillwright_store::{Db, Record, object};

use crate::Result;

pub(crate) const STATUS_FIELD: &str = "s_c__status__c";
pub(crate) const ORIGIN_FIELD: &str = "s_c__origin_id__c";
pub(crate) const DESTINATION_FIELD: &str = "s_c__destination_id__c";
pub(crate) const ITEM_LINK_FIELD: &str = "s_c__stock_transfer_id__c";
pub(crate) const READY: &str = "Ready";
pub(crate) const RECEIVED: &str = "Received";
pub(crate) const OBJECTS: [&str; 2] = [object::STOCK_TRANSFER, object::SUPPLIER_REQUEST];

pub(crate) fn item_object(request: &Record) -> &'static str {
    if request.object == object::STOCK_TRANSFER {
        object::STOCK_TRANSFER_ITEM
    } else {
        object::SUPPLIER_REQUEST_ITEM
    }
}

pub(crate) fn items(db: &Db, request: &Record) -> Result<Vec<Record>> {
    Ok(db.children(request, item_object(request), ITEM_LINK_FIELD)?)
}

/// The location or supplier that was asked.
pub(crate) fn origin(db: &Db, request: &Record) -> Result<Option<Record>> {
    Ok(request
        .text(ORIGIN_FIELD)
        .map_or(Ok(None), |id| db.get_any(id))?)
}

pub(crate) fn has_status(request: &Record, status: &str) -> bool {
    (request.text(STATUS_FIELD)).is_some_and(|own| own.eq_ignore_ascii_case(status))
}
