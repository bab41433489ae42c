//! The Plücker tests of a line against a tetrahedron beside Haines's and one built on Möller and
//! Trumbore's, and the walk through a mesh. Times are processor time.
//!
//! The rivals are plain floating point: they have no filter and no exact fallback to pay for.

use std::hint::black_box;

use fastrand::Rng;
use glam::DVec3;
use rustix::time::{ClockId, clock_gettime};
use versine_geometry::Aabb;
use versine_geometry::mesh::Ray;
use versine_geometry::tetra::ray::{CellWalk, Chord, Line, Piercing, basic_chord, optimised_chord};
use versine_geometry::tetra::{FACES, TetMesh, signed_volume};

/// Too many for a branch predictor to learn.
const PAIRS: usize = 50_000;
const ROUNDS: usize = 60;

type Pair = (Ray, [DVec3; 4]);

fn main() {
    single_cells();
    println!();
    walks();
}

fn seconds(work: impl FnOnce()) -> f64 {
    let now = || {
        let time = clock_gettime(ClockId::ProcessCPUTime);
        time.tv_sec as f64 + time.tv_nsec as f64 / 1e9
    };
    let start = now();
    work();
    now() - start
}

/// Clips the line by the four planes, and stops once nothing is left (Haines 1991). The distances
/// from the planes then give the weights.
#[inline]
fn haines(ray: &Ray, corners: &[DVec3; 4]) -> Option<Chord> {
    let (mut heights, mut rates) = ([0.0; 4], [0.0; 4]);
    let (mut near, mut far, mut entry, mut exit) = (f64::NEG_INFINITY, f64::INFINITY, 0, 0);
    for (face, [a, b, c]) in FACES.into_iter().enumerate() {
        let normal = (corners[b] - corners[a]).cross(corners[c] - corners[a]);
        let (height, rate) = (
            normal.dot(corners[a] - ray.origin),
            normal.dot(ray.direction),
        );
        let t = height / rate;
        (near, entry) =
            std::hint::select_unpredictable((rate < 0.0) & (t > near), (t, face), (near, entry));
        (far, exit) =
            std::hint::select_unpredictable((rate >= 0.0) & (t < far), (t, face), (far, exit));
        // Leaving earlier costs more in mispredicted branches than it saves.
        if face == 3 && near > far {
            return None;
        }
        (heights[face], rates[face]) = (height, rate);
    }
    let scale = heights.iter().sum::<f64>().recip();
    let piercing = |face: usize, t: f64| Piercing {
        face: Some(face as u8),
        t,
        point: ray.at(t),
        weights: std::array::from_fn(|k| (heights[k] - t * rates[k]) * scale),
    };
    Some(Chord {
        entry: piercing(entry, near),
        exit: piercing(exit, far),
    })
}

/// Where the line meets a face, and whether it enters there (Möller and Trumbore 1997). It divides
/// only after a hit, and tests nothing if the hit `is_known`.
#[inline(always)]
fn pierce(
    ray: &Ray,
    corners: &[DVec3; 4],
    face: usize,
    is_known: bool,
) -> Option<(Piercing, bool)> {
    let [a, b, c] = FACES[face];
    let (first, second, offset) = (
        corners[b] - corners[a],
        corners[c] - corners[a],
        ray.origin - corners[a],
    );
    let (p, q) = (ray.direction.cross(second), offset.cross(first));
    let (determinant, u, v) = (first.dot(p), offset.dot(p), ray.direction.dot(q));
    let sign = 1.0_f64.copysign(determinant);
    let is_inside = (u * sign >= 0.0) & (v * sign >= 0.0) & ((u + v) * sign <= determinant.abs());
    (is_known || is_inside).then(|| {
        let scale = determinant.recip();
        let (u, v, t) = (u * scale, v * scale, second.dot(q) * scale);
        (
            Piercing::on_face(ray, face, [1.0 - u - v, u, v], t),
            determinant > 0.0,
        )
    })
}

/// Stops at the second face met, and never tests the fourth.
#[inline]
fn moeller_trumbore(ray: &Ray, corners: &[DVec3; 4]) -> Option<Chord> {
    let test = |face| pierce(ray, corners, face, face == 0);
    let ((one, enters), (other, _)) = if let Some(one) = test(3) {
        (one, test(2).or_else(|| test(1)).or_else(|| test(0))?)
    } else if let Some(one) = test(2) {
        (one, test(1).or_else(|| test(0))?)
    } else {
        (test(1)?, test(0)?)
    };
    let (entry, exit) = if enters { (one, other) } else { (other, one) };
    Some(Chord { entry, exit })
}

fn random_vector(rng: &mut Rng) -> DVec3 {
    DVec3::new(rng.f64(), rng.f64(), rng.f64()) * 2.0 - 1.0
}

/// From outside the cube of `random_vector` through a point in it.
fn random_ray(rng: &mut Rng) -> Ray {
    let origin = random_vector(rng).normalize() * 4.0;
    Ray::new(origin, random_vector(rng) - origin)
}

