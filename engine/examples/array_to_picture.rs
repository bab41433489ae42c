//! Draws an array that the program computes: the density of a hydrogen atom's 3d electron.
//!
//! `cargo run -p versine-engine --example array_to_picture -- orbital.png`

use std::error::Error;
use std::fs::File;

use versine_engine::{Dataset, DeviceOptions, Renderer, Scene};

const SAMPLES: usize = 64;
/// Half the side of the box, in Bohr radii.
const REACH: f64 = 20.0;

fn density([x, y, z]: [f64; 3]) -> f64 {
    let r = (x * x + y * y + z * z).sqrt();
    ((3.0 * z * z - r * r) * (-r / 3.0).exp()).powi(2)
}

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args().nth(1).unwrap_or("orbital.png".to_owned());

    let step = 2.0 * REACH / (SAMPLES - 1) as f64;
    let position = |index: usize| {
        [1, SAMPLES, SAMPLES * SAMPLES]
            .map(|stride| (index / stride % SAMPLES) as f64 * step - REACH)
    };
    let values: Vec<f64> = (0..SAMPLES.pow(3)).map(position).map(density).collect();
    let dataset = Dataset::volume([SAMPLES; 3], &values)
        .with_origin([-REACH; 3])
        .with_spacing([step; 3]);

    let scene = Scene::from_dataset("orbital", dataset)?;
    let mut settings = scene.settings();
    settings.size = [720, 540];

    let mut renderer = Renderer::new(&DeviceOptions::default())?;
    let (image, _) = renderer.render(&scene, &settings)?;
    image.write_png(File::create(&path)?)?;
    println!("wrote {path}");
    Ok(renderer.close()?)
}
