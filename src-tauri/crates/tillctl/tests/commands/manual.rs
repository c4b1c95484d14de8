//! The README and the pages under docs/.

use std::fs;
use std::path::{Path, PathBuf};

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

#[derive(Default)]
struct Page {
    links: Vec<String>,
    anchors: Vec<String>,
}

impl Page {
    fn read(path: &Path) -> Self {
        let (mut page, mut words) = (Self::default(), String::new());
        for event in Parser::new_ext(&fs::read_to_string(path).unwrap(), Options::ENABLE_TABLES) {
            match event {
                Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
                    page.links.push(dest_url.into_string());
                }
                Event::Start(Tag::Heading { .. }) => words.clear(),
                Event::Text(text) | Event::Code(text) => words += &text,
                Event::End(TagEnd::Heading(_)) => page.anchors.push(anchor(&words)),
                _ => {}
            }
        }
        page.links.retain(|link| !link.contains("://"));
        page
    }
}

/// As GitHub names a heading.
fn anchor(heading: &str) -> String {
    let is_dropped = |letter: char| !letter.is_alphanumeric() && !" -_".contains(letter);
    let kept = heading.to_lowercase().replace(is_dropped, "");
    kept.replace(' ', "-")
}

fn readme() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../README.md")
}

fn docs() -> impl Iterator<Item = PathBuf> {
    let entries = fs::read_dir(readme().with_file_name("docs")).unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension() == Some("md".as_ref()))
}

fn resolves(from: &Path, link: &str) -> bool {
    let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
    let target = match file {
        "" => from.into(),
        file => from.with_file_name(file),
    };
    let has_anchor = || Page::read(&target).anchors.iter().any(|own| own == anchor);
    target.exists() && (anchor.is_empty() || has_anchor())
}

#[test]
fn every_link_resolves() {
    let mut broken = Vec::new();
    for path in docs().chain([readme()]) {
        let links = Page::read(&path).links.into_iter();
        let dead = links.filter(|link| !resolves(&path, link));
        broken.extend(dead.map(|link| format!("{}: {link}", path.display())));
    }
    assert!(broken.is_empty(), "{broken:#?}");
}

#[test]
fn the_readme_lists_every_page() {
    let links = Page::read(&readme()).links;
    for path in docs() {
        let link = format!("docs/{}", path.file_name().unwrap().display());
        assert!(links.contains(&link), "{link}");
    }
}
