//! Keeps critical points, walls of zeros and holes, and lets no new critical point appear.

use glam::{DMat3, DVec3};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::boundary::area_vector;
use super::link::Cavity;
use super::shrinking::{Content, Merge, Sample, Shrinking, Vertex};
use crate::collapse::Refusal;
use crate::tetra::critical::{self, Carrier, weighted_jacobian, zeros_in_cell};
use crate::tetra::{CriticalKind, TetMesh};

pub const MOVES_WALL: Refusal = Refusal("would change a wall of zeros");
const CREATES_POINT: Refusal = Refusal("would create a critical point");

pub struct Zeros {
    /// The critical points on a vertex, edge or face, by the first vertex of that. Their kind
    /// depends on cells that may change.
    shared: FxHashMap<u32, Vec<(Carrier, CriticalKind)>>,
    has_curves: bool,
    /// The angle up to which a wall counts as flat.
    rounding: f64,
}

pub fn pin_rims_of_holes(mesh: &TetMesh, vertices: &mut [Vertex]) {
    for cell in &mesh.cells {
        let is_hole = cell.map(|corner| vertices[corner as usize].content == Content::Hole);
        if is_hole.contains(&true) && is_hole.contains(&false) {
            (cell.iter()).for_each(|&corner| vertices[corner as usize].is_pinned = true);
        }
    }
}

impl Zeros {
    /// Pins the vertices between which a critical point lies, which keeps it exactly.
    pub fn new(mesh: &TetMesh, vectors: &[DVec3], rounding: f64, vertices: &mut [Vertex]) -> Self {
        let mut shared: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for critical::Zero { carrier, isolated } in critical::zeros(mesh, vectors) {
            for &corner in &carrier {
                let vertex = &mut vertices[corner as usize];
                vertex.is_pinned |= isolated.is_some();
                vertex.is_by_zeros |= isolated.is_none() && carrier.len() > 1;
            }
            if let Some(point) = isolated.filter(|_| carrier.len() < 4) {
                (shared.entry(carrier[0]).or_default()).push((carrier, point.kind));
            }
        }
        Self {
            shared,
            has_curves: vertices.iter().any(|vertex| vertex.is_by_zeros),
            rounding,
        }
    }

    pub fn check(
        &self,
        mesh: &Shrinking,
        merge: &Merge,
        cavity: &Cavity<4>,
    ) -> Result<(), Refusal> {
        let content = |vertex| mesh.vertex(vertex).content;
        match (content(merge.gone()), content(merge.kept())) {
            (Content::Hole, _) => return Ok(()),
            (Content::Zero, _) => self.check_wall(mesh, merge, cavity)?,
            (_, Content::Zero) => check_joining_zero(mesh, merge, cavity)?,
            _ => self.check_new_zeros(mesh, merge, cavity)?,
        }
        self.check_shifted_zeros(mesh, merge, cavity)?;
        self.check_kinds(mesh, merge, cavity)
    }

    fn points_at(&self, vertex: u32) -> &[(Carrier, CriticalKind)] {
        self.shared.get(&vertex).map_or(&[], Vec::as_slice)
    }

    fn is_known(&self, carrier: &Carrier) -> bool {
        (self.points_at(carrier[0]).iter()).any(|(known, _)| known == carrier)
    }

    fn check_new_zeros(
        &self,
        mesh: &Shrinking,
        merge: &Merge,
        cavity: &Cavity<4>,
    ) -> Result<(), Refusal> {
        let (kept, vector) = (merge.kept(), merge.sample.vector);
        let changes = |&end: &usize| mesh.vector(merge.edge[end]) != vector || end != merge.end;
        for &[_, a, b, c] in (0..2).filter(changes).flat_map(|end| &cavity.sides[end]) {
            let values = [vector, mesh.vector(a), mesh.vector(b), mesh.vector(c)];
            if values[1..].iter().all(|other| other.dot(vector) >= 0.0) && vector != DVec3::ZERO {
                continue;
            }
            let zeros = zeros_in_cell(values);
            for weights in zeros.iter().filter(|weights| weights[0] > 0.0) {
                let carrier = critical::carrier([kept, a, b, c], weights);
                // A curve or surface of zeros may shift like any other level set.
                let mut near = carrier.iter().chain(&merge.edge);
                let is_shifted = (2..4).contains(&carrier.len())
                    && near.any(|&vertex| mesh.vertex(vertex).is_by_zeros);
                if !self.is_known(&carrier) && !is_shifted {
                    return Err(CREATES_POINT);
                }
            }
        }
        Ok(())
    }

