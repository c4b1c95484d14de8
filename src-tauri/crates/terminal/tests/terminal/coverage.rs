//! Every action must be named by a test of what it does.

use std::fs;
use std::path::Path;

use tillwright_terminal::{Action, actions};

/// These name actions to check who may run them, or how they are written, and not their effect.
const NOT_BEHAVIOURAL: [&str; 5] = [
    "access.rs",
    "coverage.rs",
    "fuzz.rs",
    "lint.rs",
    "panics.rs",
];

const STORECONNECT: &str = "
    cart:add_contact cart:add_product cart:deposit:set cart:discount cart:item:remove
    cart:item:update cart:item_remove cart:item_update cart:remove_contact cart:resume cart:toggle
    cash_drawer:open close lock modal:close modal:open modal:open:alert modal:open:email_receipt
    modal:open:layout modal:open:pay_by_link modal:open:return modal:open:url modal:open:view
    nav:authentication nav:carts nav:carts:record nav:checkout nav:contacts nav:customers
    nav:customers:create nav:customers:record nav:customers:update nav:disconnect_register
    nav:fulfillments nav:home nav:labels nav:layout nav:orders nav:orders:record nav:products
    nav:products:record nav:register nav:session_add_user nav:session_end
    nav:session_start_balance nav:session_start_user nav:settings nav:stock_adjustments
    nav:stock_requests nav:suppliers nav:view open:customers:create open:customers:record
    open:customers:update open:layout open:view order:return order:update pay_by_link:generate
    print:cart print:email_receipt print:labels print:quest_receipt print:receipt print:template
    printer:remove record:delete record:save sync sync:full sync:pause sync:resume";

/// The tests' code without comments or spaces, so that a call reads the same however it wraps.
fn code_in(folder: &Path) -> String {
    let mut code = String::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            code += &code_in(&path);
        } else if !NOT_BEHAVIOURAL.iter().any(|name| path.ends_with(name)) {
            let source = fs::read_to_string(path).unwrap();
            let lines = source.lines().filter(|line| !line.trim().starts_with("//"));
            code.extend(lines.flat_map(str::split_whitespace));
        }
    }
    code
}

/// A test that expects only a refusal does not count.
fn is_run(code: &str, name: &str) -> bool {
    let quoted = format!("\"{name}\"");
    code.matches(&quoted).count() > code.matches(&format!("refusal({quoted}")).count()
}

#[test]
fn every_action_and_alias_has_a_behavioural_test() {
    let code = code_in(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/terminal"));
    let names = actions().flat_map(|action| [&action.name].into_iter().chain(action.aliases));
    let untested: Vec<_> = names.filter(|name| !is_run(&code, name)).collect();
    assert!(
        untested.is_empty(),
        "Add a test in tests/terminal that runs each of these and checks its effect: {untested:?}"
    );
}

#[test]
fn a_refusal_or_a_longer_name_does_not_count() {
    let code = r#"till.refusal("a:b","");till.run("a:b:c","");"#;
    assert_eq!([is_run(code, "a:b"), is_run(code, "a:b:c")], [false, true]);
}

#[test]
fn all_of_storeconnects_action_names_are_declared() {
    let names: Vec<_> = STORECONNECT.split_whitespace().collect();
    assert_eq!(names.len(), 72);
    for name in names {
        let has_it = |action: &Action| action.name == name || action.aliases.contains(&name);
        assert!(actions().any(has_it), "{name}");
    }
}
