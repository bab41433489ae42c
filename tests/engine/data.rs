//! Terrain, point clouds and images.

mod images;
mod points;
mod terrain;

use versine_engine::{Scene, Settings};

fn opened(name: &str, bytes: impl AsRef<[u8]>) -> Scene {
    Scene::from_bytes(name, bytes.as_ref(), &Settings::default()).unwrap()
}
