use tillwright_template::Mode::Text;

use crate::shop::{check, check_errors, outcome};

/// Leaves 1 MiB of text in `s`.
const MEBIBYTE: &str =
    "{% assign s = 'x' %}{% for i in (1..20) %}{% assign s = s | append: s %}{% endfor %}";

#[test]
fn a_runaway_loop_stops() {
    let error = outcome("{% for i in (1..9223372036854775807) %}{% endfor %}", Text).unwrap_err();
    // On a busy machine the clock can come first.
    assert!(
        error.ends_with("more than 2000000 steps") || error.ends_with("after 5 seconds"),
        "{error}"
    );
}

#[test]
fn runaway_growth_stops() {
    check_errors(
        "
        {% render 'itself' %} ==> itself, line 1: nested more than 64 deep
        {% for i in (1..99) %}{% assign a = [a, 1] %}{% endfor %} ==> nested more than 64 deep
        {% for i in (1..60) %}{% assign a = [a, a] %}{% endfor %} ==> a value is larger than
        {{ (1..100001) | join }} ==> a list of more than 100000 items
        {% for i in (1..101) %}{% action 'lock' %}{% endfor %} ==> more than 100 actions
    ",
    );
    let copies: String = (0..130)
        .map(|copy| format!("{{% assign s{copy} = s %}}"))
        .collect();
    for (rest, cause) in [
        (
            "{% for i in (1..17) %}{{ s }}{% endfor %}",
            "bytes of output",
        ),
        (
            "{% capture c %}{% for i in (1..17) %}{{ s }}{% endfor %}{% endcapture %}",
            "bytes of output",
        ),
        (
            "{% for i in (1..9) %}{% assign s = s | append: s %}{% endfor %}",
            "append: a value is larger",
        ),
        (
            "{{ s | slice: 0, 99 | replace: 'x', s }}",
            "replace: a value is larger",
        ),
        ("{{ (1..99) | join: s }}", "join: a value is larger"),
        ("{{ s | match: 'x' }}", "match: the text is longer"),
        (&copies, "bytes of memory"),
    ] {
        check_errors(&format!("{MEBIBYTE}{rest} ==> {cause}"));
    }
}

#[test]
fn memory_that_is_let_go_does_not_count() {
    let churn = "{% for i in (1..200) %}{% assign t = s %}{% render 'store', big: s %}{% endfor %}";
    check(
        Text,
        &format!("{MEBIBYTE}{{% capture c %}}{churn}{{% endcapture %}}{{{{ t.first }}}} ==> x"),
    );
}

#[test]
fn oversized_sources_are_refused() {
    for (source, cause) in [
        ("x".repeat((1 << 20) + 1), "larger than 1048576 bytes"),
        ("{% if a %}".repeat(10_000), "nested more than 64 deep"),
        (
            format!("{{% {} %}}", "liquid ".repeat(10_000)),
            "nested more than 64 deep",
        ),
        (
            format!("{{{{ {} }}}}", "a[(".repeat(10_000)),
            "nested more than 64 deep",
        ),
        (
            format!(
                "{{{{ '{}{}' | deserialize }}}}",
                "[".repeat(100),
                "]".repeat(100)
            ),
            "nested more than 64 deep",
        ),
    ] {
        let error = outcome(&source, Text).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn long_flat_sources_are_fine() {
    let source = format!(
        "{{% if {}true %}}{{{{ 0{} }}}}{{% endif %}}",
        "true and ".repeat(10_000),
        " | plus: 1".repeat(10_000)
    );
    assert_eq!(outcome(&source, Text).unwrap(), "10000");
}
