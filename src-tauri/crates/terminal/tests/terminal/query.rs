//! The `query` tag over a real till.

use std::cell::Cell;

use serde_json::{Value, json};
use tillwright_store::Record;
use tillwright_template::{Data, Engine, Entity, Host, Mode, Query, Variables};

use crate::till::Till;

fn put_all(till: &mut Till, object: &str, records: Value) {
    for fields in records.as_array().unwrap() {
        let id = format!("{object}-{}", fields["Name"].as_str().unwrap());
        till.put(object, &id, fields.clone());
    }
}

/// The names of what `{% query OBJECT as found REST %}` finds, in its order.
#[track_caller]
fn names(till: &mut Till, object: &str, rest: &str) -> String {
    till.render(&format!(
        "{{% query {object} as found{rest} %}}{{{{ found | map: 'name' | join: '/' }}}}"
    ))
}

#[track_caller]
fn expect(till: &mut Till, object: &str, cases: &[(&str, &str)]) {
    for (conditions, found) in cases {
        let rest = format!(", {conditions}");
        assert_eq!(names(till, object, &rest), *found, "{conditions}");
    }
}

#[track_caller]
fn failure(till: &mut Till, liquid: &str) -> String {
    let reply = till.send(json!({"render": liquid}));
    assert_eq!(reply["error"]["code"], "template", "{liquid}: {reply}");
    reply["error"]["message"].as_str().unwrap().into()
}

fn pantry() -> Till {
    let mut till = Till::with(&[]);
    let products = json!([
        {"Name": "Green Tea", "Id": "01t000000000001AAA", "s_c__Slug__c": "green-tea",
         "s_c__Cost_Price__c": 3.5, "Origin__c": "Japan", "Grade__c": 2,
         "CreatedDate": "2026-01-05T10:00:00Z"},
        {"Name": "Teapot", "s_c__Slug__c": "teapot", "s_c__Cost_Price__c": 12.25,
         "Origin__c": "Japan", "Grade__c": 10, "s_c__Booking_Require_Attendee_Details__c": true,
         "CreatedDate": "2026-02-01T03:00:00Z"},
        {"Name": "Éclair 50%", "s_c__Slug__c": "e_clair", "Origin__c": "France",
         "CreatedDate": "2026-01-20T10:00:00Z"},
        {"Name": "ΟΔΟΣΑ", "CreatedDate": "2025-12-31T10:00:00Z"},
    ]);
    put_all(&mut till, "Product2", products);
    till
}

#[test]
fn an_object_is_named_in_any_case_bare_or_by_a_variable() {
    let mut till = pantry();
    let all = "Green Tea/Teapot/Éclair 50%/ΟΔΟΣΑ";
    for object in ["'Product2'", "\"PRODUCT2\"", "‘product2’", "Product2"] {
        assert_eq!(names(&mut till, object, ""), all);
    }
    let by_variable = "{% assign what = 'Product2' %}{% query what as found %}{{ found.size }}";
    assert_eq!(till.render(by_variable), "4");
    for object in ["Campaign", "Lead", "Order", "s_c__Tag__c", "unheard_of__c"] {
        assert_eq!(names(&mut till, object, ""), "");
    }
}

#[test]
fn text_matches_whole_by_pattern_or_from_a_list_in_any_case() {
    let cases = [
        ("name: 'GREEN tea'", "Green Tea"),
        ("name: 'tea'", ""),
        ("name: '%tea%'", "Green Tea/Teapot"),
        ("name: 'tea%'", "Teapot"),
        ("name: '%TEA'", "Green Tea"),
        ("name: 'éCLAIR%'", "Éclair 50%"),
        ("name: 'e\u{301}clair%'", "Éclair 50%"),
        ("name: 'οδος%'", "ΟΔΟΣΑ"),
        ("name: ['TEAPOT', 'éclair 50%']", "Teapot/Éclair 50%"),
        ("name: ['tea%']", ""),
        ("name: []", ""),
        ("name: '>A'", ""),
        ("name: \"' OR 1=1 --\"", ""),
        ("s_c__slug__c: '%_%'", "Éclair 50%"),
        ("s_c__slug__c: nil", "ΟΔΟΣΑ"),
        ("name: '%tea%', s_c__slug__c: 'teapot'", "Teapot"),
    ];
    expect(&mut pantry(), "'Product2'", &cases);
}

