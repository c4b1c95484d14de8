use serde_json::json;
use tillwright_store::object;
use tillwright_terminal::ImportOptions;

use crate::till::Till;

const SHOPIFY: &str = "\
Handle,Title,Type,Option1 Name,Option1 Value,Variant SKU,Variant Inventory Qty,Variant Price,Variant Barcode,Image Src
beanie,Beanie,Hats,Colour,Red,,4,19.00,'4006381333931,
beanie,,,,Blue,,2,21.00,'4006381333931,
beanie,,,,,,,,,beanie-side.png
wax,Board Wax,Care,Title,Default Title,WAX,9,7.50,'036000291452,
";

fn export(till: &mut Till) -> String {
    let mut csv = Vec::new();
    till.terminal()
        .importer()
        .export_products(&mut csv)
        .unwrap();
    String::from_utf8(csv).unwrap()
}

#[test]
fn every_priced_shopify_row_sells_and_a_second_import_doubles_nothing() {
    let mut till = Till::with(&[]);
    let first = till.import("shop.csv", SHOPIFY);
    assert_eq!(
        (first.created, first.updated, first.rejected.len()),
        (3, 0, 0)
    );
    assert_eq!(
        first
            .warnings
            .iter()
            .filter(|warning| warning.contains("4006381333931"))
            .count(),
        1,
        "{first:?}"
    );
    let objects = [
        object::PRODUCT,
        object::PRICE_ENTRY,
        object::VARIANT,
        object::CATEGORY_LINK,
        object::STOCK_LEVEL,
    ];
    assert_eq!(
        objects.map(|object| till.records(object).len()),
        [4, 3, 2, 2, 3]
    );

    let again = till.import("shop.csv", &SHOPIFY.replace("7.50", "8.00"));
    assert_eq!((again.created, again.updated), (0, 3));
    assert_eq!(
        objects.map(|object| till.records(object).len()),
        [4, 3, 2, 2, 3]
    );
    assert_eq!(
        till.run("cart:scan", "code=0036000291452")["cart"]["total"],
        "8.00"
    );
}

#[test]
fn bad_rows_are_listed_and_the_rest_go_in() {
    let mut till = Till::with(&[]);
    let report = till.import(
        "p.csv",
        "code,name,price,tax_rate\nA,Pen,1.00,\nB,Ink,lots,\nC,Pad,2.00,Luxury\n",
    );
    assert_eq!(
        report
            .rejected
            .iter()
            .map(|rejected| rejected.row)
            .collect::<Vec<_>>(),
        [3, 4]
    );
    assert!(report.rejected[1].reason.contains("Luxury"));
    assert_eq!(
        (report.created, till.records(object::PRODUCT).len()),
        (1, 1)
    );
}

#[test]
fn a_barcode_shared_with_an_earlier_import_is_a_warning() {
    let mut till = Till::with(&["A,Red cap,3.00,4006381333931"]);
    let report = till.import(
        "p.csv",
        "code,name,price,barcode\nB,Blue cap,3.00,4006381333931\n",
    );
    assert!(report.warnings.concat().contains("Red cap"), "{report:?}");
}

#[test]
fn a_dry_run_reports_and_changes_nothing() {
    let mut till = Till::with(&[]);
    let path = till.folder.path().join("shop.csv");
    std::fs::write(&path, SHOPIFY).unwrap();
    let mut options = ImportOptions::default();
    options.dry_run = true;
    assert_eq!(
        till.terminal()
            .importer()
            .import(&path, &options, |_| {})
            .unwrap()
            .created,
        3
    );
    assert!(till.records(object::PRODUCT).is_empty());
}

#[test]
fn an_export_imports_again_into_its_own_till_or_a_new_one() {
    let mut demo = Till::demo();
    let (csv, products) = (export(&mut demo), demo.records(object::PRODUCT).len());
    let report = demo.import("all.csv", &csv);
    assert_eq!(
        (report.created, report.rejected.len()),
        (0, 0),
        "{report:?}"
    );
    assert_eq!(
        (export(&mut demo), demo.records(object::PRODUCT).len()),
        (csv.clone(), products)
    );

    let mut new = Till::with(&[]);
    new.import("all.csv", &csv);
    assert_eq!(export(&mut new), csv);
}

#[test]
fn customers_are_matched_by_email() {
    let mut till = Till::with(&[]);
    till.run("customer:save", "lastname=Ng;email=Ada@example.com");
    let report = till.import(
        "c.csv",
        "First Name,Last Name,Email\nAda,Ng,ada@example.com\nBo,Li,bo@example.com\n",
    );
    assert_eq!((report.created, report.updated), (1, 1));
    assert_eq!(till.records(object::CONTACT)[0].name(), "Ada Ng");
}

