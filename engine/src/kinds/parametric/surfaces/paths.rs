//! The ways in which the GPU fills pieces with triangles, and the CPU's own that all share.

use bytemuck::{Pod, Zeroable};
use versine_gpu::{Buffer, Facing, Gpu, GraphicsDesc, PolygonMode, Slice, Topology, VertexRate};

use crate::render::bindings::PlotBindings;
use crate::render::cache::FrameCache;
use crate::render::drawing::{Count, Data, Draw};
use crate::render::pipelines::{Defines, PipelineKey};
use crate::render::technique::{DrawList, FrameContext, Purpose, decal};
use crate::surface::tessellation::{Block, Layout, Piece, Vertex};
use crate::{FrameStats, Path, Result};

/// The most columns and rows that one primitive of the geometry stage makes. Small outputs run
/// best, and most patches fit. Every device with the stage allows it.
const GEOMETRY_BLOCK: [u32; 2] = [16, 8];

pub(super) const PIECES_BINDING: u32 = 14;
/// As in parametric/piece.glsl.
const PIECES_PER_INSTANCE: usize = 8;

/// Every device can start a task group for each eight of so many pieces.
pub(super) const MOST_MESH_PIECES: u32 = 1 << 18;
/// The most columns and rows that the task stage splits into meshlets.
const MESH_BLOCK: [u32; 2] = [64; 2];

/// Blocks and seams both come nearest first, and take this many turns, so that each hides the other.
const BANDS: usize = 3;

/// The inputs of seam.vert.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct SeamVertex {
    site_or_parameters: [f32; 2],
    position_high: [f32; 3],
    position_low: [f32; 3],
    signed_label: f32,
    span: u32,
}

/// Triangles on their way to the rasteriser.
#[derive(Clone)]
pub(super) struct TriangleSource {
    pub name: &'static str,
    pub files: &'static [&'static str],
    pub defines: Defines,
    pub topology: Topology,
    pub rate: VertexRate,
    pub culled: Option<Facing>,
    pub vertices: Option<Data>,
    /// Those that piece.vert reads.
    pub pieces: Option<Data>,
    pub count: Count,
    pub instances: u32,
}

/// The stage of an adaptive path that turns a piece into triangles.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Amplifier {
    pub path: Path,
    /// The most columns and rows in a piece.
    pub most: [u32; 2],
}

/// The triangles of some layouts.
#[derive(Clone, Copy)]
pub(super) struct Counts {
    all: u64,
    by_cpu: u64,
}

impl Counts {
    pub fn of(layouts: &[Layout]) -> Self {
        Self {
            all: layouts.iter().map(Layout::triangle_count).sum(),
            by_cpu: layouts
                .iter()
                .map(|own| own.seam_triangles.len() as u64)
                .sum(),
        }
    }

    pub fn add_to(self, stats: &mut FrameStats) {
        stats.triangles += self.all;
        stats.seam_triangles += self.by_cpu;
        stats.cpu_triangles += self.by_cpu;
    }
}

impl Amplifier {
    pub fn of(frame: &FrameContext<'_>) -> Self {
        let most = match frame.path {
            Path::Tessellation => [frame.gpu.info().limits.max_tessellation_level; 2],
            Path::Mesh => MESH_BLOCK,
            _ => GEOMETRY_BLOCK,
        };
        Self {
            path: frame.path,
            most,
        }
    }

    pub fn is_tessellator(self) -> bool {
        self.path == Path::Tessellation
    }

    /// Even with nothing to draw there is one of each kind, so that no later frame waits for a pipeline.
    pub fn sources(self, parts: &[(u32, &Layout)]) -> Vec<TriangleSource> {
        puffin::profile_function!();
        let mut pieces = Vec::new();
        for (span, block) in blocks_of(parts) {
            // A tessellator puts a second row into a block of one, unless that is a single cell.
            let is_thin = self.is_tessellator() && block.cells.contains(&1);
            let most = if is_thin { [1; 2] } else { self.most };
            pieces.extend(block.pieces(most).map(|piece| Piece::of(piece, span)));
        }
        let (vertices, triangles) = seam_mesh(parts);
        let bands = if pieces.is_empty() || triangles.is_empty() {
            1
        } else {
            BANDS
        };
        let bands = bands.max(pieces.len().div_ceil(MOST_MESH_PIECES as usize));
        let turn = |k: usize| {
            let mut own = band(&pieces, k, bands).to_vec();
            let instances = own.len().div_ceil(PIECES_PER_INSTANCE);
            own.resize(instances * PIECES_PER_INSTANCE, Piece::zeroed());
            let count = match self.path {
                Path::Mesh => Count::Tasks([instances as u32, 1]),
                _ => Count::Vertices(PIECES_PER_INSTANCE as u32),
            };
            [
                self.source(Data::of(&own), count, instances as u32),
                seams(&vertices, band(&triangles, k, bands)),
            ]
        };
        (0..bands).flat_map(turn).collect()
    }

