//! ESRI ASCII grids: a header of names with numbers, then the heights row by row from the north.

use std::collections::HashMap;

use glam::DVec2;
use versine_geometry::data::HeightGrid;

use super::terrain;
use crate::Problem;
use crate::decimal::number;
use crate::decode::single_byte;
use crate::limits::{self, MOST_PIXELS};
use crate::scanner::Scanner;

const KEYWORDS: &str =
    "ncols nrows xllcorner yllcorner xllcenter yllcenter cellsize dx dy nodata_value nodata";

fn keyword(word: &str) -> Option<&'static str> {
    KEYWORDS.split(' ').find(|k| k.eq_ignore_ascii_case(word))
}

pub(super) fn recognise(start: &str) -> bool {
    let mut scanner = Scanner::new(start.as_bytes());
    keyword(&scanner.word()).is_some_and(|word| !word.starts_with('d'))
        && number(&scanner.word()).is_some()
}

pub(super) fn read(bytes: &[u8]) -> Result<HeightGrid, Problem> {
    let bytes = single_byte(bytes);
    let mut scanner = Scanner::new(&bytes);
    let mut header = HashMap::new();
    while let Some(keyword) = keyword(&scanner.clone().word()) {
        scanner.word();
        header.insert(keyword, scanner.number()?);
    }
    let get = |name: &str| header.get(name).copied();
    let required = |name: &str, value: Option<f64>| {
        let missing = || scanner.problem(format!("expected {name} above zero in the header"));
        value.filter(|&value| value > 0.0).ok_or_else(missing)
    };
    let count = |name| required(name, get(name).filter(|count| count.fract() == 0.0));
    let (columns, rows) = (count("ncols")? as usize, count("nrows")? as usize);
    let cell = |name| required("cellsize", get(name).or(get("cellsize")));
    let cell = DVec2::new(cell("dx")?, cell("dy")?);
    let start =
        |centre, corner, size: f64| get(centre).unwrap_or(get(corner).unwrap_or(0.0) + size / 2.0);
    let west = start("xllcenter", "xllcorner", cell.x);
    let north = start("yllcenter", "yllcorner", cell.y) + cell.y * (rows - 1) as f64;
    let no_data = get("nodata_value").or(get("nodata")).unwrap_or(-9999.0);
    let count = scanner.placed(limits::product(&[columns, rows], MOST_PIXELS, "cells"))?;
    scanner.placed(limits::check_present(count, scanner.rest().len(), 1))?;
    let what = format!("{columns} x {rows} heights");
    let mut heights = Vec::with_capacity(count);
    for _ in 0..count {
        let value = scanner.parsed(&what, number)?;
        heights.push(terrain::height(value, Some(no_data)));
    }
    let is_end = |word: &str| word.is_empty().then_some(());
    scanner.parsed(&format!("nothing after {what}"), is_end)?;
    terrain::placed(
        columns,
        heights,
        DVec2::new(west, north),
        cell.with_y(-cell.y),
    )
}
