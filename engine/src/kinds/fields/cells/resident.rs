//! A tetrahedral mesh on the device. What only some pictures need is sent on first use.

use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use glam::{DMat3, DVec3, Vec3A};
use versine_geometry::data::Lattice;
use versine_geometry::tetra::OUTSIDE;
use versine_gpu::{Buffer, Gpu};

use super::Cells;
use super::sections::SectionCells;
use crate::kinds::fields::scalars::Scalars;
use crate::kinds::fields::volume::Volume;
use crate::kinds::fields::volume::rays::Medium;
use crate::kinds::fields::volume::table::Classification;
use crate::render::cache::{FrameCache, reuse};
use crate::render::drawing::Data;
use crate::render::technique::FrameContext;
use crate::scene::paint::Scale;
use crate::{Error, Result};

const POINTS_BINDING: u32 = 4;
const CORNERS_BINDING: u32 = 5;
const GRADIENTS_BINDING: u32 = 7;
const NEIGHBOURS_BINDING: u32 = 8;
const TREE_BINDING: u32 = 9;
/// Each slab searches the tree anew, so there are fewer than in a grid.
const SLABS: u32 = 32;

/// As walk.glsl has it.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct BvhNode {
    lo: [f32; 3],
    first: u32,
    hi: [f32; 3],
    count: u32,
}

pub(super) struct CellBuffers {
    pub scalars: Arc<Scalars>,
    pub cells: Arc<Cells>,
    /// Places are measured from here, in this unit.
    pub centre: DVec3,
    pub unit: f64,
    pub points: Vec<[f32; 4]>,
    /// The tetrahedra in the order of the tree's leaves. Each triangle follows, as the last face
    /// of a flat one.
    pub corners: Vec<[u32; 4]>,
    /// The place of each tetrahedron in that order.
    pub places: Vec<u32>,
    pub selections: FrameCache<SectionCells>,
    shape: [Buffer; 2],
    gradients: Option<Buffer>,
    /// The neighbours and the tree.
    walk: Option<[Buffer; 2]>,
    classification: Option<Classification>,
}

impl CellBuffers {
    pub fn new(gpu: &Gpu, cells: &Arc<Cells>, scalars: &Arc<Scalars>) -> Result<Self> {
        puffin::profile_function!();
        let (mesh, order) = (&cells.field.mesh, cells.locator().order());
        let most = gpu.info().limits.max_storage_range as usize / size_of::<[u32; 4]>() / 2;
        let count = (mesh.cells.len() + cells.triangles.len()).max(mesh.positions.len());
        if count > most {
            return Err(Error::Device(format!(
                "this device holds at most {most} cells, not {count}; `versine simplify` makes fewer"
            )));
        }
        let (centre, unit) = match mesh.cells.is_empty() {
            true => (cells.bounds.centre(), cells.block.spacing.max_element()),
            false => cells.locator().frame(),
        };
        let point = |(&position, value): (&DVec3, f64)| {
            let share = if value.is_finite() {
                scalars.stored(value)
            } else {
                Scalars::HOLE
            };
            ((position - centre) / unit).as_vec3().extend(share).into()
        };
        let points: Vec<[f32; 4]> = mesh
            .positions
            .iter()
            .zip(cells.scalars(scalars.index))
            .map(point)
            .collect();
        let flat = cells.triangles.iter().map(|&[a, b, c]| [a, c, b, a]);
        let mut corners: Vec<[u32; 4]> = order
            .iter()
            .map(|&cell| mesh.cells[cell as usize])
            .chain(flat)
            .collect();
        // No buffer may be empty.
        corners.push([0; 4]);
        let mut places = vec![0; order.len()];
        (0..)
            .zip(order)
            .for_each(|(place, &cell)| places[cell as usize] = place);
        Ok(Self {
            shape: [
                Buffer::from_data(gpu, "cell points", &points)?,
                Buffer::from_data(gpu, "cell corners", &corners)?,
            ],
            scalars: Arc::clone(scalars),
            cells: Arc::clone(cells),
            centre,
            unit,
            points,
            corners,
            places,
            selections: FrameCache::default(),
            gradients: None,
            walk: None,
            classification: None,
        })
    }

