//! What the customer display shows.

use serde_json::json;

use crate::till::Till;
use crate::window::words;

fn shop() -> Till {
    let rounding = json!({"cash_rounding": {"unit": "0.05"}});
    Till::of(rounding, &["TEA,Tea <b>,4.49"])
}

fn shown(till: &mut Till) -> String {
    let display = json!(till.terminal().customer_display().unwrap());
    words(display["html"].as_str().unwrap())
}

#[test]
fn it_follows_a_sale_from_welcome_to_thanks() {
    let mut till = shop();
    assert_eq!(shown(&mut till), "Welcome Harbour Stores");
    till.add("TEA;quantity=2");
    let selling = shown(&mut till);
    assert!(
        selling.contains("2 × Tea &lt;b&gt; $4.49 each $8.98"),
        "{selling}"
    );
    assert!(selling.ends_with("Total $8.98"), "{selling}");
    till.run("checkout:start", "");
    assert!(shown(&mut till).ends_with("Amount due $8.98 $9.00 in cash"));
    till.pay("card;amount=3.98");
    assert!(shown(&mut till).ends_with("Paid so far $3.98 Amount due $5.00"));
    till.pay("cash;amount=20");
    assert_eq!(shown(&mut till), "Thank you! Your change $15.00");
    till.run("nav:home", "");
    assert_eq!(shown(&mut till), "Welcome Harbour Stores");
}

#[test]
fn it_shows_no_staff_screen_and_no_sale_while_locked() {
    let mut till = shop();
    till.add("TEA");
    let selling = shown(&mut till);
    till.run("nav:session_end", "");
    assert_eq!(shown(&mut till), selling);
    till.run("lock", "");
    assert_eq!(shown(&mut till), "Welcome Harbour Stores");
}

#[test]
fn a_stores_own_view_sees_no_user_runs_no_action_and_may_fail() {
    let mut till = shop();
    till.add("TEA");
    let own = "{% action 'cart:add_product', product_code: 'TEA' %}\
               {{ stage }} [{{ current_user.name }}] {{ current_cart.item_count }}";
    till.view("customer_display", own);
    for _ in 0..2 {
        assert_eq!(shown(&mut till), "selling [] 1");
    }
    till.run("lock", "");
    assert_eq!(shown(&mut till), "welcome [] 0");
    till.view("customer_display", "{% if %}");
    assert_eq!(shown(&mut till), "Welcome Harbour Stores");
}
