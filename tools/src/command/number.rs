//! Parsers for numeric flags.

use std::ops::RangeInclusive;

/// For a number in `range`, which `expected` describes.
pub fn within(
    range: RangeInclusive<f64>,
    expected: &'static str,
) -> impl Fn(&str) -> Result<f64, String> + Clone + Send + Sync {
    move |text| {
        text.parse()
            .ok()
            .filter(|number| range.contains(number))
            .ok_or_else(|| format!("expected {expected}"))
    }
}

/// It may be written as 2e5.
pub fn count(text: &str) -> Result<usize, &'static str> {
    let number = text
        .parse()
        .ok()
        .filter(|number: &f64| *number >= 1.0 && number.fract() == 0.0);
    Ok(number.ok_or("expected a whole number of 1 or more")? as usize)
}
