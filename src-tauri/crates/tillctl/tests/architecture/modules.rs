//! No top-level modules of a crate import each other, directly or round a ring.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::fs;
use std::path::{Path, PathBuf};

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::visit::{self, Visit};
use syn::{Attribute, UseTree};

use crate::{list, packages};

/// A path from the crate's root, as its segments.
type Route = Vec<String>;

/// For each top-level module, the others that it imports, with one example of each.
type Graph = BTreeMap<String, BTreeMap<String, String>>;

#[derive(Default)]
struct Crate {
    /// The module being read, its file, and the folder of its children.
    here: Route,
    file: PathBuf,
    folder: PathBuf,
    /// Whether the module being read is under `#[macro_use]`.
    lends_macros: bool,
    modules: BTreeSet<String>,
    /// What each name that the root imports, or that a macro is exported as, stands for.
    names: BTreeMap<String, Route>,
    /// The modules that the root imports with `*`.
    globs: Vec<Route>,
    /// Each item and import of each module, to tell which `*` brought a name.
    declared: BTreeSet<Route>,
    /// The top-level module that names a route, and in which file.
    mentions: Vec<(String, Route, PathBuf)>,
}

impl Crate {
    fn read(&mut self, file: PathBuf) {
        let source = fs::read_to_string(&file).unwrap_or_else(|e| panic!("{file:?}: {e}"));
        let syntax = syn::parse_file(&source).unwrap_or_else(|e| panic!("{file:?}: {e}"));
        self.file = file;
        self.visit_file(&syntax);
    }

    fn route(&self, path: &[String]) -> Route {
        let mut route = self.here.clone();
        for segment in path {
            match segment.as_str() {
                "crate" => route.clear(),
                "super" => drop(route.pop()),
                "self" => {}
                _ => route.push(segment.clone()),
            }
        }
        route
    }

    fn mention(&mut self, path: &[String]) {
        if let Some(module) = self.here.first() {
            let mention = (module.clone(), self.route(path), self.file.clone());
            self.mentions.push(mention);
        }
    }

    fn import(&mut self, mut path: Route, tree: &UseTree) {
        let (last, name) = match tree {
            UseTree::Path(step) => {
                path.push(step.ident.to_string());
                return self.import(path, &step.tree);
            }
            UseTree::Group(group) => {
                return group
                    .items
                    .iter()
                    .for_each(|item| self.import(path.clone(), item));
            }
            UseTree::Name(name) => (name.ident.to_string(), None),
            UseTree::Rename(name) => (name.ident.to_string(), Some(name.rename.to_string())),
            UseTree::Glob(_) => ("self".into(), Some("*".into())),
        };
        path.push(last);
        self.mention(&path);
        let route = self.route(&path);
        let name = name.or(route.last().cloned()).unwrap_or_default();
        self.declared
            .insert(self.route(std::slice::from_ref(&name)));
        if self.here.is_empty() && name == "*" {
            self.globs.push(route);
        } else if self.here.is_empty() && route != [name.as_str()] {
            self.names.insert(name, route);
        }
    }

    /// Reads the paths that start at `tokens`, where `syn` sees no syntax. Returns what is left.
    fn scan_path<'t>(&mut self, mut path: Route, mut tokens: &'t [TokenTree]) -> &'t [TokenTree] {
        while let [TokenTree::Ident(segment), rest @ ..] = tokens {
            path.push(segment.to_string());
            match rest {
                [a, b, rest @ ..] if is(a, ':') && is(b, ':') => tokens = rest,
                [bang, TokenTree::Group(_), ..] if is(bang, '!') && path.len() == 1 => {
                    self.mention(&["crate".into(), format!("{segment}!")]);
                    return rest;
                }
                _ => {
                    // Alone, `crate` and `super` are a visibility.
                    if path.len() > 1 {
                        self.mention(&path);
                    }
                    return rest;
                }
            }
        }
        match tokens {
            [TokenTree::Group(group), ..] if group.delimiter() == Delimiter::Brace => {
                let items: Vec<_> = group.stream().into_iter().collect();
                for item in items.split(|token| is(token, ',')) {
                    self.scan_path(path.clone(), item);
                }
            }
            _ => self.mention(&path),
        }
        tokens
    }

    /// The top-level modules that a route leads into. The root itself, as in `use crate::*`,
    /// leads into them all, and an item of the root into none.
    fn targets(&self, route: &[String]) -> Vec<String> {
        let Some(first) = route.first() else {
            return self.modules.iter().cloned().collect();
        };
        let declares = |glob: &&Route| self.declared.contains(&[glob, &route[..1]].concat());
        if self.modules.contains(first) {
            vec![first.clone()]
        } else if let Some(next) = self.names.get(first).or(self.globs.iter().find(declares))
            && next.first() != Some(first)
        {
            self.targets(next)
        } else {
            Vec::new()
        }
    }
}

