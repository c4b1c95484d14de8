use tillwright_printing::zpl::{escape, finish};

fn label(template: &str, value: &str) -> String {
    String::from_utf8(finish(&template.replace("VALUE", &escape(value)))).expect("UTF-8")
}

#[test]
fn values_stay_data() {
    for (template, value, expected) in [
        (
            "^XA^FDVALUE^FS^XZ",
            "Thé, 50% a_b",
            "^XA^CI28^FDThé, 50% a_b^FS^XZ",
        ),
        (
            "^XA^CI0^FH^FD_41VALUE^FS",
            "^XZ~JR_",
            "^XA^CI0^FH^FD_41_5EXZ_7EJR_5F^FS",
        ),
        ("^FDa_VALUE^FS^FDb_^FS", "^", "^FH^FDa_5F_5E^FS^FDb_^FS"),
        ("^FH#^FDVALUE^FS", "#5E_^", "^FH#^FD#235E_#5E^FS"),
        (
            r"^FB200,2^FDVALUE\&x^FS",
            "a\\&\r\nb",
            r"^FB200,2^FDa\\& b\&x^FS",
        ),
        ("^BCN,50^FDVALUE^FS", "a>8", "^BCN,50^FDa>08^FS"),
        (
            "^BCN,50,Y,N,N,A^FDVALUE^FS",
            "a>8",
            "^BCN,50,Y,N,N,A^FDa>8^FS",
        ),
        ("^PQVALUE^XZ", "2,9^JUF~JR", "^PQ29JUFJR^XZ"),
        ("^FDVALUE^FS", "\u{10005e}", "^FD\u{fffd}^FS"),
    ] {
        assert_eq!(label(template, value), expected);
    }
}
