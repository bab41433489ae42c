//! Collects strokes, dots, boxes and text as sprites in the pixels of the picture.

use bytemuck::{Pod, Zeroable};
use glam::{DVec2, DVec3, Vec3};
use versine_geometry::Aabb;
use versine_gpu::{Blend, Depth, GraphicsDesc, Topology, VertexRate};

use super::drawing::{Count, Data, Draw};
use super::glyphs::Glyphs;
use super::layers::Lists;
use super::pipelines::{Generated, PipelineKey, Pipelines};
use crate::base::lens::{Lens, Plane};
use crate::{Color, Result, Settings};

/// The name of its draws.
pub(super) const SPRITES: &str = "sprites";
const GLYPHS_BINDING: u32 = 1;
/// The depth of what lies over everything.
const FRONT: f32 = 1.0;
/// Strokes are cut this many pixels outside the picture, beyond the reach of the widest.
const MARGIN: f64 = 512.0;

/// The `detail` of strokes, as in sprite.frag. A cone adds how round its base looks, up to 255.
const TUBE: u32 = 1;
const BALL: u32 = 2;
const CONE: u32 = 3;
/// The pieces of a long stroke, which are sorted one by one.
const PIECES: u32 = 16;

/// The inputs of sprite.vert.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Sprite {
    pub start: Vec3,
    pub end: Vec3,
    pub radius: f32,
    pub rgba: [u8; 4],
    pub detail: u32,
}

/// Sizes are given in pixels at an overlay scale of 1. Positions in the picture are real pixels,
/// and those in the scene are in true units.
pub(crate) struct Canvas<'a> {
    pub lens: Lens,
    pub scale: f64,
    /// For text and lines, and for what lies behind them.
    pub ink: Color,
    pub background: Color,
    frustum: [Plane; 5],
    glyphs: &'a mut Glyphs,
    sprites: Vec<Sprite>,
}

impl<'a> Canvas<'a> {
    pub fn new(lens: Lens, settings: &Settings, glyphs: &'a mut Glyphs) -> Self {
        glyphs.begin_frame();
        let reach = lens.size / 2.0 + MARGIN;
        Self {
            lens,
            scale: settings.overlay_scale,
            ink: settings.background.ink(),
            background: settings.background,
            frustum: lens.frustum(-reach, reach),
            glyphs,
            sprites: Vec::new(),
        }
    }

    /// A lit stroke in the scene, `width` real pixels wide.
    pub fn tube(&mut self, ends: [DVec3; 2], width: f64, color: Color) {
        // Its near side stands proud of a surface that it lies on.
        let sprite = self.stroke(
            ends.map(|end| self.lifted(end, width / self.scale)),
            width,
            color,
        );
        self.sprites.extend(sprite.map(|sprite| Sprite {
            detail: if ends[0] == ends[1] { BALL } else { TUBE },
            ..sprite
        }));
    }

    /// The same where it may pass both behind and before other strokes.
    pub fn long_tube(&mut self, [from, to]: [DVec3; 2], width: f64, color: Color) {
        for piece in 0..PIECES {
            let ends = [piece, piece + 1].map(|k| from.lerp(to, f64::from(k) / f64::from(PIECES)));
            self.tube(ends, width, color);
        }
    }

    /// A lit cone in the scene, from the middle of its base to its tip.
    pub fn cone(&mut self, [base, tip]: [DVec3; 2], radius: f64, color: Color) {
        let (axis, sight) = (
            (tip - base) * self.lens.stretch,
            self.lens.sight(base * self.lens.stretch),
        );
        let roundness = axis
            .normalize_or_zero()
            .dot(sight.normalize_or_zero())
            .abs();
        let ends = [base, tip].map(|end| self.lifted(end, 2.0 * radius));
        let sprite = self.stroke(ends, 2.0 * radius * self.scale, color);
        let detail = CONE + (255.0 * roundness) as u32;
        self.sprites.extend(
            sprite
                .filter(|_| radius > 0.0)
                .map(|sprite| Sprite { detail, ..sprite }),
        );
    }

