//! Volumes, by a ray for each pixel.
//!
//! Isosurfaces and slices come first, and write their depth. Fog is then laid over them: in one
//! pass that ends at them, or, among other plots, in slabs from the back that the depth test cuts.

use std::sync::Arc;

use glam::DVec3;
use versine_geometry::data::{Grid, Lattice};
use versine_gpu::{Filter, Gpu, Texture, TextureDesc, TextureFormat, TextureSize, Wrap};

use super::Volume;
use super::bricks::Bricks;
use super::rays::{Medium, Part, Rays};
use super::table::Classification;
use crate::Result;
use crate::kinds::fields::bindings::{filter_for, scale_for};
use crate::kinds::fields::coarsened;
use crate::kinds::fields::scalars::Scalars;
use crate::render::cache::{FrameCache, reuse};
use crate::render::drawing::Data;
use crate::render::technique::{DrawList, DrawOrder, FrameContext, Purpose, Technique};
use crate::scene::Figure;
use crate::scene::paint::Scale;

const SHARES_BINDING: u32 = 4;
const CLEARANCES_BINDING: u32 = 5;

/// The steps along the grid's diagonal. Isosurfaces take twice as many, and lavapipe ends all
/// loops of a fragment after 65,535 rounds.
const STEPS: [f64; 2] = [64.0, 4096.0];
const SLABS: u32 = 64;

#[derive(Default)]
pub(crate) struct Volumes {
    kept: FrameCache<(VolumeTextures, Option<Classified>)>,
}

/// Scalars on the device.
struct VolumeTextures {
    scalars: Arc<Scalars>,
    /// Coarser than theirs if the device needs that.
    lattice: Lattice,
    shares: Texture,
    bricks: Bricks,
}

/// What follows from the scalars and a look.
struct Classified {
    classification: Classification,
    clearances: Texture,
    reach: Option<[DVec3; 2]>,
}

impl Technique for Volumes {
    fn draw(&mut self, frame: &FrameContext<'_>, list: &mut DrawList<'_>) -> Result<()> {
        puffin::profile_function!();
        if frame.purpose != Purpose::Picture {
            return Ok(());
        }
        let found = frame
            .plots
            .iter()
            .enumerate()
            .filter_map(|(shown, posed)| Some((shown, posed.figure::<Volume>()?)));
        let mut volumes: Vec<_> = found
            .filter(|(_, volume)| volume.defect().is_none())
            .collect();
        let depth = |volume: &Volume| {
            frame
                .lens
                .view(volume.bounds().centre() * frame.lens.stretch)
                .z
        };
        volumes.sort_by(|a, b| depth(&b.1).total_cmp(&depth(&a.1)));

        let mut fogs = Vec::new();
        for (shown, volume) in volumes {
            let Some(grid) = volume.scalars.support.grid() else {
                continue;
            };
            let scale = scale_for(frame, shown, &volume.scalars);
            let (resident, slot) = self.kept.get(
                |(known, _)| Arc::ptr_eq(&known.scalars, &volume.scalars),
                || Ok((VolumeTextures::new(frame.gpu, grid, &volume.scalars)?, None)),
            )?;
            let fits = |known: &Classified| known.classification.fits(&volume, &scale);
            let classified = reuse(slot, fits, || resident.classify(frame.gpu, &volume, &scale))?;
            if resident.lattice != grid.lattice {
                let (name, [nx, ny, nz]) =
                    (frame.plots[shown].plot.name(), resident.lattice.dimensions);
                list.stats.notices.push(format!("`{name}` is too large for this device, so it is drawn from {nx} x {ny} x {nz} samples"));
            }
            if let Some(medium) = resident.medium(frame, &volume, classified) {
                let rays = Rays {
                    frame,
                    volume: &volume,
                    medium,
                    classification: &classified.classification,
                    scale: &scale,
                };
                if !volume.isovalues.is_empty() || !volume.slices.is_empty() {
                    let solid = rays.draw(list, Part::Solid, "fields/volume/solid.frag")?;
                    list.passes.traced.extend(solid);
                }
                if volume.has_fog {
                    fogs.extend(rays.draw(list, Part::Fog, "fields/volume/fog.frag")?);
                }
            }
        }
        self.kept.end_frame();
        list.passes.traced.extend(fogs);
        Ok(())
    }

