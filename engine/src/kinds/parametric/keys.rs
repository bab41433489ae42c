//! The settings of surfaces and curves. They hold for the kinds that build on these too.

use crate::settings::format::{Auto, Format, Text, WholeNumber, Within, Word, chosen, list};
use crate::settings::key::keys;
use crate::settings::parse::{flags, items};
use crate::surface::tessellation::lattice::Ruler;
use crate::{Culling, Error, Key, Reductions, Result};

const CULLS: [&str; 2] = ["frustum", "backface"];
const REDUCTIONS: [&str; 3] = ["distance", "silhouette", "light"];
const STEPS: WholeNumber = WholeNumber(1, Ruler::MAX_STEPS);
const REPEATS: Within = Within(-1e6, 1e6);

pub(super) const KEYS: &[Key] = keys! {
    "angle" "DEG" "How far surfaces of revolution turn [default: from the plot, or 360]":
        angle, Auto(Within(0.001, 360.0));
    "path" "tessellation|geometry|mesh|uniform" "The GPU stages that make the triangles [default: tessellation]":
        path, Word::Bare;
    "planner" "gpu|cpu" "Who decides levels and culling [default: gpu]":
        planner, Word::Bare;
    "measure" "pixel|curvature|area|volume|fixed" "What sets the levels [default: pixel]":
        measure, Word::Bare;
    "tolerance" "PX" "The largest error on screen [default: 0.5]":
        tolerance, Within(0.01, 1000.0);
    "threshold" "T" "The threshold of the curvature, area and volume measures":
        threshold, Auto(Within(1e-12, 1e6));
    "subdivisions" "N" "Every level of the fixed measure, up to 64 [default: 8]":
        subdivisions, WholeNumber(1, 64);
    "spacing" "equal|fractional-even|fractional-odd" "How levels cut edges, under all measures but pixel [default: equal]":
        spacing, Word::Quoted;
    "exponent" "ALPHA" "The power of the curvature in the curvature measure [default: 0.3]":
        exponent, Within(0.01, 4.0);
    "far" "RADII" "With the distance reduction, nothing further is refined [default: 50]":
        far, Within(0.0, 1e9);
    "grid" "N|NUxNV" "Cells of the uniform path, or patches of all measures but pixel; a list gives one per chart [default: automatic]":
        grid, GridSizes;
    "segments" "N" "Segments in each curve of a formula and each span of a spline [default: by the tolerance]":
        segments, Auto(STEPS);
    "cull" "LIST" "frustum, backface or none [default: frustum, and backface on plots marked closed]":
        cull, Auto(Switches);
    "reduce" "LIST" "distance, silhouette, light or none, for the curvature, area and volume measures [default: all]":
        reductions, Switches;
    "texture" "FILE" "A PNG or JPEG image to lay on every parametric surface [default: from the plot]":
        texture, Auto(Text);
    "texture-repeat" "U,V" "How often textures repeat along u and v [default: 1,1]":
        texture_repeat, Repeats;
};

struct GridSizes;

impl Format<Vec<[u32; 2]>> for GridSizes {
    fn parse(&self, text: &str) -> Result<Vec<[u32; 2]>> {
        let grid = |item: &str| {
            let (columns, rows) = item.split_once(['x', 'X', '×']).unwrap_or((item, item));
            Ok([STEPS.parse(columns)?, STEPS.parse(rows)?])
        };
        items(text)
            .filter(|item| *item != "auto")
            .map(grid)
            .collect()
    }

    fn check(&self, grids: &Vec<[u32; 2]>) -> Result<()> {
        grids
            .iter()
            .flatten()
            .try_for_each(|steps| STEPS.check(steps))
    }

    fn write(&self, grids: &Vec<[u32; 2]>) -> String {
        list(grids.iter().map(|[u, v]| format!("\"{u}x{v}\"")))
    }
}

/// A list of the names that are on.
struct Switches;

impl Format<Culling> for Switches {
    fn parse(&self, text: &str) -> Result<Culling> {
        flags(text, CULLS).map(|[frustum, backface]| Culling { frustum, backface })
    }

    fn write(&self, cull: &Culling) -> String {
        chosen(CULLS, [cull.frustum, cull.backface])
    }
}

impl Format<Reductions> for Switches {
    fn parse(&self, text: &str) -> Result<Reductions> {
        let [distance, silhouette, light] = flags(text, REDUCTIONS)?;
        Ok(Reductions {
            distance,
            silhouette,
            light,
        })
    }

    fn write(&self, on: &Reductions) -> String {
        chosen(REDUCTIONS, [on.distance, on.silhouette, on.light])
    }
}

struct Repeats;

impl Format<[f64; 2]> for Repeats {
    fn parse(&self, text: &str) -> Result<[f64; 2]> {
        let counts = items(text).map(|item| REPEATS.parse(item));
        match counts.collect::<Result<Vec<_>>>()?[..] {
            [both] => Ok([both; 2]),
            [u, v] => Ok([u, v]),
            _ => Err(Error::expected("one number or two, such as 4,2", text)),
        }
    }

    fn check(&self, counts: &[f64; 2]) -> Result<()> {
        counts.iter().try_for_each(|count| REPEATS.check(count))
    }

    fn write(&self, counts: &[f64; 2]) -> String {
        list(counts)
    }
}
