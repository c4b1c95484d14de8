//! Seeded random cases, judged in whole minor units by arithmetic that shares nothing with the crate.

use proptest::collection::vec;
use proptest::option::of;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};
use rust_decimal::Decimal;
use tillwright_pricing::*;

use crate::{currency, usd};

/// In thousandths of a percent.
const RATES: [i128; 3] = [20_000, 8_875, 5_000];

/// A line in minor units, with its quantity in thousandths.
#[derive(Debug, Clone)]
struct Goods {
    quantity: i128,
    price: i128,
    off: i128,
    rates: Vec<i128>,
    inclusive: bool,
    discountable: bool,
}

prop_compose! {
    fn goods()(
        quantity in prop_oneof![(1..9i128).prop_map(|units| units * 1000), 1..5000i128],
        price in prop_oneof![0..30i128, 0..100_000i128],
        off in 0..10i128,
        rates in prop::sample::subsequence(RATES.to_vec(), 0..=2),
        (inclusive, discountable) in any::<(bool, bool)>(),
    ) -> Goods {
        Goods { quantity, price, off: off.min(price), rates, inclusive, discountable }
    }
}

impl Goods {
    fn line(&self, currency: Currency) -> Line {
        let rate = |rate: &i128| TaxRate {
            name: "Tax".into(),
            percent: thousandths(*rate),
        };
        Line::Sale(SaleLine {
            unit_discount: money(self.off, currency),
            rates: self.rates.iter().map(rate).collect(),
            tax_inclusive: self.inclusive,
            discountable: self.discountable,
            ..SaleLine::new(thousandths(self.quantity), money(self.price, currency))
        })
    }

    fn divisor(&self) -> i128 {
        100_000
            + if self.inclusive {
                self.rates.iter().sum()
            } else {
                0
            }
    }
}

fn cart(goods: &[Goods], off: i128, tax_rounding: TaxRounding, currency: Currency) -> Totals {
    let basket = Basket {
        currency,
        tax_rounding,
        discount: Some(Discount::Amount(money(off, currency))),
        lines: goods.iter().map(|goods| goods.line(currency)).collect(),
    };
    price(&basket).unwrap()
}

fn currencies() -> impl Strategy<Value = Currency> {
    select(["JPY", "USD", "KWD"].map(currency).to_vec())
}

fn money(units: i128, currency: Currency) -> Decimal {
    Decimal::from_i128_with_scale(units, currency.places())
}

fn thousandths(units: i128) -> Decimal {
    Decimal::from_i128_with_scale(units, 3)
}

fn half_up(numerator: i128, denominator: i128) -> i128 {
    (2 * numerator + denominator) / (2 * denominator)
}

/// Hands out one unit at a time to whoever is owed most, the earliest on a tie.
fn shares(amount: i128, weights: &[i128]) -> Vec<i128> {
    let whole = weights.iter().sum::<i128>().max(1);
    let mut shares: Vec<_> = weights.iter().map(|w| amount * w / whole).collect();
    while shares.iter().sum::<i128>() < amount {
        let surplus = |&i: &usize| shares[i] * whole - amount * weights[i];
        let neediest = (0..weights.len()).min_by_key(surplus).unwrap();
        shares[neediest] += 1;
    }
    shares
}

/// What each line costs after both discounts.
fn bases(goods: &[Goods], off: i128) -> Vec<i128> {
    let own = |g: &Goods| half_up(g.quantity * (g.price - g.off), 1000);
    let weights: Vec<_> = goods
        .iter()
        .map(|g| own(g) * i128::from(g.discountable))
        .collect();
    let shares = shares(off.min(weights.iter().sum()), &weights);
    goods
        .iter()
        .zip(shares)
        .map(|(g, share)| own(g) - share)
        .collect()
}

fn any_decimal() -> impl Strategy<Value = Decimal> {
    prop_oneof![
        select(vec![
            Decimal::MAX,
            Decimal::MIN,
            Decimal::ZERO,
            MAX_AMOUNT,
            MAX_QUANTITY,
            Decimal::new(1, 28)
        ]),
        (any::<i64>(), 0..=28u32).prop_map(|(digits, places)| Decimal::new(digits, places)),
        (0..100i64, 0..=2u32).prop_map(|(digits, places)| Decimal::new(digits, places)),
        (0..i64::MAX, 17..=28u32).prop_map(|(digits, places)| Decimal::new(digits, places)),
    ]
}

