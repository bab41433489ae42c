//! Turns a run of collapses around.

use smallvec::SmallVec;

use super::{InputLayout, NONE, ProgressiveMesh, Vertex, VertexSplit};
use crate::collapse::Complex;
use crate::mesh::TriangleMesh;

/// In the input's numbering.
pub(in crate::mesh) struct Collapse {
    pub kept: u32,
    pub gone: u32,
    /// What `kept` was. `gone` is never changed again.
    pub before: Vertex,
    /// The triangles of `gone`.
    pub dying: SmallVec<[u32; 6]>,
    pub moved: SmallVec<[u32; 6]>,
}

impl ProgressiveMesh {
    /// `vertices` and `complex` are as the collapses left them.
    pub(in crate::mesh) fn from_collapses(
        input: &TriangleMesh,
        vertices: &TriangleMesh,
        complex: &Complex<3>,
        log: Vec<Collapse>,
    ) -> Self {
        let (mut triangle_places, cells): (Vec<u32>, Vec<_>) = complex.cells().unzip();
        let (base, mut vertex_places) = vertices.subset(cells);
        for collapse in log.iter().rev() {
            vertex_places.push(collapse.gone);
            triangle_places.extend(&collapse.dying);
        }
        let vertex_numbers = inverse(&vertex_places, input.positions.len());
        let triangle_numbers = inverse(&triangle_places, input.triangles.len());
        let split = |collapse: Collapse| VertexSplit {
            vertex: vertex_numbers[collapse.kept as usize],
            ends: [collapse.before, Vertex::of(vertices, collapse.gone)],
            moved: collapse
                .moved
                .iter()
                .map(|&cell| triangle_numbers[cell as usize])
                .collect(),
            added: collapse
                .dying
                .iter()
                .map(|&cell| {
                    complex
                        .cell(cell)
                        .map(|corner| vertex_numbers[corner as usize])
                })
                .collect(),
        };
        let splits: Vec<_> = log.into_iter().rev().map(split).collect();

        let mut finest = base.triangles.clone();
        for (split, new_vertex) in splits.iter().zip(base.positions.len() as u32..) {
            split.reconnect(&mut finest, new_vertex);
        }
        let differs = |&(place, triangle): &(u32, [u32; 3])| {
            finest.get(triangle_numbers[place as usize] as usize)
                != Some(&triangle.map(|corner| vertex_numbers[corner as usize]))
        };
        let spare = (0..)
            .zip(&vertex_numbers)
            .filter(|&(_, &number)| number == NONE);
        let layout = InputLayout {
            spare_vertices: spare.map(|(vertex, _)| Vertex::of(input, vertex)).collect(),
            amended_triangles: (0..)
                .zip(input.triangles.iter().copied())
                .filter(differs)
                .collect(),
            vertex_places,
            triangle_places,
        };
        Self {
            base,
            splits,
            layout,
        }
    }
}

fn inverse(places: &[u32], count: usize) -> Vec<u32> {
    let mut numbers = vec![NONE; count];
    (0..)
        .zip(places)
        .for_each(|(number, &place)| numbers[place as usize] = number);
    numbers
}
