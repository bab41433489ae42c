//! No released flag, gallery name or JSON key goes away.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

use super::releases::releases;
use crate::support::*;

type Words = BTreeSet<String>;

/// The headings of `interface.txt`, each with its words.
fn listed() -> Vec<(&'static str, Words)> {
    let mut entries: Vec<(&str, Words)> = Vec::new();
    for line in include_str!("../../fixtures/interface.txt").lines() {
        if line.starts_with(' ') {
            let words = line.split_whitespace().map(str::to_owned);
            entries.last_mut().unwrap().1.extend(words);
        } else if !line.is_empty() && !line.starts_with('#') {
            entries.push((line, Words::new()));
        }
    }
    assert!(entries.len() > 40 && entries.iter().all(|(_, words)| !words.is_empty()));
    entries
}

/// The flags that a command's help defines, and not those that it only mentions.
fn flags(folder: &Folder, command: &str) -> Words {
    let help = folder.ok(&format!("{} --help", command.replace("versine", "")));
    let definitions = help.lines().filter_map(|line| {
        let is_flag = line.starts_with("  -") || line.starts_with("      --");
        is_flag.then(|| line.trim().split("  ").next().unwrap())
    });
    let aliases = (help.split("[alias").skip(1)).map(|rest| rest.split(']').next().unwrap());
    (definitions.chain(aliases))
        .flat_map(|text| text.split([' ', ',', '[']))
        .filter(|word| word.starts_with('-'))
        .map(str::to_owned)
        .collect()
}

fn gallery(folder: &Folder) -> Words {
    let scenes = folder.json("gallery --json");
    let name = |scene: &Value| scene["name"].as_str().unwrap().to_owned();
    scenes.as_array().unwrap().iter().map(name).collect()
}

/// Every key, with dots after the keys around it.
fn keys(value: &Value) -> Words {
    match value {
        Value::Array(items) => items.iter().flat_map(keys).collect(),
        Value::Object(entries) => (entries.iter())
            .flat_map(|(key, inner)| {
                let within = keys(inner).into_iter();
                (within.map(move |rest| format!("{key}.{rest}"))).chain([key.clone()])
            })
            .collect(),
        _ => Words::new(),
    }
}

/// With the inputs of the listed command lines.
fn with_inputs() -> Folder {
    let folder = Folder::new();
    folder.ok("export gallery:torus -o torus.obj --deviation 0.1");
    folder.write("flow.vtk", include_bytes!("../../../app/gallery/drum.vtk"));
    folder.write("rays.csv", "ox,oy,oz,dx,dy,dz\n-9,0.1,0.2,1,0,0\n");
    folder
}

#[track_caller]
fn assert_kept(what: &str, promised: &Words, present: &Words) {
    let gone: Vec<_> = promised.difference(present).collect();
    assert!(gone.is_empty(), "{what}: {gone:?} are gone");
}

#[test]
fn the_listed_flags_scenes_and_keys_remain() {
    let folder = with_inputs();
    for (heading, promised) in listed() {
        match heading.split_once(' ').unwrap_or((heading, "")) {
            ("flags", commands) => {
                for command in commands.split(' ') {
                    assert_kept(command, &promised, &flags(&folder, command));
                }
            }
            ("gallery", "") => assert_kept(heading, &promised, &gallery(&folder)),
            ("keys", line) => assert_kept(line, &promised, &keys(&folder.json(line))),
            _ => panic!("unknown heading `{heading}`"),
        }
    }
}

#[test]
#[ignore = "needs VERSINE_RELEASED"]
fn every_release_keeps_its_flags_scenes_and_keys() {
    let folder = with_inputs();
    // A release records a command's keys over all kinds of input, and not the lines that gave them.
    let mut printed: BTreeMap<&str, Words> = BTreeMap::new();
    for (heading, _) in listed() {
        if let Some(line) = heading.strip_prefix("keys ") {
            let command = printed.entry(words(line)[0]).or_default();
            command.extend(keys(&folder.json(line)));
        }
    }
    for release in releases() {
        let text = std::fs::read(release.join("interface.json")).unwrap();
        let interface: BTreeMap<String, Words> = serde_json::from_slice(&text).unwrap();
        assert!(!interface.is_empty());
        for (heading, promised) in interface {
            let present = match words(&heading)[..] {
                ["flags", "of"] => flags(&folder, "versine"),
                ["flags", "of", command] => flags(&folder, command),
                ["gallery"] => gallery(&folder),
                ["keys", "of", "--stats"] => printed["render"].clone(),
                ["keys", "of", command] if printed.contains_key(command) => {
                    printed[command].clone()
                }
                _ => panic!("nothing tests `{heading}`: add a line to interface.txt"),
            };
            let what = format!("{}, {heading}", release.display());
            assert_kept(&what, &promised, &present);
        }
    }
}
