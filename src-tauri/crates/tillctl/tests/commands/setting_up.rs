use crate::tillctl::{Tillctl, line, sign_in};

pub const STORE: &str = r#"{"name": "Corner Shop", "currency": "USD", "timezone": "America/Chicago",
  "tax": {"name": "Sales tax", "rate": "8.25"},
  "staff": [{"name": "Manager", "pin": "2468", "role": "manager"}]}"#;

#[test]
fn a_store_file_and_a_product_file_make_a_till_that_sells() {
    let tillctl = Tillctl::new();
    tillctl.write(
        "store.json",
        format!("\u{feff}{}", STORE.replace('\n', "\r\n")),
    );
    tillctl.write("products.csv", "code,name,price\nTEA,Tea,10.00\n");
    tillctl.ok("init --store store.json");
    tillctl.ok("import products.csv");
    let replies = tillctl.replies(
        sign_in()
            + &line("shift:open", "amount=50")
            + &line("cart:scan", "code=tea")
            + &line("payment:add", "method=cash;amount=20"),
    );
    // 8.25 % of 10.00 is 0.825, which rounds up.
    assert_eq!(replies[3]["context"]["total"], "10.83");
    assert_eq!(replies[3]["context"]["change"], "9.17");
    assert!(tillctl.ok("verify").contains("sound"));
}

#[test]
fn init_never_overwrites_a_till() {
    let tillctl = Tillctl::demo();
    tillctl.write("store.json", STORE);
    for again in ["init --demo", "init --store store.json"] {
        assert!(tillctl.fails(again).contains("already set up"));
    }
    assert!(tillctl.ok("export products").contains("SKU123"));
}

#[test]
fn a_bad_store_file_names_its_fault_and_can_be_tried_again() {
    let tillctl = Tillctl::new();
    for (right, wrong) in [
        ("USD", "DOLLARS"),
        ("America/Chicago", "Mars/Olympus"),
        ("8.25", "lots"),
    ] {
        tillctl.write("store.json", STORE.replace(right, wrong));
        let cause = tillctl.fails("init --store store.json");
        assert!(cause.contains(wrong), "{cause}");
    }
    tillctl.write("store.json", STORE);
    tillctl.ok("init --store store.json");
}

#[test]
fn a_command_that_needs_a_till_says_how_to_make_one() {
    let tillctl = Tillctl::new();
    for command in ["run", "verify", "export products", "import products.csv"] {
        assert!(tillctl.fails(command).contains("tillctl init"), "{command}");
    }
    assert!(!tillctl.path("till").exists());
}
