//! Amounts as people type and read them.

use tillwright_pricing::{Currency, Error, Locale, MoneyStyle};

use crate::{currency, d, shown, usd};

fn locale(tag: &str) -> Locale {
    Locale::from_tag(tag).unwrap()
}

#[test]
fn amounts_are_read_as_typed() {
    for (tag, code, text, amount) in [
        ("de-DE", "EUR", "28,6", "28.60"),
        ("de_DE", "EUR", "1.234,56 €", "1234.56"),
        ("de", "EUR", "33.44", "33.44"),
        ("de", "EUR", "1.000", "1000.00"),
        ("de", "EUR", "12,- €", "12.00"),
        ("de-CH", "CHF", "chf 1’234.50", "1234.50"),
        ("fr", "EUR", "1\u{202f}234,5", "1234.50"),
        ("en-IN", "INR", "₹1,23,456", "123456.00"),
        ("en-PK", "PKR", "Rs.50", "50.00"),
        ("en-US", "USD", "1,000", "1000.00"),
        ("en-US", "USD", " US$ .5 ", "0.50"),
        ("en-US", "USD", "-$5", "-5.00"),
        ("en-US", "USD", "($5.00)", "-5.00"),
        ("en-US", "USD", "-0", "0.00"),
        ("en-US", "KWD", "1.234", "1.234"),
        ("ja", "JPY", "1,200円", "1200"),
    ] {
        let read = locale(tag).parse_amount(text, currency(code));
        assert_eq!(
            read.map(|amount| amount.to_string()).as_deref(),
            Ok(amount),
            "{text}"
        );
    }
}

#[test]
fn doubtful_amounts_are_refused_with_the_reason() {
    for (tag, code, text, reason) in [
        ("en", "USD", "1.234", "too many decimal places: USD has 2"),
        ("de", "EUR", "1,234", "too many decimal places: EUR has 2"),
        ("ja", "JPY", "10.5", "too many decimal places: JPY has 0"),
        ("en", "KWD", "1,250", "Write 1250 or 1,25."),
        ("fr", "EUR", "1.234", "ambiguous"),
        ("en", "USD", "4006381333931", "too large"),
        ("en", "USD", &"9".repeat(60), "too large"),
        ("en", "USD", " ", "Enter a number"),
    ] {
        let error = locale(tag).parse_amount(text, currency(code)).unwrap_err();
        assert!(error.to_string().contains(reason), "{text}: {error}");
    }
    for text in [
        "1.2.3", "1,23,4", "12 50", "1,234,56", "5k", "1e3", "--5", "5-", "$", "$5$", "50¢", "5%",
    ] {
        let read = Locale::default().parse_amount(text, usd());
        assert_eq!(read, Err(Error::NotANumber(text.into())));
    }
}

#[test]
fn a_weight_is_never_read_as_thousands() {
    assert_eq!(locale("de").parse_number("2,750"), Ok(d("2.75")));
    assert_eq!(locale("de").parse_number("0.575"), Ok(d("0.575")));
    assert!(matches!(
        locale("de").parse_number("2.750"),
        Err(Error::Ambiguous { .. })
    ));
    assert!(matches!(
        locale("en").parse_number("2,750"),
        Err(Error::Ambiguous { .. })
    ));
}

#[test]
fn money_is_written_as_the_locale_does() {
    for (tag, code, amount, text) in [
        ("en-US", "USD", "-1234.5", "-$1,234.50"),
        ("en-US", "USD", "-0.001", "$0.00"),
        ("de-DE", "EUR", "1234", "1.234,00 €"),
        ("en-IN", "INR", "12345678", "₹1,23,45,678.00"),
        ("ja-JP", "JPY", "1234.5", "¥1,235"),
        ("en-GB", "KWD", "1.5", "KWD 1.500"),
    ] {
        assert_eq!(locale(tag).format_money(d(amount), currency(code)), text);
    }
    assert_eq!(locale("de").format_number(d("-1234.500")), "-1.234,5");
    assert!(Locale::from_tag("xx-YY").is_err() && Currency::from_code("dollars").is_err());
}

#[test]
fn the_money_filter_drops_places_as_told() {
    for (amount, compact, unit, text) in [
        ("12", None, None, "$12"),
        ("12.7", None, None, "$12.70"),
        ("12.7", Some(true), None, "$12.7"),
        ("12", Some(false), Some("£"), "£12.00"),
        ("12.7", None, Some(""), "12.70"),
    ] {
        let style = MoneyStyle { compact, unit };
        assert_eq!(
            Locale::default().format_money_with(d(amount), usd(), style),
            text
        );
    }
}

#[test]
fn quick_tenders_are_the_next_notes_up() {
    assert_eq!(shown(usd().quick_tenders(d("11.33"))), "15.00 20.00 50.00");
    assert_eq!(shown(usd().quick_tenders(d("40"))), "45.00 50.00 60.00");
    assert_eq!(
        shown(currency("JPY").quick_tenders(d("1280"))),
        "1500 2000 5000 10000"
    );
    assert_eq!(usd().quick_tenders(d("-5")), []);
}
