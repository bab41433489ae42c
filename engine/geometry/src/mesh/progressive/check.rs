//! Accepts the parts of a progressive mesh only if they fit together.

use super::{InputLayout, ProgressiveMesh, VertexSplit};
use crate::mesh::triangle::is_proper;
use crate::mesh::{MAX_VALENCE, TriangleMesh};

/// No collapse leaves more. A hierarchy copies them at each split, so without a bound a small file
/// could take memory by the square of its size.
const MAX_SPLIT_VALENCE: usize = 2 * MAX_VALENCE;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum BrokenProgressiveMesh {
    #[error("the base mesh is not valid")]
    Base,
    #[error("vertex split {} does not fit the mesh before it", .0 + 1)]
    Split(usize),
    #[error("vertex split {} is of a vertex with more than {MAX_SPLIT_VALENCE} triangles", .0 + 1)]
    Crowded(usize),
    #[error("the order of the input does not fit the mesh")]
    Layout,
}

fn is_within(triangle: [u32; 3], vertices: usize) -> bool {
    triangle.iter().all(|&corner| (corner as usize) < vertices)
}

fn count_corners(triangles: &[[u32; 3]], valences: &mut [usize]) {
    for &corner in triangles.as_flattened() {
        valences[corner as usize] += 1;
    }
}

/// Which of `count` places are named, if none is named twice or lies beyond.
fn taken(places: &[u32], count: usize) -> Option<Vec<bool>> {
    let mut is_taken = vec![false; count];
    let is_new = |&place: &u32| {
        is_taken
            .get_mut(place as usize)
            .is_some_and(|taken| !std::mem::replace(taken, true))
    };
    places.iter().all(is_new).then_some(is_taken)
}

impl ProgressiveMesh {
    pub fn new(
        base: TriangleMesh,
        splits: Vec<VertexSplit>,
        layout: InputLayout,
    ) -> Result<Self, BrokenProgressiveMesh> {
        let (mut vertices, mut triangles) = (base.positions.len(), base.triangles.clone());
        let is_valid = [0, vertices].contains(&base.colors.len())
            && !triangles.is_empty()
            && base.positions.iter().all(|position| position.is_finite())
            && triangles
                .iter()
                .all(|&triangle| is_proper(triangle) && is_within(triangle, vertices));
        if !is_valid {
            return Err(BrokenProgressiveMesh::Base);
        }
        let mut valences = vec![0; vertices + splits.len()];
        count_corners(&triangles, &mut valences);
        for (index, split) in splits.iter().enumerate() {
            if !split.fits(&triangles, vertices) {
                return Err(BrokenProgressiveMesh::Split(index));
            } else if valences[split.vertex as usize] > MAX_SPLIT_VALENCE {
                return Err(BrokenProgressiveMesh::Crowded(index));
            }
            valences[split.vertex as usize] -= split.moved.len();
            valences[vertices] += split.moved.len();
            count_corners(&split.added, &mut valences);
            split.reconnect(&mut triangles, vertices as u32);
            vertices += 1;
        }
        layout
            .check(vertices, triangles.len())
            .ok_or(BrokenProgressiveMesh::Layout)?;
        Ok(Self {
            base,
            splits,
            layout,
        })
    }
}

impl VertexSplit {
    fn fits(&self, triangles: &[[u32; 3]], vertices: usize) -> bool {
        let can_move = |(k, &moved): (usize, &u32)| {
            triangles
                .get(moved as usize)
                .is_some_and(|triangle| triangle.contains(&self.vertex))
                && !self.moved[..k].contains(&moved)
        };
        let can_add = |triangle: &[u32; 3]| {
            is_proper(*triangle)
                && is_within(*triangle, vertices + 1)
                && triangle.contains(&self.vertex)
                && triangle.contains(&(vertices as u32))
        };
        (self.vertex as usize) < vertices
            && self.ends.iter().all(|end| end.position.is_finite())
            && self.moved.iter().enumerate().all(can_move)
            && (1..=2).contains(&self.added.len())
            && self.added.iter().all(can_add)
    }
}

impl InputLayout {
    fn check(&self, vertices: usize, triangles: usize) -> Option<()> {
        let (all_vertices, all_triangles) =
            (vertices + self.spare_vertices.len(), self.triangle_count());
        let has_counts =
            self.vertex_places.len() == vertices && self.triangle_places.len() == triangles;
        (has_counts && all_triangles <= triangles + self.amended_triangles.len()).then_some(())?;
        let mut is_usable = taken(&self.vertex_places, all_vertices)?;
        for (usable, vertex) in is_usable
            .iter_mut()
            .filter(|taken| !**taken)
            .zip(&self.spare_vertices)
        {
            *usable = vertex.position.is_finite();
        }
        let mut is_filled = taken(&self.triangle_places, all_triangles)?;
        for &(place, triangle) in &self.amended_triangles {
            triangle
                .iter()
                .all(|&corner| is_usable.get(corner as usize) == Some(&true))
                .then_some(())?;
            is_filled[place as usize] = true;
        }
        is_filled.iter().all(|&filled| filled).then_some(())
    }
}
