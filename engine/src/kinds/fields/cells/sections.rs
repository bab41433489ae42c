//! Surfaces through a tetrahedral mesh. The CPU chooses the cells that one may cross, and a vertex
//! shader cuts them.

use glam::{DVec3, DVec4, Vec4};
use rayon::prelude::*;
use versine_geometry::tetra::TetMesh;
use versine_gpu::{Blend, Buffer, Depth, DepthBias, GraphicsDesc};

use super::resident::CellBuffers;
use crate::kinds::fields::bindings::{blocks, defines};
use crate::kinds::fields::scalars::Scalars;
use crate::kinds::fields::volume::Volume;
use crate::render::drawing::{Count, Data, Draw};
use crate::render::pipelines::PipelineKey;
use crate::render::technique::{DrawList, FrameContext};
use crate::scene::paint::Scale;
use crate::{CuttingPlane, Result};

const CHOSEN_BINDING: u32 = 8;
/// Planes move this many units toward the middle, so that one in a side of the box cuts cells.
const INSET: f64 = 1e-6;
/// More than rounding can move a height.
const SLACK: f32 = 1e-6;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Section {
    Boundary,
    Plane(CuttingPlane),
    Level(f64),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Finish {
    Lit,
    /// In the colours of the bar.
    Flat,
    Glass,
}

/// The cells or faces of a surface, if it has any, and their number.
pub(super) type SectionCells = (Section, Option<(Buffer, u32)>);

impl Section {
    /// Those of a volume, or of a flow, which has none.
    pub fn all(frame: &FrameContext<'_>, volume: Option<&Volume>) -> Vec<(Self, Finish)> {
        let mut surfaces = Vec::new();
        if let Some(volume) = volume {
            surfaces.extend(
                volume
                    .isovalues
                    .iter()
                    .map(|&value| (Self::Level(value), Finish::Lit)),
            );
            if volume.has_boundary {
                let caps = frame.settings.volume.cuts.iter().copied().map(Self::Plane);
                surfaces.extend(
                    caps.chain([Self::Boundary])
                        .map(|surface| (surface, Finish::Lit)),
                );
            }
            surfaces.extend(
                volume
                    .slices
                    .iter()
                    .map(|&plane| (Self::Plane(plane), Finish::Flat)),
            );
        }
        // Glass would pass for fog.
        if volume.is_none_or(|volume| {
            !volume.has_boundary && (!volume.has_fog || frame.settings.wireframe)
        }) {
            surfaces.push((Self::Boundary, Finish::Glass));
        }
        surfaces
    }
}

/// One mesh in one frame.
pub(super) struct Sections<'a> {
    frame: &'a FrameContext<'a>,
    resident: &'a mut CellBuffers,
    scale: &'a Scale,
    volume: Option<&'a Volume>,
}

impl<'a> Sections<'a> {
    pub fn new(
        frame: &'a FrameContext<'a>,
        resident: &'a mut CellBuffers,
        scale: &'a Scale,
        volume: Option<&'a Volume>,
    ) -> Self {
        Self {
            frame,
            resident,
            scale,
            volume,
        }
    }

    pub fn draw(
        &mut self,
        list: &mut DrawList<'_>,
        surfaces: Vec<(Section, Finish)>,
    ) -> Result<()> {
        puffin::profile_function!();
        let mut selections = std::mem::take(&mut self.resident.selections);
        for (surface, finish) in surfaces {
            let select = || Ok((surface, self.select(surface)?));
            if let (_, Some(chosen)) = selections.get(|(known, _)| *known == surface, select)? {
                self.add(list, (surface, finish), chosen)?;
            }
        }
        selections.end_frame();
        self.resident.selections = selections;
        Ok(())
    }

    /// In the places of the device.
    fn equation(&self, plane: &CuttingPlane) -> DVec4 {
        let [normal, point] = plane.placed(self.resident.cells.bounds.centre());
        normal.extend(normal.dot(self.resident.centre - point) / self.resident.unit)
    }

    /// What section.glsl calls the surface.
    fn definition(&self, surface: Section) -> DVec4 {
        match surface {
            Section::Boundary => DVec4::ZERO,
            Section::Level(value) => DVec3::ZERO.extend(self.resident.scalars.stored(value).into()),
            Section::Plane(plane) => {
                let equation = self.equation(&plane);
                equation - DVec4::W * INSET.copysign(equation.w)
            }
        }
    }

