use rust_decimal::Decimal;
use tillwright_pricing::*;

use crate::{basket, currency, d, line, shown, usd};

fn line_totals(totals: &Totals) -> String {
    shown(totals.lines.iter().map(|line| line.charged.total))
}

fn inclusive(line: SaleLine) -> SaleLine {
    SaleLine {
        tax_inclusive: true,
        ..line
    }
}

#[test]
fn tax_is_rounded_per_line_or_once_per_order() {
    let goods = [("4", "1.48"), ("1", "1.52"), ("1", "1.54"), ("1", "0.39")];
    let mut cart = basket(goods.map(|(quantity, each)| line(quantity, each, &["21"])));
    let totals = price(&cart).unwrap();
    assert_eq!(
        shown([totals.subtotal, totals.tax, totals.total]),
        "9.37 1.96 11.33"
    );

    // 197 cents over 592:152:154:39 is 124.47, 31.96, 32.38 and 8.20.
    cart.tax_rounding = TaxRounding::Order;
    let totals = price(&cart).unwrap();
    assert_eq!(shown([totals.tax, totals.total]), "1.97 11.34");
    assert_eq!(line_totals(&totals), "7.17 1.84 1.86 0.47");
}

#[test]
fn an_exact_half_rounds_up() {
    let by_weight = basket([line("0.575", "3.80", &[])]);
    let off_the_line = basket([SaleLine {
        unit_discount: d("0.115"),
        ..line("1", "2.30", &[])
    }]);
    let off_the_cart = Basket {
        discount: Some(Discount::Percent(d("5"))),
        ..basket([line("1", "2.30", &[])])
    };
    for cart in [by_weight, off_the_line, off_the_cart] {
        assert_eq!(price(&cart).unwrap().total.to_string(), "2.19");
    }
}

#[test]
fn inclusive_tax_is_rounded_and_the_price_stands() {
    // 10.00 x 5 / 112 is 0.446 and 10.00 x 7 / 112 is 0.625.
    let totals = price(&basket([inclusive(line("1", "10.00", &["5", "7"]))])).unwrap();
    assert_eq!(
        shown(totals.taxes.iter().map(|tax| tax.amount)),
        "0.45 0.63"
    );
    assert_eq!(shown([totals.tax, totals.total]), "1.08 10.00");
}

#[test]
fn recurring_taxes_that_add_up_to_a_half_round_up() {
    // Each sixth is 0.8333..., and 15.03 / 6 is 2.505.
    let prices = ["5.00", "5.00", "5.03"];
    let mut cart = basket(prices.map(|each| inclusive(line("1", each, &["20"]))));
    cart.tax_rounding = TaxRounding::Order;
    assert_eq!(price(&cart).unwrap().tax.to_string(), "2.51");
}

#[test]
fn currencies_keep_their_own_places() {
    for (code, total) in [("JPY", "135"), ("USD", "135.81"), ("KWD", "135.802")] {
        let mut cart = basket([line("1", "123.456", &["10"])]);
        cart.currency = currency(code);
        assert_eq!(price(&cart).unwrap().total.to_string(), total);
    }
}

#[test]
fn a_cart_discount_skips_excluded_and_fixed_lines_and_never_pays_out() {
    let excluded = SaleLine {
        discountable: false,
        ..line("1", "20.00", &[])
    };
    let mut cart = basket([line("1", "50.00", &[]), excluded, line("1", "30.00", &[])]);
    let returned = price(&basket([line("1", "10.00", &["10"])])).unwrap();
    cart.lines
        .insert(1, Line::Fixed(returned.lines[0].charged.negated()));

    cart.discount = Some(Discount::Amount(d("15")));
    assert_eq!(
        line_totals(&price(&cart).unwrap()),
        "40.62 -11.00 20.00 24.38"
    );
    cart.discount = Some(Discount::Amount(d("500")));
    assert_eq!(
        line_totals(&price(&cart).unwrap()),
        "0.00 -11.00 20.00 0.00"
    );
}

#[test]
fn a_deposit_stays_between_the_minimum_and_the_total() {
    for (deposit, pay_now) in [
        (Deposit::All, "220.00"),
        (Deposit::None, "30.00"),
        (Deposit::PerUnit(d("40")), "80.00"),
        (Deposit::Line(d("40")), "40.00"),
        (Deposit::Line(d("999")), "220.00"),
        (Deposit::Percent(d("25")), "55.00"),
    ] {
        let cart = basket([SaleLine {
            deposit,
            minimum_deposit: d("15"),
            ..line("2", "100", &["10"])
        }]);
        assert_eq!(price(&cart).unwrap().pay_now.to_string(), pay_now);
    }
}

#[test]
fn a_cart_deposit_follows_the_totals_above_each_minimum() {
    let totals = price(&basket([line("1", "300", &[]), line("1", "100", &[])])).unwrap();
    let spread = |amount, minimums: &[Decimal]| spread_deposit(d(amount), &totals, minimums, usd());
    assert_eq!(shown(spread("50", &[]).unwrap()), "37.50 12.50");
    assert_eq!(
        shown(spread("50", &[d("0"), d("20")]).unwrap()),
        "30.00 20.00"
    );
    assert_eq!(shown(spread("900", &[]).unwrap()), "300.00 100.00");
    assert_eq!(
        shown(spread("50", &[d("40"), d("20")]).unwrap()),
        "40.00 20.00"
    );
}

#[test]
fn bad_lines_are_refused_by_name() {
    for (line, message) in [
        (line("0", "1", &[]), "The quantity must be more than zero."),
        (line("1", "-1", &[]), "The price cannot be negative."),
        (line("1", "1", &["-5"]), "The tax rate cannot be negative."),
        (
            line("40173894", "1", &[]),
            "The quantity is too large. The most allowed is 99999.",
        ),
        (
            line("2", "999999999999", &[]),
            "The total is too large. The most allowed is 999999999999.",
        ),
    ] {
        assert_eq!(price(&basket([line])).unwrap_err().to_string(), message);
    }
}
