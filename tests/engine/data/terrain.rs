use glam::DVec3;
use versine_engine::{Mesh, Scene};

use super::opened;
use crate::support::*;

/// Neither is a power of two plus one, so the last squares are cut short.
const SAMPLES: [usize; 2] = [91, 54];
const CELL: f64 = 10.0;

/// `height` takes a column and a row from the south.
fn grid(corner: [f64; 2], height: impl Fn(usize, usize) -> f64) -> Scene {
    let ([columns, rows], [x, y]) = (SAMPLES, corner);
    let mut text = format!(
        "ncols {columns}\nnrows {rows}\nxllcenter {x}\nyllcenter {y}\ncellsize {CELL}\nnodata_value -9999\n"
    );
    for row in (0..rows).rev() {
        text.extend((0..columns).map(|column| format!("{} ", height(column, row))));
    }
    opened("grid.asc", text)
}

/// Rolling in the west, rough in the east, and with a spike of one sample.
fn hills(column: usize, row: usize) -> f64 {
    let (x, y) = (column as f64, row as f64);
    let roughness = ((column * 7919 + row * 104_729 + column * row * 31) % 13) as f64;
    let spike = if [column, row] == [21, 33] { 90.0 } else { 0.0 };
    (40.0 * (x / 14.0).sin() * (y / 11.0).cos() + roughness * (x / 90.0).powi(4) + spike + 100.0)
        as f32 as f64
}

fn is_lake(column: usize, row: usize) -> bool {
    (40..47).contains(&column) && (10..23).contains(&row)
}

fn with_lake(column: usize, row: usize) -> f64 {
    if is_lake(column, row) {
        -9999.0
    } else {
        hills(column, row)
    }
}

/// Asserts that it covers the ground once, but for the cells that touch the lake, with no crack.
fn assert_whole(mesh: &Mesh) {
    let ground = |[a, b, c]: [DVec3; 3]| (b - a).cross(c - a).z / 2.0 / CELL.powi(2);
    let is_collapsed = |[a, b, c]: [DVec3; 3]| a == b || b == c || c == a;
    assert!(triangles(mesh).all(|corners| ground(corners) > 0.0 || is_collapsed(corners)));
    let cells: f64 = triangles(mesh).map(ground).sum();
    assert!(
        (cells - f64::from(90 * 53 - 8 * 14)).abs() < 0.01,
        "{cells}"
    );
    let rim: f64 = open_edges(mesh)
        .iter()
        .map(|[a, b]| (*a - *b).truncate().length())
        .sum();
    assert!(
        (rim / CELL - f64::from(2 * (90 + 53) + 2 * (8 + 14))).abs() < 0.01,
        "{rim}"
    );
}

#[test]
fn every_path_draws_it_within_the_tolerance_without_cracks() {
    let (scene, mut renderer) = (grid([0.0; 2], with_lake), renderer());
    for path in ["tessellation", "geometry"] {
        let mut counts = Vec::new();
        for tolerance in [0.5, 4.0] {
            let flags = format!(
                "size=400x300 eye=-150,-100,260 target=400,260,80 cull=none path={path} tolerance={tolerance}"
            );
            let view = settings(&scene, &flags);
            let error = renderer.verify(&scene, &view).unwrap();
            assert!(
                error.is_within(tolerance) && error.max_px > 0.2 * tolerance,
                "{flags}: {error:?}"
            );
            let mesh = renderer.capture(&scene, &view).unwrap();
            assert_whole(&mesh);
            counts.push(mesh.triangles.len());
        }
        assert!(2 * counts[1] < counts[0], "{counts:?}");
    }
    let whole = renderer
        .capture(&scene, &settings(&scene, "path=uniform"))
        .unwrap();
    assert_eq!(whole.triangles.len(), 2 * (90 * 53 - 8 * 14));
    assert_whole(&whole);
    for DVec3 { x, y, z } in triangles(&whole).flatten() {
        let [column, row] = [x, y].map(|place| (place / CELL).round() as usize);
        assert!((z - hills(column, row)).abs() < 1e-3);
    }
}