    fn select(&self, surface: Section) -> Result<Option<(Buffer, u32)>> {
        let (resident, definition) = (&*self.resident, self.definition(surface).as_vec4());
        let (cells, count) = (&resident.cells, resident.places.len() as u32);
        let height = |point: Vec4| match surface {
            Section::Level(_) => point.w - definition.w,
            _ => point.with_w(1.0).dot(definition),
        };
        let crosses = |&cell: &u32| {
            let points = resident.corners[cell as usize]
                .map(|vertex| Vec4::from(resident.points[vertex as usize]));
            let heights = Vec4::from(points.map(height));
            heights.min_element() < SLACK
                && heights.max_element() > -SLACK
                && points.iter().all(|point| point.w > Scalars::HOLE)
        };
        let chosen: Vec<u32> = match surface {
            Section::Boundary => {
                let outer = TetMesh::boundary(cells.neighbours())
                    .map(|(cell, face)| 4 * resident.places[cell as usize] + face as u32);
                outer
                    .chain((0..cells.triangles.len() as u32).map(|k| 4 * (count + k) + 3))
                    .collect()
            }
            _ => (0..count).into_par_iter().filter(crosses).collect(),
        };
        let send = || {
            Ok((
                Buffer::from_data(self.frame.gpu, "chosen cells", &chosen)?,
                chosen.len() as u32,
            ))
        };
        (!chosen.is_empty()).then(send).transpose()
    }

    fn add(
        &mut self,
        list: &mut DrawList<'_>,
        (surface, finish): (Section, Finish),
        (chosen, count): &(Buffer, u32),
    ) -> Result<()> {
        let (frame, settings) = (self.frame, self.frame.settings);
        let ink = Vec4::from(list.canvas.ink.to_floats()).as_dvec4();
        let mut values = vec![
            frame
                .lens
                .reach_to(self.resident.centre)
                .extend(self.resident.unit),
            self.definition(surface),
            ink.with_w(f64::from(u8::from(settings.wireframe))),
        ];
        // What lies in the plane of a cut stays.
        let cuts = (settings.volume.cuts.iter()).filter(|_| self.volume.is_some());
        values.extend(cuts.map(|cut| self.equation(cut) - DVec4::W * (4.0 * INSET)));
        let (is_face, is_level) = (
            surface == Section::Boundary,
            matches!(surface, Section::Level(_)),
        );
        let switches = [
            ("FACE", is_face),
            ("LEVEL", is_level),
            ("LIT", finish == Finish::Lit),
            ("GLASS", finish == Finish::Glass),
        ];
        let mut generated = defines(frame, &values, &switches);
        generated
            .defines
            .push(("CUTS", (values.len() - 3).to_string()));
        let color = self.volume.and_then(|volume| volume.color);
        let mut buffers = blocks(frame, self.scale, &self.resident.scalars, color, &values);
        buffers.extend(self.resident.inputs(frame.gpu, is_level)?);
        buffers.push((CHOSEN_BINDING, Data::Resident(chosen.clone())));

        let (name, state) = match finish {
            Finish::Glass => (
                "glass",
                GraphicsDesc {
                    depth: Depth::Test,
                    // It must not flicker over a slice that lies in it.
                    depth_bias: Some(DepthBias {
                        constant: -256.0,
                        slope: -1.0,
                    }),
                    blend: Blend::Premultiplied,
                    ..GraphicsDesc::default()
                },
            ),
            _ => ("sections", GraphicsDesc::default()),
        };
        let key = PipelineKey {
            name,
            files: vec!["fields/cells/section.vert", "fields/cells/section.frag"],
            generated,
            samples: frame.samples,
        };
        let draw = Draw {
            name,
            pipeline: list.pipelines.get(key, state)?,
            buffers,
            vertices: None,
            count: Count::Vertices(count * if is_face { 3 } else { 6 }),
            instances: 1,
        };
        match finish {
            Finish::Glass => list.passes.overlays.push(draw),
            _ => {
                list.stats.triangles += u64::from(*count) * if is_face { 1 } else { 2 };
                list.passes.scene.push(draw);
            }
        }
        Ok(())
    }
}