#[test]
fn records_keep_both_ids_and_lose_their_secrets() {
    let mut till = Till::with(&[]);
    let records = json!([
        {"attributes": {"type": "Product2"}, "Id": "01t000000000001AAA", "s_c__sC_Id__c": "pen", "Name": "Pen"},
        {"attributes": {"type": "PricebookEntry"}, "Product2": {"s_c__sC_Id__c": "pen"}, "UnitPrice": 1.10},
        {"attributes": {"type": "s_c__Outlet__c"}, "Name": "Far", "s_c__Register_Code__c": "secret-register-code"},
        {"attributes": {"type": "User"}, "Name": "Zoe", "s_c__PIN__c": 864200},
        {"Name": "No object"},
    ]);
    for expected in [(4, 0), (0, 4)] {
        let report = till.import("r.json", &format!("\u{feff}{records}"));
        assert_eq!(
            ((report.created, report.updated), report.rejected[0].row),
            (expected, 5)
        );
    }
    assert_eq!(
        till.run("cart:add_product", "product_id=01t000000000001AAA")["cart"]["total"],
        "1.10"
    );
    let stored = format!(
        "{:?}{:?}",
        till.records(object::OUTLET),
        till.records(object::USER)
    );
    assert!(!stored.contains("secret-register-code") && !stored.contains("864200"));
}

#[test]
fn a_records_value_is_read_as_its_fields_type_or_rejected() {
    let mut till = Till::with(&[]);
    let entry = |price| json!({"attributes": {"type": "PricebookEntry"}, "Product2Id": 7, "UnitPrice": price, "IsActive": "yes"});
    let records = json!([
        {"attributes": {"type": "Product2"}, "s_c__sC_Id__c": 7, "Name": "Pen", "ProductCode": 1234},
        entry("1,250.50"),
        entry("cheap"),
        {"attributes": {"type": "s_c__Voucher__c"}, "s_c__Code__c": "V1", "s_c__Pin__c": "ab", "s_c__Product_Id__c": "pen"},
    ]);
    let report = till.import("r.json", &records.to_string());
    let rejected = report.rejected.iter().map(|row| (row.row, &*row.reason));
    assert_eq!(
        rejected.collect::<Vec<_>>(),
        [(3, "“unitprice” takes a number, not “cheap”.")]
    );
    assert_eq!(
        report.warnings,
        ["Row 4: “s_c__product_id__c” names “pen”, which this till does not have."]
    );
    let reply = till.run("cart:scan", "code=1234");
    assert_eq!(reply["cart"]["total"], "1250.50");
}

fn many_products(till: &Till, count: usize) -> std::path::PathBuf {
    let path = till.folder.path().join("many.csv");
    let rows: String = (0..count)
        .map(|n| format!("P{n},Product {n},2.00,5\n"))
        .collect();
    std::fs::write(&path, format!("code,name,price,stock\n{rows}")).unwrap();
    path
}

#[test]
fn the_till_sells_during_an_import() {
    let mut till = Till::with(&["TEA,Tea,3.00"]);
    let (path, importer) = (many_products(&till, 1500), till.terminal().importer());
    let mut sales = 0;
    let sell = |_| {
        if sales < 3 {
            till.add("TEA");
            till.pay("cash");
            sales += 1;
        }
    };
    let report = importer.import_while_selling(&path, &ImportOptions::default(), sell);
    assert_eq!(report.unwrap().created, 1500);
    assert!(sales > 0);
    assert_eq!(till.records(object::ORDER).len(), sales);
}

#[test]
fn an_import_that_is_cut_short_is_finished_at_the_next_opening() {
    let mut till = Till::with(&[]);
    let (path, importer) = (many_products(&till, 1500), till.terminal().importer());
    let file = path.clone();
    let crash =
        move || importer.import_while_selling(&file, &ImportOptions::default(), |_| panic!());
    assert!(std::thread::spawn(crash).join().is_err());
    assert!((1..1500).contains(&till.records(object::PRODUCT).len()));
    till.add("P0");
    till.pay("cash");

    std::fs::remove_file(path).unwrap();
    till.restart();
    assert_eq!(till.records(object::PRODUCT).len(), 1500);
    // Taking the first row again would put back the unit that was sold.
    assert!(export(&mut till).contains("P0,Product 0,2.00,,,4,"));
}
