//! Reads the values of settings from text, and holds them to their limits.

use std::ops::RangeInclusive;

use super::Light;
use crate::{Color, Error, Result};

/// The longest side of a picture.
const LONGEST_SIDE: u32 = 65_536;
/// The most pixels in a picture: one gibibyte.
const MOST_PIXELS: u64 = 1 << 28;
/// The most columns or rows in a grid.
const FINEST_GRID: u32 = crate::tessellation::lattice::Ruler::MAX_STEPS;

pub(super) fn number(text: &str) -> Result<f64> {
    let plain = text.trim().replace('−', "-");
    // Constants such as 2*pi are as welcome as digits.
    let value = plain
        .parse()
        .ok()
        .or_else(|| crate::scene::constant(&plain));
    value
        .filter(|value: &f64| value.abs() < 1e30)
        .ok_or_else(|| Error::expected("a number", text))
}

pub(super) fn within(text: &str, limits: RangeInclusive<f64>) -> Result<f64> {
    let expected = || {
        Error::expected(
            &format!("a number from {} to {}", limits.start(), limits.end()),
            text,
        )
    };
    number(text)
        .ok()
        .filter(|value| limits.contains(value))
        .ok_or_else(expected)
}

pub(super) fn whole(text: &str, limits: RangeInclusive<u32>) -> Result<u32> {
    let expected = || {
        Error::expected(
            &format!("a whole number from {} to {}", limits.start(), limits.end()),
            text,
        )
    };
    text.trim()
        .parse()
        .ok()
        .filter(|value| limits.contains(value))
        .ok_or_else(expected)
}

pub(super) fn switch(text: &str) -> Result<bool> {
    match text.trim().to_ascii_lowercase().as_str() {
        "true" | "on" | "yes" => Ok(true),
        "false" | "off" | "no" => Ok(false),
        _ => Err(Error::expected("true or false", text)),
    }
}

/// `None` for the word `auto`.
pub(super) fn optional<T>(text: &str, parse: impl Fn(&str) -> Result<T>) -> Result<Option<T>> {
    (text.trim() != "auto").then(|| parse(text)).transpose()
}

/// The items between commas or semicolons. The word `none` has none.
pub(super) fn items(text: &str) -> impl Iterator<Item = &str> {
    text.split([',', ';'])
        .map(str::trim)
        .filter(|item| !item.is_empty() && *item != "none")
}

pub(super) fn point(text: &str) -> Result<[f64; 3]> {
    let numbers: Vec<f64> = items(text).map(number).collect::<Result<_>>()?;
    numbers
        .try_into()
        .map_err(|_| Error::expected("three numbers X,Y,Z", text))
}

pub(crate) fn range(text: &str) -> Result<[f64; 2]> {
    let expected = || Error::expected("a range LO:HI with LO below HI", text);
    let (lo, hi) = text.split_once([':', ',']).ok_or_else(expected)?;
    Some([number(lo)?, number(hi)?])
        .filter(|[lo, hi]| lo < hi)
        .ok_or_else(expected)
}

/// `NAME=VALUE`, or several between semicolons.
pub(super) fn assignments<T>(
    text: &str,
    parse: impl Fn(&str) -> Result<T>,
) -> Result<Vec<(String, T)>> {
    let assignment = |item: &str| {
        let (name, value) = item
            .split_once('=')
            .ok_or_else(|| Error::expected("NAME=VALUE", item))?;
        Ok((name.trim().to_owned(), parse(value)?))
    };
    text.split(';')
        .filter(|item| !item.trim().is_empty())
        .map(assignment)
        .collect()
}

pub(super) fn repeats(text: &str) -> Result<[f64; 2]> {
    let counts = items(text).map(|item| within(item, -1e6..=1e6));
    match counts.collect::<Result<Vec<_>>>()?[..] {
        [both] => Ok([both; 2]),
        [u, v] => Ok([u, v]),
        _ => Err(Error::expected("one number or two, such as 4,2", text)),
    }
}

pub(super) fn size(text: &str) -> Result<[u32; 2]> {
    let (width, height) = text
        .split_once(['x', 'X', '×', ','])
        .ok_or_else(|| Error::expected("WIDTHxHEIGHT", text))?;
    let size = [
        whole(width, 1..=LONGEST_SIDE)?,
        whole(height, 1..=LONGEST_SIDE)?,
    ];
    let fits = u64::from(size[0]) * u64::from(size[1]) <= MOST_PIXELS;
    fits.then_some(size)
        .ok_or_else(|| Error::expected(&format!("at most {MOST_PIXELS} pixels"), text))
}

pub(super) fn grids(text: &str) -> Result<Vec<[u32; 2]>> {
    let grid = |item: &str| {
        let (columns, rows) = item.split_once(['x', 'X', '×']).unwrap_or((item, item));
        Ok([
            whole(columns, 1..=FINEST_GRID)?,
            whole(rows, 1..=FINEST_GRID)?,
        ])
    };
    items(text)
        .filter(|item| *item != "auto")
        .map(grid)
        .collect()
}

/// Which of `names` the list holds.
pub(super) fn flags<const N: usize>(text: &str, names: [&str; N]) -> Result<[bool; N]> {
    if let Some(unknown) = items(text).find(|item| *item != "all" && !names.contains(item)) {
        return Err(Error::expected(
            &format!("{}, all or none", names.join(", ")),
            unknown,
        ));
    }
    Ok(names.map(|name| items(text).any(|item| item == name || item == "all")))
}

pub(super) fn lights(text: &str) -> Result<Vec<Light>> {
    let light = |item: &str| {
        let parts: Vec<&str> = item.splitn(4, ',').collect();
        let direction = point(&parts[..parts.len().min(3)].join(","))?;
        Ok(Light::new(
            direction,
            parts
                .get(3)
                .map_or(Ok(Color::WHITE), |color| color.parse())?,
        ))
    };
    let listed = text
        .split(';')
        .filter(|item| !matches!(item.trim(), "" | "none"));
    let lights: Vec<Light> = listed.map(light).collect::<Result<_>>()?;
    let few = lights.len() <= Light::MOST;
    few.then_some(lights)
        .ok_or_else(|| Error::expected(&format!("at most {} lights", Light::MOST), text))
}
