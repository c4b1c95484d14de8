//! What the till's Liquid has beyond the standard.

use rust_decimal::dec;
use tillwright_template::Mode::{Html, Text};
use tillwright_template::{ActionCall, Data, Engine, Map, NoHost, Variables};

use crate::shop::{Shop, check};

#[test]
fn syntax() {
    check(
        Text,
        "
        a{# {{ 1 }} ⏎ #}b ==> ab
        p{#id} {# note #}. ==> p{#id} .
        {% if lines[0].taxed? %}y{% endif %} ==> y
        {{ ‘a’ | append: “b” | append, 'c' }} {{ 'it’s' }} ==> abc it’s
        {{ 'a' | no_such_filter }} ==>
    ",
    );
}

#[test]
fn money_and_numbers() {
    check(Text, "
        {{ 12 | money }} {{ 12.7 | money }} {{ -1234567.005 | money }} {{ '3.5' | money }} ==> $12 $12.70 -$1,234,567.01 $3.50
        {{ 12 | money, compact: false }} {{ 12.70 | money: compact: true }} {{ 5 | money, unit: '€' }} ==> $12.00 $12.7 €5
        {{ -0.001 | money }}{{ missing | money }} ==> $0
        {{ 5 | money_with_currency }} {{ 5 | money_without_currency }} {{ 5.00 | money_without_trailing_zeros }} ==> $5.00 AUD 5.00 $5
        {{ 1234.56789 | number }} {{ 2.50 | number }} {{ 2.5 | number, precision: 2 }} {{ 1999.5 | points }} ==> 1,234.568 2.5 2.50 2,000
        {{ 1234.5 | number, delimiter: '.', separator: ',' }} {{ 'x' | finite }}{{ '2.5' | cast: 'number' | plus: 1 }} ==> 1.234,5 3.5
    ");
}

#[test]
fn translation() {
    check(
        Text,
        "
        {{ 'Pay %{amount}' | t: amount: '$5' }} ==> Pagar $5
        {{ '%{a} of %{b} %{c}' | t, a: '%{b}', b: 2 }} ==> %{b} of 2 %{c}
    ",
    );
}

#[test]
fn times_are_in_the_stores_zone() {
    check(Text, "
        {{ '2026-03-01T15:30:00Z' | date: '%a %-d %b %Y, %l:%M %p %z' }} ==> Mon 2 Mar 2026,  1:30 AM +1000
        {{ '2026-03-01T15:30:00Z' | date: '%F %R', timezone: 'UTC' }} ==> 2026-03-01 15:30
        {{ '2026-03-01' | date: '%d/%m %H:%M' }} {{ '14:30:00' | date: '%I%P' }} ==> 01/03 00:00 02pm
        {{ 'July 4, 2026 9:05 pm' | date: '%j %T' }} {{ '4 Jul 2026' | date: '%x' }} {{ 0 | date: '%Y %H' }} ==> 185 21:05:00 07/04/26 1970 10
        {{ '2026-03-01 09:00:00 -0500' | datetime }} {{ 'soon' | date: '%Y' }} ==> 2026-03-02T00:00:00+10:00 soon
        {{ 'now' | date: '%H.%L %%L %J' }} {{ '' | today }} {{ 'UTC' | now }} ==> 06.000 %L %J 2026-03-02 2026-03-01T20:00:00+00:00
        {{ '2026-01-31' | date_add: months: 1, days: -1 | date: '%F' }} ==> 2026-02-27
        {{ '2026-03-01T17:30:00Z' | time_ago }}; {{ '2026-03-02T20:00:00Z' | time_ago }} ==> 2 hours ago; in 1 day
        {{ 3725 | time_duration }}; {{ 0 | time_duration }} ==> 1 hour 2 minutes 5 seconds; 0 seconds
    ");
}

#[test]
fn text() {
    check(
        Text,
        r#"
        {{ quote | j }} {{ '&amp;lt; &gt;' | unescape }} {{ ' Café & Tea! ' | parameterize }} ==> O\u0027Neil \u0022Jo\u0022 &lt; > café-tea
        {{ lines[0] | json }} ==> {"name":"Tea","price":4.1,"aisle":"b","taxed?":true}
        {{ '{"b": [0.10, null], "a": "x"}' | deserialize | serialize }} ==> {"b":[0.1,null],"a":"x"}
        {{ '/a?x=1&y=2#top' | params: x: 'b c', y: nil }} ==> /a?x=b+c#top
        {{ 'SKU-42' | match: '-(\d+)' | last }} {{ ['a1', 'b'] | match: '\d' }} ==> 42 a1
        {{ '**a**' | markdown }} ==> <p><strong>a</strong></p>⏎
    "#,
    );
}

#[test]
fn lists_and_maps() {
    check(
        Text,
        r#"
        {% assign groups = lines | group_by: 'aisle' %}{{ groups | keys }} {{ groups.b.size }} ==> ba 2
        {{ lines | pluck: 'aisle' }} {{ lines | pluck: 'name', 'aisle' | first | json }} ==> bab ["Tea","b"]
        {{ (1..3) | union: [3, 4] }} {{ (1..3) | intersection: [3, 4] }} {{ (1..3) | difference: [3, 4] }} ==> 1234 3 12
        {{ (1..4) | only: 2, 3 }} {{ (1..4) | except: [2, 3] }} {{ (1..4) | contains: 4 }} ==> 23 14 true
        {{ (1..4) | sample: 9 | sort }} {{ [5, 5] | sample }} {{ (1..4) | paginate: 2 | depaginate }} ==> 1234 5 12
        {% new List a %}{% assign b = a | push: 2 | unshift: 1 | insert: -1, 3 %}{{ a }} {{ b | pop | shift }} {{ b }} ==> 123 2 2
        {{ pair | merge: b: 3 | set_key: 'c', 4 | unset_key: 'z' | json }} {{ pair | values }} ==> {"a":2,"b":3,"c":4} 12
        {{ lines | collect_keys: 'name' | rename_keys: name: 'n' | last | json }} {{ pair | only: 'a' | keys }} ==> {"n":"Jam"} a
        {% new Map m = '{"a": 1}' %}{% new UUID id %}{% new Rand n, min: 4, max: 4 %}{{ m.a }} {{ id.size }} {{ n }} ==> 1 36 4
    "#,
    );
}

#[test]
fn paginate() {
    check(Text, "
        {% paginate cart.items by 1 %}{{ cart.items.size }} {{ cart.items[0].product.sfid }} {{ paginate.next.url }}{% endpaginate %} {{ cart.items.size }} ==> 1 01tA ?page=2 2
        {% assign all = (1..7) %}{% assign page = 99 %}{% paginate all by 3 %}{{ all }} {{ paginate.current_page }}/{{ paginate.pages }} {{ paginate.current_offset }}{{ paginate.next }}{% endpaginate %} ==> 7 3/3 6
        {% assign all = (1..9) %}{% assign p = 5 %}{% paginate all by 1, as: 'p', window: 1 %}{% for part in paginate.parts %}{% if part.gap? %}~{% elsif part.current? %}*{% else %}{{ part.page }}{% endif %}{% endfor %}{% endpaginate %} ==> 1~4*6~9
    ");
}

#[test]
fn actions_are_collected_with_unescaped_parameters() {
    let source = "{% capture note %}<{{ quote }}>{% endcapture %}\
        {% if false %}{% action 'lock' %}{% endif %}{% action 'cart:note', text: note, amount: 1.50 %}";
    let rendered = Shop::default().render(source, Html).unwrap();
    let params = Map::from_iter([
        ("text", "<O'Neil \"Jo\">".into()),
        ("amount", dec!(1.5).into()),
    ]);
    assert_eq!(
        rendered.actions,
        [ActionCall {
            name: "cart:note".to_owned(),
            params
        }]
    );
    assert_eq!(rendered.output, "");
}

#[test]
fn an_outline_lists_what_a_template_refers_to() {
    let source = "{% render 'row' %}\n{% if false %}{% action 'nav:home', x: 1 %}{% endif %}\n\
        {% struct d = 'distance' %}{% query 'Order' as o, Status: 1, far: d order by 'far, name' %}\n\
        {% liquid\n echo 'Pay' | t | shout %}";
    let outline = Engine::new().check("view", source).unwrap();
    let mentions = [
        &outline.partials,
        &outline.unknown_filters,
        &outline.translations,
    ];
    let mentions = mentions.map(|list| {
        list.iter()
            .map(|found| (found.name.as_str(), found.line))
            .collect::<Vec<_>>()
    });
    assert_eq!(mentions, [[("row", 1)], [("shout", 5)], [("Pay", 5)]]);
    let (action, query) = (&outline.actions[0], &outline.queries[0]);
    assert_eq!(
        (&*action.name, action.params.join(","), action.line),
        ("nav:home", "x".to_owned(), 2)
    );
    assert_eq!(
        (&*query.object, query.fields.join(","), query.line),
        ("order", "status,name".to_owned(), 3)
    );
}

#[test]
fn one_engine_serves_many_threads_and_edited_sources() {
    let engine = Engine::new();
    std::thread::scope(|threads| {
        for thread in 0..2_i64 {
            let engine = &engine;
            threads.spawn(move || {
                let variables = Variables::from_iter([("n", thread.into())]);
                for edit in 0..1100 {
                    let rendered = engine.render(
                        "view",
                        &format!("{{{{ n }}}}/{edit}"),
                        &variables,
                        &NoHost,
                        Text,
                    );
                    assert_eq!(rendered.unwrap().output, format!("{thread}/{edit}"));
                }
            });
        }
    });
}

#[test]
fn json_numbers_keep_their_digits() {
    let json: serde_json::Value = serde_json::from_str("[1, 0.10, 1e2, 1e99]").unwrap();
    assert_eq!(
        Data::from(json).to_json().to_string(),
        r#"[1,0.10,100,"1e+99"]"#
    );
}
