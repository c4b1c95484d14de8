//! A kit as a folder: in, out, and what is refused.

use std::fs;
use std::path::Path;

use serde_json::json;
use tempfile::TempDir;
use tillwright_store::object;
use tillwright_terminal::{Kit, KitReport, Result};

use crate::till::Till;

const EXAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../../examples");

fn folder(files: &[(&str, &[u8])]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (path, content) in files {
        let file = folder.path().join(path);
        fs::create_dir_all(file.parent().unwrap()).unwrap();
        fs::write(file, content).unwrap();
    }
    folder
}

fn import(till: &mut Till, folder: impl AsRef<Path>) -> Result<KitReport> {
    till.terminal().import_kit(&Kit::read(folder.as_ref())?)
}

fn export(till: &mut Till) -> Kit {
    till.terminal().export_kit().unwrap()
}

#[test]
fn the_example_loads_without_a_warning_and_counts_one_visit_a_day() {
    let mut till = Till::demo();
    let report = import(&mut till, format!("{EXAMPLES}/coffee-club")).unwrap();
    assert_eq!(report.warnings, [""; 0]);
    assert_eq!(
        till.press("club-open", None)["screen"],
        "layout:club_members"
    );
    for (hours, visit) in [(0, 1), (1, 1), (24, 2)] {
        till.wait(jiff::SignedDuration::from_hours(hours));
        till.run("nav:home", "");
        till.press("club-choose", Some("contact-ada"));
        assert!(
            till.frame().contains(&format!("Visit number {visit}")),
            "{}",
            till.frame()
        );
    }
    till.put("s_c__Store__c", "store", json!({"s_c__Locale__c": "es-MX"}));
    assert!(till.frame().contains("Hola de nuevo, Ada"));
    let card = till.records(object::PRINT_TEMPLATE).remove(0);
    let printed = till.render(card.text("s_c__content__c").unwrap());
    assert!(
        printed.ends_with("Ada Whitlock\nVisita número 2\n"),
        "{printed}"
    );
}

#[test]
fn an_export_imports_into_another_till_as_the_same_kit() {
    let mut till = Till::demo();
    import(&mut till, format!("{EXAMPLES}/coffee-club")).unwrap();
    till.import(
        "cafe.json",
        &fs::read_to_string(format!("{EXAMPLES}/cafe-counter.json")).unwrap(),
    );
    till.resource("resources/dist/files/a.png", "AP8Q");
    for (id, name) in [
        ("a", "../../up"),
        ("b", "C:\\down"),
        ("c", "nul"),
        ("d", "Same"),
        ("e", "same"),
    ] {
        till.configure(
            "Pos_Print_Template",
            id,
            json!({"Name": name, "Content": id}),
        );
    }
    let (kit, out) = (export(&mut till), TempDir::new().unwrap());
    let inner = out.path().join("a/b/kit");
    kit.write(&inner, false).unwrap();
    assert_eq!(
        fs::read(inner.join("resources/dist/files/a.png")).unwrap(),
        [0, 255, 16]
    );
    assert_eq!(fs::read_dir(inner.join("templates")).unwrap().count(), 6);
    assert_eq!(Kit::read(&inner).unwrap(), kit);

    let mut other = Till::demo();
    import(&mut other, &inner).unwrap();
    assert_eq!(export(&mut other), kit);
    assert_eq!(import(&mut till, &inner).unwrap().removed, 0);
    assert_eq!(export(&mut till), kit);
}

#[test]
fn an_export_leaves_the_folder_only_by_force_and_never_writes_outside_it() {
    let mut till = Till::with(&[]);
    till.view("own", "New");
    till.resource("resources/../../escaped.txt", "x");
    let out = folder(&[("kit/views/old.liquid", b"Old"), ("kit/README.md", b"Mine")]);
    let (kit, inner) = (export(&mut till), out.path().join("kit"));
    assert!(
        kit.write(&inner, false)
            .unwrap_err()
            .message
            .contains("--force")
    );
    kit.write(&inner, true).unwrap();
    let exists = [
        "kit/views/own.liquid",
        "kit/README.md",
        "kit/views/old.liquid",
        "escaped.txt",
    ];
    assert_eq!(
        exists.map(|path| out.path().join(path).exists()),
        [true, true, false, false]
    );
}

#[test]
fn marks_and_line_ends_make_no_difference_and_litter_is_passed_over() {
    let plain = folder(&[
        ("views/a.liquid", "é\nb".as_bytes()),
        ("locales/es.json", b"{\n}"),
    ]);
    let utf16: Vec<u8> = "\u{feff}é\r\nb"
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let saved = folder(&[
        ("views/a.liquid", &utf16),
        ("locales/es.json", b"\xef\xbb\xbf{\r}"),
        ("views/a.liquid~", b"{%"),
        ("views/.a.liquid.swp", b"\xff"),
        (".git/config", b""),
        ("README.md", b""),
    ]);
    assert_eq!(Kit::read(saved.path()), Kit::read(plain.path()));
    assert_eq!(Kit::read(saved.path()).unwrap().file_count(), 2);
}

