//! No output replaces an input, and one that fails leaves the old file.

use super::files;
use crate::support::*;

const WIND: &str = "# vtk DataFile Version 3.0\nwind\nASCII\nDATASET STRUCTURED_POINTS\n\
    DIMENSIONS 2 2 2\nPOINT_DATA 8\nVECTORS v float\n1 0 0 1 1 0 1 0 1 2 0 0 1 0 0 1 2 0 1 0 3 2 2 2\n";

fn with_inputs() -> Folder {
    let folder = Folder::new();
    for (name, bytes) in ["mesh", "grid", "spline"]
        .into_iter()
        .flat_map(|group| files(&format!("samples/{group}")))
    {
        folder.write(&name, bytes);
    }
    folder.write("wind.vtk", WIND);
    folder.write("rays.csv", "0.5,0.4,5,0,0,-1\n".repeat(3));
    folder
}

fn contents(folder: &Folder) -> Vec<(Vec<u8>, String)> {
    let names = folder.names().into_iter();
    names.map(|name| (folder.read(&name), name)).collect()
}

#[test]
fn an_output_that_names_a_file_that_is_read_is_refused() {
    let folder = with_inputs();
    folder.write("f0001.png", folder.read("turned.png"));
    folder.write(
        "turned.json",
        r#"{"uMin": 0, "uMax": 1, "vMin": 0, "vMax": 1}"#,
    );
    folder.write(
        "a.nhdr",
        "NRRD0004\ntype: uchar\nsizes: 2 2 2\nencoding: raw\ndata file: a.raw\n",
    );
    folder.write("a.raw", "12345678");
    folder.write(
        "a.surf",
        "f(x, y : real) : real = x; plot f { texture: \"f0001.png\" };",
    );
    let before = contents(&folder);
    for line in [
        "render turned.png -o ./turned.png",
        "render turned.json -o turned.png",
        "render turned.png -o b.png --stats turned.json",
        "render a.nhdr -o b.png --stats a.raw",
        "render a.surf -o f0001.png",
        "render gallery:torus --texture f0001.png -o f0001.png",
        "render f0001.png -o f####.png --frames 2 --orbit",
        "compare a.surf --report a.surf",
        "export pyramid.obj -o pyramid.obj",
        "simplify wind.vtk -o wind.vtk --faces 4",
        "hull pyramid.obj -o pyramid.obj --faces 6",
        "raycast a.nhdr --rays rays.csv -o a.raw",
        "diff pyramid.obj pyramid.ply -o pyramid.ply",
    ] {
        assert!(folder.fails(1, line).contains("is an input"), "{line}");
    }
    assert!(contents(&folder) == before);
}

/// A limit on the size of files stands for a full disk where its signal is ignored, and otherwise
/// it kills the process in mid-write.
#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_or_a_kill_leaves_the_old_file_and_nothing_else() {
    let folder = with_inputs();
    let small = "gallery:sphere --size 32x32";
    for (output, line) in [
        ("old.png", format!("render {small} -o")),
        ("old.apng", format!("render {small} --frames 2 --orbit -o")),
        ("old.json", format!("render {small} -o - --stats")),
        (
            "old.html",
            format!("compare {small} --frames 1 --paths uniform --report"),
        ),
        (
            "old.csv",
            format!("compare {small} --frames 1 --paths uniform --csv"),
        ),
        ("old.glb", "export gallery:sphere --deviation 0.1 -o".into()),
        ("old.bpt", "export patch.bpt -o".into()),
        ("old.puffin", format!("render {small} -o - --profile-out")),
        ("old.vpm", "simplify pyramid.obj --faces 4 -o".into()),
        ("old.vtu", "simplify wind.vtk --faces 6 -o".into()),
        ("old.stl", "hull pyramid.obj --faces 6 -o".into()),
        ("old.csv", "raycast pyramid.obj --rays rays.csv -o".into()),
        ("old.csv", "raycast wind.vtk --rays rays.csv -o".into()),
        ("old.ply", "diff pyramid.obj pyramid.off -o".into()),
        ("old.vtk", "diff wind.vtk wind.vtk -o".into()),
    ] {
        folder.write(output, "the old content");
        let (before, line) = (contents(&folder), format!("{line} {output}"));
        // The driver must not be the first to write.
        let limit = "env MESA_SHADER_CACHE_DISABLE=true prlimit --fsize=20 --core=0";
        let full =
            outcome(&mut folder.command_under(&format!("trap '' XFSZ; exec {limit}"), &line));
        let message = format!("{output}: File too large");
        assert!(
            full.status == 1 && full.err.contains(&message),
            "{line}: {full:?}"
        );
        let killed = folder
            .command_under(&format!("exec {limit}"), &line)
            .output();
        assert_eq!(killed.unwrap().status.code(), None, "{line}");
        assert!(contents(&folder) == before, "{line}");
    }
}
