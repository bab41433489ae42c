//! The three ways in which the GPU fills blocks with triangles, and the seams that all share.

use bytemuck::{Pod, Zeroable};
use versine_gpu::{Buffer, GraphicsDesc, Limits, PolygonMode, Topology, VertexRate};

use crate::drawing::{Count, Data, Draw};
use crate::pipelines::Recipe;
use crate::technique::dress::Dress;
use crate::technique::{Kept, Purpose, Sheet, Stage, coating};
use crate::tessellation::{Block, Layout, Vertex};
use crate::{Path, Result};

/// The most columns and rows that one primitive of the geometry stage makes. Small outputs run
/// best, and most patches fit.
const GEOMETRY_BLOCK: [u32; 2] = [16, 8];
/// What a geometry shader's vertex counts against the limit: seven built-in and seven of ours.
const VERTEX_COMPONENTS: u32 = 14;

/// Blocks and seams both come nearest first, and take this many turns, so that each hides the other.
const BANDS: usize = 3;

/// `Block` in block.glsl.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct BlockInstance {
    pub ends: [u32; 4],
    pub steps: [u32; 4],
    pub window: [u32; 4],
    pub span: u32,
}

/// The inputs of seam.vert.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct SeamVertex {
    pub site_or_parameters: [f32; 2],
    pub placed_offset: [f32; 3],
    pub signed_share: f32,
    pub span: u32,
}

/// Triangles on their way to the rasteriser.
struct Source {
    name: &'static str,
    files: &'static [&'static str],
    defines: Vec<(&'static str, String)>,
    topology: Topology,
    rate: VertexRate,
    vertices: Data,
    count: Count,
    instances: u32,
}

#[derive(Default)]
pub(super) struct Paths {
    /// The index buffers of uniform grids by their cells, .
    grids: Kept<([u32; 2], Buffer)>,
}

impl Paths {
    /// Frames on other paths leave the grids alone, so that paths timed in turn do not rebuild them.
    pub fn end_frame(&mut self, path: Path) {
        if path == Path::Uniform {
            self.grids.end_frame();
        }
    }

    pub fn draw(
        &mut self,
        stage: &Stage<'_>,
        sheet: &mut Sheet<'_>,
        parts: &[(u32, &Layout)],
        dress: &Dress,
    ) -> Result<()> {
        puffin::profile_function!();
        let limits = &stage.gpu.info().limits;
        let blocks = parts
            .iter()
            .flat_map(|&(span, layout)| layout.blocks.iter().map(move |&block| (span, block)));
        let mut blocks: Vec<_> = blocks.collect();
        let (vertices, triangles) = seam_mesh(stage, parts);
        let mut sources = Vec::new();
        if stage.path == Path::Uniform {
            blocks.sort_by_key(|(_, block)| block.cells);
            for alike in blocks.chunk_by(|a, b| a.1.cells == b.1.cells) {
                sources.push(self.indexed(stage, alike)?);
            }
            sources.extend((!triangles.is_empty()).then(|| seams(&vertices, &triangles)));
        } else {
            // Even with nothing to draw it builds both pipelines, so that no later frame waits for one.
            for k in 0..BANDS {
                let own = band(&blocks, k).iter().copied();
                sources.push(match stage.path {
                    Path::Geometry => emitted(own, limits),
                    _ => tessellated(own, limits),
                });
                sources.push(seams(&vertices, band(&triangles, k)));
            }
        }

        let outlines = stage.draws_wires(&mut sheet.stats);
        for source in &sources {
            let fragment = (stage.purpose == Purpose::Picture).then_some("surface/shade.frag");
            let filled = source.draw(
                stage,
                sheet,
                dress,
                source.name,
                fragment,
                GraphicsDesc::default(),
            )?;
            sheet.scene.extend(filled);
            if outlines {
                let state = coating(PolygonMode::Line);
                let outlined = source.draw(
                    stage,
                    sheet,
                    dress,
                    "wireframe",
                    Some("surface/wire.frag"),
                    state,
                )?;
                sheet.overlays.extend(outlined);
            }
        }
        Ok(())
    }

    /// `alike` are blocks with the same numbers of cells.
    fn indexed(&mut self, stage: &Stage<'_>, alike: &[(u32, Block)]) -> Result<Source> {
        let block = alike[0].1;
        let build = || {
            let triangles: Vec<_> = block.triangles().collect();
            Ok((
                block.cells,
                Buffer::from_data(stage.gpu, "uniform grid", &triangles)?,
            ))
        };
        let (_, indices) = self.grids.get(|(cells, _)| *cells == block.cells, build)?;
        let source = instanced(
            "uniform grid",
            &["surface/grid.vert"],
            Topology::Triangles,
            alike.iter().copied(),
        );
        Ok(Source {
            count: Count::Indices(Data::Resident(indices.clone())),
            ..source
        })
    }
}

