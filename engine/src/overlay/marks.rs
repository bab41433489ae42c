//! Dots on critical points, and the key that counts them.

use glam::DVec2;

use crate::render::canvas::Canvas;
use crate::{Color, CriticalKind, CriticalPoint};

const DOT: f64 = 11.0;
const TEXT: f64 = 15.0;
const RED: Color = Color::rgb(0xf0, 0x44, 0x44);
const GREEN: Color = Color::rgb(0x2f, 0xc2, 0x5a);
const BLUE: Color = Color::rgb(0x3b, 0x7c, 0xff);
/// The kinds of the Morse view come first.
const KINDS: [(CriticalKind, Color, [&str; 2]); 10] = [
    (CriticalKind::Maximum, RED, ["maximum", "maxima"]),
    (CriticalKind::Saddle, GREEN, ["saddle", "saddles"]),
    (CriticalKind::Minimum, BLUE, ["minimum", "minima"]),
    (
        CriticalKind::SpiralSaddle,
        Color::rgb(0xb5, 0xe0, 0x3c),
        ["spiral saddle", "spiral saddles"],
    ),
    (CriticalKind::Source, RED, ["source", "sources"]),
    (
        CriticalKind::SpiralSource,
        Color::rgb(0xff, 0x9a, 0x2e),
        ["spiral source", "spiral sources"],
    ),
    (CriticalKind::Sink, BLUE, ["sink", "sinks"]),
    (
        CriticalKind::SpiralSink,
        Color::rgb(0x35, 0xd0, 0xe8),
        ["spiral sink", "spiral sinks"],
    ),
    (
        CriticalKind::Centre,
        Color::rgb(0xc8, 0x6b, 0xf5),
        ["centre", "centres"],
    ),
    (
        CriticalKind::Degenerate,
        Color::rgb(0x90, 0x90, 0x98),
        ["degenerate point", "degenerate points"],
    ),
];
const MORSE_KINDS: usize = 3;

/// The key of a Morse view has all of its kinds, even those with no point.
pub(super) fn draw(points: &[CriticalPoint], is_morse: bool, canvas: &mut Canvas<'_>) {
    let mut at = DVec2::splat(24.0) * canvas.scale;
    for (k, (kind, color, [one, many])) in KINDS.into_iter().enumerate() {
        let own = || points.iter().filter(|point| point.kind == kind);
        let count = own().count();
        if count == 0 && !(is_morse && k < MORSE_KINDS) {
            continue;
        }
        for position in own().map(|point| point.position.into()) {
            // A hidden point shows through faintly.
            if let Some(pixel) = canvas.pixel(position) {
                canvas.flat_line([pixel; 2], 0.8 * DOT, color.with_alpha(130));
            }
            let centre = [canvas.lifted(position, 2.0 * DOT); 2];
            canvas.line(centre, DOT + 4.0, Color::WHITE);
            canvas.line(centre, DOT, color);
        }
        canvas.flat_line([at; 2], DOT, color);
        let text = format!("{count} {}", if count == 1 { one } else { many });
        canvas.text(
            &text,
            TEXT,
            at + DVec2::X * DOT * canvas.scale,
            DVec2::new(0.0, 0.5),
        );
        at.y += 22.0 * canvas.scale;
    }
}