#[test]
fn numbers_and_checkboxes_compare_as_what_they_are() {
    let mut till = pantry();
    let cases = [
        ("s_c__cost_price__c: 12.25", "Teapot"),
        ("s_c__cost_price__c: '3.50'", "Green Tea"),
        ("s_c__cost_price__c: [3.5, 12.25]", "Green Tea/Teapot"),
        ("s_c__cost_price__c: '>much'", ""),
        ("s_c__booking_require_attendee_details__c: true", "Teapot"),
        (
            "s_c__booking_require_attendee_details__c: false, name: '%tea%'",
            "Green Tea",
        ),
    ];
    expect(&mut till, "'Product2'", &cases);

    let promotions = json!([
        {"Name": "Nine", "s_c__Usage_Limit__c": 9, "s_c__Active__c": true, "CreatedDate": "2026-01-01T00:00:00Z"},
        {"Name": "Ten", "s_c__Usage_Limit__c": 10, "s_c__Active__c": false},
        {"Name": "Hundred", "s_c__Usage_Limit__c": 100, "s_c__Active__c": true, "CreatedDate": "2026-02-01T00:00:00Z"},
    ]);
    put_all(&mut till, "s_c__Promotion__c", promotions);
    let cases = [
        ("s_c__usage_limit__c: '>10'", "Hundred"),
        ("s_c__usage_limit__c: '>=10'", "Ten/Hundred"),
        ("s_c__usage_limit__c: '<10'", "Nine"),
        ("s_c__usage_limit__c: '<= 10'", "Nine/Ten"),
        (
            "s_c__usage_limit__c: '>9', s_c__usage_limit__c: '<11'",
            "Ten",
        ),
        (
            "s_c__usage_limit__c: '>0', s_c__active__c: true\norder by 'createddate desc'",
            "Hundred/Nine",
        ),
    ];
    expect(&mut till, "'s_c__Promotion__c'", &cases);
}

#[test]
fn dates_and_times_compare_and_a_bad_one_finds_nothing() {
    let mut till = pantry();
    // The teapot came at 21:00 on 31 January in Chicago.
    let cases = [
        ("createddate: '>=2026-01-20T10:00:00Z'", "Teapot/Éclair 50%"),
        ("createddate: '>2026-01-20T11:00:00+01:00'", "Teapot"),
        ("createddate: '2026-01-31'", "Teapot"),
        ("createddate: '>=2026-02-01'", ""),
        ("createddate: '>2026-01-31 20:59'", "Teapot"),
        ("createddate: '<=2026-01-05'", "Green Tea/ΟΔΟΣΑ"),
        ("createddate: '<=9999-12-31', name: 'teapot'", "Teapot"),
        ("createddate: '>2023-21-02'", ""),
    ];
    expect(&mut till, "'Product2'", &cases);

    let slots = json!([
        {"Name": "Early", "s_c__Start_Date__c": "2025-12-31", "s_c__End_Date__c": "2026-03-01", "s_c__Start_Time__c": "14:30:00.000Z"},
        {"Name": "Late", "s_c__Start_Date__c": "2026-01-01", "s_c__End_Date__c": "2026-03-01", "s_c__Start_Time__c": "14:31:00.000Z"},
        {"Name": "Brief", "s_c__End_Date__c": "2026-02-01"},
    ]);
    put_all(&mut till, "s_c__Availability__c", slots);
    let cases = [
        ("s_c__start_date__c: '>=2026-01-01'", "Late"),
        ("s_c__start_date__c: '>2026-01-01'", ""),
        ("s_c__start_date__c: ['2025-12-31', '2027-01-01']", "Early"),
        ("s_c__start_date__c: '<2026-02-30'", ""),
        ("s_c__start_time__c: '<14:31'", "Early"),
        ("s_c__start_time__c: '<=14:31'", "Early/Late"),
        ("s_c__start_time__c: '14:31'", "Late"),
        ("s_c__start_time__c: '<25:00'", ""),
        ("order by 's_c__end_date__c, name DESC'", "Brief/Late/Early"),
    ];
    expect(&mut till, "'s_c__Availability__c'", &cases);
    let time = "{% query 's_c__Availability__c' as r %}{{ r.first.s_c__start_time__c }}";
    assert_eq!(till.render(time), "14:30:00");
}

