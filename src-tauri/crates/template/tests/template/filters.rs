//! Standard Liquid's filters.

use tillwright_template::Mode::Text;

use crate::shop::check;

#[test]
fn arithmetic_is_exact() {
    check(Text, "
        {{ 0.1 | plus: 0.2 }} {{ 1.10 | minus: 1.1 }} {{ 19.99 | times: 3 }} ==> 0.3 0.0 59.97
        {{ 1.005 | round: 2 }} {{ -2.5 | round }} {{ 1250 | round: -2 }} {{ 3 | round: 2 }} ==> 1.01 -3 1300 3
        {{ 90071992547409.93 | plus: 0.01 }} ==> 90071992547409.94
        {{ 9223372036854775807 | plus: 1 }} ==> 9223372036854775808
        {{ 7 | divided_by: 2 }} {{ -7 | divided_by: 2 }} {{ 7 | divided_by: 2.0 }} {{ 8 | divided_by: 2.0 }} ==> 3 -4 3.5 4.0
        {{ 2 | divided_by: 3.0 }} {{ 100000000000000 | divided_by: 3.0 }} ==> 0.6666666666666667 33333333333333.333333
        {{ -7 | modulo: 3 }} {{ 7.5 | modulo: -2 }} ==> 2 -0.5
        {{ '3 apples' | plus: 'none' }} {{ '-1.5' | abs }} {{ 1.2 | ceil }} {{ -1.2 | floor }} ==> 3 1.5 2 -2
        {{ 4 | at_least: 4.5 }} {{ 4 | at_most: 4.5 }} {{ lines | sum: 'price' }} ==> 4.5 4 8.0
    ");
}

#[test]
fn text() {
    check(
        Text,
        r#"
        {{ 'éCLAIR' | capitalize }} {{ 'é' | upcase }} {{ 'É' | downcase }} ==> Éclair É é
        {{ ' a  b ' | strip }}|{{ ' a' | lstrip }}|{{ 'a ' | rstrip }}|{{ ' a ⏎ b' | squish }} ==> a  b|a|a|a b
        {{ 'b' | append: 1 | prepend: missing | prepend: 'a' }} ==> ab1
        {{ 'a-a-a' | replace_first: 'a', 1 | replace_last: 'a', 3 | replace: '-', '+' }} ==> 1+a+3
        {{ 'abab' | remove_first: 'a' }} {{ 'abab' | remove_last: 'a' }} {{ 'abab' | remove: 'a' }} ==> bab abb bb
        {{ 'a,,b,,' | split: ',' | size }} {{ ' a  b' | split: ' ' | size }} {{ '日本' | split: '' | last }} ==> 3 2 本
        {{ '日本の茶' | slice: -2, 5 }} {{ '日本の茶です' | truncate: 5 }} {{ 'a b c' | truncatewords: 2, '~' }} ==> の茶 日本... a b~
        {{ tag | strip_html }} {{ 'a⏎b' | strip_newlines }} {{ 'a⏎b' | newline_to_br }} ==> Salt & Pepper ab a<br />⏎b
        {{ quote | escape }} {{ '&lt; <' | escape_once }} ==> O&#39;Neil &quot;Jo&quot; &lt; &lt;
        {{ '&copy; &#169; &#; R&D;s & x;' | escape_once }} {{ 'a*' | url_encode }} ==> &copy; &#169; &amp;#; R&D;s &amp; x; a*
        {{ 'Monday, 14th March 2016' | date: '%F' }} {{ 'August 1st, 2016' | date: '%F' }} ==> 2016-03-14 2016-08-01
        {{ 'a b&é' | url_encode }} {{ 'a+b%26' | url_decode }} ==> a+b%26%C3%A9 a b&
        {{ '???' | base64_encode }} {{ '???' | base64_url_safe_encode }} {{ 'YQ==' | base64_decode }} {{ 'YQ' | base64_url_safe_decode }} ==> Pz8/ Pz8_ a a
        {{ '' | default: 'a' }} {{ 0 | default: 'a' }} {{ false | default: 'a', allow_false: true }} ==> a 0 false
    "#,
    );
}

#[test]
fn lists() {
    check(Text, "
        {{ lines | sort: 'name' | map: 'name' | join: ',' }} ==> Jam,Tea,bread
        {{ lines | sort_natural: 'name' | map: 'name' | reverse | join }} ==> Tea Jam bread
        {{ lines | where: 'aisle', 'b' | size }} {{ lines | where: 'taxed?' | size }} {{ lines | reject: 'taxed?' | size }} ==> 2 1 2
        {{ lines | find: 'aisle', 'a' | try: 'name' }} {{ lines | find_index: 'price', 0.7 }} {{ lines | has: 'aisle', 'c' }} ==> bread 2 false
        {{ lines | uniq: 'aisle' | size }} {{ lines | compact: 'taxed?' | size }} {{ [1, '1', 1.0, nil] | uniq | compact | size }} ==> 2 2 2
        {{ [3, nil, [1.5, 2]] | sort | join: ',' }} ==> 1.5,2,3,
        {{ (1..2) | concat: [8, 9] | slice: 1, 2 | join }} {{ (1..4) | first }} {{ (1..4) | last }} ==> 2 8 1 4
    ");
}
