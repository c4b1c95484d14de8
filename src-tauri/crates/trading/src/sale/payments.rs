//! The records that a completed cart's payments become.

use rust_decimal::Decimal;
use tillwright_refusal::Result;
use tillwright_store::{Record, object};

use super::completion::Written;
use crate::cart::Cart;
use crate::clerk::Clerk;
use crate::shift::SHIFT_FIELD;
use crate::tenders::{self, PartPayment};
use crate::{customers, vouchers};

pub(super) fn write(
    clerk: &mut Clerk,
    cart: &Cart,
    order: &Record,
    shift: &Record,
    written: &mut Written,
) -> Result<()> {
    let payment = |sc_id: &str, order: &str, method: &str, amount: Decimal, at| {
        // A link is only a promise: the order stays owing until the money arrives.
        let status = if method == tenders::PAY_BY_LINK {
            "pending"
        } else {
            "success"
        };
        Record::new(object::PAYMENT, sc_id)
            .with("createddate", at)
            .with("s_c__order_id__c", order)
            .with("s_c__method__c", method)
            .with("s_c__amount__c", amount)
            .with("s_c__status__c", status)
            .with("s_c__paid_at__c", at)
            .with(SHIFT_FIELD, shift)
    };
    for part in &cart.payments {
        let record = payment(
            &part.sc_id,
            &order.sc_id,
            &part.method,
            part.tender.amount,
            part.at,
        )
        .with("s_c__amount_tendered__c", part.tender.tendered)
        .with("s_c__change_given__c", part.tender.change)
        .with("s_c__transaction_number__c", part.reference.as_ref());
        write_part(clerk, cart, part, record, written)?;
    }
    for (original, amount) in &cart.written_off {
        for (order, amount) in [(original, *amount), (&order.sc_id, -*amount)] {
            written.seal(
                clerk,
                payment(
                    &clerk.new_id(),
                    order,
                    tenders::BALANCE_TRANSFER,
                    amount,
                    clerk.now,
                ),
            )?;
        }
    }
    Ok(())
}

fn write_part(
    clerk: &mut Clerk,
    cart: &Cart,
    part: &PartPayment,
    mut payment: Record,
    written: &mut Written,
) -> Result<()> {
    let amount = part.tender.amount;
    if part.method == tenders::VOUCHER && part.voucher.is_none() && amount < Decimal::ZERO {
        let voucher = vouchers::issue(clerk, -amount, None)?;
        payment.set("tw_issued_voucher_id", &voucher);
        written.issue(clerk, &voucher)?;
    }
    written.seal(clerk, payment)?;

    if let Some(voucher) = &part.voucher {
        let link = clerk
            .new_record(object::VOUCHER_PAYMENT)
            .with("s_c__voucher_id__c", voucher);
        written.seal(clerk, link.with("s_c__payment_id__c", &part.sc_id))?;
    }
    if part.method == tenders::ACCOUNT_CREDIT {
        let account = customers::account_of(clerk.tx, cart.contact.as_deref())?;
        let credit = (clerk.new_record(object::ACCOUNT_CREDIT))
            .with("s_c__account_id__c", account.as_ref())
            .with("s_c__store_id__c", &clerk.shop.store)
            .with("s_c__opening_balance__c", -amount);
        clerk.save(&credit)?;
    }
    Ok(())
}
