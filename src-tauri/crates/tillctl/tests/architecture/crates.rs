//! What each crate may depend on, name and grow to.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use proc_macro2::{TokenStream, TokenTree};
use serde_json::Value;
use tillwright_store::{fields, is_api_name};

use crate::{list, packages};

fn package(name: &str) -> Value {
    let is_it = |package: &Value| package["name"] == format!("tillwright-{name}");
    packages().into_iter().find(is_it).expect(name)
}

/// The path and text of each of a package's source files.
fn sources(package: &Value) -> Vec<(PathBuf, String)> {
    let manifest = Path::new(package["manifest_path"].as_str().expect("a path"));
    let (mut paths, mut sources) = (vec![manifest.with_file_name("src")], Vec::new());
    while let Some(path) = paths.pop() {
        match fs::read_dir(&path) {
            Ok(entries) => paths.extend(entries.map(|entry| entry.expect("an entry").path())),
            Err(_) if path.extension().is_some_and(|ending| ending == "rs") => {
                sources.push((path.clone(), fs::read_to_string(path).expect("text")));
            }
            Err(_) => {}
        }
    }
    assert!(!sources.is_empty(), "{manifest:?}");
    sources
}

/// Each name and literal in a crate's code that passes `is_banned`, with its file.
fn uses(name: &str, is_banned: impl Fn(&str) -> bool) -> Vec<String> {
    fn words(tokens: TokenStream) -> Vec<String> {
        let of = |token| match token {
            TokenTree::Group(group) => words(group.stream()),
            word => vec![word.to_string()],
        };
        tokens.into_iter().flat_map(of).collect()
    }
    let mut found = Vec::new();
    for (path, text) in sources(&package(name)) {
        let banned = words(text.parse().expect("Rust"))
            .into_iter()
            .filter(|word| is_banned(word));
        found.extend(banned.map(|word| format!("{}: {word}", path.display())));
    }
    found
}

fn our_dependencies(name: &str) -> BTreeSet<String> {
    let mut all = BTreeSet::new();
    for dependency in list(&package(name)["dependencies"]) {
        let ours = (dependency["name"].as_str()).and_then(|name| name.strip_prefix("tillwright-"));
        if let Some(ours) = ours.filter(|_| dependency["kind"].is_null()) {
            all.extend(our_dependencies(ours));
            all.insert(ours.into());
        }
    }
    all
}

#[test]
fn trading_knows_no_template_printer_or_org() {
    assert_eq!(
        Vec::from_iter(our_dependencies("trading")),
        ["pricing", "refusal", "refusal-macros", "store"]
    );
}

#[test]
fn drawing_holds_nothing_that_writes() {
    let found = uses("drawing", |word| {
        ["Store", "Tx", "Clerk", "Desk"].contains(&word)
    });
    assert!(found.is_empty(), "{found:#?}");
}

#[test]
fn no_field_is_spelt_out_where_a_slip_would_compile() {
    // Plainer names, such as `status`, are also parameters and attributes.
    let is_field = |word: &str| {
        let name = word
            .strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'));
        name.is_some_and(|name| {
            let stem = name.strip_prefix("s_c__").or(name.strip_prefix("tw_"));
            stem.is_some_and(is_api_name)
                || fields::all().any(|field| {
                    field.name == name && field.target.is_some() && !name.contains('_')
                })
        })
    };
    let crates = [
        "store",
        "trading",
        "salesforce",
        "background",
        "drawing",
        "terminal",
    ];
    let mut found = crates.map(|name| uses(name, is_field)).concat();
    found.retain(|place| !place.contains("/fields/") && !place.contains("/object.rs"));
    assert!(
        found.is_empty(),
        "Declare these in tillwright_store::fields or ::object: {found:#?}"
    );
}

#[test]
fn no_crate_is_over_three_tenths_of_the_source() {
    let lines = |package: &Value| -> usize {
        sources(package)
            .iter()
            .map(|(_, text)| text.lines().count())
            .sum()
    };
    let sizes: Vec<_> = (packages().iter())
        .map(|package| (package["name"].clone(), lines(package)))
        .collect();
    let whole: usize = sizes.iter().map(|(_, size)| size).sum();
    for (name, size) in sizes {
        assert!(
            size * 10 <= whole * 3 || name == "tillwright-standin",
            "{name} has {size} of {whole} lines"
        );
    }
}
