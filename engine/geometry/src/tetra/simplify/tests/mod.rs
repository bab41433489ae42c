#![allow(clippy::unwrap_used)]

mod critical;
mod guards;
mod invariants;
mod levels;

use glam::{DMat3, DVec3};
use invariants::assert_faithful;

use crate::Aabb;
use crate::collapse::{Stop, unwatched};
use crate::tetra::*;

/// A cube of `count` cubed blocks, and a field on it.
fn cube(count: u32, [lo, hi]: [f64; 2], vector: impl Fn(DVec3) -> DVec3) -> TetField {
    let bounds = Aabb::between(DVec3::splat(lo), DVec3::splat(hi));
    field_on(TetMesh::block(bounds, [count; 3]), vector)
}

fn field_on(mesh: TetMesh, vector: impl Fn(DVec3) -> DVec3) -> TetField {
    let vectors = Attribute::of_vectors("v", mesh.positions.iter().copied().map(vector));
    TetField {
        mesh,
        point_arrays: vec![vectors],
        cell_arrays: Vec::new(),
    }
}

fn random_vector(random: &mut fastrand::Rng) -> DVec3 {
    DVec3::from([(); 3].map(|()| 2.0 * random.f64() - 1.0))
}

/// Random waves on the cube from -1 to 1, whose inner vertices are shaken.
fn waves(count: u32, seed: u64) -> TetField {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut mesh = cube(count, [-1.0, 1.0], |p| p).mesh;
    for position in (mesh.positions.iter_mut()).filter(|p| p.abs().max_element() < 0.999) {
        *position += random_vector(&mut random) * 0.3 / f64::from(count);
    }
    let waves = [(); 6].map(|()| [(); 3].map(|()| random_vector(&mut random)));
    field_on(mesh, |p| {
        let wave = |&[amplitude, k, phase]: &[DVec3; 3]| amplitude * (3.0 * k.dot(p + phase)).sin();
        waves.iter().map(wave).sum()
    })
}

fn with(method: FieldMethod, boundary_angle: f64) -> FieldOptions {
    FieldOptions {
        method,
        boundary_angle,
        ..FieldOptions::default()
    }
}

fn reduced(field: &TetField, cells: usize, options: &FieldOptions) -> TetField {
    simplify_field(field, cells, options, &mut unwatched).0
}

fn errors(input: &TetField, output: &TetField) -> Difference {
    difference(input, output, [24; 3], &mut unwatched).unwrap()
}

#[test]
fn a_linear_field_on_a_cube_needs_a_dozen_cells() {
    let field = cube(9, [1.0, 2.0], |p| DVec3::new(p.x, 2.0 * p.x, 0.0));
    assert_eq!(field.mesh.cells.len(), 3645);
    for method in FieldMethod::ALL {
        for degrees in [0.0, FieldOptions::default().boundary_angle] {
            let (small, stop) = simplify_field(&field, 12, &with(method, degrees), &mut unwatched);
            assert_eq!(stop, Stop::Reached, "{method:?}");
            assert!(small.mesh.cells.len() <= 12);
            assert_faithful(&field, &small, 0.0, method.name());
            let errors = errors(&field, &small);
            assert!(
                errors.vector.max < 1e-9 && errors.angle.max < 1e-9,
                "{method:?}"
            );
        }
    }
}

#[test]
fn any_linear_field_stays_exact() {
    for (seed, method) in (0..12).zip(FieldMethod::ALL.into_iter().cycle()) {
        let mut random = fastrand::Rng::with_seed(seed);
        let [x, y, z] = [(); 3].map(|()| random_vector(&mut random));
        let exact = |p| DMat3::from_cols(x, y, z) * p + DVec3::new(4.0, 0.0, 1.0);
        let small = reduced(&field_on(waves(7, seed).mesh, exact), 0, &with(method, 0.0));
        assert!(
            small.mesh.cells.len() < 50,
            "{method:?}: {}",
            small.mesh.cells.len()
        );
        for (vertex, &position) in (0..).zip(&small.mesh.positions) {
            let error = small.point_arrays[0]
                .vector(vertex)
                .distance(exact(position));
            assert!(error < 1e-9, "{method:?}: {error}");
        }
    }
}

#[test]
fn the_default_has_the_least_error() {
    for seed in 0..3 {
        let field = waves(12, seed);
        let [default, others @ ..] = FieldMethod::ALL
            .map(|method| errors(&field, &reduced(&field, 1500, &with(method, 0.0))));
        assert_eq!(FieldMethod::ALL[0], FieldMethod::default());
        for other in others {
            assert!(
                default.vector.mean < other.vector.mean && default.angle.mean < other.angle.mean
            );
        }
    }
}

#[test]
fn a_thin_layer_survives() {
    let mut mesh = cube(16, [0.0, 1.0], |p| p).mesh;
    (mesh.positions.iter_mut()).for_each(|p| p.z = (12.0 * p.z).exp_m1() / 12_f64.exp_m1());
    let profile = |z: f64| (z / 2e-4).tanh();
    let field = field_on(mesh, |p| {
        DVec3::new(1.0 + profile(p.z), (3.0 * p.x).sin(), (4.0 * p.y).cos())
    });
    let small = reduced(&field, 4000, &with(FieldMethod::Integral, 0.0));
    let locator = Locator::new(&small.mesh);
    for &position in &field.mesh.positions {
        let place = locator.locate(&small.mesh, position, None).unwrap();
        let speed = small.vector_at(&small.point_arrays[0], place).x;
        assert!(
            (speed - 1.0 - profile(position.z)).abs() < 0.2,
            "{speed} at {position}"
        );
    }
}

#[test]
fn each_weight_changes_the_result() {
    let mut field = waves(6, 1);
    (field.mesh.positions.iter_mut()).for_each(|p| p.z += 0.1 * (2.0 * p.x + p.y).sin());
    let weighed = |weights: [f64; 5]| {
        let mut options = with(FieldMethod::HalfEdge, 30.0);
        options.weights = ErrorWeights::from_array(weights);
        reduced(&field, 300, &options)
    };
    let even = weighed([1.0; 5]);
    assert!(weighed([8.0; 5]) == even);
    for term in 0..5 {
        let without = std::array::from_fn(|k| f64::from(k != term));
        assert!(weighed(without).mesh != even.mesh, "term {term}");
    }
}

#[test]
fn units_and_origin_do_not_matter() {
    let field = waves(8, 5);
    for method in FieldMethod::ALL {
        let options = with(method, 0.0);
        let expected = reduced(&field, 600, &options);
        for (scale, offset, gain) in [(1e-6, 0.0, 1e9), (1e9, -3e9, 1e-6), (10.0, 4e5, 3.0)] {
            let mut moved = field.clone();
            (moved.mesh.positions.iter_mut()).for_each(|p| *p = *p * scale + offset);
            (moved.point_arrays[0].values.iter_mut()).for_each(|value| *value *= gain);
            let found = reduced(&moved, 600, &options);
            assert!(
                found.mesh.cells == expected.mesh.cells,
                "{method:?} at {scale}"
            );
            for (p, q) in found.mesh.positions.iter().zip(&expected.mesh.positions) {
                assert!(
                    ((p - offset) / scale).distance(*q) < 1e-6,
                    "{method:?} at {scale}"
                );
            }
        }
    }
}
