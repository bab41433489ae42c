//! Equations beside the fidget crate's JIT renderer.
//!
//! `cargo bench -p versine-tools --features fidget --bench implicit [-- PART_OF_A_NAME]`
//!
//! Both draw the same expression graph in the same box, orthographically from above, on every core.
//! Versine's time is a whole lit frame on the software device, without compiling shaders. fidget's
//! is its depth and normal image, with as many voxels in depth as across. fidget fills f < 0 where
//! Versine draws f = 0, so the two cover the same pixels only for closed surfaces.

mod clock;

use std::collections::HashMap;
use std::time::Instant;

use anyhow::{Result, anyhow, bail};
use fidget::context::Tree;
use fidget::jit::JitShape;
use fidget::raster::voxel::{RenderConfig, RenderSize};
use versine_engine::{DeviceOptions, Renderer, Scene};
use versine_lang::{Binary, Expr, Node, Unary, compile, formula_to_source};

const SIDE: u32 = 1024;
const ROUNDS: usize = 9;

/// A name, an equation, and half the side of its box.
const CASES: [(&str, &str, f64); 7] = [
    ("sphere", "x^2 + y^2 + z^2 = 1", 1.25),
    (
        "heart",
        "(x^2 + 2.25z^2 + y^2 - 1)^3 = x^2 y^3 + 0.1125 z^2 y^3",
        1.5,
    ),
    (
        "barth",
        "4.236068(x^2 + y^2 + z^2 - 1)^2 = 4(2.618034x^2 - y^2)(2.618034y^2 - z^2)(2.618034z^2 - x^2)",
        2.0,
    ),
    ("gyroid", "sin x cos y + sin y cos z + sin z cos x = 0", 5.0),
    (
        "gyroid-ball",
        "max(abs(sin x cos y + sin y cos z + sin z cos x) - 0.2, sqrt(x^2 + y^2 + z^2) - 9) = 0",
        10.0,
    ),
    ("thin-torus", "(sqrt(x^2 + y^2) - 1)^2 + z^2 = 0.0001", 1.25),
    (
        "tangle",
        "x^4 - 5x^2 + y^4 - 5y^2 + z^4 - 5z^2 + 11.8 = 0",
        2.5,
    ),
];

fn main() -> Result<()> {
    let wanted = std::env::args().skip(1).find(|word| !word.starts_with('-'));
    let mut options = DeviceOptions::default();
    options.device = Some("llvmpipe".to_owned());
    let mut renderer = Renderer::new(&options)?;
    println!(
        "{SIDE}x{SIDE} on {} and {} threads; medians of {ROUNDS} frames, in ms",
        renderer.device_name(),
        std::thread::available_parallelism()?
    );
    println!(
        "{:<12} {:>8} {:>8} {:>6} {:>8} {:>8} {:>6} {:>9} {:>9}",
        "", "versine", "fidget", "ratio", "CPU v.", "CPU f.", "ratio", "pixels v.", "pixels f."
    );
    for (name, equation, reach) in CASES {
        if wanted.as_ref().is_none_or(|part| name.contains(part)) {
            run(&mut renderer, name, equation, reach)?;
        }
    }
    Ok(renderer.close()?)
}

fn run(renderer: &mut Renderer, name: &str, equation: &str, reach: f64) -> Result<()> {
    let scene = Scene::from_formula(equation)?;
    let mut settings = scene.settings();
    settings.size = [SIDE; 2];
    (settings.eye, settings.target) = (Some([0.0, 0.0, reach]), Some([0.0; 3]));
    settings.ranges = ["x", "y", "z"]
        .map(|axis| (axis.to_owned(), [-reach, reach]))
        .into();
    for (key, value) in [
        ("up", "y"),
        ("fov", "90"),
        ("projection", "orthographic"),
        ("background", "transparent"),
    ] {
        settings.set(key, value)?;
    }
    let (picture, _) = renderer.render(&scene, &settings)?;
    let covered = picture.rgba.chunks(4).filter(|pixel| pixel[3] > 0).count();

    let shape = JitShape::from(tree(equation)?);
    let mut config = RenderConfig::from_size(RenderSize::from(SIDE));
    config.world_to_model = config.world_to_model.append_scaling(reach as f32);
    let peer = || {
        let bound = shape.clone().try_into();
        anyhow::Ok(config.run(bound.map_err(|_| anyhow!("{name} has sliders"))?))
    };
    let filled = peer()?.iter().filter(|pixel| pixel.depth > 0).count();

    // In turns, so that both meet the same load.
    let (mut ours, mut theirs) = (Vec::new(), Vec::new());
    for _ in 0..ROUNDS {
        ours.push(timed(|| Ok(renderer.time(&scene, &settings)?))?);
        theirs.push(timed(peer)?);
    }
    let ([wall, cpu], [peer_wall, peer_cpu]) = (medians(&mut ours), medians(&mut theirs));
    println!(
        "{name:<12} {wall:>8.1} {peer_wall:>8.1} {:>6.2} {cpu:>8.1} {peer_cpu:>8.1} {:>6.2} {covered:>9} {filled:>9}",
        wall / peer_wall,
        cpu / peer_cpu
    );
    Ok(())
}

/// Wall and CPU time in milliseconds.
fn timed<T>(work: impl FnOnce() -> Result<T>) -> Result<[f64; 2]> {
    let cpu = || 1e3 * clock::cpu_seconds();
    let (start, used) = (Instant::now(), cpu());
    std::hint::black_box(work()?);
    Ok([start.elapsed().as_secs_f64() * 1e3, cpu() - used])
}

fn medians(times: &mut [[f64; 2]]) -> [f64; 2] {
    [0, 1].map(|clock| {
        times.sort_by(|a, b| a[clock].total_cmp(&b[clock]));
        times[times.len() / 2][clock]
    })
}

/// Versine's graph of the equation, operation for operation.
fn tree(equation: &str) -> Result<Tree> {
    let program = formula_to_source(equation)
        .and_then(|source| compile(&source))
        .map_err(|errors| anyhow!("{errors}"))?;
    let (graph, root) = (&program.graph, program.plots[0].outputs[0]);
    let mut trees: HashMap<Node, Tree> = HashMap::new();
    for node in graph.reachable(&[root]) {
        let of = |operand: Node| trees[&operand].clone();
        let tree = match graph.expr(node) {
            Expr::Constant(value) => Tree::from(value as f32),
            Expr::Input(axis) => [Tree::x, Tree::y, Tree::z][axis](),
            Expr::Unary(Unary::Neg, a) => -of(a),
            Expr::Unary(Unary::Abs, a) => of(a).abs(),
            Expr::Unary(Unary::Sqrt, a) => of(a).sqrt(),
            Expr::Unary(Unary::Sin, a) => of(a).sin(),
            Expr::Unary(Unary::Cos, a) => of(a).cos(),
            Expr::Unary(Unary::PowInt(2), a) => of(a).square(),
            Expr::Unary(Unary::PowInt(3), a) => of(a).square() * of(a),
            Expr::Unary(Unary::PowInt(4), a) => of(a).square().square(),
            Expr::Binary(Binary::Add, a, b) => of(a) + of(b),
            Expr::Binary(Binary::Sub, a, b) => of(a) - of(b),
            Expr::Binary(Binary::Mul, a, b) => of(a) * of(b),
            Expr::Binary(Binary::Max, a, b) => of(a).max(of(b)),
            other => bail!("the benchmark does not translate {other:?}"),
        };
        trees.insert(node, tree);
    }
    Ok(trees[&root].clone())
}
