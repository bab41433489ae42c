//! Draws a formula and saves it as a PNG.
//!
//! `cargo run -p versine-engine --example formula_to_png -- "z = sin(x) cos(y)" waves.png`

use std::error::Error;
use std::fs::File;

use versine_engine::{DeviceOptions, Renderer, Scene};

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let formula = arguments.next().unwrap_or("z = sin(x) cos(y)".to_owned());
    let path = arguments.next().unwrap_or("formula.png".to_owned());

    let scene = Scene::from_formula(&formula)?;
    let mut settings = scene.settings();
    settings.size = [960, 540];
    settings.set("axes", "true")?;

    let mut renderer = Renderer::new(&DeviceOptions::default())?;
    let (image, _) = renderer.render(&scene, &settings)?;
    image.write_png(File::create(&path)?)?;
    println!("wrote {path}");
    Ok(renderer.close()?)
}