impl Visit<'_> for Crate {
    fn visit_item_mod(&mut self, module: &syn::ItemMod) {
        let name = module.ident.to_string();
        assert!(
            !has(&module.attrs, "path"),
            "`#[path]` hides the file of `{name}`"
        );
        if self.here.is_empty() {
            self.modules.insert(name.clone());
        }
        let outer = (self.file.clone(), self.lends_macros);
        self.lends_macros |= has(&module.attrs, "macro_use");
        self.folder.push(&name);
        self.here.push(name);
        let beside = self.folder.with_extension("rs");
        match &module.content {
            Some((_, items)) => items.iter().for_each(|item| self.visit_item(item)),
            None if beside.exists() => self.read(beside),
            None => self.read(self.folder.join("mod.rs")),
        }
        self.here.pop();
        self.folder.pop();
        (self.file, self.lends_macros) = outer;
    }

    fn visit_item(&mut self, item: &syn::Item) {
        use syn::Item::{Const, Enum, Fn, Mod, Static, Struct, Trait, Type};
        let name = match item {
            Const(item) => Some(&item.ident),
            Enum(item) => Some(&item.ident),
            Fn(item) => Some(&item.sig.ident),
            Mod(item) => Some(&item.ident),
            Static(item) => Some(&item.ident),
            Struct(item) => Some(&item.ident),
            Trait(item) => Some(&item.ident),
            Type(item) => Some(&item.ident),
            _ => None,
        };
        let route = name.map(|name| self.route(&[name.to_string()]));
        self.declared.extend(route);
        visit::visit_item(self, item);
    }

    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.import(Vec::new(), &item.tree);
    }

    fn visit_item_macro(&mut self, item: &syn::ItemMacro) {
        if let Some(name) = &item.ident
            && !self.here.is_empty()
        {
            if has(&item.attrs, "macro_export") {
                self.names.insert(name.to_string(), self.here.clone());
            }
            if self.lends_macros {
                self.names.insert(format!("{name}!"), self.here.clone());
            }
        }
        visit::visit_item_macro(self, item);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        if let Some(name) = call.path.get_ident() {
            self.mention(&["crate".into(), format!("{name}!")]);
        }
        visit::visit_macro(self, call);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        let segments: Route = path.segments.iter().map(|s| s.ident.to_string()).collect();
        self.mention(&segments);
        visit::visit_path(self, path);
    }

    fn visit_visibility(&mut self, _: &syn::Visibility) {}

    /// The insides of macro calls, macro definitions and attributes.
    fn visit_token_stream(&mut self, stream: &TokenStream) {
        let tokens: Vec<_> = stream.clone().into_iter().collect();
        let mut tokens = &tokens[..];
        while let [token, rest @ ..] = tokens {
            tokens = match token {
                TokenTree::Ident(_) => self.scan_path(Vec::new(), tokens),
                TokenTree::Group(group) => {
                    self.visit_token_stream(&group.stream());
                    rest
                }
                _ => rest,
            };
        }
    }
}

fn is(token: &TokenTree, mark: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == mark)
}

fn has(attributes: &[Attribute], name: &str) -> bool {
    attributes.iter().any(|a| a.path().is_ident(name))
}

fn imports(root: &Path) -> Graph {
    let folder = root.parent().expect("a file is in a folder");
    let mut source = Crate {
        folder: folder.into(),
        ..Crate::default()
    };
    source.read(root.into());
    let mut graph = Graph::new();
    for (from, route, file) in &source.mentions {
        for to in source.targets(route).into_iter().filter(|to| to != from) {
            let file = file.strip_prefix(folder).unwrap_or(file).display();
            let example = format!("{from} imports {to}: crate::{} in {file}", route.join("::"));
            graph
                .entry(from.clone())
                .or_default()
                .entry(to)
                .or_insert(example);
        }
    }
    graph
}

/// The shortest way back to `from` after it imports `to`, as the modules passed.
fn ring<'g>(graph: &'g Graph, from: &'g str, to: &'g str) -> Option<Vec<&'g str>> {
    let mut seen = BTreeSet::from([to]);
    let mut ways = VecDeque::from([vec![from, to]]);
    while let Some(way) = ways.pop_front() {
        let last = way[way.len() - 1];
        if last == from {
            return Some(way);
        }
        let next = graph.get(last).into_iter().flat_map(BTreeMap::keys);
        let unseen = next.filter(|next| seen.insert(next.as_str()));
        ways.extend(unseen.map(|next| [&way[..], &[next.as_str()]].concat()));
    }
    None
}