#[test]
fn a_fault_in_any_file_refuses_the_whole_kit_and_is_named() {
    let mut till = Till::with(&[]);
    import(&mut till, folder(&[("views/kept.liquid", b"Kept")])).unwrap();
    let before = export(&mut till);
    let large = vec![b' '; (4 << 20) + 1];
    let order = br#"[{"attributes": {"type": "Order"}}]"#;
    let twice = br#"[{"attributes": {"type": "s_c__Pos_Layout__c"}}, {"attributes": {"type": "s_c__Pos_Layout__c"}}]"#;
    let cases: [(&str, &[u8], &str); 15] = [
        (
            "views/a.liquid",
            b"\n{% if %}",
            "file views/a.liquid, line 2: Liquid syntax error",
        ),
        (
            "views/a.liquid",
            b"{% form 'a' %}",
            "'form' is a storefront tag",
        ),
        (
            "views/a.liquid",
            b"{% require 'a.js' %}",
            "There is no resource “a.js”.",
        ),
        (
            "views/a.liquid",
            b"{% section 'a' %}",
            "There is no section “a”.",
        ),
        ("views/a.liquid", b"caf\xe9", "a.liquid: "),
        ("views/a.html", b"", "the files in views end in .liquid"),
        ("Views/a.liquid", b"", "in none of a kit's folders"),
        (
            "sections/a.liquid",
            b"{% schema %}{,}{% endschema %}",
            "schema: invalid JSON",
        ),
        (
            "config/settings_data.json",
            b"{",
            "file config/settings_data.json: ",
        ),
        (
            "resources/dist/manifest.json",
            br#"{"dist/a.js": "dist/b.js"}"#,
            "There is no file resources/dist/b.js.",
        ),
        (
            "resources/dist/a.js",
            &large,
            "resources/dist/a.js is larger than 4 MiB.",
        ),
        (
            "layouts/a.json",
            order,
            "layouts/a.json: the “attributes.type” of record 1",
        ),
        (
            "layouts/a.json",
            twice,
            "is also that of a record in layouts/a.json",
        ),
        ("locales/es.json", b"[]", "file locales/es.json, line 1: "),
        ("kit.json", b"{", "kit.json: "),
    ];
    for (path, content, cause) in cases {
        let kit = folder(&[("snippets/fine.liquid", b"Fine"), (path, content)]);
        let message = import(&mut till, kit).unwrap_err().message;
        assert!(message.contains(cause), "{path}: {message}");
        assert_eq!(export(&mut till), before);
    }
    assert!(
        import(&mut till, folder(&[]))
            .unwrap_err()
            .message
            .contains("holds no kit")
    );
}

#[cfg(unix)]
#[test]
fn a_link_cannot_bring_in_or_overwrite_a_file_from_outside() {
    let root = folder(&[
        ("private/a.liquid", b"Private"),
        ("kit/snippets/a.liquid", b""),
    ]);
    let kit = root.path().join("kit");
    std::os::unix::fs::symlink("../private", kit.join("views")).unwrap();
    assert!(
        Kit::read(&kit)
            .unwrap_err()
            .message
            .ends_with("and no links.")
    );
    let mut till = Till::with(&[]);
    till.view("a", "Overwritten");
    assert!(export(&mut till).write(&kit, true).is_err());
    assert_eq!(
        fs::read(root.path().join("private/a.liquid")).unwrap(),
        b"Private"
    );
}

#[test]
fn what_leaves_the_kit_leaves_the_till_and_the_orgs_records_stay() {
    let mut till = Till::with(&[]);
    till.view("theirs", "{% broken %}");
    till.view("shared", "Theirs");
    import(
        &mut till,
        folder(&[("views/a.liquid", b""), ("views/shared.liquid", b"Ours")]),
    )
    .unwrap();
    let report = import(&mut till, folder(&[("views/shared.liquid", b"Ours again")])).unwrap();
    assert_eq!((report.records, report.removed), (1, 1));
    let ids: Vec<_> = till
        .records(object::VIEW)
        .into_iter()
        .map(|view| view.sc_id)
        .collect();
    assert_eq!(ids, ["view-theirs", "view-shared"]);
    assert_eq!(till.render("{% render 'shared' %}"), "Ours again");
}