proptest! {
    #![proptest_config(Config {
        cases: 1000,
        rng_seed: RngSeed::Fixed(2),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn allocation_goes_by_largest_remainder(
        amount in -100_000..100_000i128,
        weights in vec(prop_oneof![1..4i128, 1..1_000_000i128], 1..8),
        currency in currencies(),
    ) {
        let decimals: Vec<_> = weights.iter().copied().map(thousandths).collect();
        let expected = shares(amount.abs(), &weights).into_iter().map(|s| money(s * amount.signum(), currency));
        prop_assert_eq!(allocate(money(amount, currency), &decimals, currency), Ok(expected.collect()));
    }

    #[test]
    fn lines_match_the_model_and_add_up(
        goods in vec(goods(), 0..6), off in 0..3000i128, currency in currencies(),
    ) {
        let totals = cart(&goods, off, TaxRounding::Line, currency);
        let mut sums = [0; 4];
        for ((g, base), line) in goods.iter().zip(bases(&goods, off)).zip(&totals.lines) {
            let subtotal = half_up(g.quantity * g.price, 1000);
            let tax = g.rates.iter().map(|rate| half_up(base * rate, g.divisor())).sum();
            let expected = [subtotal, subtotal - base, tax, base + if g.inclusive { 0 } else { tax }];
            let c = &line.charged;
            prop_assert_eq!([c.subtotal, c.discount, c.tax, c.total].map(|a| a.mantissa()), expected);
            sums = std::array::from_fn(|i| sums[i] + expected[i]);
        }
        let found = [totals.subtotal, totals.discount, totals.tax, totals.total];
        prop_assert_eq!(found, sums.map(|sum| money(sum, currency)));
    }

    #[test]
    fn order_rounding_rounds_each_rate_once(goods in vec(goods(), 1..5), off in 0..3000i128) {
        let totals = cart(&goods, off, TaxRounding::Order, usd());
        let bases = bases(&goods, off);
        let mut tax = 0;
        for rate in RATES {
            let taxed = goods.iter().zip(&bases).filter(|(g, _)| g.rates.contains(&rate));
            let (numerator, denominator) = taxed.fold((0, 1), |(n, d), (g, base)| {
                (n * g.divisor() + base * rate * d, d * g.divisor())
            });
            let found = totals.taxes.iter().find(|tax| tax.percent == thousandths(rate));
            prop_assert_eq!(found.map_or(0, |tax| tax.amount.mantissa()), half_up(numerator, denominator));
            tax += half_up(numerator, denominator);
        }
        let lines = || totals.lines.iter().map(|line| &line.charged);
        prop_assert_eq!(lines().map(|c| c.tax.mantissa()).sum::<i128>(), tax);
        let added = lines().zip(&goods).filter(|(_, g)| !g.inclusive).map(|(c, _)| c.tax.mantissa());
        prop_assert_eq!(totals.total.mantissa(), bases.iter().sum::<i128>() + added.sum::<i128>());
    }

    #[test]
    fn a_spread_deposit_adds_up_within_each_lines_bounds(
        lines in vec((goods(), prop_oneof![Just(0), 0..20_000i128]), 1..6), amount in 0..150_000i128,
    ) {
        let (goods, minimums): (Vec<_>, Vec<_>) = lines.into_iter().unzip();
        let totals = cart(&goods, 0, TaxRounding::Line, usd());
        let floors: Vec<_> = minimums.iter().map(|units| money(*units, usd())).collect();
        let spread = spread_deposit(money(amount, usd()), &totals, &floors, usd()).unwrap();
        let mut least = 0;
        for ((share, line), minimum) in spread.iter().zip(&totals.lines).zip(minimums) {
            let total = line.charged.total.mantissa();
            prop_assert!((minimum.min(total)..=total).contains(&share.mantissa()));
            least += minimum.min(total);
        }
        let sum: i128 = spread.iter().map(Decimal::mantissa).sum();
        prop_assert_eq!(sum, amount.clamp(least, totals.total.mantissa()));
    }

    #[test]
    fn tenders_less_change_equal_the_total_and_its_rounding(
        total in -20_000..20_000i128,
        offers in vec((any::<bool>(), 1..10_000i128), 0..4),
        unit in select(vec![1i128, 5, 10, 100]),
        rule in select(vec![RoundingRule::Up, RoundingRule::Down, RoundingRule::NearestUp, RoundingRule::NearestDown]),
    ) {
        let cash = TenderKind::Cash(Some(CashRounding { unit: money(unit, usd()), rule }));
        let offers = offers.into_iter().map(|(is_cash, units)| {
            (if is_cash { cash } else { TenderKind::Exact }, Some(money(units, usd())))
        });
        let mut taken = 0;
        for (kind, offer) in offers.chain([(cash, None)]) {
            let due = total - taken;
            let Ok(t) = tender(money(due, usd()), offer, kind) else {
                prop_assert!(offer.unwrap().mantissa() > due.abs() && (due < 0 || kind != cash));
                continue;
            };
            prop_assert!(t.change >= Decimal::ZERO && t.amount == t.tendered - t.change);
            prop_assert!(t.rounding.is_zero() || (t.settles && kind == cash));
            taken += t.tendered.mantissa() - t.change.mantissa();
            if offer.is_none() {
                let nudge = match rule {
                    RoundingRule::Up => unit - 1,
                    RoundingRule::Down => 0,
                    RoundingRule::NearestUp => unit / 2,
                    RoundingRule::NearestDown => (unit - 1) / 2,
                };
                prop_assert!(t.settles);
                prop_assert_eq!(t.amount.mantissa(), (due.abs() + nudge) / unit * unit * due.signum());
            }
            if t.settles {
                prop_assert_eq!(taken, total + t.rounding.mantissa());
                break;
            }
        }
    }

    #[test]
    fn returns_never_pass_what_was_paid_and_full_ones_reach_it(
        goods in goods(),
        off in 0..3000i128,
        cuts in vec((1..3000i128, prop::option::weighted(0.15, 0..=100i128)), 0..6),
        currency in currencies(),
    ) {
        let charged = cart(std::slice::from_ref(&goods), off, TaxRounding::Line, currency).lines.remove(0).charged;
        let sold = Returnable { quantity: thousandths(goods.quantity), charged };
        let (mut already, mut left, mut all_full) = (Returnable::default(), goods.quantity, true);
        for (quantity, percent) in cuts.into_iter().chain([(goods.quantity, None)]) {
            let quantity = quantity.min(left);
            if quantity == 0 {
                break;
            }
            let portion = percent.map_or(Portion::Full, |p| Portion::Percent(thousandths(p * 1000)));
            let back = refund(&sold, &already, thousandths(quantity), portion, currency).unwrap();
            prop_assert!(back.total <= back.tax && back.tax <= Decimal::ZERO);
            let fair = sold.charged.total.mantissa() * quantity / goods.quantity;
            prop_assert!(percent.is_some() || (0..=1).contains(&(-back.total.mantissa() - fair)));
            (left, all_full) = (left - quantity, all_full && percent.is_none());
            let tax_added = if sold.charged.tax_is_added() { back.tax } else { Decimal::ZERO };
            prop_assert_eq!(back.subtotal - back.discount + tax_added, back.total);
            already.quantity += thousandths(quantity);
            already.charged = Charged::sum([&already.charged, &back.negated()], currency).unwrap();
            prop_assert!(already.charged.total <= sold.charged.total && already.charged.tax <= sold.charged.tax);
        }
        prop_assert!(!all_full || already == sold, "{already:?} {sold:?}");
    }

    #[test]
    fn formatted_money_reads_back(
        units in prop_oneof![-2000..2000i128, -999_999_999_999..999_999_999_999i128],
        currency in select(Currency::all().collect::<Vec<_>>()),
        tag in select(vec!["en-US", "en-IN", "en-ZA", "de-DE", "de-CH", "fr-FR", "nl-NL", "tr-TR"]),
    ) {
        let (locale, amount) = (Locale::from_tag(tag).unwrap(), money(units, currency));
        prop_assert_eq!(locale.parse_amount(&locale.format_money(amount, currency), currency), Ok(amount));
    }

    #[test]
    fn whatever_is_read_keeps_the_digits_typed(text in "[-0-9.,$€ (')é]{0,12}|\\PC{0,12}|[012][0-9]{7,13}") {
        let digits = |text: &str| text.matches(|c: char| c.is_ascii_digit()).collect::<String>().trim_matches('0').to_owned();
        if let Ok(amount) = Locale::default().parse_amount(&text, usd()) {
            prop_assert_eq!(digits(&amount.to_string()), digits(&text));
        }
        prop_assert_eq!(barcode::key(&barcode::key(&text)), barcode::key(&text));
        if let Some(label) = barcode::ScaleLabels::default().read(&text, usd()) {
            prop_assert!(barcode::is_gtin(&label.product_barcode));
        }
    }

    #[test]
    fn extreme_figures_are_refused_or_kept_within_the_limit(
        [a, b, c, d] in [any_decimal(), any_decimal(), any_decimal(), any_decimal()],
        percent in of(any_decimal()),
    ) {
        let charged = Charged { subtotal: b, discount: d, tax: c, total: b, taxes: Vec::new() };
        let sale = SaleLine {
            rates: vec![TaxRate { name: "Tax".into(), percent: c }],
            deposit: Deposit::PerUnit(d),
            ..SaleLine::new(a, b)
        };
        let basket = Basket {
            currency: usd(),
            tax_rounding: TaxRounding::Order,
            discount: percent.map(Discount::Percent),
            lines: vec![Line::Sale(sale.clone()), Line::Sale(sale), Line::Fixed(charged.clone())],
        };
        let sold = Returnable { quantity: a, charged };
        let cash = TenderKind::Cash(Some(CashRounding { unit: c, rule: RoundingRule::Down }));
        let results = [
            price(&basket).and_then(|totals| spread_deposit(c, &totals, &[d], usd())).map(|s| s[0]),
            refund(&sold, &Returnable::default(), a, percent.map_or(Portion::Full, Portion::Percent), usd()).map(|r| r.total),
            tender(a, percent, cash).map(|t| t.amount),
            allocate(a, &[b, c, d], usd()).map(|shares| shares[0]),
        ];
        for amount in results.into_iter().flatten().chain(usd().quick_tenders(a)) {
            prop_assert!(amount.abs() <= MAX_AMOUNT);
        }
        prop_assert!(Locale::default().format_money(a, usd()).contains('$'));
    }
}
