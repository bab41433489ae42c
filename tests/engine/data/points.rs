use std::f64::consts::PI;

use versine_engine::{Image, Scene};

use super::opened;
use crate::support::*;

const FRONT: &str = "size=200x200 up=y eye=0,0,10 target=0,0,0 legend=false";

fn count(image: &Image, channel: usize) -> usize {
    pixels(image)
        .iter()
        .filter(|pixel| pixel[channel] > 0)
        .count()
}

#[test]
fn points_are_round_and_hide_each_other_as_spheres_do() {
    let mut renderer = renderer();
    let mut draw = |rows: &str| {
        let scene = opened("p.csv", format!("x,y,z,red,green,blue\n{rows}"));
        renderer
            .render(&scene, &settings(&scene, &format!("{FRONT} point-size=80")))
            .unwrap()
            .0
    };
    let (near, far, disc) = ("0,0,2,255,0,0\n", "0,0,-2,0,255,0\n", PI * 40.0 * 40.0);
    for rows in [[near, far], [far, near]] {
        let image = draw(&rows.concat());
        assert!((count(&image, 0) as f64 / disc - 1.0).abs() < 0.01);
        assert_eq!(
            (count(&image, 1), image.pixel(100, 100)),
            (0, Some([255, 0, 0, 255]))
        );
    }
    // Flat discs would leave the first one whole.
    let image = draw("-0.5,0,0,255,0,0\n0.5,0,0,0,255,0\n");
    assert!(count(&image, 0).abs_diff(count(&image, 1)) < 20);
    assert!((count(&image, 0) as f64) < 0.8 * disc);
}

#[test]
fn a_column_sets_colour_and_size_and_what_is_kept() {
    // Time stamps, which `f32` cannot tell apart.
    let scene = opened(
        "p.csv",
        "x,y,z,time\n-3,0,0,1700000000\n0,0,0,1700000001\n3,0,0,1700000004\n0,3,0,\n",
    );
    let mut renderer = renderer();
    let view = |flags: &str| {
        settings(
            &scene,
            &format!("{FRONT} point-size=40 colormap=gray {flags}"),
        )
    };
    let mut draw = |flags: &str| renderer.render(&scene, &view(flags)).unwrap().0;
    let discs = |image: &Image| covered(image) as f64 / (PI * 20.0 * 20.0);
    let image = draw("color-range=1700000000:1700000002");
    let levels = [28, 100, 172].map(|x| brightness(image.pixel(x, 100).unwrap()));
    assert!(
        levels[0] < 3 && (110..165).contains(&levels[1]) && levels[2] > 252,
        "{levels:?}"
    );
    for (flags, expected) in [
        ("", 4.0),
        ("keep=1700000001:", 2.0),
        ("keep=:1700000000", 1.0),
        ("keep=5:6", 0.0),
        (
            "keep=1700000001: size-by=time",
            1.0 + (0.15_f64 + 0.85 / 4.0).powi(2),
        ),
    ] {
        assert!((discs(&draw(flags)) - expected).abs() < 0.03, "{flags}");
    }

    let hit = scene.pick(&view(""), [110.0, 105.0]).unwrap().unwrap();
    assert_eq!(
        scene.readings(&view(""), &hit)[3],
        ("time".to_owned(), 1_700_000_001.0)
    );
    assert_eq!(
        scene
            .pick(&view("keep=1700000002:"), [110.0, 105.0])
            .unwrap(),
        None
    );
    let error = renderer.render(&scene, &view("size-by=tim")).unwrap_err();
    assert!(error.to_string().contains("time"), "{error}");
}

#[test]
fn a_cloud_of_several_batches_and_passes_is_drawn_whole() {
    const COUNT: usize = 2_200_000;
    let mut file = format!(
        "ply\nformat binary_little_endian 1.0\nelement vertex {COUNT}\n\
         property char x\nproperty char y\nproperty char z\nend_header\n"
    )
    .into_bytes();
    // All but the first and the last lie behind the eye.
    file.extend([&[0, 2, 0], &[0, 0, 99].repeat(COUNT - 2)[..], &[2, 0, 0]].concat());
    let scene = opened("many.ply", file);
    let view = settings(&scene, &format!("{FRONT} point-size=40"));
    let (image, stats) = renderer().render(&scene, &view).unwrap();
    assert!((covered(&image) as f64 / (PI * 20.0 * 20.0) - 2.0).abs() < 0.03);
    assert_eq!(stats.triangles, COUNT as u64);
}

#[test]
fn a_cloud_in_map_coordinates_looks_as_it_does_at_the_origin() {
    let helix = |[east, north]: [f64; 2]| -> Scene {
        let row = |k: u32| {
            let (sin, cos) = (f64::from(k) / 8.0).sin_cos();
            format!(
                "{:.6} {:.6} {}\n",
                east + 0.1 * cos,
                north + 0.1 * sin,
                f64::from(k) / 1000.0
            )
        };
        opened("helix.xyz", (0..200).map(row).collect::<String>())
    };
    let mut renderer = renderer();
    let [here, there] = [[0.0, 0.0], [4e5, 4e6]].map(|[x, y]| {
        let scene = helix([x, y]);
        let flags = format!(
            "size=200x200 legend=false point-size=5 eye={},{y},0.4 target={x},{y},0.1",
            x + 0.5
        );
        renderer
            .render(&scene, &settings(&scene, &flags))
            .unwrap()
            .0
    });
    assert!(covered(&here) > 2000 && differing(&here, &there, 2) < 5);
}
