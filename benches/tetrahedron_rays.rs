//! The Plücker tests of a line against a tetrahedron beside Haines's and one built on Möller and
//! Trumbore's, and the walk through a mesh. Times are processor time.
//!
//! The rivals are plain floating point: they have no filter and no exact fallback to pay for.
//!
//! An argument chooses one part: `cell` or `walk`.

mod clock;

use std::hint::black_box;

use fastrand::Rng;
use glam::DVec3;
use versine_geometry::Aabb;
use versine_geometry::mesh::Ray;
use versine_geometry::tetra::ray::{CellWalk, Chord, ChordEnd, Line, basic_chord, optimised_chord};
use versine_geometry::tetra::{FACES, TetMesh, signed_volume};

/// Too many for a branch predictor to learn.
const PAIRS: usize = 50_000;
const ROUNDS: usize = 60;

/// The inverse of `FACES`, with 3 for the corner that a face lacks.
const PLACES_IN_FACE: [[usize; 4]; 4] = [[3, 0, 1, 2], [0, 3, 2, 1], [0, 1, 3, 2], [0, 2, 1, 3]];

type Pair = (Ray, [DVec3; 4]);

fn main() {
    let is_wanted =
        |part| (std::env::args().skip(1)).all(|word| word.starts_with('-') || word == part);
    if is_wanted("cell") {
        single_cells();
        println!();
    }
    if is_wanted("walk") {
        walks();
    }
}

fn seconds(work: impl FnOnce()) -> f64 {
    let start = clock::cpu_seconds();
    work();
    clock::cpu_seconds() - start
}

/// These compile to one instruction, without a branch.
fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// Clips the line by the four planes (Haines 1991). The distances from them then give the weights.
#[inline]
fn haines(ray: &Ray, corners: &[DVec3; 4]) -> Option<Chord> {
    let (mut heights, mut rates, mut roots) = ([0.0; 4], [0.0; 4], [0.0; 4]);
    let (mut near, mut far) = (f64::NEG_INFINITY, f64::INFINITY);
    for (face, [a, b, c]) in FACES.into_iter().enumerate() {
        let normal = (corners[b] - corners[a]).cross(corners[c] - corners[a]);
        heights[face] = normal.dot(corners[a] - ray.origin);
        rates[face] = normal.dot(ray.direction);
        roots[face] = heights[face] / rates[face];
        // A plane bounds one end, and an infinity hides it from the other.
        let hidden = f64::INFINITY.copysign(-rates[face]);
        near = greater(near, lesser(roots[face], hidden));
        far = lesser(far, greater(roots[face], hidden));
    }
    // Leaving earlier costs more in mispredicted branches than it saves.
    if near > far {
        return None;
    }
    let face_at = |t: f64| (1..4).map(|k| k * usize::from(roots[k] == t)).sum();
    let (entry, exit) = (face_at(near), face_at(far));
    let scale = heights.iter().sum::<f64>().recip();
    let piercing = |face: usize, t: f64| ChordEnd {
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

#[derive(Clone, Copy)]
struct FaceHit {
    face: usize,
    u: f64,
    v: f64,
    t: f64,
    enters: bool,
}

/// Where the line meets a face (Möller and Trumbore 1997). It divides
/// only after a hit, and tests nothing if the hit `is_known`.
#[inline(always)]
fn pierce(ray: &Ray, corners: &[DVec3; 4], face: usize, is_known: bool) -> Option<FaceHit> {
    let [a, b, c] = FACES[face];
    let (first, second, offset) = (
        corners[b] - corners[a],
        corners[c] - corners[a],
        ray.origin - corners[a],
    );
    let (p, q) = (ray.direction.cross(second), offset.cross(first));
    let (determinant, u, v) = (first.dot(p), offset.dot(p), ray.direction.dot(q));
    let sign = 1.0_f64.copysign(determinant);
    let is_inside = lesser(lesser(u * sign, v * sign), (determinant - u - v) * sign) >= 0.0;
    if !(is_known || is_inside) {
        return None;
    }
    let scale = determinant.recip();
    let (u, v, t) = (u * scale, v * scale, second.dot(q) * scale);
    Some(FaceHit {
        face,
        u,
        v,
        t,
        enters: determinant > 0.0,
    })
}

/// Stops at the second face met, and never tests the fourth.
#[inline]
fn moeller_trumbore(ray: &Ray, corners: &[DVec3; 4]) -> Option<Chord> {
    let (last, before) = (
        pierce(ray, corners, 3, false),
        pierce(ray, corners, 2, false),
    );
    let (one, other) = match (last, before) {
        (Some(one), Some(other)) => (one, other),
        (Some(one), None) | (None, Some(one)) => match pierce(ray, corners, 1, false) {
            Some(other) => (one, other),
            None => (one, pierce(ray, corners, 0, true)?),
        },
        (None, None) => (
            pierce(ray, corners, 1, false)?,
            pierce(ray, corners, 0, true)?,
        ),
    };
    let piercing = |index: bool| {
        let FaceHit { face, u, v, t, .. } = *[&one, &other][usize::from(index)];
        let (sources, places) = ([1.0 - u - v, u, v, 0.0], PLACES_IN_FACE[face & 3]);
        ChordEnd {
            face: Some(face as u8),
            t,
            point: ray.at(t),
            weights: std::array::from_fn(|corner| sources[places[corner] & 3]),
        }
    };
    Some(Chord {
        entry: piercing(!one.enters),
        exit: piercing(one.enters),
    })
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