fn pairs(percent: usize, rng: &mut Rng) -> Vec<Pair> {
    let mut pair = |hits: bool| loop {
        let (ray, corners) = (random_ray(rng), [(); 4].map(|()| random_vector(rng)));
        if signed_volume(corners) > 0.0 && basic_chord(&Line::new(&ray), &corners).is_some() == hits
        {
            return (ray, corners);
        }
    };
    let mut pairs: Vec<_> = (0..PAIRS).map(|k| pair(k % 100 < percent)).collect();
    rng.shuffle(&mut pairs);
    pairs
}

fn assert_agreement((ray, corners): &Pair) {
    let line = Line::new(ray);
    let ends = |chord: Option<Chord>| {
        chord
            .into_iter()
            .flat_map(|chord| [chord.entry, chord.exit])
    };
    let expected = optimised_chord(&line, corners);
    for found in [
        basic_chord(&line, corners),
        haines(ray, corners),
        moeller_trumbore(ray, corners),
    ] {
        assert_eq!(found.is_some(), expected.is_some());
        for (a, b) in ends(found).zip(ends(expected)) {
            assert!(
                a.face == b.face && (a.t - b.t).abs() < 1e-7 && a.point.distance(b.point) < 1e-7
            );
            assert!((0..4).all(|k| (a.weights[k] - b.weights[k]).abs() < 1e-7));
        }
    }
}

/// Nanoseconds for each.
#[inline(never)]
fn pass<T>(pairs: &[(T, [DVec3; 4])], test: impl Fn(&T, &[DVec3; 4]) -> Option<Chord>) -> f64 {
    let all = || {
        for (ray, corners) in pairs {
            black_box(&test(ray, corners));
        }
    };
    seconds(all) * 1e9 / pairs.len() as f64
}

fn single_cells() {
    println!(
        "| hits | optimised ns | basic | Haines | Möller-Trumbore | optimised, with `Line::new` |"
    );
    println!("| --- | --- | --- | --- | --- | --- |");
    let mut rng = Rng::with_seed(1);
    for percent in [0, 50, 100] {
        let pairs = pairs(percent, &mut rng);
        pairs.iter().for_each(assert_agreement);
        let prepared: Vec<_> = pairs
            .iter()
            .map(|(ray, corners)| (Line::new(ray), *corners))
            .collect();
        let mut least = [f64::INFINITY; 5];
        for _ in 0..ROUNDS {
            let times = [
                pass(&prepared, optimised_chord),
                pass(&prepared, basic_chord),
                pass(&pairs, haines),
                pass(&pairs, moeller_trumbore),
                pass(&pairs, |ray, corners| {
                    optimised_chord(&Line::new(ray), corners)
                }),
            ];
            least = std::array::from_fn(|k| least[k].min(times[k]));
        }
        let ratios = least[1..]
            .iter()
            .map(|time| format!(" {:.2} |", time / least[0]));
        println!(
            "| {percent}% | {:.1} |{}",
            least[0],
            ratios.collect::<String>()
        );
    }
}

fn walks() {
    println!("| tetrahedra | rays | set-up ms | cells a ray | million cells a second |");
    println!("| --- | --- | --- | --- | --- |");
    let mut rng = Rng::with_seed(2);
    for count in [32, 74] {
        let mesh = TetMesh::block(Aabb::between(-DVec3::ONE, DVec3::ONE), [count; 3]);
        let mut walk = None;
        let set_up = seconds(|| walk = Some(CellWalk::new(&mesh))) * 1e3;
        let Some(walk) = walk else { continue };
        let random: Vec<_> = (0..10_000).map(|_| random_ray(&mut rng)).collect();
        let eye = DVec3::new(3.1, 2.3, 1.7);
        let pixel = |k: u32| DVec3::new(0.0, f64::from(k % 100), f64::from(k / 100)) / 53.0 - 0.9;
        let camera: Vec<_> = (0..10_000).map(|k| Ray::new(eye, pixel(k) - eye)).collect();
        let nodes = mesh
            .positions
            .iter()
            .filter(|node| node.z == -1.0)
            .take(1000);
        let on_edges: Vec<_> = nodes.map(|&node| Ray::new(node, DVec3::Z)).collect();
        for (name, rays) in [
            ("of a camera", camera),
            ("random", random),
            ("along grid lines", on_edges),
        ] {
            let (mut passages, mut cells) = (Vec::new(), 0);
            let mut cast_all = || {
                cells = 0;
                for ray in &rays {
                    walk.cast(ray, &mut passages);
                    cells += black_box(&passages).len();
                }
            };
            let least = (0..5)
                .map(|_| seconds(&mut cast_all))
                .fold(f64::INFINITY, f64::min);
            let (size, each, rate) = (
                mesh.cells.len(),
                cells / rays.len(),
                cells as f64 / least / 1e6,
            );
            println!("| {size} | {name} | {set_up:.0} | {each} | {rate:.2} |");
        }
    }
}