#[test]
fn an_open_till_takes_a_kit_that_is_handed_over_and_answers_with_its_faults() {
    let mut till = Till::with(&[]);
    let data = till.folder.path().join("till");
    let mut hand_over = |source: &[u8]| {
        let kit = Kit::read(folder(&[("views/a.liquid", source)]).path()).unwrap();
        std::thread::scope(|scope| {
            let asker = scope.spawn(|| kit.hand_over(&data));
            while !Kit::is_offered(&data) {
                std::thread::sleep(std::time::Duration::from_millis(5));
            }
            (
                till.terminal().take_offered_kit().unwrap(),
                asker.join().unwrap(),
            )
        })
    };
    assert!(matches!(
        hand_over(b"Fine"),
        (true, Ok(KitReport { records: 1, .. }))
    ));
    let (is_loaded, answer) = hand_over(b"{% if %}");
    assert!(
        !is_loaded
            && answer
                .unwrap_err()
                .message
                .contains("views/a.liquid, line 1")
    );
    assert_eq!(till.render("{% render 'a' %}"), "Fine");
}

#[test]
fn a_themes_sources_are_neither_loaded_nor_removed() {
    let mut till = Till::with(&[]);
    let sources = ["resources/src/a.ts", "resources/package.json"];
    let kit = folder(&[
        ("resources/dist/a.js", b"built"),
        (sources[0], b"source"),
        (sources[1], b"{}"),
    ]);
    assert_eq!(import(&mut till, &kit).unwrap().records, 1);
    let mut other = Till::with(&[]);
    other.view("own", "Own");
    export(&mut other).write(kit.path(), true).unwrap();
    assert!(sources.iter().all(|path| kit.path().join(path).exists()));
}

#[test]
fn a_style_that_is_only_given_a_name_stays_on() {
    let mut till = Till::with(&[]);
    let index = br#"{"styles/a.css": {"Name": "Brand"}}"#;
    let kit = folder(&[("styles/a.css", b"a {}"), ("kit.json", index)]);
    import(&mut till, kit).unwrap();
    let style = till.records(object::STYLE_BLOCK).remove(0);
    assert_eq!(style.name(), "Brand");
    assert!(style.flag("s_c__active__c") && style.flag("s_c__global__c"));
}

#[test]
fn a_folder_in_shopifys_shape_has_its_assets_presets_settings_and_words() {
    let mut till = Till::with(&[]);
    let schema = json!([{"name": "theme_info"}, {"name": "Colours", "settings": [
        {"type": "color", "id": "ink", "default": "black"},
        {"type": "color", "id": "paper", "default": "white"},
    ]}]);
    let data = json!({"current": "Night", "presets": {"Night": {
        "paper": "navy", "content_for_index": [],
        "sections": {"hero": {"type": "hero", "settings": {"low": 2.5}}},
    }}});
    let hero = r#"{{ settings.ink }} on {{ settings.paper }}.
        {{- 'hero.range' | t: min: section.settings.low | money, max: 4 | money | upcase -}}
        {% schema %}{"settings": [{"type": "number", "id": "low"}]}{% endschema %}"#;
    let words = br#"{"hero": {"range": " From {{ min }} to {{ max }}"}}"#;
    let kit = folder(&[
        ("assets/dot.png", &[0, 255]),
        ("config/settings_schema.json", schema.to_string().as_bytes()),
        ("config/settings_data.json", data.to_string().as_bytes()),
        ("locales/en.default.json", words),
        ("sections/hero.liquid", hero.as_bytes()),
    ]);
    assert_eq!(import(&mut till, &kit).unwrap().warnings, [""; 0]);
    let html = till.render("{% section 'hero' %}");
    assert!(html.contains(">black on navy. FROM $2.50 TO $4<"), "{html}");
    let address = till.render("{{ 'dot.png' | asset_url }}");
    assert_eq!(
        till.served_from(&address, "/resources/"),
        Some(("image/png", vec![0, 255]))
    );
    assert_eq!(export(&mut till), Kit::read(kit.path()).unwrap());

    let kit = folder(&[("config/settings_data.json", br#"{"current": "Day"}"#)]);
    let message = import(&mut till, kit).unwrap_err().message;
    assert!(message.contains("there is no preset 'Day'"), "{message}");
    let message = till.render_error("{% if a and (b or c) %}{% endif %}");
    assert!(message.contains("cannot group conditions"), "{message}");
}

#[test]
fn a_kit_outlasts_a_full_sync_and_is_not_sent() {
    let org = crate::org::org();
    let mut till = Till::joined(&org, 1);
    import(&mut till, format!("{EXAMPLES}/coffee-club")).unwrap();
    let before = export(&mut till);
    till.finish("sync:full", "");
    assert_eq!(export(&mut till), before);
    assert!(org.records("s_c__Pos_View__c").unwrap().is_empty());
}
