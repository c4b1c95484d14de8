//! What a controller's `update` tag may change.

use tillwright_pricing::excerpt;
use tillwright_refusal::{Result, refuse};
use tillwright_store::fields::DataMapping;
use tillwright_store::{Db, Select, object};

use crate::schema;

/// `update` is narrower than `record:save`: it only fills the custom fields that are mapped for it.
pub fn check_update(db: &Db, object: &str, field: &str) -> Result<()> {
    let writable = Select::from(object::DATA_MAPPING)
        .equal(DataMapping::OBJECT_API_NAME, object)
        .equal(DataMapping::FIELD_API_NAME, field)
        .equal(DataMapping::ACCESS_LEVEL, "read_write");
    if !schema::is_custom(field) || db.first(&writable)?.is_none() {
        refuse!(
            Forbidden,
            "'%{field}' is not a custom field of %{object} with a read_write mapping",
            field = excerpt(field)
        );
    }
    Ok(())
}
