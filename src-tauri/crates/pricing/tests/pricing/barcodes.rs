use tillwright_pricing::barcode::{Measure, ScaleLabel, ScaleLabels, key};

use crate::{currency, d, usd};

#[test]
fn spellings_of_one_code_share_a_key() {
    for (code, expected) in [
        ("036000291452", "00036000291452"),
        (" 0036000291452\n", "00036000291452"),
        ("36000291452", "00036000291452"),
        ("40173894", "00000040173894"),
        // UPC-E, then one that is also a valid EAN-8.
        ("04252614", "00042100005264"),
        ("01234565", "00000001234565"),
        // A wrong check digit, or not a GTIN at all.
        ("036000291453", "036000291453"),
        ("Shelf-7", "shelf-7"),
        ("0éééA", "0éééa"),
        ("", ""),
    ] {
        assert_eq!(key(code), expected);
    }
}

#[test]
fn a_scale_label_gives_its_product_and_measure() {
    let read = |code, currency| ScaleLabels::default().read(code, currency);
    let label = |product: &str, measure| {
        let product_barcode = product.into();
        Some(ScaleLabel {
            product_barcode,
            measure,
        })
    };
    assert_eq!(
        read("2100001027506", usd()),
        label("2100001000004", Measure::Weight(d("2.750")))
    );
    assert_eq!(
        read("2200001027503", usd()),
        label("2200001000001", Measure::Price(d("27.50")))
    );
    assert_eq!(
        read("2200001027503", currency("JPY")).unwrap().measure,
        Measure::Price(d("2750"))
    );
    for other in ["2100001027507", "2100001000004", "4006381333931", "21"] {
        assert_eq!(read(other, usd()), None);
    }
}