#[test]
fn a_close_up_in_map_coordinates_keeps_the_tolerance() {
    let scene = grid([6e5, 5e6], hills);
    let height = hills(85, 20);
    let flags = format!(
        "size=400x300 eye=600846,5000197,{} target=600850,5000200,{height}",
        height + 9.0
    );
    let error = renderer()
        .verify(&scene, &settings(&scene, &flags))
        .unwrap();
    assert!(error.is_within(0.5) && error.max_px > 0.02, "{error:?}");
}

#[test]
fn an_export_is_within_its_deviation_of_every_sample() {
    let scene = grid([0.0; 2], with_lake);
    let mesh = scene
        .mesh(&settings(&scene, "exaggeration=2"), Some(4.0))
        .unwrap();
    assert_whole(&mesh);
    assert!(mesh.triangles.len() < 90 * 53);
    for [a, b, c] in triangles(&mesh) {
        let (lo, hi) = (a.min(b).min(c) / CELL, a.max(b).max(c) / CELL);
        let to_weights = glam::DMat2::from_cols((b - a).truncate(), (c - a).truncate()).inverse();
        for row in lo.y.ceil() as usize..=hi.y as usize {
            for column in lo.x.ceil() as usize..=hi.x as usize {
                let place = glam::DVec2::new(column as f64, row as f64) * CELL;
                let weights = to_weights * (place - a.truncate());
                let drawn = a.z + weights.x * (b.z - a.z) + weights.y * (c.z - a.z);
                let is_outside = weights.min_element() < 0.0 || weights.element_sum() > 1.0;
                assert!(is_outside || (drawn - hills(column, row)).abs() <= 4.0);
            }
        }
    }
}

#[test]
fn coarse_triangles_are_shaded_as_the_full_grid_is() {
    let (scene, mut renderer) = (grid([0.0; 2], hills), renderer());
    let above = "size=300x200 projection=orthographic up=y eye=450,265,900 target=450,265,0 object-color=white";
    let mut draw = |flags: &str| {
        renderer
            .render(&scene, &settings(&scene, &format!("{above} {flags}")))
            .unwrap()
    };
    let ((full, _), (coarse, stats)) = (draw("path=uniform"), draw("tolerance=50"));
    assert!(stats.triangles < 200 && covered(&full) > 20_000);
    assert!(differing(&full, &coarse, 3) < 50);
}

#[test]
fn a_ramp_has_its_contours_and_its_slope_whatever_the_exaggeration() {
    let scene = grid([0.0; 2], |column, _| 5.0 * column as f64 + 25.0);
    let view = settings(
        &scene,
        "size=300x200 projection=orthographic up=y eye=450,265,900 target=450,265,0 object-color=white contour-interval=50 exaggeration=0.5",
    );
    let (image, _) = renderer().render(&scene, &view).unwrap();
    let level = |x| brightness(image.pixel(x, 100).unwrap());
    let row: Vec<i32> = (0..300)
        .filter(|&x| image.pixel(x, 100).unwrap()[3] > 0)
        .map(level)
        .collect();
    let starts_line = |pair: &&[i32]| pair[1] < row[0] - 15 && pair[0] >= row[0] - 15;
    // From 50 to 450.
    assert_eq!(row.windows(2).filter(starts_line).count(), 9);

    let hit = scene.pick(&view, [150.0, 100.0]).unwrap().unwrap();
    let found: Vec<f64> = scene
        .readings(&view, &hit)
        .into_iter()
        .map(|(_, value)| value)
        .collect();
    let expected = [450.0, 265.0, 250.0, 0.5_f64.atan().to_degrees()];
    assert!(
        (0..4).all(|k| (found[k] - expected[k]).abs() < 1e-3),
        "{found:?}"
    );
}

#[test]
fn a_single_row_is_reported_and_a_single_cell_is_drawn() {
    let tiny = |rows: usize| {
        opened(
            "tiny.asc",
            format!(
                "ncols 2\nnrows {rows}\nxllcorner 0\nyllcorner 0\ncellsize 5\n{}",
                "1 2\n".repeat(rows)
            ),
        )
    };
    let (row, cell, mut renderer) = (tiny(1), tiny(2), renderer());
    assert!(row.defects(&row.settings()).unwrap().1);
    let mut count = |scene| {
        renderer
            .time(scene, &settings(scene, "size=64x64"))
            .unwrap()
            .triangles
    };
    assert_eq!([count(&row), count(&cell)], [0, 2]);
}
