//! Line integral convolution, for each pixel. The noise is fixed to the plate, and its grain
//! follows the zoom in steps.

use std::sync::Arc;

use glam::DVec4;
use versine_gpu::{
    Filter, Gpu, GraphicsDesc, Texture, TextureDesc, TextureFormat, TextureSize, Topology, Wrap,
};

use super::plate::Plate;
use super::traces::unit_random;
use super::{Flow, GRAIN};
use crate::kinds::fields::bindings::{blocks, defines, filter_for};
use crate::kinds::fields::coarsened;
use crate::render::cache::{FrameCache, reuse};
use crate::render::drawing::{Count, Data, Draw};
use crate::render::pipelines::PipelineKey;
use crate::render::technique::{DrawList, FrameContext};
use crate::scene::paint::Scale;
use crate::scene::texture::Mipmap;
use crate::{FlowSettings, Integrator, Kernel, Result};

const NODES_BINDING: u32 = 4;
const IMAGE_BINDING: u32 = 5;
const NOISE_SIDE: u32 = 512;
/// The most grains along a plate, which `f32` tells apart well, and along a kernel, which keeps
/// adaptive Euler within lavapipe's 65,535 rounds.
const MOST_GRAINS: f64 = 131_072.0;
const LONGEST_KERNEL: f64 = 1000.0;
/// The standard deviations of the convolved noise that span from a colour to its darkest streak.
const SPREAD: f64 = 2.2;

/// What the last frame had on the device.
#[derive(Default)]
pub(super) struct Convolution {
    plates: FrameCache<(Arc<Vec<Plate>>, Vec<Texture>)>,
    image: Option<InputTexture>,
}

/// What is convolved: a file's image, or else the noise of a seed.
struct InputTexture {
    file: Option<Arc<Mipmap>>,
    seed: u32,
    texture: Texture,
    /// Its longer side in texels.
    side: f64,
}

impl Convolution {
    pub fn draw(
        &mut self,
        frame: &FrameContext<'_>,
        list: &mut DrawList<'_>,
        flows: &[(Scale, Arc<Flow>)],
    ) -> Result<()> {
        let settings = &frame.settings.flow;
        for (scale, flow) in flows.iter().filter(|(_, flow)| !flow.plates.is_empty()) {
            let textures = flow.plates.iter().map(|plate| upload(frame.gpu, plate));
            let make = || Ok((Arc::clone(&flow.plates), textures.collect::<Result<_>>()?));
            let textures = (self
                .plates
                .get(|(known, _)| Arc::ptr_eq(known, &flow.plates), make)?
                .1)
                .clone();
            let image = self.image(frame.gpu, settings)?;
            let switches = [
                ("FILTERED", TextureFormat::Rgba32Float.can_filter(frame.gpu)),
                ("RK4", settings.integrator == Integrator::Rk4),
                (
                    "ADAPTIVE_EULER",
                    settings.integrator == Integrator::AdaptiveEuler,
                ),
                ("HANN", settings.kernel == Kernel::Hann),
                ("USER_IMAGE", image.file.is_some()),
            ];
            for (plate, nodes) in flow.plates.iter().zip(&textures) {
                let values = values(frame, plate, flow.phase, image.side);
                let (name, files) = (
                    "convolution",
                    vec!["fields/flow/plate.vert", "fields/flow/convolve.frag"],
                );
                let key = PipelineKey {
                    name,
                    files,
                    generated: defines(frame, &values, &switches),
                    samples: frame.samples,
                };
                let state = GraphicsDesc {
                    topology: Topology::TriangleStrip,
                    ..GraphicsDesc::default()
                };
                let mut buffers = blocks(frame, scale, &flow.scalars, flow.color, &values);
                buffers.push((NODES_BINDING, Data::Texture(nodes.clone())));
                buffers.push((IMAGE_BINDING, Data::Texture(image.texture.clone())));
                let pipeline = list.pipelines.get(key, state)?;
                list.passes.traced.push(Draw {
                    name,
                    pipeline,
                    buffers,
                    vertices: None,
                    count: Count::Vertices(4),
                    instances: 1,
                });
            }
        }
        self.plates.end_frame();
        Ok(())
    }

    fn image(&mut self, gpu: &Gpu, settings: &FlowSettings) -> Result<&InputTexture> {
        let (file, seed) = (
            settings.image.as_deref().map(Mipmap::open).transpose()?,
            settings.seed,
        );
        let is_same = |known: &InputTexture| {
            known.seed == seed
                && known.file.as_ref().map(Arc::as_ptr) == file.as_ref().map(Arc::as_ptr)
        };
        Ok(reuse(&mut self.image, is_same, || {
            InputTexture::new(gpu, file.clone(), seed)
        })?)
    }
}