    /// For the pieces and the draw command that shaders write. Its last three words count task groups.
    pub fn indirect(self, pieces: Slice, command: Slice) -> Result<TriangleSource> {
        let count = match self.path {
            Path::Mesh => Count::IndirectTasks(command.part(4, 12)?),
            _ => Count::Indirect(command),
        };
        Ok(self.source(Data::Part(pieces), count, 1))
    }

    fn source(self, pieces: Data, count: Count, instances: u32) -> TriangleSource {
        let mut source = if self.is_tessellator() {
            let files = &[
                "parametric/piece.vert",
                "parametric/piece.tesc",
                "parametric/piece.tese",
            ];
            TriangleSource::new("tessellated pieces", files, count, instances)
        } else if self.path == Path::Mesh {
            TriangleSource::new(
                "mesh pieces",
                &["parametric/piece.task", "parametric/piece.mesh"],
                count,
                instances,
            )
        } else {
            let files = &["parametric/piece.vert", "parametric/piece.geom"];
            TriangleSource {
                defines: vec![
                    ("STRIP_VERTICES", (2 * self.most[0] + 2).to_string()),
                    ("BLOCK_ROWS", self.most[1].to_string()),
                ],
                ..TriangleSource::new("geometry pieces", files, count, instances)
            }
        };
        (source.topology, source.pieces) = (self.topology(), Some(pieces));
        source
    }

    pub fn topology(self) -> Topology {
        match self.path {
            Path::Tessellation => Topology::Patches(1),
            Path::Mesh => Topology::Triangles,
            _ => Topology::Points,
        }
    }
}

/// The index buffers of uniform grids, by their cells.
#[derive(Default)]
pub(super) struct GridIndices(FrameCache<([u32; 2], Buffer)>);

impl GridIndices {
    /// Frames on other paths leave them alone, so that paths timed in turn do not rebuild them.
    pub fn end_frame(&mut self, path: Path) {
        if path == Path::Uniform {
            self.0.end_frame();
        }
    }

    pub fn sources(
        &mut self,
        frame: &FrameContext<'_>,
        parts: &[(u32, &Layout)],
        culled: Option<Facing>,
    ) -> Result<Vec<TriangleSource>> {
        let mut blocks: Vec<_> = blocks_of(parts).collect();
        blocks.sort_by_key(|(_, block)| block.cells);
        let mut sources = Vec::new();
        for alike in blocks.chunk_by(|a, b| a.1.cells == b.1.cells) {
            let block = alike[0].1;
            let build = || {
                let triangles: Vec<_> = block.triangles().collect();
                Ok((
                    block.cells,
                    Buffer::from_data(frame.gpu, "uniform grid", &triangles)?,
                ))
            };
            let (_, indices) = self.0.get(|(cells, _)| *cells == block.cells, build)?;
            let pieces: Vec<_> = alike
                .iter()
                .map(|&(span, own)| Piece::of(own, span))
                .collect();
            let count = Count::Indices(Data::Resident(indices.clone()));
            sources.push(TriangleSource {
                rate: VertexRate::Instance,
                vertices: Some(Data::of(&pieces)),
                ..TriangleSource::new(
                    "uniform grid",
                    &["parametric/grid.vert"],
                    count,
                    pieces.len() as u32,
                )
            });
        }
        let (vertices, triangles) = seam_mesh(parts);
        sources.extend((!triangles.is_empty()).then(|| seams(&vertices, &triangles)));
        sources.iter_mut().for_each(|source| source.culled = culled);
        Ok(sources)
    }
}

/// Adds the draws of some sources, and of their wireframes.
pub(super) fn draw(
    frame: &FrameContext<'_>,
    list: &mut DrawList<'_>,
    sources: &[TriangleSource],
    bindings: &PlotBindings,
) -> Result<()> {
    puffin::profile_function!();
    let outlines = frame.draws_wires(&mut list.stats);
    let (style, defines) = frame.surface_style(&mut list.stats);
    for source in sources {
        frame.go_on()?;
        let fragment = (frame.purpose == Purpose::Picture).then_some("parametric/shade.frag");
        let filled = source.draw(
            frame,
            list,
            bindings,
            source.name,
            fragment,
            (style, &defines),
        )?;
        list.passes.scene.extend(filled);
        if outlines {
            let (fragment, state) = (Some("parametric/wire.frag"), decal(PolygonMode::Line));
            let outlined = source.draw(
                frame,
                list,
                bindings,
                "wireframe",
                fragment,
                (state, &Vec::new()),
            )?;
            list.passes.overlays.extend(outlined);
        }
    }
    Ok(())
}

