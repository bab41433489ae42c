//! What the readers share: polygons as they come, and the mesh that they make.

use glam::DVec3;
use versine_geometry::Vector;
use versine_geometry::mesh::{Color, MAX_ELEMENTS, TriangleMesh, Triangulator};

use super::MeshFile;
use crate::Problem;
use crate::text::Word;

/// Beyond it, the sixth power of a length is not finite. Such a value marks missing data.
const LARGEST_COORDINATE: f64 = 1e36;
/// Cutting ears can take time by the square of the number.
const MOST_CORNERS: usize = 100_000;
/// Of a vertex that has no colour while others do.
const PLAIN: Color = [204, 204, 204, 255];

#[derive(Default)]
pub(super) struct Polygons {
    pub positions: Vec<DVec3>,
    /// It may be shorter than `positions`.
    pub colors: Vec<Color>,
    pub warnings: Vec<Problem>,
    /// The reader checks that they name vertices.
    corners: Vec<u32>,
    sizes: Vec<u32>,
}

impl Polygons {
    pub fn add(&mut self, polygon: &[u32]) {
        self.corners.extend_from_slice(polygon);
        self.sizes.push(polygon.len() as u32);
    }

    /// Triangles that name a vertex twice only turn the strip, and are skipped.
    pub fn add_strip(&mut self, strip: &[u32]) {
        for (k, &[a, b, c]) in strip.array_windows().enumerate() {
            if a != b && b != c && c != a {
                self.add(&if k % 2 == 0 { [a, b, c] } else { [b, a, c] });
            }
        }
    }

    pub fn set_color(&mut self, vertex: usize, color: Color) {
        self.colors.resize(self.colors.len().max(vertex + 1), PLAIN);
        self.colors[vertex] = color;
    }

    pub fn finish(mut self) -> Result<MeshFile, Problem> {
        check_count(self.positions.len(), "vertices")?;
        check_count(
            self.corners.len().saturating_sub(2 * self.sizes.len()),
            "triangles",
        )?;
        if !self.colors.is_empty() {
            self.colors.resize(self.positions.len(), PLAIN);
        }
        let (mut triangles, mut triangulator) = (
            Vec::with_capacity(self.sizes.len()),
            Triangulator::default(),
        );
        let (mut rest, mut short, mut holes) = (&self.corners[..], 0, 0);
        for (index, &size) in self.sizes.iter().enumerate() {
            let polygon;
            (polygon, rest) = rest.split_at(size as usize);
            if polygon.len() > MOST_CORNERS {
                let message =
                    format!("a polygon may have {MOST_CORNERS} corners, but this one has {size}");
                return Err(Problem::new(message).about("face", index, ""));
            } else if size < 3 {
                short += 1;
            } else if polygon
                .iter()
                .all(|&vertex| is_known(self.positions[vertex as usize]))
            {
                triangulator.add(&self.positions, polygon, &mut triangles);
            } else {
                holes += 1;
            }
        }
        warn(
            &mut self.warnings,
            short,
            "faces with fewer than three corners",
        );
        warn(&mut self.warnings, holes, HOLES);
        let mesh = TriangleMesh {
            positions: self.positions,
            triangles,
            colors: self.colors,
        };
        Ok(MeshFile {
            mesh,
            warnings: self.warnings,
            ..MeshFile::default()
        })
    }
}

impl MeshFile {
    /// From a mesh in memory, whose triangles name its vertices. Those with a corner that is not
    /// finite are left out, as they are from files.
    pub fn of_mesh(mesh: TriangleMesh) -> Result<Self, Problem> {
        let mut polygons = Polygons {
            positions: mesh.positions,
            colors: mesh.colors,
            ..Polygons::default()
        };
        for triangle in &mesh.triangles {
            polygons.add(triangle);
        }
        polygons.finish()
    }
}

pub(super) const HOLES: &str = "faces with a corner that is not a finite number";

pub(super) fn is_known(position: DVec3) -> bool {
    position.is_within(LARGEST_COORDINATE)
}

pub(super) fn warn(warnings: &mut Vec<Problem>, count: usize, what: &str) {
    if count > 0 {
        warnings.push(Problem::new(format!(
            "{what} are left out ({count} in all)"
        )));
    }
}

pub(super) fn check_count(count: usize, what: &str) -> Result<(), Problem> {
    if count > MAX_ELEMENTS {
        return Err(Problem::new(format!(
            "a mesh may have {MAX_ELEMENTS} {what}, but this one has {count}"
        )));
    }
    Ok(())
}

/// From the first three words, which are on `line`.
pub(super) fn position(line: usize, words: &[Word]) -> Result<DVec3, Problem> {
    match *words {
        [x, y, z, ..] => Ok(DVec3::new(
            x.any_number()?,
            y.any_number()?,
            z.any_number()?,
        )),
        _ => Err(Problem::at(
            line,
            format!("expected three coordinates, but found {}", words.len()),
        )),
    }
}
