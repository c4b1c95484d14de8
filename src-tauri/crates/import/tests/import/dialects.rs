//! Other programs' exports.

use tillwright_import::{Dialect, Sheet};

use crate::{import, saved, us};

const SHOPIFY: &str = "\
Handle,Title,Body (HTML),Vendor,Type,Option1 Name,Option1 Value,Option2 Value,Variant SKU,Variant Price,Variant Compare At Price,Variant Barcode,Image Src
hat,Wool Hat,<style>p{}</style><p>Warm &amp; soft</p><ul><li>3 < 4</li></ul>,Knit Co,Hats,Size,S+,Red,,20.00,25.00,'036000291452,a.jpg
hat,,,,,,S-,Red,,21.00,,'36000291452,
hat,,,,,,L,Red,DUP,22.00,,,
hat,,,,,,,,,,,,b.jpg
mug,Mug,,,,Title,Default Title,,dup,8,,,
jug,Jug,,,,Title,Default Title,,'Mug,9,,,
";

fn dialect(text: &str) -> Dialect {
    Sheet::open(saved(text), &us()).unwrap().dialect()
}

#[test]
fn every_priced_shopify_row_is_a_product() {
    assert_eq!(dialect(SHOPIFY), Dialect::Shopify);
    let result = import(SHOPIFY);
    assert_eq!(result.rejected, []);
    assert_eq!(
        result.each(|p| format!("{} {} | {} | {}", p.row, p.code, p.name, p.price)),
        [
            "2 hat-s-red | Wool Hat - S+ / Red | 20.00",
            "3 hat-s-red_2 | Wool Hat - S- / Red | 21.00",
            "4 hat-l-red | Wool Hat - L / Red | 22.00",
            "6 mug_2 | Mug | 8.00",
            "7 Mug | Jug | 9.00",
        ]
    );
    let (second, mug) = (&result.products[1], &result.products[3]);
    let variant = second.variant.as_ref().unwrap();
    assert_eq!(
        [&variant.group_key, &variant.group_name, &variant.label],
        ["hat", "Wool Hat", "S- / Red"]
    );
    assert_eq!(
        [
            &second.category,
            &second.brand,
            &second.description,
            &second.barcode
        ]
        .map(Option::as_deref),
        ["Hats", "Knit Co", "Warm & soft\n3 < 4", "36000291452"].map(Some)
    );
    assert_eq!((&mug.variant, &mug.description), (&None, &None));
    let warnings = result.warnings.join("\n");
    assert!(warnings.contains("Row 4: The SKU “DUP” is repeated"));
}

#[test]
fn sorting_or_repricing_a_shopify_file_changes_no_code() {
    let mut lines: Vec<_> = SHOPIFY
        .lines()
        .filter(|line| !line.contains("S-"))
        .collect();
    let identities = |text: &str| {
        let mut identities = import(text).each(|p| format!("{} {}", p.code, p.name));
        identities.sort();
        identities
    };
    let before = identities(&lines.join("\n"));
    lines[1..].reverse();
    assert_eq!(
        identities(&lines.join("\n").replace("22.00", "19.00")),
        before
    );
}

#[test]
fn shopifys_newer_headers_work_and_a_variant_needs_a_price() {
    let result = import(
        "Title,URL handle,Product category,Type,SKU,Option1 value,Price,Price / Canada,Charge tax\n\
         Cap,cap,Apparel > Hats,Caps,C-1,Blue,5,7,FALSE\n,cap,,,C-2,Red,,,\n",
    );
    assert_eq!(
        result.each(|p| format!("{} {} {:?} {:?}", p.name, p.price, p.category, p.taxable)),
        ["Cap - Blue 5.00 Some(\"Caps\") Some(false)"]
    );
    assert_eq!(result.rejections(), ["Row 3: It has no price."]);
}

#[test]
fn square_variations_are_variants_unless_regular_is_the_only_one() {
    let text = "Token,Item Name,Variation Name,SKU,Categories,Price,Current Quantity High St\n\
        T1,Latte,Regular,,Drinks,3.00,\nT2,Latte,Large,LAT-L,Drinks,4.00,\n\
        T3,Scone,Regular,,Food,2.50,6\nT4,Repair,Regular,,,variable,\n";
    assert_eq!(dialect(text), Dialect::Square);
    let result = import(text);
    assert_eq!(
        result.each(|p| format!("{} | {} | {:?}", p.code, p.name, p.stock)),
        [
            "latte-regular | Latte - Regular | None",
            "LAT-L | Latte - Large | None",
            "scone | Scone | Some(6)"
        ]
    );
    assert_eq!(
        result.rejections(),
        ["Row 5: The price “variable” is not a number."]
    );
}

#[test]
fn salesforce_api_names_and_report_labels_are_known() {
    for header in [
        "ID,PRODUCT2.PRODUCTCODE,PRODUCT2.NAME,UNITPRICE,PRODUCT2.FAMILY",
        "Product ID,Product Code,Product: Product Name,List Price,Product Family",
    ] {
        let text = format!("{header}\n01u000000000001,T-1,Tea,USD 3.50,Drinks\n");
        assert_eq!(dialect(&text), Dialect::Salesforce);
        assert_eq!(
            import(text).whole(),
            import("code,name,price,category\nT-1,Tea,3.5,Drinks").whole()
        );
    }
}
