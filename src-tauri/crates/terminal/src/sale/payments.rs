//! The records that a completed cart's payments become.

use rust_decimal::Decimal;
use tillwright_store::{Record, object};
use tillwright_template::{Mode, Variables};

use super::completion::Written;
use super::{receipt_number, vouchers};
use crate::cart::Cart;
use crate::dispatch::Ctx;
use crate::error::refuse;
use crate::sale::tenders::{self, PartPayment};
use crate::shift::SHIFT_FIELD;
use crate::{Result, customers, drops};

pub(super) fn write(
    ctx: &mut Ctx,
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
        write_part(ctx, cart, part, record, written)?;
    }
    for (original, amount) in &cart.written_off {
        for (order, amount) in [(original, *amount), (&order.sc_id, -*amount)] {
            written.seal(
                ctx,
                payment(
                    &ctx.new_id(),
                    order,
                    tenders::BALANCE_TRANSFER,
                    amount,
                    ctx.now,
                ),
            )?;
        }
    }
    Ok(())
}

fn write_part(
    ctx: &mut Ctx,
    cart: &Cart,
    part: &PartPayment,
    mut payment: Record,
    written: &mut Written,
) -> Result<()> {
    let amount = part.tender.amount;
    if part.method == tenders::VOUCHER && part.voucher.is_none() && amount < Decimal::ZERO {
        let voucher = vouchers::issue(ctx, -amount, None)?;
        payment.set("tw_issued_voucher_id", &voucher);
        written.issue(ctx, &voucher)?;
    }
    written.seal(ctx, payment)?;

    if let Some(voucher) = &part.voucher {
        let link = ctx
            .new_record(object::VOUCHER_PAYMENT)
            .with("s_c__voucher_id__c", voucher);
        written.seal(ctx, link.with("s_c__payment_id__c", &part.sc_id))?;
    }
    if part.method == tenders::ACCOUNT_CREDIT {
        let account = customers::account_of(ctx.tx, cart.contact.as_deref())?;
        let credit = (ctx.new_record(object::ACCOUNT_CREDIT))
            .with("s_c__account_id__c", account.as_ref())
            .with("s_c__store_id__c", &ctx.shop.store)
            .with("s_c__opening_balance__c", -amount);
        ctx.save(&credit)?;
    }
    Ok(())
}

/// Where a customer can pay `amount` on `order`: the org's own link, or the store's pattern.
pub(crate) fn payment_link(ctx: &Ctx, order: &Record, amount: Decimal) -> Result<String> {
    let Some(pattern) = ctx.shop.variable(tenders::LINK_VARIABLE) else {
        match order.text("s_c__payment_link__c") {
            Some(link) => return Ok(link.into()),
            None => refuse!(
                NotConfigured,
                "This store has no payment page. A manager can add its address in Settings."
            ),
        }
    };
    let scene = ctx.scene();
    let mut variables = Variables::new();
    variables.insert("order", drops::of_record(&scene, order.clone())?);
    variables.insert("reference", receipt_number(order));
    variables.insert("amount", ctx.shop.currency.round(amount).to_string());
    variables.insert("currency", ctx.shop.currency.code());
    let link = scene
        .render(tenders::LINK_VARIABLE, pattern, &variables, Mode::Text)?
        .output;
    if !link.trim().starts_with("https://") {
        refuse!(
            NotConfigured,
            "The payment page's address must start with https://."
        );
    }
    Ok(link.trim().into())
}
