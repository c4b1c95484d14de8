//! Seeded searches for panics, inexact money and data that escapes its place.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};
use rust_decimal::Decimal;
use tillwright_template::{Data, Engine, Mode, NoHost, Variables};

use crate::shop::Shop;

const FRAGMENTS: &str = "{{ }} {% %} {{- -%} {%- {# #} { } - # \n \r é 日 ' \" ‘ ’ “ ” | : , . .. ( ) [ ] = == < ? 0 1.5 \
    a lines if else endif for in endfor case when endcase raw endraw comment endcomment liquid doc enddoc capture endcapture \
    assign cycle tablerow render query as order by struct paginate new <script> </script> <a onclick= href= <!-- &quot; \\ ` /";

const FILTERS: &str = "abs append at_least base64_decode base64_url_safe_decode capitalize cast ceil collect_keys compact \
    concat contains date date_add datetime default deserialize difference divided_by escape escape_once except find first \
    floor group_by has insert intersection j join json keys last map markdown match merge minus modulo money newline_to_br now \
    number only paginate parameterize params pluck plus pop push raw record_name reject remove_last rename_keys replace \
    reverse round sample set_key shift size slice sort sort_natural split strip_html sum t time_ago time_duration times \
    truncate truncatewords try union uniq url_decode where";

const OPERANDS: &str = "nil true 0 -1 3 0.0 -2.55 9223372036854775807 -9223372036854775808 79228162514264337593543950335 \
    0.0000000000000000000000000001 '' 'é日' '%' '%99999N%é%:' '-' 'now' '9999-12-31T23:59:59Z' 'name' lines pair icon tag r r.first \
    (1..3) (5..1) (-9223372036854775808..9223372036854775807) [nil,1,'a',[2,3]]";

fn any_of(words: &'static str) -> impl Strategy<Value = &'static str> {
    select(words.split(' ').collect::<Vec<_>>())
}

fn filter() -> impl Strategy<Value = String> {
    (any_of(FILTERS), vec(any_of(OPERANDS), 0..3))
        .prop_map(|(name, arguments)| format!(" | {name}: {}", arguments.join(", ")))
}

fn render(
    source: &str,
    variables: impl IntoIterator<Item = (&'static str, Data)>,
    mode: Mode,
) -> String {
    let rendered = Engine::new().render(
        "view",
        source,
        &Variables::from_iter(variables),
        &NoHost,
        mode,
    );
    rendered.expect("the template is sound").output
}

/// Renders without a panic; an error must point into the source.
fn survives(source: &str) -> bool {
    let last_line = source.matches('\n').count() + 1;
    Shop::with_products(3)
        .render(source, Mode::Html)
        .err()
        .is_none_or(|error| (1..=last_line).contains(&error.line))
}

proptest! {
    #![proptest_config(Config { cases: 2000, rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..Config::default() })]

    #[test]
    fn no_source_panics(parts in vec((any_of(FRAGMENTS), select(vec!["", " "])), 0..24), open in select(vec!["", "{{", "{% liquid "])) {
        let inner: String = parts.into_iter().flat_map(|(part, gap)| [part, gap]).collect();
        let source = [open, &inner, "}} %}"].concat();
        prop_assert!(survives(&source));
    }

    #[test]
    fn no_operand_panics(input in any_of(OPERANDS), filters in vec(filter(), 1..3)) {
        let source = format!("{{% query 'a' as r %}}{{{{ {input}{} }}}}", filters.concat());
        prop_assert!(survives(&source));
    }

    #[test]
    fn no_loop_option_panics(list in any_of(OPERANDS), offset in any_of(OPERANDS), limit in any_of(OPERANDS)) {
        let source = format!(
            "{{% query 'a' as r %}}{{% assign l = {list} %}}{{% assign page = {offset} %}}{{{{ l[page] }}}}\
             {{% tablerow i in l reversed offset: page limit: {limit} cols: page %}}\
             {{{{ tablerowloop.row }}}}{{{{ tablerowloop.rindex }}}}{{% break %}}{{% endtablerow %}}\
             {{% paginate l by {limit} %}}{{% endpaginate %}}"
        );
        prop_assert!(survives(&source));
    }

    #[test]
    fn money_matches_arithmetic_in_cents(price in 0..10_i64.pow(13), quantity in 1..1000_i64, fee in 0..10_000_i64) {
        let variables = [("price", Decimal::new(price, 2).into()), ("quantity", quantity.into()), ("fee", Decimal::new(fee, 2).into())];
        let total = render("{{ price | times: quantity | plus: fee | money, compact: false | remove: ',' }}", variables, Mode::Text);
        let cents = price * quantity + fee;
        prop_assert_eq!(total, format!("${}.{:02}", cents / 100, cents % 100));
    }

    #[test]
    fn a_handlers_string_gives_back_exactly_the_data(text in "[ -~\n\u{2028}é]{0,12}") {
        let page = render("<a onclick=\"go('{{ text }}')\">", [("text", text.as_str().into())], Mode::Html);
        let inside = &page["<a onclick=\"go('".len()..page.len() - "')\">".len()];
        prop_assert!(!inside.contains(['\'', '"', '&', '<', '\n']));
        prop_assert_eq!(serde_json::from_str::<String>(&format!("\"{inside}\"")).unwrap(), text);
    }
}
