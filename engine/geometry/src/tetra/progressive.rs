//! A field with the history of its simplification, from which any level of detail can be taken.

use glam::DVec3;

use super::simplify::{self, FieldOptions};
use super::{Attribute, Located, Locator, TetField, TetMesh};
use crate::collapse::{Progress, Stop};

/// One collapse.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    pub kept: u32,
    pub gone: u32,
    /// The position and vector of `kept`, unless they are still the input's.
    pub changed: Option<[DVec3; 2]>,
    pub cells_left: usize,
}

#[derive(Clone, Debug)]
pub struct ProgressiveField {
    finest: TetField,
    steps: Vec<Step>,
    /// For each step, where in `finest` a moved vertex finds the values of the other arrays.
    places: Vec<Option<Located>>,
}

impl ProgressiveField {
    /// Simplifies as far as it can, which without vectors is not at all. `None` if cancelled.
    pub fn build(field: &TetField, options: &FieldOptions, progress: Progress) -> Option<Self> {
        let (levels, stop) = Self::down_to(field, 0, options, progress);
        (stop != Stop::Cancelled).then_some(levels)
    }

    pub(super) fn down_to(
        field: &TetField,
        cells: usize,
        options: &FieldOptions,
        progress: Progress,
    ) -> (Self, Stop) {
        let (steps, stop) = simplify::history(field, cells, options, progress);
        let mesh = &field.mesh;
        let mut locator = None;
        let place = |step: &Step| {
            let [position, _] = step.changed?;
            let is_needed = field.point_arrays.len() > 1 && stop != Stop::Cancelled;
            (is_needed && position != mesh.positions[step.kept as usize]).then_some(())?;
            (locator.get_or_insert_with(|| Locator::new(mesh))).locate(mesh, position, None)
        };
        let levels = Self {
            finest: field.clone(),
            places: steps.iter().map(place).collect(),
            steps,
        };
        (levels, stop)
    }

    /// The number of cells at the coarsest level and at the finest.
    pub fn cell_range(&self) -> [usize; 2] {
        [self.cells_after(self.steps.len()), self.cells_after(0)]
    }

    /// The finest level with at most this many cells, or else the coarsest.
    pub fn with_cells(&self, cells: usize) -> TetField {
        if cells >= self.cells_after(0) {
            return self.after(0);
        }
        let too_fine = self.steps.partition_point(|step| step.cells_left > cells);
        self.after((too_fine + 1).min(self.steps.len()))
    }

    pub(super) fn step_count(&self) -> usize {
        self.steps.len()
    }

    fn cells_after(&self, steps: usize) -> usize {
        (self.steps[..steps].last()).map_or(self.finest.mesh.cells.len(), |step| step.cells_left)
    }

    /// The level that this many collapses leave.
    pub(super) fn after(&self, steps: usize) -> TetField {
        let finest = &self.finest;
        if steps == 0 {
            return finest.clone();
        }
        let count = finest.mesh.positions.len();
        let mut heirs: Vec<u32> = (0..count as u32).collect();
        let mut last_step = vec![None; count];
        for (index, step) in self.steps[..steps].iter().enumerate().rev() {
            heirs[step.gone as usize] = heirs[step.kept as usize];
            last_step[step.kept as usize].get_or_insert(index);
        }

        let (mut numbers, mut vertices) = (vec![None; count], Vec::new());
        let (mut cells, mut survivors) = (Vec::new(), Vec::new());
        for (index, cell) in (0..).zip(&finest.mesh.cells) {
            let cell = cell.map(|vertex| heirs[vertex as usize]);
            if (1..4).all(|k| !cell[..k].contains(&cell[k])) {
                survivors.push(index);
                cells.push(cell.map(|vertex| {
                    *numbers[vertex as usize].get_or_insert_with(|| {
                        vertices.push(vertex);
                        vertices.len() as u32 - 1
                    })
                }));
            }
        }

        let all_of = |arrays: &[Attribute], indices: &[u32]| -> Vec<Attribute> {
            arrays.iter().map(|array| chosen(array, indices)).collect()
        };
        let position = |&vertex: &u32| finest.mesh.positions[vertex as usize];
        let mut level = TetField {
            mesh: TetMesh {
                positions: vertices.iter().map(position).collect(),
                cells,
            },
            point_arrays: all_of(&finest.point_arrays, &vertices),
            cell_arrays: all_of(&finest.cell_arrays, &survivors),
        };
        for (number, &vertex) in vertices.iter().enumerate() {
            if let Some(step) = last_step[vertex as usize] {
                self.move_vertex(&mut level, number, step);
            }
        }
        level
    }

    fn move_vertex(&self, level: &mut TetField, vertex: usize, step: usize) {
        let Some([position, vector]) = self.steps[step].changed else {
            return;
        };
        level.mesh.positions[vertex] = position;
        let arrays = level.point_arrays.iter_mut().zip(&self.finest.point_arrays);
        for (index, (array, source)) in arrays.enumerate() {
            let tuple = &mut array.values[vertex * source.components..][..source.components];
            if index == 0 {
                tuple.copy_from_slice(&vector.to_array()[..source.components]);
            } else if let Some(Located { cell, weights }) = self.places[step] {
                let corners = self.finest.mesh.cells[cell as usize];
                sample(source, corners, weights, tuple);
            }
        }
    }
}

fn chosen(array: &Attribute, indices: &[u32]) -> Attribute {
    let tuples = indices.iter().flat_map(|&index| array.tuple(index));
    Attribute {
        name: array.name.clone(),
        values: tuples.copied().collect(),
        ..*array
    }
}

/// Blends the corners. Labels, and values beside a hole, come from the nearest corner instead.
fn sample(array: &Attribute, corners: [u32; 4], weights: [f64; 4], out: &mut [f64]) {
    let nearest = array.tuple(corners[glam::DVec4::from(weights).max_position()]);
    for (component, value) in out.iter_mut().enumerate() {
        let rise =
            |k: usize| weights[k] * (array.tuple(corners[k])[component] - nearest[component]);
        let rise: f64 = (0..4).map(rise).sum();
        let is_blended = !array.is_integer && rise.is_finite();
        *value = nearest[component] + if is_blended { rise } else { 0.0 };
    }
}
