use std::f64::consts::{PI, SQRT_2};
use std::ops::ControlFlow;

use glam::{DQuat, dvec3};

use super::*;

fn attempt(
    surface: &TriangleMesh,
    thickness: f64,
    single_precision: bool,
) -> Result<Solid, ThickenError> {
    let options = ThickenOptions {
        thickness,
        single_precision,
    };
    thicken(surface, &options, &mut unwatched)
}

/// The solid is closed as a reader of STL finds it, who joins rounded corners by their position.
#[track_caller]
fn solid(surface: &TriangleMesh, thickness: f64) -> Solid {
    let solid = attempt(surface, thickness, true).unwrap();
    let rounded = solid
        .mesh
        .faces()
        .map(|corners| corners.map(|own| own.as_vec3().as_dvec3()));
    assert_closed(
        &TriangleMesh::from_corners(rounded),
        Topology::of(&solid.mesh).euler(),
    );
    solid
}

/// It does not fold, and has this Euler characteristic and this volume.
#[track_caller]
fn assert_solid(surface: &TriangleMesh, thickness: f64, euler: i64, volume: f64) -> TriangleMesh {
    let Solid { mesh, fold, .. } = solid(surface, thickness);
    assert_eq!((fold, Topology::of(&mesh).euler()), (None, euler));
    assert!(
        (mesh.volume() / volume - 1.0).abs() < 0.004,
        "{} is not {volume}",
        mesh.volume()
    );
    mesh
}

/// Over the square from -1 to 1.
fn graph(side: u32, height: impl Fn(f64, f64) -> f64) -> TriangleMesh {
    sheet(side, false, |u, v| {
        let (x, y) = (2.0 * u - 1.0, 2.0 * v - 1.0);
        dvec3(x, y, height(x, y))
    })
}

/// With an open seam, and triangles of no area where the radius is zero.
fn revolved(side: u32, profile: impl Fn(f64) -> [f64; 2]) -> TriangleMesh {
    sheet(side, false, |u, v| {
        let [radius, z] = profile(v);
        dvec3(radius * (TAU * u).cos(), radius * (TAU * u).sin(), z)
    })
}

#[test]
fn a_square_becomes_a_slab_with_its_colours() {
    let mut square = graph(3, |_, _| 0.0);
    square.colors = vec![[1, 2, 3, 4]; square.positions.len()];
    let slab = assert_solid(&square, 0.25, 2, 1.0);
    assert_eq!(slab.bounds().unwrap().hi, dvec3(1.0, 1.0, 0.125));
    assert_eq!(slab.colors, vec![[1, 2, 3, 4]; 32]);
}

#[test]
fn spheres_and_hemispheres_become_shells_however_they_are_wound() {
    let shell = 4.0 / 3.0 * PI * (1.1f64.powi(3) - 0.9f64.powi(3));
    let globe = |turn: f64| revolved(96, |v| [(turn * v).sin(), (turn * v).cos()]);
    let mut mixed = sphere(32);
    (mixed.triangles.iter_mut().step_by(3)).for_each(|triangle| triangle.swap(0, 1));
    for surface in [globe(PI), turned_over(globe(PI)), mixed] {
        let mesh = assert_solid(&surface, 0.2, 4, shell);
        assert!((mesh.positions.iter()).all(|own| ((own.length() - 1.0).abs() - 0.1).abs() < 1e-3));
    }
    assert_solid(&globe(PI / 2.0), 0.2, 2, shell / 2.0);
}

#[test]
fn creases_and_tips_are_mitred_also_where_the_triangles_are_smaller_than_the_thickness() {
    for side in [2, 64] {
        let turn = DQuat::from_axis_angle(dvec3(1.0, 2.0, 3.0).normalize(), 0.7);
        let hollow = assert_solid(
            &mapped(&cube(side), |own| turn * own),
            0.3,
            4,
            2.3f64.powi(3) - 1.7f64.powi(3),
        );
        let reach = |point: DVec3| (turn.inverse() * point).abs().max_element();
        let centres = hollow.faces().map(|[a, b, c]| (a + b + c) / 3.0);
        assert!(
            centres
                .map(reach)
                .all(|own| ((own - 1.0).abs() - 0.15).abs() < 1e-3)
        );

        let roof = assert_solid(&graph(side, |x, _| x.abs()), 0.3, 2, 4.0 * SQRT_2 * 0.3);
        assert!(
            (roof.positions.iter())
                .all(|own| ((own.z - own.x.abs()).abs() / SQRT_2 - 0.15).abs() < 1e-3)
        );
    }
    // By Pappus's theorem, up to the third power of the thickness.
    let cone = solid(&revolved(96, |v| [v, v]), 0.1).mesh;
    assert!((cone.volume() / (PI * SQRT_2 * 0.1) - 1.0).abs() < 0.004);
    let level = |own: &DVec3| (own.z - own.truncate().length()).abs() / SQRT_2;
    assert!(
        cone.positions
            .iter()
            .all(|own| (level(own) - 0.05).abs() < 1e-3)
    );
}

