//! Terrain, point clouds and images from the command line.

use std::path::PathBuf;

use serde_json::{Value, json};

use crate::support::Folder;

#[test]
fn the_reading_flags_reach_info() {
    let folder = Folder::new();
    folder.write("año 1.TXT", "1,5;9;2,5;3;10\n2,5;9;4;5;30\n");
    let facts = folder.json(
        "info 'año 1.TXT' --json --columns x,_,y,z,heat --delimiter ; --decimal comma --array heat",
    );
    let expected = json!({
        "kind": "points", "points": 2, "arrays": ["heat"], "range": [10.0, 30.0],
        "bounds": [[1.5, 2.5, 3.0], [2.5, 4.0, 5.0]],
    });
    assert_eq!(facts, expected);
    assert!(
        folder
            .fails(2, "info 'año 1.TXT' --decimal colon")
            .contains("point, comma")
    );
    folder.write("cut.png", b"\x89PNG\r\n\x1a\n");
    assert!(
        folder
            .fails(1, "render cut.png -o out.png")
            .contains("cut.png")
    );
}

#[test]
fn an_image_is_written_at_its_own_size_and_can_be_terrain() {
    let folder = Folder::new();
    folder.ok("render gallery:julia -o plain.png");
    folder.ok("render plain.png --filter negative -o negative.png");
    let ((size, plain), (same, negative)) =
        (folder.frames("plain.png"), folder.frames("negative.png"));
    assert_eq!([size, same], [[480, 300]; 2]);
    let inverted = |(k, &level): (usize, &u8)| if k % 4 == 3 { level } else { 255 - level };
    assert!(
        plain[0]
            .iter()
            .enumerate()
            .map(inverted)
            .eq(negative[0].iter().copied())
    );

    let stats = folder.json(
        "render plain.png --as terrain --size 96x64 --wireframe --verify --stats - -o land.png",
    );
    assert_eq!(folder.frames("land.png").0, [96, 64]);
    assert!(stats["error"]["max_px"].as_f64().unwrap() <= 0.5, "{stats}");
    assert!(
        folder
            .fails(2, "render plain.png --filter negative=2 -o x.png")
            .contains("from 0 to 1")
    );
}

#[test]
#[ignore = "needs VERSINE_CORPUS"]
fn the_corpus_agrees_with_its_manifest_and_gives_pictures() {
    let corpus = PathBuf::from(std::env::var_os("VERSINE_CORPUS").unwrap());
    let manifest: Value = std::fs::read_to_string(corpus.join("manifest.json"))
        .unwrap()
        .parse()
        .unwrap();
    let (folder, mut seen) = (Folder::new(), 0);
    for entry in manifest.as_array().unwrap() {
        let (path, facts) = (entry["path"].as_str().unwrap(), &entry["facts"]);
        let (kind, flags) = match path.split_once('/').unwrap_or_default() {
            ("terrain", name) if name.ends_with(".png") => ("terrain", "--as terrain"),
            (kind @ ("terrain" | "points"), _) => (kind, ""),
            ("images", _) => ("image", ""),
            _ => continue,
        };
        let input = format!("'{}' {flags}", corpus.join(path).display());
        let info = folder.json(&format!("info {input} --json"));
        assert_eq!(info["kind"], kind, "{path}");
        if kind == "points" {
            assert_eq!(
                [&info["points"], &info["bounds"]],
                [&facts["count"], &facts["bounds"]],
                "{path}"
            );
        } else {
            assert_eq!(info["dimensions"], facts["dimensions"], "{path}");
        }
        if kind == "terrain" {
            assert_eq!(info["range"], json!([facts["min"], facts["max"]]), "{path}");
        }

        let line = format!(
            "render {input} --size 320x200 --legend=false --background transparent -o out.png"
        );
        if kind == "terrain" {
            let error = &folder.json(&format!("{line} --verify --stats -"))["error"];
            assert!(error["max_px"].as_f64().unwrap() <= 0.5, "{path}: {error}");
        } else {
            folder.ok(&line);
        }
        let covered = folder.frames("out.png").1[0]
            .chunks(4)
            .filter(|pixel| pixel[3] > 0)
            .count();
        assert!(covered > 500, "{path}: {covered}");
        seen += 1;
    }
    let files = |name: &str| corpus.join(name).read_dir().unwrap().count();
    assert_eq!(seen, files("terrain") + files("points") + files("images"));
}
