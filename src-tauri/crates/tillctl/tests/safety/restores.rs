use std::collections::HashSet;
use std::fs;

use rusqlite::Connection;
use serde_json::json;
use tillwright_standin::org::{Config, Org};
use tillwright_standin::printer::VirtualPrinter;

use crate::ledger::{Ledger, expect_in_org, stock_in};
use crate::till::{Conversation, Till, action, copy_folder, files_in, pay_cash, sign_in};

#[test]
fn no_copy_or_restore_repeats_a_receipt_number() {
    let till = Till::demo();
    let mut numbers = till.sell(1);
    let (earlier, backup) = (till.copy(), till.path("backup.db"));
    till.ok(&["backup", &backup]);
    numbers.extend(till.sell(1));
    assert_eq!(numbers[1], numbers[0].replace("-000001", "-000002"));

    let put_back: [&dyn Fn(); 4] = [
        &|| _ = fs::copy(&backup, till.database()).unwrap(),
        &|| copy_folder(&earlier.data(), &till.data()),
        &|| _ = till.ok(&["restore", &backup]),
        &|| _ = till.ok(&["restore", &backup]),
    ];
    for put_back in put_back {
        put_back();
        numbers.extend(till.sell(2));
        assert_eq!(Ledger::open(&till.database()).receipts().len(), 3);
    }
    numbers.extend(earlier.sell(2));
    assert_eq!(HashSet::<_>::from_iter(&numbers).len(), 12, "{numbers:?}");
}

#[test]
fn a_restored_till_sends_every_sale_once() {
    let org = Org::start(Config::demo()).unwrap();
    let (till, stock) = (Till::connected(&org), stock_in(&org));
    let mut receipts = till.sell(2);
    till.ok(&["backup", &till.path("backup.db")]);
    receipts.extend(till.sell(1));
    till.ok(&["sync"]);
    // Neither in the backup nor in the org.
    receipts.extend(till.sell(1));

    let report = till.ok(&["restore", &till.path("backup.db")]);
    assert!(
        report.contains("backup lacks: 2") && report.contains("still be sent"),
        "{report}"
    );
    receipts.extend(till.sell(1));
    till.ok(&["sync"]);
    expect_in_org(&org, &receipts, stock);
    till.ok(&["verify"]);
}

#[test]
fn a_restored_till_sends_a_sale_of_a_product_that_its_backup_lacks() {
    let org = Org::start(Config::demo()).unwrap();
    let add_product = |key: &str, name: &str| {
        let product = json!({"s_c__sC_Id__c": key, "Name": name, "ProductCode": key});
        let id = org.insert("Product2", product).unwrap();
        let entry = json!({"Pricebook2Id": "book-retail", "Product2Id": key, "UnitPrice": 2, "IsActive": true});
        org.insert("PricebookEntry", entry).unwrap();
        id
    };
    add_product("unlisted", "Tillwright Unlisted Item");
    let till = Till::connected(&org);
    till.ok(&["backup", &till.path("backup.db")]);
    let fig = add_product("FIG", "Fig roll");
    till.ok(&["sync"]);
    till.run(&[action("cart:scan", "code=FIG"), pay_cash()]);
    till.ok(&["restore", &till.path("backup.db")]);
    till.ok(&["sync"]);
    assert_eq!(org.records("OrderItem").unwrap()[0]["Product2Id"], fig);
}

#[test]
fn undoing_a_restore_sends_the_sales_of_both_tills() {
    let org = Org::start(Config::demo()).unwrap();
    let (till, stock) = (Till::connected(&org), stock_in(&org));
    let mut receipts = till.sell(1);
    till.ok(&["backup", &till.path("older.db")]);
    receipts.extend(till.sell(1));
    till.ok(&["backup", &till.path("newer.db")]);
    till.ok(&["restore", &till.path("older.db")]);
    // In neither backup, and on another line of history than the newer one.
    receipts.extend(till.sell(1));

    let report = till.ok(&["restore", &till.path("newer.db")]);
    assert!(report.contains("still be sent"), "{report}");
    assert!(till.ok(&["status"]).contains("(sales: 3,"));
    till.ok(&["sync"]);
    expect_in_org(&org, &receipts, stock);
}