#[test]
fn one_sided_surfaces_get_one_skin() {
    let around = |angle: f64, out: f64, up: f64| {
        let (sin, cos) = (angle / 2.0).sin_cos();
        let radius = 3.0 + out * cos - up * sin;
        dvec3(
            radius * angle.cos(),
            radius * angle.sin(),
            out * sin + up * cos,
        )
    };
    let band = sheet(96, false, |u, v| around(TAU * u, v - 0.5, 0.0));
    let bottle = sheet(97, false, |u, v| {
        around(TAU * u, (TAU * v).sin(), (2.0 * TAU * v).sin() / 2.0)
    });
    for surface in [band, bottle] {
        let mesh = assert_solid(&surface, 0.05, 0, 0.05 * surface.area());
        assert_eq!(Topology::of(&mesh).components, 1);
    }
}

#[test]
fn sheets_that_cross_touch_or_repeat_stay_manifold() {
    let flat = graph(4, |_, _| 0.0);
    let upright = mapped(&flat, |own| dvec3(own.z, own.y, own.x));
    let welded = |mesh: TriangleMesh| TriangleMesh::from_corners(mesh.faces());
    let fin = mapped(&upright, |own| dvec3(0.0, own.y, own.z + 1.0));
    // These two touch once they are thickened.
    let above = mapped(&flat, |own| own + 0.125 * DVec3::Z);
    for other in [upright, fin, above] {
        assert_solid(&welded(joined(flat.clone(), &other)), 0.125, 4, 1.0);
    }
    assert_solid(
        &welded(joined(flat.clone(), &turned_over(flat.clone()))),
        0.125,
        2,
        0.5,
    );
}

#[test]
fn slivers_on_a_rim_do_not_tilt_it() {
    // Each stands upright on a dome's rim, nearly at right angles to the surface.
    let mut dome = revolved(48, |v| [(PI / 2.0 * v).sin(), (PI / 2.0 * v).cos()]);
    for k in 0..48 {
        let angle = TAU * (f64::from(k) + 0.5) / 48.0;
        dome.triangles
            .push([49 * k + 48, 49 * (k + 1) + 48, dome.positions.len() as u32]);
        dome.positions.push(dvec3(angle.cos(), angle.sin(), 0.0));
    }
    for point in solid(&dome, 0.2).mesh.positions {
        assert!(
            ((point.length() - 1.0).abs() - 0.1).abs() < 3e-3 && point.z > -5e-3,
            "{point}"
        );
    }
}

#[test]
fn a_fold_is_found_where_half_the_thickness_passes_the_radius_of_curvature() {
    // The radii are 0.5 at the tip, and grow from there.
    let bowl = graph(64, |x, y| x * x + y * y);
    assert_eq!(solid(&bowl, 0.9).fold, None);
    let fold = solid(&bowl, 1.3).fold.unwrap();
    // The radius around the axis is 0.65 where the slope is sqrt(1.3² - 1).
    let cap = PI / 6.0 * (1.3f64.powi(3) - 1.0);
    assert!((fold.area / cap - 1.0).abs() < 0.1, "{fold:?}");
    assert!(fold.position.truncate().length() < 0.45);
    for ball in [sphere(16), cube(1)] {
        assert_eq!(solid(&ball, 1.8).fold, None);
        assert!(solid(&ball, 2.4).fold.unwrap().area > 0.99 * ball.area());
    }
}

#[test]
fn any_triangles_give_a_closed_solid() {
    let mut random = fastrand::Rng::with_seed(5);
    for trial in 0..400 {
        let count = random.u32(4..14);
        // On a lattice, many are in line, in one plane, or at one place.
        let place = |point: DVec3| {
            if trial % 2 == 0 {
                point
            } else {
                (1.4 * point).round()
            }
        };
        let positions = (0..count)
            .map(|_| place(random_point(&mut random)))
            .collect();
        let triangles = (0..random.u32(12..60)).map(|_| [(); 3].map(|()| random.u32(0..count)));
        let soup = TriangleMesh::new(positions, triangles.collect());
        if soup.area() > 0.0 {
            let thin = solid(&soup, 1e-3);
            assert!(thin.mesh.volume() > 0.0, "{trial}");
            solid(&soup, 0.5);
        }
    }
}

#[test]
fn what_cannot_be_thickened_is_refused() {
    let slope = graph(2, |x, _| 0.3 * x);
    for thickness in [0.0, -1.0, f64::INFINITY, f64::NAN] {
        assert!(matches!(
            attempt(&slope, thickness, true),
            Err(ThickenError::Thickness(_))
        ));
    }
    let line = mapped(&slope, |own| own.x * DVec3::X);
    assert_eq!(attempt(&line, 0.1, true), Err(ThickenError::NoArea));
    assert_eq!(
        attempt(&TriangleMesh::default(), 0.1, true),
        Err(ThickenError::NoArea)
    );
    let Err(ThickenError::TooThin(least)) = attempt(&slope, 1e-8, false) else {
        panic!("it was not refused");
    };
    assert!((solid(&slope, least).mesh.volume() / (least * slope.area()) - 1.0).abs() < 0.01);

    let far = mapped(&slope, |own| own + 4e6);
    assert!(matches!(
        attempt(&far, 0.1, true),
        Err(ThickenError::TooFar(_))
    ));
    let volume = attempt(&far, 0.1, false).unwrap().mesh.volume();
    assert!((volume / (0.1 * slope.area()) - 1.0).abs() < 1e-4);

    let options = ThickenOptions {
        thickness: 0.1,
        single_precision: false,
    };
    let cancelled = thicken(&slope, &options, &mut |_| ControlFlow::Break(()));
    assert_eq!(cancelled, Err(ThickenError::Cancelled));
}
