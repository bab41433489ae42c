//! Simplification beside meshopt, its growth, the two hull priorities, ray queries and levels of
//! detail. Times are processor time. Meshes are read from the folder that `VERSINE_CORPUS` names.
//!
//! An argument chooses one part: `simplify`, `growth`, `hull`, `rays` or `detail`.

mod clock;

use std::error::Error;
use std::f64::consts::TAU;
use std::hint::black_box;
use std::path::PathBuf;
use std::sync::Arc;

use glam::{DMat4, DVec3, DVec4};
use versine_formats::mesh::MeshFormat;
use versine_geometry::collapse::unwatched;
use versine_geometry::mesh::{
    Bvh, Creases, Deviation, Hierarchy, HullOptions, HullWalk, Priority, Ray, Refinement,
    SimplifyOptions, TriangleMesh, View, hull, simplify,
};

type Result<T> = std::result::Result<T, Box<dyn Error>>;
type Part = fn() -> Result<()>;

const FACES: usize = 2000;
const SAMPLES: usize = 200_000;
const SEGMENTS: usize = 10_000;

fn main() -> Result<()> {
    let parts: [(&str, Part); 5] = [
        ("growth", growth),
        ("simplify", simplification),
        ("hull", hulls),
        ("rays", rays),
        ("detail", detail),
    ];
    for (name, part) in parts {
        if std::env::args()
            .skip(1)
            .all(|word| word.starts_with('-') || word == name)
        {
            part()?;
            println!();
        }
    }
    Ok(())
}

fn load(name: &str) -> Result<TriangleMesh> {
    let root =
        PathBuf::from(std::env::var_os("VERSINE_CORPUS").ok_or("VERSINE_CORPUS is not set")?);
    let bytes = std::fs::read(root.join("meshes").join(name))?;
    Ok(MeshFormat::detect(&bytes, "obj")
        .ok_or("it is no mesh")?
        .read(&bytes)?
        .mesh)
}

/// The least milliseconds of some rounds, and the result.
fn timed<T>(rounds: usize, mut work: impl FnMut() -> T) -> (f64, T) {
    let now = || 1e3 * clock::cpu_seconds();
    let mut round = || {
        let start = now();
        let result = black_box(work());
        (now() - start, result)
    };
    let least = (1..rounds).map(|_| round().0).fold(f64::INFINITY, f64::min);
    let (last, result) = round();
    (least.min(last), result)
}

fn by_versine(mesh: &TriangleMesh, faces: usize, rounds: usize) -> (f64, TriangleMesh) {
    timed(rounds, || {
        simplify(mesh, faces, SimplifyOptions::default(), &mut unwatched).mesh
    })
}

fn by_meshopt(mesh: &TriangleMesh, faces: usize, rounds: usize) -> Result<(f64, TriangleMesh)> {
    let positions: Vec<[f32; 3]> = mesh
        .positions
        .iter()
        .map(|point| point.as_vec3().to_array())
        .collect();
    let vertices = meshopt::VertexDataAdapter::new(meshopt::typed_to_bytes(&positions), 12, 0)?;
    let (time, indices) = timed(rounds, || {
        meshopt::simplify(
            mesh.triangles.as_flattened(),
            &vertices,
            3 * faces,
            f32::MAX,
            meshopt::SimplifyOptions::empty(),
            None,
        )
    });
    Ok((time, mesh.subset(indices.as_chunks().0.to_vec()).0))
}

fn mean_distance(input: &TriangleMesh, output: &TriangleMesh) -> f64 {
    let one_way = |from, to| Deviation::of(from, &Bvh::new(to), SAMPLES);
    one_way(input, output)
        .symmetric(one_way(output, input))
        .mean
        / input.diagonal()
}

