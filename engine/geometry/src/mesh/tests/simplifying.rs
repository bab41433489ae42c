use std::ops::ControlFlow;

use super::*;

#[test]
fn a_cube_reduces_to_twelve_faces_without_error() {
    let mesh = simplified(&cube(16), 12).mesh;
    assert_eq!(mesh.triangles.len(), 12);
    assert!(
        mesh.positions
            .iter()
            .all(|point| point.abs().abs_diff_eq(DVec3::ONE, 1e-9))
    );
}

#[test]
fn closed_meshes_keep_their_genus_to_the_end() {
    let ball = simplified(&sphere(8), 0);
    assert_closed(&ball.mesh, 2);
    assert_eq!(ball.mesh.triangles.len(), 4);
    assert_eq!(
        ball.stop.to_string(),
        "no other edge can collapse: 6 would change the topology"
    );
    let ring = simplified(&torus(40), 0).mesh;
    assert_closed(&ring, 0);
    assert!(ring.triangles.len() < 40 && ring.volume() > 0.0);
}

#[test]
fn a_nearly_flat_grid_has_no_flipped_face_and_keeps_its_outline() {
    let mut random = fastrand::Rng::with_seed(1);
    for noise in [0.0, 1e-12, 1e-9, 1e-6, 1e-4, 1e-3] {
        let grid = sheet(60, false, |u, v| DVec3::new(u, v, noise * random.f64()));
        for faces in [grid.triangles.len() / 5, 100] {
            let Reduction { mesh, stop, .. } = simplified(&grid, faces);
            assert_eq!(stop, Stop::Reached);
            assert!(
                mesh.faces().all(|corners| area_normal(corners).z > 0.0),
                "{noise}"
            );
            let covered: f64 = mesh
                .faces()
                .map(|corners| area_normal(corners).z / 2.0)
                .sum();
            assert!((covered - 1.0).abs() < 1e-9 + noise, "{noise}: {covered}");
            assert_eq!(Topology::of(&mesh).euler(), 1);
        }
    }
}

#[test]
fn a_locked_boundary_keeps_every_vertex() {
    let dome = sheet(20, false, |u, v| DVec3::new(u, v, (3.0 * u).sin() * v));
    let options = SimplifyOptions {
        lock_boundary: true,
        ..SimplifyOptions::default()
    };
    let mesh = simplify(&dome, 120, options, &mut unwatched).mesh;
    assert_eq!(
        (mesh.triangles.len(), Topology::of(&mesh).boundary_edges),
        (120, 80)
    );
    let mut rim = dome
        .positions
        .iter()
        .filter(|point| point.x.fract() == 0.0 || point.y.fract() == 0.0);
    assert!(rim.all(|point| mesh.positions.contains(point)));
}

#[test]
fn scale_and_place_do_not_matter() {
    let error = |scale: f64, offset: DVec3| {
        let input = mapped(&torus(40), |point| point * scale + offset);
        Deviation::of(&input, &Bvh::new(&simplified(&input, 400).mesh), 5000).mean / scale
    };
    let usual = error(1.0, DVec3::ZERO);
    for other in [
        error(1e-6, DVec3::ZERO),
        error(1e9, DVec3::ZERO),
        error(1.0, DVec3::new(4e5, 4e6, 0.0)),
    ] {
        assert!((other / usual - 1.0).abs() < 0.1, "{other} {usual}");
    }
}

#[test]
fn loose_triangles_are_stitched_and_colours_follow() {
    let corners: Vec<DVec3> = sphere(8).faces().flatten().collect();
    let shade = |point: &DVec3| [(127.5 + 127.0 * point.x) as u8, 9, 200, 255];
    let soup = TriangleMesh {
        triangles: (0..corners.len() as u32 / 3)
            .map(|k| [3 * k, 3 * k + 1, 3 * k + 2])
            .collect(),
        colors: corners.iter().map(shade).collect(),
        positions: corners,
    };
    let Reduction {
        mesh, progressive, ..
    } = simplified(&soup, 200);
    assert_closed(&mesh, 2);
    for (point, color) in mesh.positions.iter().zip(&mesh.colors) {
        assert!(color[0].abs_diff(shade(point)[0]) < 10 && color[1..] == [9, 200, 255]);
    }
    assert_eq!(progressive.unwrap().input(), soup);
}

#[test]
fn tangled_meshes_keep_their_kind_and_come_back() {
    let mut random = fastrand::Rng::with_seed(2);
    for round in 0..200 {
        let mut mesh = if round % 2 == 0 {
            torus(8)
        } else {
            sheet(6, false, |u, v| DVec3::new(u, v, u * v))
        };
        let count = mesh.positions.len() as u32;
        for _ in 0..random.usize(1..12) {
            let face = random.usize(..mesh.triangles.len());
            match random.u8(..5) {
                0 => _ = mesh.triangles.swap_remove(face),
                1 => mesh.triangles[face].swap(0, 1),
                2 => mesh.triangles.push(mesh.triangles[face]),
                3 => mesh.triangles[face][0] = random.u32(..count),
                _ => mesh.triangles.push([(); 3].map(|()| random.u32(..count))),
            }
        }
        let reduction = simplified(&mesh, 0);
        let (before, after) = (Topology::of(&mesh), Topology::of(&reduction.mesh));
        assert!(after.triangles < before.triangles);
        assert_eq!(
            (after.euler(), after.components),
            (before.euler(), before.components)
        );
        let levels = reduction.progressive.unwrap();
        assert_eq!(levels.input(), mesh);
        let parts = (
            levels.base().clone(),
            levels.splits().to_vec(),
            levels.layout().clone(),
        );
        assert_eq!(ProgressiveMesh::new(parts.0, parts.1, parts.2), Ok(levels));
    }
}

#[test]
fn a_cone_with_a_great_fan_is_reduced() {
    let count = 20_000;
    let rim = (0..count).map(|k| {
        DVec3::from((
            glam::DVec2::from_angle(TAU * f64::from(k) / f64::from(count)),
            0.0,
        ))
    });
    let sides =
        (0..count).flat_map(|k| [[k, (k + 1) % count, count], [(k + 1) % count, k, count + 1]]);
    let cone = TriangleMesh::new(
        rim.chain([DVec3::Z, DVec3::ZERO]).collect(),
        sides.collect(),
    );
    let mesh = simplified(&cone, 200).mesh;
    assert_closed(&mesh, 2);
    assert!(mesh.triangles.len() == 200 && (mesh.volume() - TAU / 6.0).abs() < 2e-3);
}

#[test]
fn an_error_is_met_and_used() {
    let input = sphere(16);
    for error in [0.003, 0.03] {
        let mesh =
            simplify_within(&input, error, 0, SimplifyOptions::default(), &mut unwatched).mesh;
        assert!(
            (0.7 * error..=error).contains(&apart(&mesh, &input)),
            "{error}"
        );
    }
    let exact = simplify_within(&cube(8), 0.0, 0, SimplifyOptions::default(), &mut unwatched).mesh;
    assert_eq!(exact.triangles.len(), 12);
}

#[test]
fn progress_rises_and_can_call_the_work_off() {
    let mut shares = Vec::new();
    let reduction = simplify(&torus(64), 0, SimplifyOptions::default(), &mut |done| {
        shares.push(done);
        if done < 0.5 {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    });
    assert_eq!(
        (shares, reduction.stop, reduction.mesh.triangles.len()),
        (vec![0.25, 0.5], Stop::Cancelled, 4096)
    );
}
