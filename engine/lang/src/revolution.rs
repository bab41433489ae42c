//! Turns a curve about the y axis.

use crate::{Axis, Graph, Node, Plot, PlotKind, Program, TooLarge, Unary};

/// The name of the first axis of a surface of revolution. It counts degrees.
pub(crate) const ANGLE: &str = "angle";

impl Plot {
    /// Makes a curve a full turn of surface. The curve's own axis becomes the second.
    pub(crate) fn revolve(&mut self, graph: &mut Graph) -> Result<(), TooLarge> {
        let (degrees, along) = (graph.input(0), graph.input(1));
        let mut profile = graph.substitute(&self.outputs, &[along])?;
        profile.resize(3, graph.constant(0.0));
        let moved = |nodes: Vec<Node>| graph.substitute(&nodes, &[along]);
        self.color = self.color.take().map(moved).transpose()?;

        let angle = graph.scale(degrees, 1_f64.to_radians());
        let [cos, sin] = [Unary::Cos, Unary::Sin].map(|op| graph.unary(op, angle));
        let [x, y, z] = [profile[0], profile[1], profile[2]];
        self.outputs = vec![
            graph.dot(&[x, z], &[cos, sin]),
            y,
            graph.determinant([z, x], [sin, cos]),
        ];
        let turn = Axis {
            name: ANGLE.to_owned(),
            range: [0.0, 360.0].map(|end| graph.constant(end)),
            is_given: false,
        };
        self.axes.insert(0, turn);
        self.kind = PlotKind::Revolution;
        Ok(())
    }
}

impl Program {
    /// Adds the surface that the curve `plot` sweeps, and returns its index.
    pub fn add_revolved(&mut self, plot: usize) -> Result<usize, TooLarge> {
        let mut surface = self.plots[plot].clone();
        surface.options.clear();
        surface.revolve(&mut self.graph)?;
        self.plots.push(surface);
        Ok(self.plots.len() - 1)
    }
}
