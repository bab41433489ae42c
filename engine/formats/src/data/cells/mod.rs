//! Any data set as tetrahedra, and as triangles, lines and vertices where it has no volume.

mod repair;
mod shapes;
mod solids;
mod weld;

use std::collections::BTreeMap;

use versine_geometry::mesh::Triangulator;
use versine_geometry::tetra::{Attribute, TetField, TetMesh};

pub(super) use shapes::piece_count;
use shapes::{CellKind, for_each_cell, outline};
use solids::Solids;

use crate::Problem;
use crate::limits::{self, MOST_CELLS};
use crate::text::quote;
use crate::vtk::{Cells, DataArray, DataSet};

/// About what a point or a tetrahedron takes while cells are split.
const BYTES_EACH: usize = 40;
/// VTK marks with this array what belongs to another piece, or is blanked.
const GHOSTS: &str = "vtkGhostType";
const DUPLICATE_OR_HIDDEN_CELL: u8 = 1 | 32;
const HIDDEN_POINT: u8 = 2;

/// All cells index `field.mesh.positions`, which are finite and all in use.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct CellSet {
    /// It has no cells if the file has none with volume. The chosen array is its first point array.
    pub field: TetField,
    pub triangles: Vec<[u32; 3]>,
    pub lines: Vec<[u32; 2]>,
    pub vertices: Vec<u32>,
}

/// Cells without volume, each with the cell of the file that it is part of.
#[derive(Default)]
struct LowerCells {
    triangles: Vec<([u32; 3], u32)>,
    lines: Vec<([u32; 2], u32)>,
    vertices: Vec<([u32; 1], u32)>,
    triangulator: Triangulator,
}

/// What was not taken as it stands in the file.
#[derive(Default)]
struct WarningCounts {
    curved: usize,
    unplaced: usize,
    ghosts: usize,
    unknown: BTreeMap<u8, usize>,
}

/// `chosen` counts the arrays of the points, then those of the cells.
pub(super) fn split(
    set: &DataSet,
    chosen: Option<usize>,
    warnings: &mut Vec<Problem>,
) -> Result<CellSet, Problem> {
    let pieces = limits::product(
        &[piece_count(&set.shape)],
        MOST_CELLS,
        "cells after splitting",
    )?;
    limits::check_memory((pieces + set.shape.point_count()) * BYTES_EACH)?;
    let field = TetField {
        mesh: TetMesh {
            positions: set.shape.points().collect(),
            cells: Vec::new(),
        },
        point_arrays: set.point_arrays.iter().map(attribute).collect(),
        cell_arrays: set.cell_arrays.iter().map(attribute).collect(),
    };
    let welding = weld::weld(&set.shape, &field.mesh.positions, &field.point_arrays);
    let (mut solids, mut lower) = (Solids::new(field), LowerCells::default());
    let found = gather(set, &welding.targets, &mut solids, &mut lower);
    repair::remove_flat(&mut solids);
    let counts = [
        (
            found.curved,
            "a quadratic or higher-order cell was reduced to its corners",
        ),
        (
            found.unplaced,
            "a cell with a point that is not finite was left out",
        ),
        (found.ghosts, "a ghost or blanked cell was left out"),
        (solids.flat, "a flat cell was left out"),
        (
            solids.folded,
            "a cell is so twisted that its tetrahedra overlap",
        ),
        (
            welding.merged,
            "a point was merged with another of the same place and values",
        ),
        (
            welding.apart,
            "a point lies on another with other values, so their cells are not joined",
        ),
    ];
    let unknown = found.unknown.iter().map(|(&kind, &count)| match kind {
        Cells::POLYHEDRON => (count, "a general polyhedron was left out".to_owned()),
        _ => (count, format!("a cell of VTK type {kind} was left out")),
    });
    let notes: Vec<_> = (counts
        .map(|(count, note)| (count, note.to_owned()))
        .into_iter())
    .chain(unknown)
    .filter(|&(count, _)| count > 0)
    .map(|(count, note)| format!("{note} ({count} in all)"))
    .collect();
    let cells = assemble(solids, &lower, chosen, warnings);
    if cells.field.mesh.positions.is_empty() {
        let reasons: String = notes.iter().map(|note| format!("; {note}")).collect();
        return Err(Problem::new(format!("there are no cells to use{reasons}")));
    }
    warnings.extend(notes.iter().map(Problem::new));
    Ok(cells)
}

fn attribute(array: &DataArray) -> Attribute {
    Attribute {
        name: array.name.clone(),
        components: array.components,
        values: array.values.iter().collect(),
        is_integer: array.values.kind().is_integer(),
    }
}

fn gather(
    set: &DataSet,
    targets: &[u32],
    solids: &mut Solids,
    lower: &mut LowerCells,
) -> WarningCounts {
    let [point_marks, cell_marks] = [&set.point_arrays, &set.cell_arrays]
        .map(|arrays| arrays.iter().find(|array| array.name == GHOSTS));
    let is_marked = |marks: Option<&DataArray>, index: usize, bits: u8| {
        marks.is_some_and(|marks| marks.values.get(index) as u8 & bits != 0)
    };
    let (mut found, mut welded) = (WarningCounts::default(), Vec::new());
    for_each_cell(&set.shape, |cell, kind, points| {
        let Some((form, corners)) = outline(kind, points) else {
            return *found.unknown.entry(kind).or_default() += 1;
        };
        let mut indices = corners.iter().map(|&point| point as usize);
        if is_marked(cell_marks, cell, DUPLICATE_OR_HIDDEN_CELL)
            || (indices.clone()).any(|point| is_marked(point_marks, point, HIDDEN_POINT))
        {
            return found.ghosts += 1;
        }
        if indices.any(|point| !solids.field.mesh.positions[point].as_vec3().is_finite()) {
            return found.unplaced += 1;
        }
        found.curved += usize::from(corners.len() < points.len());
        welded.clear();
        welded.extend(corners.iter().map(|&point| targets[point as usize]));
        match form {
            CellKind::Solid(faces) => solids.add(cell as u32, faces, &welded),
            _ => lower.add(cell as u32, form, &welded, &solids.field.mesh),
        }
    });
    found
}

