//! What the StoreConnect package does with vouchers and account credit.

use super::db::Record;
use super::txn::Txn;
use crate::org::error::Result;

const CREDIT_BALANCE: &str = "s_c__Current_Balance__c";

/// What the package's documents leave open about vouchers and credit.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct BalanceHabits {}

impl<'a> Txn<'a> {
    pub(super) fn run_balance_triggers(
        &mut self,
        _old: Option<&Record<'a>>,
        new: &mut Record<'a>,
    ) -> Result<()> {
        if new.object.name == "s_c__Account_Credit__c" {
            new.set(CREDIT_BALANCE, new.get("s_c__Opening_Balance__c").clone());
        }
        Ok(())
    }

    pub(super) fn roll_up_balances(&mut self, old: Option<&Record<'a>>, new: Option<&Record<'a>>) {
        if new
            .or(old)
            .is_some_and(|child| child.object.name == "s_c__Account_Credit__c")
        {
            let total = "s_c__Account_Credit_Balance__c";
            self.add_to_parent(old, new, [CREDIT_BALANCE, "s_c__Account_Id__c", total]);
        }
    }
}
