mod cell_files;
mod cells;
mod corpus;
mod damage;
mod grids;
mod pictures;
mod text;
mod written;

use super::*;

/// Reads the first of these files, which share a folder.
fn open_with(files: &[(&str, &[u8])], options: &Options) -> Result<Option<DataFile>, Problem> {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        std::fs::write(folder.path().join(name), bytes).unwrap();
    }
    read(
        &folder.path().join(files[0].0),
        options,
        &mut crate::unwatched,
    )
}

fn open(name: &str, bytes: impl AsRef<[u8]>) -> DataFile {
    open_as(name, bytes, None)
}

fn open_as(name: &str, bytes: impl AsRef<[u8]>, as_kind: Option<Kind>) -> DataFile {
    let options = Options {
        as_kind,
        ..Options::default()
    };
    let file = open_with(&[(name, bytes.as_ref())], &options);
    file.unwrap().unwrap()
}

fn error(name: &str, bytes: impl AsRef<[u8]>) -> String {
    let outcome = open_with(&[(name, bytes.as_ref())], &Options::default());
    outcome.unwrap_err().to_string()
}

impl DataFile {
    fn grid(&self) -> &Grid {
        match &self.data {
            Data::Flow(grid) | Data::Volume(grid) | Data::Field(grid) => grid,
            other => panic!("{:?} is no grid", other.kind()),
        }
    }

    fn cells(&self) -> &CellSet {
        match &self.data {
            Data::Cells(cells) => cells,
            other => panic!("{:?} has no cells", other.kind()),
        }
    }

    fn terrain(&self) -> &HeightGrid {
        match &self.data {
            Data::Terrain(terrain) => terrain,
            other => panic!("{:?} is no terrain", other.kind()),
        }
    }

    fn cloud(&self) -> &PointCloud {
        match &self.data {
            Data::Points(cloud) => cloud,
            other => panic!("{:?} is no cloud", other.kind()),
        }
    }

    fn warns(&self, part: &str) -> bool {
        self.warnings.iter().any(|w| w.to_string().contains(part))
    }
}
