//! Volumes, by a ray for each pixel.
//!
//! Isosurfaces and slices come first, and write their depth. Fog is then laid over them: in one
//! pass that ends at them, or, among other plots, in slabs from the back that the depth test cuts.

mod bricks;
mod table;

use std::sync::Arc;

use glam::{DVec2, DVec3, DVec4};
use versine_geometry::data::Lattice;
use versine_gpu::{
    Blend, Depth, Filter, Gpu, GraphicsDesc, Texture, TextureDesc, TextureFormat, TextureSize,
    Topology, Wrap,
};

use bricks::Bricks;
use table::Table;

use super::sampled::{blocks, defines, filter_for, reuse, scale_for};
use super::{Purpose, Sheet, Stage, Technique};
use crate::bounds::Bounds;
use crate::drawing::{Count, Data, Draw};
use crate::lens::Lens;
use crate::paint::Scale;
use crate::pipelines::Recipe;
use crate::sampled::{Scalars, Volume, coarsened};
use crate::scene::Figure;
use crate::{Colormap, CuttingPlane, Result, TransferPoint};

const SHARES_BINDING: u32 = 4;
const CLEARANCES_BINDING: u32 = 5;
const TABLE_BINDING: u32 = 6;
/// The steps along the grid's diagonal. Isosurfaces take twice as many, and lavapipe ends all
/// loops of a fragment after 65,535 rounds.
const STEPS: [f64; 2] = [64.0, 4096.0];
const SLABS: u32 = 64;
/// Shares stay within this, and a hole is far below.
const LARGEST_SHARE: f64 = 1e6;
const HOLE: f32 = -1e30;

#[derive(Default)]
pub(super) struct Volumes {
    /// Those of the last frame.
    kept: Vec<(Resident, Classified)>,
}

/// Scalars on the device.
struct Resident {
    scalars: Arc<Scalars>,
    /// Coarser than theirs if the device needs that.
    lattice: Lattice,
    shares: Texture,
    bricks: Bricks,
}

/// The transfer function if there is fog, the isovalues, and the colour scale.
type Look = (Option<Vec<TransferPoint>>, Vec<f64>, [f64; 2], Colormap);

/// What follows from the scalars and a look.
struct Classified {
    look: Look,
    table: Texture,
    table_range: [f64; 2],
    clearances: Texture,
    reach: Option<[DVec3; 2]>,
}

impl Technique for Volumes {
    fn draw(&mut self, stage: &Stage<'_>, sheet: &mut Sheet<'_>) -> Result<()> {
        puffin::profile_function!();
        if stage.purpose != Purpose::Picture {
            return Ok(());
        }
        let found = stage
            .plots
            .iter()
            .enumerate()
            .filter_map(|(shown, posed)| Some((shown, posed.figure::<Volume>()?)));
        let mut volumes: Vec<_> = found
            .filter(|(_, volume)| volume.defect().is_none())
            .collect();
        let depth = |volume: &Volume| stage.lens.view(volume.bounds().centre()).z;
        volumes.sort_by(|a, b| depth(&b.1).total_cmp(&depth(&a.1)));

        let (mut spare, mut fogs) = (std::mem::take(&mut self.kept), Vec::new());
        for (shown, volume) in volumes {
            let scale = scale_for(stage, shown, &volume.scalars);
            let look = (
                volume.has_fog.then(|| volume.transfer.clone()),
                volume.isovalues.clone(),
                scale.range,
                scale.colormap,
            );
            let (resident, classified) = reuse(&mut spare, |(known, _)| {
                Arc::ptr_eq(&known.scalars, &volume.scalars)
            })
            .unzip();
            let resident =
                resident.map_or_else(|| Resident::new(stage.gpu, &volume.scalars), Ok)?;
            let classified = classified.filter(|known| known.look == look);
            let classified = classified
                .map_or_else(|| resident.classify(stage.gpu, &volume, &scale, look), Ok)?;
            if resident.lattice != volume.scalars.grid.lattice {
                let (name, [nx, ny, nz]) =
                    (stage.plots[shown].plot.name(), resident.lattice.dimensions);
                sheet.stats.notices.push(format!("`{name}` is too large for this device, so it is drawn from {nx} x {ny} x {nz} samples"));
            }
            let rays = Rays {
                stage,
                volume: &volume,
                resident: &resident,
                classified: &classified,
                scale,
            };
            let [solid, fog] = rays.draws(sheet)?;
            sheet.traced.extend(solid);
            fogs.extend(fog);
            self.kept.push((resident, classified));
        }
        sheet.traced.extend(fogs);
        Ok(())
    }
}

