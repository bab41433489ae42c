//! The mesh path and the statistics of shaders, on the drivers that `tools/fetch-drivers` unpacks.

use serde_json::Value;

use crate::support::*;

fn run(folder: &Folder, drivers: &[&str], line: &str) -> Outcome {
    let root = in_tests("../target/drivers");
    assert!(
        root.join("lvp.json").exists(),
        "run tools/fetch-drivers first"
    );
    let files = std::env::join_paths(drivers.iter().map(|name| root.join(format!("{name}.json"))));
    let mut command = folder.command(line);
    command
        .env("VK_ICD_FILENAMES", files.unwrap())
        .env_remove("VK_DRIVER_FILES");
    command
        .env("LD_LIBRARY_PATH", root.join("lib"))
        .env("RADV_FORCE_FAMILY", "navi21");
    let said = outcome(&mut command);
    assert_eq!(said.status, 0, "{line}: {}", said.err);
    said
}

fn json(folder: &Folder, line: &str) -> Value {
    run(folder, &["lvp"], line).out.parse().unwrap()
}

#[test]
fn compare_includes_the_mesh_path_and_it_keeps_the_promise() {
    let folder = Folder::new();
    for input in [
        "gallery:klein",
        "gallery:lantern",
        "-e 'z = sqrt(1 - x^2 - y^2)'",
    ] {
        let result = json(
            &folder,
            &format!("compare {input} --size 160x120 --frames 1 --json"),
        );
        assert_eq!(
            column(&result, "path"),
            ["tessellation", "geometry", "mesh", "uniform"]
        );
        let (geometry, mesh) = (&result["runs"][1], &result["runs"][2]);
        assert!(
            mesh["reached"] == true && mesh["error"]["captured"] == true,
            "{mesh}"
        );
        assert!(number(mesh, "/statistics/mesh_invocations") > 0.0, "{mesh}");
        assert_eq!(mesh["triangles"], geometry["triangles"], "{input}");
    }
}

#[test]
fn mesh_shaders_make_a_closed_surface_of_as_many_triangles_under_every_spacing() {
    let folder = Folder::new();
    for way in [
        "",
        "--measure fixed --grid 2 --subdivisions 64",
        "--measure volume --spacing fractional-odd",
        "--measure area --spacing fractional-even",
    ] {
        let counts = ["tessellation", "geometry", "mesh"].map(|path| {
let line = format!("export gallery:torus --as-drawn -o a.stl --size 160x120 --cull none --path {path} {way}");
run(&folder, &["lvp"], &line);
let bytes = folder.read("a.stl");
let mut open = std::collections::HashSet::new();
for triangle in bytes[84..].chunks(50) {
let [a, b, c] = [1, 2, 3].map(|k| &triangle[12 * k..12 * k + 12]);
for edge in [[a, b], [b, c], [c, a]].map(|[from, to]| [from.min(to), from.max(to)]) {
if edge[0] != edge[1] && !open.insert(edge) { open.remove(&edge); }
}
}
assert_eq!(open.len(), 0, "{line}");
bytes.len() / 50
});
        // Under the pixel measure, the tessellator's seams have collapsed triangles too.
        assert!(
            counts[2] > 500 && counts[1] == counts[2] && (way.is_empty() || counts[0] == counts[2]),
            "{way}: {counts:?}"
        );
    }
}

#[test]
fn without_mesh_shaders_another_path_draws_and_says_so() {
    let line = "render gallery:torus --size 64x48 -o a.png --stats - --path mesh --without mesh";
    let stats = json(&Folder::new(), line);
    assert!(
        stats["path"] == "tessellation" && stats["notices"].to_string().contains("mesh"),
        "{stats}"
    );
}

#[test]
fn a_driver_that_tells_registers_and_instructions_has_them_listed() {
    let line = "check gallery:torus --emit shaders --device llvmpipe --compiler radv";
    let text = run(&Folder::new(), &["lvp", "radeon"], line).out;
    let stage = text
        .lines()
        .find(|line| line.starts_with("// fragment"))
        .unwrap();
    for name in [" VGPRs ", " Instructions "] {
        let count = stage.split(name).nth(1).unwrap().split(',').next().unwrap();
        assert!(count.parse::<u32>().unwrap() > 4, "{stage}");
    }
}
