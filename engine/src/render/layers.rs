//! Transparency that is independent of order. Translucent fragments are not blended as they come,
//! but kept in a list for each pixel. A last pass sorts and blends them, sample by sample.

use std::sync::{Arc, Mutex};

use versine_gpu::{Blend, Buffer, Depth, Feature, Gpu, GraphicsDesc};

use super::cache::reuse;
use super::drawing::{Count, Data, Draw};
use super::pipelines::{Generated, PipelineKey, Pipelines};
use super::prepass::{Outcome, Report};
use crate::base::memo::locked;
use crate::scene::Posed;
use crate::{FrameStats, Result, Settings};

/// As in common/layers.glsl and overlay/layers.frag.
const HEADS_BINDING: u32 = 20;
const LAYERS_BINDING: u32 = 21;
pub(super) const DEPTHS_BINDING: u32 = 1;
const LAYER_BYTES: u64 = 20;
/// The most samples that a shader tells apart.
pub(crate) const MOST_SAMPLES: u32 = 8;
/// The memory that layers may take.
const MOST_BYTES: u64 = 1 << 30;
/// The sides of the first and of the smallest tiles.
const TILES: [u32; 2] = [2048, 64];

/// Keeps the buffers between frames.
pub(crate) struct LayerStore {
    heads: Option<Buffer>,
    layers: Option<Buffer>,
    room: Arc<Mutex<Room>>,
    /// Whether its frames may be drawn in tiles.
    is_tiled: bool,
}

/// What frames have been found to need.
#[derive(Clone, Copy)]
struct Room {
    layers: u64,
    tile: u32,
}

/// The lists of one frame.
#[derive(Clone)]
pub(crate) struct Lists {
    heads: Buffer,
    layers: Buffer,
    /// The longest side of a tile.
    tile: u32,
}

/// What a frame does with them.
pub(crate) struct Blending {
    /// They are zeroed before anything is drawn.
    pub heads: Buffer,
    pub tile: u32,
    pub draw: Draw,
    /// It is read after that draw.
    pub report: Report,
}

impl LayerStore {
    pub fn new(is_tiled: bool) -> Self {
        Self {
            heads: None,
            layers: None,
            room: Arc::new(Mutex::new(Room {
                layers: 0,
                tile: TILES[0],
            })),
            is_tiled,
        }
    }

    /// `None` if nothing is translucent, or if the device cannot keep lists.
    pub fn lists(
        &mut self,
        gpu: &Gpu,
        plots: &[Posed],
        settings: &Settings,
        stats: &mut FrameStats,
    ) -> Result<Option<Lists>> {
        if plots.iter().all(|posed| posed.opacity(settings).is_none()) {
            *self = Self::new(self.is_tiled);
            return Ok(None);
        }
        let room = *locked(&self.room);
        let tile = if self.is_tiled { room.tile } else { u32::MAX };
        let pixels: u64 = settings
            .size
            .iter()
            .map(|&side| u64::from(side.min(tile)))
            .product();
        let (head_bytes, most) = (4 * (pixels + 1), most_layers(gpu));
        if !gpu.info().has(Feature::FragmentStores) || head_bytes > most * LAYER_BYTES {
            stats.note("this device cannot keep translucent layers, so all is drawn opaque");
            return Ok(None);
        }
        let kept = |buffer: &mut Option<Buffer>, name: &str, bytes: u64| -> Result<Buffer> {
            let fits = |own: &Buffer| (bytes..4 * bytes).contains(&own.size());
            reuse(buffer, fits, || Ok(Buffer::scratch(gpu, name, bytes)?)).cloned()
        };
        let layers = room.layers.max(2 * pixels).min(most);
        Ok(Some(Lists {
            heads: kept(&mut self.heads, "layer heads", head_bytes)?,
            layers: kept(&mut self.layers, "layers", layers * LAYER_BYTES)?,
            tile,
        }))
    }

    pub fn blending(
        &self,
        gpu: &Gpu,
        lists: Lists,
        pipelines: &mut Pipelines,
        samples: u32,
    ) -> Result<Blending> {
        let apart = samples.min(MOST_SAMPLES);
        let key = PipelineKey {
            name: "layers",
            files: vec!["overlay/layers.vert", "overlay/layers.frag"],
            generated: Generated {
                defines: vec![("SAMPLES", apart.to_string())],
                ..Generated::default()
            },
            samples,
        };
        let state = GraphicsDesc {
            depth: Depth::Sampled,
            blend: Blend::Premultiplied,
            ..GraphicsDesc::default()
        };
        let (room, most, tile) = (Arc::clone(&self.room), most_layers(gpu), lists.tile);
        let (held, can_shrink) = (
            lists.layers.size() / LAYER_BYTES,
            self.is_tiled && tile > TILES[1],
        );
        let digest = move |words: &[u32], stats: &mut FrameStats| {
            let (needed, mut room) = (u64::from(words[0]), locked(&room));
            if needed <= held {
                return Outcome::Complete;
            }
            room.layers = room.layers.max(needed + needed / 2).min(most);
            if needed > most && can_shrink {
                room.tile = tile / 2;
            } else if held >= most {
                stats.note(
                    "there is no room for all translucent layers at this size, so some are missing",
                );
                return Outcome::Complete;
            }
            Outcome::Cramped
        };
        Ok(Blending {
            draw: Draw {
                name: key.name,
                pipeline: pipelines.get(key, state)?,
                buffers: lists.buffers().into(),
                vertices: None,
                count: Count::Vertices(3),
                instances: apart,
            },
            report: Report {
                counters: lists.heads.as_ref().part(0, 4)?,
                digest: Box::new(digest),
            },
            heads: lists.heads,
            tile,
        })
    }
}

impl Lists {
    pub fn buffers(&self) -> [(u32, Data); 2] {
        [(HEADS_BINDING, &self.heads), (LAYERS_BINDING, &self.layers)]
            .map(|(binding, buffer)| (binding, Data::Resident(buffer.clone())))
    }
}

fn most_layers(gpu: &Gpu) -> u64 {
    let limits = &gpu.info().limits;
    MOST_BYTES
        .min(limits.max_storage_range.into())
        .min(limits.max_allocation)
        / LAYER_BYTES
}
