//! Rays through meshes.

use fastrand::Rng;
use glam::{DMat3, DVec3};

use super::reference::stretches;
use super::{PLACES, awkward_ray, random_vector, snapped};
use crate::Aabb;
use crate::mesh::Ray;
use crate::tetra::ray::{CellWalk, Passage};
use crate::tetra::{Attribute, TetMesh, signed_volume};

fn block(lo: DVec3, size: f64, count: u32) -> TetMesh {
    TetMesh::block(Aabb::between(lo, lo + size), [count; 3])
}

fn joined(mut mesh: TetMesh, other: TetMesh) -> TetMesh {
    let first = mesh.positions.len() as u32;
    (mesh.cells).extend(
        other
            .cells
            .iter()
            .map(|cell| cell.map(|vertex| vertex + first)),
    );
    mesh.positions.extend(other.positions);
    mesh
}

fn cast(walk: &CellWalk, ray: &Ray) -> Vec<Passage> {
    let mut passages = Vec::new();
    walk.cast(ray, &mut passages);
    passages
}

fn span(passages: &[Passage]) -> f64 {
    passages.iter().map(|passage| passage.chord.span()).sum()
}

/// Holds the walk to brute force on awkward rays. Gives how many of them re-enter the mesh.
fn check(mesh: &TetMesh, rng: &mut Rng, rays: usize) -> usize {
    let (walk, bounds) = (CellWalk::new(mesh), mesh.bounds().unwrap());
    let cells = || (0..mesh.cells.len() as u32).map(|cell| mesh.corners(cell));
    let slack = 1e-9 * bounds.size().length() + 1e-14 * bounds.centre().length();
    let mut reentries = 0;
    for _ in 0..rays {
        let corners = mesh.corners(rng.u32(..mesh.cells.len() as u32));
        let beside = match rng.bool() {
            true => mesh.positions[rng.usize(..mesh.positions.len())],
            false => bounds.centre() + random_vector(rng) * bounds.size(),
        };
        let ray = awkward_ray(rng, corners, beside);
        let passages = cast(&walk, &ray);
        let expected = stretches((ray.origin, ray.direction, ray.end), cells());
        assert_eq!(passages.is_empty(), expected.is_empty(), "{ray:?}");
        let agree = |a: f64, b: f64| (a - b).abs() * ray.direction.length() <= slack;
        let total = expected.iter().map(|[entry, exit]| exit - entry).sum();
        assert!(agree(span(&passages), total), "{ray:?}");
        for [entry, exit] in &expected {
            let is_near = |t: f64, Passage { chord, .. }: &Passage| {
                agree(t, t.clamp(chord.entry.t, chord.exit.t))
            };
            assert!(
                passages.iter().any(|passage| is_near(*entry, passage)),
                "{ray:?}"
            );
            assert!(
                passages.iter().any(|passage| is_near(*exit, passage)),
                "{ray:?}"
            );
        }
        assert!(
            passages.is_sorted_by(|a, b| a.chord.exit.t <= b.chord.entry.t),
            "{ray:?}"
        );
        for (k, Passage { cell, chord }) in passages.iter().enumerate() {
            assert!(
                passages[..k].iter().all(|other| other.cell != *cell),
                "{ray:?}"
            );
            for end in [chord.entry, chord.exit] {
                let corners = mesh.corners(*cell);
                let point: DVec3 = (0..4).map(|k| corners[k] * end.weights[k]).sum();
                assert!(end.weights.iter().all(|&weight| weight >= 0.0), "{ray:?}");
                assert!(point.distance(ray.at(end.t)) <= slack, "{ray:?}");
            }
        }
        reentries += usize::from(expected.len() > 1);
    }
    reentries
}

#[test]
fn rays_along_grid_lines_and_diagonals_have_the_length_of_the_box() {
    let mesh = block(DVec3::ZERO, 4.0, 4);
    let walk = CellWalk::new(&mesh);
    let lattice = |n: i32| {
        (0..n.pow(3)).map(move |k| glam::IVec3::new(k % n, k / n % n, k / n / n).as_dvec3())
    };
    for origin in lattice(7).map(|point| point - 1.0) {
        for direction in lattice(3).map(|d| d - 1.0).filter(|&d| d != DVec3::ZERO) {
            let (mut entry, mut exit) = (0.0_f64, f64::INFINITY);
            for (start, step) in origin.to_array().into_iter().zip(direction.to_array()) {
                if step != 0.0 {
                    let [a, b] = [0.0, 4.0].map(|wall| (wall - start) / step);
                    (entry, exit) = (entry.max(a.min(b)), exit.min(a.max(b)));
                } else if !(0.0..=4.0).contains(&start) {
                    exit = -1.0;
                }
            }
            let ray = Ray::new(origin, direction);
            let passages = cast(&walk, &ray);
            assert_eq!(passages.is_empty(), entry > exit, "{ray:?}");
            assert!(
                (span(&passages) - (exit - entry).max(0.0)).abs() < 1e-14,
                "{ray:?}"
            );
            if entry == exit {
                assert_eq!((passages.len(), passages[0].chord.entry.t), (1, entry));
            } else {
                assert!(
                    passages.iter().all(|passage| passage.chord.span() > 0.1),
                    "{ray:?}"
                );
            }
        }
    }
}

