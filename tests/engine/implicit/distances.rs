//! Distance functions: sphere tracing, normals, shadows and occlusion.

use glam::{DVec2, DVec3};

use super::reference::{View, agreement};
use crate::support::{brightness, differing, pixels, renderer};

fn sdf(body: &str) -> String {
    format!("f(p : vec3) : real = {body}; plot f {{ as: sdf }};")
}

#[test]
fn steps_stay_safe_under_deformations() {
    let twisted = |p: DVec3| {
        let q = DVec2::from_angle(-4.0 * p.z).rotate(p.truncate());
        (q.x.abs() - 1.0).max(q.y.abs() - 0.06).max(p.z.abs() - 1.0)
    };
    let rough = |p: DVec3| p.length() - 1.0 - 0.25 * (9.0 * p).map(f64::sin).element_product();
    let cases: [(&str, &dyn Fn(DVec3) -> f64); 3] = [
        ("box(twist(p, 4), vec3(1, 0.06, 1))", &twisted),
        (
            "displace(sphere(p, 1), 0.25*sin(9*p.x)*sin(9*p.y)*sin(9*p.z))",
            &rough,
        ),
        ("torus(scale(p, 0.1), 10, 1)", &|p| {
            (p.x.hypot(p.y) - 1.0).hypot(p.z) - 0.1
        }),
    ];
    let (view, mut renderer) = (View::new([1.5, -3.5, 1.5], 1.5), renderer());
    for (body, f) in cases {
        let reference = view.reference(f);
        let traced = agreement(&view.draw(&mut renderer, &sdf(body), ""), &reference);
        println!("{body}: {traced:?}");
        // The threshold widens each outline by a fraction of a pixel, inner ones too.
        assert!(
            traced.differing_inside * 1000 <= traced.covered,
            "{body}: {traced:?}"
        );
        assert!(
            traced.misshaded * 25 <= traced.covered,
            "{body}: {traced:?}"
        );
        agreement(
            &view.draw(&mut renderer, &sdf(body), "method=interval"),
            &reference,
        )
        .assert_close(body);
    }
}

#[test]
fn the_three_normals_agree_on_a_smooth_solid_and_differ_on_fine_ripples() {
    let (view, mut renderer) = (View::new([1.0, -3.0, 1.5], 1.5), renderer());
    let reference = view.reference(&|p| (p.x.hypot(p.y) - 0.8).hypot(p.z) - 0.4);
    let [exact, tetrahedron, central] = ["exact", "tetrahedron", "central"].map(|normals| {
        let flags = format!("normals={normals} method=interval");
        agreement(
            &view.draw(&mut renderer, &sdf("torus(p, 0.8, 0.4)"), &flags),
            &reference,
        )
        .assert_close(normals);
        view.draw(
            &mut renderer,
            &sdf("sphere(p, 1) + 0.0003*sin(1500*(p.x + p.y))"),
            &flags,
        )
    });
    assert!(differing(&exact, &tetrahedron, 3) > 1000);
    assert!(differing(&exact, &central, 3) > 1000);
    assert!(differing(&tetrahedron, &central, 3) > 1000);
}

/// A ball above a floor, seen from above with the origin in the middle and 40 pixels to a unit.
const FROM_ABOVE: &str = "eye=0,0,6.0355 up=y size=200x200 projection=orthographic";

#[test]
fn each_light_casts_a_soft_shadow() {
    let (view, mut renderer) = (View::new([0.0, 0.0, 1.0], 2.5), renderer());
    let text = sdf("union(plane(p, vec3(0, 0, 1)), sphere(translate(p, vec3(0, 0, 1.5)), 0.4))");
    let mut draw = |flags: &str| view.draw(&mut renderer, &text, &format!("{FROM_ABOVE} {flags}"));
    let lights = "lights=1,0,1,red;0,1,1,blue";
    let (plain, shaded) = (draw(lights), draw(&format!("{lights} shadows=true")));
    let lit = plain.pixel(40, 100).unwrap();
    assert!(lit[0] > 200 && lit[2] > 200);
    assert_eq!(shaded.pixel(40, 100), Some([0, 0, lit[2], 255]));
    assert_eq!(shaded.pixel(100, 160), Some([lit[0], 0, 0, 255]));
    assert_eq!(shaded.pixel(170, 30), Some(lit));
    let red = |y: u32| shaded.pixel(40, y).unwrap()[0];
    let penumbra = (60..100)
        .filter(|&y| (20..lit[0] - 5).contains(&red(y)))
        .count();
    assert!((3..15).contains(&penumbra), "{penumbra}");
}

#[test]
fn hollows_are_darker_and_open_ground_is_not() {
    let (view, mut renderer) = (View::new([0.0, 0.0, 1.0], 2.5), renderer());
    let text = sdf("union(plane(p, vec3(0, 0, 1)), box(p, 1))");
    let [plain, occluded] = ["false", "true"].map(|on| {
        view.draw(
            &mut renderer,
            &text,
            &format!("{FROM_ABOVE} lights=0,0,1,black ambient=1 occlusion={on}"),
        )
    });
    assert!(pixels(&plain).iter().all(|&pixel| pixel == [255; 4]));
    let [top, corner, further, open] =
        [100, 141, 152, 195].map(|x| brightness(occluded.pixel(x, 100).unwrap()));
    assert!(top > 250 && open > 250, "{top} {open}");
    assert!(corner < 180 && corner < further, "{corner} {further}");
}