impl LowerCells {
    fn add(&mut self, source: u32, form: CellKind, points: &[u32], mesh: &TetMesh) {
        let mut triangles = Vec::new();
        match form {
            CellKind::Vertices => self.vertices.extend(points.iter().map(|&k| ([k], source))),
            CellKind::Line => {
                let steps = points.windows(2).filter(|step| step[0] != step[1]);
                self.lines
                    .extend(steps.map(|step| ([step[0], step[1]], source)));
            }
            CellKind::Strip => {
                let wound = |(k, at): (usize, &[u32])| [at[k % 2], at[1 - k % 2], at[2]];
                triangles.extend(points.windows(3).enumerate().map(wound));
            }
            _ => self
                .triangulator
                .add(&mesh.positions, points, &mut triangles),
        }
        triangles.retain(|&[a, b, c]| a != b && b != c && c != a);
        self.triangles
            .extend(triangles.into_iter().map(|triangle| (triangle, source)));
    }

    /// Gives the points that have no value yet the mean of the cells at them: of the triangles, or
    /// else of the lines, or else of the vertices.
    fn fill(&self, averaged: &mut Attribute, of_cells: &Attribute) {
        fill_holes(&self.triangles, averaged, of_cells);
        fill_holes(&self.lines, averaged, of_cells);
        fill_holes(&self.vertices, averaged, of_cells);
    }
}

fn fill_holes<const N: usize>(
    cells: &[([u32; N], u32)],
    averaged: &mut Attribute,
    of_cells: &Attribute,
) {
    if cells.is_empty() {
        return;
    }
    let mut sums = vec![(0.0, 0.0); averaged.values.len()];
    for (points, source) in cells {
        for &point in points {
            let sums = &mut sums[point as usize * of_cells.components..];
            for ((sum, count), value) in sums.iter_mut().zip(of_cells.tuple(*source)) {
                if value.is_finite() {
                    (*sum, *count) = (*sum + value, *count + 1.0);
                }
            }
        }
    }
    for (value, (sum, count)) in averaged.values.iter_mut().zip(sums) {
        if value.is_nan() {
            *value = sum / count;
        }
    }
}

fn assemble(
    solids: Solids,
    lower: &LowerCells,
    chosen: Option<usize>,
    warnings: &mut Vec<Problem>,
) -> CellSet {
    let Solids {
        mut field, sources, ..
    } = solids;
    let of_file = std::mem::take(&mut field.cell_arrays);
    field.cell_arrays = of_file
        .iter()
        .map(|array| picked(array, &sources))
        .collect();
    match chosen.map(|chosen| (chosen, chosen.checked_sub(field.point_arrays.len()))) {
        Some((_, Some(among_cells))) => {
            let mut averaged = field.averaged(&field.cell_arrays[among_cells]);
            lower.fill(&mut averaged, &of_file[among_cells]);
            let message = format!(
                "{} was averaged from cells to points",
                quote(&averaged.name)
            );
            warnings.push(Problem::new(message));
            field.point_arrays.insert(0, averaged);
        }
        Some((chosen, None)) => field.point_arrays[..=chosen].rotate_right(1),
        None => {}
    }
    let mut cells = CellSet {
        field,
        triangles: lower.triangles.iter().map(|piece| piece.0).collect(),
        lines: lower.lines.iter().map(|piece| piece.0).collect(),
        vertices: lower.vertices.iter().map(|piece| piece.0[0]).collect(),
    };
    cells.drop_unused_points();
    cells
}

fn picked(array: &Attribute, indices: &[u32]) -> Attribute {
    Attribute {
        name: array.name.clone(),
        values: indices
            .iter()
            .flat_map(|&k| array.tuple(k))
            .copied()
            .collect(),
        ..*array
    }
}

impl CellSet {
    fn references(&mut self) -> impl Iterator<Item = &mut u32> {
        (self.field.mesh.cells.iter_mut().flatten())
            .chain(self.triangles.iter_mut().flatten())
            .chain(self.lines.iter_mut().flatten())
            .chain(&mut self.vertices)
    }

    fn drop_unused_points(&mut self) {
        let mut is_used = vec![false; self.field.mesh.positions.len()];
        self.references()
            .for_each(|point| is_used[*point as usize] = true);
        let used: Vec<_> = (0..is_used.len() as u32)
            .filter(|&k| is_used[k as usize])
            .collect();
        if used.len() == is_used.len() {
            return;
        }
        let mut numbers = vec![0; is_used.len()];
        (0..)
            .zip(&used)
            .for_each(|(new, &old)| numbers[old as usize] = new);
        self.references()
            .for_each(|point| *point = numbers[*point as usize]);
        let TetField {
            mesh, point_arrays, ..
        } = &mut self.field;
        mesh.positions = used.iter().map(|&k| mesh.positions[k as usize]).collect();
        point_arrays
            .iter_mut()
            .for_each(|array| *array = picked(array, &used));
    }
}
