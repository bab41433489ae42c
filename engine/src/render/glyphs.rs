//! Rasterises the letters of labels.

use ab_glyph::{Font, FontRef, GlyphId, ScaleFont};
use glam::Vec2;
use rustc_hash::FxHashMap;

/// Past this many bytes the store starts afresh.
const MOST_BYTES: usize = 1 << 20;

/// A glyph's box, from the top left of its text, and where its rows of coverage begin.
#[derive(Clone, Copy, Debug)]
pub(super) struct Placed {
    pub corner: Vec2,
    pub size: Vec2,
    pub first_byte: u32,
}

pub(crate) struct Glyphs {
    font: Option<FontRef<'static>>,
    /// By glyph and height. A space has no box.
    known: FxHashMap<(GlyphId, u32), Option<Placed>>,
    coverage: Vec<u8>,
}

impl Default for Glyphs {
    fn default() -> Self {
        let font = FontRef::try_from_slice(epaint_default_fonts::UBUNTU_LIGHT).ok();
        Self {
            font,
            known: FxHashMap::default(),
            coverage: vec![0; 4],
        }
    }
}

impl Glyphs {
    pub(super) fn begin_frame(&mut self) {
        if self.coverage.len() > MOST_BYTES {
            *self = Self::default();
        }
    }

    /// A byte per pixel of every glyph so far, padded to whole words.
    pub(super) fn coverage(&self) -> &[u8] {
        &self.coverage
    }

    /// The glyphs of a line that is `height` pixels high, and its width.
    pub(super) fn lay_out(&mut self, text: &str, height: f64) -> (Vec<Placed>, f64) {
        let Some(font) = &self.font else {
            return (Vec::new(), 0.0);
        };
        let (font, mut pen) = (font.as_scaled(height as f32), 0.0_f32);
        let mut line = Vec::new();
        for letter in text.chars() {
            let id = font.glyph_id(letter);
            let placed = self
                .known
                .entry((id, (height as f32).to_bits()))
                .or_insert_with(|| {
                    let outline = font.outline_glyph(
                        id.with_scale_and_position(font.scale(), (0.0, font.ascent().round())),
                    )?;
                    let (bounds, first) = (outline.px_bounds(), self.coverage.len());
                    let (width, height) = (bounds.width() as usize, bounds.height() as usize);
                    self.coverage
                        .resize(first + (width * height).next_multiple_of(4), 0);
                    outline.draw(|x, y, cover| {
                        self.coverage[first + y as usize * width + x as usize] =
                            (cover * 255.0) as u8
                    });
                    let (corner, size) = (
                        Vec2::new(bounds.min.x, bounds.min.y),
                        Vec2::new(bounds.width(), bounds.height()),
                    );
                    Some(Placed {
                        corner,
                        size,
                        first_byte: first as u32,
                    })
                });
            line.extend(placed.map(|glyph| Placed {
                corner: glyph.corner + Vec2::X * pen.round(),
                ..glyph
            }));
            pen += font.h_advance(id);
        }
        (line, pen.into())
    }
}
