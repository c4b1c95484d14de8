//! What comes from Shopify's themes: handles, signatures and the filters that make elements.

use tillwright_template::Mode::{Html, Text};

use crate::shop::{check, check_errors};

#[test]
fn a_handle_is_lower_case_words_joined_by_dashes() {
    check(
        Text,
        "
        {{ '100% Wool & Silk!' | handleize }} ==> 100-wool-silk
        {{ \" Baker's Crème  brûlée \" | handle }} ==> bakers-creme-brulee
        {{ 'Чай Май がっこう' | handleize }} ==> чай-май-がっこう
    ",
    );
}

/// The expected digests are RFC 4231's second case and FIPS 180's first.
#[test]
fn digests_match_the_published_vectors() {
    check(Text, "
        {{ 'what do ya want for nothing?' | hmac_sha256: 'Jefe' }} ==> 5bdcc146bf60754e6a042426089575c75a003f089d2739839dec58b964ec3843
        {{ 'abc' | sha256 }} ==> ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad
    ");
}

#[test]
fn elements_are_markup_and_what_goes_into_them_stays_text() {
    check(
        Html,
        r#"
        {{ '<b>' | link_to: '/a?b=1&c=2', class: '"x', data-id: 7 }} ==> <a href="/a?b=1&amp;c=2" class="&quot;x" data-id="7">&lt;b&gt;</a>
        {{ 'Go' | link_to: 'javascript:go()', 'Hint' }} ==> <a href="about:invalid" title="Hint">Go</a>
        {{ 'a.png' | image_tag: alt: 'Jam', width: 40 | link_to: '/jam' }} ==> <a href="/jam"><img src="a.png" alt="Jam" width="40"></a>
        {{ '{"url": "a.png", "alt": "<"}' | deserialize | image_tag }}{{ missing | image_tag }} ==> <img src="a.png" alt="&lt;">
        {{ 'a.mp4' | video_tag: controls: true, loop: false }} ==> <video src="a.mp4" controls></video>
        {{ 'a.js' | script_tag }}{{ 'a.css' | stylesheet_tag }} ==> <script src="a.js"></script><link href="a.css" rel="stylesheet">
        {{ '2026-03-01T09:30:00Z' | time_tag: '<%d %b>', timezone: 'UTC' }} ==> <time datetime="2026-03-01T09:30:00+00:00">&lt;01 Mar&gt;</time>
        {{ 'product-1' | placeholder_svg_tag: 'tile' | split: ' viewBox' | first }} ==> <svg class="tile"
    "#,
    );
}

#[test]
fn what_cannot_be_done_safely_is_refused() {
    check_errors("
        {{ 'a' | hmac_sha256: missing }} ==> hmac_sha256: the key is nil, and templates cannot read the store's secrets
        {{ 'a' | link_to: '/', OnClick: 'go()' }} ==> link_to: 'OnClick' cannot be an option; write the element out
        {% form 'product' %}{% endform %} ==> Liquid syntax error: 'form' is a storefront tag, which a till does not have
    ");
}
