//! Files of scientific data: terrain, points, images, flow, volumes and vector fields.
//!
//! [`read`] is the way in, and [`read_embedded`] its form for bytes in memory.

mod arrays;
mod cells;
mod cloud;
mod esri;
mod facts;
mod flow_image;
mod geotiff;
mod grids;
mod ifd;
mod image;
mod kind;
mod nrrd;
mod source;
mod tables;
mod terrain;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};

pub use arrays::{from_heights, from_set};
pub use cells::CellSet;
pub use facts::Facts;
pub use flow_image::FlowRange;
pub use kind::Kind;
pub use source::Format;
use versine_geometry::data::{Grid, HeightGrid, PointCloud, Raster};

use crate::mesh::{MeshFile, MeshFormat};
use crate::table::TableOptions;
use crate::text::quote;
use crate::{Problem, Progress, vtk};

/// What the user says about a file. The default leaves everything to its content.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Options {
    pub as_kind: Option<Kind>,
    /// The array of a data set, or the column of a point cloud, to show.
    pub array: Option<String>,
    pub table: TableOptions,
    pub flow_range: Option<FlowRange>,
}

/// A grid has at least one array. The array or column to show comes first.
#[derive(Clone, Debug, PartialEq)]
pub enum Data {
    Terrain(HeightGrid),
    Points(PointCloud),
    Image(Raster),
    /// Vectors of two components in the xy plane.
    Flow(Grid),
    /// Scalars, or vectors whose length is to be shown.
    Volume(Grid),
    /// Vectors in space.
    Field(Grid),
    /// Unstructured cells, a curvilinear grid in space, or a grid that cannot be made regular.
    Cells(CellSet),
}

