//! Point clouds, gathered from whatever gives positions with values.

use glam::DVec3;
use versine_geometry::data::{Column, PointCloud};

use crate::Problem;
use crate::limits::{self, MOST_POINTS};
use crate::mesh::MeshFile;
use crate::table::names;

const CHANNELS: [&str; 4] = ["red", "green", "blue", "alpha"];

pub(super) struct CloudBuilder {
    positions: Vec<DVec3>,
    columns: Vec<Column>,
    unplaced: Unplaced,
}

/// Counts what is left out for want of a position.
#[derive(Default)]
pub(super) struct Unplaced {
    count: usize,
    first_line: Option<usize>,
}

impl Unplaced {
    pub fn add(&mut self, line: Option<usize>) {
        self.count += 1;
        self.first_line = self.first_line.or(line);
    }

    pub fn warning(&self) -> Option<Problem> {
        let message = "a point without finite coordinates was left out";
        (self.count > 0).then(|| Problem {
            line: self.first_line,
            ..Problem::new(format!("{message} ({} in all)", self.count))
        })
    }
}

impl CloudBuilder {
    pub fn new(names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self {
            positions: Vec::new(),
            columns: names.into_iter().map(Column::new).collect(),
            unplaced: Unplaced::default(),
        }
    }

    pub fn push(
        &mut self,
        position: DVec3,
        values: impl Iterator<Item = f64>,
        line: Option<usize>,
    ) -> Result<(), Problem> {
        if !position.as_vec3().is_finite() {
            self.unplaced.add(line);
            return Ok(());
        }
        limits::product(&[self.positions.len() + 1], MOST_POINTS, "points")?;
        self.positions.push(position);
        for (column, value) in self.columns.iter_mut().zip(values) {
            column.push(value);
        }
        Ok(())
    }

    /// Columns named red, green and blue, or the like, give the colours.
    pub fn finish(self, warnings: &mut Vec<Problem>) -> Result<PointCloud, Problem> {
        warnings.extend(self.unplaced.warning());
        let mut cloud = PointCloud::new(&self.positions, self.columns)
            .ok_or_else(|| Problem::new("no point has finite coordinates"))?;
        drop(self.positions);
        let names: Vec<_> = cloud.columns.iter().map(|c| c.name.clone()).collect();
        let found = ["red", "green", "blue"].map(|role| names::matches(&names, role).pop());
        if let [Some(red), Some(green), Some(blue)] = found {
            cloud.colours = Some(colours([red, green, blue].map(|k| &cloud.columns[k])));
        }
        Ok(cloud)
    }
}

/// The vertices of a mesh file, with their properties and their colours.
pub(super) fn from_vertices(
    file: MeshFile,
    warnings: &mut Vec<Problem>,
) -> Result<PointCloud, Problem> {
    warnings.extend(file.warnings);
    // A PLY file has its colours among its properties.
    let names: Vec<String> = file.properties.iter().map(|own| own.name.clone()).collect();
    let has_channels = !names::matches(&names, "red").is_empty();
    let colors = if has_channels {
        &[]
    } else {
        &file.mesh.colors[..]
    };
    let channels = &CHANNELS[..if colors.is_empty() { 0 } else { CHANNELS.len() }];
    let mut builder = CloudBuilder::new(channels.iter().map(|&own| own.to_owned()).chain(names));
    for (vertex, position) in file.mesh.positions.into_iter().enumerate() {
        let color = colors
            .get(vertex)
            .into_iter()
            .flatten()
            .map(|&level| f64::from(level));
        let values = file.properties.iter().map(|p| p.values.get(vertex));
        builder.push(
            position,
            color.chain(values.map(|value| value.unwrap_or(f64::NAN))),
            None,
        )?;
    }
    drop(file.properties);
    builder.finish(warnings)
}

/// Channels run up to 1, 255 or 65535: the least that holds them all.
fn colours(channels: [&Column; 3]) -> Vec<[u8; 3]> {
    let tops = channels.iter().filter_map(|channel| channel.range());
    let scale = match tops.map(|range| range[1]).fold(0.0, f64::max) {
        ..=1.0 => 255.0,
        ..=255.0 => 1.0,
        _ => 1.0 / 257.0,
    };
    let [red, green, blue] = channels.map(Column::values);
    let colour = |((r, g), b)| [r, g, b].map(|level: f64| (level * scale).round() as u8);
    red.zip(green).zip(blue).map(colour).collect()
}

/// Finds colours in columns that have no names, from the layouts that scanners write:
/// red, green and blue right after the position, or after an intensity.
pub(super) fn guess_colours(cloud: &mut PointCloud, warnings: &mut Vec<Problem>) {
    let is_byte = |column: &Column| {
        let is_level = |value: f64| (0.0..=255.0).contains(&value) && value.fract() == 0.0;
        column.values().all(is_level)
    };
    let varies = |column: &Column| column.range().is_some_and(|[lo, hi]| lo < hi);
    let fits = |start: usize| {
        let channels = cloud.columns.get(start..start + 3);
        channels.is_some_and(|channels| {
            let is_bright = |column: &Column| column.range().is_some_and(|range| range[1] > 1.0);
            channels.iter().all(is_byte) && channels.iter().any(is_bright)
        })
    };
    // An opacity after the colours is nearly always constant, and an intensity is not.
    let start = match (fits(0), fits(1)) {
        (true, true) if varies(&cloud.columns[3]) => {
            warnings.push(Problem::new(
                "the columns have no names, and the fifth to seventh were taken as red, green \
                 and blue; --columns names them otherwise",
            ));
            1
        }
        (true, _) => 0,
        (_, true) => 1,
        _ => return,
    };
    for (column, name) in cloud.columns[start..]
        .iter_mut()
        .zip(["red", "green", "blue"])
    {
        column.name = name.into();
    }
    cloud.colours = Some(colours([0, 1, 2].map(|k| &cloud.columns[start + k])));
}
