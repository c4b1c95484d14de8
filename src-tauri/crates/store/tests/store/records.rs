use rust_decimal::dec;
use serde_json::json;
use tillwright_store::{ChangeKind, Comparison, Direction, Error, Record, Select, Test, object};

use crate::{ids, in_new_till, product};

#[test]
fn either_id_finds_a_record_and_its_children() {
    in_new_till(|tx| {
        let mut tea = product("tea", "Tea");
        tea.sfid = Some("01t000000000001AAA".into());
        tx.put(&tea).unwrap();
        for (sc_id, reference) in [("a", "tea"), ("b", "01t000000000001AAA"), ("c", "other")] {
            tx.put(&Record::new(object::PRICE_ENTRY, sc_id).with("product2id", reference))
                .unwrap();
        }
        for id in ["tea", "01t000000000001AAA", "01t000000000001"] {
            assert_eq!(tx.get(object::PRODUCT, id).unwrap().as_ref(), Some(&tea));
        }
        assert_eq!(tx.get(object::CONTACT, "tea").unwrap(), None);
        assert_eq!(
            ids(tx
                .children(&tea, object::PRICE_ENTRY, "product2id")
                .unwrap()),
            ["a", "b"]
        );
    });
}

#[test]
fn a_change_names_only_what_changed() {
    in_new_till(|tx| {
        let tea = product("tea", "Tea")
            .with("productcode", "T")
            .with("description", "Green");
        assert_eq!(tx.put(&tea).unwrap().unwrap().kind, ChangeKind::Create);
        assert_eq!(tx.put(&tea).unwrap(), None);

        let change = tx
            .put(&tea.with("name", "Chai").with("description", ""))
            .unwrap()
            .unwrap();
        assert_eq!(
            json!(change.fields),
            json!({"name": "Chai", "description": null})
        );
        assert_eq!(
            json!(change.before),
            json!({"name": "Tea", "description": "Green"})
        );
    });
}

#[test]
fn decimals_keep_every_digit() {
    in_new_till(|tx| {
        tx.put(&product("a", "A").with("cost", dec!(12345678901234567.10)))
            .unwrap();
        let cost = tx.get_any("a").unwrap().unwrap().amount("cost");
        assert_eq!(cost.to_string(), "12345678901234567.10");
    });
}

#[test]
fn codes_follow_their_product() {
    in_new_till(|tx| {
        let tissues = product("t", "Tissues")
            .with("productcode", "Tü-1")
            .with("s_c__barcode__c", "036000291452");
        tx.put(&tissues).unwrap();
        assert_eq!(ids(tx.products_by_barcode("0036000291452").unwrap()), ["t"]);
        assert_eq!(ids(tx.products_by_code("TÜ-1").unwrap()), ["t"]);

        tx.put(&tissues.clone().with("s_c__barcode__c", "4006381333931"))
            .unwrap();
        assert!(tx.products_by_barcode("036000291452").unwrap().is_empty());
        tx.delete(&tissues).unwrap();
        assert!(tx.products_by_barcode("4006381333931").unwrap().is_empty());
    });
}

#[test]
fn search_finds_the_start_of_a_code_or_barcode() {
    in_new_till(|tx| {
        for (id, name, code, barcode) in [
            ("a", "Vitamin B12", "SKU0012", "4006381333931"),
            ("b", "Blue 120", "AB-CD-7", "036000291452"),
            ("c", "Puzzle, 4006 pieces", "88881234567", "96385074"),
        ] {
            let product = product(id, name).with("productcode", code);
            tx.put(&product.with("s_c__barcode__c", barcode)).unwrap();
        }
        for (typed, expected) in [
            ("b12", &["a"][..]),
            ("sku00", &["a"]),
            ("SKU-0012", &["a"]),
            ("abcd7", &["b"]),
            ("ab-c", &["b"]),
            ("4006", &["a", "c"]),
            ("40063813", &["a"]),
            ("03600", &["b"]),
            ("9638", &["c"]),
            ("888812", &["c"]),
            ("5555", &[]),
        ] {
            let select = Select::from(object::PRODUCT).search(typed);
            assert_eq!(ids(tx.all(&select).unwrap()), expected, "{typed}");
        }
        let steps = tx.explain(&Select::from(object::PRODUCT).search("blue"));
        assert!(
            !steps.unwrap().contains("TEMP B-TREE"),
            "a page reads every match"
        );
    });
}