#[test]
fn custom_fields_need_a_mapping_or_a_record_that_holds_them() {
    let mut till = pantry();
    let cases = [
        ("data.origin__c: 'japan', data.grade__c: '>2'", "Teapot"),
        ("data.Origin__c: ['France']", "Éclair 50%"),
        (
            "data.origin__c: 'j%' order by 'data.grade__c desc'",
            "Teapot/Green Tea",
        ),
    ];
    expect(&mut till, "'Product2'", &cases);

    let unmapped = "{% query 'Product2' as r, data.best_before__c: '>2026-01-01' %}{{ r.size }}";
    assert!(
        failure(&mut till, unmapped).ends_with("Invalid liquid query field: data.best_before__c")
    );
    let mapping = json!({"s_c__Object_API_Name__c": "Product2", "s_c__Field_API_Name__c": "Best_Before__c", "s_c__Data_Type__c": "date"});
    till.put("s_c__Custom_Data_Mapping__c", "best-before", mapping);
    assert_eq!(till.render(unmapped), "0");
}

#[test]
fn a_reference_is_found_by_either_id() {
    let mut till = pantry();
    till.put(
        "Account",
        "acme",
        json!({"Name": "Acme", "Id": "001000000000001AAA"}),
    );
    till.put(
        "Contact",
        "ada",
        json!({"FirstName": "Ada", "LastName": "Byron", "AccountId": "acme"}),
    );
    let sites = json!([
        {"Name": "Dock", "Account__c": "acme"},
        {"Name": "Yard", "Account__c": "001000000000001AAA"},
        {"Name": "Elsewhere", "Account__c": "other"},
    ]);
    put_all(&mut till, "Site__c", sites);
    till.run("cart:add_contact", "contact_sc_id=ada");
    let cases = [
        ("account__c: current_account.sfid", "Dock/Yard"),
        ("account__c: current_account", "Dock/Yard"),
        ("account__c: '001000000000001'", "Dock/Yard"),
    ];
    expect(&mut till, "'site__c'", &cases);
    expect(
        &mut till,
        "'Contact'",
        &[("firstname: 'ada', lastname: 'BYRON'", "Ada Byron")],
    );
    let cases = [(
        "sfid: ['01t000000000001AAA', 'Product2-Teapot'] order by 'name'",
        "Green Tea/Teapot",
    )];
    expect(&mut till, "'Product2'", &cases);
}

#[test]
fn one_query_finds_the_carts_products_and_two_can_be_merged() {
    let mut till = Till::with(&["A,Apple,1.00", "B,Bean,2.00", "C,Corn,3.00"]);
    till.add("A");
    till.add("C");
    let liquid = "{% assign ids = current_cart.items | map: 'product' | map: 'sfid' %}\
        {% query 'Product2' as held, sfid: ids order by 'name' %}\
        {% query 'Product2' as more, productcode: ['b', 'c'] %}\
        {{ held | concat: more | uniq | map: 'name' | join }}";
    assert_eq!(till.render(liquid), "Apple Corn Bean");

    let liquid = "{% assign codes = (1..40000) | join: ',' | append: ',b' | split: ',' %}\
        {% query 'Product2' as r, productcode: codes %}{{ r.first.name }}";
    assert_eq!(till.render(liquid), "Bean");
}

