//! Round numbers for scales.

/// The round step (1, 2 or 5 times a power of ten) that cuts `span` into nearest to `count` parts.
pub(crate) fn round_step(span: f64, count: f64) -> f64 {
    let wanted = span / count;
    let power = 10_f64.powf(wanted.log10().floor());
    power
        * match wanted / power {
            ..1.4 => 1.0,
            ..3.2 => 2.0,
            ..7.1 => 5.0,
            _ => 10.0,
        }
}

/// About `count` round values in a range, each with its label. All labels have one format.
pub(crate) fn ticks([lo, hi]: [f64; 2], count: f64) -> Vec<(f64, String)> {
    let step = round_step(hi - lo, count);
    // The bounds of a scene are only known to some thousandths.
    let slack = 2e-3 * (hi - lo);
    let (first, last) = (((lo - slack) / step).ceil(), ((hi + slack) / step).floor());
    if !(0.0..100.0).contains(&(last - first)) {
        return Vec::new();
    }
    let values = (0..=(last - first) as u32).map(|k| (first + f64::from(k)) * step);
    let (largest, power) = (first.abs().max(last.abs()).max(1.0) * step, |size: f64| {
        (size.log10() + 1e-9).floor()
    });
    let is_plain = (1e-3..1e7).contains(&largest);
    let exponent = if is_plain { 0.0 } else { power(largest) };
    let digits = (exponent - power(step)).max(0.0) as usize;
    let text = |value: f64| match value {
        _ if is_plain => format!("{:.digits$}", value + 0.0),
        0.0 => "0".to_owned(),
        _ => format!("{:.digits$}e{exponent}", value / 10_f64.powf(exponent)),
    };
    values
        .map(|value| (value, text(value).replace('-', "−")))
        .collect()
}

/// With just the digits that tell it from its neighbours `step` away.
pub(crate) fn label(value: f64, step: f64) -> String {
    let (last_digit, size) = ((step.log10() + 1e-9).floor(), value.abs());
    let text = if size < step / 2.0 {
        "0".to_owned()
    } else if (1e-3..1e6).contains(&size) {
        format!("{value:.*}", (-last_digit).max(0.0) as usize)
    } else {
        format!(
            "{value:.*e}",
            ((size.log10() + 1e-9).floor() - last_digit).max(0.0) as usize
        )
    };
    text.replace('-', "−")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_are_round_at_any_scale() {
        let labels = |range| {
            ticks(range, 4.0)
                .into_iter()
                .map(|(_, label)| label)
                .collect::<Vec<_>>()
        };
        assert_eq!(labels([-1.0, 1.0]), ["−1.0", "−0.5", "0.0", "0.5", "1.0"]);
        assert_eq!(labels([0.3e-6, 8.1e-6]), ["2e−6", "4e−6", "6e−6", "8e−6"]);
        assert_eq!(
            labels([0.0, 2e7]),
            ["0", "0.5e7", "1.0e7", "1.5e7", "2.0e7"]
        );
        assert_eq!(
            labels([0.4e-3, 2.1e-3]),
            ["0.0005", "0.0010", "0.0015", "0.0020"]
        );
        assert!(labels([1.0, 1.0]).is_empty());
    }
}