#[test]
fn search_ignores_case_accents_and_syntax() {
    in_new_till(|tx| {
        for (id, name) in [
            ("a", "Crème Brûlée"),
            ("b", "Weißbier Ørsted"),
            ("c", "有機緑茶"),
            ("d", "Baker's rye"),
        ] {
            tx.put(&product(id, name)).unwrap();
        }
        tx.put(
            &Record::new(object::CONTACT, "e")
                .with("name", "Creme")
                .with("phone", "555-0142"),
        )
        .unwrap();
        let found = |object, words| ids(tx.all(&Select::from(object).search(words)).unwrap());
        assert_eq!(found(object::PRODUCT, "BRUL cre"), ["a"]);
        assert_eq!(found(object::PRODUCT, "weiss orst"), ["b"]);
        assert_eq!(found(object::PRODUCT, "緑茶"), ["c"]);
        assert_eq!(found(object::PRODUCT, "bakers"), ["d"]);
        assert_eq!(found(object::CONTACT, "5550142"), ["e"]);
        for syntax in ["\"", "*", "rye OR creme", "NEAR(", "-"] {
            assert!(found(object::PRODUCT, syntax).is_empty(), "{syntax}");
        }

        tx.put(&product("a", "Flan")).unwrap();
        assert!(found(object::PRODUCT, "creme").is_empty());
    });
}

#[test]
fn filters_compare_by_kind_and_bind_their_values() {
    in_new_till(|tx| {
        tx.put(
            &product("a", "ÉCLAIR")
                .with("cost", dec!(9.50))
                .with("fresh", true),
        )
        .unwrap();
        tx.put(&product("b", "x' OR '1'='1").with("cost", dec!(10)))
            .unwrap();
        tx.put(&product("c", "a_b")).unwrap();
        let products = || Select::from(object::PRODUCT);
        let found = |select: Select| ids(tx.all(&select).unwrap());
        assert_eq!(found(products().equal("name", "éclair")), ["a"]);
        assert_eq!(found(products().equal("name", "X' or '1'='1")), ["b"]);
        assert_eq!(found(products().equal("cost", dec!(9.5))), ["a"]);
        assert_eq!(
            found(products().compare("cost", Comparison::Greater, dec!(9.6))),
            ["b"]
        );
        assert_eq!(
            found(products().filter("name", Test::Like("%_%".into()))),
            ["c"]
        );
        let stale = Test::Not(Box::new(Test::OneOf(vec![true.into()])));
        assert_eq!(found(products().filter("fresh", stale)), ["b", "c"]);
        assert_eq!(
            found(products().order_by("cost", Direction::Descending)),
            ["b", "a", "c"]
        );
        assert!(matches!(
            tx.all(&products().equal("a'b", 1_i64)),
            Err(Error::InvalidName(_))
        ));
    });
}

#[test]
fn look_ups_and_sorted_lists_use_their_index() {
    in_new_till(|tx| {
        let mut tea = product("tea", "Tea");
        tea.sfid = Some("01t000000000001AAA".into());
        let prices = Select::from(object::PRICE_ENTRY).referring_to("product2id", &tea);
        assert!(
            tx.explain(&prices)
                .unwrap()
                .contains("pricebookentry.product2id")
        );

        let by_name = Select::from(object::PRODUCT).order_by("name", Direction::Descending);
        let plan = tx.explain(&by_name).unwrap();
        assert!(
            plan.contains("product2.name") && !plan.contains("TEMP B-TREE"),
            "{plan}"
        );
    });
}

#[test]
fn records_inserted_together_are_each_found_by_their_own_code_and_words() {
    in_new_till(|tx| {
        tx.put(&product("before", "Before")).unwrap();
        // One statement of each size.
        let products: Vec<_> = (0..512 + 16 + 1)
            .map(|n| product(&format!("p{n}"), &format!("Tin {n} g")))
            .map(|product| (product.clone()).with("productcode", product.sc_id))
            .collect();
        tx.insert_all(&products).unwrap();
        for (n, product) in products.iter().enumerate() {
            let id = [product.sc_id.clone()];
            assert_eq!(ids(tx.products_by_code(&id[0]).unwrap()), id);
            let search = Select::from(object::PRODUCT).search(&format!("tin {n}g"));
            assert_eq!(ids(tx.all(&search).unwrap()), id);
        }
        assert!(tx.insert_all(&products[..16]).is_err());
    });
}

#[test]
fn a_long_prefix_finds_the_same_whether_few_words_or_many_start_with_it() {
    in_new_till(|tx| {
        let mut names = vec!["tasse".to_owned(), "tart".into(), "tasteé".into()];
        names.extend(('a'..='t').map(|ending| format!("tast{ending}")));
        for (count, name) in names.iter().enumerate() {
            tx.put(&product(name, &format!("{name} tin"))).unwrap();
            for prefix in ["tass", "tast", "taste", "tastz"] {
                let mut expected = names[..=count].to_vec();
                expected.retain(|name| name.starts_with(prefix));
                let search = Select::from(object::PRODUCT).search(&format!("tin {prefix}"));
                assert_eq!(ids(tx.all(&search).unwrap()), expected, "{prefix}");
            }
        }
    });
}