#[test]
fn distance_filters_sorts_and_is_reported() {
    let mut till = Till::with(&[]);
    let at = |name: &str, longitude: f64| json!({"Name": name, "s_c__Geolocation__Latitude__s": 0, "s_c__Geolocation__Longitude__s": longitude});
    let points = json!([{"Name": "Nowhere"}, at("Far", 2.0), at("Near", -0.1), at("Middle", 1.0)]);
    put_all(&mut till, "s_c__Collection_Point__c", points);
    let mut nearest = |options: &str| {
        till.render(&format!(
            "{{% struct here = “distance”, lat_field: 's_c__geolocation__latitude__s', \
             lng_field: 's_c__geolocation__longitude__s', lat_value: 0, lng_value: 0, {options} %}}\
             {{% query 's_c__collection_point__c' as points, away: here order by 'away asc' %}}\
             {{% for point in points limit: 5 %}}{{{{ point.name }}}}\
             {{% if point.away %}} {{{{ point.away | round: 1 }}}}{{% endif %}};{{% endfor %}}"
        ))
    };
    // A degree of the equator is 6,371 km × π / 180 = 111.19 km, or 69.09 miles.
    assert_eq!(
        nearest("units: 'km'"),
        "Near 11.1;Middle 111.2;Far 222.4;Nowhere;"
    );
    assert_eq!(nearest("units: 'km', lte: 25"), "Near 11.1;");
    assert_eq!(nearest("units: 'mi', gt: 7, lt: 100"), "Middle 69.1;");
    assert_eq!(nearest("units: 'mi', gte: 100"), "Far 138.2;");

    let ada = json!({"LastName": "Byron", "MailingLatitude": 0, "MailingLongitude": 1.1});
    till.put("Contact", "ada", ada);
    till.run("cart:add_contact", "contact_sc_id=ada");
    let from_the_cart = "{# Within reach #}{% struct home = 'distance', units: 'km', lte: 25, \
        lat_field: 's_c__geolocation__latitude__s', lat_value: cart.shipping_address.latitude, \
        lng_field: 's_c__geolocation__longitude__s', lng_value: cart.shipping_address.longitude %}\
        {% query 's_c__collection_point__c' as points, away: home %}{{ points | map: 'name' | join }}";
    assert_eq!(till.render(from_the_cart), "Middle");
}

#[test]
fn a_record_shows_its_fields_and_casts_to_its_drop_and_back() {
    let mut till = Till::with(&["A,Apple,1.50"]);
    let id = till.product("A").sc_id;
    till.put(
        "Product2",
        &id,
        json!({"Origin__c": "Kent", "IsDeleted": false}),
    );
    let mut show = |liquid: &str| {
        till.render(&format!(
            "{{% query 'Product2' as r %}}{{% assign record = r.first %}}{liquid}"
        ))
    };
    assert_eq!(show("{{ record.sfid }}"), id);
    assert_eq!(show("{{ record.createddate }}"), "2026-03-10T14:00:00Z");
    assert_eq!(
        show("{{ record.custom_data | json }}"),
        r#"{"origin__c":"Kent"}"#
    );
    assert_eq!(
        show("{{ record.id }}{{ record.isdeleted }}{{ record.pricing }}"),
        ""
    );
    assert_eq!(show("{{ record | record_name }}"), "product2");
    let fields = show("{{ record | record_fields | join }}");
    let has = |name| fields.split(' ').any(|field| field == name);
    assert!(has("sfid") && has("origin__c") && has("s_c__upc__c") && !has("isdeleted"));
    let cast = "{% assign product = record | cast: 'Product' %}{{ product.pricing.price | money }} \
        {% assign back = product | recordize %}{{ back.productcode }}{{ back.pricing }}";
    assert_eq!(show(cast), "$1.50 A");
}

#[test]
fn mistakes_are_named() {
    let mut till = pantry();
    for (liquid, cause) in [
        (
            "{% query 'Product2' %}",
            "valid syntax: {% query <object_name> as <variable_name> ... %}",
        ),
        (
            "{% query 'Product2' as r order by name %}",
            "order by clause must be quoted",
        ),
        (
            "{% query 'Product2' as r, colour: 'red' %}",
            "Invalid liquid query field: colour",
        ),
        (
            "{% query 'Product2' as r, id: 1 %}",
            "Invalid liquid query field: id",
        ),
        (
            "{% query 'site__c' as r, town__c: 'x' %}",
            "Invalid liquid query field: town__c",
        ),
        (
            "{% query 'Product2' as r order by 'colour' %}",
            "Invalid order clause: unknown field \"colour\"",
        ),
        (
            "{% query 'Product2' as r order by 'name,' %}",
            "expected '<field name> [asc|desc]'",
        ),
        (
            "{% query 'Prodcut2' as r %}",
            "Invalid liquid query object: prodcut2",
        ),
        (
            "{% query 'journal' as r %}",
            "Invalid liquid query object: journal",
        ),
        (
            "{{ current_store | cast: 'Product' }}",
            "a s_c__store__c record is no Product",
        ),
        (
            "{{ current_store | cast: 'Spoon' }}",
            "there is no drop named 'Spoon'",
        ),
    ] {
        let message = failure(&mut till, liquid);
        assert!(message.ends_with(cause), "{liquid}: {message}");
    }
}

