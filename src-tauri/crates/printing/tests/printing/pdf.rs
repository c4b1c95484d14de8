//! PDF documents, as poppler reads them.

use std::collections::HashMap;

use tillwright_printing::pdf::{Paper, from_html, image_sources};
use tillwright_printing::{Error, NoImages};

use crate::{inspect, png};

fn pdf(html: &str) -> Vec<u8> {
    from_html(html, Paper::A4, &NoImages).expect("a PDF")
}

/// The lines of each page, with single spaces.
fn pages(html: &str) -> Vec<Vec<String>> {
    let text = inspect(&pdf(html), &["pdftotext", "-layout", "FILE", "-"]);
    let tidy = |line: &str| line.split_whitespace().collect::<Vec<_>>().join(" ");
    let page = |page: &str| {
        page.lines()
            .map(tidy)
            .filter(|line| !line.is_empty())
            .collect()
    };
    text.split_terminator('\x0c').map(page).collect()
}

#[test]
fn text_flows_as_in_a_browser() {
    let html = "<title>T</title><style>.no { display: none }</style><h1>Invoice</h1>\
        <p>Salt &amp;\n  <b>pep</b>per<br>&lt;b&gt; €5<p class=no>hidden<ol><li>one<li>two</ol><script>x</script>";
    assert_eq!(
        pages(html),
        [["Invoice", "Salt & pepper", "<b> €5", "1. one", "2. two"]]
    );
}

#[test]
fn a_long_table_repeats_its_header_and_loses_no_row() {
    let rows: String = (1..=60)
        .map(|n| format!("<tr><td>Tea<td align=right>{n}.00"))
        .collect();
    let pages = pages(&format!(
        "<table><thead><tr><th>Item<th align=right>Amount<tbody>{rows}</table>"
    ));
    assert_eq!(pages.len(), 2);
    for (index, page) in pages.iter().enumerate() {
        assert_eq!(
            (&*page[0], page.last()),
            ("Item Amount", Some(&format!("{}/2", index + 1)))
        );
    }
    let body: Vec<_> = pages
        .iter()
        .flat_map(|page| &page[1..page.len() - 1])
        .cloned()
        .collect();
    assert_eq!(
        body,
        (1..=60).map(|n| format!("Tea {n}.00")).collect::<Vec<_>>()
    );
}

#[test]
fn a_row_taller_than_a_page_goes_on_to_the_next() {
    let pages = pages(&format!(
        "<table><tr><td>{}</table>",
        "line<br>".repeat(120)
    ));
    assert_eq!(
        pages
            .iter()
            .flatten()
            .filter(|line| *line == "line")
            .count(),
        120
    );
}

#[test]
fn an_endless_name_does_not_break_the_amount() {
    let pages = pages(&format!(
        "<table><tr><td>{}<td>$1,234,567.00</table>",
        "W".repeat(200)
    ));
    assert!(pages[0][0].ends_with("W $1,234,567.00"), "{pages:?}");
}

#[test]
fn page_breaks_make_no_blank_pages() {
    let html = r#"<p class=page-break>a<p style="break-after:page">b</p><p class=page-break style="page-break-after: always">c"#;
    assert_eq!(pages(html), [vec!["a", "b", "1/2"], vec!["c", "2/2"]]);
    assert_eq!(pages("").len(), 1);
}

#[test]
fn any_script_is_embedded_as_a_small_subset() {
    let html = "<p>抹茶<p>Чай<p>ชา";
    assert_eq!(pages(html), [["抹茶", "Чай", "ชา"]]);
    assert!(pdf(html).len() < 20_000);
}

#[test]
fn paper_title_and_images() {
    let html = "<title>Order 7</title><img src=logo><img src=gone><img src=logo width=20>";
    assert_eq!(image_sources(html), ["logo", "gone"]);
    let images = HashMap::from([("logo".to_owned(), png(30, 10, |_, _| 255))]);
    let pdf = from_html(html, "letter".parse().unwrap(), &images).unwrap();
    let info = inspect(&pdf, &["pdfinfo", "FILE"]);
    assert!(
        info.contains("612 x 792") && info.contains("Order 7"),
        "{info}"
    );
    assert_eq!(
        inspect(&pdf, &["pdfimages", "-list", "FILE"])
            .matches(" rgb ")
            .count(),
        2
    );
}

#[test]
fn runaway_documents_are_refused() {
    for html in [
        "<div>".repeat(100),
        "<p class=page-break>x".repeat(201),
        "x".repeat(500_001),
    ] {
        assert!(matches!(
            from_html(&html, Paper::A4, &NoImages),
            Err(Error::TooLarge(_))
        ));
    }
}
