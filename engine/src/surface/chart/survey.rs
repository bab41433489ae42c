//! A first look at a whole chart, for scales and statistics. Nothing is promised from it.

use glam::DVec3;
use versine_geometry::{Aabb, Jet};

use super::{Map, Ranges};
use crate::base::quantile::quantile;

#[derive(Clone, Debug)]
pub(crate) struct Survey {
    /// The parameters of the columns and of the rows, which are as many.
    pub parameters: [Vec<f64>; 2],
    /// Row by row, the outline included.
    pub jets: Vec<Jet>,
    /// The length of a parameter line along u and along v, at the median speed of the parts that move.
    pub lengths: [f64; 2],
    /// The box around the samples that are drawn, and its diagonal.
    pub reach: Aabb,
    pub size: f64,
}

impl Survey {
    pub(super) fn of(map: &dyn Map, domain: Ranges, row: usize) -> Self {
        let shares = || (0..row).map(|k| k as f64 / (row - 1) as f64);
        let parameters = domain.map(|[lo, hi]| {
            shares()
                .map(|share| lo * (1.0 - share) + hi * share)
                .collect::<Vec<_>>()
        });
        let mut jets = vec![Jet::default(); row * row];
        map.jets(&parameters[0], &parameters[1], &mut jets);
        let lengths = [0, 1].map(|axis| {
            let defined = jets.iter().filter(|jet| jet.position.is_finite());
            let speeds = defined
                .map(|jet| [jet.du, jet.dv][axis].length())
                .filter(|speed| speed.is_normal());
            quantile(&mut speeds.collect::<Vec<_>>(), 0.5).unwrap_or(1.0)
                * (domain[axis][1] - domain[axis][0]).abs()
        });
        let mut survey = Self {
            parameters,
            jets,
            lengths,
            reach: Aabb::EMPTY,
            size: 0.0,
        };
        survey.settle(Aabb::EVERYWHERE);
        if map.is_trimmed() {
            let positions: Vec<DVec3> = survey.samples().map(|(at, _)| map.position(at)).collect();
            survey
                .jets
                .iter_mut()
                .zip(positions)
                .for_each(|(jet, position)| jet.position = position);
        }
        survey
    }

    pub(super) fn settle(&mut self, clip: Aabb) {
        self.reach = Aabb::enclosing(
            self.jets
                .iter()
                .map(|jet| jet.position)
                .filter(|&point| clip.contains(point)),
        );
        self.size = self.reach.diagonal();
    }

    /// A chart that lingers in one place, as under a high power, is far longer than its median speed says.
    pub(super) fn allow_for_lingering(&mut self, clip: Aabb) {
        let row = self.row();
        for (axis, [along, across]) in [[1, row], [row, 1]].into_iter().enumerate() {
            let length = |line: usize| -> f64 {
                let steps = (1..row)
                    .map(|k| [k - 1, k].map(|own| self.jets[line * across + own * along].position));
                let drawn = steps.filter(|ends| ends.iter().all(|&end| clip.contains(end)));
                drawn.map(|[a, b]| a.distance(b)).sum()
            };
            let longest = (0..row).map(length).fold(0.0, f64::max);
            if self.lengths[axis] < 0.25 * longest.min(self.size) {
                self.lengths[axis] = longest;
            }
        }
    }

    pub fn row(&self) -> usize {
        self.parameters[0].len()
    }

    /// Between the samples, counter-clockwise in (u, v).
    pub fn triangles(&self) -> impl Iterator<Item = [usize; 3]> + use<> {
        let row = self.row();
        let corners = (0..row - 1).flat_map(move |j| (0..row - 1).map(move |i| j * row + i));
        corners.flat_map(move |k| [[k, k + 1, k + row], [k + 1, k + row + 1, k + row]])
    }

    /// Each sample with its parameters.
    pub fn samples(&self) -> impl Iterator<Item = ([f64; 2], &Jet)> {
        let [us, vs] = &self.parameters;
        vs.iter()
            .flat_map(move |&v| us.iter().map(move |&u| [u, v]))
            .zip(&self.jets)
    }

    /// The indices of the samples that are off the outline. On it lie poles and seams, where
    /// curvatures are rounding over rounding.
    pub fn inner(&self) -> impl Iterator<Item = usize> + use<> {
        let row = self.row();
        (1..row - 1).flat_map(move |j| (1..row - 1).map(move |i| j * row + i))
    }

    pub(super) fn has_no_area(&self) -> bool {
        let defined = || self.jets.iter().filter(|jet| jet.position.is_finite());
        // Where no sample moves, the surface may lie between them.
        defined().any(|jet| jet.du != DVec3::ZERO || jet.dv != DVec3::ZERO)
            && defined().all(is_degenerate)
    }
}

/// Whether the chart collapses to a curve or a point here.
pub(crate) fn is_degenerate(jet: &Jet) -> bool {
    jet.area() <= 1e-13 * jet.du.length() * jet.dv.length() && jet.area().is_finite()
}
