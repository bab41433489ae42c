//! Follows a ray from cell to neighbour.
//!
//! The walk follows a line nudged off every edge and vertex, which enters and leaves each cell on
//! its way by exactly one face. Its cells so form chains from boundary to boundary that can neither
//! break nor loop. Whatever the true line meets besides lies in a face of the boundary, and is
//! added from there.

use std::cmp::Ordering;

use glam::DVec3;

use super::line::Doubt;
use super::pluecker::Meeting;
use super::{Chord, Line, Passage, Piercing, exact, optimised_chord};
use crate::mesh::{Bvh, Ray, TriangleMesh};
use crate::tetra::{FACES, OUTSIDE, TetMesh};

pub struct CellWalk<'a> {
    mesh: &'a TetMesh,
    neighbours: Vec<[u32; 4]>,
    /// The cell and face of each triangle in `boundary`.
    boundary_faces: Vec<(u32, usize)>,
    boundary: Bvh<'static>,
}

/// Where the line meets the boundary.
enum Contact {
    /// The nudged line enters a chain here.
    Entrance(u32, Piercing),
    /// The line touches an edge of a face, or runs in it.
    Touch(Passage),
}

impl Contact {
    fn start(&self) -> (f64, u32) {
        match self {
            Self::Entrance(cell, entry) => (entry.t, *cell),
            Self::Touch(passage) => (passage.chord.entry.t, passage.cell),
        }
    }
}

fn has_volume(corners: [DVec3; 4]) -> bool {
    let [a, b, c, d] = corners.map(|DVec3 { x, y, z }| robust::Coord3D { x, y, z });
    robust::orient3d(a, b, c, d) < 0.0
}

impl<'a> CellWalk<'a> {
    /// Cells without volume are left out, and their neighbours' faces count as boundary.
    pub fn new(mesh: &'a TetMesh) -> Self {
        let cells = 0..mesh.cells.len() as u32;
        let is_solid: Vec<_> = cells.map(|cell| has_volume(mesh.corners(cell))).collect();
        let mut neighbours = mesh.neighbours();
        for across in neighbours.as_flattened_mut() {
            if *across != OUTSIDE && !is_solid[*across as usize] {
                *across = OUTSIDE;
            }
        }
        let boundary_faces: Vec<_> = TetMesh::boundary(&neighbours)
            .filter(|&(cell, _)| is_solid[cell as usize])
            .collect();
        let vertices = (boundary_faces.iter()).flat_map(|&(cell, face)| mesh.face(cell, face));
        let firsts = (0..3 * boundary_faces.len() as u32).step_by(3);
        let boundary = Bvh::owning(TriangleMesh {
            positions: vertices
                .map(|vertex| mesh.positions[vertex as usize])
                .collect(),
            triangles: firsts.map(|first| [first, first + 1, first + 2]).collect(),
            ..TriangleMesh::default()
        });
        Self {
            mesh,
            neighbours,
            boundary_faces,
            boundary,
        }
    }

    /// Replaces `passages` by the ray's, in order. They cover what it shares with the closed
    /// cells, once, so a stretch in several cells goes to one of them. A passage has no length
    /// only where the ray touches the mesh in a lone point.
    pub fn cast(&self, ray: &Ray, passages: &mut Vec<Passage>) {
        passages.clear();
        let line = Line::new(ray);
        let mut contacts = Vec::new();
        (self.boundary).along_line(ray, |triangle| self.meet(&line, triangle, &mut contacts));
        contacts.sort_by(|a, b| (a.start().partial_cmp(&b.start())).unwrap_or(Ordering::Equal));
        for contact in contacts {
            match contact {
                Contact::Entrance(cell, entry) => self.follow(&line, cell, entry, passages),
                Contact::Touch(passage) => append(passages, ray, passage),
            }
        }
    }

