//! The built-in locale files against the text in the sources.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use regex::Regex;
use serde_json::{Value, json};
use tillwright_terminal::{Access, actions};

const STRING: &str = r#""((?:[^"\\]|\\(?s:.))*)""#;

/// Where a template gives `t` its text: directly, or through a partial or a variable.
const IN_LIQUID: [&str; 4] = [
    r"'([^']+)'\s*\|\s*t\b",
    r#""([^"']+)"\s*\|\s*t\b"#,
    r"\b(?:title|label|text|hint|add|confirm): '([A-Z][^']*|[^']* [^']*)'",
    r"assign (?:title|text|confirm|word|kept) = (?:[\w.]+ \| default: )?'([^']+)'",
];
const IN_LAYOUTS: &str =
    r#""(?:Name|s_c__Display_Name__c|s_c__Label__c|tw_search|tw_empty_\w+|tw_hint)": "([^"{]+)""#;
const BEFORE_A_MESSAGE: &str =
    r"(?:refus(?:e|al)!\(\s*\w+,|message!\(|notice =\s*Some\(|require_approval\(|#\[error\()\s*";

/// The crates that an open till is made of.
const CORE: [&str; 5] = ["background", "drawing", "refusal", "terminal", "trading"];

/// Only whoever writes a store's templates, layouts or programs meets the refusals in these.
const FOR_DEVELOPERS: [&str; 15] = [
    "actions/params.rs",
    "assets.rs",
    "canvas/",
    "chain.rs",
    "dispatch/mod.rs",
    "drops/",
    "editing/update.rs",
    "embeds.rs",
    "importing/records.rs",
    "kit/",
    "layouts/",
    "lint/",
    "office/variables.rs",
    "query/",
    "request.rs",
];

/// Every capitalised string in these is a label.
const WITH_LABELS: [&str; 9] = [
    "printing/src/transport/error.rs",
    "background/src/printers/forms.rs",
    "drawing/src/screens/office/report.rs",
    "trading/src/fulfillments.rs",
    "trading/src/reports",
    "trading/src/shift/tally",
    "trading/src/shift/statement.rs",
    "trading/src/stock/sheets.rs",
    "trading/src/tenders.rs",
];

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../..")
}

/// The path and text of each file at or under `path`.
fn files(path: &str) -> Vec<(String, String)> {
    let Ok(entries) = std::fs::read_dir(root().join(path)) else {
        let text = std::fs::read_to_string(root().join(path));
        return Vec::from_iter(text.map(|text| (path.to_owned(), text)));
    };
    let inner = entries.map(|entry| format!("{path}/{}", entry.unwrap().file_name().display()));
    inner.flat_map(|path| files(&path)).collect()
}

/// What the first group of `pattern` matches in each file, with the file's path.
fn found(pattern: &str, files: &[(String, String)]) -> Vec<(String, String)> {
    let (pattern, break_in_string) = (
        Regex::new(pattern).unwrap(),
        Regex::new(r"\\\n\s*").unwrap(),
    );
    let distraction = Regex::new(r##"(?m)^\s*//.*|'"'|r#"(?s:.*?)"#"##).unwrap();
    let mut found = Vec::new();
    for (path, text) in files {
        for hit in pattern.captures_iter(&distraction.replace_all(text, "")) {
            let text = break_in_string
                .replace_all(&hit[1], "")
                .replace("\\\"", "\"");
            found.push((text, path.clone()));
        }
    }
    found
}

static PLACEHOLDER: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"%?\{([^{}]*)\}").unwrap());

/// The same for `format!("No {}.")` and for its key `No %{name}.`
fn shape(text: &str) -> String {
    PLACEHOLDER.replace_all(text, "{}").trim().into()
}

fn placeholders(text: &str) -> BTreeSet<&str> {
    let names = PLACEHOLDER.captures_iter(text);
    names.map(|hit| hit.get(1).unwrap().as_str()).collect()
}

