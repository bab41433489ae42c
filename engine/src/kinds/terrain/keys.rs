//! The settings of terrain.

use crate::settings::format::{Auto, Format, Switch, Within, list};
use crate::settings::key::keys;
use crate::{Key, Result};

const LENGTH: Within = Within(1e-12, 1e12);

pub(super) const KEYS: &[Key] = keys! {
    "exaggeration" "FACTOR" "The factor by which the picture stretches the heights of terrain [default: 1]":
        exaggeration, Within(1e-6, 1e9);
    "cell-size" "DX[,DY]" "The size of terrain's cells in the unit of its heights [default: from the file]":
        cell_size, Auto(CellSize);
    "contours" "" "Draw contours on terrain, about as many as --levels says":
        contours, Switch;
    "contour-interval" "HEIGHT" "Draw contours on terrain, this far apart":
        contour_interval, Auto(LENGTH);
};

struct CellSize;

impl Format<[f64; 2]> for CellSize {
    fn parse(&self, text: &str) -> Result<[f64; 2]> {
        let (wide, deep) = text.split_once([',', 'x', '×']).unwrap_or((text, text));
        Ok([LENGTH.parse(wide)?, LENGTH.parse(deep)?])
    }

    fn check(&self, sides: &[f64; 2]) -> Result<()> {
        sides.iter().try_for_each(|side| LENGTH.check(side))
    }

    fn write(&self, sides: &[f64; 2]) -> String {
        list(sides)
    }
}