fn texture(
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

impl Resident {
    fn new(gpu: &Gpu, scalars: &Arc<Scalars>) -> Result<Self> {
        puffin::profile_function!();
        let (limits, grid) = (&gpu.info().limits, &scalars.grid);
        // Half of an allocation leaves room for the driver's padding.
        let most = limits.max_allocation.min(1 << 31) as usize / (2 * size_of::<f32>());
        let lattice = coarsened(&grid.lattice, limits.max_image_size_3d as usize, most);
        let coarse = (lattice != grid.lattice).then(|| grid.resampled(lattice));
        let array = &coarse.as_ref().unwrap_or(grid).arrays[scalars.index];
        let share = |value| scalars.share(value).clamp(-LARGEST_SHARE, LARGEST_SHARE) as f32;
        let mut shares: Vec<f32> = array.scalars().map(share).collect();
        let bricks = Bricks::new(&shares, lattice.dimensions);
        shares
            .iter_mut()
            .filter(|share| share.is_nan())
            .for_each(|share| *share = HOLE);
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

    fn classify(
        &self,
        gpu: &Gpu,
        volume: &Volume,
        scale: &Scale,
        look: Look,
    ) -> Result<Classified> {
        puffin::profile_function!();
        let table = Table::new(volume, scale);
        let occupancy = self.bricks.occupancy(|[lo, hi]| {
            let crosses = |&value: &f64| (lo..=hi).contains(&(self.scalars.share(value) as f32));
            (volume.has_fog && table.shows([lo, hi])) || volume.isovalues.iter().any(crosses)
        });
        let (square, texels) = (TextureSize::D2([table::SIDE as u32; 2]), table.texels());
        let [floats, bytes] =
            [TextureFormat::Rgba32Float, TextureFormat::R8].map(|format| (format, Filter::Nearest));
        Ok(Classified {
            look,
            table: texture(
                gpu,
                "transfer function",
                square,
                floats,
                bytemuck::cast_slice(&texels),
            )?,
            table_range: [table.range[0], table.entries_per_share()],
            clearances: texture(
                gpu,
                "clearances",
                solid_size(self.bricks.counts),
                bytes,
                &occupancy.clearances,
            )?,
            reach: occupancy
                .reach
                .map(|[lo, hi]| [lo, hi.min(self.lattice.last())]),
        })
    }
}

/// One volume in one frame.
struct Rays<'a> {
    stage: &'a Stage<'a>,
    volume: &'a Volume,
    resident: &'a Resident,
    classified: &'a Classified,
    scale: Scale,
}

impl Rays<'_> {
    /// The draws of its solid parts and of its fog.
    fn draws(&self, sheet: &mut Sheet<'_>) -> Result<[Option<Draw>; 2]> {
        let (stage, volume, asked) = (self.stage, self.volume, &self.stage.settings.volume);
        let Some(values) = self.values() else {
            return Ok([None, None]);
        };
        let in_slabs = stage.plots.len() > 1;
        let switches = [
            ("FILTERED", TextureFormat::R32Float.can_filter(stage.gpu)),
            ("ISOSURFACES", !volume.isovalues.is_empty()),
            ("SHADED", asked.shading),
            ("SLABS", in_slabs),
        ];
        let mut generated = defines(stage, &values, &switches);
        let counts = [
            ("SLICES", volume.slices.len()),
            ("CUTS", asked.cuts.len()),
            ("TABLE_SIDE", table::SIDE),
        ];
        generated
            .defines
            .extend(counts.map(|(name, count)| (name, count.to_string())));
        let mut buffers = blocks(stage, &self.scale, &volume.scalars, volume.color, &values);
        let textures = [
            (SHARES_BINDING, &self.resident.shares),
            (CLEARANCES_BINDING, &self.classified.clearances),
            (TABLE_BINDING, &self.classified.table),
        ];
        buffers
            .extend(textures.map(|(binding, texture)| (binding, Data::Texture(texture.clone()))));

        let mut draw = |name, file, depth, blend, instances| -> Result<Draw> {
            let files = vec!["volume/rectangle.vert", file];
            let recipe = Recipe {
                name,
                files,
                generated: generated.clone(),
                samples: stage.samples,
            };
            let state = GraphicsDesc {
                topology: Topology::TriangleStrip,
                depth,
                blend,
                ..GraphicsDesc::default()
            };
            let pipeline = sheet.pipelines.get(recipe, state)?;
            Ok(Draw {
                name,
                pipeline,
                buffers: buffers.clone(),
                vertices: None,
                count: Count::Vertices(4),
                instances,
            })
        };
        let has_solids = !volume.isovalues.is_empty() || !volume.slices.is_empty();
        let solid = has_solids.then(|| {
            draw(
                "isosurfaces",
                "volume/solid.frag",
                Depth::TestAndWrite,
                Blend::Off,
                1,
            )
        });
        let (depth, slabs) = if in_slabs {
            (Depth::Test, SLABS)
        } else {
            (Depth::Off, 1)
        };
        let fog = volume
            .has_fog
            .then(|| draw("fog", "volume/fog.frag", depth, Blend::Premultiplied, slabs));
        Ok([solid.transpose()?, fog.transpose()?])
    }

    /// What layout.glsl names. `None` if there is nothing to see.
    fn values(&self) -> Option<Vec<DVec4>> {
        let (lens, volume, lattice) = (&self.stage.lens, self.volume, &self.resident.lattice);
        let (asked, last) = (&self.stage.settings.volume, lattice.last());
        let [lo, hi] = if volume.slices.is_empty() {
            self.classified.reach?
        } else {
            [DVec3::ZERO, last]
        };
        let corners = Bounds { lo, hi }
            .corners()
            .map(|indices| lattice.position(indices));
        let seen = Bounds::around(corners.map(|corner| lens.view(corner)));
        let (near, far) = (seen.lo.z.max(lens.depths[0]), seen.hi.z);
        if far <= near {
            return None;
        }

        let (rows, target) = (
            lattice.inverse_steps(),
            lattice.inverse_steps() * (lens.target - lattice.origin),
        );
        let step = asked
            .sampling
            .recip()
            .clamp(last.length() / STEPS[1], last.length() / STEPS[0]);
        let [table_start, table_pace] = self.classified.table_range;
        // A level that no share reaches stands for none.
        let level = |k: usize| {
            volume
                .isovalues
                .get(k)
                .map_or(f64::MAX, |&value| volume.scalars.share(value))
                .clamp(-1e9, 1e9)
        };
        let mut values: Vec<DVec4> = (0..3).map(|k| rows.row(k).extend(target[k])).collect();
        values.extend([
            lo.extend(step),
            hi.extend(volume.density),
            last.extend(self.resident.bricks.side as f64),
            DVec4::new(
                table_start,
                table_pace,
                far - lens.target_distance,
                (far - near) / f64::from(SLABS),
            ),
            rectangle(lens, corners, seen.lo.z > lens.depths[0]),
            DVec4::from([0, 1, 2, 3].map(level)),
        ]);
        let equation = |plane: &CuttingPlane| {
            let [normal, point] = plane.placed(volume.bounds().centre());
            normal.extend(normal.dot(lens.target - point))
        };
        values.extend(volume.slices.iter().chain(&asked.cuts).map(equation));
        Some(values)
    }
}

/// The corners of the pixels around a box.
fn rectangle(lens: &Lens, corners: [DVec3; 8], is_ahead: bool) -> DVec4 {
    let (mut lo, mut hi) = (DVec2::ZERO, lens.size);
    if is_ahead {
        let pixels = Bounds::around(corners.map(|corner| {
            lens.centred_to_image(lens.project(corner).truncate())
                .extend(0.0)
        }));
        [lo, hi] = [pixels.lo.floor(), pixels.hi.ceil()]
            .map(|corner| corner.truncate().clamp(DVec2::ZERO, lens.size));
    }
    DVec4::new(lo.x, lo.y, hi.x, hi.y)
}