    /// A stroke of the scene that nothing hides.
    pub fn ghost(&mut self, ends: [DVec3; 2], width: f64, color: Color) {
        let in_front = |own: Sprite| Sprite {
            start: own.start.with_z(FRONT),
            end: own.end.with_z(FRONT),
            ..own
        };
        let sprite = self.stroke(ends, width * self.scale, color);
        self.sprites.extend(sprite.map(in_front));
    }

    /// A plain stroke in the scene, which surfaces hide.
    pub fn line(&mut self, ends: [DVec3; 2], width: f64, color: Color) {
        let sprite = self.stroke(ends, width * self.scale, color);
        self.sprites.extend(sprite);
    }

    /// A point moved toward the eye by `pixels`, so that the surface it lies on does not hide it.
    pub fn lifted(&self, point: DVec3, pixels: f64) -> DVec3 {
        let sight = self
            .lens
            .sight(point * self.lens.stretch)
            .normalize_or_zero();
        point - sight / self.lens.stretch * self.length_at(point, pixels)
    }

    /// The length in the stretched space that `pixels` span at a point.
    pub fn length_at(&self, point: DVec3, pixels: f64) -> f64 {
        pixels * self.scale
            / self
                .lens
                .scale_at(self.lens.view(point * self.lens.stretch).z)
    }

    /// A stroke over everything.
    pub fn flat_line(&mut self, ends: [DVec2; 2], width: f64, color: Color) {
        let [start, end] = ends.map(|end| end.as_vec2().extend(FRONT));
        self.sprites.push(Sprite {
            start,
            end,
            radius: (width * self.scale / 2.0) as f32,
            rgba: color.0,
            detail: 0,
        });
    }

    pub fn rectangle(&mut self, corners: [DVec2; 2], color: Color) {
        let [start, end] = corners.map(|corner| corner.round().as_vec2().extend(FRONT));
        self.sprites.push(Sprite {
            start,
            end,
            radius: 0.0,
            rgba: color.0,
            detail: 0,
        });
    }

    pub fn text_width(&mut self, text: &str, size: f64) -> f64 {
        self.glyphs.lay_out(text, size * self.scale).1
    }

    /// The pixels that [`Canvas::text`] would take.
    pub fn text_box(&mut self, text: &str, size: f64, at: DVec2, anchor: DVec2) -> Aabb<DVec2> {
        let sides = DVec2::new(self.text_width(text, size), size * self.scale);
        Aabb::between(at - anchor * sides, at + (1.0 - anchor) * sides)
    }

    /// The place nearest to `at` from which text does not leave the picture.
    pub fn kept_inside(&mut self, text: &str, size: f64, at: DVec2, anchor: DVec2) -> DVec2 {
        let Aabb { lo, hi } = self.text_box(text, size, at, anchor);
        at + (self.lens.size - hi).min(DVec2::ZERO).max(-lo)
    }

    /// `anchor` says which point of the text lies at `at`: (0, 0) is its top left, (1, 1) its bottom right.
    pub fn text(&mut self, text: &str, size: f64, at: DVec2, anchor: DVec2) {
        self.colored_text(text, size, at, anchor, self.ink);
    }

    pub fn colored_text(&mut self, text: &str, size: f64, at: DVec2, anchor: DVec2, ink: Color) {
        let height = size * self.scale;
        let (placed, width) = self.glyphs.lay_out(text, height);
        let corner = (at - anchor * DVec2::new(width, height)).round().as_vec2();
        // A faint outline keeps text legible over a surface.
        let outline = [[-1.0, 0.0], [1.0, 0.0], [0.0, -1.0], [0.0, 1.0]]
            .map(|shift| (shift, self.background.with_alpha(self.background.0[3] / 2)));
        for (shift, color) in outline
            .into_iter()
            .chain([([0.0; 2], ink), ([0.0; 2], ink.with_alpha(110))])
        {
            self.sprites.extend(placed.iter().map(|glyph| {
                let start = corner + glyph.corner + glam::Vec2::from(shift);
                let (start, end) = (start.extend(FRONT), (start + glyph.size).extend(FRONT));
                Sprite {
                    start,
                    end,
                    radius: 0.0,
                    rgba: color.0,
                    detail: glyph.first_byte + 1,
                }
            }));
        }
    }

