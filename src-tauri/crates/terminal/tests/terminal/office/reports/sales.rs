//! What counts as a sale, and its tax, cost and grouping.

use serde_json::json;

use super::{assert_shows, exported, rows, sales, sell, values};
use crate::till::Till;

/// Runs `check` on the open shift, and again on what closing it stored.
fn open_and_closed(till: &mut Till, check: impl Fn(&mut Till)) {
    check(till);
    till.run("shift:close", "counted_cash=0");
    check(till);
}

#[test]
fn a_voucher_is_in_no_grouping_but_the_tenders() {
    let mut till = Till::with(&["A,Lamp,50.00"]);
    till.run("voucher:sell", "amount=80");
    let code = till.pay("cash")["voucher_codes"][0].take();
    let voucher = format!("voucher;reference={}", code.as_str().unwrap());
    sell(&mut till, "A", &voucher);
    till.run("voucher:sell", "amount=7");
    till.pay("card");
    till.run("order:return", "order_sc_id=<order_sc_id>");
    till.pay("card");

    open_and_closed(&mut till, |till| {
        for by in [
            "day", "hour", "product", "staff", "tax", "category", "brand",
        ] {
            let report = sales(till, &format!("by={by}"));
            assert_eq!(rows(&report, "total"), ["50.00"], "{by}");
            let whole = values(&report, "sales_count sales_total vouchers_sold");
            assert_eq!(whole, "4|50.00|80.00");
        }
        assert_eq!(
            rows(&sales(till, "by=tender"), "tender total"),
            ["Cash|80.00", "Voucher|50.00", "Card|0.00"]
        );
    });
}

#[test]
fn tax_that_was_charged_on_a_voucher_is_not_lost() {
    let mut till = Till::of(json!({"tax": {"rate": "10"}}), &["G,Gift card,20.00"]);
    let card = till.product("G").sc_id;
    till.put("Product2", &card, json!({"s_c__Is_Voucher__c": true}));
    sell(&mut till, "G", "card");
    let whole = values(&sales(&mut till, ""), "tax vouchers_sold voucher_tax");
    assert_eq!(whole, "0.00|22.00|2.00");
    till.run("office:open", "name=sales_report");
    assert_shows(&mut till, json!({}), "$2.00 of tax was charged on vouchers");
}

#[test]
fn a_product_has_its_own_name_and_a_label_its_weight() {
    let mut till = Till::with(&["W,Whisky,40.00", "P,Pears,1.50,2200001000001,kg"]);
    sell(&mut till, "W;quantity=3", "card");
    sell(&mut till, "W;name=Birthday present", "card");
    // Labels of 3.00 and 6.00 are 2 kg and 4 kg. The second comes back.
    for label in ["2200001003002", "2200001006003"] {
        till.run("cart:scan", &format!("code={label}"));
        till.pay("card");
    }
    till.run("order:return", "order_sc_id=<order_sc_id>");
    till.pay("card");
    open_and_closed(&mut till, |till| {
        let report = sales(till, "by=product");
        assert_eq!(rows(&report, "product quantity"), ["Whisky|4", "Pears|2"]);
    });

    let whisky = till.product("W").sc_id;
    till.run("product:save", &format!("product_id={whisky};name=Malt"));
    assert_eq!(rows(&sales(&mut till, "by=product"), "product")[0], "Malt");
}

#[test]
fn each_rate_has_the_net_that_it_was_charged_on() {
    let mut till = Till::of(
        json!({"tax": {"name": "GST", "rate": "5"}}),
        &["A,Lamp,100.00"],
    );
    till.run("product:save", "name=Bread;code=B;price=3;tax=exempt");
    sell(&mut till, "A", "card");
    till.put(
        "s_c__Tax__c",
        "pst",
        json!({"Name": "PST", "s_c__Rate_Percentage__c": 7, "tw_default": true}),
    );
    till.add("B");
    sell(&mut till, "A;quantity=3", "card");
    till.run("order:return", "order_sc_id=<order_sc_id>;quantities=0,1");
    till.pay("card");

    // Three lamps stay sold, of which two bore both rates.
    open_and_closed(&mut till, |till| {
        let report = sales(till, "by=tax");
        assert_eq!(
            rows(&report, "rate percent net tax"),
            [
                "GST|5|300.00|15.00",
                "PST|7|200.00|14.00",
                "No tax|?|3.00|0.00"
            ]
        );
        assert_eq!(
            values(&report, "net tax sales_total"),
            "303.00|29.00|332.00"
        );
    });
    till.run("office:open", "name=sales_report");
    assert_shows(
        &mut till,
        json!({"by": "tax"}),
        "Total $303.00 $29.00 $332.00",
    );
}

