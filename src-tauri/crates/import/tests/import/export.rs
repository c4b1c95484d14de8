use proptest::option::of;
use proptest::prelude::*;
use rust_decimal::Decimal;
use tillwright_import::{ProductRow, Variant, safe_cell, write_products};

use crate::{seeded, store, try_import};

#[test]
fn formulas_are_guarded_and_numbers_are_not() {
    for text in [
        "=1+1", "+1", "-1+1", "@SUM(A1)", "\tx", "\rx", " =1", "＝1", "'=1",
    ] {
        assert_eq!(safe_cell(text), format!("'{text}"));
    }
    for text in ["-12.50", "Tea = good", "'90s tee", ""] {
        assert_eq!(safe_cell(text), text);
    }
}

fn text() -> impl Strategy<Value = String> {
    prop_oneof![
        "[-=+@'\",;|a1é]{1,4}( [=\",;a]{1,3})?",
        prop::sample::select(vec!["007", "36000291452", "1.2E+5", "=\"1\"", "price"])
            .prop_map(String::from),
    ]
}

fn number(places: u32) -> impl Strategy<Value = Decimal> {
    prop_oneof![0..5000i64, 0..9_000_000i64].prop_map(move |units| Decimal::new(units, places))
}

prop_compose! {
    fn product()(
        (code, name, price) in (text(), text(), number(3)),
        (barcode, category, brand) in (of(text()), of(text()), of(text())),
        (stock, cost, taxable) in (of(number(3)), of(number(4)), of(any::<bool>())),
        (description, variant) in (of((text(), text())), of((text(), text(), text()))),
    ) -> ProductRow {
        ProductRow {
            row: 0, code, name, price, barcode, category, brand, cost, taxable,
            stock: stock.map(|stock| stock - Decimal::TEN),
            unit: taxable.map(|_| "kg".into()),
            tax_rate: taxable.map(|_| "8.875".into()),
            description: description.map(|(first, second)| format!("{first}\n{second}")),
            variant: variant.map(|(group_key, group_name, label)| Variant { group_key, group_name, label }),
        }
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn an_export_reads_back_the_same_and_holds_no_formula(
        mut products in prop::collection::vec(product(), 1..4),
        locale in prop::sample::select(vec!["en-US", "de-DE", "fr-FR"]),
    ) {
        products.sort_by(|a, b| a.code.cmp(&b.code));
        products.dedup_by(|a, b| a.code == b.code);
        let mut bytes = Vec::new();
        write_products(&products, &mut bytes).unwrap();
        prop_assert!(bytes.starts_with(b"code,name,price,barcode,"));
        for record in csv::Reader::from_reader(&bytes[..]).records() {
            for cell in &record.unwrap() {
                let is_number = cell.starts_with('-') && cell.replace(',', ".").parse::<f64>().is_ok();
                prop_assert!(is_number || !cell.starts_with(['=', '+', '-', '@']), "{cell}");
            }
        }
        prop_assert_eq!(try_import(&bytes, &store(locale, "KWD")).unwrap().whole(), products);
    }
}
