//! Typed lines, judged by what their sources evaluate to.

mod figures;
mod lists;
mod notation;
mod refusals;
mod robustness;

use super::{assert_close, evaluate, program};
use crate::{Line, Plot, Program, Reading, translate};

/// Lines are separated by ` ;; `.
fn lines(list: &str) -> Vec<Line> {
    list.split(" ;; ").map(Line::new).collect()
}

/// A list without mistakes.
struct Typed {
    program: Program,
    readings: Vec<Reading>,
}

impl Typed {
    #[track_caller]
    fn of(list: &str) -> Self {
        Self::with(&lines(list), &[])
    }

    #[track_caller]
    fn with(lines: &[Line], kept_sliders: &[&str]) -> Self {
        let kept: Vec<_> = kept_sliders.iter().map(|&name| name.to_owned()).collect();
        let translation = translate(lines, &kept);
        let readings = translation
            .readings
            .into_iter()
            .map(Result::unwrap)
            .collect();
        let program = program(&translation.source);
        assert_eq!(program.warnings, [], "{lines:?}");
        Self { program, readings }
    }

    fn last(&self) -> &Plot {
        self.program.plots.last().unwrap()
    }

    /// With the sliders where they start.
    fn values(&self, nodes: &[crate::Node], at: &[f64]) -> Vec<f64> {
        evaluate(
            &self.program.graph,
            nodes,
            &self.program.slider_values(),
            at,
        )
    }

    fn outputs(&self, at: &[f64]) -> Vec<f64> {
        self.values(&self.last().outputs, at)
    }

    /// The arguments of the last plot with their ranges, as in `u 0 1, v 0 6.283`.
    fn domain(&self) -> String {
        let axis = |axis: &crate::Axis| {
            let ends = self.values(&axis.range, &[]);
            let [lo, hi] = [0, 1].map(|end| (ends[end] * 1000.0).round() / 1000.0);
            format!("{} {lo} {hi}", axis.name)
        };
        Vec::from_iter(self.last().axes.iter().map(axis)).join(", ")
    }

    fn sliders(&self) -> String {
        Vec::from_iter(self.program.sliders.iter().map(|own| own.name.as_str())).join(" ")
    }
}

#[track_caller]
fn assert_all_close(found: &[f64], expected: &[f64], context: &str) {
    assert_eq!(found.len(), expected.len(), "{context}");
    for (&found, &expected) in found.iter().zip(expected) {
        assert_close(found, expected, context);
    }
}

/// Lists that all draw the graph of one function. Their sliders are 1.
type Graphs = (&'static [&'static str], fn(f64, f64) -> f64);

fn assert_graphs(cases: &[Graphs]) {
    for (lists, height) in cases {
        for list in *lists {
            let typed = Typed::of(list);
            assert_eq!(typed.last().kind, crate::PlotKind::Graph, "{list}");
            for [x, y] in [[0.7, 0.4], [-0.3, 1.9], [2.6, -1.2], [-1.7, -0.6]] {
                assert_close(
                    typed.outputs(&[x, y])[2],
                    height(x, y),
                    &format!("{list} at {x}, {y}"),
                );
            }
        }
    }
}
