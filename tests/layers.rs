//! Reads the paths in the sources, and checks that modules form the layers that `ARCHITECTURE.md` shows.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// A path from the root of a crate.
type Names = Vec<String>;

/// For each module with a file, the paths in its own crate that it names.
#[derive(Default)]
struct Sources(BTreeMap<Names, Vec<Names>>);

/// Reads what follows a `::`, which in a `use` may branch.
fn follow(mut path: Names, tokens: &[TokenTree], found: &mut Vec<Names>) {
    match tokens {
        [TokenTree::Group(group), ..] if group.delimiter() == Delimiter::Brace => {
            let inner: Vec<TokenTree> = group.stream().into_iter().collect();
            for branch in inner.split(|token| token.to_string() == ",").filter(|branch| !branch.is_empty()) {
                follow(path.clone(), branch, found);
            }
        }
        [TokenTree::Ident(name), rest @ ..] => {
            match name.to_string().as_str() {
                "crate" => path.clear(),
                "super" => drop(path.pop()),
                "self" => {}
                name => path.push(name.to_string()),
            }
            match after_colons(rest) {
                Some(rest) => follow(path, rest, found),
                None => found.push(path),
            }
        }
        _ => found.push(path),
    }
}

fn after_colons(tokens: &[TokenTree]) -> Option<&[TokenTree]> {
    let [TokenTree::Punct(a), TokenTree::Punct(b), rest @ ..] = tokens else { return None };
    (a.as_char() == ':' && b.as_char() == ':').then_some(rest)
}

/// Finds the paths that start at `crate`, `super` or `self`, and those of every `use`. Unit tests may reach anywhere.
fn scan(module: &Names, tokens: TokenStream, found: &mut Vec<Names>) {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let word = |i: usize| match tokens.get(i) {
        Some(TokenTree::Ident(name)) => name.to_string(),
        _ => String::new(),
    };
    for (i, token) in tokens.iter().enumerate() {
        let continues = i >= 2 && after_colons(&tokens[i - 2..]).is_some();
        let opens_module = word(i.wrapping_sub(2)) == "mod";
        let is_own =
            ["crate", "super", "self"].contains(&word(i).as_str()) || word(i.wrapping_sub(1)) == "use";
        match token {
            TokenTree::Group(_) if opens_module && word(i - 1) == "tests" => {}
            TokenTree::Group(group) if opens_module => {
                scan(&[&module[..], &[word(i - 1)]].concat(), group.stream(), found)
            }
            TokenTree::Group(group) if !continues => scan(module, group.stream(), found),
            TokenTree::Ident(_) if is_own && !continues && after_colons(&tokens[i + 1..]).is_some() => {
                follow(module.clone(), &tokens[i..], found)
            }
            _ => {}
        }
    }
}

fn source_folder(package: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(package).join("src")
}

/// Visits each module's path and text, except those of tests.
fn each_file(folder: &Path, parent: &[String], visit: &mut dyn FnMut(Names, &str)) {
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let module = match path.file_stem().unwrap().to_str().unwrap() {
            "tests" => continue,
            "mod" | "lib" => parent.to_vec(),
            name => [parent, &[name.into()]].concat(),
        };
        if path.is_dir() {
            each_file(&path, &module, visit);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            visit(module, &std::fs::read_to_string(&path).unwrap());
        }
    }
}

impl Sources {
    fn of(package: &str) -> Self {
        let mut sources = Self::default();
        each_file(&source_folder(package), &[], &mut |module, text| sources.add(module, text));
        sources
    }

    fn add(&mut self, module: Names, text: &str) {
        let mut found = Vec::new();
        scan(&module, text.parse().unwrap(), &mut found);
        self.0.insert(module, found);
    }

    /// The module that a path leads to, looking through a folder's re-exports.
    fn owner<'a>(&'a self, path: &'a [String]) -> &'a [String] {
        let length = (0..=path.len()).rfind(|&length| self.0.contains_key(&path[..length])).unwrap_or(0);
        let (module, item) = (&path[..length], path.get(length));
        let is_source = |named: &&Names| {
            named.last() == item && named.len() > length + 1 && self.0.contains_key(&named[..=length])
        };
        self.0.get(module).into_iter().flatten().find(is_source).map_or(module, |source| &source[..=length])
    }