    /// A zero may slide within its wall or region, or along a straight rim. Where the wall is part
    /// of the boundary, the boundary's angle holds for it.
    fn check_wall(
        &self,
        mesh: &Shrinking,
        merge: &Merge,
        cavity: &Cavity<4>,
    ) -> Result<(), Refusal> {
        let (gone, from) = (merge.gone(), mesh.position(merge.gone()));
        let path = (merge.sample.position - from).normalize_or_zero();
        let is_zero = |vertex: &u32| mesh.vertex(*vertex).content == Content::Zero;
        // The zero edges at `gone`, and the zero faces there that have a cell with a vector on them.
        let mut spokes = SmallVec::<[u32; 32]>::new();
        let mut faces = SmallVec::<[[u32; 2]; 32]>::new();
        for cell in cavity.sides[1 - merge.end].iter().chain(&cavity.hinge) {
            let others = cell.iter().copied().filter(|&corner| corner != gone);
            match *others.filter(is_zero).collect::<Carrier>() {
                [a] => spokes.push(a),
                [a, b] => faces.push([a.min(b), a.max(b)]),
                _ => {}
            }
        }
        faces.sort_unstable();
        faces.dedup();
        for &[a, b] in &faces {
            let normal =
                area_vector([from, mesh.position(a), mesh.position(b)]).normalize_or_zero();
            let mut boundary = mesh.boundary.fan(gone);
            if normal.dot(path).abs() > self.rounding
                && !boundary.any(|(face, _)| face.contains(&a) && face.contains(&b))
            {
                return Err(MOVES_WALL);
            }
        }
        spokes.extend(faces.iter().flatten().copied());
        spokes.sort_unstable();
        spokes.dedup();
        spokes.retain(|spoke| faces.iter().filter(|face| face.contains(spoke)).count() != 2);
        let is_in_line = |spoke: u32| {
            let direction = (mesh.position(spoke) - from).normalize_or_zero();
            direction.cross(path).length() <= self.rounding
        };
        match *spokes {
            [] => Ok(()),
            [a, b] if is_in_line(a) && is_in_line(b) => Ok(()),
            _ => Err(MOVES_WALL),
        }
    }

    /// A curve or surface of zeros must not shrink to a point.
    fn check_shifted_zeros(
        &self,
        mesh: &Shrinking,
        merge: &Merge,
        cavity: &Cavity<4>,
    ) -> Result<(), Refusal> {
        let is_by_zeros = |&vertex: &u32| mesh.vertex(vertex).is_by_zeros;
        if !self.has_curves || !cavity.cells().flatten().any(is_by_zeros) {
            return Ok(());
        }
        for &cell in cavity.cells() {
            let (cell, samples) = cell_after(mesh, merge, cell);
            if let [weights] = *zeros_in_cell(samples.map(|sample| sample.vector)) {
                let carrier = critical::carrier(cell, &weights);
                let is_new = carrier.len() < 4 && !self.is_known(&carrier);
                if is_new && kind_after(mesh, merge, &carrier).is_some() {
                    return Err(CREATES_POINT);
                }
            }
        }
        Ok(())
    }

    fn check_kinds(
        &self,
        mesh: &Shrinking,
        merge: &Merge,
        cavity: &Cavity<4>,
    ) -> Result<(), Refusal> {
        if self.shared.is_empty() {
            return Ok(());
        }
        let mut pinned: SmallVec<[u32; 32]> = (cavity.cells().flatten().copied())
            .filter(|&vertex| mesh.vertex(vertex).is_pinned)
            .collect();
        pinned.sort_unstable();
        pinned.dedup();
        let mut points = pinned.iter().flat_map(|&vertex| self.points_at(vertex));
        match points.all(|(carrier, kind)| kind_after(mesh, merge, carrier) == Some(*kind)) {
            true => Ok(()),
            false => Err(Refusal("would change the kind of a critical point")),
        }
    }
}

/// A vertex that joins a zero must not link it to another, as all between them would vanish.
fn check_joining_zero(mesh: &Shrinking, merge: &Merge, cavity: &Cavity<4>) -> Result<(), Refusal> {
    let is_new_zero = |corner: &u32| {
        mesh.vertex(*corner).content == Content::Zero
            && !cavity.hinge.iter().any(|cell| cell.contains(corner))
    };
    let mut corners = cavity.sides[1 - merge.end].iter().flatten();
    match corners.any(is_new_zero) {
        true => Err(MOVES_WALL),
        false => Ok(()),
    }
}

fn cell_after(mesh: &Shrinking, merge: &Merge, cell: [u32; 4]) -> ([u32; 4], [Sample; 4]) {
    let after = cell.map(|corner| match merge.edge.contains(&corner) {
        true => (merge.kept(), merge.sample),
        false => (corner, mesh.sample(corner)),
    });
    (
        after.map(|(corner, _)| corner),
        after.map(|(_, sample)| sample),
    )
}

/// `None` if the critical point would no longer be isolated, or has too many cells to tell.
fn kind_after(mesh: &Shrinking, merge: &Merge, carrier: &Carrier) -> Option<CriticalKind> {
    (!mesh.vertex(carrier[0]).is_hub).then_some(())?;
    let (kept, gone) = (merge.kept(), merge.gone());
    let gained = mesh.cells.star(gone).iter().filter(|_| carrier[0] == kept);
    let mut sum = DMat3::ZERO;
    for &index in mesh.cells.star(carrier[0]).iter().chain(gained) {
        let cell = mesh.cells.cell(index);
        let dies = cell.contains(&kept) && cell.contains(&gone);
        let (cell, samples) = cell_after(mesh, merge, cell);
        let is_hole = |&corner: &u32| mesh.vertex(corner).content == Content::Hole;
        if dies || cell.iter().any(is_hole) || !carrier.iter().all(|corner| cell.contains(corner)) {
            continue;
        }
        let values = samples.map(|sample| sample.vector);
        (zeros_in_cell(values).len() == 1).then_some(())?;
        sum += weighted_jacobian(samples.map(|sample| sample.position), values);
    }
    Some(CriticalKind::of(sum))
}
