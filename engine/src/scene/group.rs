//! The shown charts, sorted into atlases.

use std::sync::Arc;

use super::{Posed, Shape};
use crate::chart::{Atlas, Chart};

/// Charts that may be joined to each other: those of all formulas, or those of one file.
pub(crate) struct Group<'a> {
    pub atlas: Arc<Atlas>,
    /// The place among the shown plots of each chart's plot, or of the one plot of them all.
    owners: Vec<usize>,
    plots: &'a [Posed],
}

impl<'a> Group<'a> {
    /// `known` is the last atlas of the formulas, which is kept if they have not changed.
    pub fn all(plots: &'a [Posed], known: &mut Option<Arc<Atlas>>) -> Vec<Self> {
        let surfaces = plots
            .iter()
            .enumerate()
            .filter_map(|(k, posed)| Some((k, Arc::clone(posed.surface()?))));
        let (owners, charts): (Vec<usize>, Vec<Arc<Chart>>) = surfaces.unzip();
        known.take_if(|atlas| {
            !atlas
                .charts()
                .iter()
                .map(Arc::as_ptr)
                .eq(charts.iter().map(Arc::as_ptr))
        });
        let formulas = (!charts.is_empty()).then(|| {
            (
                Arc::clone(known.get_or_insert_with(|| Arc::new(Atlas::new(charts)))),
                owners,
            )
        });
        let files = plots
            .iter()
            .enumerate()
            .filter_map(|(k, posed)| match &posed.shape {
                Shape::Figure(figure) => Some((Arc::clone(figure.atlas()?), vec![k])),
                _ => None,
            });
        formulas
            .into_iter()
            .chain(files)
            .map(|(atlas, owners)| Self {
                atlas,
                owners,
                plots,
            })
            .collect()
    }

    /// The place among the shown plots of the plot that a chart belongs to.
    pub fn owner(&self, chart: usize) -> usize {
        self.owners[chart.min(self.owners.len() - 1)]
    }

    pub fn posed(&self, chart: usize) -> &'a Posed {
        &self.plots[self.owner(chart)]
    }

    /// The number by which exports and `eval` know a chart.
    pub fn number(&self, chart: usize) -> usize {
        self.posed(chart).first_chart + self.atlas.chart(chart).face as usize
    }

    /// The charts of each plot.
    pub fn runs(&self) -> Vec<std::ops::Range<usize>> {
        let count = self.atlas.charts().len();
        (0..self.owners.len())
            .map(|k| {
                k..if k + 1 == self.owners.len() {
                    count
                } else {
                    k + 1
                }
            })
            .collect()
    }
}
