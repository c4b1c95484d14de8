//! A seeded mutation fuzzer for the parsers that we wrote. Each takes a few hundred inputs, or
//! runs for `TILLWRIGHT_FUZZ_SECONDS`. `TILLWRIGHT_SEED` picks other inputs.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

use fastrand::Rng;
use serde_json::json;
use tillwright_pricing::barcode::{self, ScaleLabels};
use tillwright_pricing::{Currency, Figure, Locale};
use tillwright_printing::{Document, NoImages, Profile};
use tillwright_template::{Engine, Mode, NoHost, Variables};

use crate::till::Till;

const LONGEST_INPUT: usize = 2_000;
const AWKWARD: &str = "\0|\u{1}|\u{1b}|\n|\r|\t| |\u{a0}|\u{202f}|\u{feff}|\u{301}|\u{200d}|é|İ|ß|茶|٣|３|−|🧾|\u{10007b}|\
    {|}|{{|}}|{%|%}|{#|[|]|(|)|'|\"|“|\\|,|.|..|:|;|&|=|%|-|+|*|<|>|$|€|0|00|-1|1|9|255|65536|4294967296|\
    9223372036854775807|-9223372036854775808|18446744073709551616|79228162514264337593543950335|\
    0.0000000000000000000000000001|1e28|1e-29|NaN|nil|9999-12-31|-9999-01-01";

fn setting(name: &str) -> Option<u64> {
    std::env::var(name).ok().map(|value| value.parse().unwrap())
}

fn mutate(random: &mut Rng, seeds: &[&str]) -> String {
    let letters = |text: &str| text.chars().collect::<Vec<_>>();
    let span = |random: &mut Rng, length: usize| {
        let start = random.usize(..=length);
        start..length.min(start + random.usize(..12))
    };
    let awkward: Vec<_> = AWKWARD.split('|').collect();
    let mut input = letters(random.choice(seeds).unwrap());
    for _ in 0..random.usize(1..=4) {
        let mut place = span(random, input.len());
        let piece = match random.u8(..7) {
            0 => Vec::new(),
            1 => input[place.clone()].repeat(random.usize(2..100)),
            2 => {
                let other = letters(random.choice(seeds).unwrap());
                other[span(random, other.len())].to_vec()
            }
            // A whole number gives way, which leaves the syntax round it intact.
            3 | 4 => {
                let is_digit = |at: &usize| input[*at].is_ascii_digit();
                let start = (place.start..input.len())
                    .find(is_digit)
                    .unwrap_or(place.start);
                place = start..start + (start..input.len()).take_while(is_digit).count();
                letters(random.choice(&awkward).unwrap())
            }
            _ => {
                place.end = place.start;
                letters(random.choice(&awkward).unwrap())
            }
        };
        input.splice(place, piece);
        input.truncate(LONGEST_INPUT);
    }
    input.into_iter().collect()
}

fn fuzz(name: &str, seeds: &[&str], mut check: impl FnMut(&str)) {
    let mut random = Rng::with_seed(setting("TILLWRIGHT_SEED").unwrap_or(7));
    let time = Duration::from_secs(setting("TILLWRIGHT_FUZZ_SECONDS").unwrap_or(0));
    let (started, mut count, mut failures) = (Instant::now(), 0, Vec::new());
    while failures.len() < 5 && (count < 300 || started.elapsed() < time) {
        let input = mutate(&mut random, seeds);
        if catch_unwind(AssertUnwindSafe(|| check(&input))).is_err() {
            failures.push(input);
        }
        count += 1;
    }
    println!("{name}: {count} inputs");
    assert!(failures.is_empty(), "{failures:#?}");
}

/// The till contains a panic, and shows it by this code.
#[track_caller]
fn expect_no_panic(till: &mut Till, request: serde_json::Value) {
    let code = &till.send(request)["error"]["code"];
    assert!(
        code != "internal" && code != "storage" && code != "damaged",
        "{code}"
    );
}

#[test]
fn action_parameters() {
    let seeds = [
        "cart:add_product product_code=SKU123;quantity=2",
        "cart:add_product product_code=FRM400&quantity=0.75\nprice=3.49",
        "cart:add_product product_code={{ 'SKU' | append: 123 }};{% if true %}quantity=3{% endif %}",
        "cart:scan code=2100001027506",
        "cart:discount discount_type=percentage;discount_amount=12.5",
        "cart:note note=Salt & Pepper = 2",
        "payment:add method=cash;amount=$1,234.50",
        "shift:cash_in amount=20.00;reason=Coins",
    ];
    let mut till = Till::demo();
    fuzz("action parameters", &seeds, |input| {
        // Only a seed's own action runs, so no mutation can reach a printer or an org.
        let (action, params) = input.split_once(' ').unwrap_or_default();
        let is_seeded = seeds
            .iter()
            .any(|seed| seed.split(' ').next() == Some(action));
        let action = if is_seeded {
            action
        } else {
            "cart:add_product"
        };
        expect_no_panic(&mut till, json!({"action": action, "params": params}));
    });
}

