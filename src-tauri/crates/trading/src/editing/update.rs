//! What a controller's `update` tag may change.

use tillwright_pricing::excerpt;
use tillwright_refusal::{Result, refuse};
use tillwright_store::{Db, Select, object};

use crate::schema;

/// `update` is narrower than `record:save`: it only fills the custom fields that are mapped for it.
pub fn check_update(db: &Db, object: &str, field: &str) -> Result<()> {
    let writable = Select::from(object::DATA_MAPPING)
        .equal("s_c__object_api_name__c", object)
        .equal("s_c__field_api_name__c", field)
        .equal("s_c__access_level__c", "read_write");
    if !schema::is_custom(field) || db.first(&writable)?.is_none() {
        refuse!(
            Forbidden,
            "'%{field}' is not a custom field of %{object} with a read_write mapping",
            field = excerpt(field),
            object
        );
    }
    Ok(())
}
