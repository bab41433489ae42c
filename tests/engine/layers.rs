//! The engine's imports run down its layers, and never from one kind of plot to another.

use std::collections::HashMap;
use std::path::Path;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// From the bottom. Any other module of the crate is part of the facade, above them all.
const LAYERS: [&str; 7] = [
    "base", "settings", "surface", "scene", "render", "overlay", "kinds",
];
/// What every kind may use inside `kinds`.
const SHARED: [&str; 3] = ["kind", "parametric", "mesh"];
/// Layers above these types add methods to them.
const EXTENDED: [&str; 2] = ["Scene", "Settings"];

/// Rust files, by their paths from the crate's source folder.
type Files = Vec<(String, String)>;

fn files(folder: &str, extension: &str) -> Files {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("..")
        .join(folder);
    let (mut found, mut folders) = (Files::new(), vec![root.clone()]);
    while let Some(folder) = folders.pop() {
        for entry in std::fs::read_dir(folder).unwrap() {
            let path = entry.unwrap().path();
            let name = path
                .strip_prefix(&root)
                .unwrap()
                .to_str()
                .unwrap()
                .replace('\\', "/");
            if path.is_dir() {
                folders.push(path);
            } else if name.ends_with(extension) {
                found.push((name, std::fs::read_to_string(path).unwrap()));
            }
        }
    }
    found
}

/// Words, marks and brackets, inside macros too. Comments, literals and tests are left out.
fn tokens(text: &str) -> Vec<String> {
    fn flatten(stream: TokenStream, out: &mut Vec<String>) {
        let mut trees = stream.into_iter();
        while let Some(tree) = trees.next() {
            match tree {
                TokenTree::Group(group) if group.to_string().replace(' ', "") == "[cfg(test)]" => {
                    trees.find(|tree| match tree {
                        TokenTree::Group(body) => body.delimiter() == Delimiter::Brace,
                        other => other.to_string() == ";",
                    });
                }
                TokenTree::Group(group) => {
                    let ends = match group.delimiter() {
                        Delimiter::Brace => ["{", "}"],
                        _ => ["(", ")"],
                    };
                    out.push(ends[0].into());
                    flatten(group.stream(), out);
                    out.push(ends[1].into());
                }
                TokenTree::Literal(_) => {}
                other => out.push(other.to_string()),
            }
        }
    }
    let mut out = Vec::new();
    flatten(text.parse().unwrap(), &mut out);
    out
}

fn module_of(file: &str) -> Vec<String> {
    let parts = file.trim_end_matches(".rs").split('/');
    parts
        .filter(|part| !matches!(*part, "mod" | "lib"))
        .map(str::to_owned)
        .collect()
}

/// Adds the paths of the tree at the start of `rest`, such as `a::{b, c::d}`, and steps over it.
fn read_tree(rest: &mut &[String], mut path: Vec<String>, out: &mut Vec<Vec<String>>) {
    while let Some((word, after)) = rest.split_first() {
        *rest = after;
        match word.as_str() {
            "{" => {
                while rest[0] != "}" {
                    read_tree(rest, path.clone(), out);
                    let end = rest
                        .iter()
                        .position(|word| word == "," || word == "}")
                        .unwrap();
                    *rest = &rest[end + usize::from(rest[end] == ",")..];
                }
                *rest = &rest[1..];
                return;
            }
            "crate" => path.clear(),
            "super" => drop(path.pop()),
            "self" => {}
            _ => path.push(word.clone()),
        }
        match *rest {
            [a, b, after @ ..] if a == ":" && b == ":" => *rest = after,
            _ => break,
        }
    }
    out.push(path);
}

/// The paths that follow a word for which `starts` holds, from the crate's root.
fn paths(
    tokens: &[String],
    module: &[String],
    starts: impl Fn(&[String]) -> Option<usize>,
) -> Vec<Vec<String>> {
    let (mut rest, mut out) = (tokens, Vec::new());
    while !rest.is_empty() {
        match starts(rest) {
            Some(skipped) => {
                rest = &rest[skipped..];
                read_tree(&mut rest, module.to_vec(), &mut out);
            }
            None => rest = &rest[1..],
        }
    }
    out
}

fn rank(module: &[String]) -> usize {
    let place = |first: &String| LAYERS.iter().position(|layer| layer == first);
    module.first().and_then(place).unwrap_or(LAYERS.len())
}

fn may_use(from: &[String], to: &[String]) -> bool {
    if rank(from) != rank(to) || from.first().is_none_or(|layer| layer != "kinds") {
        return rank(to) <= rank(from);
    }
    // Only the list of kinds knows them all, and the shared ones know no other.
    let Some(own) = from.get(1) else { return true };
    to.get(1).is_some_and(|other| {
        other == own || other == "kind" || (SHARED.contains(&&**other) && !SHARED.contains(&&**own))
    })
}

/// The names of the public functions in `impl TYPE { ... }` blocks.
fn methods(tokens: &[String], of: &str) -> Vec<String> {
    let (mut found, mut depth) = (Vec::new(), 0);
    for (at, word) in tokens.iter().enumerate().skip(2) {
        match word.as_str() {
            "{" if depth > 0 || tokens[at - 2..at] == ["impl", of] => depth += 1,
            "}" if depth > 0 => depth -= 1,
            "fn" if depth == 1 && matches!(&*tokens[at - 1], "pub" | ")") => {
                found.push(tokens[at + 1].clone())
            }
            _ => {}
        }
    }
    found
}

