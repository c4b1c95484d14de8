//! Whether a voucher is issued once, and credit is spent once.

use rust_decimal::Decimal;
use serde_json::json;
use tillwright_store::fields::{
    AccountCredit, Contact, OrderItem, Product, StoreRecord, Voucher, VoucherPayment,
};
use tillwright_store::{Record, object};

use super::bench::{Bench, Seen, blank, expect, sfid};

pub(super) fn voucher(bench: &mut Bench) -> Seen {
    let product = bench.product("voucher", |_, _, product, _| {
        Ok(product.value(Product::IS_VOUCHER))
    })?;
    let (customer, _) = bench.customer()?;
    bench.run("cart:add_contact", json!({"contact_sc_id": customer}))?;
    let price = bench.price_of(&product)?;
    bench.run(
        "cart:add_product",
        json!({"product_id": product.sc_id, "unit_price": price}),
    )?;
    let (rung, order) = bench.complete()?;
    bench.activate(&order)?;
    let store = bench.read(|_, shop| Ok(shop.store.clone()))?;
    if let Some(status) = store.get(StoreRecord::DELIVER_VOUCHERS_AT_ORDER_STATUS) {
        bench.set_status(&order, status)?;
    }
    bench.pause();
    let line = bench.only(object::ORDER_ITEM, OrderItem::ORDER_ID, sfid(&order))?;
    let voucher = bench.only(object::VOUCHER, Voucher::ORDER_ITEM_ID, sfid(&line))?;
    let printed = rung
        .0
        .get("voucher_codes")
        .and_then(|codes| codes[0].as_str());
    let printed = printed.unwrap_or_default();
    expect(voucher.value(Voucher::CODE) == printed, || {
        "The package replaced the printed code".into()
    })?;

    bench.send()?;
    bench.add(&bench.any_goods()?, Decimal::ONE)?;
    let rung = bench.pay(json!({"method": "voucher", "reference": printed}))?;
    if rung.text("order_sc_id").is_empty() {
        bench.run("payment:add", json!({"method": "card"}))?;
    }
    bench.send()?;
    bench.only(
        object::VOUCHER_PAYMENT,
        VoucherPayment::VOUCHER_ID,
        sfid(&voucher),
    )?;
    Ok(
        "The activated order has one voucher, under its printed code, and its payment is linked"
            .into(),
    )
}

pub(super) fn credit(bench: &mut Bench) -> Seen {
    let product = bench.any_goods()?;
    let (customer, contact) = bench.customer()?;
    if contact.get(Contact::CAN_USE_ACCOUNT_CREDIT) == Some(false) {
        bench
            .org
            .save(&blank(&contact).having(Contact::CAN_USE_ACCOUNT_CREDIT, true))?;
    }
    let store = bench.read(|_, shop| Ok(shop.store.clone()))?;
    let opening = bench
        .price_of(&product)?
        .saturating_mul(Decimal::TEN)
        .ceil();
    let credit = Record::new(object::ACCOUNT_CREDIT, "")
        .having(AccountCredit::ACCOUNT_ID, contact.get(Contact::ACCOUNT_ID))
        .having(AccountCredit::STORE_ID, sfid(&store))
        .having(AccountCredit::OPENING_BALANCE, opening);
    let id = bench.org.save(&credit)?;
    bench.pause();
    bench.send()?;
    let before = bench.only(object::ACCOUNT_CREDIT, "id", &id)?;

    bench.run("cart:add_contact", json!({"contact_sc_id": customer}))?;
    bench.add(&product, Decimal::ONE)?;
    let spent = bench
        .pay(json!({"method": "account_credit"}))?
        .amount("total");
    bench.send()?;
    bench.pause();
    let balance = |credit: &Record| credit.value(AccountCredit::CURRENT_BALANCE);
    let fell = balance(&before).saturating_sub(balance(&bench.again(&before)?));
    expect(fell == spent, || {
        format!("Spending {spent} took {fell} off the credit's Current Balance")
    })?;
    Ok(format!(
        "Spending {spent} took as much off the credit's Current Balance"
    ))
}