#[test]
fn a_restore_says_where_the_sales_are_that_it_cannot_send() {
    let org = Org::start(Config::demo()).unwrap();
    let (till, stock) = (Till::connected(&org), stock_in(&org));
    till.ok(&["sync"]);
    let receipts = till.sell(2);
    Till::demo().ok(&["backup", &till.path("demo.db")]);
    let report = till.ok(&["restore", &till.path("demo.db")]);
    let (_, folder) = report.split_once("will not send: 2. They are in ").unwrap();

    let aside = Till::empty();
    copy_folder(folder.trim_end_matches(".\n").as_ref(), &aside.data());
    aside.connect(&org);
    aside.ok(&["sync"]);
    expect_in_org(&org, &receipts, stock);
}

#[test]
fn a_damaged_till_that_connects_afresh_still_sends_its_sales() {
    let org = Org::start(Config::demo()).unwrap();
    let (till, stock) = (Till::connected(&org), stock_in(&org));
    let mut receipts = till.sell(1);
    till.ok(&["sync"]);
    receipts.extend(till.sell(2));
    let sql = "SELECT rootpage FROM sqlite_schema WHERE name = 'journal'";
    let at = 4096 * (Ledger::open(&till.database()).number(sql) as usize - 1);
    let mut bytes = fs::read(till.database()).unwrap();
    bytes[at..][..4096].fill(0xAA);
    fs::write(till.database(), bytes).unwrap();
    assert!(till.failure(&["run"]).contains("has been set aside"));

    till.connect(&org);
    till.ok(&["sync"]);
    expect_in_org(&org, &receipts, stock);
    assert_eq!(Ledger::open(&till.database()).stock() as f64, stock - 3.0);
    till.ok(&["verify"]);
}

#[test]
fn a_copy_and_a_backup_on_another_computer_send_nothing_twice() {
    let org = Org::start(Config::demo()).unwrap();
    let (till, stock) = (Till::connected(&org), stock_in(&org));
    let mut receipts = till.sell(2);
    let (copy, new) = (till.copy(), Till::empty());
    till.ok(&["backup", &till.path("backup.db")]);
    new.ok(&["restore", &till.path("backup.db")]);
    new.connect(&org);
    for till in [till, copy, new] {
        receipts.extend(till.sell(1));
        till.ok(&["sync"]);
    }
    expect_in_org(&org, &receipts, stock);
}

#[test]
fn a_restore_prints_nothing_again_by_itself() {
    let (till, printer) = (Till::demo(), VirtualPrinter::start().unwrap());
    printer.set_paper_out(true);
    till.run(&[
        action("printer:add", &format!("address={}", printer.address())),
        action("printer:settings", "automatic=true"),
    ]);
    till.sell(1);
    till.ok(&["backup", &till.path("backup.db")]);
    till.ok(&["restore", &till.path("backup.db")]);
    let states: Vec<String> = Ledger::open(&till.database()).column("SELECT state FROM jobs");
    assert_eq!(states, ["held"]);
}

#[test]
fn a_till_is_backed_up_while_open_but_not_restored() {
    let till = Till::demo();
    let mut open = Conversation::start(till.command(&["run"]));
    open.ask(&sign_in());
    till.ok(&["backup", &till.path("backup.db")]);
    assert!(
        till.failure(&["restore", &till.path("backup.db")])
            .contains("already open")
    );
}

