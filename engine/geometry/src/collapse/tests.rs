use super::*;

/// A row of tetrahedra, each on the last three corners of the one before. Edges cost what `costs`
/// says of their higher end, and are first thought to cost nothing.
struct Chain {
    complex: Complex<4>,
    costs: Vec<f64>,
    paid: Vec<f64>,
}

impl Collapser for Chain {
    type Plan = Edge;

    fn reach(&self) -> Reach {
        Reach::Star
    }

    fn vertex_count(&self) -> usize {
        self.complex.vertex_count()
    }

    fn cell_count(&self) -> usize {
        self.complex.cell_count()
    }

    fn neighbours(&self, vertex: u32, out: &mut Vec<u32>) {
        self.complex.neighbours(vertex, out);
    }

    fn cost(&mut self, [a, b]: Edge) -> Result<f64, Refusal> {
        if b - a == 3 && b % 10 == 5 {
            Ok(0.0)
        } else {
            Err(Refusal("are not chosen"))
        }
    }

    fn plan(&mut self, edge: Edge) -> Result<(f64, Edge), Refusal> {
        Ok((self.costs[edge[1] as usize / 10], edge))
    }

    fn apply(&mut self, [kept, gone]: Edge) -> u32 {
        self.paid.push(self.costs[gone as usize / 10]);
        self.complex.collapse(kept, gone);
        kept
    }
}

#[test]
fn edges_go_by_their_final_cost_unless_it_is_undefined() {
    let cells = (0..47).map(|k| [k, k + 1, k + 2, k + 3]).collect();
    let mut chain = Chain {
        complex: Complex::new(50, cells),
        costs: vec![8.0, 1e-9, f64::NAN, 2.0, 0.5],
        paid: Vec::new(),
    };
    let stop = collapse_edges(&mut chain, 0, &mut unwatched);
    assert_eq!(
        (chain.paid, chain.complex.cells().count()),
        (vec![1e-9, 0.5, 2.0, 8.0], 43)
    );
    assert!(
        stop.to_string()
            .ends_with("are not chosen, 1 would exceed the error"),
        "{stop}"
    );
}
