//! Whether stock moves exactly once.

use rust_decimal::Decimal;
use serde_json::json;
use tillwright_store::Record;
use tillwright_store::fields::StockLevel;
use tillwright_trading::stock;

use super::bench::{Bench, Miss, Seen, expect};

/// A product whose stock the outlet counts, and its level as the org has it now.
fn stocked(bench: &Bench) -> Seen<(Record, Record)> {
    let product = bench.goods(
        "product whose stock this outlet counts",
        |db, shop, product, _| {
            let level = stock::tracked_level(db, shop, product)?;
            Ok(level.is_some_and(|level| stock::on_hand(&level) > Decimal::ZERO))
        },
    )?;
    let level = bench.read(|db, shop| stock::tracked_level(db, shop, &product))?;
    let level = bench.again(&level.unwrap_or_else(|| Record::new("", "")))?;
    Ok((product, level))
}

fn moved(bench: &Bench, before: &Record, count: &str, expected: Decimal) -> Seen {
    bench.pause();
    let by = bench
        .again(before)?
        .amount(count)
        .saturating_sub(before.amount(count))
        .normalize();
    let name = if count == StockLevel::COUNT_ON_HAND.name() {
        "Count On Hand"
    } else {
        "Available To Sell"
    };
    expect(by == expected, || {
        format!("{name} moved by {by}, not {expected}")
    })?;
    Ok(format!("{name} moved by {by}"))
}

pub(super) fn sale(bench: &mut Bench) -> Seen {
    let (product, level) = stocked(bench)?;
    bench.add(&product, Decimal::ONE)?;
    let (_, order) = bench.complete()?;
    bench.activate(&order)?;
    moved(
        bench,
        &level,
        StockLevel::AVAILABLE_TO_SELL,
        Decimal::NEGATIVE_ONE,
    )
}

pub(super) fn shipped(bench: &mut Bench) -> Seen {
    let lacking = "Orders have no such status as the first of `closed_order_statuses`. Put the package's Order Shipped status there";
    let status = bench
        .org
        .shipped_status()?
        .ok_or(Miss::Lacks(lacking.into()))?;
    let (product, level) = stocked(bench)?;
    bench.add(&product, Decimal::ONE)?;
    let (_, order) = bench.complete()?;
    bench.activate(&order)?;
    bench.set_status(&order, &status)?;
    moved(
        bench,
        &level,
        StockLevel::COUNT_ON_HAND,
        Decimal::NEGATIVE_ONE,
    )
}

pub(super) fn refund(bench: &mut Bench) -> Seen {
    let (product, level) = stocked(bench)?;
    bench.add(&product, Decimal::ONE)?;
    let (rung, _) = bench.complete()?;
    bench.pause();
    let level = bench.again(&level)?;
    bench.run(
        "order:return",
        json!({"order_sc_id": rung.text("order_sc_id")}),
    )?;
    let (_, order) = bench.complete()?;
    bench.activate(&order)?;
    moved(bench, &level, StockLevel::AVAILABLE_TO_SELL, Decimal::ONE)
}

pub(super) fn adjustment(bench: &mut Bench) -> Seen {
    let (product, level) = stocked(bench)?;
    bench.run(
        "stock:enter",
        json!({"sheet": "adjustment", "product_id": product.sc_id, "quantity": 1}),
    )?;
    bench.run(
        "stock:adjust",
        json!({"reason": "found", "reference": super::bench::MARK}),
    )?;
    bench.send()?;
    moved(bench, &level, StockLevel::COUNT_ON_HAND, Decimal::ONE)
}
