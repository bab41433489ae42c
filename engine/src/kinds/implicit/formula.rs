//! A function of position, differentiated and ready to evaluate.

use versine_lang::{Binary, Expr, Graph, Node, Tape, TooLarge, Unary};

/// The part of a field that no slider changes.
pub(crate) struct ImplicitFormula {
    /// The value, then the gradient.
    pub jet_nodes: [Node; 4],
    /// The derivative by the vector that inputs 3 to 5 hold.
    pub slope: Node,
    pub value: Tape,
    pub jet: Tape,
    /// Whether it has a choice or a step in it.
    pub may_jump: bool,
}

impl ImplicitFormula {
    pub fn new(graph: &mut Graph, value: Node) -> Result<Self, TooLarge> {
        let [x, y, z] = gradient(graph, value)?;
        // The derivative of f(p + t d) at t = 0 takes one pass, where the gradient takes three.
        let mut inputs: [Node; 7] = std::array::from_fn(|k| graph.input(k));
        let moved = [0, 1, 2].map(|axis| {
            let step = graph.mul(inputs[6], inputs[3 + axis]);
            graph.add(inputs[axis], step)
        });
        let along = graph.substitute(&[value], &moved)?[0];
        let rate = graph.derivative(along, 6)?;
        inputs[6] = graph.constant(0.0);
        Ok(Self {
            jet_nodes: [value, x, y, z],
            slope: graph.substitute(&[rate], &inputs)?[0],
            value: Tape::new(graph, &[value]),
            jet: Tape::new(graph, &[value, x, y, z]),
            may_jump: graph
                .reachable(&[value])
                .into_iter()
                .any(|node| is_step(graph, node)),
        })
    }

    /// The second derivatives, row by row.
    pub fn hessian(&self, graph: &mut Graph) -> Result<[[Node; 3]; 3], TooLarge> {
        let [_, x, y, z] = self.jet_nodes;
        let [xx, xy, xz] = gradient(graph, x)?;
        let (yy, yz) = (graph.derivative(y, 1)?, graph.derivative(y, 2)?);
        let zz = graph.derivative(z, 2)?;
        Ok([[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]])
    }

    /// The Gaussian and mean curvature of the level set through a point, with the gradient for its
    /// normal, in a form whose parts stay within `f32`.
    pub fn curvatures(&self, graph: &mut Graph) -> Result<[Node; 2], TooLarge> {
        let [_, gradient @ ..] = self.jet_nodes;
        let [x, y, z] = gradient.map(|part| graph.unary(Unary::Abs, part));
        let largest = [y, z]
            .into_iter()
            .fold(x, |a, b| graph.binary(Binary::Max, a, b));
        let scaled = gradient.map(|part| graph.div(part, largest));
        let length = graph.length(&scaled);
        let (normal, steepness) = (
            scaled.map(|part| graph.div(part, length)),
            graph.mul(length, largest),
        );
        let rows = self
            .hessian(graph)?
            .map(|row| row.map(|entry| graph.div(entry, steepness)));
        let cofactors = [(1, 2), (2, 0), (0, 1)].map(|(i, j)| graph.cross(rows[i], rows[j]));
        let [gaussian, along_normal] = [cofactors, rows].map(|matrix| {
            let image = matrix.map(|row| graph.dot(&row, &normal));
            graph.dot(&image, &normal)
        });
        let twice_mean = (0..3).fold(along_normal, |sum, k| graph.sub(sum, rows[k][k]));
        Ok([gaussian, graph.scale(twice_mean, 0.5)])
    }

    /// A function with the same zeros that may change sign there, if f is a power or an absolute value.
    pub fn signed(&self, graph: &mut Graph) -> Result<Option<Self>, TooLarge> {
        let (mut node, mut signed) = (self.jet_nodes[0], None);
        loop {
            match graph.expr(node) {
                Expr::Unary(Unary::Abs | Unary::PowInt(2..), inner) => {
                    (node, signed) = (inner, Some(inner));
                }
                Expr::Unary(Unary::Neg | Unary::Sqrt, inner) => node = inner,
                Expr::Binary(Binary::Mul | Binary::Div, inner, factor)
                    if graph.as_constant(factor).is_some() =>
                {
                    node = inner;
                }
                _ => return signed.map(|node| Self::new(graph, node)).transpose(),
            }
        }
    }
}

fn is_step(graph: &Graph, node: Node) -> bool {
    use {Binary::*, Unary::*};
    let steps = matches!(
        graph.expr(node),
        Expr::Select(..)
            | Expr::Unary(Sign | Floor | Ceil | Round | Fract, _)
            | Expr::Binary(Atan2 | Mod | Less | LessEqual | Equal, ..)
    );
    steps && graph.input_mask(node) != 0
}

fn gradient(graph: &mut Graph, of: Node) -> Result<[Node; 3], TooLarge> {
    Ok([
        graph.derivative(of, 0)?,
        graph.derivative(of, 1)?,
        graph.derivative(of, 2)?,
    ])
}
