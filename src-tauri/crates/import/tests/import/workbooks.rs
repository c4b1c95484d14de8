use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;

use crate::{import, refusal, store, try_import, us};

/// Styles 1 to 3 pad to five digits, show a percentage and show a date.
const STYLES: &str = r#"<styleSheet><numFmts><numFmt numFmtId="164" formatCode="00000"/></numFmts>
<cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="10"/><xf numFmtId="14"/></cellXfs></styleSheet>"#;

/// Each line of a sheet is a row, with cells split by `|`. `#12` is a number, `#12@1` one in
/// style 1, and `$` is the shared string.
fn workbook(sheets: &[&str], shared: &str) -> Vec<u8> {
    edited_workbook(sheets, shared, str::to_owned)
}

fn edited_workbook(sheets: &[&str], shared: &str, edit: impl Fn(&str) -> String) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |name: &str, xml: &str| {
        zip.start_file(name, SimpleFileOptions::default()).unwrap();
        zip.write_all(edit(xml).as_bytes()).unwrap();
    };
    let relationship = |id: &str, kind: &str, target: &str| {
        let kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        format!(r#"<Relationship Id="{id}" Type="{kinds}/{kind}" Target="{target}"/>"#)
    };
    let (mut names, mut links) = (String::new(), String::new());
    for (index, sheet) in sheets.iter().enumerate() {
        let (id, path) = (format!("r{index}"), format!("worksheets/{index}.xml"));
        names += &format!(r#"<sheet name="Sheet {index}" r:id="{id}"/>"#);
        links += &relationship(&id, "worksheet", &path);
        let rows: String = sheet.lines().zip(1..).map(row).collect();
        add(
            &format!("xl/{path}"),
            &format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        );
    }
    let root = relationship("r", "officeDocument", "xl/workbook.xml");
    add(
        "_rels/.rels",
        &format!("<Relationships>{root}</Relationships>"),
    );
    add(
        "xl/_rels/workbook.xml.rels",
        &format!("<Relationships>{links}</Relationships>"),
    );
    add(
        "xl/workbook.xml",
        &format!("<workbook><sheets>{names}</sheets></workbook>"),
    );
    add("xl/styles.xml", STYLES);
    add(
        "xl/sharedStrings.xml",
        &format!("<sst><si><t>{shared}</t></si></sst>"),
    );
    zip.finish().unwrap().into_inner()
}

fn row((line, number): (&str, u32)) -> String {
    let cells = line
        .split('|')
        .zip('A'..)
        .filter(|(cell, _)| !cell.is_empty());
    let cells = cells.map(|(cell, column)| {
        let rest = match cell.strip_prefix('#') {
            Some(value) => {
                let (value, style) = value.split_once('@').unwrap_or((value, "0"));
                format!(r#"s="{style}"><v>{value}</v>"#)
            }
            None if cell == "$" => r#"t="s"><v>0</v>"#.into(),
            None => format!(r#"t="inlineStr"><is><t>{cell}</t></is>"#),
        };
        format!(r#"<c r="{column}{number}" {rest}</c>"#)
    });
    format!(r#"<row r="{number}">{}</row>"#, cells.collect::<String>())
}

#[test]
fn a_workbook_gives_the_clean_result_in_any_locale() {
    let clean = "code,name,price,barcode,stock,vat\n00042,Crème,3.49,4006381333931,2.125,8.25\nB,Jam,2.50,036000291452,,\n";
    let sheet = "|Prices\n\n|Code|Name|Price|EAN|Qty|VAT\n\
        |#42@1|$|#3.4899999999999998|#4.006381333931E12|#2.125|#8.2500000000000004E-2@2\n\n|B|Jam|2,50|#36000291452";
    let bytes = workbook(&["Read me first", sheet], "Crème");
    for locale in ["en-US", "de-DE"] {
        let result = try_import(&bytes, &store(locale, "EUR")).unwrap();
        assert_eq!(result.each(|p| p.row.to_string()), ["4", "6"]);
        assert_eq!(
            result.warnings[0],
            "The workbook has 2 sheets. Only “Sheet 1” was read."
        );
        assert_eq!(result.whole(), import(clean).whole());
    }
}

#[test]
fn values_that_the_spreadsheet_spoilt_are_rejected() {
    let sheet = "code|name|price\nA|Tea|#46145@3\n#1.23456789012345E17|Jam|#1";
    let rejections = import(workbook(&[sheet], "")).rejections();
    assert!(rejections[0].starts_with("Row 2: The price was turned into a date"));
    assert!(rejections[1].starts_with("Row 3: The code “1.23456789012345E+17” was put in"));
}

#[test]
fn a_small_workbook_cannot_fill_the_memory() {
    let sheet = "code|name|price\n".to_owned() + &"$|$|$\n".repeat(500);
    let bytes = workbook(&[&sheet], &"x".repeat(100_000));
    assert!(refusal(bytes).starts_with("The file holds more than 128 MB."));
    assert_eq!(refusal(workbook(&[""], "")), "The file is empty.");
}

#[test]
fn a_damaged_workbook_never_passes_for_the_sound_one() {
    let sheet = "code|name|price\n#7@1|$|#3";
    let sound = import(workbook(&[sheet], "Tea")).whole();
    for (from, to) in [
        ("C2", "ZZZZZZZZZZZZZZZZ2"),
        ("C2", "C99999999999999999999"),
        ("C2", "C0"),
        ("C2", "A2"),
        ("C2", "XFD2"),
        ("<v>0</v>", "<v>99</v>"),
        ("<v>3</v>", "<v>1e999</v>"),
        ("<v>3</v>", "<v>NaN</v>"),
        ("s=\"1\"", "s=\"99\""),
        ("</sheetData></worksheet>", ""),
        ("</sst>", ""),
        ("Target=\"worksheets", "Target=\"elsewhere"),
    ] {
        let bytes = edited_workbook(&[sheet], "Tea", |xml| xml.replace(from, to));
        if let Ok(result) = try_import(bytes, &us()) {
            assert!(
                !result.rejected.is_empty() || result.whole() != sound,
                "{to}"
            );
        }
    }
}
