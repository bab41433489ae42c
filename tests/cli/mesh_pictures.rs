//! Meshes in the commands that take a scene, and the picture of `diff`.

use versine_engine::Colormap;

use crate::support::*;

const FLOOR: &str = "v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nf 1 2 3 4\n";

#[test]
fn export_converts_a_mesh_with_its_digits_and_its_colours() {
    let folder = Folder::new();
    let far = "v 400000.125 4000000.001 0 1 0 0\nv 400003.125 4000000.001 0 0 1 0\n\
        v 400000.125 4000000.001 4 0 0 1\nf 1 2 3\n";
    folder.write("far.obj", far);
    folder.ok("export far.obj -o far.ply");
    folder.ok("export far.ply -o back.obj");
    let numbers = |text: &str| -> Vec<f64> {
        let vertices = text.lines().filter_map(|line| line.strip_prefix("v "));
        let words = vertices.flat_map(str::split_whitespace);
        words.map(|word| word.parse().unwrap()).collect()
    };
    assert_eq!(numbers(&folder.text("back.obj")), numbers(far));
    let facts = folder.json("info far.ply --json");
    assert!(facts["kind"] == "mesh" && facts["triangles"] == 1 && facts["area"] == 6.0);
}

#[test]
fn a_progressive_file_is_drawn_at_a_level_and_an_open_mesh_gets_no_hull() {
    let folder = Folder::new();
    folder.ok("export gallery:gear -o gear.stl");
    folder.ok("simplify gear.stl -o gear.vpm --faces 300");
    for (flags, triangles) in [("--faces 1000", 1000), ("--set detail=0", 300)] {
        let line = format!("render gear.vpm -o gear.png --size 64x48 --stats - {flags}");
        assert_eq!(folder.json(&line)["triangles"], triangles);
    }
    folder.write("floor.obj", FLOOR);
    let message = folder.fails(1, "render floor.obj -o floor.png --hull-faces 20");
    assert!(message.contains("4 boundary edges"), "{message}");
}

#[test]
fn diff_colours_the_inside_of_a_face_by_its_distance() {
    let folder = Folder::new();
    folder.write("floor.obj", FLOOR);
    // Walls through the floor's corners, so the distance is 1 - |x| and zero at every vertex.
    let walls = "v -1 -1 -1\nv -1 1 -1\nv -1 1 1\nv -1 -1 1\nv 1 -1 -1\nv 1 1 -1\nv 1 1 1\nv 1 -1 1\n\
        f 1 2 3 4\nf 5 6 7 8\n";
    folder.write("walls.obj", walls);
    let view = "--size 400x200 --eye 0,0,4 --target 0,0,0 --samples 100 --validate";
    folder.ok(&format!("diff floor.obj walls.obj -o d.png {view}"));
    let (_, frames) = folder.frames("d.png");
    let pixels_per_unit = 100.0 / 22.5_f64.to_radians().tan() / 4.0;
    for column in [200, 230, 255] {
        let found = &frames[0][4 * (100 * 400 + column)..][..3];
        let wanted = Colormap::Viridis.at(1.0 - (column as f64 - 199.5) / pixels_per_unit);
        // The light dims a colour by a tenth or so.
        let is_near = |k: usize| found[k].abs_diff(wanted.0[k]) <= 4 + wanted.0[k] / 6;
        assert!((0..3).all(is_near), "{found:?} at {column}");
    }
}
