//! Scientific data: from a file to the content of a plot.

pub(crate) mod picture;
pub(crate) mod points;
pub(crate) mod terrain;

use std::sync::Arc;

use versine_formats::data::{self, Data, DataFile, Facts, FlowRange, Kind, Options};
use versine_formats::table::TableOptions;

use crate::cells::Tetrahedral;
use crate::sampled::{Sampled, Support};
use crate::scene::{Content, Loaded, Request};
use crate::{DrawAs, PlotKind, Result, Settings};

pub(crate) fn read(request: &mut Request<'_>) -> Result<Option<Loaded>> {
    let options = options(request.settings);
    let found = match request.embedded {
        Some(bytes) => data::read_embedded(request.path, bytes, &options),
        None if !request.path.is_file() => return Ok(None),
        None => data::read(request.path, &options, request.progress),
    };
    let Some(DataFile {
        data,
        facts,
        warnings,
    }) = found.map_err(|problem| request.fault(problem))?
    else {
        return Ok(None);
    };
    Ok(Some(Loaded {
        content: content(data, facts).map_err(|error| request.fault(error))?,
        warnings: warnings.iter().map(ToString::to_string).collect(),
    }))
}

fn content(data: Data, facts: Facts) -> Result<Arc<dyn Content>> {
    let sampled = |kind, grid| Sampled::new(kind, Support::Grid(Arc::new(grid)), facts.to_json());
    match data {
        Data::Flow(grid) => Ok(Arc::new(sampled(PlotKind::Flow, grid))),
        Data::Volume(grid) => Ok(Arc::new(sampled(PlotKind::Volume, grid))),
        Data::Field(grid) => Ok(Arc::new(sampled(PlotKind::Field, grid))),
        Data::Cells(set) => Ok(Arc::new(Tetrahedral::new(set, facts.to_json()))),
        Data::Terrain(grid) => Ok(Arc::new(terrain::Terrain::new(grid, facts)?)),
        Data::Points(cloud) => Ok(Arc::new(points::Cloud::new(cloud, facts))),
        Data::Image(raster) => Ok(Arc::new(picture::Picture::new(&raster, facts)?)),
    }
}

fn options(settings: &Settings) -> Options {
    let as_kind = match settings.draw_as {
        Some(DrawAs::Terrain) => Some(Kind::Terrain),
        Some(DrawAs::Points) => Some(Kind::Points),
        Some(DrawAs::Image) => Some(Kind::Image),
        Some(DrawAs::Flow) => Some(Kind::Flow),
        Some(DrawAs::Volume) => Some(Kind::Volume),
        Some(DrawAs::Field) => Some(Kind::Field),
        _ => None,
    };
    Options {
        as_kind,
        array: settings.array.clone(),
        table: TableOptions {
            columns: settings.columns.clone(),
            delimiter: (settings.delimiter).and_then(|mark| mark.to_string().parse().ok()),
            decimal: (settings.decimal).and_then(|mark| mark.to_string().parse().ok()),
        },
        flow_range: settings.flow_range.map(|[u, v]| FlowRange { u, v }),
    }
}
