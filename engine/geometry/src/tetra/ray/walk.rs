//! Follows a ray from cell to neighbour.
//!
//! The walk follows a line nudged off every edge and vertex, which enters and leaves each cell on
//! its way by exactly one face. Its cells so form chains from boundary to boundary that can neither
//! break nor loop. Whatever the true line meets besides lies in a face of the boundary, and is
//! added from there.

use std::cmp::Ordering;

use glam::DVec3;

use super::line::ErrorBound;
use super::pluecker::Incidence;
use super::{Chord, ChordEnd, Line, Passage, exact, optimised_chord};
use crate::mesh::{Bvh, Ray, TriangleMesh};
use crate::tetra::{FACES, OUTSIDE, TetMesh};

pub struct CellWalk<'a> {
    mesh: &'a TetMesh,
    links: Vec<[Link; 4]>,
    /// The cell and face of each triangle in `boundary`.
    boundary_faces: Vec<(u32, usize)>,
    boundary: Bvh<'static>,
}

/// What lies across a face.
#[derive(Clone, Copy)]
struct Link {
    cell: u32,
    /// That cell's fourth vertex. Knowing it here lets memory fetch both at once.
    apex: u32,
}

/// Where the line meets the boundary.
enum Contact {
    /// The nudged line enters a chain here.
    Entrance(u32, ChordEnd),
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
        let link = |own: &[u32; 4], face: usize, cell: u32| {
            // The three shared vertices cancel.
            let both = mesh
                .cells
                .get(cell as usize)
                .into_iter()
                .flatten()
                .chain(own);
            Link {
                cell,
                apex: both.fold(own[face], |rest, vertex| rest ^ vertex),
            }
        };
        let links = (mesh.cells.iter().zip(neighbours))
            .map(|(own, across)| std::array::from_fn(|face| link(own, face, across[face])));
        Self {
            mesh,
            links: links.collect(),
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
        let projected = [
            line.project(&corners[0]),
            line.project(&corners[1]),
            line.project(&corners[2]),
        ];
        let bound = ErrorBound::among(&projected);
        let edge = |k: usize| [corners[k], corners[(k + 1) % 3]];
        let side = |k: usize| {
            line.side(projected[k].product(projected[(k + 1) % 3]), bound, || {
                edge(k)
            })
        };
        let sides = [side(0), side(1), side(2)];
        let (incidence, touches) = (Incidence::of(sides), sides.contains(&Ordering::Equal));
        if incidence == Incidence::Misses || (incidence == Incidence::Leaves && !touches) {
            return;
        }
        let (cell, face) = self.boundary_faces[triangle as usize];
        let touch = |chord| Contact::Touch(Passage { cell, chord });
        if incidence == Incidence::InPlane {
            return contacts.extend(optimised_chord(line, &self.mesh.corners(cell)).map(touch));
        }
        let (on_face, t) = line.intersection(projected, bound, || corners);
        let entry = ChordEnd::on_corners(&line.ray, FACES[face], on_face, t);
        let nudged = |k: usize| sides[k].then_with(|| exact::nudged_side(&line.ray, edge(k)));
        if (0..3).all(|k| nudged(k).is_lt()) {
            contacts.push(Contact::Entrance(cell, entry));
        } else {
            contacts.push(touch(Chord { entry, exit: entry }));
        }
    }

    /// Each step sees one new vertex, which takes the place of a corner of the face crossed last.
    fn follow(&self, line: &Line, mut cell: u32, entry: ChordEnd, passages: &mut Vec<Passage>) {
        let (ray, mesh) = (&line.ray, self.mesh);
        let position = |vertex: u32| mesh.positions[vertex as usize];
        let project = |vertex: u32| line.project(&mesh.positions[vertex as usize]);
        let face = usize::from(entry.face.unwrap_or_default());
        let ([a, b, c], vertices) = (FACES[face], mesh.cells[cell as usize]);
        // Ordered so that the products along the face's edges are positive.
        let (mut gate, mut apex) = ([a, c, b].map(|corner| vertices[corner]), vertices[face]);
        let mut projected = gate.map(project);
        let (mut weights, mut t) = ([a, c, b].map(|corner| entry.weights[corner]), entry.t);
        while cell != OUTSIDE && t <= ray.end {
            let projected_apex = project(apex);
            let bound =
                ErrorBound::among(&[projected[0], projected[1], projected[2], projected_apex]);
            let is_positive = |k: usize| match projected_apex.product(projected[k]) {
                product if bound.is_certain(product) => product > 0.0,
                _ => exact::nudged_side(ray, [position(apex), position(gate[k])]).is_gt(),
            };
            let [to_a, to_b, to_c] = [is_positive(0), is_positive(1), is_positive(2)];
            let dropped = 2 * usize::from(to_a & !to_b) + usize::from(!to_a & to_c);

            let vertices = &mesh.cells[cell as usize];
            let corner_of = |k: usize| corner_of(vertices, gate[k]);
            let mut corners = [corner_of(0), corner_of(1), corner_of(2)];
            let (entry_face, exit_face) = (corners[0] ^ corners[1] ^ corners[2], corners[dropped]);
            let entry = ChordEnd::on_corners(ray, corners, weights, t);
            (gate[dropped], projected[dropped], corners[dropped]) =
                (apex, projected_apex, entry_face);
            // A point on the edge that both faces share stays where it is.
            if weights[dropped] != 0.0 {
                (weights, t) = line.intersection(projected, bound, || gate.map(position));
            }
            let exit = ChordEnd::on_corners(ray, corners, weights, t);
            append(
                passages,
                ray,
                Passage {
                    cell,
                    chord: Chord { entry, exit },
                },
            );
            Link { cell, apex } = self.links[cell as usize][exit_face];
        }
    }
}

/// Without a branch, which would be mispredicted.
#[inline(always)]
fn corner_of(vertices: &[u32; 4], vertex: u32) -> usize {
    let is = |corner: usize| corner * usize::from(vertices[corner] == vertex);
    is(1) | is(2) | is(3)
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
            chord.entry = ChordEnd {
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
