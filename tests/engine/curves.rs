//! Space curves.

use glam::DVec2;

use crate::support::*;

#[test]
fn a_circle_is_round_to_the_tolerance_at_any_zoom() {
    let (scene, mut renderer) = (
        scene("c(t : real) : vec3 = vec3(cos(t), sin(t), 0); plot c { t: [0, TAU], width: 3 };"),
        renderer(),
    );
    for (target, distance) in [(DVec2::ZERO, 3.0), (DVec2::from_angle(0.7), 0.03)] {
        let (x, y) = (target.x, target.y);
        let image = renderer
            .render(
                &scene,
                &settings(
                    &scene,
                    &format!("size=600x600 eye={x},{y},{distance} target={x},{y},0"),
                ),
            )
            .unwrap()
            .0;
        let scale = 300.0 / (22.5_f64.to_radians().tan() * distance);
        let mut solid = 0;
        for (k, pixel) in pixels(&image).iter().enumerate() {
            let point =
                target + DVec2::new((k % 600) as f64 - 299.5, 299.5 - (k / 600) as f64) / scale;
            let off = (point.length() - 1.0).abs() * scale;
            // The stroke is solid to 1 px from its middle, and gone at 2 px.
            assert!(
                (off > 0.5 || pixel[3] >= 250) && (off < 2.5 || pixel[3] == 0),
                "alpha {} at {off} px",
                pixel[3]
            );
            solid += usize::from(off <= 0.5);
        }
        assert!(solid > 500);
    }
}

#[test]
fn a_curve_breaks_at_a_jump() {
    let scene = scene("c(t : real) : vec3 = vec3(t, floor(t), 0); plot c { t: [-0.9, 0.9] };");
    let image = renderer()
        .render(
            &scene,
            &settings(&scene, "size=200x200 eye=0,-0.5,3 target=0,-0.5,0"),
        )
        .unwrap()
        .0;
    assert!(covered(&image) > 500 && (0..200).all(|x| image.pixel(x, 100).unwrap()[3] == 0));
}
