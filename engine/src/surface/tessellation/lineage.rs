//! How a cell came about, which tells trouble at a point from trouble along a curve or everywhere.

use super::Gauge;
use super::cell::Cell;
use crate::surface::chart::Chart;

/// In tolerances, the size at which cells on a rough curve stop.
pub(super) const CURVE_CELL: f64 = 1.0;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Lineage {
    /// The ancestors of which both halves needed refining, and were as rough as each other.
    pub forks: u32,
    /// The ancestors of which both needed refining, but one was rougher.
    pub uneven_forks: u32,
    /// The forks of which both halves were rough.
    pub rough_forks: u32,
    /// Those that forked when they were already no larger than `CURVE_CELL`.
    pub tiny_forks: u32,
    /// Whether any ancestor was rough.
    pub was_rough: bool,
}

impl Lineage {
    /// That of a cell's two parts. `forks` says that both need refining.
    pub fn below(
        mut self,
        chart: &Chart,
        gauge: &Gauge,
        cell: &Cell,
        parts: [&Cell; 2],
        forks: bool,
    ) -> Self {
        let is_tiny = || {
            cell.nominal_size(chart, gauge)
                .iter()
                .all(|&size| size <= CURVE_CELL)
        };
        // Trouble that goes on in only one part follows a point or a line, and cannot multiply.
        let is_even = parts[0].rough == parts[1].rough;
        self.uneven_forks += u32::from(forks && !is_even);
        let forks = forks && is_even;
        self.forks += u32::from(forks);
        self.rough_forks += u32::from(forks && parts[0].rough != 0);
        self.tiny_forks += u32::from(forks && self.was_rough && is_tiny());
        self
    }
}
