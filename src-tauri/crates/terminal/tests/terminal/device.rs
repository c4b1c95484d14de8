//! What only the window asks for: its own settings, and importing a chosen file.

use std::time::Duration;

use serde_json::json;

use crate::till::Till;

#[test]
fn the_registers_settings_outlast_a_restart() {
    let mut till = Till::with(&[]);
    till.run("settings:device", "theme=dark;scan_gap_ms=350");
    till.run("settings:device", "customer_display=true;keyboard=true");
    till.run("settings:full_screen", "");
    for wrong in [
        "theme=sepia",
        "scan_gap_ms=19",
        "theme=light;scan_gap_ms=1001",
    ] {
        assert_eq!(till.refusal("settings:device", wrong), "invalid_param");
    }
    till.restart();
    let device = till.paint()["device"].take();
    let expected = json!({"theme": "dark", "scan_gap_ms": 350, "full_screen": true, "customer_display": true, "keyboard": true});
    assert_eq!(device, expected);
}

#[test]
fn a_chosen_file_is_previewed_and_then_forgotten_or_imported() {
    let mut till = Till::with(&[]);
    till.run("screen:open", "name=import");
    let choose = |till: &mut Till| {
        let file = b"code,name,What we ask\nTEA,Tea,4.50\n";
        till.terminal()
            .upload("import:preview", "list.csv", file)
            .unwrap();
        till.assert_shows("What we ask");
    };
    choose(&mut till);
    till.run("import:reset", "");
    assert_eq!(till.refusal("import:start", ""), "not_found");

    choose(&mut till);
    till.run("import:preview", "column_2=price");
    till.run("import:start", "");
    let is_done = (0..6_000).any(|_| {
        std::thread::sleep(Duration::from_millis(10));
        till.text().contains("Added 1")
    });
    assert!(is_done, "{}", till.text());
    assert_eq!(till.add("TEA")["total"], "4.50");
}