#[test]
fn tax_with_no_rates_has_a_row_of_its_own() {
    let mut till = Till::with(&[]);
    let shift = till.context["shift_sc_id"].as_str().unwrap().to_owned();
    let order = tillwright_store::Record::new("order", "o")
        .with("s_c__register_shift_id__c", &*shift)
        .with("s_c__submitted_date__c", "2026-03-10T15:00:00Z");
    let line = tillwright_store::Record::new("orderitem", "l")
        .with("orderid", "o")
        .with("totalprice", 11_i64)
        .with("s_c__tax_amount__c", 1_i64);
    let store = till.terminal().store();
    store.write(|tx| tx.insert_all(&[order, line])).unwrap();
    assert_eq!(
        rows(&sales(&mut till, "by=tax"), "rate net tax"),
        ["Rate not recorded|10.00|1.00"]
    );
}

#[test]
fn a_product_counts_in_one_category_and_one_brand() {
    let mut till = Till::with(&[]);
    till.import(
        "products.csv",
        "code,name,price,category,brand,variant_of,variant_of_name,variant\n\
         S1,Shirt S,20.00,Clothes,Acme,S,Shirt,S\n\
         H,Hat,8.00,Clothes,ACME,,,\n\
         M,Mug,4.00,Kitchen,,,,\n\
         N,Nail,1.00,,,,,\n",
    );
    let (hat, mug) = (till.product("H").sc_id, till.product("M").sc_id);
    till.put(
        "s_c__Product_Category__c",
        "gifts",
        json!({"Name": "Gifts"}),
    );
    for (product, is_primary) in [(&hat, false), (&mug, true)] {
        let link = json!({
            "s_c__Product_Id__c": product, "s_c__Category_Id__c": "gifts",
            "s_c__Primary__c": is_primary,
        });
        till.put(tillwright_store::object::CATEGORY_LINK, product, link);
    }
    till.put("Account", "potter", json!({"Name": "Potter"}));
    till.put("Product2", &mug, json!({"s_c__Brand_Id__c": "potter"}));
    for code in ["S1", "H", "M", "N"] {
        sell(&mut till, code, "card");
    }

    open_and_closed(&mut till, |till| {
        assert_eq!(
            rows(&sales(till, "by=category"), "category quantity total"),
            ["Clothes|2|28.00", "Gifts|1|4.00", "No category|1|1.00"]
        );
        let brands = rows(&sales(till, "by=brand"), "brand total").join(" ");
        assert_eq!(
            brands.to_lowercase(),
            "acme|28.00 potter|4.00 no brand|1.00"
        );
    });
}

#[test]
fn margin_is_of_the_sales_whose_cost_was_known_that_day() {
    let tax = json!({"tax": {"rate": "20", "inclusive": true}});
    let mut till = Till::of(tax, &["N,Nail,6.00"]);
    till.run("product:save", "name=Mug;code=M;price=12;cost=4");
    sell(&mut till, "N", "card");
    sell(&mut till, "M;quantity=5", "card");
    let order = till.context["order_sc_id"].as_str().unwrap().to_owned();
    till.run("product:save", "product_id=<product_id>;cost=9");
    let nail = till.product("N").sc_id;
    till.run("product:save", &format!("product_id={nail};cost=1"));
    for restock in [true, false] {
        let params = format!("order_sc_id={order};quantities=1;restock={restock}");
        till.run("order:return", &params);
        till.pay("card");
    }

    // Three mugs stay sold, at 10.00 net. They and the broken one cost 4.00 each.
    open_and_closed(&mut till, |till| {
        let report = sales(till, "by=product");
        let keys = "net cost margin uncosted";
        assert_eq!(values(&report, keys), "35.00|16.00|14.00|5.00");
        assert_eq!(
            rows(&report, keys),
            ["30.00|16.00|14.00|0.00", "5.00|?|?|5.00"]
        );
    });
    assert_eq!(
        exported(&mut till, ""),
        "day,sales,quantity,discount,tax,total,net,cost,margin,uncosted\n\
         2026-03-10,4,4,0.00,7.00,42.00,35.00,16.00,14.00,5.00\n"
    );
    till.run("office:open", "name=sales_report");
    assert_shows(&mut till, json!({}), "leave out $5.00 of sales");
}

#[test]
fn refunds_and_vouchers_leave_the_average_alone() {
    let mut till = Till::with(&["A,Lamp,30.00", "B,Bulb,10.00"]);
    till.run("voucher:sell", "amount=500");
    till.pay("card");
    sell(&mut till, "A", "card");
    sell(&mut till, "B", "card");
    till.run("order:return", "order_sc_id=<order_sc_id>");
    till.pay("card");
    till.run("office:open", "name=sales_report");
    assert_shows(&mut till, json!({}), "Average sale $20.00");
}
