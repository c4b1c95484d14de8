//! RPML to lines of text, on paper of 32 columns.

use tillwright_printing::{Document, Error, NoImages, Profile};

use crate::{document, lines};

#[track_caller]
fn check(cases: &[(&str, &[&str])]) {
    for (source, expected) in cases {
        assert_eq!(lines(source), *expected, "{source:?}");
    }
}

fn error(source: &str) -> String {
    Document::from_rpml(source, &Profile::mm58(), &NoImages)
        .expect_err("a refusal")
        .to_string()
}

#[test]
fn scanning() {
    check(&[
        ("{text a}{TEXT b}  c", &["abc"]),
        ("one {bold} two", &["one {bold} two"]),
        ("{line never closed", &["{line never closed"]),
        ("{ line\n  spread\nout }", &["spread", "out"]),
        (r"\\{line paired}", &["paired"]),
        (r"\{line odd}", &[r"\{line odd}"]),
        (r"{line a\\}{line b}", &[r"a\}{line b"]),
        (r"{line a\\}", &["a"]),
        (
            "{# gone\n too }kept\n{#}\n{ # x}",
            &["kept", "{#}", "{ # x}"],
        ),
        ("{end_bold}{end-bold}{mystery a=1}x", &["x"]),
        ("a\n\n\nb", &["a", "b"]),
        ("{bold}  \na\n  \nb\n  \n{line c}", &["", "a", "", "b", "c"]),
        ("\u{feff}{bold}\r\na\r\n\r\nb\r\n", &["a", "b"]),
    ]);
}

#[test]
fn values() {
    check(&[
        (
            r#"{line "'both'"}{line 6\"}{line "  in"}{line \n}"#,
            &["both", "6", "  in", "n"],
        ),
        ("{line a\\\nb}", &["a\\", "b"]),
        ("{text a}{newline 2.9}b", &["a", "", "b"]),
        ("{text a}{newline -1}b", &["ab"]),
        (
            "{text a}{newline 0}{newline x}{newline 0x1}b",
            &["a", "", "", "b"],
        ),
        (
            "{rule width = 4px junk style=wavy STYLE=double style=x}",
            &["===="],
        ),
        (r#"{rule width=9 width="3" line=""}"#, &["───"]),
        ("a\tb\x1b@", &["a?b?@"]),
    ]);
}

#[test]
fn wrapping() {
    let (x, y) = (|n| "x".repeat(n), |n| "y".repeat(n));
    for (source, expected) in [
        (
            format!("{} well-to-do", x(25)),
            vec![format!("{} well-", x(25)), "to-do".into()],
        ),
        (format!("{} -12-34", x(27)), vec![x(27), "-12-34".into()]),
        (
            format!("{} {}", x(22), y(42)),
            vec![format!("{} {}", x(22), y(9)), y(32), y(1)],
        ),
        (format!("{} {}", x(23), y(33)), vec![x(23), y(32), y(1)]),
        (format!("{{size 3}}{}", x(12)), vec![x(10), x(2)]),
        (format!("{{size 7}}{}", x(12)), vec![x(12)]),
        (format!("{{small}}{}", x(43)), vec![x(42), x(1)]),
        ("茶".repeat(17), vec!["茶".repeat(16), "茶".into()]),
        ("e\u{301}".repeat(33), vec!["é".repeat(32), "é".into()]),
        (
            format!("x{}", "\u{301}".repeat(999)),
            vec![format!("x{}", "\u{301}".repeat(8))],
        ),
        (
            "{rule width=35}".into(),
            vec!["-".repeat(32), "-".repeat(3)],
        ),
    ] {
        assert_eq!(lines(&source), expected, "{source}");
    }
}

#[test]
fn alignment() {
    let at = |column: usize, text: &str| format!("{:column$}{text}", "");
    assert_eq!(lines("{center}{size 2}Tea"), [at(13, "Tea")]);
    assert_eq!(lines(r#"{right}{line "Tea "}"#), [at(29, "Tea")]);
    assert_eq!(lines("{text a}{right}b"), [at(30, "ab")]);
    assert_eq!(
        lines("{text a}{right}{newline}b"),
        [at(0, "a"), at(31, "b")]
    );
    assert_eq!(lines("{right}{small}a"), [at(41, "a")]);
    assert_eq!(
        lines("{right}{text a}{small}b\nc"),
        [at(30, "ab"), at(41, "c")]
    );
}

#[test]
fn tables() {
    check(&[
        ("{table cols=3 row=[a,b,c]}", &["a         b         c"]),
        (
            "{table cols=2 margin=2 width=[3,4]\nrow=[\"one two\",x]}",
            &["one  x", "two"],
        ),
        (
            "{table cols=2 margin=2 width=[3,4]\nrow=[a b,,c]}",
            &["b    c"],
        ),
        (
            "{table cols=2 width=[6,2]\nrow=[\"Bob's\",'2']\nrow=[\"\",\"\"]}",
            &["Bob's 2"],
        ),
        ("{text a}{table cols=2}b", &["a", "b"]),
        (
            "{size 2}{table cols=2 width=[4,*]\nalign=[right]\nrow=[a,b,c]\nrow=[d]}",
            &["   ab", "   d"],
        ),
    ]);
}

#[test]
fn tables_on_which_the_reference_fails() {
    check(&[
        ("{table row=[a,b]}", &["a               b"]),
        (
            "{table cols=3 width=[*,2,*]\nrow=[a,b,c]}",
            &["a              b c"],
        ),
        (
            "{table width=[38,10]\nalign=[left,right]\nrow=[a,1.00]}",
            &["a                           1.00"],
        ),
        (
            "{table width=[5,1]\nalign=[center]\nrow=[a,b]\nrow=[]}",
            &["  a  b"],
        ),
    ]);
    assert_eq!(lines("{small}{table width=[*,1]\nrow=[a,b]}")[0].len(), 42);
}

#[test]
fn errors_name_the_line_and_the_cause() {
    assert!(
        error("a\n\n{table cols=40 row=[a]}")
            .starts_with("Line 3 of the print template: a table of 40")
    );
    assert!(error("{table width=[wide]\nrow=[a]}").contains("width must be"));
    assert!(error("{barcode type=ean13}").contains("needs data"));
    assert!(error(&format!("{{qrcode data={}}}", "x".repeat(3000))).contains("3000 bytes"));
    assert!(matches!(Profile::for_columns(0), Err(Error::Profile(_))));
    assert!(matches!(
        Profile::for_columns(usize::MAX),
        Err(Error::Profile(_))
    ));
}

#[test]
fn runaway_documents_are_refused() {
    for source in [
        "{newline 1e18}",
        "{rule width=99999999999}",
        "{document bottom-margin=99999999999999999999}",
    ] {
        assert!(error(source).contains("30 m of paper"), "{source}");
    }
    assert!(error(&"x".repeat(5 << 20)).contains("4 MB"));
}

#[test]
fn a_copy_says_so_on_every_part() {
    let mut copy = document("a\n{cut}\nb\n{cut}", 32);
    copy.mark_copy();
    copy.mark_copy();
    assert_eq!(copy.to_text(), "    *** COPY ***\na\n    *** COPY ***\nb\n");
}
