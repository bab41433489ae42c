use glam::{dvec2, dvec3};

use super::*;

pub(super) const ESRI: &str = "ncols 3\nnrows 2\nxllcorner 100\nyllcorner 200\ncellsize 10\n\
                               NODATA_value -1\n1.5 2 3\n4 5 -1\n";

#[test]
fn esri_grids_are_placed_and_have_holes() {
    let clean = open("a.asc", ESRI);
    assert_eq!(clean.terrain().position(0, 1), dvec3(105.0, 215.0, 1.5));
    assert!(clean.terrain().height(2, 0).is_nan());
    let untidy = ESRI.to_uppercase().replace('.', ",").replace('\n', " \r");
    let utf16: Vec<u8> = untidy.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(open("é b.TXT", utf16).facts, clean.facts);
    assert!(error("a.asc", ESRI.replace("4 5", "4 x")).starts_with("line 8"));
    assert!(error("a.asc", ESRI.to_owned() + "7").contains("nothing after"));
}

#[test]
fn a_projection_file_settles_whether_cells_are_degrees() {
    let grid = "ncols 2\nnrows 1\nxllcenter 8\nyllcenter 60\ncellsize 0.01\n300 400";
    let guessed = open("a.asc", grid);
    assert!(guessed.warns("degrees"));
    assert!((guessed.terrain().cell).abs_diff_eq(dvec2(555.975, 1111.951), 1e-3));
    let files: [(_, &[u8]); 2] = [("a.asc", grid.as_bytes()), ("a.prj", b"PROJCS[GEOGCS[]]")];
    let stated = open_with(&files, &Options::default()).unwrap().unwrap();
    assert_eq!(stated.terrain().cell, dvec2(0.01, 0.01));
}

#[test]
fn clouds_get_their_colours_and_count_what_they_leave_out() {
    for (name, text) in [
        (
            "a.XYZ",
            "0 0 0 255 0 51 255\n1 2 3 0 255 0 255\nnan 0 0 0 0 0 255",
        ),
        (
            "a.pts",
            "3\n0 0 0 -70 255 0 51\n1 2 3 9 0 255 0\nnan 0 0 0 0 0 0",
        ),
        (
            "a.csv",
            "B,G,R,Z,Y,X\n0.2,0,1,0,0,0\n0,1,0,3,2,1\n0,0,0,0,,0",
        ),
        (
            "a.ply",
            "ply\nformat ascii 1.0\nelement vertex 3\nproperty float x\nproperty float y\n\
             property float z\nproperty uchar red\nproperty uchar green\nproperty uchar blue\n\
             end_header\n0 0 0 255 0 51\n1 2 3 0 255 0\nnan 0 0 0 0 0\n",
        ),
    ] {
        let file = open(name, text);
        assert_eq!(file.cloud().colours, Some(vec![[255, 0, 51], [0, 255, 0]]));
        assert_eq!(file.cloud().position(1), dvec3(1.0, 2.0, 3.0));
        assert!(file.warns("left out (1 in all)"), "{name}");
    }
}

#[test]
fn tables_become_flow_points_or_terrain() {
    let rows = "1 0 3 .5\n0 0 1 2\n0 2 5 6\n1 2 7 8\n2 2 9 9\n";
    let named = open("a.csv", format!("x y Vx Vy\n{rows}"));
    let at = |x, y| named.grid().sampler(0).vector(dvec3(x, y, 0.0));
    assert_eq!(
        (at(0.0, 1.0), at(2.0, 0.0)),
        (Some(dvec3(3.0, 4.0, 0.0)), None)
    );
    let bare = open("a.txt", rows);
    assert!(bare.facts == named.facts && bare.warns("x, y, u, v"));
    assert_eq!(open("a.xyz", rows).facts.kind, Kind::Points);
    let terrain = open_as("a.xyz", rows, Some(Kind::Terrain));
    assert_eq!(terrain.terrain().position(1, 1), dvec3(1.0, 2.0, 7.0));
    let scattered = open("a.csv", "x,y,u,v\n0,0,1,1\n1,.3,1,1\n.2,1,1,1");
    assert!(scattered.warns("interpolated"));
    let spatial = open("a.csv", "x,y,z,u,v\n0,0,0,1,1\n1,1,1,1,1");
    assert_eq!(spatial.facts.arrays, ["u", "v"]);
}

#[test]
fn other_kinds_of_file_are_passed_over() {
    let triangle = "ply\nformat ascii 1.0\nelement vertex 3\nproperty float x\nproperty float y\n\
                    property float z\nelement face 1\nproperty list uchar int vertex_indices\n\
                    end_header\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n";
    for (name, text) in [
        ("a.surf", "1 2 3"),
        ("a.txt", "z = 2 * x + 1"),
        ("a.txt", "1\n1 1\n0 0 0\n1 0 0\n0 1 0\n1 1 0\n"),
        ("a", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3"),
        ("a.json", "{\"shape\": {}}"),
        ("a.ply", triangle),
    ] {
        let outcome = open_with(&[(name, text.as_bytes())], &Options::default());
        assert_eq!(outcome, Ok(None), "{text}");
    }
}