#[test]
fn blocks_with_and_without_holes_agree_with_brute_force_at_every_scale() {
    let mut rng = Rng::with_seed(4);
    for (scale, offset) in PLACES {
        for (jitter, is_snapped) in [(0.0, true), (0.0, false), (0.04, true), (0.04, false)] {
            let mut mesh = block(DVec3::ZERO, 1.0, 4);
            for point in &mut mesh.positions {
                *point = (*point + random_vector(&mut rng) * jitter + offset) * scale;
                if is_snapped {
                    *point = snapped(*point, scale * (1.0 + offset.abs()));
                }
            }
            check(&mesh, &mut rng, 40);
            mesh.cells.retain(|_| rng.f64() < 0.6);
            assert!(check(&mesh, &mut rng, 80) > 10);
        }
    }
}

#[test]
fn parts_that_lie_apart_abut_or_overlap_count_each_stretch_once() {
    let mut rng = Rng::with_seed(5);
    for (shift, length) in [(3.0, 2.0), (1.0, 2.0), (0.25, 1.25), (0.0, 1.0)] {
        let mut mesh = joined(block(DVec3::ZERO, 1.0, 2), block(DVec3::X * shift, 1.0, 3));
        for (y, z) in [(0.3, 0.6), (0.5, 0.5), (0.0, 0.3), (1.0, 1.0)] {
            let ray = Ray::new(DVec3::new(-1.0, y, z), DVec3::X);
            assert!((span(&cast(&CellWalk::new(&mesh), &ray)) - length).abs() < 1e-14);
        }
        check(&mesh, &mut rng, 200);
        let turn = DMat3::from_axis_angle(DVec3::new(0.6, 0.0, 0.8), 1.0);
        mesh.positions
            .iter_mut()
            .for_each(|point| *point = turn * *point);
        check(&mesh, &mut rng, 200);
    }
}

#[test]
fn flat_repeated_and_unwelded_cells_lose_no_ray() {
    let mut rng = Rng::with_seed(6);
    // The first and third layers collapse, on the boundary and inside.
    let mut flattened = block(DVec3::ZERO, 4.0, 4);
    for point in &mut flattened.positions {
        point.z = (point.z / 2.0).floor();
    }
    let is_flat = |&cell: &u32| signed_volume(flattened.corners(cell)) == 0.0;
    assert_eq!((0..320).filter(is_flat).count(), 160);
    let mut repeated = block(DVec3::ZERO, 2.0, 2);
    repeated.cells.extend_from_within(10..25);
    let single = |cell| TetMesh {
        positions: repeated.corners(cell).to_vec(),
        cells: vec![[0, 1, 2, 3]],
    };
    let unwelded = (0..40).map(single).fold(TetMesh::default(), joined);
    for mesh in [&flattened, &repeated, &unwelded] {
        let upwards = Ray::new(DVec3::new(1.0, 0.7, -1.0), DVec3::Z);
        assert!((span(&cast(&CellWalk::new(mesh), &upwards)) - 2.0).abs() < 1e-14);
        assert_eq!(check(mesh, &mut rng, 300), 0);
    }
}

#[test]
fn a_segment_inside_starts_and_ends_on_no_face_and_integrates_a_linear_field() {
    let mesh = block(DVec3::ONE, 1.0, 5);
    let array = Attribute::of_vectors("position", mesh.positions.iter().copied());
    let (from, to) = (DVec3::new(1.13, 1.21, 1.34), DVec3::new(1.87, 1.72, 1.55));
    let passages = cast(&CellWalk::new(&mesh), &Ray::segment(from, to));
    let (first, last) = (
        passages[0].chord.entry,
        passages[passages.len() - 1].chord.exit,
    );
    assert_eq!(
        [(first.face, first.t), (last.face, last.t)],
        [(None, 0.0), (None, 1.0)]
    );
    let neighbours = mesh.neighbours();
    for [one, next] in passages.array_windows() {
        let across =
            |cell: u32, face: Option<u8>| neighbours[cell as usize][usize::from(face.unwrap())];
        assert_eq!(across(one.cell, one.chord.exit.face), next.cell);
        assert_eq!(across(next.cell, next.chord.entry.face), one.cell);
    }
    for axis in 0..3 {
        let part = |passage: &Passage| {
            let [entry, exit] = passage.values(&mesh, &array, axis);
            entry.midpoint(exit) * passage.chord.span()
        };
        assert!((passages.iter().map(part).sum::<f64>() - from.midpoint(to)[axis]).abs() < 1e-14);
    }
}

#[test]
fn a_distant_origin_still_finds_the_edge_of_the_mesh() {
    let mesh = block(DVec3::ZERO, 1.0, 3);
    let walk = CellWalk::new(&mesh);
    for distance in [1e3, 1e9, 1e15] {
        let direction = DVec3::new(3.0, -1.0, 0.0);
        let passages = cast(
            &walk,
            &Ray::new(DVec3::Z * 0.5 - direction * distance, direction),
        );
        assert_eq!((passages.len(), passages[0].chord.exit.t), (1, distance));
    }
}

#[test]
fn an_empty_mesh_is_missed() {
    let mesh = TetMesh::default();
    assert_eq!(
        cast(&CellWalk::new(&mesh), &Ray::new(DVec3::ZERO, DVec3::X)),
        []
    );
}
