//! A surface, graph or curve with its sliders and ranges set.

use std::sync::{Arc, OnceLock};

use glam::DVec3;
use versine_geometry::Aabb;
use versine_geometry::spline::{Measures, SplineError};
use versine_lang::{Evaluator, TooLarge};

use super::revolution::measure_revolution;
use crate::Result;
use crate::base::memo::Memo;
use crate::scene::{Figure, Function};
use crate::surface::chart::{Binding, Chart, Formula};

/// What all the figures of one plot share.
pub(super) struct Formulas {
    function: Arc<Function>,
    pub plain: Arc<Formula>,
    /// Its positions times three spare sliders, so that a new scale compiles nothing.
    stretched: OnceLock<std::result::Result<Arc<Formula>, TooLarge>>,
}

pub(super) struct PosedChart {
    chart: Arc<Chart>,
    /// The one that its chart was made from.
    pub formula: Arc<Formula>,
    formulas: Arc<Formulas>,
    binding: Binding,
    spare_sliders: Vec<f64>,
    swept: OnceLock<std::result::Result<Measures, SplineError>>,
    stretched: Memo<DVec3, Self>,
}

impl Formulas {
    pub fn new(function: &Arc<Function>, plain: Formula) -> Self {
        Self {
            function: Arc::clone(function),
            plain: Arc::new(plain),
            stretched: OnceLock::new(),
        }
    }

    fn stretched(&self) -> Result<Arc<Formula>> {
        let build = || {
            let graph = &mut self.function.program().graph;
            let position = [0, 1, 2].map(|axis| {
                let factor = self.function.spare_slider(graph, axis);
                graph.mul(self.plain.jet_nodes[axis], factor)
            });
            Formula::new(graph, &position).map(Arc::new)
        };
        Ok(self.stretched.get_or_init(build).clone()?)
    }
}

impl PosedChart {
    pub fn new(formulas: &Arc<Formulas>, binding: Binding) -> Result<Self> {
        // A slider may make a graph tall enough to be stretched, and must not call for another shader.
        let may_stretch = binding.is_graph && !binding.sliders.is_empty();
        Self::with(
            formulas,
            binding,
            may_stretch.then_some(DVec3::ONE),
            Formula::chart,
        )
    }

    fn with(
        formulas: &Arc<Formulas>,
        binding: Binding,
        factors: Option<DVec3>,
        chart: impl FnOnce(&Formula, &Binding) -> Chart,
    ) -> Result<Self> {
        let formula =
            factors.map_or_else(|| Ok(Arc::clone(&formulas.plain)), |_| formulas.stretched())?;
        let spare_sliders = factors.map_or_else(Vec::new, |own| own.to_array().into());
        let sliders = [&binding.sliders[..], &spare_sliders].concat();
        Ok(Self {
            chart: Arc::new(chart(
                &formula,
                &Binding {
                    sliders,
                    ..binding.clone()
                },
            )),
            formula,
            formulas: Arc::clone(formulas),
            binding,
            spare_sliders,
            swept: OnceLock::new(),
            stretched: Memo::default(),
        })
    }
}

impl Figure for PosedChart {
    fn stretched(&self, factors: DVec3) -> Result<Option<Arc<dyn Figure>>> {
        let chart = |formula: &Formula, binding: &Binding| {
            formula.stretched_chart(binding, &self.chart, factors)
        };
        let make = || Self::with(&self.formulas, self.binding.clone(), Some(factors), chart);
        Ok(Some(self.stretched.try_get(factors, make)?))
    }

    fn spare_sliders(&self) -> &[f64] {
        &self.spare_sliders
    }

    fn takes_opacity(&self) -> bool {
        !self.chart.is_curve()
    }

    fn bounds(&self) -> Aabb {
        self.chart.bounds()
    }

    fn outline(&self) -> Vec<DVec3> {
        self.chart.outline()
    }

    fn size(&self) -> f64 {
        self.chart.survey.size
    }

    fn defect(&self) -> Option<&'static str> {
        let is_cut_away =
            self.formulas.function.declared.is_restricted && self.chart.survey.reach.is_empty();
        if is_cut_away && self.binding.heights.is_none() {
            return Some(
                "has no point within its ranges at which it is defined and its restriction holds",
            );
        }
        self.chart.defect()
    }

    fn arguments(&self) -> Option<usize> {
        Some(self.chart.axes.count_ones() as usize)
    }

    fn sample(&self, function: &Evaluator) -> Vec<f64> {
        let (survey, clip) = (&self.chart.survey, self.chart.clip);
        let mut values = vec![0.0; survey.jets.len()];
        function.grid(&survey.parameters[0], &survey.parameters[1], &mut values);
        let drawn = survey
            .inner()
            .filter(|&k| clip.contains(survey.jets[k].position));
        drawn.map(|k| values[k]).collect()
    }

    fn surface(&self) -> Option<&Arc<Chart>> {
        Some(&self.chart).filter(|chart| !chart.is_curve() && chart.defect().is_none())
    }

    fn curves(&self) -> &[Arc<Chart>] {
        if self.chart.is_curve() {
            std::slice::from_ref(&self.chart)
        } else {
            &[]
        }
    }

    fn swept(&self) -> Option<std::result::Result<Measures, SplineError>> {
        let is_revolved =
            self.formulas.function.declared.kind == versine_lang::PlotKind::Revolution;
        let chart = self.surface().filter(|_| is_revolved)?;
        Some(self.swept.get_or_init(|| measure_revolution(chart)).clone())
    }
}
