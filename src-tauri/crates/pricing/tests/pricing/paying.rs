//! Tenders and refunds.

use tillwright_pricing::*;

use crate::{basket, d, line, shown, usd};

fn cash(unit: &str, rule: &str) -> TenderKind {
    let rule = rule.parse().unwrap();
    TenderKind::Cash(Some(CashRounding {
        unit: d(unit),
        rule,
    }))
}

/// Kept, tendered, change and rounding.
fn pay(due: &str, tendered: Option<&str>, kind: TenderKind) -> String {
    match tender(d(due), tendered.map(d), kind) {
        Ok(t) => {
            let state = if t.settles { "settled" } else { "open" };
            format!(
                "{} {state}",
                shown([t.amount, t.tendered, t.change, t.rounding])
            )
        }
        Err(error) => error.to_string(),
    }
}

#[test]
fn only_the_cash_that_settles_is_rounded() {
    let (whole, nickel) = (cash("1", "nearest_up"), cash("0.05", "nearest_up"));
    for (due, tendered, kind, expected) in [
        ("22.90", Some("23"), whole, "23.00 23.00 0.00 0.10 settled"),
        (
            "22.90",
            Some("22.90"),
            whole,
            "22.90 22.90 0.00 0.00 settled",
        ),
        ("15.28", Some("10"), nickel, "10.00 10.00 0.00 0.00 open"),
        (
            "5.28",
            None,
            TenderKind::Exact,
            "5.28 5.28 0.00 0.00 settled",
        ),
        (
            "10.02",
            Some("10"),
            nickel,
            "10.00 10.00 0.00 -0.02 settled",
        ),
        ("0.02", None, nickel, "0.00 0.00 0.00 -0.02 settled"),
        (
            "0.00",
            None,
            TenderKind::Exact,
            "0.00 0.00 0.00 0.00 settled",
        ),
        (
            "749",
            Some("1000"),
            TenderKind::Cash(None),
            "749 1000 251 0 settled",
        ),
        ("1.01", None, cash("0", "up"), "1.01 1.01 0.00 0.00 settled"),
        ("-22.90", None, whole, "-23.00 -23.00 0.00 -0.10 settled"),
        ("-22.90", Some("10"), whole, "-10.00 -10.00 0.00 0.00 open"),
        (
            "-22.90",
            Some("50"),
            whole,
            "No more than 23.00 can be refunded.",
        ),
        (
            "5.28",
            Some("6"),
            TenderKind::Exact,
            "Only cash gives change. Enter 5.28 or less.",
        ),
        (
            "5.28",
            Some("0"),
            nickel,
            "The payment must be more than zero.",
        ),
        (
            "5.28",
            Some("-1"),
            nickel,
            "The payment cannot be negative.",
        ),
    ] {
        assert_eq!(pay(due, tendered, kind), expected);
    }
}

#[test]
fn each_rounding_rule_goes_its_own_way() {
    for (rule, due, cash) in [
        ("Always Up", "10.02", "10.05"),
        ("always_down", "12.04", "12.00"),
        ("nearest_up", "9.925", "9.95"),
        ("nearest_down", "9.925", "9.90"),
        ("nearest_down", "8.93", "8.95"),
        ("up", "-10.02", "-10.05"),
    ] {
        let rounding = CashRounding {
            unit: d("0.05"),
            rule: rule.parse().unwrap(),
        };
        assert_eq!(rounding.apply(d(due)), Ok(d(cash)));
    }
    assert!("sideways".parse::<RoundingRule>().is_err());
}

/// Returns one unit after another of a sold line, and gives each refund or refusal.
fn return_singly(quantity: &str, charged: &Charged, portions: &[Portion]) -> Vec<String> {
    let sold = Returnable {
        quantity: d(quantity),
        charged: charged.clone(),
    };
    let mut already = Returnable::default();
    let mut take_back = |portion| {
        let back = refund(&sold, &already, d("1"), portion, usd())?;
        already.quantity += d("1");
        already.charged = Charged::sum([&already.charged, &back.negated()], usd())?;
        Ok(back.total.to_string())
    };
    (portions.iter())
        .map(|portion| take_back(*portion).unwrap_or_else(|error: Error| error.to_string()))
        .collect()
}

fn charged(line: SaleLine) -> Charged {
    price(&basket([line])).unwrap().lines.remove(0).charged
}

#[test]
fn a_cart_discount_comes_back_in_proportion() {
    let mut cart = basket([line("1", "50.00", &[]), line("1", "30.00", &[])]);
    cart.discount = Some(Discount::Amount(d("15.00")));
    let lines = price(&cart).unwrap().lines;
    let refunds = lines
        .iter()
        .flat_map(|l| return_singly("1", &l.charged, &[Portion::Full]));
    assert_eq!(refunds.collect::<Vec<_>>(), ["-40.62", "-24.38"]);
}

#[test]
fn no_more_comes_back_than_was_sold() {
    assert_eq!(
        return_singly("2", &charged(line("2", "12.50", &[])), &[Portion::Full; 3]),
        [
            "-12.50",
            "-12.50",
            "Only 0 of this line can still be returned."
        ]
    );
}

#[test]
fn a_part_refund_is_not_made_up_by_a_later_return() {
    let portions = [
        Portion::Amount(d("4")),
        Portion::Percent(d("50")),
        Portion::Amount(d("1")),
        Portion::Full,
    ];
    assert_eq!(
        return_singly("3", &charged(line("3", "3.3333", &[])), &portions),
        [
            "No more than 3.33 can be refunded.",
            "-1.67",
            "-1.00",
            "-3.33"
        ]
    );
}

#[test]
fn tax_comes_back_when_its_rates_are_unknown() {
    let charged = Charged {
        taxes: Vec::new(),
        ..charged(line("2", "10", &["10"]))
    };
    let sold = Returnable {
        quantity: d("2"),
        charged,
    };
    let back = refund(&sold, &Returnable::default(), d("1"), Portion::Full, usd()).unwrap();
    assert_eq!(
        shown([back.subtotal, back.discount, back.tax, back.total]),
        "-10.00 0.00 -1.00 -11.00"
    );
}

#[test]
fn each_returned_unit_has_the_price_that_it_was_sold_at() {
    let terms = [(false, "0"), (false, "10"), (true, "0"), (true, "33")];
    for (cents, (tax_inclusive, off)) in (5..600).flat_map(|cents| terms.map(|its| (cents, its))) {
        let each = rust_decimal::Decimal::new(cents, 2);
        let mut basket = basket([SaleLine {
            tax_inclusive,
            ..line("7", &each.to_string(), &["5", "9.975"])
        }]);
        basket.discount = Some(Discount::Percent(d(off)));
        let sold = Returnable {
            quantity: d("7"),
            charged: price(&basket).unwrap().lines.remove(0).charged,
        };
        let mut already = Returnable::default();
        for _ in 0..7 {
            let back = refund(&sold, &already, d("1"), Portion::Full, usd()).unwrap();
            assert_eq!(back.subtotal, -each, "{sold:?} {already:?}");
            already.quantity += d("1");
            already.charged = Charged::sum([&already.charged, &back.negated()], usd()).unwrap();
        }
        assert_eq!(already, sold);
    }
}
