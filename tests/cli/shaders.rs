//! `check --emit shaders`, `--shader-dir`, and the views of single triangles.

use std::collections::BTreeSet;

use crate::support::*;

const RENDER: &str =
    "render gallery:torus --size 160x120 --background transparent --legend=false -o a.png";

fn drawn(folder: &Folder, flags: &str) -> Vec<[u8; 4]> {
    folder.ok(&format!("{RENDER} {flags}"));
    let pixels = folder.frames("a.png").1.remove(0);
    pixels
        .as_chunks::<4>()
        .0
        .iter()
        .copied()
        .filter(|pixel| pixel[3] == 255)
        .collect()
}

#[test]
fn every_stage_of_the_chosen_path_is_listed_with_the_formula_in_it() {
    let folder = Folder::new();
    for (path, own, other) in [
        ("tessellation", "tessellation evaluation", "geometry"),
        ("geometry", "geometry", "tessellation control"),
    ] {
        let text = folder.ok(&format!(
            "check -e 'z = 0.8125 sin(x y)' --emit shaders --path {path}"
        ));
        let stage = |name: &str| {
            text.split("\n/// ")
                .find(|part| part.starts_with(&format!("{name} stage")))
        };
        assert!(
            stage("compute").is_some() && stage("fragment").is_some() && stage(other).is_none()
        );
        let source = stage(own).unwrap();
        assert!(
            source.contains("0.8125")
                && source.contains("void main()")
                && !source.contains("#include")
        );
    }
}

#[test]
fn a_users_shader_replaces_the_built_in_one_and_a_mistake_names_its_line() {
    let (folder, source) = (Folder::new(), shader("parametric/shade.frag"));
    std::fs::create_dir(folder.path("parametric")).unwrap();
    let last = source
        .lines()
        .position(|line| line.contains("fragment = "))
        .unwrap()
        + 1;
    let ending =
        |text: &str| source.replace("fragment = ", &format!("fragment = {text}; vec4 unused = "));
    folder.write("parametric/shade.frag", ending("vec4(0.0, 1.0, 0.0, 1.0)"));
    let pixels = drawn(&folder, "--shader-dir .");
    assert!(pixels.len() > 1000 && pixels.iter().all(|&pixel| pixel == [0, 255, 0, 255]));

    folder.write("parametric/shade.frag", ending("grean"));
    let said = folder.fails(1, &format!("{RENDER} --shader-dir ."));
    assert!(
        said.contains(&format!("shade.frag:{last}:")) && said.contains("grean"),
        "{said}"
    );

    folder.write("parametric/shade.frag", &source);
    folder.write("shad.frag", &source);
    assert!(
        folder
            .fails(1, &format!("{RENDER} --shader-dir ."))
            .contains("shad.frag")
    );
    assert!(
        folder
            .fails(1, &format!("{RENDER} --shader-dir absent"))
            .contains("absent")
    );
}

#[test]
fn triangles_show_as_wire_or_points_alike_on_both_paths() {
    let folder = Folder::new();
    let [first, second] = ["tessellation", "geometry"].map(|path| {
        let flags = format!("--path {path} --measure fixed --grid 4 --subdivisions 2 --triangles");
        ["solid", "wire", "points"]
            .map(|style| drawn(&folder, &format!("{flags} {style}")).len() as f64)
    });
    for [solid, wire, points] in [first, second] {
        assert!(
            solid > 1.5 * wire && wire > 2.0 * points && points >= 30.0,
            "{first:?} {second:?}"
        );
    }
    assert!((first[1] / second[1] - 1.0).abs() < 0.1);
}

#[test]
fn patches_are_coloured_by_level_by_number_and_by_test() {
    let folder = Folder::new();
    let colours = |flags: &str| {
        let flat = "--ambient 1 --diffuse 0 --specular 0 --msaa 1";
        BTreeSet::from_iter(drawn(&folder, &format!("{flat} {flags}"))).len()
    };
    assert_eq!(colours("--color patch-level --measure fixed"), 1);
    assert!(colours("--color patch-level") >= 3);
    assert!((7..=9).contains(&colours("--color patch-id --measure fixed --grid 3")));
    assert_eq!(
        colours("--color patch-test --measure volume --reduce none --cull none"),
        1
    );
    assert_eq!(
        colours("--color patch-test --measure volume --reduce silhouette --cull none"),
        2
    );
}
