//! `versine simplify`, `hull`, `raycast` and `diff`.

use serde_json::{Value, json};

use crate::support::*;

/// From 0 to 2, wound inward.
const CUBE: &str = "v 0 0 0\nv 2 0 0\nv 2 2 0\nv 0 2 0\nv 0 0 2\nv 2 0 2\nv 2 2 2\nv 0 2 2\n\
                    f 1 2 3 4\nf 8 7 6 5\nf 5 6 2 1\nf 6 7 3 2\nf 7 8 4 3\nf 8 5 1 4\n";
const SQUARE: &str = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3 4\n";

fn with_meshes() -> Folder {
    let folder = Folder::new();
    folder.ok("export gallery:torus -o torus.obj --deviation 0.02");
    folder.write("cube.obj", CUBE);
    folder.write("square.obj", SQUARE);
    folder
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[test]
fn simplify_reports_what_diff_measures_in_every_format() {
    let folder = with_meshes();
    for name in ["a.ply", "a.OBJ", "a.stl", "a.off", "a.glb"] {
        let report = folder.json(&format!("simplify torus.obj -o {name} --faces 300 --json"));
        assert_eq!(
            (
                &report["triangles"],
                &report["vertices"],
                &report["stopped"]
            ),
            (&json!(300), &json!(150), &Value::Null)
        );
        let measured = folder.json(&format!("diff torus.obj {name} --json --samples 2000"));
        assert!((number(&measured["hausdorff"]) / number(&report["error"]) - 1.0).abs() < 0.003);
    }
    let half = folder.json("simplify a.ply -o b.ply --ratio 0.5 --json");
    assert_eq!(half["triangles"], 150);
    let close = folder.json("simplify torus.obj -o b.ply --error 0.15 --json");
    assert!((0.1..=0.15).contains(&number(&close["error"])));
}

#[test]
fn simplify_says_why_it_stops_short() {
    let folder = with_meshes();
    let outcome = folder.run("simplify torus.obj -o a.ply --faces 4");
    assert!(
        outcome.status == 0 && outcome.err.contains("would change the topology"),
        "{outcome:?}"
    );
    let bounded = folder.json("simplify torus.obj -o a.ply --faces 20 --error 0.1 --json");
    assert_eq!(bounded["stopped"], "fewer would exceed the error");
}

#[test]
fn a_progressive_mesh_gives_any_level_and_the_input() {
    let folder = with_meshes();
    folder.ok("simplify torus.obj -o torus.vpm --faces 100");
    folder.ok("simplify torus.vpm -o stored.obj --faces 400");
    folder.ok("simplify torus.obj -o direct.obj --faces 400");
    assert!(
        number(&folder.json("diff stored.obj direct.obj --json --samples 100")["hausdorff"])
            < 1e-12
    );
    assert_eq!(
        folder.json("simplify torus.vpm -o a.ply --faces 50 --json")["stopped"],
        "the progressive mesh has no coarser level"
    );

    folder.ok("simplify torus.vpm -o back.obj --ratio 1");
    let lines = |name: &str| -> Vec<String> {
        let without_normals = |line: &str| {
            line.split(' ')
                .map(|word| word.split('/').next().unwrap())
                .collect::<Vec<_>>()
                .join(" ")
        };
        folder
            .text(name)
            .lines()
            .filter(|line| !line.starts_with("vn"))
            .map(without_normals)
            .collect()
    };
    assert_eq!(lines("back.obj"), lines("torus.obj"));

    let mut bytes = folder.read("torus.vpm");
    bytes[100] ^= 1;
    folder.write("torus.vpm", bytes);
    assert!(
        folder
            .fails(1, "simplify torus.vpm -o a.ply --ratio 1")
            .contains("torus.vpm: the checksum")
    );
}

#[test]
fn a_hull_is_larger_and_needs_a_closed_mesh() {
    let folder = with_meshes();
    for priority in ["exact", "fast"] {
        let report = folder.json(&format!(
            "hull torus.obj -o hull.vpm --faces 200 --priority {priority} --json"
        ));
        assert!(
            report["triangles"] == 200 && (0.01..0.5).contains(&number(&report["added_volume"])),
            "{report}"
        );
    }
    assert_eq!(
        folder.json("simplify hull.vpm -o inner.ply --faces 400 --json")["triangles"],
        400
    );
    let cube = folder.json("hull cube.obj -o a.ply --faces 12 --json");
    assert_eq!(
        (number(&cube["input_volume"]), number(&cube["volume"])),
        (8.0, 8.0)
    );
    assert!(
        folder
            .run("hull torus.obj -o a.ply --faces 20 --valence 6")
            .err
            .contains("would exceed the valence")
    );
    assert!(
        folder
            .fails(1, "hull square.obj -o b.ply --faces 4")
            .contains("square.obj: a hull needs a closed mesh, but this one has 4 boundary edges")
    );
}

#[test]
fn raycast_gives_first_and_last_hits_by_both_methods() {
    let folder = with_meshes();
    folder.write(
        "rays.csv",
        "ox,oy,oz,dx,dy,dz\n1.5,0.5,-1,0,0,2\n5,5,5,1,0,0\n",
    );
    folder.write(
        "sheet.csv",
        "\u{feff}Rays\r\nDZ;DY;DX;name;OX;OY;OZ\r\n2;0;0;a;1,5;0,5;-1\r\n\r\n0;0;1;b;5;5;5",
    );
    let table = folder.ok("raycast cube.obj --rays rays.csv");
    assert_eq!(
        table.lines().skip(1).collect::<Vec<_>>(),
        ["0,1,0.5,1,1.5,0.5,0,0,1.5,3,1.5,0.5,2,2", "1,0,,,,,,,,,,,,"]
    );
    assert_eq!(
        folder.ok("raycast cube.obj --rays sheet.csv --method hull"),
        table
    );
    let segments = folder.json("raycast cube.obj --rays rays.csv --segments --json");
    assert_eq!(
        segments["rays"][0]["last"],
        json!({"t": 0.5, "distance": 1.0, "point": [1.5, 0.5, 0.0], "triangle": 0})
    );
    assert_eq!(segments["rays"][1]["hit"], false);

    assert!(
        folder
            .fails(1, "raycast square.obj --rays rays.csv --method hull")
            .contains("4 boundary edges")
    );
    folder.write("rays.csv", "0,0,0,1,0,0\n0,0,0,0,0,0\n");
    assert!(
        folder
            .fails(1, "raycast cube.obj --rays rays.csv")
            .contains("rays.csv: line 2: expected a direction")
    );
}

#[test]
fn diff_measures_and_colours() {
    let folder = with_meshes();
    folder.write(
        "ramp.obj",
        "v 0 0 0\nv 1 0 0.5\nv 1 1 0.5\nv 0 1 0\nf 1 2 3 4\n",
    );
    let report = folder.json("diff ramp.obj square.obj --json -o d.ply --colormap gray");
    let slant = 1.25f64.sqrt().recip();
    for (key, expected) in [
        ("hausdorff", 0.5),
        ("mean", 0.125 * (1.0 + slant)),
        ("rms", ((1.0 + slant * slant) / 24.0).sqrt()),
    ] {
        assert!((number(&report[key]) - expected).abs() < 1e-3, "{report}");
    }
    // Four vertices of position, colour and distance, and two faces.
    let bytes = folder.read("d.ply");
    let vertices = &bytes[bytes.len() - 4 * 20 - 2 * 13..];
    assert_eq!(
        vertices[12..20],
        [[0, 0, 0, 255], 0f32.to_le_bytes()].concat()
    );
    assert_eq!(vertices[32..40], [[255; 4], 0.5f32.to_le_bytes()].concat());
}

#[test]
fn mistakes_leave_no_file_and_spare_the_inputs() {
    let folder = with_meshes();
    folder.write("points.obj", "v 0 0 0\n");
    folder.write("broken.obj", "v 0 0 0\nf 1 2 3\n");
    let before = folder.names();
    let cases = [
        (
            1,
            "simplify cube.obj -o ./cube.obj --faces 4",
            "is an input",
        ),
        (1, "hull cube.obj -o cube.obj --faces 4", "is an input"),
        (1, "diff cube.obj square.obj -o square.obj", "is an input"),
        (
            1,
            "raycast cube.obj --rays square.obj -o square.obj",
            "is an input",
        ),
        (1, "simplify cube.obj -o a.xyz --faces 4", ".vpm"),
        (
            1,
            "simplify absent.obj -o a.ply --faces 4",
            "cannot read absent.obj",
        ),
        (1, "simplify points.obj -o a.ply --faces 4", "only 1 points"),
        (
            1,
            "simplify broken.obj -o a.ply --faces 4",
            "broken.obj: line 2",
        ),
        (2, "simplify cube.obj -o a.ply", "--faces"),
        (2, "simplify cube.obj -o a.ply --ratio 1.5", "from 0 to 1"),
        (2, "simplify cube.obj -o a.ply --error -1", "0 or more"),
        (2, "hull cube.obj -o a.ply --faces 0", "1 or more"),
    ];
    for (status, line, message) in cases {
        assert!(folder.fails(status, line).contains(message), "{line}");
    }
    assert_eq!(
        (folder.names(), folder.text("cube.obj")),
        (before, CUBE.to_owned())
    );
}
