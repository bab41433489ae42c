//! Images to lay on surfaces.

use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock, Mutex, Weak};
use std::time::SystemTime;

use glam::Vec4;
use rayon::prelude::*;
use versine_formats::data;
use versine_formats::data::{Data, Kind};
use versine_progress::unwatched;

use crate::base::memo::locked;
use crate::{Error, Result};

/// A file, with its length and the time of its last change.
type Version = (PathBuf, u64, Option<SystemTime>);

/// The images in use. An editor compiles its source at every keystroke.
static OPEN: Mutex<Vec<(Version, Weak<Mipmap>)>> = Mutex::new(Vec::new());

static LIGHT: LazyLock<[f32; 256]> = LazyLock::new(|| {
    std::array::from_fn(|byte| match byte as f32 / 255.0 {
        dark @ ..0.04045 => dark / 12.92,
        value => ((value + 0.055) / 1.055).powf(2.4),
    })
});

/// An image, and its halvings down to one texel.
pub(crate) struct Mipmap {
    pub file: PathBuf,
    pub levels: Vec<Level>,
}

pub(crate) struct Level {
    pub size: [u32; 2],
    /// Row by row from the top: light times alpha, encoded as sRGB, and alpha.
    pub texels: Vec<[u8; 4]>,
}

impl Mipmap {
    /// Reads a file, unless it is in use and has not changed.
    pub fn open(path: &Path) -> Result<Arc<Self>> {
        let metadata = path.metadata().map_err(|cause| Error::Read {
            path: path.to_owned(),
            cause,
        })?;
        let version = (path.to_owned(), metadata.len(), metadata.modified().ok());
        let in_use =
            |(known, image): &(Version, Weak<Self>)| image.upgrade().filter(|_| *known == version);
        if let Some(image) = locked(&OPEN).iter().find_map(in_use) {
            return Ok(image);
        }
        let image = Arc::new(Self::read(path)?);
        let mut open = locked(&OPEN);
        open.retain(|(_, image)| image.strong_count() > 0);
        open.push((version, Arc::downgrade(&image)));
        Ok(image)
    }

    fn read(path: &Path) -> Result<Self> {
        puffin::profile_function!();
        let fault = |problem: String| Error::Invalid(format!("{}: {problem}", path.display()));
        let options = data::Options {
            as_kind: Some(Kind::Image),
            ..data::Options::default()
        };
        let file = data::read(path, &options, &mut unwatched);
        let file = file.map_err(|problem| fault(problem.to_string()))?;
        let Some(Data::Image(raster)) = file.map(|file| file.data) else {
            return Err(fault("expected a PNG or JPEG image".to_owned()));
        };
        let premultiplied = |&texel: &[u8; 4]| match texel[3] {
            u8::MAX => texel,
            _ => encode(decode(texel).with_w(1.0) * decode(texel).w),
        };
        let bytes = raster.rgba8();
        let whole = Level {
            size: [raster.width, raster.height].map(|side| side as u32),
            texels: bytes.as_chunks().0.par_iter().map(premultiplied).collect(),
        };
        Ok(Self {
            file: path.to_owned(),
            levels: std::iter::successors(Some(whole), Level::halved).collect(),
        })
    }
}

impl Level {
    /// Each texel is the mean light over the area that it covers, also where a side is odd.
    fn halved(&self) -> Option<Self> {
        let size = self.size.map(|side| (side / 2).max(1));
        let covered = |axis: usize, k: u32| {
            let ratio = f64::from(self.size[axis]) / f64::from(size[axis]);
            let [lo, hi] = [k, k + 1].map(|edge| f64::from(edge) * ratio);
            (lo as u32..self.size[axis].min(hi.ceil() as u32)).map(move |old| {
                let overlap = hi.min(f64::from(old + 1)) - lo.max(f64::from(old));
                (old as usize, (overlap / ratio) as f32)
            })
        };
        let texel = |k: u32| {
            let mut sum = Vec4::ZERO;
            for (y, tall) in covered(1, k / size[0]) {
                for (x, wide) in covered(0, k % size[0]) {
                    sum += decode(self.texels[y * self.size[0] as usize + x]) * (wide * tall);
                }
            }
            encode(sum)
        };
        (size != self.size).then(|| Self {
            size,
            texels: (0..size[0] * size[1]).into_par_iter().map(texel).collect(),
        })
    }
}

fn decode(texel: [u8; 4]) -> Vec4 {
    Vec4::from(texel.map(|byte| LIGHT[usize::from(byte)])).with_w(f32::from(texel[3]) / 255.0)
}

fn encode(light: Vec4) -> [u8; 4] {
    let srgb = light.to_array().map(|light| match light {
        ..0.003_130_8 => 12.92 * light,
        _ => 1.055 * light.powf(1.0 / 2.4) - 0.055,
    });
    [srgb[0], srgb[1], srgb[2], light.w].map(|value| (255.0 * value).round() as u8)
}