    /// Each pair of modules in one folder of which the first imports from the second. A folder's `mod.rs` may
    /// share items with its own files.
    fn imports(&self) -> BTreeSet<(String, String)> {
        let mut pairs = BTreeSet::new();
        for (from, paths) in &self.0 {
            for to in paths.iter().map(|path| self.owner(path)) {
                if let Some(fork) = from.iter().zip(to).position(|(a, b)| a != b) {
                    pairs.insert((from[..=fork].join("/"), to[..=fork].join("/")));
                }
            }
        }
        pairs
    }

    /// The imports that are part of a cycle: what is left when those that start or end a chain are taken away.
    fn cycles(&self) -> BTreeSet<(String, String)> {
        let mut left = self.imports();
        loop {
            let before = left.clone();
            left.retain(|(from, to)| {
                before.iter().any(|other| other.1 == *from) && before.iter().any(|other| other.0 == *to)
            });
            if left == before {
                return left;
            }
        }
    }
}

/// The folders and files in the picture under a heading, from the top down.
fn pictured(heading: &str) -> Vec<String> {
    let text = include_str!("../ARCHITECTURE.md").split(heading).nth(1).unwrap();
    let (mut folders, mut parent) = (Vec::new(), "");
    for line in text.split("```").nth(1).unwrap().lines() {
        let Some(name) = line
            .split_whitespace()
            .next()
            .and_then(|word| word.strip_suffix('/').or(word.strip_suffix(".rs")))
        else {
            continue;
        };
        if line.starts_with(' ') {
            folders.push(format!("{parent}/{name}"));
        } else {
            parent = name;
            folders.push(name.to_string());
        }
    }
    folders
}

fn assert_layers(package: &str, heading: &str) {
    let (sources, layers) = (Sources::of(package), pictured(heading));
    let modules: BTreeSet<String> = sources.0.keys().map(|module| module.join("/")).collect();
    let at_the_top = modules.iter().filter(|module| !module.is_empty() && !module.contains('/'));
    assert_eq!(
        at_the_top.filter(|module| !layers.contains(module)).collect::<Vec<_>>(),
        [""; 0],
        "not pictured"
    );
    assert_eq!(
        layers.iter().filter(|layer| !modules.contains(*layer)).collect::<Vec<_>>(),
        [""; 0],
        "not there"
    );
    let depth = |module: &String| layers.iter().position(|layer| layer == module);
    for (from, to) in sources.imports() {
        assert!(depth(&from).zip(depth(&to)).is_none_or(|(a, b)| a < b), "`{from}` reaches up into `{to}`");
    }
}

#[test]
fn the_runtime_has_the_layers_of_the_picture() {
    assert_layers("rvg-runtime", "## The runtime's layers");
}

#[test]
fn the_macro_has_the_stages_of_the_picture() {
    assert_layers("rvg-macros", "## The macro's stages");
}

/// A method needs no import, so one that is added from another folder would hide a call from the tests above.
#[test]
fn only_its_own_stage_adds_methods_to_a_type_of_the_macro() {
    let mut files = Vec::new();
    each_file(&source_folder("rvg-macros"), &[], &mut |module, text| files.push((module, text.to_string())));
    let inherent = regex::Regex::new(r"(?m)^impl(<[^>]*>)? (\w+)(<.*>)? \{").unwrap();
    for (module, text) in &files {
        for found in inherent.captures_iter(text) {
            let name = &found[2];
            let declares =
                |text: &str| ["struct", "enum"].iter().any(|kind| text.contains(&format!("{kind} {name}")));
            let is_own = files.iter().any(|(other, text)| other.first() == module.first() && declares(text));
            assert!(is_own, "{module:?} adds methods to `{name}`");
        }
    }
}

#[test]
fn the_runtime_has_no_cycle() {
    assert_eq!(Sources::of("rvg-runtime").cycles(), BTreeSet::new());
}

#[test]
fn the_macro_has_no_cycle() {
    assert_eq!(Sources::of("rvg-macros").cycles(), BTreeSet::new());
}

#[test]
fn a_cycle_is_found_however_it_is_written() {
    for back in [
        "use crate::{a::{b::B}, z};",
        "fn f() { super::b::g() }",
        "use super::B;",
        "mod m { use super::super::b; }",
    ] {
        let mut sources = Sources::default();
        for (module, text) in [("a", "pub use b::B;"), ("a/b", "use super::c::C;"), ("a/c", back)] {
            sources.add(module.split('/').map(String::from).collect(), text);
        }
        assert_eq!(sources.cycles().len(), 2, "{back}");
    }
}
