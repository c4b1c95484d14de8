use serde_json::Value;

use crate::setting_up::STORE;
use crate::tillctl::Tillctl;

fn empty_store() -> Tillctl {
    let tillctl = Tillctl::new();
    tillctl.write("store.json", STORE);
    tillctl.ok("init --store store.json");
    tillctl
}

#[test]
fn an_import_reports_as_json_and_a_dry_run_changes_nothing() {
    let tillctl = empty_store();
    tillctl.write("p.csv", "code,name,price\nA,Pen,1.50\nB,Ink,lots\n");
    for (flags, rows_after) in [("--dry-run", 0), ("", 1)] {
        let report: Value = tillctl
            .ok(&format!("import p.csv --json {flags}"))
            .parse()
            .unwrap();
        assert_eq!(
            (&report["created"], &report["updated"]),
            (&1.into(), &0.into())
        );
        assert_eq!(report["rejected"][0]["row"], 3);
        assert_eq!(
            tillctl.ok("export products").lines().count(),
            1 + rows_after
        );
    }
}

#[test]
fn a_column_with_an_unknown_header_can_be_named() {
    let tillctl = empty_store();
    tillctl.write("p.csv", "code,name,ticket,barcode\nA,Pen,1.50,n/a\n");
    assert!(tillctl.fails("import p.csv").contains("price"));
    assert!(
        tillctl
            .fails("import p.csv --column ticket")
            .contains("HEADER=FIELD")
    );
    tillctl.ok("import p.csv --column ticket=price --column barcode=none");
    assert!(tillctl.ok("export products").contains("A,Pen,1.50,,"));
}

#[test]
fn a_file_with_no_good_row_fails_with_the_first_reason() {
    let tillctl = empty_store();
    tillctl.write("p.csv", "code,name,price\nA,Pen,lots\n");
    assert!(tillctl.fails("import p.csv").contains("Row 2"));
    assert!(tillctl.fails("import missing.csv").contains("missing.csv"));
}

#[test]
fn render_works_without_a_till_and_escapes_only_html() {
    let tillctl = Tillctl::new();
    tillctl.write("view.liquid", "{% render 'name', who: who %}!");
    tillctl.write("name.liquid", "{{ who }}");
    tillctl.write("context.json", r#"{"who": "Salt & Pepper"}"#);
    let render = "render view.liquid --context context.json --partials .";
    assert_eq!(tillctl.ok(render), "Salt & Pepper!");
    assert_eq!(
        tillctl.ok(&format!("{render} --as html")),
        "Salt &amp; Pepper!"
    );

    tillctl.write("view.liquid", "\n{% if %}");
    let cause = tillctl.fails(render);
    assert!(
        cause.contains("view.liquid") && cause.contains("line 2"),
        "{cause}"
    );
}

#[test]
fn a_reader_that_stops_early_gets_no_message() {
    let tillctl = Tillctl::new();
    let mut child = tillctl.command("actions --json").spawn().unwrap();
    drop(child.stdout.take());
    assert_eq!(child.wait_with_output().unwrap().stderr, b"");
}
