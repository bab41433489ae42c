//! Binary glTF 2.0: the triangles of a scene, and their vertex colours.

mod accessor;
mod read;
mod write;

pub(super) use read::read;
pub(super) use write::write;

pub(super) const MAGIC: &[u8] = b"glTF";

/// glTF holds colours as linear light.
fn to_linear(srgb: f64) -> f64 {
    if srgb <= 0.04045 {
        srgb / 12.92
    } else {
        ((srgb + 0.055) / 1.055).powf(2.4)
    }
}

fn to_srgb(linear: f64) -> f64 {
    if linear <= 0.003_130_8 {
        linear * 12.92
    } else {
        1.055 * linear.powf(1.0 / 2.4) - 0.055
    }
}
