//! The tangent, bitangent and normal at each generated vertex.

use rustc_hash::FxHashSet;

use super::Canvas;
use crate::Color;
use crate::chart::Chart;
use crate::tessellation::Layout;

/// In pixels, for a vector that lies across the line of sight.
const LENGTH: f64 = 11.0;
/// With more vertices than this in a chart, the vectors would cover every pixel anyway.
const MOST: usize = 200_000;
const COLORS: [Color; 3] = [
    Color::rgb(0xf0, 0x44, 0x44),
    Color::rgb(0x2f, 0xc2, 0x5a),
    Color::rgb(0x3b, 0x7c, 0xff),
];

pub(crate) fn draw_vectors(
    chart: &Chart,
    layout: &Layout,
    canvas: &mut Canvas<'_>,
    notices: &mut Vec<String>,
) {
    puffin::profile_function!();
    let vertices = layout.expanded().0;
    let stride = vertices.len().div_ceil(MOST).max(1);
    if stride > 1 {
        notices.push(format!("vectors are drawn at one vertex in {stride}"));
    }
    let mut seen = FxHashSet::default();
    for vertex in vertices.into_iter().step_by(stride) {
        let (at, position) = vertex.resolve(chart);
        if !chart.clip.contains(position) || !seen.insert(at.map(f64::to_bits)) {
            continue;
        }
        let jet = chart.jet(at);
        let (tangent, normal) = (jet.du.normalize_or_zero(), jet.normal());
        let (start, length) = (
            canvas.lifted(position, 4.0),
            canvas.length_at(position, LENGTH),
        );
        for (direction, color) in [tangent, normal.cross(tangent), normal]
            .into_iter()
            .zip(COLORS)
        {
            canvas.line([start, start + direction * length], 1.2, color);
        }
    }
}
