//! Suppliers: accounts that are marked as such. They sync, as customers do.

use serde_json::json;
use tillwright_refusal::{Result, refuse};
use tillwright_store::fields::{Account, Common};
use tillwright_store::object;

use crate::{Clerk, Edit, stock};

/// Adds a supplier, or changes the one with this id. Returns its id.
pub fn save(clerk: &mut Clerk, id: Option<&str>, name: &str, phone: Edit<&str>) -> Result<String> {
    // Salesforce's own limits, which would otherwise show only at the next sync.
    for (param, text, most) in [("name", Some(name), 255), ("phone", phone.value(), 40)] {
        if text.is_some_and(|text| text.chars().count() > most) {
            refuse!(
                InvalidParam,
                "The %{label} has at most %{most} characters.",
                label = param
            );
        }
    }
    let mut supplier = clerk.find_or_new(object::ACCOUNT, id, "supplier")?;
    let namesakes = clerk
        .tx
        .all(&stock::suppliers().equal(Common::NAME, name))?;
    if supplier.name() != name && namesakes.iter().any(|other| other.sc_id != supplier.sc_id) {
        refuse!(InvalidParam, "%{name} is a supplier already.");
    }
    supplier.assign(Common::NAME, name);
    phone.apply(&mut supplier, Account::PHONE);
    supplier.assign(Account::SUPPLIER, true);
    clerk.save(&supplier)?;
    clerk.label = Some(format!("Supplier {name}"));

    clerk.journal("supplier_saved", json!({"name": name}), &[])?;
    Ok(supplier.sc_id)
}

pub fn remove(clerk: &mut Clerk, id: &str) -> Result<()> {
    let supplier = clerk.find(object::ACCOUNT, id, "supplier")?;
    clerk.journal("supplier_removed", json!({"name": supplier.name()}), &[])?;

    clerk.save(&supplier.having(Account::SUPPLIER, false))
}
