use std::f64::consts::TAU;

use glam::{DVec2, DVec3, dvec2, dvec3};

use super::*;

fn linear(p: DVec3) -> DVec3 {
    dvec3(p.x + 2.0 * p.y, p.z - p.x, 3.0 * p.y + 1.0)
}

fn array_of(vectors: impl Iterator<Item = DVec3>) -> Vec<Array> {
    let values = vectors.flat_map(|v| v.as_vec3().to_array()).collect();
    vec![Array {
        name: "v".into(),
        components: 3,
        values,
    }]
}

/// Checks every node that is not a hole, and returns their share.
fn filled_share(grid: &Grid, exact: impl Fn(DVec3) -> DVec3) -> f64 {
    let mut filled = 0.0;
    for (node, position) in grid.lattice.positions().enumerate() {
        let value = grid.arrays[0].vector(node);
        if value.is_finite() {
            assert!(value.abs_diff_eq(exact(position), 1e-5), "at {position}");
            filled += 1.0;
        }
    }
    filled / grid.lattice.node_count() as f64
}

fn skewed_grid(scale: f64) -> Grid {
    let steps = [dvec3(0.0, -0.5, 0.0), dvec3(0.3, 0.1, 0.0), DVec3::Z];
    let lattice = Lattice::new([4, 5, 3], DVec3::ONE * scale, steps.map(|s| s * scale)).unwrap();
    let arrays = array_of(lattice.positions().map(|p| linear(p / scale)));
    Grid { lattice, arrays }
}

#[test]
fn sampling_is_exact_for_linear_fields_at_any_scale() {
    for scale in [1e-6, 1.0, 1e9] {
        let grid = skewed_grid(scale);
        let at = |indices| grid.sampler(0).vector(grid.lattice.position(indices));
        for indices in [DVec3::ZERO, dvec3(1.3, 2.9, 0.4), grid.lattice.last()] {
            let exact = linear(grid.lattice.position(indices) / scale);
            assert!(at(indices).unwrap().abs_diff_eq(exact, 1e-5));
        }
        assert_eq!((at(dvec3(3.01, 0.0, 0.0)), at(DVec3::NAN)), (None, None));
        assert_eq!(
            filled_share(&grid.slice(1, 1.5), |p| linear(p / scale)),
            1.0
        );
    }
}

#[test]
fn a_slice_laid_flat_keeps_the_part_of_each_vector_in_its_plane() {
    // The plane x = 1.6 is spanned by -y and z.
    let flat = skewed_grid(1.0).slice(1, 2.0).laid_flat();
    let exact = |p: DVec3| {
        let whole = linear(dvec3(1.6, -p.x, p.y));
        dvec3(-whole.y, whole.z, 0.0)
    };
    assert_eq!(filled_share(&flat, exact), 1.0);
}

#[test]
fn uneven_and_bent_grids_keep_a_linear_field() {
    let axes = [vec![0.0, 0.1, 1.0], vec![2.0, 1.5, 0.0], vec![0.0, 1.0]];
    let node = |k: usize| dvec3(axes[0][k % 3], axes[1][k / 3 % 3], axes[2][k / 9]);
    let grid = resample::rectilinear(&axes, &array_of((0..18).map(node).map(linear))).unwrap();
    assert_eq!(grid.lattice.dimensions, [11, 5, 2]);
    assert_eq!(filled_share(&grid, linear), 1.0);
    assert!(resample::rectilinear(&[vec![0.0, 2.0, 1.0], vec![0.0], vec![0.0]], &[]).is_none());

    // A quarter of the ring from radius 1 to 2 fills 3 pi / 16 of its box.
    for layers in [1, 3] {
        let bend = |k: usize| {
            let turn = DVec2::from_angle((k / 5 % 33) as f64 * TAU / 128.0);
            (turn * (1.0 + (k % 5) as f64 / 4.0)).extend((k / 165) as f64)
        };
        let points: Vec<_> = (0..165 * layers).map(bend).collect();
        let arrays = array_of(points.iter().copied().map(linear));
        let grid = resample::curvilinear([5, 33, layers], &points, &arrays).unwrap();
        assert!((filled_share(&grid, linear) - 3.0 * TAU / 32.0).abs() < 0.03);
    }
}

#[test]
fn a_long_axis_leaves_fewer_nodes_for_the_uneven_ones() {
    let (uneven, long) = (vec![0.0, 1e-6, 1.0], (0..20_000).map(f64::from).collect());
    let grid = resample::rectilinear(&[uneven.clone(), uneven, long], &[]).unwrap();
    assert_eq!(grid.lattice.dimensions, [10, 10, 20_000]);
}