#[test]
fn a_file_that_is_no_sound_backup_changes_nothing() {
    let till = Till::demo();
    let receipts = till.sell(1);
    till.ok(&["backup", &till.path("good.db")]);
    let good = fs::read(till.path("good.db")).unwrap();
    let mut holed = good.clone();
    holed[good.len() / 2..][..20_000].fill(0);
    let other = Connection::open(till.path("other.db")).unwrap();
    other.execute_batch("CREATE TABLE recipes (name)").unwrap();
    for file in [
        till.file("empty.db", ""),
        till.file("text.db", "code,name,price"),
        till.file("short.db", &good[..good.len() / 2]),
        till.file("holed.db", holed),
        till.path("other.db"),
        till.path("missing.db"),
    ] {
        let refusal = till.failure(&["restore", &file]);
        assert!(
            refusal.contains(&format!("{file} cannot be restored")),
            "{refusal}"
        );
    }
    assert_eq!(Ledger::open(&till.database()).receipts(), receipts);
    assert!(!till.data().join("set-aside").exists());
}

#[test]
fn damage_is_noticed_set_aside_and_mended_by_the_command_offered() {
    let original = Till::demo();
    let receipts = original.sell(2);
    original.run(&[action("shift:close", "counted_cash=125.98")]);
    let sound = fs::read(original.database()).unwrap();
    let page = |name| {
        let sql = format!("SELECT rootpage FROM sqlite_schema WHERE name = '{name}'");
        4096 * (Ledger::open(&original.database()).number(&sql) as usize - 1)
    };
    let wiped = |at: usize| [&sound[..at], &[0xAA; 4096], &sound[at + 4096..]].concat();
    let cases = [
        (wiped(0), true),
        (Vec::new(), true),
        (sound[..sound.len() / 2].to_vec(), true),
        (wiped(page("journal")), true),
        // Opening does not read this index, so it takes `verify` to notice.
        (wiped(page("contact.email")), false),
    ];
    for (bytes, shows_at_once) in cases {
        let till = original.copy();
        for suffix in ["-wal", "-shm"] {
            _ = fs::remove_file(format!("{}{suffix}", till.database().display()));
        }
        fs::write(till.database(), &bytes).unwrap();
        if !shows_at_once {
            assert!(till.failure(&["verify"]).contains("damaged"));
        }
        let refusal = till.failure(&["run"]);
        assert!(refusal.contains("has been set aside"), "{refusal}");
        assert_eq!(till.failure(&["verify"]), refusal);

        till.ok(&["restore", refusal.rsplit('"').nth(1).unwrap()]);
        till.ok(&["verify"]);
        assert_eq!(Ledger::open(&till.database()).receipts(), receipts);
        let aside = files_in(&till.data().join("set-aside"));
        assert!(
            aside
                .iter()
                .any(|file| fs::read(file).is_ok_and(|kept| kept == bytes))
        );
    }
}

#[test]
fn verify_finds_an_edited_removed_or_inserted_sale() {
    let original = Till::demo();
    original.sell(3);
    assert!(original.ok(&["verify"]).contains("sound"));
    let insert = |sfid| {
        format!(
            "INSERT INTO records (object, sc_id, sfid, fields) \
         SELECT object, 'forged', {sfid}, fields FROM records WHERE object = 'order' LIMIT 1"
        )
    };
    for (tampering, finding) in [
        ("UPDATE records SET fields = replace(fields, '12.99', '2.99') WHERE object = 'order'".into(), "was edited"),
        ("DELETE FROM records WHERE id = (SELECT max(id) FROM records WHERE object = 's_c__payment__c')".into(), "was removed"),
        ("DELETE FROM journal WHERE seq = (SELECT max(seq) - 1 FROM journal)".into(), "chain breaks"),
        (insert("NULL"), "forged was inserted"),
        (insert("'801000000000001AAA'"), "share the receipt number"),
    ] {
        let till = original.copy();
        Connection::open(till.database()).unwrap().execute_batch(&tampering).unwrap();
        let problems = till.failure(&["verify"]);
        assert!(problems.contains(finding), "{tampering}: {problems}");
    }
}
