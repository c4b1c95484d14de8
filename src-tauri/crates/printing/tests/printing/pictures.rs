//! Logos, the PNG and the HTML.

use std::collections::HashMap;

use base64::Engine;
use tillwright_printing::{Document, Profile, check_image, image_sources, qr_svg};
use tillwright_standin::printer::{Event, decode};

use crate::{document, inspect, png, printed};

fn scan(png: &[u8]) -> String {
    inspect(
        png,
        &["zbarimg", "--nodbus", "--quiet", "-Supca.enable", "FILE"],
    )
}

/// The width, height and bits of each band of the logo.
fn bands(attributes: &str, logo: Vec<u8>) -> Vec<(usize, usize, Vec<u8>)> {
    let images = HashMap::from([("logo".to_owned(), logo)]);
    let document = Document::from_rpml(
        &format!("{{image src=logo {attributes}}}"),
        &Profile::mm58(),
        &images,
    );
    let rasters = decode(&document.expect("a document").to_escpos())
        .into_iter()
        .filter_map(|event| match event {
            Event::Raster {
                width,
                height,
                bits,
            } => Some((width, height, bits)),
            _ => None,
        });
    rasters.collect()
}

#[test]
fn codes_scan_back_on_every_paper() {
    for (tag, expected) in [
        (
            "barcode type=ean13 data=400638133393",
            "EAN-13:4006381333931",
        ),
        ("barcode type=ean8 data=9638507", "EAN-8:96385074"),
        ("barcode type=upca data=036000291452", "UPC-A:036000291452"),
        ("barcode type=code39 data=TW-42", "CODE-39:TW-42"),
        ("barcode type=code39 data=lower", "CODE-128:lower"),
        (
            "barcode type=code128 data=R12-20260301-42",
            "CODE-128:R12-20260301-42",
        ),
        (
            "barcode type=code128 data=1234567890123456789012345",
            "CODE-128:1234567890123456789012345",
        ),
        (
            "barcode type=code128 data=abcdefghijklmnopqrstuvwxyz",
            "QR-Code:abcdefghijklmnopqrstuvwxyz",
        ),
        (
            "qrcode data=https://shop.example/r/42",
            "QR-Code:https://shop.example/r/42",
        ),
    ] {
        for (columns, align) in [(32, "center"), (42, "left"), (48, "right")] {
            let source = format!("{{{align}}}Above\n{{{tag} position=below}}Below");
            assert_eq!(
                scan(&document(&source, columns).to_png().unwrap()).trim(),
                expected,
                "{columns}"
            );
        }
    }
}

#[test]
fn every_code128_symbol_scans() {
    let ascii: Vec<String> = (b'!'..=b'~').map(|byte| char::from(byte).into()).collect();
    let pairs: Vec<String> = (0..100).map(|pair| format!("{pair:02}")).collect();
    let mut data: Vec<String> = ascii
        .chunks(12)
        .chain(pairs.chunks(10))
        .map(<[_]>::concat)
        .collect();
    let tag = |data: &String| {
        format!(
            r#"{{barcode data="{}"}}"#,
            tillwright_printing::rpml::escape(data)
        )
    };
    let scanned = scan(
        &document(&data.iter().map(tag).collect::<String>(), 48)
            .to_png()
            .unwrap(),
    );
    let mut scanned: Vec<_> = scanned
        .lines()
        .map(|line| line.trim_start_matches("CODE-128:"))
        .collect();
    scanned.sort_unstable();
    data.sort();
    assert_eq!(scanned, data);
}

#[test]
fn a_large_qr_code_shrinks_to_fit() {
    let data = "x".repeat(400);
    let png = document(&format!("{{qrcode size=8 level=h data={data}}}"), 32)
        .to_png()
        .unwrap();
    assert_eq!(scan(&png).trim(), format!("QR-Code:{data}"));
}

