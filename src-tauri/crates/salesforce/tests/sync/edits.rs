//! Saved and deleted records.

use serde_json::json;
use tillwright_salesforce::{Overwritten, Parked};
use tillwright_standin::org::{Fault, Org};
use tillwright_store::object::CONTACT;

use crate::till::*;

fn two_tills_and_ann() -> (Org, Till, Till) {
    let org = org();
    org.insert(
        "Contact",
        json!({KEY: "ann", "LastName": "Ann", "Phone": "1"}),
    )
    .unwrap();
    let (one, two) = (Till::synced(&org), Till::synced(&org));
    (org, one, two)
}

#[test]
fn two_tills_that_edit_different_fields_both_win() {
    let (_org, one, two) = two_tills_and_ann();
    one.edit(CONTACT, "ann", "phone", "2");
    two.edit(CONTACT, "ann", "email", "ann@example.com");
    for till in [&one, &two, &one] {
        till.drain();
    }
    for till in [&one, &two] {
        let ann = till.get(CONTACT, "ann");
        assert_eq!(
            (ann.text("phone"), ann.text("email")),
            (Some("2"), Some("ann@example.com"))
        );
        assert_eq!(till.read(Overwritten::all), []);
    }
}

#[test]
fn on_one_field_the_later_edit_wins_and_the_other_stays_in_view_despite_a_lost_reply() {
    let (org, one, two) = two_tills_and_ann();
    one.edit(CONTACT, "ann", "phone", "2");
    two.edit(CONTACT, "ann", "phone", "3");
    one.drain();
    org.inject_and_hang_up(Fault::LostReply);
    two.salesforce.sync().unwrap_err();
    two.drain();
    assert_eq!(org.get("Contact", "ann").unwrap()["Phone"], "3");
    let [note] = &two.read(Overwritten::all)[..] else {
        panic!("one value was overwritten")
    };
    assert_eq!(
        [&note.record, &note.field, &note.lost, &note.kept],
        ["Ann", "Phone", "2", "3"]
    );
}

#[test]
fn a_pull_spares_an_unsent_edit_until_it_is_discarded() {
    let (org, till, _) = two_tills_and_ann();
    till.edit(CONTACT, "ann", "email", "not an address");
    org.update(
        "Contact",
        "ann",
        json!({"Email": "org@example.com", "Phone": "9"}),
    )
    .unwrap();
    till.write(|tx| tillwright_salesforce::reload(tx, None));
    till.sync();
    let ann = till.get(CONTACT, "ann");
    assert_eq!(
        (ann.text("email"), ann.text("phone")),
        (Some("not an address"), Some("9"))
    );

    let parked = till.first_parked();
    till.write(|tx| parked.discard(tx));
    till.drain();
    assert_eq!(
        till.get(CONTACT, "ann").text("email"),
        Some("org@example.com")
    );
}

#[test]
fn correcting_the_record_itself_mends_its_parked_row() {
    let org = org();
    let till = Till::synced(&org);
    till.add_customer("bob", "Bob");
    till.edit(CONTACT, "bob", "email", "bob@");
    till.edit(CONTACT, "bob", "email", "bob@example.com");
    till.sync();
    assert_eq!((till.status().parked, till.status().unsent), (1, 2));
    till.write(Parked::retry_all);
    till.drain();
    assert_eq!(
        org.get("Contact", "bob").unwrap()["Email"],
        "bob@example.com"
    );
}

#[test]
fn deletes_arrive_even_if_the_record_is_new_or_gone_already() {
    let (org, one, two) = two_tills_and_ann();
    one.add_customer("bob", "Bob");
    one.edit(CONTACT, "bob", "phone", "5");
    one.delete(CONTACT, "bob");
    for till in [&one, &two] {
        till.delete(CONTACT, "ann");
        till.drain();
    }
    assert!(org.get("Contact", "ann").is_err() && org.get("Contact", "bob").is_err());
    assert_eq!(
        (one.find(CONTACT, "bob"), two.find(CONTACT, "ann")),
        (None, None)
    );
}

#[test]
fn text_that_looks_like_a_query_or_a_reference_stays_text() {
    let org = org();
    org.configure(|settings| settings.duplicate_contact_rule = true);
    let till = Till::synced(&org);
    let (key, name) = ("o'b \\ %+&", "O'Brien @{r0.id} \\n");
    till.add_customer(key, name);
    org.inject_and_hang_up(Fault::LostReply);
    till.salesforce.sync().unwrap_err();
    till.drain();
    assert_eq!(
        Till::synced(&org).get(CONTACT, key).text("lastname"),
        Some(name)
    );
}

#[test]
fn many_refusals_in_one_call_park_only_the_guilty() {
    let org = org();
    let till = Till::synced(&org);
    org.add_rule("Account", "No", |account| account["Name"] == "Bad")
        .unwrap();
    (0..20).for_each(|number| till.add_customer(&format!("bad-{number}"), "Bad"));
    till.add_customer("good", "Good");
    till.sync();
    assert_eq!((till.status().parked, till.status().unsent), (20, 20));
    assert!(org.get("Contact", "good").is_ok());
}
