//! Images on surfaces.

use tempfile::TempDir;

use super::*;

/// Without lights, a picture holds the texels themselves.
const FLAT: &str = "ambient=1 diffuse=0 specular=0 up=y";
const ABOVE: &str = "size=100x100 eye=0.5,0.5,1.5 target=0.5,0.5,0";
const SHEET: &str = "f(u, v : real) : vec3 = vec3(u, v, 0);";
const QUARTERS: [[u8; 4]; 4] = [
    [200, 0, 0, 255],
    [0, 150, 0, 255],
    [0, 0, 100, 255],
    [9, 9, 9, 0],
];

fn folder_with(side: u32, texel: impl Fn(u32, u32) -> [u8; 4]) -> TempDir {
    let folder = TempDir::new().unwrap();
    let file = std::fs::File::create(folder.path().join("a.png")).unwrap();
    let mut encoder = png::Encoder::new(file, side, side);
    encoder.set_color(png::ColorType::Rgba);
    let bytes: Vec<u8> = (0..side * side)
        .flat_map(|k| texel(k % side, k / side))
        .collect();
    encoder
        .write_header()
        .unwrap()
        .write_image_data(&bytes)
        .unwrap();
    folder
}

fn source_in(folder: &TempDir, text: &str) -> Scene {
    std::fs::write(folder.path().join("a.surf"), text).unwrap();
    Scene::from_file(folder.path().join("a.surf")).unwrap()
}

#[test]
fn an_image_lies_upright_on_formulas_and_across_the_spans_of_splines() {
    let folder = folder_with(32, |x, y| QUARTERS[(x / 16 + y / 16 * 2) as usize]);
    let source = |rest: &str| source_in(&folder, &format!("{SHEET} plot f {rest};"));
    let spline = obj(
        "v 0 0 0\nv 0.1 0 0\nv 1 0 0\nv 0 1 0\nv 0.1 1 0\nv 1 1 0\ncstype bezier\n\
        deg 1 1\nsurf 0 10 0 1 1 2 3 4 5 6\nparm u 0 1 10\nparm v 0 1\nend\n",
    );
    let flag = format!("texture={}", folder.path().join("a.png").display());
    let mut renderer = renderer();
    for (scene, flags, order) in [
        (source(r#"{ texture: "a.png" }"#), "", [0, 1, 2, 3]),
        (source(r#"; view { texture: "a.png" }"#), "", [0, 1, 2, 3]),
        (
            source(r#"{ texture: "a.png", texture_map: vec2(v, u) }"#),
            "",
            [3, 1, 2, 0],
        ),
        (
            source(r#"{ texture: "a.png" }"#),
            "texture-repeat=-1,1",
            [1, 0, 3, 2],
        ),
        (spline, &flag, [0, 1, 2, 3]),
    ] {
        let flags = format!("{FLAT} {ABOVE} object-color=white {flags}");
        let image = picture(&mut renderer, &scene, &flags);
        for (k, quarter) in (0..).zip(order) {
            let found = image.pixel(30 + 40 * (k % 2), 30 + 40 * (k / 2)).unwrap();
            // The plot's colour shows through the clear quarter.
            let expected = if quarter == 3 {
                [255; 4]
            } else {
                QUARTERS[quarter]
            };
            let close = (0..4).all(|channel| found[channel].abs_diff(expected[channel]) <= 2);
            assert!(close, "{flags}: {found:?} in quarter {k}");
        }
    }
}

#[test]
fn a_fine_pattern_fades_to_its_mean_light_without_shimmering() {
    let shade = |on: bool| if on { [255; 4] } else { [0, 0, 0, 255] };
    let folder = folder_with(750, |x, y| shade((x + y) % 2 == 0));
    let scene = source_in(
        &folder,
        &format!(r#"{SHEET} plot f {{ texture: "a.png" }};"#),
    );
    let mut renderer = renderer();
    for view in [ABOVE, "size=100x100 eye=0.1,-1.2,0.4 target=0.5,0.5,0"] {
        let image = picture(&mut renderer, &scene, &format!("{FLAT} {view}"));
        assert!(covered(&image) > 500);
        // Half of the light is 188 in sRGB.
        let uneven = |pixel: &&[u8; 4]| pixel[3] > 0 && pixel[0].abs_diff(188) > 8;
        assert_eq!(pixels(&image).iter().find(uneven), None);
    }
}
