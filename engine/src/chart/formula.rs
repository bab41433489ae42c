//! A plotted surface, graph or curve, differentiated and ready to evaluate.

use std::sync::Arc;

use versine_lang::{Graph, Node, Tape, TooLarge};

use super::rounding::Rounding;

/// The part of a chart that no slider changes.
pub(crate) struct Formula {
    /// Position, du, dv, duu, duv and dvv, three coordinates each.
    pub jet_nodes: Vec<Node>,
    pub position: Tape,
    pub jets: Tape,
    pub rounding: Arc<Rounding>,
}

impl Formula {
    pub fn new(graph: &mut Graph, position: &[Node]) -> Result<Self, TooLarge> {
        let mut by = |nodes: &[Node], axis: usize| -> Result<Vec<Node>, TooLarge> {
            nodes
                .iter()
                .map(|&node| graph.derivative(node, axis))
                .collect()
        };
        let (du, dv) = (by(position, 0)?, by(position, 1)?);
        let second = [by(&du, 0)?, by(&du, 1)?, by(&dv, 1)?].concat();
        let jet_nodes = [position, &du, &dv, &second].concat();
        Ok(Self {
            position: Tape::new(graph, position),
            jets: Tape::new(graph, &jet_nodes),
            rounding: Arc::new(Rounding::new(graph, position)),
            jet_nodes,
        })
    }
}
