//! Numbers, codes and keywords within a row.

use crate::{Import, import, store, try_import};

/// The first of `prices` as it is read, or why it is not.
fn first_price(locale: &str, currency: &str, prices: &[&str]) -> String {
    let rows = prices
        .iter()
        .enumerate()
        .map(|(i, price)| format!("{i};Tea;{price}\n"));
    let text = "code;name;price\n".to_owned() + &rows.collect::<String>();
    let Import {
        products, rejected, ..
    } = try_import(text, &store(locale, currency)).unwrap();
    rejected
        .first()
        .map_or_else(|| products[0].price.to_string(), |r| r.reason.clone())
}

#[test]
fn prices_are_read_in_any_locale() {
    for locale in ["en-US", "de-DE"] {
        for (text, read) in [
            ("$1,234.50", "1234.50"),
            ("1 234,5", "1234.50"),
            ("33.44", "33.44"),
            ("USD 7", "7.00"),
            ("'3.5", "3.50"),
            ("０", "0.00"),
            ("1.2345e+03", "1234.50"),
            ("3.4899999999999998", "3.49"),
            ("", "It has no price."),
            ("-1", "The price “-1” is negative."),
            ("NaN", "The price “NaN” is not a number."),
            ("1e999", "The price “1e999” is not a number."),
            ("#DIV/0!", "The price is the spreadsheet error #DIV/0!."),
            ("4006381333931", "The price is more than 999999999999."),
            (
                "0.125",
                "The price “0.125” has too many decimal places: USD has 2.",
            ),
        ] {
            assert_eq!(first_price(locale, "USD", &[text]), read);
        }
    }
}

#[test]
fn a_doubtful_separator_is_settled_by_the_file_or_the_currency_or_not_at_all() {
    let ambiguous = "The price “1,234” is ambiguous: its separator could mark thousands or decimals. Write 1234 or 1,2340.";
    for (locale, currency, prices, read) in [
        ("en-US", "USD", &["1,234", "5"][..], ambiguous),
        ("de-DE", "EUR", &["1,234"], ambiguous),
        ("en-US", "USD", &["1,234", "2.50", "2,50"], ambiguous),
        ("en-US", "KWD", &["1,234"], ambiguous),
        ("de-DE", "EUR", &["1,234", "2.50"], "1234.00"),
        ("en-US", "USD", &["1.234", "2,50"], "1234.00"),
        ("ja-JP", "JPY", &["1,234"], "1234"),
        ("en-US", "KWD", &["1.234"], "1.234"),
    ] {
        assert_eq!(first_price(locale, currency, prices), read);
    }
}

#[test]
fn doubts_about_accepted_rows_are_warnings() {
    let result = import(
        "code,name,price,barcode\nA,Tea,\"1,234\",36000291452\nB,Jam,€2.50,0036000291452\nC,Mug,€3,\n",
    );
    assert_eq!(result.products.len(), 3);
    assert_eq!(
        result.warnings,
        [
            "Row 2: The barcode 36000291452 had lost its leading zero, and is now 036000291452.",
            "Row 2: “1,234” is ambiguous alone. It was read as 1234, going by the file's other numbers.",
            "Row 3: “€2.50” was taken to be in USD, the store's currency.",
            "1 more row has another currency's sign.",
        ]
    );
}

#[test]
fn a_code_that_lost_digits_is_rejected_and_one_that_only_looks_so_is_kept() {
    let result =
        import("code;name;price;barcode\nA;Tea;1;4.00638E+12\n1,2E+11;Jam;1;\n12E10;Mug;1;\n");
    assert_eq!(result.each(|p| p.code.clone()), ["12E10"]);
    let rejections = result.rejections();
    assert!(rejections[0].starts_with("Row 2: The barcode “4.00638E+12” was put in scientific"));
    assert!(rejections[1].starts_with("Row 3: The code “1,2E+11”"));
}

#[test]
fn units_stock_and_tax_are_understood() {
    let result = import(
        "code;name;price;unit;stock;vat\nA;Ham;1;Kilos;2,75;5,5 %\nB;Nuts;1;LBS.;-3;Reduced\nC;Mug;1;each;;No\n",
    );
    assert_eq!(
        result.each(|p| format!("{:?}", (&p.unit, p.stock, &p.tax_rate, p.taxable))),
        [
            r#"(Some("kg"), Some(2.75), Some("5.5"), None)"#,
            r#"(Some("lb"), Some(-3), Some("Reduced"), None)"#,
            r#"(Some("each"), None, None, Some(false))"#,
        ]
    );
    let long = "x".repeat(256);
    let result = import(format!(
        "code,name,price,taxable\nA,Tea,1,maybe\nB,{long},1,y\n"
    ));
    assert_eq!(
        result.rejections(),
        [
            "Row 2: Taxable is “maybe”. Use yes or no.",
            "Row 3: The name is longer than 255 characters."
        ]
    );
}

#[test]
fn without_a_code_column_the_barcode_or_name_is_the_identity() {
    let result = import("name,price,barcode\nTea,1,40173894\nPlum Jam,2,\nplum jam,3,\n");
    assert_eq!(result.each(|p| p.code.clone()), ["40173894", "plum-jam"]);
    assert_eq!(result.rejected[0].row, 4);
}