impl Source {
    /// Without a fragment shader the triangles are captured. `None` where there are none.
    fn draw(
        &self,
        stage: &Stage<'_>,
        sheet: &mut Sheet<'_>,
        dress: &Dress,
        name: &'static str,
        fragment: Option<&'static str>,
        state: GraphicsDesc<'_>,
    ) -> Result<Option<Draw>> {
        let mut generated = dress.generated.clone();
        generated.defines.extend(
            self.defines
                .iter()
                .cloned()
                .chain(fragment.is_none().then(|| ("CAPTURE", "1".to_owned()))),
        );
        let files = self.files.iter().copied().chain(fragment).collect();
        let recipe = Recipe {
            name,
            files,
            generated,
            samples: if fragment.is_some() { stage.samples } else { 1 },
        };
        let pipeline = sheet.pipelines.get(
            recipe,
            GraphicsDesc {
                topology: self.topology,
                vertex_rate: self.rate,
                ..state
            },
        )?;
        Ok((self.instances > 0).then(|| Draw {
            name,
            pipeline,
            buffers: dress.buffers.clone(),
            vertices: Some(self.vertices.clone()),
            count: self.count.clone(),
            instances: self.instances,
        }))
    }
}

fn tessellated(blocks: impl Iterator<Item = (u32, Block)>, limits: &Limits) -> Source {
    // A tessellator puts a second row into a block of one, unless that is a single cell.
    let most = |block: &Block| {
        if block.cells.contains(&1) {
            [1; 2]
        } else {
            [limits.max_tessellation_level; 2]
        }
    };
    let pieces =
        blocks.flat_map(|(span, block)| block.pieces(most(&block)).map(move |piece| (span, piece)));
    let files = &[
        "surface/block.vert",
        "surface/block.tesc",
        "surface/block.tese",
    ];
    instanced("tessellated blocks", files, Topology::Patches(1), pieces)
}

fn emitted(blocks: impl Iterator<Item = (u32, Block)>, limits: &Limits) -> Source {
    let vertices = limits
        .max_geometry_output_vertices
        .min(limits.max_geometry_total_output_components / VERTEX_COMPONENTS);
    let most = [
        GEOMETRY_BLOCK[0].min(vertices / 2 - 1),
        GEOMETRY_BLOCK[1].min(limits.max_geometry_invocations),
    ];
    let pieces =
        blocks.flat_map(|(span, block)| block.pieces(most).map(move |piece| (span, piece)));
    Source {
        defines: vec![
            ("STRIP_VERTICES", (2 * most[0] + 2).to_string()),
            ("BLOCK_ROWS", most[1].to_string()),
        ],
        ..instanced(
            "geometry blocks",
            &["surface/block.vert", "surface/block.geom"],
            Topology::Points,
            pieces,
        )
    }
}

/// One instance per block. Lavapipe corrupts large batches of patches, and is faster this way too.
fn instanced(
    name: &'static str,
    files: &'static [&'static str],
    topology: Topology,
    blocks: impl Iterator<Item = (u32, Block)>,
) -> Source {
    let instance = |(
        span,
        Block {
            rulers: [u, v],
            first,
            cells,
        },
    )| BlockInstance {
        span,
        ends: [u.lo, v.lo, u.hi, v.hi],
        steps: [u.steps, v.steps, u.stride, v.stride],
        window: [first[0], first[1], cells[0], cells[1]],
    };
    let instances: Vec<BlockInstance> = blocks.map(instance).collect();
    let (vertices, count) = (Data::of(&instances), Count::Vertices(1));
    Source {
        name,
        files,
        defines: Vec::new(),
        topology,
        rate: VertexRate::Instance,
        vertices,
        count,
        instances: instances.len() as u32,
    }
}

fn band<T>(items: &[T], k: usize) -> &[T] {
    &items[items.len() * k / BANDS..items.len() * (k + 1) / BANDS]
}

fn seam_mesh(stage: &Stage<'_>, parts: &[(u32, &Layout)]) -> (Vec<SeamVertex>, Vec<[u32; 3]>) {
    let (mut vertices, mut triangles) = (Vec::new(), Vec::new());
    for &(span, layout) in parts {
        let base = vertices.len() as u32;
        triangles.extend(
            layout
                .seam_triangles
                .iter()
                .map(|corners| corners.map(|k| k + base)),
        );
        vertices.extend(layout.seam_vertices.iter().map(|&(vertex, share)| {
            let (site_or_parameters, placed_offset, signed_share) = match vertex {
                Vertex::Site(site) => (site.map(|k| k as f32), [0.0; 3], share),
                Vertex::Placed { at, position } => (at, stage.lens.offset(position).into(), -share),
            };
            SeamVertex {
                site_or_parameters,
                placed_offset,
                signed_share,
                span,
            }
        }));
    }
    (vertices, triangles)
}

/// It takes only the stretch of the vertices that the triangles use.
fn seams(vertices: &[SeamVertex], triangles: &[[u32; 3]]) -> Source {
    let corners = || triangles.as_flattened().iter().copied();
    let (first, end) = (
        corners().min().unwrap_or(0),
        corners().max().map_or(0, |last| last + 1),
    );
    let indices: Vec<u32> = corners().map(|corner| corner - first).collect();
    Source {
        name: "seams",
        files: &["surface/seam.vert"],
        defines: Vec::new(),
        topology: Topology::Triangles,
        rate: VertexRate::Vertex,
        vertices: Data::of(&vertices[first as usize..end as usize]),
        count: Count::Indices(Data::of(&indices)),
        instances: u32::from(!triangles.is_empty()),
    }
}
