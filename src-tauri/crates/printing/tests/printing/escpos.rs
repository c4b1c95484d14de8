//! The bytes, and what an independent decoder makes of them.

use tillwright_printing::{Document, NoImages, Profile, drawer_kick};
use tillwright_standin::printer::{Event, decode};

use crate::{document, printed};

fn bytes(source: &str) -> Vec<u8> {
    document(source, 32).to_escpos()
}

#[test]
fn a_job_runs_from_reset_to_cut() {
    assert_eq!(bytes("Tea"), b"\x1b@\x1c.Tea\n\n\n\n\n\n\n\x1dV\x01");
    assert_eq!(
        bytes("a\n{document bottom_margin=4 cut=FULL}{document cut=none}"),
        b"\x1b@\x1c.a\n\n\n\n\n\x1dV\0"
    );
}

#[test]
fn a_cut_never_goes_through_text() {
    assert_eq!(
        bytes("{document bottom-margin=1}a\n{cut none}b"),
        b"\x1b@\x1c.a\n\x1dVA\0b\n\n\x1dVB\0"
    );
}

#[test]
fn styles_end_with_the_line_and_leave_its_padding_plain() {
    let job = bytes(
        "{right}{size 2}{bold}{invert}Fifteen letters\n{endInvert}{endBold}{left}{size 1}{small}{underline}x",
    );
    let expected = b"\x1b@\x1c.  \x1bE\x01\x1dB\x01\x1d!\x11Fifteen letters\x1bE\0\x1dB\0\x1d!\0\n\x1bM\x01\x1b-\x01x\x1b-\0\n";
    assert_eq!(job[..expected.len()], *expected);
}

#[test]
fn the_drawer_kick_has_its_timing_bytes() {
    assert_eq!(drawer_kick(&Profile::mm80()), [0x1b, 0x70, 0, 0x19, 0xfa]);
    let profile = serde_json::from_str(r#"{"drawer_pin":5}"#).unwrap();
    assert_eq!(
        decode(&drawer_kick(&profile)),
        [Event::DrawerKick { pin: 5 }]
    );
    assert!(serde_json::from_str::<Profile>(r#"{"drawer_pin":3}"#).is_err());
}

#[test]
fn code_pages_change_as_needed() {
    for text in [
        "Café £3 €4 “Łódź” Чай ─ Ø-®",
        "Příliš žluťoučký kůň",
        "1\u{a0}234,50\u{a0}€",
    ] {
        assert_eq!(printed(text), [Event::Line(text.into())]);
    }
    assert_eq!(
        printed("1\u{202f}234 \u{202e}x"),
        [Event::Line("1\u{a0}234 x".into())]
    );
}

#[test]
fn a_printer_may_number_its_pages_otherwise() {
    let profile =
        serde_json::from_str(r#"{"code_pages":[{"charset":"windows1253","number":47}]}"#).unwrap();
    let job = Document::from_rpml("Ωa", &profile, &NoImages)
        .unwrap()
        .to_escpos();
    assert_eq!(job[4..10], *b"\x1bt\x2f\xd9a\n");
}

#[test]
fn other_scripts_are_drawn_and_never_sent_as_utf8() {
    let mut pictures = Vec::new();
    for name in ["抹茶", "紅茶", "شاي", "ชาไทย", "תה", "चाय", "₹5"] {
        let [
            Event::Raster {
                width: 384,
                height: 30,
                bits,
            },
        ] = &printed(name)[..]
        else {
            panic!("{name} is not one raster line");
        };
        // Missing glyphs would all be the same box.
        assert!(
            bits.iter().any(|&byte| byte != 0) && !pictures.contains(bits),
            "{name}"
        );
        pictures.push(bits.clone());
    }
}

#[test]
fn codes_use_the_printers_own_commands() {
    for (attributes, kind, data) in [
        ("type=ean13 data=400638133393", "ean13", "4006381333931"),
        ("type=upca data=03600029145", "upca", "036000291452"),
        ("type=ean8 data=96385074", "ean8", "96385074"),
        ("type=code39 data=12AB", "code39", "12AB"),
        (
            r#"type=code128 data="a{b-0012345""#,
            "code128",
            "a{b-0012345",
        ),
        ("type=ean13 data=4006381333930", "code128", "4006381333930"),
    ] {
        assert_eq!(
            printed(&format!("{{barcode {attributes}}}")),
            [Event::Barcode {
                kind,
                data: data.into()
            }]
        );
    }
    let url = "https://shop.example/r?n=1";
    assert_eq!(
        printed(&format!("{{text a}}{{qrcode data={url}}}")),
        [Event::Line("a".into()), Event::Qr(url.into())]
    );
    assert!(
        bytes("{center}{barcode type=code128 data=A}")
            .windows(5)
            .any(|five| five == b"\x1ba\x01\x1dH")
    );
}

#[test]
fn digits_that_spell_a_drawer_pulse_are_drawn_instead() {
    assert!(matches!(
        printed("{barcode type=code128 data=1620010001}")[..],
        [Event::Raster { .. }]
    ));
}

#[test]
fn a_profile_can_ask_for_codes_as_pictures() {
    let profile = Profile {
        draw_codes: true,
        ..Profile::mm58()
    };
    let job = Document::from_rpml("{qrcode data=a size=8}", &profile, &NoImages)
        .unwrap()
        .to_escpos();
    assert!(matches!(
        decode(&job)[0],
        Event::Raster {
            width: 168,
            height: 168,
            ..
        }
    ));
}
