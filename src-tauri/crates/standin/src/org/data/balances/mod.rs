//! What the StoreConnect package does with vouchers and account credit.

mod credit;
mod vouchers;

use super::db::Record;
use super::schema::Object;
use super::txn::Txn;
use crate::org::error::{OrgError, Result};

const OPENING: &str = "s_c__Opening_Balance__c";
const STORE: &str = "s_c__Store_Id__c";

/// What the package's documents leave open about vouchers and credit.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BalanceHabits {
    /// No voucher is issued for a line that has one.
    pub skips_lines_with_vouchers: bool,
    /// A voucher that is created through the API gets the package's code in place of its own.
    pub overwrites_codes: bool,
    /// A voucher that is created through the API needs a product and a recipient.
    pub demands_product_and_recipient: bool,
    /// A new credit gets a ledger row for its opening balance.
    pub writes_opening_row: bool,
    /// Without such a row, the current balance still starts from the opening balance.
    pub rolls_up_opening_balance: bool,
    /// A debit's amount is subtracted from the balance. Otherwise it is added, so must be negative.
    pub positive_debits: bool,
    /// A payment by account credit gets its ledger rows from the package.
    pub writes_ledger_for_payments: bool,
    /// An opening balance below zero is refused.
    pub refuses_negative_credit: bool,
    /// A ledger row that takes a credit below zero is refused.
    pub refuses_overdraft: bool,
}

impl Default for BalanceHabits {
    fn default() -> Self {
        Self {
            skips_lines_with_vouchers: false,
            overwrites_codes: true,
            demands_product_and_recipient: true,
            writes_opening_row: true,
            rolls_up_opening_balance: true,
            positive_debits: false,
            writes_ledger_for_payments: false,
            refuses_negative_credit: true,
            refuses_overdraft: false,
        }
    }
}

impl<'a> Txn<'a> {
    pub(super) fn run_balance_triggers(
        &mut self,
        old: Option<&Record<'a>>,
        new: &mut Record<'a>,
    ) -> Result<()> {
        match (new.object.name.as_str(), old) {
            ("Order", Some(old)) => self.deliver_vouchers(old, new),
            ("OrderItem", None) => self.deliver_virtual_vouchers(new),
            (vouchers::VOUCHER, None) => self.on_new_voucher(new),
            (credit::CREDIT, _) => self.on_credit(old, new),
            (credit::LEDGER, None) => self.check_overdraft(new),
            ("s_c__Payment__c", None) => self.book_credit_payment(new),
            _ => Ok(()),
        }
    }

    /// The package is not bound by what its caller may see.
    fn object_of_package(&self, name: &str) -> Result<&'a Object> {
        self.schema.object(name).ok_or_else(OrgError::not_found)
    }
}
