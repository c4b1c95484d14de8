//! Features that an org may have turned on. None of them can be turned off again.

use serde_json::json;

use super::Org;
use super::data::addresses::ADDRESSES;
use super::data::input::parse_id;
use super::data::people::PERSON_FIELDS;
use super::error::Result;

impl Org {
    pub fn make_sandbox(&self) -> Result<()> {
        for own in self.records("Organization")? {
            let id = own["Id"].as_str().unwrap_or_default();
            self.update("Organization", id, json!({"IsSandbox": true}))?;
        }
        Ok(())
    }

    /// States and countries must then be listed ones. Turn any person accounts on first.
    pub fn use_address_picklists(&self) -> Result<()> {
        for (object, prefix) in ADDRESSES {
            if self.has_field(object, &format!("{prefix}State")) {
                self.add_field(
                    object,
                    &format!("{prefix}StateCode {prefix}CountryCode: picklist"),
                )?;
            }
        }
        Ok(())
    }

    /// Gives Account the record types `Business` and `Person`, of which the API's user gets `usual`.
    pub fn use_person_accounts(&self, usual: &str) -> Result<()> {
        PERSON_FIELDS
            .iter()
            .try_for_each(|fields| self.add_field("Account", fields))?;
        for name in ["Business", "Person"] {
            let id = self.add_record_type("Account", name, name == usual)?;
            self.update("RecordType", &id, json!({"IsPersonType": name == "Person"}))?;
        }
        Ok(())
    }

    /// Returns its Id.
    pub fn add_record_type(&self, object: &str, name: &str, is_default: bool) -> Result<String> {
        if !self.has_field(object, "RecordTypeId") {
            self.add_field(object, "RecordTypeId: lookup(RecordType)")?;
        }
        let fields = json!({"Name": name, "DeveloperName": name, "SobjectType": object});
        let id = self.insert("RecordType", fields)?;
        if is_default {
            let place = self.as_admin(|txn| Ok(txn.object(object)?.place))?;
            self.change_schema(|schema| {
                schema.objects[place].default_record_type = Some(parse_id(&id)?);
                Ok(())
            })?;
        }
        Ok(id)
    }

    fn has_field(&self, object: &str, field: &str) -> bool {
        let found = self.as_admin(|txn| txn.field(txn.object(object)?, field).map(drop));
        found.is_ok()
    }
}