fn violations(files: &Files) -> Vec<String> {
    let read: Vec<_> = (files.iter())
        .map(|(name, text)| (name, module_of(name), tokens(text)))
        .collect();
    let root = &read.iter().find(|file| file.0 == "lib.rs").unwrap().2;
    let exported = paths(root, &[], |rest| (rest[0] == "use").then_some(1));
    let homes: HashMap<_, _> = exported
        .iter()
        .map(|path| (path.last().unwrap(), path))
        .collect();
    let mut added = Vec::new();
    for (_, module, tokens) in &read {
        for of in EXTENDED {
            added.extend(
                methods(tokens, of)
                    .into_iter()
                    .map(|method| (of, method, module)),
            );
        }
    }
    let mut found = Vec::new();
    for (name, module, tokens) in &read {
        let is_start = |rest: &[String]| {
            (matches!(&*rest[0], "crate" | "super") && rest.get(1).is_some_and(|mark| mark == ":"))
                .then_some(0)
        };
        for path in paths(tokens, module, is_start) {
            let home = path
                .first()
                .and_then(|first| homes.get(first))
                .map_or(&path, |home| home);
            let is_other_crate = home
                .first()
                .is_some_and(|first| first.starts_with("versine_"));
            if !is_other_crate && !may_use(module, home) {
                found.push(format!("{name} uses {}", home.join("::")));
            }
        }
        for (of, method, _) in added.iter().filter(|(.., home)| !may_use(module, home)) {
            let is_own = !methods(tokens, of).is_empty();
            let receivers = [
                of.to_string(),
                of.to_lowercase(),
                "self".into(),
                "Self".into(),
            ];
            let receivers = &receivers[..if is_own { 4 } else { 2 }];
            let calls = |words: &[String]| {
                let after = words[1..].iter().find(|word| *word != "." && *word != ":");
                let is_call =
                    words[1] == ":" && words[2] == ":" || words[1] == "." && words[3] == "(";
                receivers.contains(&words[0]) && is_call && after == Some(method)
            };
            if tokens.windows(4).any(calls) {
                found.push(format!("{name} calls {of}::{method}"));
            }
        }
    }
    found
}

#[test]
fn imports_run_downward_and_never_between_kinds() {
    let sources = files("engine/src", ".rs");
    for layer in LAYERS {
        assert!(
            sources
                .iter()
                .any(|(name, _)| *name == format!("{layer}/mod.rs")),
            "{layer}"
        );
    }
    let found = violations(&sources);
    assert!(found.is_empty(), "{found:#?}");
}

#[test]
fn each_way_to_reach_upward_is_found() {
    let sources = files("engine/src", ".rs");
    let cases = [
        (
            "scene/new.rs",
            "use crate::render::drawing::Drawing;",
            "uses render::drawing::Drawing",
        ),
        (
            "base/new.rs",
            "use crate::{Error, base::{self, memo as m}, Scene};",
            "uses scene::Scene",
        ),
        (
            "render/new.rs",
            "fn f() { vec![crate::Renderer::new]; }",
            "uses renderer::Renderer",
        ),
        (
            "surface/chart/new.rs",
            "use super::super::super::scene::Posed;",
            "uses scene::Posed",
        ),
        (
            "kinds/terrain/new.rs",
            "use super::super::points::Cloud;",
            "uses kinds::points::Cloud",
        ),
        (
            "kinds/parametric/new.rs",
            "use crate::Equation;",
            "uses kinds::implicit::Equation",
        ),
        (
            "kinds/mesh/new.rs",
            "use crate::kinds::KINDS;",
            "uses kinds::KINDS",
        ),
        ("overlay/new.rs", "use crate::*;", "uses *"),
        (
            "scene/new.rs",
            "fn f(scene: &Scene) { scene.pick(a, b); }",
            "calls Scene::pick",
        ),
        (
            "render/new.rs",
            "fn f() { Settings::keys(); }",
            "calls Settings::keys",
        ),
    ];
    for (name, text, expected) in cases {
        let mut changed = sources.clone();
        changed.push((name.to_owned(), text.to_owned()));
        let mut found = violations(&changed);
        found.retain(|line| line.starts_with(name));
        assert_eq!(found, [format!("{name} {expected}")]);
    }
}

#[test]
fn only_a_kind_asks_which_kind_a_plot_is() {
    for (name, text) in files("engine/src", ".rs") {
        let tokens = tokens(&text);
        let casts = tokens.iter().any(|word| word.starts_with("downcast"));
        assert!(
            !casts || matches!(&*name, "scene/plot.rs" | "scene/posed.rs"),
            "{name}"
        );
        let asks = |words: &[String]| {
            let names_variant = words[0] != ":" && words[1..] == ["PlotKind", ":", ":"];
            names_variant
                || matches!(&*words[0], "content" | "figure") && words[1..] == [":", ":", "<"]
        };
        let is_below = rank(&module_of(&name)) < LAYERS.len() - 1;
        assert!(!is_below || !tokens.windows(4).any(asks), "{name}");
    }
}

#[test]
fn shaders_have_the_folders_of_the_kinds_and_include_no_other_kind() {
    let kinds = files("engine/src/kinds", "/mod.rs");
    for (name, text) in versine_shaders::FILES {
        let folder = name.split('/').next().unwrap();
        let is_kind = kinds
            .iter()
            .any(|kind| kind.0 == format!("{folder}/mod.rs"));
        assert!(is_kind || matches!(folder, "common" | "overlay"), "{name}");
        for included in text
            .lines()
            .filter_map(|line| line.trim().strip_prefix("#include \""))
        {
            // Generated code is named without a folder.
            let Some((other, _)) = included.split_once('/') else {
                continue;
            };
            let is_shared = other == "common" || is_kind && SHARED.contains(&other);
            // These two take in the charts of other kinds, by a define.
            let chooses = matches!(*name, "parametric/chart.glsl" | "parametric/shade.frag");
            assert!(
                other == folder || is_shared || chooses,
                "{name} includes {included}"
            );
        }
    }
}
