use crate::shop::check_errors;

#[test]
fn an_error_names_its_template_line_and_cause() {
    check_errors("
        a⏎{# ⏎ #}{{ 1 | divided_by: 0 }} ==> view, line 3: divided_by: divided by zero
        ⏎{% if true %}⏎⏎ ==> view, line 2: Liquid syntax error: 'if' has no 'endif'
        {% if false %}⏎{% elsif 'a' > 1 %}{% endif %} ==> view, line 2: cannot compare text with a number
        {% liquid⏎ echo 1⏎ shout %} ==> view, line 3: Liquid syntax error: unknown tag 'shout'
        {% render 'faulty' %} ==> faulty, line 2: modulo: divided by zero
        {% render 'unparsed' %} ==> unparsed, line 3: Liquid syntax error: expected a value
        ⏎{% render 'absent' %} ==> view, line 2: there is no template named 'absent'
        {% query 'a' as r %}⏎{{ r.first.broken }} ==> view, line 2: the database is busy
    ");
}

#[test]
fn mistakes_are_named() {
    check_errors(
        r#"
        {{ a ==> '{{' has no closing '}}'
        {{ a + 1 }} ==> expected the end of the tag, found "+ 1"
        {{ 'a }} ==> expected a value
        {% for a in b %}{% endif %} ==> 'endif' does not belong
        {% for a in b limt: 1 %}{% endfor %} ==> a loop has no option 'limt'
        {% for a in (1..2) limit: 'x' %}{% endfor %} ==> limit must be a number
        {% form 'login' %} ==> 'form' is a storefront tag
        {% action name %} ==> the action's name in quotes
        {{ 'a' | append }} ==> 'append' takes at least 1
        {{ [1, 'a'] | sort }} ==> sort: cannot order a number and text
        {{ '{' | deserialize }} ==> deserialize: invalid JSON
        {{ 'now' | date: '%F', timezone: 'Moon/Base' }} ==> no time zone named 'Moon/Base'
        {{ 79228162514264337593543950335 | plus: 1 }} ==> plus: the result is too large
        {% paginate lines by 0 %}{% endpaginate %} ==> at least one item
    "#,
    );
}