#[test]
fn logos_are_sized_and_banded() {
    for (attributes, expected) in [
        ("", &[(104, 56)][..]),
        ("width=200", &[(200, 104)]),
        ("height=16", &[(32, 16)]),
        ("size=60 width=8", &[(216, 96)]),
        ("width=1000", &[(384, 192)]),
        ("width=8 height=600", &[(8, 255), (8, 255), (8, 90)]),
    ] {
        let sizes: Vec<_> = bands(attributes, png(100, 50, |_, _| 255))
            .iter()
            .map(|band| (band.0, band.1))
            .collect();
        assert_eq!(sizes, expected, "{attributes}");
    }
}

#[test]
fn dithering_keeps_the_shade() {
    // A quarter-black square of 4,096 dots. Atkinson drops a quarter of the error, so is lighter.
    for (dither, expected) in [
        ("threshold", 0..1),
        ("bayer", 1024..1025),
        ("floydsteinberg", 950..1100),
        ("atkinson", 550..1000),
    ] {
        let bits = &bands(&format!("dither={dither}"), png(64, 64, |_, _| 64))[0].2;
        let black: u32 = bits.iter().map(|byte| byte.count_ones()).sum();
        assert!(expected.contains(&black), "{dither}: {black}");
    }
}

#[test]
fn a_logo_cannot_open_the_drawer() {
    let pulse = [0x10, 0x14, 1, 0, 1];
    let logo = png(40, 8, |x, _| {
        (pulse[x as usize / 8] >> (7 - x % 8) & 1) * 255
    });
    assert_eq!(bands("", logo)[0].2[..5], [0x08, 0x14, 1, 0, 1]);
}

#[test]
fn a_jpeg_prints() {
    let pdf = tillwright_printing::pdf::from_html(
        r#"<hr style="border-top:6pt #000">"#,
        Default::default(),
        &HashMap::new(),
    );
    let command = ["sh", "-c", "pdftoppm -jpeg -r 30 FILE | base64"];
    let jpeg = inspect(&pdf.unwrap(), &command);
    let events = printed(&format!(
        r#"{{image src="data:image/jpeg;base64,{}"}}"#,
        jpeg.replace('\n', "")
    ));
    assert!(
        matches!(&events[0], Event::Raster { bits, .. } if bits.contains(&0xff) && bits.contains(&0))
    );
}

#[test]
fn a_missing_or_damaged_logo_is_a_warning() {
    let logo = png(8, 8, |_, _| 255);
    let cut_short = base64::engine::general_purpose::STANDARD.encode(&logo[..45]);
    let source = format!(
        r#"{{image src=gone.png}}{{image src="data:image/png;base64,{cut_short}"}}{{image src=gone.png}}Sale"#
    );
    let document = document(&source, 32);
    assert_eq!(document.to_text(), "Sale\n");
    assert!(
        matches!(document.warnings(), [gone, damaged] if gone.contains("gone.png") && damaged.contains("damaged"))
    );
    assert_eq!(image_sources(&source), ["gone.png"]);
    assert_eq!(check_image(&logo), Ok(()));
    assert!(
        check_image(b"<svg/>")
            .unwrap_err()
            .to_string()
            .contains("neither PNG nor JPEG")
    );
}

#[test]
fn html_keeps_text_as_text() {
    let document = document(
        "{bold}<img src=x> & \"co\"\n{barcode data=<b> position=below}",
        32,
    );
    let (preview, email) = (document.to_html(), document.to_email_html("<b>").unwrap());
    for html in [&preview, &email] {
        assert!(html.contains("&lt;img src=x&gt; &amp; &quot;co&quot;") && !html.contains("<b>"));
    }
    assert!(!preview.contains("style=\"") && !preview.contains("data:"));
    assert!(email.contains("data:image/png;base64,") && !email.contains("<svg"));
}

#[test]
fn a_qr_code_for_the_screen_has_its_quiet_zone() {
    assert!(qr_svg("pay").unwrap().contains(r#"viewBox="0 0 29 29""#));
    assert!(qr_svg(&"x".repeat(3000)).is_err());
}
