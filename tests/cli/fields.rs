//! Volumes and vector fields, from files to pictures and meshes.

use serde_json::{Value, json};

use crate::support::Folder;

/// A legacy VTK grid of 9 x 9 x 9 nodes on [-4, 4]^3, with a rotation and the distance from the middle.
fn grid() -> String {
    let nodes = || (0..729).map(|k| [k % 9, k / 9 % 9, k / 81].map(|index| f64::from(index - 4)));
    let vectors: String = nodes().map(|[x, y, _]| format!("{} {x} 0\n", -y)).collect();
    let scalars: String = nodes()
        .map(|[x, y, z]| format!("{}\n", x.hypot(y).hypot(z)))
        .collect();
    format!(
        "# vtk DataFile Version 3.0\ntest\nASCII\nDATASET STRUCTURED_POINTS\nDIMENSIONS 9 9 9\nORIGIN -4 -4 -4\n\
         SPACING 1 1 1\nPOINT_DATA 729\nVECTORS wind float\n{vectors}SCALARS radius float\nLOOKUP_TABLE default\n{scalars}"
    )
}

#[test]
fn a_grid_is_coloured_by_its_speed_or_by_another_array() {
    let folder = Folder::new();
    folder.write("grid.vtk", grid());
    assert_eq!(folder.json("info grid.vtk --json")["kind"], "field");
    let mut pictures = Vec::new();
    for (flags, most) in [
        ("", 32.0),
        ("--as flow", 32.0),
        ("--as particles --color radius", 48.0),
        ("--as volume", 48.0),
    ] {
        folder.ok(&format!(
            "render grid.vtk {flags} --size 160x120 -o out.png --stats stats.json"
        ));
        let stats: Value = folder.text("stats.json").parse().unwrap();
        assert!(
            (stats["color_range"][1].as_f64().unwrap() - f64::sqrt(most)).abs() < 1e-4,
            "{flags}"
        );
        assert!(!pictures.contains(&folder.read("out.png")));
        pictures.push(folder.read("out.png"));
    }
}

#[test]
fn an_isosurface_is_exported() {
    let folder = Folder::new();
    folder.write("grid.vtk", grid());
    folder.ok("export grid.vtk --array radius --iso 3.5 -o ball.obj");
    let (text, mut count) = (folder.text("ball.obj"), 0);
    for vertex in text.lines().filter_map(|line| line.strip_prefix("v ")) {
        let squares = vertex
            .split(' ')
            .map(|part| part.parse::<f64>().unwrap().powi(2));
        assert!((squares.sum::<f64>().sqrt() - 3.5).abs() < 0.11);
        count += 1;
    }
    assert!(count > 300);
    assert!(
        folder
            .fails(1, "export grid.vtk --as volume -o none.obj")
            .contains("--iso")
    );
}

#[test]
fn part_of_an_animation_has_the_same_pixels() {
    let folder = Folder::new();
    let line = "render -e '(y, z, x)' --as particles --slice z --flow-count 300 --size 120x90 --animate phase --frames 5";
    folder.ok(&format!("{line} -o all.apng"));
    folder.ok(&format!("{line} --frame-range 2..4 -o part.apng"));
    let (all, part) = (folder.frames("all.apng").1, folder.frames("part.apng").1);
    assert!(all[2..][..part.len()] == part && all[1] != all[2]);
}

#[test]
fn an_image_is_smeared_along_the_field_only() {
    // Red over blue on the left, and black on the right.
    let folder = Folder::new();
    let color = |k: usize| match (k % 64 < 32, k / 64 < 32) {
        (true, true) => [255, 0, 0],
        (true, false) => [0, 0, 255],
        _ => [0; 3],
    };
    let mut encoder = png::Encoder::new(
        std::fs::File::create(folder.path("in.png")).unwrap(),
        64,
        64,
    );
    encoder.set_color(png::ColorType::Rgb);
    let bytes: Vec<u8> = (0..64 * 64).flat_map(color).collect();
    encoder
        .write_header()
        .unwrap()
        .write_image_data(&bytes)
        .unwrap();
    let view = "--size 100x100 --projection orthographic --fov 90 --eye 0,0,5 --target 0,0,0";
    folder.ok(&format!("render -e 'f(x, y) = (1, 0)' {view} --lic-image in.png --lic-kernel box --lic-length 40 -o out.png"));
    let frame = &folder.frames("out.png").1[0];
    let channels = frame.len() / 10_000;
    for (x, y, channel) in [(20, 45, 0), (40, 45, 0), (60, 55, 2), (80, 55, 2)] {
        let (pixel, share) = (
            &frame[(y * 100 + x) * channels..][..3],
            ((69.5 - x as f64) / 40.0).clamp(0.0, 1.0),
        );
        assert!(
            (f64::from(pixel[channel]) - 255.0 * share).abs() < 6.0 && pixel[2 - channel] == 0,
            "{x}, {y}: {pixel:?}"
        );
    }
}

#[test]
fn mistakes_are_named() {
    let folder = Folder::new();
    for (status, flags, expected) in [
        (2, "--transfer '2,0;1,1'", "rising order"),
        (2, "--transfer 1", "VALUE,OPACITY"),
        (2, "--slice 0,0,0", "a plane"),
        (2, "--iso 1,2,3,4,5", "at most 4"),
        (1, "--as isosurface", "isosurface"),
        (1, "--color pressure", "pressure"),
        (1, "--lic-image missing.png", "missing.png"),
    ] {
        let message = folder.fails(status, &format!("render -e '(-y, x)' {flags} -o out.png"));
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
#[ignore = "needs VERSINE_CORPUS"]
fn the_corpus_agrees_with_its_manifest() {
    let corpus = std::path::PathBuf::from(std::env::var_os("VERSINE_CORPUS").unwrap());
    let manifest: Value = std::fs::read_to_string(corpus.join("manifest.json"))
        .unwrap()
        .parse()
        .unwrap();
    let (folder, mut checked) = (Folder::new(), 0);
    for entry in manifest
        .get("files")
        .unwrap_or(&manifest)
        .as_array()
        .unwrap()
    {
        let (path, facts) = (entry["path"].as_str().unwrap(), &entry["facts"]);
        let kind = match path.split('/').next() {
            Some("flow") if !path.ends_with(".json") => "flow",
            Some("volumes") => "volume",
            _ => continue,
        };
        let info = folder.json(&format!("info '{}' --json", corpus.join(path).display()));
        assert_eq!(
            (&info["kind"], &info["dimensions"]),
            (&json!(kind), &facts["dimensions"]),
            "{path}"
        );
        let stored = facts["point_arrays"]
            .as_object()
            .and_then(|arrays| arrays.values().next());
        let range = (facts
            .get("speed_range")
            .or(stored.map(|array| &array["range"]))
            .cloned())
        .unwrap_or_else(|| json!([facts["min"], facts["max"]]));
        let agree = |a: &Value, b: &Value| (a.as_f64().unwrap() - b.as_f64().unwrap()).abs() < 1e-3;
        for end in 0..2 {
            assert!(agree(&info["range"][end], &range[end]), "{path}");
            let corner = facts["bounds"][end].as_array().into_iter().flatten();
            assert!(
                corner
                    .enumerate()
                    .all(|(k, part)| agree(&info["bounds"][end][k], part)),
                "{path}"
            );
        }
        checked += 1;
    }
    assert_eq!(checked, 6);
}