    fn meet(&self, line: &Line, triangle: u32, contacts: &mut Vec<Contact>) {
        let corners = self.boundary.corners(triangle);
        let seen = corners.map(|corner| line.see(corner));
        let (doubt, edges) = (Doubt::among(&seen), [[0, 1], [1, 2], [2, 0]]);
        let ends = |edge: [usize; 2]| edge.map(|end| corners[end]);
        let sides = edges.map(|[a, b]| line.side(seen[a].product(seen[b]), doubt, || ends([a, b])));
        let (meeting, touches) = (Meeting::of(sides), sides.contains(&Ordering::Equal));
        if meeting == Meeting::Misses || (meeting == Meeting::Leaves && !touches) {
            return;
        }
        let (cell, face) = self.boundary_faces[triangle as usize];
        let touch = |chord| Contact::Touch(Passage { cell, chord });
        if meeting == Meeting::InPlane {
            return contacts.extend(optimised_chord(line, &self.mesh.corners(cell)).map(touch));
        }
        let (on_face, t) = line.meeting(seen, doubt, || corners);
        let entry = Piercing::on_face(&line.ray, face, on_face, t);
        let nudged =
            |k: usize| sides[k].then_with(|| exact::nudged_side(&line.ray, ends(edges[k])));
        if (0..3).all(|k| nudged(k).is_lt()) {
            contacts.push(Contact::Entrance(cell, entry));
        } else {
            contacts.push(touch(Chord { entry, exit: entry }));
        }
    }

    /// Each step sees one new vertex, which takes the place of a corner of the face crossed last.
    fn follow(&self, line: &Line, mut cell: u32, entry: Piercing, passages: &mut Vec<Passage>) {
        let (ray, mesh) = (&line.ray, self.mesh);
        let position = |vertex: u32| mesh.positions[vertex as usize];
        // Ordered so that the products along the face's edges are positive.
        let [a, b, c] = FACES[usize::from(entry.face.unwrap_or_default())];
        let mut gate = [a, c, b].map(|corner| mesh.cells[cell as usize][corner]);
        let mut seen = gate.map(|vertex| line.see(position(vertex)));
        let (mut weights, mut t) = ([a, c, b].map(|corner| entry.weights[corner]), entry.t);
        while cell != OUTSIDE && t <= ray.end {
            let vertices = mesh.cells[cell as usize];
            let corner_of = |vertex: u32| {
                (1..4)
                    .map(|k| k * usize::from(vertices[k] == vertex))
                    .sum::<usize>()
                    & 3
            };
            let apex = (vertices.iter().chain(&gate)).fold(0, |rest, vertex| rest ^ vertex);
            let apex_seen = line.see(position(apex));
            let doubt = Doubt::among(&[seen[0], seen[1], seen[2], apex_seen]);
            let is_positive = |k: usize| match apex_seen.product(seen[k]) {
                product if doubt.spares(product) => product > 0.0,
                _ => exact::nudged_side(ray, [apex, gate[k]].map(position)).is_gt(),
            };
            let [to_a, to_b, to_c] = [is_positive(0), is_positive(1), is_positive(2)];
            let dropped = 2 * usize::from(to_a & !to_b) + usize::from(!to_a & to_c);
            let piercing = |gate: [u32; 3], weights: [f64; 3], face: usize, t| {
                let mut in_cell = [0.0; 4];
                (0..3).for_each(|k| in_cell[corner_of(gate[k])] = weights[k]);
                Piercing {
                    face: Some(face as u8),
                    t,
                    point: ray.at(t),
                    weights: in_cell,
                }
            };
            let entry = piercing(gate, weights, corner_of(apex), t);
            let face = corner_of(gate[dropped]);
            (gate[dropped], seen[dropped]) = (apex, apex_seen);
            (weights, t) = line.meeting(seen, doubt, || gate.map(position));
            let exit = piercing(gate, weights, face, t);
            let chord = Chord { entry, exit };
            append(passages, ray, Passage { cell, chord });
            cell = self.neighbours[cell as usize][face];
        }
    }
}

/// Adds what lies between the ray's ends and beyond the passages so far.
#[inline(always)]
fn append(passages: &mut Vec<Passage>, ray: &Ray, Passage { cell, chord }: Passage) {
    let Some(mut chord) = chord.within(ray) else {
        return;
    };
    // Rounding may reverse a chord that is next to nothing.
    chord.exit.t = chord.exit.t.max(chord.entry.t);
    if let Some(Passage { chord: last, .. }) = passages.last() {
        let reached = last.exit.t;
        if chord.exit.t <= reached {
            return;
        }
        if chord.entry.t < reached {
            chord.entry = Piercing {
                face: chord.entry.face,
                ..chord.at(ray, reached)
            };
        }
        if chord.entry.t == last.entry.t {
            passages.pop();
        }
    }
    passages.push(Passage { cell, chord });
}