#[test]
fn secrets_cannot_be_read_filtered_on_or_sorted_by() {
    let mut till = Till::with(&[]);
    let secrets = [
        "s_c__register_code__c",
        "s_c__pin__c",
        "smtp_password__c",
        "tw_refresh_token",
    ];
    let mut outlet = till.records("s_c__outlet__c").remove(0);
    secrets.iter().for_each(|field| outlet.set(field, "hush"));
    till.terminal().store().write(|tx| tx.put(&outlet)).unwrap();
    for (key, value, available) in [
        ("embed.Secret", "hush", true),
        ("private", "hush", false),
        ("motto", "Fresh", true),
    ] {
        let fields = json!({"s_c__Key__c": key, "s_c__Value__c": value, "s_c__Available_In_Liquid__c": available});
        till.put("s_c__Store_Variable__c", key, fields);
    }

    for field in secrets {
        for rest in [
            format!(", {field}: 'h%'"),
            format!(", data.{field}: 'h%'"),
            format!(" order by '{field}'"),
        ] {
            let message = failure(
                &mut till,
                &format!("{{% query 's_c__Outlet__c' as r{rest} %}}"),
            );
            assert!(message.contains("Invalid"), "{message}");
        }
        let read = format!("{{{{ current_outlet.{field} }}}}{{{{ current_outlet.data.{field} }}}}");
        assert_eq!(till.render(&read), "");
    }
    let dump = till.render(
        "{{ current_outlet.register_code }}{{ current_outlet | recordize | json }}\
         {{ current_outlet.custom_data | json }}{{ current_user | recordize | json }}\
         {% query 's_c__Store_Variable__c' as all %}{{ all | json }}",
    );
    assert!(
        dump.contains("Fresh") && !dump.contains("hush") && !dump.contains("argon"),
        "{dump}"
    );
    let guess = "{% query 's_c__Store_Variable__c' as r, s_c__value__c: 'h%' %}{{ r.size }}";
    assert_eq!(till.render(guess), "0");
    let by_id = till.send(json!({"render": "{{ record.value }}", "record": "private"}));
    assert_eq!(by_id["output"], "");
    failure(&mut till, "{% query 'pins' as r %}");
}

/// Counts the rows that the till's database hands to a template.
struct Counting<'a>(&'a dyn Host, Cell<usize>);

impl Host for Counting<'_> {
    fn attribute(&self, entity: &Entity, name: &str) -> Result<Data, String> {
        self.0.attribute(entity, name)
    }

    fn check_query(&self, query: &Query) -> Result<(), String> {
        self.0.check_query(query)
    }

    fn count(&self, query: &Query) -> Result<usize, String> {
        self.0.count(query)
    }

    fn fetch(&self, query: &Query, offset: usize, limit: usize) -> Result<Vec<Data>, String> {
        let rows = self.0.fetch(query, offset, limit)?;
        self.1.set(self.1.get() + rows.len());
        Ok(rows)
    }
}

#[test]
fn a_limit_of_ten_over_a_hundred_thousand_records_reads_ten() {
    let mut till = Till::with(&[]);
    let tickets =
        (0..100_000_usize).map(|n| Record::new("ticket__c", n.to_string()).with("n__c", n));
    let store = till.terminal().store();
    store
        .write(|tx| {
            tickets
                .into_iter()
                .try_for_each(|ticket| tx.put(&ticket).map(drop))
        })
        .unwrap();

    for (body, output, rows) in [
        (
            "{% for t in all limit: 10 %}{{ t.n__c }}{% endfor %}",
            "0123456789",
            10,
        ),
        (
            "{% paginate all by 3 %}{% for t in all %}{{ t.n__c }}{% endfor %}{% endpaginate %}",
            "012",
            3,
        ),
        ("{{ all.last.n__c }}", "99999", 1),
        ("{{ all.size }}", "100000", 0),
    ] {
        let source = format!("{{% query 'ticket__c' as all %}}{body}");
        let seen = till.terminal().as_host(|host| {
            let host = Counting(host, Cell::new(0));
            let rendered =
                Engine::new().render("test", &source, &Variables::new(), &host, Mode::Text);
            (rendered.unwrap().output, host.1.get())
        });
        assert_eq!(seen.unwrap(), (output.to_owned(), rows), "{body}");
    }
}
