//! Names under headings, and their comparison with the record.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::PathBuf;

/// Set by `scripts/record-release`, to a file of names that are worth trying.
const RECORDING: &str = "TILLWRIGHT_RECORD_NAMES";
/// Ends the headings of what a caller must give. These lists may shrink but not grow.
const NEEDS: &str = " needs";
const WIDTH: usize = 100;

type Lists = BTreeMap<String, BTreeSet<String>>;

/// What this build offers, beside what one file of the record holds.
pub struct Offer {
    file: PathBuf,
    released: Lists,
    present: Lists,
    /// Only while recording.
    new_names: Option<String>,
}

impl Offer {
    pub fn against(file: &str) -> Self {
        let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released/record");
        let file = PathBuf::from(folder).join(file);
        Self {
            released: parse(&fs::read_to_string(&file).unwrap()),
            present: Lists::new(),
            new_names: std::env::var_os(RECORDING).map(|path| fs::read_to_string(path).unwrap()),
            file,
        }
    }

    pub fn add(&mut self, heading: &str, names: impl IntoIterator<Item = impl Into<String>>) {
        let list = self.present.entry(heading.into()).or_default();
        list.extend(names.into_iter().map(Into::into));
    }

    /// The names to try one by one, where a build has no way to list them.
    pub fn candidates(&self, heading: &str) -> BTreeSet<String> {
        let mut names = self.released.get(heading).cloned().unwrap_or_default();
        let new = self.new_names.iter().flat_map(|names| names.lines());
        names.extend(new.map(String::from));
        names
    }

    pub fn add_those(&mut self, heading: &str, works: impl Fn(&str) -> bool) {
        let names = self.candidates(heading);
        self.add(heading, names.into_iter().filter(|name| works(name)));
    }

    #[track_caller]
    pub fn assert_nothing_went(self) {
        let breaks = breaks(&self.released, &self.present).join("\n");
        assert!(breaks.is_empty(), "This breaks a release:\n{breaks}");
        if self.new_names.is_some() {
            fs::write(&self.file, write(&self.present)).unwrap();
        } else {
            assert!(!self.released.is_empty(), "The record is empty.");
        }
    }
}

fn breaks(released: &Lists, present: &Lists) -> Vec<String> {
    let none = BTreeSet::new();
    let mut breaks = Vec::new();
    for (heading, then) in released {
        let now = present.get(heading).unwrap_or(&none);
        let (names, fault) = match heading.ends_with(NEEDS) {
            true => (now.difference(then), "is newly required"),
            false => (then.difference(now), "is gone"),
        };
        breaks.extend(names.map(|name| format!("{heading}: {name} {fault}")));
    }
    breaks
}

/// Each list is `heading = name name`, and goes on over indented lines.
fn parse(text: &str) -> Lists {
    let text = text.replace('\r', "").replace("\n ", " ");
    let list = |line: &str| {
        let (heading, names) = line.split_once(" =").unwrap();
        let names = names.split_whitespace().map(String::from);
        (heading.to_owned(), names.collect())
    };
    text.lines().map(list).collect()
}

fn write(lists: &Lists) -> String {
    let mut lines = Vec::new();
    for (heading, names) in lists {
        if names.is_empty() && !heading.ends_with(NEEDS) {
            continue;
        }
        let mut line = format!("{heading} =");
        for name in names {
            if line.len() + name.len() >= WIDTH {
                lines.push(std::mem::replace(&mut line, "   ".into()));
            }
            line.extend([" ", name]);
        }
        lines.push(line);
    }
    lines.join("\n") + "\n"
}

#[test]
fn only_a_loss_or_a_new_demand_is_a_break() {
    let released = parse("pay takes = amount\n    method\npay needs = method\n");
    let grown = parse("pay takes = amount method tip\npay needs =\nvoid needs = id\n");
    assert_eq!(breaks(&released, &grown), [""; 0]);
    assert_eq!(
        breaks(&released, &parse("pay takes = amount\npay needs = amount")),
        [
            "pay needs: amount is newly required",
            "pay takes: method is gone"
        ]
    );
}
