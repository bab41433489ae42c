//! What a formula costs before it is on screen: by its length, by the number of plots, and where it is singular.
//!
//! Run it with `MESA_SHADER_CACHE_DISABLE=true`, or the driver remembers the shaders of the last run.

use std::time::Instant;

use anyhow::Result;
use versine_engine::{DeviceOptions, PlannerKind, Renderer, Scene};

const SINGULAR: [(&str, &str); 4] = [
    ("hemisphere", "z = sqrt(16 - x^2 - y^2)"),
    ("spiral stair", "z = atan2(y, x)"),
    ("steep ring", "z = abs(x^2 + y^2 - 9)^0.2"),
    (
        "striped sphere",
        "((sin(5u + 3v) > 0.4) cos u sin v, (sin(5u + 3v) > 0.4) sin u sin v, (sin(5u + 3v) > 0.4) cos v)",
    ),
];

/// Spread over a range with no pattern.
fn number(index: u32, [lo, hi]: [f64; 2]) -> String {
    format!(
        "{:.4}",
        lo + (hi - lo) * (f64::from(index + 1).powi(2) * 0.618_034).fract()
    )
}

/// With `unlike`, no two terms have the same shape.
fn sines(count: u32, unlike: bool) -> String {
    let term = |k: u32| {
        let [a, b, c, d] = [0, 1, 2, 3].map(|own| number(5 * k + own, [0.2, 2.0]));
        let wave = |place: u32| {
            if unlike {
                ["sin", "cos", "atan", "tanh"][(k >> (2 * place)) as usize % 4]
            } else {
                "sin"
            }
        };
        let product = format!("{}({a}*x + {b})*{}({c}*y + {d})", wave(0), wave(1));
        let product = if unlike {
            format!("{}({product})", wave(2))
        } else {
            product
        };
        format!("{}*{product}", number(5 * k + 4, [0.01, 0.1]))
    };
    let terms: Vec<String> = (0..count).map(term).collect();
    format!("f(x, y : real) : real = {}; plot f;", terms.join(" + "))
}

fn ellipsoids(count: u32) -> String {
    let plot = |k: u32| {
        let [x, y, z] = [0, 1, 2].map(|own| number(6 * k + own, [1.0, 11.0]));
        let [a, b, c] = [3, 4, 5].map(|own| number(6 * k + own, [0.2, 0.6]));
        format!(
            "f{k}(u, v : real) : vec3 = vec3({x} + {a}*cos(u)*sin(v), {y} + {b}*sin(u)*sin(v), {z} + {c}*cos(v));
             plot f{k} {{ u: [0, TAU], v: [0, PI] }};"
        )
    };
    (0..count).map(plot).collect()
}

fn main() -> Result<()> {
    println!(
        "{}\n",
        Renderer::new(&DeviceOptions::default())?.device_name()
    );
    println!("| scene | planner | first picture, s | the next, s |");
    let like =
        [30, 300, 1000].map(|count| (format!("{count} products of sines"), sines(count, false)));
    let unlike = [30, 300].map(|count| (format!("{count} unlike terms"), sines(count, true)));
    let knot = (
        "knot".to_owned(),
        include_str!("../tests/fixtures/knot.surf").to_owned(),
    );
    let plots = [1, 200].map(|count| (format!("{count} ellipsoids"), ellipsoids(count)));
    for (name, source) in like.into_iter().chain(unlike).chain([knot]).chain(plots) {
        let (mut renderer, start) = (Renderer::new(&DeviceOptions::default())?, Instant::now());
        let scene = Scene::from_source(&name, &source)?;
        let (_, stats) = renderer.render(&scene, &scene.settings())?;
        let first = start.elapsed().as_secs_f64();
        renderer.render(&scene, &scene.settings())?;
        let next = start.elapsed().as_secs_f64() - first;
        println!("| {name} | {} | {first:.2} | {next:.2} |", stats.planner);
    }

    println!("\n| scene | triangles | planning, ms |");
    let mut renderer = Renderer::new(&DeviceOptions::default())?;
    for (name, formula) in SINGULAR {
        let scene = Scene::from_formula(formula)?;
        let mut settings = scene.settings();
        settings.planner = PlannerKind::Cpu;
        let stats = renderer.time(&scene, &settings)?;
        println!("| {name} | {} | {:.0} |", stats.triangles, stats.plan_ms);
    }
    Ok(())
}