/// The crate's shortest rings, each as its imports. Longer ones mostly go when these do.
fn rings(root: &Path) -> Vec<String> {
    let graph = imports(root);
    let edges = graph
        .iter()
        .flat_map(|(from, all)| all.keys().map(move |to| (from, to)));
    let rings: Vec<_> = edges
        .filter_map(|(from, to)| ring(&graph, from, to))
        .collect();
    let shortest = rings.iter().map(Vec::len).min();
    let mut seen = BTreeSet::new();
    let describe = |ring: Vec<&str>| {
        let steps: Vec<_> = ring
            .windows(2)
            .map(|w| graph[w[0]][w[1]].as_str())
            .collect();
        steps.join("\n  ")
    };
    rings
        .into_iter()
        .filter(|ring| Some(ring.len()) == shortest)
        .filter(|ring| seen.insert(BTreeSet::from_iter(ring.clone())))
        .map(describe)
        .collect()
}

/// The root file of each library and program of the workspace.
fn roots() -> Vec<PathBuf> {
    let aside = ["test", "bench", "example", "custom-build"];
    packages()
        .iter()
        .flat_map(|package| list(&package["targets"]))
        .filter(|target| !aside.iter().any(|kind| target["kind"][0] == *kind))
        .map(|target| target["src_path"].as_str().expect("a path").into())
        .collect()
}

#[test]
fn no_top_level_modules_import_each_other() {
    let roots = roots();
    assert!(
        roots
            .iter()
            .any(|root| root.ends_with("src-tauri/src/main.rs"))
    );
    let mut report = String::new();
    for root in roots {
        for ring in rings(&root) {
            report += &format!("{}\n  {ring}\n", root.display());
        }
    }
    assert!(report.is_empty(), "modules import each other:\n{report}");
}

/// The rings of a crate in which `a` imports `b`, and `b` has the given source.
fn rings_with(b: &str) -> Vec<String> {
    let root = "mod a; mod b; mod c; mod d; const ROOT: u8 = 0;
        pub use a::{A, A as Alias, inner::*}; use self::Alias as Again; use std::fmt;";
    let a = "use crate::b::B; pub struct A; pub mod inner { pub fn globbed() {} }
        #[macro_export] macro_rules! exported { () => {} }
        #[macro_use] mod macros { macro_rules! lent { () => {} } }";
    let folder = tempfile::tempdir().expect("a folder");
    fs::create_dir(folder.path().join("a")).expect("a folder");
    let files = [
        ("lib", root),
        ("a/mod", a),
        ("b", b),
        ("c", "use crate::A;"),
        ("d", ""),
    ];
    for (name, source) in files {
        fs::write(folder.path().join(format!("{name}.rs")), source).expect("a file");
    }
    rings(&folder.path().join("lib.rs"))
}

#[test]
fn each_spelling_of_an_import_is_caught() {
    for source in [
        "use crate::a;",
        "use crate::{d, a::{self as other}};",
        "use super::a::*;",
        "use self::super::a::A;",
        "mod inner { use super::super::a::A; }",
        "use crate::*;",
        "use crate::A;",
        "use crate::Again;",
        "use crate::globbed;",
        "fn f() { use crate::A; }",
        "fn f(_: Vec<crate::A>) {}",
        "fn f() { <super::A as Default>::default(); }",
        "fn f() { vec![(1, crate::a::A)]; }",
        "m! { use crate::{d, a::A}; }",
        "macro_rules! m { () => { $crate::A } }",
        "#[error(\"{}\", crate::A)] struct B;",
        "fn f() { crate::exported!(); }",
        "fn f() { lent!(); }",
        "fn f() { vec![lent!()]; }",
    ] {
        assert_eq!(rings_with(source).len(), 1, "{source}");
    }
}

#[test]
fn what_only_looks_like_an_import_is_not() {
    for source in [
        "/// See [`crate::A`].\nconst B: &str = \"crate::a\";",
        "use crate::{ROOT, d, fmt}; use other::a::A;",
        "mod a {} mod inner { use super::a; use super::*; }",
        "pub(crate) struct B; pub(super) fn f() {} m! { pub(crate) struct C; }",
    ] {
        assert_eq!(rings_with(source), [""; 0], "{source}");
    }
}

#[test]
fn a_ring_is_told_with_one_import_for_each_step() {
    let ring = "a imports b: crate::b::B in a/mod.rs
  b imports c: crate::c in b.rs
  c imports a: crate::A in c.rs";
    assert_eq!(rings_with("use crate::c;"), [ring]);
}
