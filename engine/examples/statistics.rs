//! Reads what a frame cost on each path, and measures its error.
//!
//! `cargo run -p versine-engine --example statistics -- "z = sin(x) cos(y)"`

use versine_engine::{DeviceOptions, Path, Renderer, Result, Scene};

fn main() -> Result<()> {
    let formula = std::env::args().nth(1);
    let scene = Scene::from_formula(formula.as_deref().unwrap_or("z = sin(x) cos(y)"))?;
    let mut renderer = Renderer::new(&DeviceOptions::default())?;
    println!("{}", renderer.device_name());
    println!("path          tolerance  triangles  error (px)  frame (ms)");
    for path in [Path::Tessellation, Path::Geometry] {
        for tolerance in [2.0, 0.5] {
            let mut settings = scene.settings();
            (settings.path, settings.tolerance) = (path, tolerance);
            // The first frame pays for compiling.
            renderer.time(&scene, &settings)?;
            let stats = renderer.time(&scene, &settings)?;
            let error = renderer.verify(&scene, &settings)?;
            println!(
                "{:<13} {tolerance:>9} {:>10} {:>11.3} {:>11.2}",
                stats.path.to_string(),
                stats.triangles,
                error.max_px,
                stats.frame_ms
            );
        }
    }
    renderer.close()
}
