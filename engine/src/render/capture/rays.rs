//! Measures traced rays against the truth in `f64`.

use glam::DVec2;
use rayon::prelude::*;

use crate::Image;
use crate::base::lens::Lens;
use crate::base::stats::DEPTH_ALLOWANCE;
use crate::scene::RayDepths;

/// About how many pixels are traced again.
const SAMPLES: u32 = 1 << 14;

/// Of an even sample of pixels, how many differ from the truth and how many show the surface in either.
/// `depths` was drawn for [`Purpose::Depth`](crate::render::technique::Purpose::Depth).
pub(crate) fn differing_rays(
    depths: &Image,
    lens: &Lens,
    truth: &RayDepths<'_>,
    tolerance: f64,
) -> [usize; 2] {
    puffin::profile_function!();
    let stride = (u64::from(depths.width) * u64::from(depths.height) / u64::from(SAMPLES))
        .isqrt()
        .max(1) as usize;
    // Rows are staggered, so that a thin upright fault is met too.
    let row = |(k, y): (usize, u32)| {
        ((k % stride) as u32..depths.width)
            .step_by(stride)
            .map(move |x| [x, y])
    };
    let pixels: Vec<[u32; 2]> = (0..depths.height)
        .step_by(stride)
        .enumerate()
        .flat_map(row)
        .collect();
    let differs = |[x, y]: [u32; 2]| {
        let [high, middle, low, alpha] = depths.pixel(x, y)?;
        let beyond_target = f32::from_be_bytes([high, middle, low, 0x80]);
        let drawn = (alpha > 0).then(|| lens.target_distance + f64::from(beyond_target));
        let centre = DVec2::new(x.into(), y.into()) + 0.5;
        match (
            drawn,
            truth(lens, &lens.ray(lens.image_to_centred(centre.into()))),
        ) {
            (None, None) => None,
            (Some(drawn), Some(depth)) => {
                Some((drawn - depth).abs() * lens.scale_at(depth) > DEPTH_ALLOWANCE * tolerance)
            }
            _ => Some(true),
        }
    };
    let shown: Vec<bool> = pixels.into_par_iter().filter_map(differs).collect();
    [
        shown.iter().filter(|&&differs| differs).count(),
        shown.len(),
    ]
}
