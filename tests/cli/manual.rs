//! The samples in the manual work.

use std::path::Path;

use crate::support::*;

/// The text of each block in the README and docs/ that is fenced as `language`.
fn samples(language: &str) -> Vec<String> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let pages = root
        .join("docs")
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .chain([root.join("README.md")]);
    let texts: Vec<String> = pages
        .filter(|path| path.is_file())
        .map(|path| std::fs::read_to_string(path).unwrap())
        .collect();
    let fence = format!("```{language}\n");
    texts
        .iter()
        .flat_map(|text| text.split(&fence).skip(1))
        .map(|rest| rest.split("```").next().unwrap().to_owned())
        .collect()
}

#[test]
fn language_samples_draw() {
    let (folder, sources) = (Folder::new(), samples("surf"));
    assert!(sources.len() >= 4);
    for source in sources {
        folder.write("sample.surf", &source);
        let outcome = folder.run("render sample.surf -o sample.png --size 64x48");
        assert_eq!(outcome.status, 0, "{source}\n{}", outcome.err);
    }
}

#[test]
fn commands_run() {
    let (folder, blocks) = (Folder::new(), samples("sh"));
    let lines = blocks
        .iter()
        .flat_map(|block| block.lines())
        .filter_map(|line| line.strip_prefix("versine "));
    let commands = lines
        .map(|line| line.split("  #").next().unwrap())
        .filter(|line| !line.contains("--profile-wait"));
    let mut count = 0;
    for line in commands {
        match words(line)[0] {
            // Small pictures keep this quick.
            "render" | "compare" => drop(folder.ok(&format!("{line} --size 96x64"))),
            first if first.chars().all(|letter| letter.is_ascii_lowercase()) => {
                drop(folder.ok(line))
            }
            _ => continue,
        }
        count += 1;
    }
    assert!(count >= 10);
}
