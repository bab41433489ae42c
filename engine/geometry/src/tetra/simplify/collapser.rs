//! Joins a measure of error and the guards to the driver of collapses.

use smallvec::SmallVec;

use super::link::{Cavity, Marks};
use super::shape;
use super::shrinking::{Freedom, Merge, Shrinking};
use crate::collapse::{Collapser, Edge, Progress, Reach, Refusal, Stop, collapse_edges};
use crate::tetra::progressive::Step;

/// Ways to collapse an edge, with their costs.
pub type Proposals = SmallVec<[(f64, Merge); 4]>;

pub fn cheapest(proposals: &Proposals) -> f64 {
    (proposals.iter()).fold(f64::INFINITY, |least, proposal| least.min(proposal.0))
}

pub trait Measure {
    fn propose(&mut self, mesh: &Shrinking, edge: Edge, freedom: Freedom) -> Proposals;

    /// The lowest cost of any proposal, or a little less.
    fn estimate(&mut self, mesh: &Shrinking, edge: Edge, freedom: Freedom) -> f64 {
        cheapest(&self.propose(mesh, edge, freedom))
    }

    /// Reads what it knows of vertices that it will be asked about, so that cache misses overlap.
    fn preload(&self, _vertices: &[u32]) {}

    /// Is told of a merge before the mesh is.
    fn record(&mut self, mesh: &Shrinking, merge: &Merge);
}

pub struct FieldCollapser<'a, M> {
    mesh: Shrinking<'a>,
    measure: M,
    steps: Vec<Step>,
    marks: Marks,
    cells: Cavity<4>,
    faces: Cavity<3>,
}

impl<'a, M: Measure> FieldCollapser<'a, M> {
    pub fn run(
        measure: M,
        mesh: Shrinking<'a>,
        cells: usize,
        progress: Progress,
    ) -> (Vec<Step>, Stop) {
        let mut collapser = Self {
            marks: Marks::new(mesh.vertices.len()),
            mesh,
            measure,
            steps: Vec::new(),
            cells: Cavity::default(),
            faces: Cavity::default(),
        };
        let stop = collapse_edges(&mut collapser, cells, progress);
        (collapser.steps, stop)
    }

    fn keeps_topology(&mut self, edge: Edge) -> bool {
        if edge.iter().all(|&end| self.mesh.vertex(end).is_on_boundary) {
            self.faces.gather(&self.mesh.boundary.faces, edge);
            if !self.faces.meets_link_condition(&self.marks) {
                return false;
            }
        }
        self.cells.meets_link_condition(&self.marks)
    }
}

impl<M: Measure> Collapser for FieldCollapser<'_, M> {
    type Plan = Merge;

    /// The weighted error depends on the whole star, but `plan` finds out if it has risen.
    fn reach(&self) -> Reach {
        Reach::Ends
    }

    fn vertex_count(&self) -> usize {
        self.mesh.vertices.len()
    }

    fn cell_count(&self) -> usize {
        self.mesh.cells.cell_count()
    }

    fn neighbours(&self, vertex: u32, out: &mut Vec<u32>) {
        self.marks.neighbours(&self.mesh.cells, vertex, out);
        self.measure.preload(out);
    }

    fn cost(&mut self, edge: Edge) -> Result<f64, Refusal> {
        let freedom = self.mesh.freedom(edge)?;
        Ok(self.measure.estimate(&self.mesh, edge, freedom))
    }

    fn plan(&mut self, edge: Edge) -> Result<(f64, Merge), Refusal> {
        let mesh = &self.mesh;
        let mut proposals = self.measure.propose(mesh, edge, mesh.freedom(edge)?);
        self.cells.gather(&mesh.cells, edge);
        shape::check_valence(&self.cells)?;
        // Near ties go by the order of proposal, so that rounding does not decide them.
        for (rank, proposal) in (0..).zip(&mut proposals) {
            proposal.0 *= 1.0 + 1e-4 * f64::from(rank);
        }
        proposals.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut refusal = None;
        for (cost, merge) in proposals {
            match self.mesh.check(&merge, &self.cells) {
                Ok(()) if self.keeps_topology(edge) => return Ok((cost, merge)),
                Ok(()) => break,
                Err(reason) => refusal = refusal.or(Some(reason)),
            }
        }
        Err(refusal.unwrap_or(Refusal("would change the topology")))
    }

    fn apply(&mut self, merge: Merge) -> u32 {
        self.measure.record(&self.mesh, &merge);
        self.steps.push(self.mesh.apply(&merge));
        merge.kept()
    }
}