fn simplification() -> Result<()> {
    println!("to {FACES} faces          faces       ms  meshopt  ratio  mean distance  meshopt");
    for name in [
        "rocker-arm.obj",
        "fandisk.obj",
        "stanford-bunny.obj",
        "homer.obj",
        "igea.ply",
    ] {
        let mesh = load(name)?;
        let ((ours, output), (theirs, peer)) =
            (by_versine(&mesh, FACES, 9), by_meshopt(&mesh, FACES, 9)?);
        let [error, peer_error] = [output, peer].map(|output| mean_distance(&mesh, &output));
        println!(
            "{name:20} {:8} {ours:8.1} {theirs:8.1} {:6.2} {error:14.2e} {peer_error:8.2e}",
            mesh.triangles.len(),
            ours / theirs
        );
    }
    Ok(())
}

/// A torus with ripples, of `2 side²` faces.
fn rippled_torus(side: u32) -> TriangleMesh {
    let cells = || (0..side).flat_map(|i| (0..side).map(move |j| (i, j)));
    let point = |(i, j): (u32, u32)| {
        let [u, v] = [i, j].map(|k| TAU * f64::from(k) / f64::from(side));
        let tube =
            0.8 + 0.05 * (9.0 * u).sin() * (7.0 * v).cos() + 0.01 * (41.0 * u + 23.0 * v).sin();
        DVec3::new(
            (2.0 + tube * v.cos()) * u.cos(),
            (2.0 + tube * v.cos()) * u.sin(),
            tube * v.sin(),
        )
    };
    let at = |i: u32, j: u32| i % side * side + j % side;
    let halves = |(i, j)| {
        [
            [at(i, j), at(i + 1, j), at(i + 1, j + 1)],
            [at(i, j), at(i + 1, j + 1), at(i, j + 1)],
        ]
    };
    TriangleMesh::new(
        cells().map(point).collect(),
        cells().flat_map(halves).collect(),
    )
}

/// The most memory that the process has held, on Linux.
fn peak_bytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(1024.0 * line.split_whitespace().next()?.parse::<f64>().ok()?)
}

fn growth() -> Result<()> {
    println!("to 1%: faces       ms  ns a face  meshopt  ratio  peak bytes a face");
    for side in [224, 387, 707, 1225] {
        let mesh = rippled_torus(side);
        let count = mesh.triangles.len();
        let ours = by_versine(&mesh, count / 100, 2).0;
        let bytes = peak_bytes().unwrap_or(f64::NAN) / count as f64;
        let theirs = by_meshopt(&mesh, count / 100, 2)?.0;
        println!(
            "{count:12} {ours:8.0} {:10.0} {theirs:8.0} {:6.2} {bytes:18.0}",
            1e6 * ours / count as f64,
            ours / theirs
        );
    }
    Ok(())
}

fn hulls() -> Result<()> {
    println!("hull              faces  exact ms  fast ms  ratio  added volume: exact    fast");
    for (name, faces, rounds) in [
        ("rocker-arm.obj", 2000, 5),
        ("rocker-arm.obj", 200, 5),
        ("igea.ply", 2000, 1),
    ] {
        let mesh = load(name)?;
        let [(exact, tight), (fast, loose)] = [Priority::Exact, Priority::Fast].map(|priority| {
            timed(rounds, || {
                hull(
                    &mesh,
                    faces,
                    HullOptions {
                        priority,
                        ..HullOptions::default()
                    },
                    &mut unwatched,
                )
            })
        });
        let [tight, loose] = [tight?, loose?].map(|hull| 100.0 * hull.added_volume());
        println!(
            "{name:16} {faces:6} {exact:9.0} {fast:8.0} {:6.1} {tight:19.2}% {loose:6.2}%",
            exact / fast
        );
    }
    Ok(())
}

