//! One line against one cell.

use dashu_ratio::RBig;
use fastrand::Rng;
use glam::DVec3;

use super::reference::{Weights, exact, rounded};
use super::{PLACES, awkward_ray, random_vector, snapped};
use crate::mesh::Ray;
use crate::tetra::ray::{Chord, Line, basic_chord, optimised_chord};
use crate::tetra::signed_volume;

/// Holds both forms to the reference. Gives the most weights that are zero at an end of the chord.
fn check(ray: &Ray, corners: [DVec3; 4]) -> Option<usize> {
    let chords = [basic_chord, optimised_chord].map(|form| form(&Line::new(ray), &corners));
    let [basic, optimised] =
        chords.map(|chord| chord.map(|chord| [chord.entry.face, chord.exit.face]));
    assert_eq!(basic, optimised, "{ray:?} {corners:?}");
    chords.map(|chord| check_chord(ray, corners, chord))[0]
}

fn check_chord(ray: &Ray, corners: [DVec3; 4], chord: Option<Chord>) -> Option<usize> {
    let weights = Weights::along(ray.origin, ray.direction, corners).unwrap();
    let (interval, case) = (weights.interval(), format!("{ray:?} {corners:?}"));
    assert_eq!(chord.is_some(), interval.is_some(), "{case}");
    let (chord, [entry, exit]) = (chord?, interval?);
    let is_reached =
        exit >= RBig::ZERO && RBig::try_from(ray.end).ok().is_none_or(|end| entry <= end);
    assert_eq!(chord.within(ray).is_some(), is_reached, "{case}");
    let extent = |k: usize| (corners[k] - corners[0]).abs().max_element();
    let size = extent(1).max(extent(2)).max(extent(3));
    let (origin, direction) = (exact(ray.origin), exact(ray.direction));
    let zeros = [(chord.entry, entry, true), (chord.exit, exit, false)].map(|(end, t, enters)| {
        let expected = [0, 1, 2, 3].map(|k| &weights.at_origin[k] + &t * &weights.slopes[k]);
        let face = usize::from(end.face.unwrap());
        assert!(
            expected[face].is_zero() && !weights.slopes[face].is_zero(),
            "{case}"
        );
        assert_eq!(weights.slopes[face] > RBig::ZERO, enters, "{case}");
        for (found, expected) in end.weights.iter().zip(&expected) {
            assert!((found - rounded(expected)).abs() <= 1e-9, "{case}");
            assert_eq!(*found == 0.0, expected.is_zero(), "{case}");
        }
        let point = DVec3::from([0, 1, 2].map(|k| rounded(&(&origin[k] + &t * &direction[k]))));
        let slack = 1e-9 * size + 1e-15 * (point.abs() + ray.origin.abs()).max_element();
        assert!((end.point - point).abs().max_element() <= slack, "{case}");
        let speed = ray.direction.abs().max_element();
        assert!((end.t - rounded(&t)).abs() * speed <= slack, "{case}");
        expected.iter().filter(|weight| weight.is_zero()).count()
    });
    Some(zeros[0].max(zeros[1]))
}

fn oriented([a, b, c, d]: [DVec3; 4]) -> [DVec3; 4] {
    if signed_volume([a, b, c, d]) > 0.0 {
        [a, b, c, d]
    } else {
        [b, a, c, d]
    }
}

#[test]
fn a_ray_through_the_unit_cell_has_its_closed_form() {
    let corners = [DVec3::ZERO, DVec3::X, DVec3::Y, DVec3::Z];
    let ray = Ray::new(DVec3::new(-1.0, 0.25, 0.5), DVec3::X * 2.0);
    let chord = optimised_chord(&Line::new(&ray), &corners).unwrap();
    let ends = [chord.entry, chord.exit].map(|end| (end.face, end.t, end.point.x, end.weights));
    assert_eq!(ends[0], (Some(1), 0.5, 0.0, [0.25, 0.0, 0.25, 0.5]));
    assert_eq!(ends[1], (Some(0), 0.625, 0.25, [0.0, 0.25, 0.25, 0.5]));
}

#[test]
fn seeded_rays_agree_with_exact_clipping_at_every_scale() {
    let mut rng = Rng::with_seed(1);
    for (scale, offset) in PLACES {
        // Misses, and chords that end in a face, in an edge and in a vertex.
        let mut counts = [0; 4];
        for trial in 0..3000 {
            let mut point = || match (random_vector(&mut rng) + offset) * scale {
                point if trial % 2 == 0 => snapped(point, scale * (1.0 + offset.abs())),
                point => point,
            };
            let (corners, from, to) = (oriented([(); 4].map(|()| point())), point(), point());
            let ray = match trial % 3 {
                0 => Ray::segment(from, to),
                _ => awkward_ray(&mut rng, corners, from),
            };
            counts[check(&ray, corners).unwrap_or(0)] += 1;
        }
        assert!(counts.iter().all(|&count| count > 200), "{counts:?}");
    }
}

#[test]
fn slivers_and_distant_origins_agree_with_exact_clipping() {
    let (mut rng, mut hits) = (Rng::with_seed(2), 0);
    for _ in 0..3000 {
        let [a, b, c, lift, beside] = [(); 5].map(|()| random_vector(&mut rng));
        let corners = oriented([
            a,
            b,
            c,
            (a + b + c) / 3.0 + lift * 0.1_f64.powi(rng.i32(0..11)),
        ]);
        let mut ray = awkward_ray(&mut rng, corners, beside);
        ray.origin = ray.at(-(10.0_f64.powi(rng.i32(0..13))));
        hits += usize::from(check(&ray, corners).is_some());
    }
    assert!(hits > 500, "{hits}");
}

#[test]
fn overflow_and_underflow_change_no_answer() {
    let (mut rng, mut hits) = (Rng::with_seed(3), 0);
    for exponent in [-900, -530, -510, -490, 490, 511, 513, 900] {
        for _ in 0..150 {
            let [beside, corners @ ..] = [(); 5].map(|()| random_vector(&mut rng));
            let scale = 2.0_f64.powi(exponent);
            let corners = oriented(corners).map(|corner| corner * scale);
            let ray = awkward_ray(&mut rng, corners, beside * scale);
            hits += usize::from(check(&ray, corners).is_some());
        }
    }
    assert!(hits > 500, "{hits}");
}
