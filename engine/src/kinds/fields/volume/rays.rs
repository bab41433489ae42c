//! The draws that send a ray through a volume for each pixel, whatever its values lie on.

use glam::{DVec2, DVec3, DVec4};
use versine_geometry::Aabb;
use versine_geometry::data::Lattice;
use versine_gpu::{Blend, Depth, GraphicsDesc, TextureFormat, Topology};

use super::table::Classification;
use super::{Volume, table};
use crate::base::lens::Lens;
use crate::kinds::fields::bindings::{blocks, defines};
use crate::render::drawing::{Count, Data, Draw};
use crate::render::pipelines::PipelineKey;
use crate::render::technique::{DrawList, FrameContext};
use crate::scene::Figure;
use crate::scene::paint::Scale;
use crate::{CuttingPlane, Result};

const TABLE_BINDING: u32 = 6;

/// What the rays pass through.
pub(crate) struct Medium {
    /// Shaders work in its indices.
    pub lattice: Lattice,
    /// The box of indices in which there is something to see.
    pub reach: [DVec3; 2],
    /// The length of a step and the side of a brick, in cells.
    pub step: f64,
    pub brick: f64,
    /// Into how many it is cut to meet other plots.
    pub slabs: u32,
    pub inputs: Vec<(u32, Data)>,
}

#[derive(Clone, Copy)]
pub(crate) enum Part {
    /// Isosurfaces and slices.
    Solid,
    Fog,
}

/// One volume in one frame.
pub(crate) struct Rays<'a> {
    pub frame: &'a FrameContext<'a>,
    pub volume: &'a Volume,
    pub medium: Medium,
    pub classification: &'a Classification,
    pub scale: &'a Scale,
}

impl Rays<'_> {
    /// `None` if there is nothing to see.
    pub fn draw(
        &self,
        list: &mut DrawList<'_>,
        part: Part,
        shader: &'static str,
    ) -> Result<Option<Draw>> {
        let (frame, volume, asked) = (self.frame, self.volume, &self.frame.settings.volume);
        let Some(values) = self.values() else {
            return Ok(None);
        };
        let in_slabs = frame.plots.len() > 1;
        let switches = [
            ("FILTERED", TextureFormat::R32Float.can_filter(frame.gpu)),
            ("ISOSURFACES", !volume.isovalues.is_empty()),
            ("SHADED", asked.shading),
            ("SLABS", in_slabs),
        ];
        let mut generated = defines(frame, &values, &switches);
        let counts = [
            ("SLICES", volume.slices.len()),
            ("CUTS", asked.cuts.len()),
            ("TABLE_SIDE", table::SIDE),
        ];
        generated
            .defines
            .extend(counts.map(|(name, count)| (name, count.to_string())));
        let mut buffers = blocks(frame, self.scale, &volume.scalars, volume.color, &values);
        buffers.push((
            TABLE_BINDING,
            Data::Texture(self.classification.texture.clone()),
        ));
        buffers.extend(self.medium.inputs.iter().cloned());

        let (name, depth, blend, instances) = match part {
            Part::Solid => ("isosurfaces", Depth::TestAndWrite, Blend::Off, 1),
            Part::Fog if in_slabs => ("fog", Depth::Test, Blend::Premultiplied, self.medium.slabs),
            Part::Fog => ("fog", Depth::Off, Blend::Premultiplied, 1),
        };
        let key = PipelineKey {
            name,
            files: vec!["fields/volume/rectangle.vert", shader],
            generated,
            samples: frame.samples,
        };
        let state = GraphicsDesc {
            topology: Topology::TriangleStrip,
            depth,
            blend,
            ..GraphicsDesc::default()
        };
        Ok(Some(Draw {
            name,
            pipeline: list.pipelines.get(key, state)?,
            buffers,
            vertices: None,
            count: Count::Vertices(4),
            instances,
        }))
    }

    /// What layout.glsl names. `None` if there is nothing to see.
    fn values(&self) -> Option<Vec<DVec4>> {
        let (lens, volume, lattice) = (&self.frame.lens, self.volume, &self.medium.lattice);
        let (asked, last) = (&self.frame.settings.volume, lattice.last());
        let [lo, hi] = self.medium.reach;
        let corners = Aabb { lo, hi }
            .corners()
            .map(|indices| lattice.position(indices) * lens.stretch);
        let seen = Aabb::enclosing(corners.map(|corner| lens.view(corner)));
        let (near, far) = (seen.lo.z.max(lens.depths[0]), seen.hi.z);
        if far <= near {
            return None;
        }

        let (rows, target) = (
            lattice.inverse_steps() * glam::DMat3::from_diagonal(lens.stretch.recip()),
            lattice.inverse_steps() * (lens.target / lens.stretch - lattice.origin),
        );
        let [table_start, table_pace] = self.classification.range;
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
            lo.extend(self.medium.step),
            hi.extend(volume.density),
            last.extend(self.medium.brick),
            DVec4::new(
                table_start,
                table_pace,
                far - lens.target_distance,
                (far - near) / f64::from(self.medium.slabs),
            ),
            rectangle(lens, corners, seen.lo.z > lens.depths[0]),
            DVec4::from([0, 1, 2, 3].map(level)),
        ]);
        let equation = |plane: &CuttingPlane| {
            let [normal, point] = plane.placed(volume.bounds().centre());
            let normal = (normal / lens.stretch).normalize_or_zero() * normal.length();
            normal.extend(-normal.dot(lens.reach_to(point)))
        };
        values.extend(volume.slices.iter().chain(&asked.cuts).map(equation));
        Some(values)
    }
}

/// The corners of the pixels around a box.
fn rectangle(lens: &Lens, corners: [DVec3; 8], is_ahead: bool) -> DVec4 {
    let (mut lo, mut hi) = (DVec2::ZERO, lens.size);
    if is_ahead {
        let pixels = Aabb::enclosing(corners.map(|corner| {
            lens.centred_to_image(lens.project(corner).truncate())
                .extend(0.0)
        }));
        [lo, hi] = [pixels.lo.floor(), pixels.hi.ceil()]
            .map(|corner| corner.truncate().clamp(DVec2::ZERO, lens.size));
    }
    DVec4::new(lo.x, lo.y, hi.x, hi.y)
}