    fn order(&self) -> DrawOrder {
        DrawOrder::Volumes
    }
}

pub(super) fn texture(
    gpu: &Gpu,
    name: &str,
    size: TextureSize,
    (format, filter): (TextureFormat, Filter),
    bytes: &[u8],
) -> Result<Texture> {
    Ok(Texture::new(
        gpu,
        &TextureDesc {
            name,
            size,
            format,
            filter,
            wrap: Wrap::Clamp,
        },
        bytes,
    )?)
}

fn solid_size(counts: [usize; 3]) -> TextureSize {
    TextureSize::D3(counts.map(|count| count as u32))
}

impl VolumeTextures {
    fn new(gpu: &Gpu, grid: &Grid, scalars: &Arc<Scalars>) -> Result<Self> {
        puffin::profile_function!();
        let limits = &gpu.info().limits;
        // Half of an allocation leaves room for the driver's padding.
        let most = limits.max_allocation.min(1 << 31) as usize / (2 * size_of::<f32>());
        let lattice = coarsened(&grid.lattice, limits.max_image_size_3d as usize, most);
        let coarse = (lattice != grid.lattice).then(|| grid.resampled(lattice));
        let array = &coarse.as_ref().unwrap_or(grid).arrays[scalars.index];
        let mut shares: Vec<f32> = array.scalars().map(|value| scalars.stored(value)).collect();
        let bricks = Bricks::new(&shares, lattice.dimensions);
        shares
            .iter_mut()
            .filter(|share| share.is_nan())
            .for_each(|share| *share = Scalars::HOLE);
        let kind = (
            TextureFormat::R32Float,
            filter_for(TextureFormat::R32Float, gpu),
        );
        Ok(Self {
            scalars: Arc::clone(scalars),
            shares: texture(
                gpu,
                "volume",
                solid_size(lattice.dimensions),
                kind,
                bytemuck::cast_slice(&shares),
            )?,
            lattice,
            bricks,
        })
    }

    fn classify(&self, gpu: &Gpu, volume: &Volume, scale: &Scale) -> Result<Classified> {
        puffin::profile_function!();
        let classification = Classification::new(gpu, volume, scale)?;
        let occupancy = self.bricks.occupancy(|[lo, hi]| {
            let crosses = |&value: &f64| (lo..=hi).contains(&(self.scalars.share(value) as f32));
            (volume.has_fog && classification.table.shows([lo, hi]))
                || volume.isovalues.iter().any(crosses)
        });
        Ok(Classified {
            classification,
            clearances: texture(
                gpu,
                "clearances",
                solid_size(self.bricks.counts),
                (TextureFormat::R8, Filter::Nearest),
                &occupancy.clearances,
            )?,
            reach: occupancy
                .reach
                .map(|[lo, hi]| [lo, hi.min(self.lattice.last())]),
        })
    }

    /// `None` if there is nothing to see.
    fn medium(
        &self,
        frame: &FrameContext<'_>,
        volume: &Volume,
        classified: &Classified,
    ) -> Option<Medium> {
        let last = self.lattice.last();
        let [longest, shortest] = STEPS.map(|steps| last.length() / steps);
        let textures = [
            (SHARES_BINDING, &self.shares),
            (CLEARANCES_BINDING, &classified.clearances),
        ];
        Some(Medium {
            lattice: self.lattice,
            reach: if volume.slices.is_empty() {
                classified.reach?
            } else {
                [DVec3::ZERO, last]
            },
            step: frame
                .settings
                .volume
                .sampling
                .recip()
                .clamp(shortest, longest),
            brick: self.bricks.side as f64,
            slabs: SLABS,
            inputs: textures
                .map(|(binding, texture)| (binding, Data::Texture(texture.clone())))
                .into(),
        })
    }
}
