use serde_json::Value;

use crate::tillctl::Tillctl;

fn commands(tillctl: &Tillctl) -> Vec<String> {
    let help = tillctl.ok("--help");
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names = listed.map_while(|line| line.split_whitespace().next());
    names
        .filter(|name| *name != "help")
        .map(Into::into)
        .collect()
}

#[test]
fn every_command_has_examples_that_it_accepts() {
    let tillctl = Tillctl::new();
    assert!(commands(&tillctl).len() > 10);
    for command in commands(&tillctl) {
        let help = tillctl.ok(&format!("{command} --help"));
        let examples = help
            .lines()
            .filter_map(|line| line.strip_prefix("  tillctl "));
        let examples: Vec<_> = examples.collect();
        assert!(!examples.is_empty(), "{command} has no example");
        for example in examples {
            // Arguments are read in order, so a wrong one fails before the help is reached.
            let args = example.split(['>', '|']).next().unwrap();
            tillctl.ok(&format!("{args} --help"));
        }
    }
}

#[test]
fn it_gives_its_version_and_completions() {
    let tillctl = Tillctl::new();
    assert!(tillctl.ok("--version").contains(env!("CARGO_PKG_VERSION")));
    for shell in ["bash", "zsh", "fish"] {
        assert!(
            tillctl
                .ok(&format!("completions {shell}"))
                .contains("dry-run")
        );
    }
}

#[test]
fn actions_are_listed_with_their_aliases_and_parameters() {
    let actions: Value = Tillctl::new().ok("actions --json").parse().unwrap();
    let mut actions = actions.as_array().unwrap().iter();
    let update = actions
        .find(|action| action["name"] == "cart:item:update")
        .unwrap();
    assert_eq!(update["aliases"][0], "cart:item_update");
    assert_eq!(update["params"][0]["name"], "cart_item_sc_id");
}

#[test]
fn the_actions_reference_is_current() {
    let page = concat!(env!("CARGO_MANIFEST_DIR"), "/../../../docs/actions.md");
    let written = std::fs::read_to_string(page).unwrap_or_default();
    assert!(
        written
            .lines()
            .eq(Tillctl::new().ok("actions --markdown").lines()),
        "docs/actions.md is out of date. Run: cargo run --bin tillctl -- actions --markdown > docs/actions.md"
    );
}
