//! A credit's balance is a roll-up of its ledger, and an account's of its credits.

use rust_decimal::Decimal;

use super::{OPENING, STORE};
use crate::org::data::db::Record;
use crate::org::data::txn::Txn;
use crate::org::error::{Result, refuse_if};

pub(super) const CREDIT: &str = "s_c__Account_Credit__c";
pub(super) const LEDGER: &str = "s_c__Account_Credit_Ledger__c";
const ACCOUNT: &str = "s_c__Account_Id__c";
const AMOUNT: &str = "s_c__Amount__c";
const BALANCE: &str = "s_c__Current_Balance__c";
const ENTRY_TYPE: &str = "s_c__Entry_Type__c";
const UNDER: &str = "s_c__Account_Credit_Id__c";
const INVALID: &str = "FIELD_CUSTOM_VALIDATION_EXCEPTION";

impl<'a> Txn<'a> {
    pub(super) fn on_credit(&mut self, old: Option<&Record>, new: &mut Record<'a>) -> Result<()> {
        let (habits, opening) = (&self.settings.balances, new.get(OPENING).number());
        refuse_if(
            opening < Decimal::ZERO && habits.refuses_negative_credit,
            INVALID,
            "The opening balance cannot be negative",
        )?;
        let mut balance = new.get(BALANCE).number();
        if habits.writes_opening_row && old.is_none() {
            let row = self.ledger_row(new, "Credit", opening)?;
            self.store(row);
            balance = opening;
        } else if habits.rolls_up_opening_balance && !habits.writes_opening_row {
            balance += opening - old.map_or(Decimal::ZERO, |old| old.get(OPENING).number());
        }
        new.set(BALANCE, balance);
        Ok(())
    }

    pub(super) fn check_overdraft(&self, row: &Record<'a>) -> Result<()> {
        let left = self.parent_of(row, UNDER)?.get(BALANCE).number() + self.effect_of(row);
        refuse_if(
            left < Decimal::ZERO && self.settings.balances.refuses_overdraft,
            INVALID,
            "The credit does not cover this amount",
        )
    }

    /// It draws on the oldest credits first, and the newest takes the rest, or a refund.
    pub(super) fn book_credit_payment(&mut self, payment: &Record<'a>) -> Result<()> {
        let is_booked = self.settings.balances.writes_ledger_for_payments
            && payment.get("s_c__Method__c").text() == "account_credit";
        let order = self.parent_of(payment, "s_c__Order_Id__c").ok();
        let Some(order) = order.filter(|_| is_booked) else {
            return Ok(());
        };
        let mut credits = self.find_by(CREDIT, ACCOUNT, order.get("AccountId"));
        credits.retain(|credit| credit.get(STORE) == order.get(STORE));
        let mut due = payment.get(AMOUNT).number();
        for (place, credit) in credits.iter().enumerate() {
            let part = match place + 1 == credits.len() {
                true => due,
                false => due.min(credit.get(BALANCE).number()).max(Decimal::ZERO),
            };
            due -= part;
            let mut row = match part {
                _ if part.is_zero() => continue,
                _ if part < Decimal::ZERO => self.ledger_row(credit, "Credit", -part)?,
                _ if self.settings.balances.positive_debits => {
                    self.ledger_row(credit, "Debit", part)?
                }
                _ => self.ledger_row(credit, "Debit", -part)?,
            };
            row.set("s_c__Payment_Id__c", payment.id);
            row.set(
                "s_c__Contact_Id__c",
                order.get("s_c__Contact_Id__c").clone(),
            );
            self.roll_up_balances(None, Some(&row));
            self.store(row);
        }
        Ok(())
    }

    pub(in crate::org::data) fn roll_up_balances(
        &mut self,
        old: Option<&Record<'a>>,
        new: Option<&Record<'a>>,
    ) {
        let Some(child) = new.or(old) else { return };
        if child.object.name == CREDIT {
            let total = "s_c__Account_Credit_Balance__c";
            self.add_to_parent(old, new, [BALANCE, ACCOUNT, total]);
        } else if child.object.name == LEDGER
            && let Ok(before) = self.parent_of(child, UNDER)
        {
            let [was, is] = [old, new].map(|row| row.map(|row| self.effect_of(row)));
            let moved = is.unwrap_or_default() - was.unwrap_or_default();
            let mut credit = before.clone();
            credit.set(BALANCE, before.get(BALANCE).number() + moved);
            self.roll_up_balances(Some(&before), Some(&credit));
            self.store(credit);
        }
    }

    fn effect_of(&self, row: &Record) -> Decimal {
        let amount = row.get(AMOUNT).number();
        match self.settings.balances.positive_debits && row.get(ENTRY_TYPE).text() == "Debit" {
            true => -amount,
            false => amount,
        }
    }

    fn ledger_row(&self, credit: &Record, kind: &str, amount: Decimal) -> Result<Record<'a>> {
        let mut row = self.blank(self.object_of_package(LEDGER)?);
        row.set(UNDER, credit.id);
        row.set(ENTRY_TYPE, kind);
        row.set(AMOUNT, amount);
        Ok(row)
    }
}