#[test]
fn flow_samples_fill_their_lattice_or_are_interpolated() {
    let exact = |p: DVec3| linear(p).with_z(0.0);
    let sample = |position: DVec2| FlowSample {
        position,
        velocity: exact(position.extend(0.0)).truncate(),
    };
    let mut random = fastrand::Rng::with_seed(3);
    let nodes = (0..40).filter(|k| k % 8 != 3);
    let places = nodes.map(|k| dvec2((k % 8) as f64 * 0.3, (k / 8) as f64 * -0.5));
    let mut samples: Vec<_> = places.map(sample).collect();
    samples.push(samples[0]);
    random.shuffle(&mut samples);
    let flow = GriddedFlow::from_lattice(&samples).unwrap();
    assert_eq!((flow.grid.lattice.dimensions, flow.repeats), ([8, 5, 1], 1));
    assert_eq!(filled_share(&flow.grid, exact), 35.0 / 40.0);
    assert_eq!(flow.grid.sampler(0).vector(dvec3(0.7, -1.0, 0.0)), None);
    assert!(flow.grid.sampler(0).vector(dvec3(0.6, -1.0, 0.0)).is_some());

    let scattered = (0..500).map(|_| sample(dvec2(random.f64(), random.f64())));
    let samples: Vec<_> = scattered.collect();
    assert_eq!(GriddedFlow::from_lattice(&samples), None);
    assert!(filled_share(&GriddedFlow::interpolated(&samples).unwrap().grid, exact) > 0.85);
    let line = [0.0, 1.0, 2.0].map(|t| sample(DVec2::splat(t)));
    assert_eq!(GriddedFlow::interpolated(&line), None);
}

fn tracer(integrator: Integrator, steps: usize) -> Tracer {
    Tracer {
        integrator,
        pace: Pace::Time,
        step: TAU / steps as f64,
        steps,
        direction: Direction::Forward,
    }
}

/// How far one turn of a rotation ends from its start.
fn gap(integrator: Integrator, steps: usize) -> f64 {
    let line = tracer(integrator, steps).trace(|p| Some(DVec3::Z.cross(p)), DVec3::X);
    line[steps].distance(DVec3::X)
}

#[test]
fn integrators_show_their_orders_and_close_on_a_rotation() {
    let order = |integrator, steps| (gap(integrator, steps) / gap(integrator, 2 * steps)).log2();
    assert!((order(Integrator::Euler, 1000) - 1.0).abs() < 0.02);
    assert!((order(Integrator::Rk4, 50) - 4.0).abs() < 0.02);
    assert!(gap(Integrator::Rk4, 200) < 1e-7);
    for tolerance in [1e-2, 1e-3] {
        let gap = gap(Integrator::AdaptiveEuler { tolerance }, 16);
        assert!((0.4..1.1).contains(&(gap / (tolerance * TAU))));
    }
}

#[test]
fn a_streamline_runs_both_ways_from_the_boundary_to_a_sink() {
    let sink = |p: DVec3| (p.x < 2.0).then_some(-p * 1e-9);
    let adaptive = Integrator::AdaptiveEuler { tolerance: 0.01 };
    for integrator in [Integrator::Euler, adaptive, Integrator::Rk4] {
        let tracer = Tracer {
            pace: Pace::Length,
            step: 0.1,
            direction: Direction::Both,
            ..tracer(integrator, 1000)
        };
        let line = tracer.trace(sink, DVec3::X * 1.03);
        assert_eq!(line.len(), 20, "{integrator:?}");
        assert!((line[0].x - 1.93).abs() < 1e-9 && (line[19].x - 0.03).abs() < 1e-9);
        assert!(tracer.trace(sink, DVec3::X * 3.0).is_empty());
    }
}

#[test]
fn map_coordinates_and_time_stamps_keep_their_detail() {
    let far = dvec3(4e5, 4e6, 0.0);
    let mut time = Column::new("time");
    for value in [f64::NAN, 1e9 + 0.5, 1e9, 1e9 + 0.125] {
        time.push(value);
    }
    assert!(time.values().next().unwrap().is_nan());
    assert!(time.values().skip(1).eq([1e9 + 0.5, 1e9, 1e9 + 0.125]));
    assert_eq!(time.range(), Some([1e9, 1e9 + 0.5]));
    let cloud = PointCloud::new(&[far, far + 1e-3], Vec::new()).unwrap();
    assert!(cloud.position(1).abs_diff_eq(far + 1e-3, 1e-9));
}

#[test]
fn heights_start_in_the_south_west_and_degrees_become_metres() {
    let heights = vec![1.0, 2.0, 3.0, 4.0];
    let mut grid = HeightGrid::new(2, heights, dvec2(10.0, 60.5), dvec2(1.0, -1.0)).unwrap();
    assert_eq!(grid.position(1, 0), dvec3(11.0, 59.5, 4.0));
    grid.convert_degrees();
    assert!(grid.cell.abs_diff_eq(dvec2(55_597.5, 111_195.1), 0.1));
}

#[test]
fn each_orientation_turns_upright() {
    let upright = |orientation| {
        let raster = Raster {
            width: 3,
            height: 2,
            channels: 1,
            samples: Samples::Eight(b"abcdef".into()),
        };
        let reds = raster.upright(orientation);
        reds.pixels().map(|p| p[0] as u8 as char).collect()
    };
    let all: Vec<String> = (1..=8).map(upright).collect();
    let expected = "abcdef cbafed fedcba defabc adbecf daebfc fcebda cfbead";
    assert_eq!(all.join(" "), expected);
}