    /// Where a point of the scene appears, if it is in view.
    pub fn pixel(&self, point: DVec3) -> Option<DVec2> {
        let projected = self.lens.project(point * self.lens.stretch);
        self.lens
            .sees(projected)
            .then(|| self.lens.centred_to_image(projected.truncate()))
    }

    fn stroke(&self, ends: [DVec3; 2], width: f64, color: Color) -> Option<Sprite> {
        let ends = ends.map(|end| end * self.lens.stretch);
        let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
        for plane in &self.frustum {
            let [a, b] = ends.map(|end| plane.normal.dot(end - self.lens.eye) + plane.offset);
            match (a >= 0.0, b >= 0.0) {
                (true, true) => {}
                (false, false) => return None,
                (false, true) => enter = enter.max(a / (a - b)),
                (true, false) => leave = leave.min(a / (a - b)),
            }
        }
        let [start, end] = [enter, leave].map(|share| {
            let projected = self.lens.project(ends[0].lerp(ends[1], share));
            self.lens
                .centred_to_image(projected.truncate())
                .extend(self.lens.stored_depth(projected.z))
                .as_vec3()
        });
        (enter <= leave).then_some(Sprite {
            start,
            end,
            radius: width as f32 / 2.0,
            rgba: color.0,
            detail: 0,
        })
    }

    /// Sprites are blended from back to front, so their soft edges need no depth of their own.
    pub fn draw(&mut self, pipelines: &mut Pipelines, samples: u32) -> Result<Option<Draw>> {
        let mut sprites = std::mem::take(&mut self.sprites);
        sprites.sort_by(|a, b| (a.start.z + a.end.z).total_cmp(&(b.start.z + b.end.z)));
        self.draw_of(&sprites, None, pipelines, samples)
    }

    /// Takes out those that lie in the scene, to be blended with its translucent layers.
    pub fn draw_layers(
        &mut self,
        lists: &Lists,
        pipelines: &mut Pipelines,
        samples: u32,
    ) -> Result<Option<Draw>> {
        let in_scene = self
            .sprites
            .extract_if(.., |own| own.start.z.min(own.end.z) < FRONT);
        let sprites: Vec<Sprite> = in_scene.collect();
        self.draw_of(&sprites, Some(lists), pipelines, samples)
    }

    fn draw_of(
        &self,
        sprites: &[Sprite],
        lists: Option<&Lists>,
        pipelines: &mut Pipelines,
        samples: u32,
    ) -> Result<Option<Draw>> {
        if sprites.is_empty() {
            return Ok(None);
        }
        let defines = Vec::from_iter(lists.map(|_| ("LAYERED", "1".to_owned())));
        let key = PipelineKey {
            name: SPRITES,
            files: vec!["overlay/sprite.vert", "overlay/sprite.frag"],
            generated: Generated {
                defines,
                ..Generated::default()
            },
            samples,
        };
        let state = GraphicsDesc {
            topology: Topology::TriangleStrip,
            vertex_rate: VertexRate::Instance,
            depth: Depth::Test,
            blend: Blend::Premultiplied,
            ..GraphicsDesc::default()
        };
        let glyphs = (GLYPHS_BINDING, Data::of(self.glyphs.coverage()));
        Ok(Some(Draw {
            name: key.name,
            pipeline: pipelines.get(key, state)?,
            buffers: lists
                .into_iter()
                .flat_map(Lists::buffers)
                .chain([glyphs])
                .collect(),
            vertices: Some(Data::of(sprites)),
            count: Count::Vertices(4),
            instances: sprites.len() as u32,
        }))
    }
}
