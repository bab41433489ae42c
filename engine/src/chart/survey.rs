//! A first look at a whole chart, for scales and statistics. Nothing is promised from it.

use super::{Chart, Jet};
use crate::bounds::Bounds;
use crate::tessellation::lattice::Rect;

#[derive(Clone, Debug)]
pub(crate) struct Survey {
    /// The parameters of the columns and the rows.
    pub parameters: [Vec<f64>; 2],
    /// Row by row, the outline included.
    pub jets: Vec<Jet>,
    /// The length of a parameter line along u and along v, at the median speed.
    pub lengths: [f64; 2],
    /// The box around the samples that are drawn, and its diagonal.
    pub reach: Bounds,
    pub size: f64,
}

impl Default for Survey {
    fn default() -> Self {
        Self {
            parameters: Default::default(),
            jets: Vec::new(),
            lengths: [0.0; 2],
            reach: Bounds::EMPTY,
            size: 0.0,
        }
    }
}

impl Survey {
    /// A prime number of gaps does not beat with ripples of a round frequency.
    pub const ROW: usize = 32;

    pub(super) fn of(chart: &Chart) -> Self {
        let parameters = chart
            .even_parameters::<{ Self::ROW }>(Rect::WHOLE)
            .map(Vec::from);
        let count = Self::ROW * Self::ROW;
        let mut out = vec![0.0; Jet::LEN * count];
        chart.jets.grid(&parameters[0], &parameters[1], &mut out);
        let jets: Vec<Jet> = (0..count)
            .map(|sample| Jet::from_fn(|k| out[k * count + sample]))
            .collect();
        let spans = chart.spans(Rect::WHOLE);
        let lengths = [0, 1].map(|axis| {
            let defined = jets.iter().filter(|jet| jet.position.is_finite());
            let speeds = defined.map(|jet| [jet.du, jet.dv][axis].length());
            quantile(
                &mut speeds.filter(|speed| speed.is_finite()).collect::<Vec<_>>(),
                0.5,
            )
            .unwrap_or(1.0)
                * spans[axis]
        });
        Self {
            parameters,
            jets,
            lengths,
            ..Self::default()
        }
    }

    pub(super) fn settle(&mut self, clip: Bounds) {
        self.reach = Bounds::around(
            self.jets
                .iter()
                .map(|jet| jet.position)
                .filter(|&point| clip.contains(point)),
        );
        self.size = self.reach.diagonal();
    }

    pub(super) fn has_no_area(&self) -> bool {
        let mut defined = self
            .jets
            .iter()
            .filter(|jet| jet.position.is_finite())
            .peekable();
        defined.peek().is_some()
            && defined.all(|jet| jet.area() <= 1e-13 * jet.du.length() * jet.dv.length())
    }
}

/// The value that `share` of them lie below. Reorders `values`.
pub(crate) fn quantile(values: &mut [f64], share: f64) -> Option<f64> {
    let index = (values.len().checked_sub(1)? as f64 * share).round() as usize;
    Some(*values.select_nth_unstable_by(index, f64::total_cmp).1)
}
