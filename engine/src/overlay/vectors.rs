//! The tangent, bitangent and normal at each generated vertex.

use crate::render::canvas::Canvas;
use crate::render::capture::Capture;
use crate::{Color, FrameStats};

/// In pixels, for a vector that lies across the line of sight.
const LENGTH: f64 = 11.0;
/// With more vertices than this, the vectors would cover every pixel anyway.
const MOST: usize = 200_000;
const COLORS: [Color; 3] = [
    Color::rgb(0xf0, 0x44, 0x44),
    Color::rgb(0x2f, 0xc2, 0x5a),
    Color::rgb(0x3b, 0x7c, 0xff),
];

pub(crate) fn draw_vectors(capture: &Capture, canvas: &mut Canvas<'_>, stats: &mut FrameStats) {
    puffin::profile_function!();
    let vertices = capture.vertices();
    let stride = vertices.len().div_ceil(MOST).max(1);
    if stride > 1 {
        stats.note(&format!("vectors are drawn at one vertex in {stride}"));
    }
    for (chart, at, position) in vertices.into_iter().step_by(stride) {
        let stretch = canvas.lens.stretch;
        let (jet, position) = (chart.jet(at), position / stretch);
        let (tangent, normal) = (jet.du.normalize_or_zero(), jet.normal());
        let (start, length) = (
            canvas.lifted(position, 4.0),
            canvas.length_at(position, LENGTH),
        );
        for (direction, color) in [tangent, normal.cross(tangent), normal]
            .into_iter()
            .zip(COLORS)
        {
            canvas.line([start, start + direction / stretch * length], 1.2, color);
        }
    }
}
