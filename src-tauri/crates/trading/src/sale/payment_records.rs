//! The records that a completed cart's payments become.

use rust_decimal::Decimal;
use tillwright_refusal::Result;
use tillwright_store::fields::{AccountCredit, Common, Payment, VoucherPayment};
use tillwright_store::{Record, object};

use super::completion::Written;
use crate::{Cart, Clerk, PartPayment, customers, tenders, vouchers};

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
            .having(Common::CREATED_DATE, at)
            .having(Payment::ORDER_ID, order)
            .having(Payment::METHOD, method)
            .having(Payment::AMOUNT, amount)
            .having(Payment::STATUS, status)
            .having(Payment::PAID_AT, at)
            .having(Common::SHIFT_ID, shift)
    };
    for part in &cart.payments {
        let record = payment(
            &part.sc_id,
            &order.sc_id,
            &part.method,
            part.tender.amount,
            part.at,
        )
        .having(Payment::AMOUNT_TENDERED, part.tender.tendered)
        .having(Payment::CHANGE_GIVEN, part.tender.change)
        .having(Payment::TRANSACTION_NUMBER, part.reference.as_ref());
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
        payment.assign(Payment::ISSUED_VOUCHER_ID, &voucher);
        written.issue(clerk, &voucher)?;
    }
    written.seal(clerk, payment)?;

    if let Some(voucher) = &part.voucher {
        let link = clerk
            .new_record(object::VOUCHER_PAYMENT)
            .having(VoucherPayment::VOUCHER_ID, voucher);
        written.seal(clerk, link.having(VoucherPayment::PAYMENT_ID, &part.sc_id))?;
    }
    if part.method == tenders::ACCOUNT_CREDIT {
        let account = customers::account_of(clerk.tx, cart.contact.as_deref())?;
        let credit = (clerk.new_record(object::ACCOUNT_CREDIT))
            .having(AccountCredit::ACCOUNT_ID, account.as_ref())
            .having(AccountCredit::STORE_ID, &clerk.shop.store)
            .having(AccountCredit::PAYMENT_ID, &part.sc_id)
            .having(AccountCredit::CONTACT_ID, cart.contact.as_ref())
            .having(AccountCredit::OPENING_BALANCE, -amount);
        clerk.save(&credit)?;
    }
    Ok(())
}
