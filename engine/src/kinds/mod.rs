//! The kinds of plot, a folder each. Only this file lists them. A kind may build on `parametric`
//! or `mesh`, and on no other.

pub(crate) mod fields;
mod image;
pub(crate) mod implicit;
mod kind;
mod marks;
pub(crate) mod mesh;
pub(crate) mod parametric;
pub(crate) mod points;
pub(crate) mod spline;
mod terrain;

use std::sync::Arc;

use versine_formats::data::{Data, Facts};

use self::kind::Kind;
use crate::render::technique::Technique;
use crate::scene::Content;
use crate::{PlotKind, Result};

/// Files and formulas are offered to them in this order, and they draw in it.
pub(crate) const KINDS: &[Kind] = &[
    parametric::KIND,
    spline::KIND,
    terrain::KIND,
    mesh::KIND,
    points::KIND,
    image::KIND,
    implicit::KIND,
    fields::KIND,
    marks::KIND,
];

/// Hands scientific data to the kind that draws it.
pub(crate) fn content_of(data: Data, facts: Facts) -> Result<Arc<dyn Content>> {
    Ok(match data {
        Data::Terrain(grid) => Arc::new(terrain::Terrain::new(grid, facts)?),
        Data::Points(cloud) => Arc::new(points::Cloud::new(cloud, facts)),
        Data::Image(raster) => Arc::new(image::Bitmap::new(&raster, facts)?),
        Data::Flow(grid) => Arc::new(fields::Sampled::of_grid(PlotKind::Flow, grid, &facts)),
        Data::Volume(grid) => Arc::new(fields::Sampled::of_grid(PlotKind::Volume, grid, &facts)),
        Data::Field(grid) => Arc::new(fields::Sampled::of_grid(PlotKind::Field, grid, &facts)),
        Data::Cells(set) => Arc::new(fields::Tetrahedral::new(set, facts.to_json())),
    })
}

/// In the order of drawing, with nothing on the device yet.
pub(crate) fn all_techniques() -> Vec<Box<dyn Technique>> {
    let mut all: Vec<_> = KINDS.iter().flat_map(|kind| (kind.techniques)()).collect();
    all.sort_by_key(|technique| technique.order());
    all
}
