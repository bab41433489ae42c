//! The shown charts, sorted into atlases.

use std::sync::Arc;

use crate::scene::Posed;
use crate::surface::chart::{Atlas, Chart, Subdivision};

/// Charts that may be joined to each other: those of all formulas, or those of one file.
pub(crate) struct Group<'a> {
    pub atlas: Arc<Atlas>,
    /// The place among the shown plots of each chart's plot, or of the one plot of them all.
    owners: Vec<usize>,
    plots: &'a [Posed],
    /// How many plots the groups before it have.
    pub first_run: usize,
}

impl<'a> Group<'a> {
    /// That of the formulas, and then those of the files.
    pub fn all(plots: &'a [Posed]) -> Vec<Self> {
        let formulas = Self::of_formulas(plots, &mut None);
        formulas.into_iter().chain(Self::of_files(plots)).collect()
    }

    /// `known` is their last atlas, which is kept if they have not changed.
    pub fn of_formulas(plots: &'a [Posed], known: &mut Option<Arc<Atlas>>) -> Option<Self> {
        let surfaces = (plots.iter().enumerate())
            .filter_map(|(k, posed)| Some((k, Arc::clone(posed.drawn.surface()?))));
        let (owners, charts): (Vec<usize>, Vec<Arc<Chart>>) = surfaces.unzip();
        known.take_if(|atlas| {
            !atlas
                .charts()
                .iter()
                .map(Arc::as_ptr)
                .eq(charts.iter().map(Arc::as_ptr))
        });
        (!charts.is_empty()).then(|| Self {
            atlas: Arc::clone(known.get_or_insert_with(|| Arc::new(Atlas::new(charts)))),
            owners,
            plots,
            first_run: 0,
        })
    }

    /// One for each plot that has an atlas of its own.
    pub fn of_files(plots: &'a [Posed]) -> impl Iterator<Item = Self> {
        let formulas = plots.iter().filter(|posed| posed.drawn.surface().is_some());
        let atlases =
            (plots.iter().enumerate()).filter_map(|(k, posed)| Some((k, posed.drawn.atlas()?)));
        (formulas.count()..)
            .zip(atlases)
            .map(move |(first_run, (k, atlas))| Self {
                atlas: Arc::clone(atlas),
                owners: vec![k],
                plots,
                first_run,
            })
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

    /// Only a chart that is alone may have one.
    pub fn subdivision(&self) -> Option<&dyn Subdivision> {
        self.atlas.chart(0).map.subdivision()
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