#[derive(Clone, Debug, PartialEq)]
pub struct DataFile {
    pub data: Data,
    pub facts: Facts,
    /// What was left out, guessed or resampled.
    pub warnings: Vec<Problem>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct CellFile {
    pub cells: CellSet,
    /// What was left out, merged or averaged.
    pub warnings: Vec<Problem>,
}

/// Whether the file is one for [`read_cells`].
pub fn has_cells(path: &Path) -> bool {
    let format = Format::of(path).unwrap_or_else(|_| Format::of_start(path, &[]));
    matches!(format, Some(Format::Vtk | Format::Nrrd))
}

/// The other files that reading this one may open, such as the data of a detached NRRD header.
pub fn companions(path: &Path) -> Vec<PathBuf> {
    let range = || source::beside(path, "json").filter(|_| FlowRange::beside(path).is_some());
    let found = match Format::of(path).ok().flatten() {
        Some(Format::FlowRange) => [source::beside(path, "png"), None],
        Some(Format::Png | Format::Jpeg) => [range(), None],
        Some(Format::Tiff | Format::Esri) => [range(), source::beside(path, "prj")],
        Some(Format::Nrrd) => [nrrd::data_file(path), None],
        _ => [None, None],
    };
    found.into_iter().flatten().collect()
}

/// Any VTK or NRRD file as cells, a regular grid too.
pub fn read_cells(path: &Path, options: &Options, progress: Progress) -> Result<CellFile, Problem> {
    read_cells_preferring(path, options, None, progress)
}

/// The same, but vectors of the name `preferred` are chosen if the file has them.
pub fn read_cells_preferring(
    path: &Path,
    options: &Options,
    preferred: Option<&str>,
    progress: Progress,
) -> Result<CellFile, Problem> {
    Problem::catching(|| cell_file(path, options, preferred, progress))
}

fn cell_file(
    path: &Path,
    options: &Options,
    preferred: Option<&str>,
    progress: Progress,
) -> Result<CellFile, Problem> {
    let mut warnings = Vec::new();
    let set = match Format::of(path)? {
        Some(Format::Vtk) => vtk::read(&source::read_whole(path, progress)?, &mut warnings)?,
        Some(Format::Nrrd) => nrrd::read(&source::read_whole(path, progress)?, path)?,
        _ => return Err(Problem::new("expected a field in a VTK or NRRD file")),
    };
    let vectors = (set.point_arrays.iter().chain(&set.cell_arrays))
        .filter(|array| matches!(array.components, 2 | 3))
        .map(|array| array.name.as_str());
    let preferred = preferred.filter(|name| choose_array(vectors, name).is_ok());
    let options = Options {
        array: preferred.map(str::to_owned).or(options.array.clone()),
        ..options.clone()
    };
    let (cells, _) = grids::split(&set, &options, &mut warnings)?;
    Ok(CellFile { cells, warnings })
}

/// `None` for a file of another kind, such as a source, a spline or a mesh.
pub fn read(
    path: &Path,
    options: &Options,
    progress: Progress,
) -> Result<Option<DataFile>, Problem> {
    Format::of(path)?.map_or(Ok(None), |format| {
        Problem::catching(|| read_as(format, path, None, options, progress))
    })
}

/// The same from memory, as if from a file called `name` with nothing beside it.
pub fn read_embedded(
    name: &Path,
    bytes: &[u8],
    options: &Options,
) -> Result<Option<DataFile>, Problem> {
    let format = Format::of_start(name, bytes).filter(|&format| format != Format::FlowRange);
    format.map_or(Ok(None), |format| {
        Problem::catching(|| read_as(format, name, Some(bytes), options, &mut crate::unwatched))
    })
}

/// The vertices of a mesh file as a point cloud.
pub fn vertices_as_points(file: MeshFile, options: &Options) -> Result<DataFile, Problem> {
    if let Some(kind) = options.as_kind.filter(|&kind| kind != Kind::Points) {
        return Err(kind.refused("this file", Kind::Points.name()));
    }
    let mut warnings = Vec::new();
    let data = Data::points(cloud::from_vertices(file, &mut warnings)?, options)?;
    Ok(DataFile {
        facts: Facts::of(&data),
        data,
        warnings,
    })
}

fn read_as(
    format: Format,
    path: &Path,
    embedded: Option<&[u8]>,
    options: &Options,
    progress: Progress,
) -> Result<Option<DataFile>, Problem> {
    let mut warnings = Vec::new();
    let (data, facts) = match format {
        Format::Ply { has_faces: true } if options.as_kind != Some(Kind::Points) => {
            return Ok(None);
        }
        Format::FlowRange => {
            let image = source::beside(path, "png").ok_or_else(|| {
                Problem::new("this is the range of a flow image, but no .png has the same name")
            })?;
            return read(&image, options, progress);
        }
        Format::Table => {
            let (data, rows) = match tables::read(path, embedded, options, progress, &mut warnings)?
            {
                (Data::Points(cloud), rows) => (Data::points(cloud, options)?, rows),
                other => other,
            };
            let mut facts = Facts::of(&data);
            facts.points = Some(rows);
            (data, facts)
        }
        _ => match embedded {
            Some(bytes) => from_bytes(format, bytes, Path::new(""), options, &mut warnings)?,
            None => {
                let bytes = source::read_whole(path, progress)?;
                from_bytes(format, &bytes, path, options, &mut warnings)?
            }
        },
    };
    Ok(Some(DataFile {
        data,
        facts,
        warnings,
    }))
}

fn from_bytes(
    format: Format,
    bytes: &[u8],
    path: &Path,
    options: &Options,
    warnings: &mut Vec<Problem>,
) -> Result<(Data, Facts), Problem> {
    let data = match format {
        Format::Png => Data::Image(image::read_png(bytes)?),
        Format::Jpeg => Data::Image(image::read_jpeg(bytes)?),
        Format::Tiff => geotiff::read(bytes, path, options.as_kind, warnings)?,
        Format::Esri => {
            let mut grid = esri::read(bytes)?;
            terrain::settle_units(&mut grid, None, path, warnings);
            Data::Terrain(grid)
        }
        Format::Ply { .. } => {
            let file = MeshFormat::Ply.read(bytes)?;
            Data::points(cloud::from_vertices(file, warnings)?, options)?
        }
        Format::Nrrd => return grids::interpret(nrrd::read(bytes, path)?, options, warnings),
        _ => return grids::interpret(vtk::read(bytes, warnings)?, options, warnings),
    };
    let data = match (data, options.as_kind) {
        (Data::Image(image), _) => from_image(image, path, options, warnings)?,
        (data, Some(kind)) if kind != data.kind() => {
            return Err(kind.refused("this file", data.kind().name()));
        }
        (data, _) => data,
    };
    let facts = Facts::of(&data);
    Ok((data, facts))
}

fn from_image(
    image: Raster,
    path: &Path,
    options: &Options,
    warnings: &mut Vec<Problem>,
) -> Result<Data, Problem> {
    let range = options.flow_range.or_else(|| FlowRange::beside(path));
    match options.as_kind.or(range.map(|_| Kind::Flow)) {
        None | Some(Kind::Image) => Ok(Data::Image(image)),
        Some(Kind::Terrain) => terrain::from_image(&image, warnings).map(Data::Terrain),
        Some(Kind::Flow) => flow_image::to_grid(&image, range).map(Data::Flow),
        Some(kind) => Err(kind.refused("an image", "image, terrain or flow")),
    }
}

/// The place of the name among `names`, preferring one in the same letter case.
fn choose_array<'a>(names: impl Iterator<Item = &'a str>, name: &str) -> Result<usize, Problem> {
    let names: Vec<_> = names.collect();
    let exact = names.iter().position(|&other| other == name);
    let loose = || (names.iter()).position(|other| other.to_lowercase() == name.to_lowercase());
    exact.or_else(loose).ok_or_else(|| {
        let list: Vec<_> = names.iter().map(|name| quote(name)).collect();
        let list = if list.is_empty() {
            "none".into()
        } else {
            list.join(", ")
        };
        Problem::new(format!(
            "there is no array {}; the file has {list}",
            quote(name)
        ))
    })
}

impl Data {
    pub fn kind(&self) -> Kind {
        match self {
            Self::Terrain(_) => Kind::Terrain,
            Self::Points(_) => Kind::Points,
            Self::Image(_) => Kind::Image,
            Self::Flow(_) => Kind::Flow,
            Self::Volume(_) => Kind::Volume,
            Self::Field(_) | Self::Cells(_) => Kind::Field,
        }
    }

    /// With the column that the options name in front.
    fn points(mut cloud: PointCloud, options: &Options) -> Result<Self, Problem> {
        if let Some(name) = &options.array {
            let chosen = choose_array(cloud.columns.iter().map(|c| c.name.as_str()), name)?;
            cloud.columns[..=chosen].rotate_right(1);
        }
        Ok(Self::Points(cloud))
    }
}
