//! Seeded property tests: no input panics, and no value becomes markup.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use tillwright_printing::pdf::{Paper, from_html};
use tillwright_printing::{Address, Document, NoImages, Profile, check_image, rpml, zpl};
use tillwright_standin::printer::{Event, decode};

use crate::{lines, png, printed};

const ACCENT: char = '\u{301}';
const RPML: &str = "{|}|}|}\n|{#|\\|\"|'|,|[|]|=|*| | |\n|\r|\t|-|0|1|3|40|999999999999|é|\u{301}|\x1b|\x10|\
    \u{10007b}|word|wide-words-go-on-and-on-and-on|{line |{text |{size |{newline |{small}|{endSmall}|{right}|\
    {center}|{invert}|{cut}|{rule |{table |{table row=[a,b,c] | cols=| margin=| width=|\nwidth=[|\nrow=[|\
    \nalign=[right|{barcode data=|{qrcode data=|{image src=data:| type=ean13| type=code39|{document bottom-margin=";
const HTML: &str = "<table>|</table>|<tr>|<td>|<th colspan=3>|<td width=99%>|<td width=0>|<table width=1>|<thead>|\
    <p>|</p>|<b>|</b>|<br>|<hr>|<li>|<h1>|<img src=x>|<div style='font-size:900pt;padding:9in'>|\
    <style>td,.a b{color:#12;margin:1e9}</style>|<p class=page-break>|word| |茶|&amp;|<|>|\u{301}";

fn config(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(6),
        failure_persistence: None,
        ..Config::default()
    }
}

fn soup(pieces: &'static str, most: usize) -> impl Strategy<Value = String> {
    let piece = prop::sample::select(pieces.split('|').collect::<Vec<_>>());
    prop::collection::vec(piece, 0..most).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn any_markup_fits_the_paper_and_prints_what_it_shows(source in soup(RPML, 30), columns in 24..50_usize) {
        let profile = Profile::for_columns(columns).unwrap();
        if let Ok(document) = Document::from_rpml(&source, &profile, &NoImages) {
            let (text, events) = (document.to_text(), decode(&document.to_escpos()));
            let widest = text.lines().map(|line| line.replace(ACCENT, "").chars().count()).max();
            prop_assert!(widest <= Some(columns * 4 / 3));
            let is_stray = |event: &Event| matches!(event, Event::Unknown(_) | Event::DrawerKick { .. });
            prop_assert!(!events.iter().any(is_stray));
            if !events.iter().any(|event| matches!(event, Event::Raster { .. })) {
                let lines = events.iter().filter(|event| matches!(event, Event::Line(_)));
                let paper: String = lines.map(|line| format!("{}\n", line.to_string().trim_end())).collect();
                prop_assert_eq!(paper.trim_end(), text.trim_end());
            }
            prop_assert!(document.to_html().ends_with("</svg>"));
        }
    }

    #[test]
    fn a_value_stays_text_wherever_it_lands(value in r#"[{}\[\]\\"',=#*a1 \n]{0,20}[{}\]\\"'a]"#) {
        let escaped = rpml::escape(&value);
        let expected: Vec<_> = value.lines().map(str::trim_end).chain(["end"]).collect();
        for template in ["V", "{line V}", "{line \"V\"}", "{table cols=1 row=[\"V\"]}", "{table cols=1 row=['V']}", "{table cols=1 row=[V]}"] {
            prop_assert_eq!(&lines(&(template.replace('V', &escaped) + "\n{line end}")), &expected);
        }
        for template in ["{qrcode data=\"V\" size=2}", "{qrcode data=V size=2}"] {
            prop_assert_eq!(printed(&template.replace('V', &escaped)), [Event::Qr(value.clone())]);
        }
    }

    #[test]
    fn a_value_adds_no_zpl_command(value in r"([\^~_\\,\x1b\u{10005e}]|XZ|5E|\PC){0,12}") {
        let label = zpl::finish(&format!("^XA^PQ{0}^FD{0}^FS^XZ", zpl::escape(&value)));
        let label = String::from_utf8(label).unwrap().replace("^FH", "");
        prop_assert_eq!(label.matches(['^', '~', '\x1b']).count(), 6);
    }

    #[test]
    fn an_address_survives_being_stored(typed in soup("tcp:|usb:|serial:|file:|spooler:|//|/|:|[|::1|]|?|baud=|300|a|é", 7)) {
        if let Ok(address) = typed.parse::<Address>() {
            prop_assert_eq!(address.to_string().parse::<Address>(), Ok(address));
        }
    }

    #[test]
    fn a_damaged_image_header_is_refused(at in 0..33_usize, change in 1..=255_u8) {
        let mut file = png(4, 4, |_, _| 255);
        file[at] ^= change;
        prop_assert!(check_image(&file).is_err());
    }
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn any_text_can_be_drawn(text in r"\PC{0,12}", size in 1..=6) {
        let source = format!("{{size {size}}}{{italic}}{{right}}{}", rpml::escape(&text));
        prop_assert!(crate::document(&source, 32).to_png().is_ok());
    }

    #[test]
    fn any_html_makes_a_pdf(html in soup(HTML, 30)) {
        prop_assert!(from_html(&html, Paper::A4, &NoImages).unwrap().starts_with(b"%PDF-"));
    }
}
