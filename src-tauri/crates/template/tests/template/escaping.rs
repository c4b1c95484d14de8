use std::borrow::Cow;

use tillwright_template::Mode::{Escaped, Html};

use crate::shop::check;

#[test]
fn data_is_escaped_once() {
    check(Html, "
        {{ tag }} ==> &lt;b&gt;Salt &amp; Pepper&lt;/b&gt;
        {{ tag | escape | escape | upcase | downcase }} ==> &lt;b&gt;salt &amp; pepper&lt;/b&gt;
        {{ '&' | escape | truncate: 4 }} {{ '&amp; &' | escape_once }} {{ ['<', icon] }} ==> &amp; &amp; &amp; &lt;<i></i>
        {{ tag | raw }}{% assign kept = '<br>' | raw %}{{ kept }} ==> <b>Salt & Pepper</b><br>
        {{ '<⏎>' | newline_to_br }} ==> &lt;<br />⏎&gt;
        {{ '<b> [a](javascript:x)' | markdown }} ==> <p>&lt;b&gt; <a href=\"\">a</a></p>⏎
        <textarea><a href='{{ link }}</textarea><!-- {{ '-->' }} --> ==> <textarea><a href=' JavaScript:go()</textarea><!-- &#45;&#45;&gt; -->
    ");
}

#[test]
fn captured_markup_stays_markup() {
    check(
        Html,
        r#"
        {% capture c %}<i>{{ '&' }}</i>{% endcapture %}{{ c }}{% render 'value', value: c %} ==> <i>&amp;</i><i>&amp;</i>
        {% capture c %} <br> {% endcapture %}{{ c | strip | append: '<' }} {{ c | escape }}. ==> <br>&lt;  &lt;br&gt; .
        {{ ['<', '>'] | join: icon }} {{ '<%{x}' | t: x: icon }} ==> &lt;<i></i>&gt; &lt;<i></i>
        {% capture c %}{{ quote }}{% endcapture %}{% if c == quote %}{{ c.size }}{% endif %} ==> 11
        {% capture c %}<i class="a">{% endcapture %}<p title="{{ c }}"> ==> <p title="<i class=&quot;a&quot;>">
        {% capture c %}href="{{ link }}" onclick="go('{{ "'" }}')"{% endcapture %}<a {{ c }}> ==> <a href="about:invalid" onclick="go('\u0027')">
    "#,
    );
}

#[test]
fn attributes() {
    check(
        Html,
        r#"
        <p title="{{ quote }}"> ==> <p title="O&#39;Neil &quot;Jo&quot;">
        <p title={{ 'a b=c' }} id={{ missing }} hidden> ==> <p title=a&#32;b&#61;c id="" hidden>
        <p data-params="{{ pair | json }}"> ==> <p data-params="{&quot;z&quot;:1,&quot;a&quot;:2}">
        <input {{ 'checked' }} {{ 'onfocus=go()' }}{{ 'a onfocus=go()' | escape }}> ==> <input checked >
        <iframe srcdoc="{{ '<b>' }}"> ==> <iframe srcdoc="&amp;lt;b&amp;gt;">
        <style>p { color: {{ 'red}</style>' }} }</style> ==> <style>p { color: red\7d \3c \2f style\3e  }</style>
    "#,
    );
}

#[test]
fn handlers() {
    check(
        Html,
        r#"
        <a onclick="scAction('x', { name: '{{ quote }}' })"> ==> <a onclick="scAction('x', { name: 'O\u0027Neil \u0022Jo\u0022' })">
        <a ONCLICK = 'go("{{ "'" | escape }}{{ '\' | j }}")'> ==> <a ONCLICK = 'go("\u0027\u005c")'>
        <a onclick="go(&quot;{{ '"' }}&quot;, {{ 'a()' }}, {{ 2.5 }})"> ==> <a onclick="go(&quot;\u0022&quot;, &quot;a\u0028\u0029&quot;, 2.5)">
        <a {% if true %}onclick{% else %}title{% endif %}="go('{% render 'value', value: "'" %}')"> ==> <a onclick="go('\u0027')">
        {% for name in ['title', 'onclick'] %}<a {{ name | raw }}="'{{ "'" }}'">{% endfor %} ==> <a title="'&#39;'"><a onclick="'\u0027'">
        <a href="javascript:go('{{ '%27' }}')"> ==> <a href="javascript:go('\u002527')">
    "#,
    );
}

#[test]
fn scripts() {
    check(
        Html,
        r#"
        <script>a = {{ '</script>' | json }}</script>{{ '<' }} ==> <script>a = "\u003c/script\u003e"</script>&lt;
        <script>go({{ missing }}, {{ true }}, {{ '007' }}, {{ '12' }})</script> ==> <script>go(null, true, "007", 12)</script>
        <script>JSON.parse('{{ 'a' | json }}')</script> ==> <script>JSON.parse('\u0022a\u0022')</script>
        <script>`{{ '${' }}${ {{ 'a' }} }{{ '`' }}`</script> ==> <script>`\u0024\u007b${ "a" }\u0060`</script>
        <script>/* it's */ a = /['/]/; b = c / {{ 'd' }} // it's {{ '⏎' }}⏎{{ 'e' }}</script> ==> <script>/* it's */ a = /['/]/; b = c / "d" // it's \u000a⏎"e"</script>
        <script>'\'{{ 'a' }}'; {{ 'go()' | raw }}</script> ==> <script>'\'a'; go()</script>
    "#,
    );
}

#[test]
fn addresses() {
    check(
        Html,
        r#"
        <a href="{{ link }}"><img src={{ link | escape }}> ==> <a href="about:invalid"><img src=about:invalid>
        <a href="{{ 'java' }}{{ 'script:go()' }}"> ==> <a href="javaabout:invalid">
        <a href="{{ 'java' }}{{ 'script' }}:{{ 'go()' }}"> ==> <a href="javascript:&quot;go\u0028\u0029&quot;">
        <img src="{{ 'https://shop.test/a?b=1&c=2' }}"> ==> <img src="https://shop.test/a?b=1&amp;c=2">
        <img src="{{ 'data:image/png;base64,AA' }}"><a href="{{ 'data:text/html,a' }}"> ==> <img src="data:image/png;base64,AA"><a href="about:invalid">
        <a href="/find?q={{ 'a&b c' }}&r={{ 'a&b c' | url_encode }}"> ==> <a href="/find?q=a%26b%20c&r=a%26b+c">
    "#,
    );
}

#[test]
fn a_receipts_own_escaping() {
    fn braces(text: &str) -> Cow<'_, str> {
        text.replace('\\', "\\\\").replace('{', "\\{").into()
    }
    check(
        Escaped(braces),
        r"
        {text {{ '{cut' }}} {{ tag | escape }} ==> {text \{cut} <b>Salt & Pepper</b>
        {% capture c %}{b {{ '{' }}}{% endcapture %}{{ c }}{{ c | append: '{' }}{{ '{' | raw }} ==> {b \{}{b \{}\{{
        {# the printer's }{# ours {{ 1 }} #}{text No. #} ==> {# the printer's }{text No. #}
        {# the printer's } {text No. #} ==> {# the printer's } {text No. #}
    ",
    );
}