#[test]
fn liquid() {
    let seeds = [
        "{% assign a = 'one,two' | split: ',' %}{% for x in a reversed limit: 2 offset: 1 %}{{ x | upcase }}{% else %}-{% endfor %}",
        "{%- if a.b[0] >= 1.5 and c contains 'x' or d == empty -%} y {%- elsif (1..3) -%}{% endif %}",
        "{% case 2 %}{% when 1, 2 %}{% cycle 'g': 1, 2 %}{% else %}{% increment n %}{% endcase %}",
        "{% liquid\n assign n = 7 | divided_by: 2 | round: 1\n # note\n echo n | money\n%}{% raw %}{{ 1 }}{% endraw %}",
        "{% capture c %}<a href=\"{{ 'u' }}\" onclick='f({{ 1 }})'>{% endcapture %}{{ c }}<script>let a = `{{ c }}`</script>",
        "{% tablerow i in (1..4) cols: 2 %}{{ i | modulo: 3 }}{% endtablerow %}{% comment %}x{% endcomment %}{# y #}",
        "{{ '2026-03-10T14:00:00Z' | date: '%-d %b %Y %10N' }} {{ 'abcdef' | slice: -3, 2 | truncate: 5 }} {{ [1, 2] | json }}",
        "{% assign l = (1..9) %}{% paginate l by 2 %}{{ paginate.pages }}{% endpaginate %}{% render 'p', a: 1 %}{{ 1234.5 | number: precision: 2 }}",
    ];
    let engine = Engine::new();
    fuzz("Liquid", &seeds, |source| {
        let is_sound = engine.check("fuzz", source).is_ok();
        for mode in [Mode::Text, Mode::Html] {
            let rendered = engine.render("fuzz", source, &Variables::new(), &NoHost, mode);
            assert!(is_sound || rendered.is_err());
        }
    });
}

#[test]
fn query() {
    let seeds = [
        "'Product2' as found, productcode: ['SKU123', 'COF100'] order by 'name desc, createddate'",
        "'Product2' as found, name: '%coffee%', isactive: true",
        "'PricebookEntry' as found, unitprice: '>= 10.5' order by 'unitprice asc'",
        "'Contact' as found, createddate: '< 2026-03-10T00:00:00Z', email: nil",
        "'s_c__Outlet__c' as found, s_c__location__c: 'within 10 km of 30.26,-97.74'",
        "'Product2' as found, data.colour__c: '!= 5'",
    ];
    let mut till = Till::demo();
    fuzz("query", &seeds, |query| {
        let source = format!("{{% query {query} %}}{{{{ found.size }}}}{{{{ found.first.name }}}}");
        expect_no_panic(&mut till, json!({"render": source}));
    });
}

#[test]
fn rpml() {
    let seeds = [
        "{document word-wrap=true bottom-margin=2 cut=partial}\n{center}{bold}{size 2}Shop{endBold}\n{rule line=dashed width=20}",
        "{table cols=3 margin=1 width=[10,*,8] align=[left,center,right]\nrow=[\"Tea, green\",2,'4.00']\nrow=[a,b,c]}",
        "{barcode type=ean13 data=4006381333931 height=50 position=below}{barcode type=code128 data=\"A-1\" width=2}",
        "{qrcode data=\"https://example.com/1\" level=m size=6}{newline 2}{cut}",
        "{# note }{small}{invert}{line a \\} b}{endInvert}{text 1}{image src=data:image/png;base64,AAAA size=50 width=64}",
    ];
    let profile = Profile::for_columns(32).unwrap();
    fuzz("RPML", &seeds, |source| {
        if let Ok(document) = Document::from_rpml(source, &profile, &NoImages) {
            assert!(!document.to_text().contains('\u{1b}'));
            assert!(document.to_escpos().starts_with(b"\x1b@"));
        }
    });
}

#[test]
fn barcodes() {
    let seeds = [
        "4006381333931",
        "036000291452",
        "40173894",
        "2100001027506",
        "0200001002999",
        "]E0SKU-1",
    ];
    let labels = ScaleLabels {
        weight_prefixes: vec!["21".into()],
        price_prefixes: vec!["02".into(), "2".into()],
    };
    fuzz("barcodes", &seeds, |code| {
        let key = barcode::key(code);
        assert!(!barcode::is_gtin(code) || barcode::is_gtin(&key));
        if let Some(label) = labels.read(code, Currency::from_code("USD").unwrap()) {
            assert!(barcode::is_gtin(&label.product_barcode));
        }
    });
}

#[test]
fn typed_amounts() {
    let seeds = [
        "1,234.56",
        "1.234,56 €",
        "$12",
        "28,6",
        "-0.05",
        "(4.50)",
        "1 234,5",
        "CHF 1'234.50",
        "12,34,567",
        ".5",
    ];
    let tills = [
        ("en-US", "USD"),
        ("de-DE", "EUR"),
        ("fr-FR", "EUR"),
        ("ja-JP", "JPY"),
    ];
    fuzz("typed amounts", &seeds, |text| {
        _ = Figure::number(text).and_then(|figure| figure.value(figure.decimal_mark()));
        for (tag, code) in tills {
            let (locale, currency) = (
                Locale::from_tag(tag).unwrap(),
                Currency::from_code(code).unwrap(),
            );
            _ = locale.parse_number(text);
            // What the till shows for an amount reads back as that amount.
            if let Ok(amount) = locale.parse_amount(text, currency) {
                let shown = locale.format_money(amount, currency);
                assert_eq!(
                    locale.parse_amount(&shown, currency).ok(),
                    Some(amount),
                    "{shown}"
                );
            }
        }
    });
}