fn template_texts() -> BTreeMap<String, String> {
    let layouts = [files("ui/layouts"), files("ui/menus")].concat();
    let liquid = [files("ui/views"), files("print-templates"), layouts.clone()].concat();
    let mut texts = found(IN_LAYOUTS, &layouts);
    texts.extend(IN_LIQUID.iter().flat_map(|pattern| found(pattern, &liquid)));
    for (list, path) in found(
        r"(?:choices:|assign (?:tabs|groupings) =) '([^']+)'",
        &liquid,
    ) {
        let labels = list.split(',').filter_map(|choice| choice.split_once(':'));
        texts.extend(labels.map(|(_, label)| (label.into(), path.clone())));
    }
    for (list, path) in found(r"assign groups = '([^']+)'", &liquid) {
        let labels = list.split('|').filter_map(|group| group.split_once(':'));
        texts.extend(labels.map(|(label, _)| (label.into(), path.clone())));
    }
    texts.extend(found(r#"\bt\("([^"]+)"\)"#, &files("ui/page/js")));
    let mapping = files("src-tauri/crates/salesforce/mapping");
    texts.extend(found(r#"(?m)^label = "([^"]+)""#, &mapping));
    let time = files("src-tauri/crates/template/src/filters/time.rs");
    texts.extend(found(
        r#""([^"\n]*(?:%\{count\} | %\{time\}|%\{time\} )[^"\n]*)""#,
        &time,
    ));
    texts.into_iter().collect()
}

fn core_messages() -> BTreeMap<String, String> {
    let of_crate = |path: &str| files(&format!("src-tauri/crates/{path}"));
    let mut sources = CORE.map(|name| of_crate(&format!("{name}/src"))).concat();
    sources.retain(|(path, _)| !FOR_DEVELOPERS.iter().any(|part| path.contains(part)));
    for name in ["pricing", "store", "salesforce"] {
        sources.extend(of_crate(&format!("{name}/src/error.rs")));
    }
    let mut messages = found(&format!("{BEFORE_A_MESSAGE}{STRING}"), &sources);
    messages.extend(found(
        r#""([A-Z][a-z][^"\n]*)""#,
        &WITH_LABELS.map(of_crate).concat(),
    ));
    let guarded = actions().filter(|action| action.access == Access::Manager);
    messages.extend(guarded.map(|action| (action.summary.into(), action.name.into())));
    messages.retain(|(text, _)| shape(text).contains(|c: char| c.is_ascii_lowercase()));
    messages.into_iter().collect()
}

/// Each dotted key of a locale file, with its text or its plural forms.
fn locale(tag: &str) -> BTreeMap<String, Vec<String>> {
    fn flatten(key: &str, value: &Value, into: &mut BTreeMap<String, Vec<String>>) {
        let texts: Vec<_> = match value {
            Value::Object(inner) if !inner.contains_key("other") => {
                for (name, value) in inner {
                    flatten(format!("{key}.{name}").trim_start_matches('.'), value, into);
                }
                return;
            }
            Value::Object(forms) => forms.values().collect(),
            Value::Array(names) => names.iter().collect(),
            text => vec![text],
        };
        let texts = texts.iter().map(|text| text.as_str().unwrap().to_owned());
        into.insert(key.into(), texts.collect());
    }
    let text = &files(&format!("ui/locales/{tag}.json"))[0].1;
    let tree = serde_json::from_str(text).unwrap_or_else(|error| panic!("{tag}.json: {error}"));
    let mut keys = BTreeMap::new();
    flatten("", &tree, &mut keys);
    keys
}

fn tags() -> Vec<String> {
    let tag = |(path, _): (String, _)| path.replace("ui/locales/", "").replace(".json", "");
    files("ui/locales").into_iter().map(tag).collect()
}

fn english_of(key: &str) -> &str {
    key.strip_prefix("messages.").unwrap_or(key)
}

#[test]
fn spanish_has_every_text() {
    let spanish = locale("es");
    let mut report = String::new();
    let mut missing = |place: &str, key: &str, source: &str| {
        report += &format!("\n{source} needs, {place}:\n  {}: \"…\",", json!(key));
    };
    for (text, source) in template_texts() {
        if !spanish.contains_key(&text) {
            missing("at the top level", &text, &source);
        }
    }
    let is_for_the_core = |key: &&String| key.starts_with("messages.") || !key.contains("%{");
    let keys = spanish.keys().filter(is_for_the_core);
    let shapes: BTreeSet<_> = keys.map(|key| shape(english_of(key))).collect();
    for (text, source) in core_messages() {
        if !shapes.contains(&shape(&text)) {
            missing("under \"messages\"", &text, &source);
        }
    }
    assert!(
        report.is_empty(),
        "Add these lines to ui/locales/es.json (see docs/translations.md):{report}"
    );
}

#[test]
fn no_key_is_unused() {
    let crates = ["import", "pricing", "printing", "salesforce", "store"];
    let source = |name| files(&format!("src-tauri/crates/{name}/src"));
    let sources: Vec<_> = crates.into_iter().chain(CORE).map(source).collect();
    let strings = found(STRING, &sources.concat())
        .into_iter()
        .map(|(text, _)| text);
    let used: BTreeSet<_> = (strings.chain(template_texts().into_keys()))
        .map(|text| shape(&text))
        .collect();
    let english = locale("en");
    let mut unused = Vec::new();
    for tag in tags() {
        for key in locale(&tag).into_keys() {
            let is_used = match key.split_once('.') {
                Some(("date" | "date_formats", _)) => english.contains_key(&key),
                _ => used.contains(&shape(english_of(&key))),
            };
            unused.extend((!is_used).then(|| format!("{tag}.json: {}", english_of(&key))));
        }
    }
    assert!(
        unused.is_empty(),
        "No source has these texts. Reword or remove them in ui/locales:\n{}",
        unused.join("\n")
    );
}

#[test]
fn translations_keep_their_placeholders() {
    for tag in tags() {
        for (key, texts) in locale(&tag) {
            let mut given = placeholders(&key);
            for text in texts.iter().filter(|_| !key.starts_with("date")) {
                let mut used = placeholders(text);
                // "Print the label" needs no number.
                if texts.len() > 1 {
                    given.insert("count");
                    used.insert("count");
                }
                assert_eq!(used, given, "{tag}.json: “{key}” is “{text}”");
                assert!(!text.is_empty(), "{tag}.json: “{key}” is empty");
            }
        }
    }
}

#[test]
fn english_has_every_named_key_and_date_format() {
    let english = locale("en");
    let liquid = [files("ui/views"), files("print-templates")].concat();
    for (name, source) in found(r"date: format: '(\w+)'", &liquid) {
        let key = format!("date_formats.{name}");
        assert!(english.contains_key(&key), "{source}: en.json lacks {key}");
    }
    let fixed = found(r"\| date: '([^']*%[aAbBIp][^']*|[^']*%H:[^']*)'", &liquid);
    assert!(
        fixed.is_empty(),
        "Use `date: format: 'name'` with a name from date_formats in en.json: {fixed:?}"
    );
    let is_named = Regex::new(r"^[a-z_]+(\.[a-z_]+)+$").unwrap();
    for (key, source) in template_texts() {
        let is_known = english.contains_key(&key) || !is_named.is_match(&key);
        assert!(is_known, "{source}: en.json lacks {key}");
    }
}
