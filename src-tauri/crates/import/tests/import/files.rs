//! The same table, saved in many ways.

use encoding_rs::{Encoding, GBK, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};
use proptest::prelude::*;
use rust_decimal::dec;
use tillwright_import::{Error, Field, Options, Progress, Sheet, limits, read_text};

use crate::{import, refusal, saved, seeded, store, try_import, us};

const CLEAN: &str = "barcode,code,name,price\n\
    036000291452,007,Crème brûlée,3.50\n\
    4006381333931,B-2,\"Salt, \"\"fine\"\"\",1234.56\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn separated(separator: &str) -> String {
    CLEAN
        .replace(',', separator)
        .replace(&format!("Salt{separator}"), "Salt,")
}

#[test]
fn the_clean_file() {
    let result = import(CLEAN);
    assert_eq!(
        result.each(|p| format!(
            "{} {} {} {} {:?}",
            p.row, p.code, p.name, p.price, p.barcode
        )),
        [
            "2 007 Crème brûlée 3.50 Some(\"036000291452\")",
            "3 B-2 Salt, \"fine\" 1234.56 Some(\"4006381333931\")"
        ]
    );
    assert_eq!(
        (&result.products[0].category, result.products[0].stock),
        (&None, None)
    );
    assert!(result.warnings.is_empty());
}

#[test]
fn every_way_of_saving_gives_the_clean_result() {
    let marked = format!("\u{feff}{CLEAN}");
    let texts = [
        marked.clone(),
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.trim_end().into(),
        CLEAN.replace('\n', ",\n"),
        CLEAN.replace('\n', "\n\n  \n,,,\n"),
        separated("\t"),
        separated("|"),
        separated(", "),
        separated(";")
            .replace("3.50", "3,5 €")
            .replace("1234.56", "1.234,56"),
        format!("sep=;\n{}", separated(";")),
        format!("Product\nExported by,Ann,on,1 March,at,noon\n\n{CLEAN}"),
        format!("```csv\n{CLEAN}```\n"),
        CLEAN.replace(
            "barcode,code,name,price",
            "EAN , Item_Code,PRODUCT NAME,Price (USD)",
        ),
        CLEAN.replace(
            "barcode,code,name,price",
            "Code-barres,Référence,Désignation,Prix",
        ),
        CLEAN.replace("name", "Description"),
        CLEAN
            .replace("è", "e\u{300}")
            .replace("me br", "me\u{a0}br"),
        CLEAN.replace("Crème brûlée", "\x1b[1;32mCrème \t brûlée\x1b[0m\0"),
        CLEAN.replace("Crème brûlée", "\"Crème\r\nbrûlée\""),
        CLEAN
            .replace("007", "'007")
            .replace("036000291452", "=\"036000291452\""),
        CLEAN
            .replace("036000291452", "36000291452")
            .replace("931", "931.0"),
    ];
    let encoded = [
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(CLEAN, u16::to_le_bytes),
        WINDOWS_1252.encode(CLEAN).0.into(),
    ];
    for bytes in texts.map(String::into_bytes).into_iter().chain(encoded) {
        let shown = String::from_utf8_lossy(&bytes);
        assert_eq!(import(&bytes).whole(), import(CLEAN).whole(), "{shown}");
    }
}

#[test]
fn a_code_page_is_guessed_aloud_or_given() {
    let cases: [(&Encoding, _, _); 5] = [
        (WINDOWS_1252, "EUR", "Müsli"),
        (WINDOWS_1250, "PLN", "Żółty ser łagodny"),
        (WINDOWS_1251, "UAH", "Молоко свіже"),
        (SHIFT_JIS, "JPY", "おにぎり弁当"),
        (GBK, "CNY", "茉莉花茶"),
    ];
    for (encoding, currency, name) in cases {
        let text = format!("code,name,price\nA,{name},3\n");
        let bytes = encoding.encode(&text).0;
        let guessed = try_import(&bytes, &store("en", currency)).unwrap();
        assert_eq!(guessed.products[0].name, name);
        assert!(guessed.warnings[0].starts_with("The file is not UTF-8, and was read as"));

        let options = Options {
            encoding: Some(encoding.name().into()),
            ..us()
        };
        let given = try_import(&bytes, &options).unwrap();
        assert_eq!(
            (given.products[0].name.as_str(), given.warnings.len()),
            (name, 0)
        );
    }
}

#[test]
fn a_stray_byte_costs_only_its_row() {
    let result = import([CLEAN.as_bytes(), b",C,Caf\xe9,2\n"].concat());
    assert_eq!(result.products, import(CLEAN).products);
    assert!(result.rejections()[0].starts_with("Row 4: The name “Caf�” has a character"));
}

#[test]
fn rows_are_numbered_as_a_spreadsheet_shows_them() {
    let text = "Stock list\n\ncode,name,price\nA,\"Two\nlines\",1\n\n\nB,Tea,x\na,Again,1\nTotal,,2\n,Mug,1\nC,Jam,3,50\n";
    for line_end in ["\n", "\r\n", "\r"] {
        let result = import(text.replace('\n', line_end));
        assert_eq!(result.each(|p| p.row.to_string()), ["4"]);
        assert_eq!(
            result.rejections(),
            [
                "Row 7: The price “x” is not a number.",
                "Row 8: The code “a” is already used in row 4.",
                "Row 9: It has no name.",
                "Row 10: It has no code.",
                "Row 11: It has 4 cells, but the header has 3. Put quotation marks around any value that holds the separator.",
            ]
        );
    }
}

