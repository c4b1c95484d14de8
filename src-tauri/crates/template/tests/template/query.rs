use rust_decimal::dec;
use tillwright_template::Mode::{Html, Text};
use tillwright_template::{Distance, DistanceUnit, Operand, Query};

use crate::shop::{Shop, check, check_errors};

fn last_query(source: &str) -> Query {
    let shop = Shop::default();
    shop.render(source, Html).expect("the template is sound");
    shop.queries.take().pop().expect("it has a query")
}

fn summary(query: &Query) -> String {
    let conditions = query
        .conditions
        .iter()
        .map(|condition| match &condition.value {
            Operand::Data(data) => format!(" {}={}", condition.field, data.to_json()),
            Operand::Distance(_) => format!(" {}=distance", condition.field),
        });
    let order = query
        .order_by
        .iter()
        .map(|by| format!(" {}{}", if by.descending { '-' } else { '+' }, by.field));
    [query.object.clone()]
        .into_iter()
        .chain(conditions)
        .chain(order)
        .collect()
}

#[test]
fn every_form_of_the_tag_reaches_the_host() {
    let before = "{% assign table = 'Lead' %}{% assign ids = cart.items | map: 'product' | map: 'sfid' %}\
        {% capture like %}%{{ quote }}{% endcapture %}";
    for (markup, expected) in [
        ("‘Product2’ as r", "product2"),
        ("\"PRODUCT2\" as r", "product2"),
        ("Order as r", "order"),
        ("table as r", "lead"),
        ("'a' as r, Name: 'Wool Hat'", r#"a name="Wool Hat""#),
        (
            "'a' as r, x: '%hat%', y: 'W%', z: like",
            r#"a x="%hat%" y="W%" z="%O'Neil \"Jo\"""#,
        ),
        (
            "'a' as r, s_c__slug__c: ['hat', 'cap'], x: ['one'], y: []",
            r#"a s_c__slug__c=["hat","cap"] x=["one"] y=[]"#,
        ),
        ("'a' as r, sfid: ids", r#"a sfid=["01tA","01tB"]"#),
        (
            "'a' as r, n: '>10', n: '>=10', n: '<10', n: '<=10'",
            r#"a n=">10" n=">=10" n="<10" n="<=10""#,
        ),
        (
            "'a' as r, cost: 123.45, active: true, owner: nil",
            "a cost=123.45 active=true owner=null",
        ),
        (
            "'a' as r, d: '>=2026-01-01', t: '<14:31'",
            r#"a d=">=2026-01-01" t="<14:31""#,
        ),
        (
            "'a' as r, at: '>=2026-01-01T00:00:00Z'",
            r#"a at=">=2026-01-01T00:00:00Z""#,
        ),
        (
            "'a' as r,\ndata.color__c: 'blue',\ndata.size__c: 9",
            r#"a data.color__c="blue" data.size__c=9"#,
        ),
        (
            "'address__c' as r, account__c: current_account.sfid",
            r#"address__c account__c="001A""#,
        ),
        ("'a' as r order by 'name'", "a +name"),
        ("'a' as r order by \"createddate DESC\"", "a -createddate"),
        (
            "'a' as r, order: 1, on: true\norder by 'createddate asc'",
            "a order=1 on=true +createddate",
        ),
        (
            "'a' as r\norder by 's_c__end_date__c, name desc'",
            "a +s_c__end_date__c -name",
        ),
    ] {
        assert_eq!(
            summary(&last_query(&format!("{before}{{%- query {markup} -%}}"))),
            expected
        );
    }
}

#[test]
fn a_distance_struct_becomes_a_condition() {
    let query = last_query(
        "{# nearby #}{%- struct origin = “distance”, LAT_FIELD: “lat__s”, lng_field: “lng__s”,
           lat_value: cart.shipping_address.latitude, lng_value: 151.2093, units: “km”, gt: '1', lte: 25 -%}
         {%- query ‘s_c__collection_point__c’ as nearby, distance_km: origin order by ‘distance_km asc’ -%}",
    );
    assert_eq!(
        summary(&query),
        "s_c__collection_point__c distance_km=distance +distance_km"
    );
    let expected = Distance {
        lat_field: "lat__s".to_owned(),
        lng_field: "lng__s".to_owned(),
        lat_value: dec!(-33.87),
        lng_value: dec!(151.2093),
        units: DistanceUnit::Kilometres,
        gt: Some(dec!(1)),
        gte: None,
        lt: None,
        lte: Some(dec!(25)),
    };
    assert_eq!(query.conditions[0].value, Operand::Distance(expected));
}

#[test]
fn results_are_lists_of_records() {
    check(
        Text,
        r#"
        {% query 'a' as r %}{{ r.size }}{% for p in r %} {{ p.name }}{% endfor %} ==> 3 P0 P1 P2
        {% query 'a' as r %}{% for p in r limit: 1 %}{{ p.distance_km | round: 1 }} {{ p.custom_data.color__c }}{% endfor %} ==> 1.3 blue
        {% query 'a' as r %}{% query 'a' as s %}{{ r | concat: s | uniq | map: 'name' | join }} ==> P0 P1 P2
        {% query 'a' as r %}{% assign p = r[1] | cast: 'Product' %}{{ p.name }} {{ p.images.first.url }} {{ p | recordize | try: 'images' }}. ==> P1 /p.png .
        {% query 'a' as r %}{{ r.last | record_name }} {{ r.last | record_fields | join }} ==> product2 name twin
        {% query 'a' as r %}{{ r.first | json }} {{ r[7] | cast: 'Product' }}. ==> {"name":"P0","twin":"0"} .
    "#,
    );
}

#[test]
fn only_what_is_needed_is_read() {
    for (source, output, fetches, counts) in [
        ("", "", &[][..], 0),
        ("{{ r.size }} {{ r | size }}", "100000 100000", &[], 1),
        (
            "{{ r.first.name }}{% if r != empty %}{{ r[0].name }}{% endif %}",
            "P0P0",
            &[(0, 1)],
            0,
        ),
        ("{{ r.last.name }}", "P99999", &[(99_999, 1)], 1),
        (
            "{% for p in r limit: 10 offset: 5 %}{{ forloop.rindex0 }}{% endfor %}",
            "9876543210",
            &[(5, 10)],
            0,
        ),
        ("{{ r | slice: 4, 2 | map: 'name' }}", "P4P5", &[(4, 2)], 0),
        (
            "{% assign page = 3 %}{% paginate r by 2 %}{{ r | map: 'name' }}{% endpaginate %}",
            "P4P5",
            &[(4, 2)],
            1,
        ),
        (
            "{% for p in r %}{% if p.name == 'P300' %}!{% break %}{% endif %}{% endfor %}",
            "!",
            &[(0, 200), (200, 2000)],
            1,
        ),
        (
            "{% for p in r reversed %}{{ p.name }}{% break %}{% endfor %}",
            "P99999",
            &[(0, 200), (98_200, 1800)],
            1,
        ),
    ] {
        let shop = Shop::with_products(100_000);
        let rendered = shop
            .render(&format!("{{% query 'Product2' as r %}}{source}"), Text)
            .unwrap();
        assert_eq!(
            (
                &*rendered.output,
                &shop.fetches.take()[..],
                shop.counts.take()
            ),
            (output, fetches, counts),
            "{source}"
        );
    }
}

#[test]
fn a_loop_sees_each_record_once_whatever_the_page_boundaries() {
    for products in [0, 199, 200, 201, 2200, 2201] {
        let rendered = Shop::with_products(products).render(
            "{% query 'a' as r %}{% for p in r %}{{ p.name }}{% endfor %}",
            Text,
        );
        assert_eq!(
            rendered.unwrap().output,
            (0..products)
                .map(|index| format!("P{index}"))
                .collect::<String>()
        );
    }
}

#[test]
fn documented_errors() {
    check_errors("
        {% query 'a' %} ==> Liquid syntax error: valid syntax: {% query <object_name> as <variable_name> ... %}
        {% query 'a' as %} ==> valid syntax
        {% query 'a' as r, name %} ==> valid syntax
        {% query 'a' as r order by name %} ==> Liquid syntax error: order by clause must be quoted
        {% query 'a' as r order by 'name ascending' %} ==> Invalid order clause segment: expected '<field name> [asc|desc]'
        {% query 'a' as r order by 'name,' %} ==> Invalid order clause segment
        {% query 'a' as r, colour: 'red' %} ==> Invalid liquid query field: colour
        {% struct s = 'area' %} ==> unknown struct type 'area'
        {% struct s = 'distance', radius: 1 %} ==> a distance has no 'radius'
        {% struct s = 'distance', lat_field: 'a' %} ==> a distance needs 'lng_field'
    ");
}
