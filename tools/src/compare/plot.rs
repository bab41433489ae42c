//! A small SVG chart with two logarithmic axes.

const SIZE: [f64; 2] = [520.0, 340.0];
/// The left, right, top and bottom edges of the area with the lines.
const FRAME: [f64; 4] = [70.0, 500.0, 34.0, 290.0];
const COLORS: [&str; 9] = [
    "#d9730d", "#1f77b4", "#2e9e5b", "#c2417f", "#7a5cc9", "#8c6d31", "#11a3a8", "#b8a000",
    "#666666",
];

/// The values along and up, and whether the run passed.
pub(crate) type Point = (f64, f64, bool);

/// One line per series, in the order of [`COLORS`]. A hollow dot did not pass.
pub(crate) fn chart(title: &str, along: &str, series: &[Vec<Point>]) -> String {
    let points = || series.iter().flatten().filter(|point| point.1 > 0.0);
    let range = |value: fn(&Point) -> f64| {
        let logs = || points().map(|point| value(point).log10());
        [
            logs().fold(f64::INFINITY, f64::min) - 0.08,
            logs().fold(f64::NEG_INFINITY, f64::max) + 0.08,
        ]
    };
    let (across, up) = (range(|point| point.0), range(|point| point.1));
    let place = |[lo, hi]: [f64; 2], from: f64, to: f64, value: f64| {
        from + (to - from) * (value.log10() - lo) / (hi - lo)
    };
    let [left, right, top, bottom] = FRAME;
    let (x, y) = (
        |value| place(across, left, right, value),
        |value| place(up, bottom, top, value),
    );

    let mut svg = format!(
        r#"<svg viewBox="0 0 {} {}" role="img"><text class="title" x="{left}" y="20">{title}</text>"#,
        SIZE[0], SIZE[1]
    );
    let steps: &[f64] = if up[1] - up[0] < 0.6 {
        &[1.0, 1.5, 2.0, 3.0, 4.0, 5.0, 6.0, 8.0]
    } else {
        &[1.0, 2.0, 5.0]
    };
    let rounds = (-3..10).flat_map(|power| steps.iter().map(move |step| step * 10_f64.powi(power)));
    for value in rounds.filter(|value| (up[0]..=up[1]).contains(&value.log10())) {
        svg += &format!(
            r#"<path class="rule" d="M{left} {0:.1}H{right}"/><text x="{1}" y="{0:.1}" dy="4" text-anchor="end">{2}</text>"#,
            y(value),
            left - 6.0,
            value as f32
        );
    }
    for &(mark, ..) in series.first().into_iter().flatten() {
        svg += &format!(
            r#"<path class="rule" d="M{0:.1} {top}V{bottom}"/><text x="{0:.1}" y="{1}" text-anchor="middle">{mark}</text>"#,
            x(mark),
            bottom + 18.0
        );
    }
    svg += &format!(
        r#"<text x="{}" y="{}" text-anchor="middle">{along}</text>"#,
        left.midpoint(right),
        bottom + 40.0
    );
    for (k, (line, color)) in series.iter().zip(COLORS.iter().cycle()).enumerate() {
        let shown = || line.iter().filter(|point| point.1 > 0.0);
        let path: Vec<String> = shown()
            .map(|point| format!("{:.1},{:.1}", x(point.0), y(point.1)))
            .collect();
        // Dashes keep a line visible under another with the same values.
        let dashes = if k % 2 == 1 { "6 6" } else { "none" };
        svg += &format!(
            r#"<polyline points="{}" fill="none" stroke="{color}" stroke-width="2" stroke-dasharray="{dashes}"/>"#,
            path.join(" ")
        );
        for &(mark, value, kept) in shown() {
            let (fill, radius) = (
                if kept { color } else { "white" },
                if k % 2 == 1 { 3 } else { 5 },
            );
            svg += &format!(
                r#"<circle cx="{:.1}" cy="{:.1}" r="{radius}" fill="{fill}" stroke="{color}"><title>{value:.1}</title></circle>"#,
                x(mark),
                y(value)
            );
        }
    }
    svg + "</svg>"
}

/// Names the series, and says what a hollow dot means.
pub(crate) fn key(labels: impl Iterator<Item = String>, hollow: &str) -> String {
    let entry = |(label, color): (String, &&str)| {
        format!(
            "<span style=\"color:{color}\">● {}</span> ",
            super::report::escaped(&label)
        )
    };
    format!(
        "<p class=\"key\">{}<span class=\"aside\">○ {hollow}</span></p>\n",
        labels
            .zip(COLORS.iter().cycle())
            .map(entry)
            .collect::<String>()
    )
}