fn rays() -> Result<()> {
    println!(
        "{SEGMENTS} segments   brute ms  walk ms  BVH ms  brute/walk  walk/BVH  build ms: walk    BVH"
    );
    for name in ["rocker-arm.obj", "igea.ply"] {
        let mesh = load(name)?;
        let (bounds, mut random) = (
            mesh.bounds().ok_or("it is empty")?,
            fastrand::Rng::with_seed(1),
        );
        let mut point = || {
            bounds.centre()
                + bounds.size() * DVec3::from([(); 3].map(|()| 2.0 * random.f64() - 1.0))
        };
        let segments: Vec<Ray> = (0..SEGMENTS)
            .map(|_| Ray::segment(point(), point()))
            .collect();
        let ((walk_build, walk), (tree_build, tree)) = (
            timed(1, || HullWalk::new(&mesh, &mut unwatched)),
            timed(3, || Bvh::new(&mesh)),
        );
        let mut walk = walk?;
        let (brute, expected) = timed(1, || {
            segments
                .iter()
                .map(|ray| ray.hits_by_brute_force(&mesh))
                .collect::<Vec<_>>()
        });
        let (walked, by_walk) = timed(5, || {
            segments
                .iter()
                .map(|ray| walk.hits(ray))
                .collect::<Vec<_>>()
        });
        let (searched, by_tree) = timed(5, || {
            segments
                .iter()
                .map(|ray| tree.hits(ray))
                .collect::<Vec<_>>()
        });
        let triangles = |all: &[Option<versine_geometry::mesh::Hits>]| {
            all.iter()
                .map(|hits| hits.map(|hits| [hits.first.triangle, hits.last.triangle]))
                .collect::<Vec<_>>()
        };
        assert!(triangles(&by_walk) == triangles(&expected) && by_tree == expected);
        println!(
            "{name:16} {brute:8.0} {walked:8.1} {searched:7.1} {:11.1} {:9.1} {walk_build:15.0} {tree_build:6.0}",
            brute / walked,
            walked / searched
        );
    }
    Ok(())
}

/// A camera of 45 degrees at 1280x720 that looks at the middle of the mesh.
fn view(mesh_centre: DVec3, distance: f64, angle: f64) -> View {
    let back = DVec3::new(angle.sin(), 0.0, angle.cos());
    let eye = mesh_centre + distance * back;
    let row = |axis: DVec3| axis.extend(-axis.dot(eye));
    let focal = 22.5f64.to_radians().tan().recip();
    let rows = [
        row(DVec3::Y.cross(back) * focal * 720.0 / 1280.0),
        row(DVec3::Y * focal),
        DVec4::ZERO,
        row(-back),
    ];
    let clip_from_model = DMat4::from_cols(rows[0], rows[1], rows[2], rows[3]).transpose();
    View {
        clip_from_model,
        height: 720.0,
        tolerance: 0.5,
        cull_frustum: true,
        cull_back_faces: Some(eye),
    }
}

fn detail() -> Result<()> {
    let mesh = load("igea.ply")?;
    let options = SimplifyOptions {
        progressive: true,
        ..SimplifyOptions::default()
    };
    let (logged, levels) = timed(1, || {
        simplify(&mesh, 0, options, &mut unwatched).progressive
    });
    let levels = levels.ok_or("no levels")?;
    let (built, hierarchy) = timed(1, || Arc::new(Hierarchy::new(&levels)));
    println!("igea.ply: progressive mesh {logged:.0} ms, hierarchy {built:.0} ms");
    let mut refinement = Refinement::new(hierarchy.clone());
    let sweep = timed(3, || {
        refinement.set_level(hierarchy.finest()) + refinement.set_level(0)
    })
    .0;
    println!("base to input and back {sweep:.1} ms");
    let centre = mesh.bounds().ok_or("it is empty")?.centre();
    for diagonals in [0.5, 1.5, 6.0] {
        let views = (0..60)
            .map(|degree| {
                view(
                    centre,
                    diagonals * mesh.diagonal(),
                    f64::from(degree).to_radians(),
                )
            })
            .collect::<Vec<_>>();
        let orbit = timed(3, || {
            views
                .iter()
                .map(|view| refinement.adapt(view))
                .sum::<usize>()
        })
        .0;
        println!(
            "orbit at {diagonals} diagonals: {} faces, {:.2} ms a frame",
            refinement.triangles().len(),
            orbit / 60.0
        );
    }
    let (prepared, creases) = timed(3, || Creases::new(&mesh));
    println!(
        "creases {prepared:.0} ms, a new angle {:.0} ms",
        timed(3, || creases.shade(30.0)).0
    );
    Ok(())
}
