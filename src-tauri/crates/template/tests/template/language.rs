//! Standard Liquid's expressions and tags.

use tillwright_template::Mode::Text;

use crate::shop::{check, outcome};

#[test]
fn variables_and_literals() {
    check(
        Text,
        r#"
        {{ missing }}{{ missing.deeper[0] }}{{ nil }}{{ }} ==>
        {{ 7 }} {{ -7.50 }} {{ 7.0 }} {{ true }} {{ (2..4) }} ==> 7 -7.5 7.0 true 2..4
        {{ lines[1].name }} {{ lines[-1]['name'] }} {{ lines[9].name }}. ==> bread Jam .
        {{ lines.size }} {{ lines.first.name }} {{ lines.last.name.size }} {{ pair.first }} ==> 3 Tea 3 z1
        {% assign which = 'pair' %}{{ [which].a }} {{ pair }} ==> 2 {"z"=>1, "a"=>2}
        {% capture a-b %}{{ 1 }}x{% endcapture %}{{ a-b }} ==> 1x
        {% increment n %}{% increment n %}{% decrement m %}{{ n }} ==> 01-12
    "#,
    );
}

#[test]
fn conditions() {
    check(
        Text,
        "
        {% if 0 and '' %}y{% endif %}{% if missing %}n{% endif %} ==> y
        {% if false and false or true %}y{% else %}n{% endif %} ==> n
        {% if true or false and false %}y{% endif %} ==> y
        {% if 2 == 2.00 and '2' != 2 and 2.5 > 2 and 'a' < 'b' %}y{% endif %} ==> y
        {% if missing > 1 %}a{% elsif missing <= 1 %}b{% else %}c{% endif %} ==> c
        {% if ' ' == blank and ' ' != empty and nil == blank and nil != empty %}y{% endif %} ==> y
        {% if tag contains 'Salt' and pair contains 'z' and (1..5) contains 5 %}y{% endif %} ==> y
        {% unless lines == empty %}y{% else %}n{% endunless %} ==> y
        {% case 2 %}{% when 1 %}a{% when 3, 2 %}b{% when 2 or 9 %}c{% else %}d{% endcase %} ==> bc
        {% case '' %}{% when 1 %}a{% when empty %}b{% endcase %} ==> b
    ",
    );
}

#[test]
fn loops() {
    check(
        Text,
        r#"
        {% for n in (1..9) reversed limit: 3, offset: '2' %}{{ n }}{% endfor %} ==> 543
        {% for n in (1..5) limit: 2 %}{% endfor %}{% for n in (1..5) offset: continue %}{{ n }}{% endfor %} ==> 345
        {% for n in (3..1) %}a{% else %}none{% endfor %} ==> none
        {% for entry in pair %}{{ entry[0] }}={{ entry[1] }};{% endfor %} ==> z=1;a=2;
        {% for n in (1..9) %}{% if n == 2 %}{% continue %}{% elsif n == 4 %}{% break %}{% endif %}{{ n }}{% endfor %} ==> 13
        {% for a in (1..2) %}{% for b in (1..2) %}{{ forloop.parentloop.index }}{{ forloop.rindex0 }},{% endfor %}{% endfor %}{{ a }} ==> 11,10,21,20,
        {% for n in (1..3) %}{% cycle 'x', 'y' %}{% cycle 'g': 1, 2 %}{% endfor %} ==> x1y2x1
        {% for n in [1, 1, 2, 1] %}{% ifchanged %}{{ n }}{% endifchanged %}{% endfor %} ==> 121
        {% tablerow n in (7..9) cols: 2 %}{{ n }}{% endtablerow %} ==> <tr class="row1">⏎<td class="col1">7</td><td class="col2">8</td></tr>⏎<tr class="row2"><td class="col1">9</td></tr>⏎
    "#,
    );
}

#[test]
fn comments_and_whitespace() {
    check(Text, "
        a ⏎{{- 'b' -}} ⏎ c ==> abc
        a{% if true %} ⏎{% assign x = 1 %} {% endif %}b ==> ab
        a{% comment %}{% if %}{% comment %}{% endcomment %}{% raw %}{% endcomment %}{% endraw %}{% endcomment %}b ==> ab
        a{% # note %}{% doc %}{{ {% enddoc %}b ==> ab
        {% raw %}{{ a }} {# b #}{% endraw %} ==> {{ a }} {# b #}
        {% liquid⏎ # note⏎ for n in (1..2)⏎  echo n | times: 2⏎ endfor %} ==> 24
    ");
}

#[test]
fn partials() {
    check(Text, "
        {% assign secret = 's' %}{% render 'item', item: 1 %}{{ leaked }} ==> [1]
        {% assign secret = 's' %}{% include 'item' with 1 %}{{ leaked }} ==> [1s]1
        {% render 'item' for (7..8) %} ==> [71][82]
        {% render 'value' with 3 as value %} ==> 3
        {% render 'store' %}; {% render 'store', greeting: 'Hola' %} ==> Hi Corner Shop; Hola Corner Shop
    ");
}

#[test]
fn a_byte_order_mark_goes_and_line_ends_stay() {
    let source = "\u{feff}a\r\n{% liquid\r\n  echo 1\r\n%}\r\n{{- 2 }}";
    assert_eq!(outcome(source, Text).unwrap(), "a\r\n12");
}
