//! Runs a chain of filters on the device. A picture is cut into bands of rows, each with enough
//! of its neighbours' rows for the longest chain, so that no buffer outgrows a device's limit.

use std::ops::Range;
use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use glam::DVec2;
use rayon::prelude::*;
use versine_gpu::{Buffer, ComputePipeline, Frames, Gpu, Inputs};

use super::Bitmap;
use crate::{Error, Filter, FilterKind, Result};

const BAND_PIXELS: u32 = 1 << 22;
const MOST_ROWS: u32 = 2048;
/// The side of a work group of filter.comp.
const GROUP: u32 = 8;

/// `Step` in filter.comp.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct StepBlock {
    size: [u32; 2],
    amount: f32,
    kind: u32,
}

pub(super) struct Band {
    /// The rows that it shows.
    pub rows: Range<u32>,
    /// The rows that it holds.
    pub held: Range<u32>,
    /// Those rows of each picture, stretched to the first one's size.
    sources: Vec<Buffer>,
    pub result: Buffer,
}

/// Pictures on the device, and what the last filters made of them.
pub(super) struct Bands {
    pub pictures: Vec<Arc<Bitmap>>,
    pub bands: Vec<Band>,
    applied: Vec<Filter>,
}

impl Bands {
    /// Of at least one picture.
    pub fn new(gpu: &Gpu, pictures: Vec<Arc<Bitmap>>) -> Result<Self> {
        puffin::profile_function!();
        let ([width, height], extent) = (pictures[0].size, pictures[0].extent());
        let (step, margin) = ((BAND_PIXELS / width).min(MOST_ROWS), Filter::MOST as u32);
        let band = |first: u32| {
            let rows = first..height.min(first + step);
            let held = first.saturating_sub(margin)..height.min(rows.end + margin);
            let upload = |picture: &Arc<Bitmap>| {
                let pixel = |k: u32| {
                    let at = DVec2::new((k % width).into(), (held.start + k / width).into());
                    picture.stretched(extent, at)
                };
                let pixels: Vec<_> = (0..width * held.len() as u32)
                    .into_par_iter()
                    .map(pixel)
                    .collect();
                Ok(Buffer::from_data(gpu, "image", &pixels)?)
            };
            let sources: Vec<Buffer> = pictures.iter().map(upload).collect::<Result<_>>()?;
            Ok(Band {
                result: sources[0].clone(),
                rows,
                held,
                sources,
            })
        };
        Ok(Self {
            bands: (0..height)
                .step_by(step as usize)
                .map(band)
                .collect::<Result<_>>()?,
            applied: Vec::new(),
            pictures,
        })
    }

    /// Each blend takes the next picture. Any that are left over are blended in first, evenly.
    pub fn apply(
        &mut self,
        gpu: &Gpu,
        filters: &[Filter],
        pipeline: impl FnOnce() -> Result<ComputePipeline>,
    ) -> Result<()> {
        let (count, is_blend) = (self.pictures.len(), |filter: &&Filter| {
            filter.kind == FilterKind::Blend
        });
        let blends = filters.iter().filter(is_blend).count();
        let Some(spare) = (count - 1).checked_sub(blends) else {
            let needed = blends + 1;
            return Err(Error::Invalid(format!(
                "these filters blend {needed} images, and the scene shows {count}; name the others as inputs too"
            )));
        };
        let even = (0..spare).map(|k| Filter::new(FilterKind::Blend, 1.0 / (k + 2) as f64));
        let chain: Vec<Filter> = even.chain(filters.iter().copied()).collect();
        if chain == self.applied {
            return Ok(());
        }
        puffin::profile_function!();
        let (pipeline, mut frames, width) =
            (pipeline()?, Frames::new(gpu)?, self.pictures[0].size[0]);
        let mut results = Vec::new();
        for band in &self.bands {
            let size = [width, band.held.len() as u32];
            // New ones, since an earlier frame may still be showing the last result.
            let scratch = (0..chain.len().min(2))
                .map(|_| Buffer::zeroed(gpu, "filtered image", band.result.size()));
            let scratch = scratch.collect::<versine_gpu::Result<Vec<_>>>()?;
            let mut others = band.sources[blends + 1..]
                .iter()
                .chain(&band.sources[1..=blends]);
            let (mut frame, mut input) = (frames.begin()?, &band.sources[0]);
            for (filter, output) in chain.iter().zip(scratch.iter().cycle()) {
                let other = is_blend(&filter).then(|| others.next()).flatten();
                let step = StepBlock {
                    size,
                    amount: filter.amount as f32,
                    kind: filter.kind as u32,
                };
                let inputs = Inputs::new()
                    .buffer(0, &frame.upload(&[step])?)
                    .buffer(1, input.as_ref())
                    .buffer(2, other.unwrap_or(input).as_ref())
                    .buffer(3, output.as_ref());
                let [columns, rows] = size.map(|side| side.div_ceil(GROUP));
                frame.dispatch(&pipeline, &inputs, [columns, rows, 1])?;
                input = output;
            }
            let id = frame.submit()?;
            frames.wait(id)?;
            results.push(input.clone());
        }
        // Only now, so that a failure leaves no band with other filters than the rest.
        for (band, result) in self.bands.iter_mut().zip(results) {
            band.result = result;
        }
        self.applied = chain;
        Ok(())
    }
}