impl TriangleSource {
    /// Triangles that need no buffer of their own.
    pub fn new(
        name: &'static str,
        files: &'static [&'static str],
        count: Count,
        instances: u32,
    ) -> Self {
        Self {
            name,
            files,
            defines: Vec::new(),
            topology: Topology::Triangles,
            rate: VertexRate::Vertex,
            culled: None,
            vertices: None,
            pieces: None,
            count,
            instances,
        }
    }

    /// Moves its data to the device for many frames, and returns the bytes that took.
    pub fn keep(&mut self, gpu: &Gpu) -> Result<u64> {
        let indices = match &mut self.count {
            Count::Indices(indices) => Some(indices),
            _ => None,
        };
        let name = self.name;
        (self
            .vertices
            .iter_mut()
            .chain(&mut self.pieces)
            .chain(indices))
        .map(|data| data.keep(gpu, name))
        .sum()
    }

    /// Without a fragment shader the triangles are captured. `None` where there are none.
    fn draw(
        &self,
        frame: &FrameContext<'_>,
        list: &mut DrawList<'_>,
        bindings: &PlotBindings,
        name: &'static str,
        fragment: Option<&'static str>,
        (state, defines): (GraphicsDesc<'static>, &Defines),
    ) -> Result<Option<Draw>> {
        let mut generated = bindings.generated();
        generated
            .defines
            .extend(self.defines.iter().chain(defines).cloned());
        (generated.defines).extend(fragment.is_none().then(|| ("CAPTURE", "1".to_owned())));
        let key = PipelineKey {
            name,
            files: self.files.iter().copied().chain(fragment).collect(),
            generated,
            samples: if fragment.is_some() { frame.samples } else { 1 },
        };
        let state = GraphicsDesc {
            topology: self.topology,
            vertex_rate: self.rate,
            culled: self.culled,
            ..state
        };
        let pipeline = list.pipelines.get(key, state)?;
        let pieces = self
            .pieces
            .iter()
            .map(|pieces| (PIECES_BINDING, pieces.clone()));
        Ok((self.instances > 0).then(|| Draw {
            name,
            pipeline,
            buffers: bindings.buffers().into_iter().chain(pieces).collect(),
            vertices: self.vertices.clone(),
            count: self.count.clone(),
            instances: self.instances,
        }))
    }
}

fn blocks_of<'a>(parts: &'a [(u32, &Layout)]) -> impl Iterator<Item = (u32, Block)> + 'a {
    (parts.iter()).flat_map(|&(span, layout)| layout.blocks.iter().map(move |&block| (span, block)))
}

fn band<T>(items: &[T], k: usize, bands: usize) -> &[T] {
    &items[items.len() * k / bands..items.len() * (k + 1) / bands]
}

fn seam_mesh(parts: &[(u32, &Layout)]) -> (Vec<SeamVertex>, Vec<[u32; 3]>) {
    let (mut vertices, mut triangles) = (Vec::new(), Vec::new());
    for &(span, layout) in parts {
        let base = vertices.len() as u32;
        triangles.extend((layout.seam_triangles.iter()).map(|corners| corners.map(|k| k + base)));
        vertices.extend(layout.seam_vertices.iter().map(|&(vertex, label)| {
            let (site_or_parameters, position, signed_label) = match vertex {
                Vertex::Site(site) => (site.map(|k| k as f32), glam::DVec3::ZERO, label),
                Vertex::Placed { at, position } => (at, position, -label),
            };
            let high = position.as_vec3();
            SeamVertex {
                site_or_parameters,
                position_high: high.into(),
                position_low: (position - high.as_dvec3()).as_vec3().into(),
                signed_label,
                span,
            }
        }));
    }
    (vertices, triangles)
}

/// It takes only the stretch of the vertices that the triangles use.
fn seams(vertices: &[SeamVertex], triangles: &[[u32; 3]]) -> TriangleSource {
    let corners = || triangles.as_flattened().iter().copied();
    let (first, end) = (
        corners().min().unwrap_or(0),
        corners().max().map_or(0, |last| last + 1),
    );
    let indices: Vec<u32> = corners().map(|corner| corner - first).collect();
    let vertices = Data::of(&vertices[first as usize..end as usize]);
    let count = Count::Indices(Data::of(&indices));
    TriangleSource {
        vertices: Some(vertices),
        ..TriangleSource::new(
            "seams",
            &["parametric/seam.vert"],
            count,
            u32::from(!triangles.is_empty()),
        )
    }
}