    /// The buffers of mesh.glsl.
    pub fn inputs(&mut self, gpu: &Gpu, with_gradients: bool) -> Result<Vec<(u32, Data)>> {
        if with_gradients && self.gradients.is_none() {
            let [lo, hi] = self.scalars.range;
            let scaled = |gradient: DVec3| {
                (gradient * (self.unit / (hi - lo)))
                    .clamp_length_max(1e15)
                    .as_vec3()
                    .extend(0.0)
            };
            let gradients: Vec<_> = self
                .cells
                .gradients(self.scalars.index)
                .into_iter()
                .map(scaled)
                .collect();
            self.gradients = Some(Buffer::from_data(gpu, "cell gradients", &gradients)?);
        }
        let gradients = self.gradients.iter().filter(|_| with_gradients);
        Ok(bound(
            [POINTS_BINDING, CORNERS_BINDING, GRADIENTS_BINDING],
            self.shape.iter().chain(gradients),
        )
        .collect())
    }

    pub fn medium(&mut self, frame: &FrameContext<'_>) -> Result<Medium> {
        let mut inputs = self.inputs(frame.gpu, frame.settings.volume.shading)?;
        if self.walk.is_none() {
            self.walk = Some([
                Buffer::from_data(frame.gpu, "cell neighbours", &self.neighbours())?,
                Buffer::from_data(frame.gpu, "cell tree", &self.tree())?,
            ]);
        }
        inputs.extend(bound(
            [NEIGHBOURS_BINDING, TREE_BINDING],
            self.walk.iter().flatten(),
        ));
        let bounds = self.cells.bounds.grown(1e-5 * self.unit);
        Ok(Medium {
            lattice: Lattice {
                dimensions: [2; 3],
                origin: self.centre,
                spacing: DVec3::splat(self.unit),
                directions: DMat3::IDENTITY,
            },
            reach: [bounds.lo, bounds.hi].map(|corner| (corner - self.centre) / self.unit),
            step: frame.settings.volume.sampling.recip().max(0.05),
            brick: 1.0,
            slabs: SLABS,
            inputs,
        })
    }

    pub fn classification(
        &mut self,
        gpu: &Gpu,
        volume: &Volume,
        scale: &Scale,
    ) -> Result<&Classification> {
        let fits = |known: &Classification| known.fits(volume, scale);
        Ok(reuse(&mut self.classification, fits, || {
            Classification::new(gpu, volume, scale)
        })?)
    }

    fn neighbours(&self) -> Vec<[u32; 4]> {
        let (neighbours, order) = (self.cells.neighbours(), self.cells.locator().order());
        let place = |cell: u32| self.places.get(cell as usize).copied().unwrap_or(OUTSIDE);
        order
            .iter()
            .map(|&cell| neighbours[cell as usize].map(place))
            .collect()
    }

    fn tree(&self) -> Vec<BvhNode> {
        let nodes = self.cells.locator().nodes();
        let middle = |k: usize| nodes.get(k).map_or(Vec3A::ZERO, |([lo, hi], _)| *lo + *hi);
        let node =
            |(k, ([lo, hi], cells)): (usize, &([Vec3A; 2], Option<std::ops::Range<usize>>))| {
                let axis = (middle(2 * k + 2) - middle(2 * k + 1)).max_position();
                let (first, count) = cells
                    .as_ref()
                    .map_or((axis, 0), |cells| (cells.start, cells.len()));
                BvhNode {
                    lo: lo.to_array(),
                    first: first as u32,
                    hi: hi.to_array(),
                    count: count as u32,
                }
            };
        [BvhNode::zeroed()]
            .into_iter()
            .chain(nodes.iter().enumerate().map(node))
            .collect()
    }
}

fn bound<'a, const N: usize>(
    bindings: [u32; N],
    buffers: impl Iterator<Item = &'a Buffer>,
) -> impl Iterator<Item = (u32, Data)> {
    bindings
        .into_iter()
        .zip(buffers.cloned().map(Data::Resident))
}