#[test]
fn a_decimal_comma_that_spills_into_a_blank_column_is_caught() {
    let result = import("code,name,price,barcode\nA,Tea,3,50,\nB,Jam,3.50,,\n");
    assert_eq!((result.rejected[0].row, result.products[0].row), (2, 3));
}

#[test]
fn a_broken_file_is_refused_before_any_row() {
    let header = "code,name,price\n";
    let long = "x".repeat(limits::MAX_ROW_BYTES as usize + 1);
    for (content, message) in [
        (String::new(), "The file is empty."),
        (
            format!("{header}A,Tea,1\nB,\"Jam,2\nC,Mug,3\n"),
            "Row 3 opens a quotation mark",
        ),
        (
            format!("{header}B,\"Jam,2\nC,\"Mug\",3\n"),
            "Row 2 opens a quotation mark",
        ),
        (format!("{header}A,{long},1\n"), "Row 2 is longer than 1 MB"),
        (
            format!("{header}{}\n", ",".repeat(5000)),
            "Row 2 has more than 1000 columns",
        ),
        (
            "code,name\nA,Tea\n".into(),
            "The file has no price column. Its header, in row 1, has “code”, “name”.",
        ),
        (
            "email,phone\n".into(),
            "The file holds customers, not products.",
        ),
        ("%PDF-1.7".into(), "The file is a PDF."),
        ("\0\0\0\x18ftyp".into(), "The file is not text."),
        (
            "PK\x03\x04 cut short".into(),
            "The file cannot be read as an XLSX workbook",
        ),
    ] {
        let refusal = refusal(content);
        assert!(refusal.starts_with(message), "{refusal}");
    }
}

#[test]
fn a_huge_file_is_refused_unread() {
    let file = saved(CLEAN);
    file.as_file().set_len(limits::MAX_FILE_BYTES + 1).unwrap();
    assert!(matches!(
        Sheet::open(&file, &us()),
        Err(Error::TooLarge { .. })
    ));
    assert!(matches!(read_text(&file), Err(Error::TooLarge { .. })));
}

#[test]
fn a_file_edited_after_its_preview_is_not_read() {
    let file = saved(CLEAN);
    let sheet = Sheet::open(&file, &us()).unwrap();
    std::fs::write(&file, "price,name,code\n1,Tea,2\n").unwrap();
    assert!(matches!(sheet.products(), Err(Error::Changed)));
}

#[test]
fn unknown_headers_are_previewed_and_can_be_chosen() {
    let file = saved("Hinnasto\nkoodi;nimi;hinta;price;hylly\nA;Tee;;9;\nB;Hillo;2,50;9;Ylä\n");
    let sheet = Sheet::open(&file, &us()).unwrap();
    let samples: Vec<_> = sheet.mapping().iter().map(|c| c.sample.as_str()).collect();
    assert_eq!(samples, ["A", "Tee", "2,50", "9", "Ylä"]);
    assert!(matches!(
        sheet.check(),
        Err(Error::MissingColumn {
            wanted: "name",
            row: 2,
            ..
        })
    ));

    let mut options = us();
    for (header, field) in [("Koodi", "code"), ("nimi", "name"), ("hinta", "price")] {
        options
            .columns
            .push((header.into(), Some(field.parse().unwrap())));
    }
    let sheet = Sheet::open(&file, &options).unwrap();
    assert_eq!(sheet.mapping()[2].field, Some(Field::Price));
    assert_eq!(
        sheet.warnings(),
        ["These columns are not imported: “price”, “hylly”."]
    );
    let mut rows = sheet.products().unwrap();
    assert!(rows.next().unwrap().is_err());
    assert_eq!(sheet.progress(), Progress { done: 1, total: 2 });
    assert_eq!(rows.next().unwrap().unwrap().price, dec!(2.50));

    options.columns.push(("vero".into(), None));
    assert!(matches!(
        Sheet::open(&file, &options),
        Err(Error::UnknownColumn(_))
    ));
}

#[test]
fn hand_edited_text_loses_its_mark_and_keeps_its_line_ends() {
    let text = "{\r\n\"name\": \"Café\"}";
    let marked = format!("\u{feff}{text}");
    for bytes in [
        text.into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
        marked.into_bytes(),
    ] {
        assert_eq!(read_text(saved(bytes)).unwrap(), text);
    }
    let error = read_text(saved(WINDOWS_1252.encode(text).0)).unwrap_err();
    assert_eq!(
        error.to_string(),
        "Line 2 is not valid UTF-8 text. Save the file as UTF-8."
    );
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_damaged_file_is_refused_or_every_row_is_accounted_for(
        edits in prop::collection::vec(
            (0..CLEAN.len(), prop_oneof![any::<u8>(), prop::sample::select(b"\"',;\r\n .eE-(".to_vec())]),
            1..8,
        ),
    ) {
        let mut bytes = CLEAN.as_bytes().to_vec();
        for (index, byte) in edits {
            bytes.insert(index, byte);
        }
        let file = saved(bytes);
        if let Ok(sheet) = Sheet::open(&file, &us()) && let Ok(rows) = sheet.products() {
            prop_assert_eq!(rows.count(), sheet.progress().total);
        }
    }
}
