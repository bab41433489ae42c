//! The samples in the manual work.

use std::path::Path;

use crate::support::*;

/// Keeps pictures small, and draws to a file what would open the window.
#[cfg(unix)]
const STAND_IN: &str = r#"versine() {
    case "$1" in
        render | compare) "$PROGRAM" "$@" --size 96x64 --validate ;;
        *[!a-z]*) versine render "$@" -o window.png ;;
        *) "$PROGRAM" "$@" ;;
    esac
}"#;

/// For the README and each page of docs/, the blocks that are fenced as `language`.
fn samples(language: &str) -> Vec<Vec<String>> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let pages = (root.join("docs").read_dir().unwrap()).map(|entry| entry.unwrap().path());
    let blocks = |path| {
        let text = std::fs::read_to_string(path).unwrap();
        let fence = format!("```{language}\n");
        let rests = text.split(&fence).skip(1);
        rests
            .map(|rest| rest.split("```").next().unwrap().to_owned())
            .collect()
    };
    (pages.chain([root.join("README.md")]))
        .filter(|path| path.is_file())
        .map(blocks)
        .collect()
}

#[test]
fn language_samples_draw() {
    let (folder, sources) = (Folder::new(), samples("surf").concat());
    assert!(sources.len() >= 4);
    folder.write("tile.png", include_bytes!("../../app/gallery/julia.png"));
    for source in sources {
        folder.write("sample.surf", &source);
        let outcome = folder.run("render sample.surf -o sample.png --size 64x48");
        assert_eq!(outcome.status, 0, "{source}\n{}", outcome.err);
    }
}

#[test]
#[cfg(unix)]
fn the_commands_of_each_page_run_in_an_empty_folder() {
    let scripts: Vec<String> = samples("sh").iter().map(|page| page.concat()).collect();
    assert!(scripts.concat().matches("versine ").count() >= 30);
    for script in scripts {
        let (folder, mut shell) = (Folder::new(), std::process::Command::new("sh"));
        shell.args(["-exc", &format!("{STAND_IN}\n{script}")]);
        shell
            .env("PROGRAM", env!("CARGO_BIN_EXE_versine"))
            .current_dir(folder.path(""));
        let outcome = outcome(&mut shell);
        assert_eq!(outcome.status, 0, "{}", outcome.err);
    }
}

#[test]
fn transcripts_show_what_is_printed() {
    let transcripts = samples("console").concat();
    assert!(!transcripts.is_empty());
    for transcript in transcripts {
        let (command, printed) = transcript.split_once('\n').unwrap();
        assert_eq!(
            Folder::new().ok(command.strip_prefix("$ versine ").unwrap()),
            printed
        );
    }
}
