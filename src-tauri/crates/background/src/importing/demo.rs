//! The demo store.

use tillwright_pricing::Locale;
use tillwright_refusal::{Result, refuse};
use tillwright_store::fields::StoreRecord;
use tillwright_store::{Identity, Tx, object};

use super::records;
use crate::Services;

const DEMO_RECORDS: &str = include_str!("../../../../../demo/records.json");
pub fn set_up(tx: &Tx, services: &Services, locale: Option<&str>) -> Result<()> {
    let report = records::import(tx, services, DEMO_RECORDS)?;
    if let Some(rejected) = report.rejected.first() {
        refuse!(
            Internal,
            "The demo store is damaged: %{cause}",
            cause = rejected.reason
        );
    }
    let first = |object: &str| -> Result<String> {
        Ok(tx
            .first(&object.into())?
            .map(|record| record.sc_id)
            .unwrap_or_default())
    };
    let (store, outlet, register) = (
        first(object::STORE)?,
        first(object::OUTLET)?,
        first(object::REGISTER)?,
    );
    if let (Some(locale), Some(record)) = (locale, tx.get(object::STORE, &store)?) {
        Locale::from_tag(locale)?;
        tx.put(&record.having(StoreRecord::LOCALE, locale))?;
    }
    Ok(tx.set_identity(&Identity {
        store,
        outlet,
        register,
        demo: true,
    })?)
}
