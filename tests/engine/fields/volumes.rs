use std::f64::consts::PI;

use glam::DVec3;
use versine_engine::{Scene, Settings};

use super::{FROM_ABOVE, inked, pixel};
use crate::support::{covered, differing, open_edges, renderer, scene, settings, volume};

const BLOCK: &str =
    "f(p : vec3) : real = 7; plot f { as: volume, x: [-2, 2], y: [-2, 2], z: [-1, 1] };";
const WHITE_FOG: &str = "resolution=16 transfer=0,1,white density=0.5";

/// A NRRD file of 24 x 32 x 16 nodes about the origin, with the values that `field` has there.
fn sampled(steps: [DVec3; 3], field: impl Fn(DVec3) -> f64) -> Scene {
    let origin = -(11.5 * steps[0] + 15.5 * steps[1] + 7.5 * steps[2]);
    let spelt = |v: DVec3| format!("({:e},{:e},{:e})", v.x, v.y, v.z);
    let mut bytes = format!(
        "NRRD0004\ntype: float\ndimension: 3\nspace dimension: 3\nsizes: 24 32 16\nendian: little\nencoding: raw\n\
         space directions: {}\nspace origin: {}\n\n",
        steps.map(spelt).join(" "),
        spelt(origin)
    )
    .into_bytes();
    for node in 0..24 * 32 * 16 {
        let [i, j, k] = [node % 24, node / 24 % 32, node / (24 * 32)].map(f64::from);
        bytes.extend(
            (field(origin + i * steps[0] + j * steps[1] + k * steps[2]) as f32).to_le_bytes(),
        );
    }
    Scene::from_bytes("test.nrrd", &bytes, &Settings::default()).unwrap()
}

/// Uneven, skewed and left-handed.
const STEPS: [DVec3; 3] = [
    DVec3::new(0.0, 0.36, 0.0),
    DVec3::new(0.27, 0.03, 0.0),
    DVec3::new(0.0, 0.0, 0.5),
];

#[test]
fn a_uniform_volume_has_the_opacity_of_its_length() {
    let (mut renderer, block) = (renderer(), scene(BLOCK));
    let inside = "projection=perspective eye=0,0,0.5";
    // The last ray leaves the middle at 45 degrees, from 4 units above the top of a wider block.
    let slanted = "projection=perspective range=x=-9:9 size=201x201";
    for (flags, at, length) in [
        ("", [100, 100], 2.0),
        ("sampling=0.3", [130, 75], 2.0),
        ("transfer=6,0;8,1", [100, 100], 1.0),
        ("cut=z=0.25", [100, 100], 1.25),
        (inside, [100, 100], 1.5),
        (slanted, [200, 100], 2.0 * 2_f64.sqrt()),
    ] {
        let settings = settings(&block, &format!("{FROM_ABOVE} {WHITE_FOG} {flags}"));
        let (image, _) = renderer.render(&block, &settings).unwrap();
        let (found, expected) = (
            f64::from(pixel(&image, at)[3]),
            255.0 * (1.0 - f64::exp(-0.5 * length)),
        );
        assert!(
            (found - expected).abs() < 1.5,
            "{flags}: {found} for {expected}"
        );
    }
}

#[test]
fn leaping_over_empty_space_loses_no_matter() {
    // Through a ball of opacity 1 - r^2/4, the integral at distance d from the middle is (4 - d^2)^1.5 / 3.
    let ball = scene("f(p : vec3) : real = dot(p, p); plot f { as: volume };");
    let flags = format!("{FROM_ABOVE} resolution=96 transfer=0,1;4,0 density=0.5");
    let (image, _) = renderer().render(&ball, &settings(&ball, &flags)).unwrap();
    assert!(covered(&image) > 4500);
    for (place, alpha) in inked(&image) {
        let depth = 0.5 * (4.0 - place.length_squared()).max(0.0).powf(1.5) / 3.0;
        assert!(
            (alpha - 1.0 + (-depth).exp()).abs() < 0.02,
            "{place}: {alpha}"
        );
    }
}

