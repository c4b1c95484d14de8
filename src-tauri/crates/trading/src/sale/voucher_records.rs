//! The vouchers that a completed cart issues, cancels or pays off.

use rust_decimal::prelude::ToPrimitive;
use tillwright_refusal::Result;
use tillwright_store::fields::Voucher;
use tillwright_store::{Record, object};

use super::completion::Written;
use crate::cart::Refund;
use crate::{Cart, Clerk, Line, catalogue, serials, vouchers};

pub(super) fn issue(
    clerk: &mut Clerk,
    line: &Line,
    item: &Record,
    product: Option<&Record>,
    written: &mut Written,
) -> Result<()> {
    let is_card = product.is_none_or(catalogue::is_voucher_card);
    for place in 0..line.quantity.to_usize().unwrap_or_default() {
        let card = line.serial_numbers.get(place).filter(|_| is_card);
        let mut voucher = vouchers::issue(clerk, line.unit_price, card.map(String::as_str))?
            .having(Voucher::PRODUCT_ID, product)
            .having(Voucher::ORDER_ITEM_ID, item);
        if let Some(usage) = product.and_then(|product| product.get(Voucher::PRODUCT_USAGE)) {
            voucher.assign(Voucher::USAGE, usage);
        }
        written.issue(clerk, &voucher)?;
    }
    Ok(())
}

pub(super) fn cancel(clerk: &mut Clerk, line: &Line, refund: &Refund) -> Result<()> {
    let sold = clerk.find(object::ORDER_ITEM, &refund.order_item, "order line")?;
    let count = line.quantity.to_usize().unwrap_or_default();
    let mut untouched = vouchers::untouched(clerk.tx, &sold)?;
    // The cards that the return names come first, and those that have run out last.
    untouched.sort_by_key(|voucher| {
        (
            !serials::is_listed(voucher.value(Voucher::CODE), &line.serial_numbers),
            vouchers::own_status(voucher, clerk.now) == vouchers::EXPIRED,
        )
    });
    for voucher in untouched.into_iter().take(count) {
        clerk.save(&voucher.having(Voucher::STATUS, vouchers::CANCELLED))?;
    }
    Ok(())
}

/// Those of the earlier orders that the cart's payments went to.
pub(super) fn activate_paid_off(clerk: &mut Clerk, cart: &Cart) -> Result<()> {
    let written_off = cart.written_off.keys().map(String::as_str);
    for id in written_off.chain(cart.balance_of()) {
        let order = clerk.find(object::ORDER, id, "order")?;
        for voucher in vouchers::now_paid_for(clerk.tx, &order)? {
            clerk.save(&voucher)?;
        }
    }
    Ok(())
}