impl InputTexture {
    fn new(gpu: &Gpu, file: Option<Arc<Mipmap>>, seed: u32) -> Result<Self> {
        let desc = |size, format, wrap| TextureDesc {
            name: "convolved image",
            size: TextureSize::D2(size),
            format,
            filter: Filter::Linear,
            wrap,
        };
        let longest = gpu.info().limits.max_image_size;
        let levels = file.iter().flat_map(|file| &file.levels);
        let levels: Vec<_> = levels
            .filter(|level| level.size.iter().all(|&side| side <= longest))
            .collect();
        let size = levels.first().map_or([NOISE_SIDE; 2], |level| level.size);
        let texture = if levels.is_empty() {
            let noise: Vec<u8> = (0..NOISE_SIDE.pow(2))
                .map(|k| (256.0 * unit_random(seed, k)) as u8)
                .collect();
            Texture::new(gpu, &desc(size, TextureFormat::R8, Wrap::Repeat), &noise)?
        } else {
            let bytes: Vec<&[u8]> = levels
                .iter()
                .map(|level| level.texels.as_flattened())
                .collect();
            Texture::with_levels(gpu, &desc(size, TextureFormat::Rgba8, Wrap::Clamp), &bytes)?
        };
        Ok(Self {
            file,
            seed,
            texture,
            side: size[0].max(size[1]).into(),
        })
    }
}

/// A plate that is too large for the device keeps evenly spread nodes.
fn upload(gpu: &Gpu, plate: &Plate) -> Result<Texture> {
    let (limits, format) = (&gpu.info().limits, TextureFormat::Rgba32Float);
    let most = limits.max_allocation.min(1 << 31) as usize / (2 * size_of::<[f32; 4]>());
    let (fine, coarse) = (
        &plate.lattice,
        coarsened(&plate.lattice, limits.max_image_size as usize, most),
    );
    let nearest = |node: [usize; 3]| {
        [0, 1, 2].map(|k| (node[k] as f64 * coarse.spacing[k] / fine.spacing[k]).round() as usize)
    };
    let nodes: Vec<[f32; 4]> = coarse
        .indices()
        .map(|node| plate.nodes[fine.node(nearest(node))])
        .collect();
    let desc = TextureDesc {
        name: "plane field",
        size: TextureSize::D2([0, 1].map(|k| coarse.dimensions[k] as u32)),
        format,
        filter: filter_for(format, gpu),
        wrap: Wrap::Clamp,
    };
    Ok(Texture::new(gpu, &desc, bytemuck::cast_slice(&nodes))?)
}

/// What plate.glsl names.
fn values(frame: &FrameContext<'_>, plate: &Plate, phase: f64, image_side: f64) -> [DVec4; 4] {
    let (lens, settings) = (&frame.lens, &frame.settings.flow);
    let [wide, tall] = plate.sides().map(|side| side * lens.stretch);
    let (corner, longer) = (
        plate.lattice.origin * lens.stretch,
        wide.length().max(tall.length()),
    );
    // The grain suits the part of the plate that is nearest to what the camera looks at.
    let part = |side: glam::DVec3| {
        side * (side.dot(lens.target - corner) / side.length_squared()).clamp(0.0, 1.0)
    };
    let depth = lens
        .view(corner + part(wide) + part(tall))
        .z
        .max(0.1 * lens.target_distance);
    let pixels = longer * lens.scale_at(depth) / frame.settings.overlay_scale;
    let octaves = (pixels / settings.width.unwrap_or(GRAIN))
        .clamp(4.0, MOST_GRAINS)
        .log2();
    let grains = ((2.0 * octaves).round() / 2.0).exp2();
    let length = (settings.kernel_length * grains / pixels).clamp(1.0, LONGEST_KERNEL);

    // Even noise has a variance of 1/12, of which blending across the line keeps two thirds.
    let squares = if settings.kernel == Kernel::Hann {
        0.375
    } else {
        1.0
    };
    let variance = (squares * length).max(1.0) * (phase.powi(2) + (1.0 - phase).powi(2)) / 18.0;
    [
        (corner - lens.target).extend((SPREAD * variance.sqrt()).recip()),
        wide.extend((image_side / pixels).log2().max(0.0)),
        tall.extend(0.0),
        DVec4::new(
            grains * wide.length() / longer,
            grains * tall.length() / longer,
            length,
            phase,
        ),
    ]
}