#[test]
fn fog_ends_at_an_opaque_surface() {
    let mut renderer = renderer();
    let sheet =
        "g(x, y : real) : real = 0.3; plot g { x: [0, 2], y: [-2, 2], color: vec3(0, 0, 0) };";
    let own = "as=volume slice=z=0.3 colormap=gray color-range=7:8";
    for (source, flags, beside) in [
        (format!("{BLOCK} {sheet}"), "", 2.0),
        (BLOCK.to_owned(), own, 0.7),
    ] {
        let both = scene(&source);
        let flags = format!("{FROM_ABOVE} {WHITE_FOG} background=black specular=0 {flags}");
        let (image, _) = renderer.render(&both, &settings(&both, &flags)).unwrap();
        for (x, length) in [(120, 0.7), (80, beside)] {
            let found = (80..120)
                .map(|y| f64::from(pixel(&image, [x, y])[0]))
                .sum::<f64>()
                / 40.0;
            let expected = 255.0 * (1.0 - f64::exp(-0.5 * length));
            assert!(
                (found - expected).abs() < 5.0,
                "{flags}: {found} for {expected}"
            );
        }
    }
}

#[test]
fn the_isosurface_of_a_sampled_sphere_has_its_radius() {
    let (mut renderer, centre) = (renderer(), DVec3::new(0.7, -0.4, 0.2));
    // Whether the values rise or fall outward, the mesh faces out.
    for sign in [1.0, -1.0] {
        let ball = sampled(STEPS, |p| sign * p.distance(centre));
        let settings = settings(&ball, &format!("{FROM_ABOVE} iso={}", 3.0 * sign));
        let (image, _) = renderer.render(&ball, &settings).unwrap();
        let area = covered(&image) as f64;
        let middle = inked(&image).map(|(place, _)| place).sum::<glam::DVec2>() / area;
        assert!(((area / PI).sqrt() / 20.0 - 3.0).abs() < 0.02, "{area}");
        assert!(middle.distance(centre.truncate()) < 0.01, "{middle}");

        let mesh = ball.mesh(&settings, None).unwrap();
        assert!(open_edges(&mesh).is_empty());
        assert!((volume(&mesh) / (36.0 * PI) - 1.0).abs() < 0.02);
        for vertex in &mesh.vertices {
            let outward = DVec3::from(vertex.position) - centre;
            assert!((outward.length() - 3.0).abs() < 0.025);
            assert!(outward.normalize().as_vec3().dot(vertex.normal.into()) > 0.999);
        }
    }
}

#[test]
fn a_slice_shows_the_values_on_it_and_leaves_holes_open() {
    let ramp = sampled(
        STEPS,
        |p| if p.y > 2.0 { f64::NAN } else { p.x + 2.0 * p.z },
    );
    let flags = format!("{FROM_ABOVE} slice=z=1 colormap=gray color-range=-2:6");
    let (image, _) = renderer().render(&ramp, &settings(&ramp, &flags)).unwrap();
    for x in [50, 100, 150] {
        let value = (x as f64 - 99.5) / 20.0 + 2.0;
        let expected = versine_engine::Colormap::Gray.at((value + 2.0) / 8.0).0[0];
        assert!(pixel(&image, [x, 100])[0].abs_diff(expected) <= 2);
        assert_eq!(pixel(&image, [x, 50])[3], 0);
    }
}

#[test]
fn a_volume_looks_the_same_at_any_spacing() {
    let mut renderer = renderer();
    for flags in ["", "as=volume iso=0.6 slice=x volume-shading=true"] {
        let [usual, tiny, huge] = [1.0, 1e-6, 1e9].map(|scale| {
            let blob = sampled(STEPS.map(|step| step * scale), |p| {
                (-(p / scale - DVec3::X).length_squared() / 4.0).exp()
            });
            let settings = settings(
                &blob,
                &format!("size=160x120 legend=false background=black {flags}"),
            );
            renderer.render(&blob, &settings).unwrap().0
        });
        assert!(
            crate::support::pixels(&usual)
                .iter()
                .filter(|pixel| pixel[1] > 40)
                .count()
                > 300
        );
        assert!(
            differing(&usual, &tiny, 2) < 5 && differing(&usual, &huge, 2) < 5,
            "{flags}"
        );
    }
}

#[test]
fn tiles_meet_without_a_seam() {
    // Nothing changes along x, and a picture this wide takes two tiles.
    let bar = scene("f(p : vec3) : real = p.y^2 + p.z^2; plot f { as: volume, x: [-400, 400] };");
    let flags = format!("{FROM_ABOVE} size=1400x20 as=volume iso=4 resolution=16");
    let (image, _) = renderer().render(&bar, &settings(&bar, &flags)).unwrap();
    for y in 0..20 {
        let first = pixel(&image, [0, y]);
        assert!((0..1400).all(|x| pixel(&image, [x, y])[3].abs_diff(first[3]) <= 1));
    }
    assert!(pixel(&image, [0, 10])[3] == 255 && (1..255).contains(&pixel(&image, [0, 1])[3]));
}
