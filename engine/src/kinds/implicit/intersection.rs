//! The curve along which two surfaces meet, each a chart or an equation.

use std::sync::Arc;

use glam::{BVec3, DVec3};
use versine_geometry::Aabb;
use versine_geometry::intersection::{Sample, System, Traced, trace};
use versine_lang::PlotKind as Declared;

use super::function::ScalarFunction;
use super::variants::Formulas;
use crate::base::memo::Memo;
use crate::render::technique::{DrawList, DrawOrder, FrameContext, Purpose, Technique};
use crate::scene::{Checked, Content, Figure, Function, PlotOptions, Scaling};
use crate::settings::common::PIXELS;
use crate::settings::format::Format;
use crate::surface::chart::{Binding, Chart, Formula};
use crate::{Coloring, DrawAs, PlotKind, Result, Settings};

/// In pixels, unless its plot says otherwise.
const WIDTH: f64 = 5.0;
/// The deviation of the first and of the finest curves, as shares of the surfaces' size.
const DEVIATIONS: [f64; 2] = [1e-4, 1e-8];

struct Intersection {
    surfaces: [Surface; 2],
    width: f64,
    last: Memo<Vec<(Binding, BVec3)>, PosedIntersection>,
}

struct Surface {
    function: Arc<Function>,
    as_equation: Formulas,
    /// Absent for an equation.
    as_chart: Option<Formula>,
}

/// A surface with its sliders set.
enum Sheet {
    Chart(Box<Chart>),
    /// With the sides of its box that nobody has given.
    Equation(ScalarFunction, BVec3),
}

struct Pair([Sheet; 2]);

struct PosedIntersection {
    pair: Pair,
    width: f64,
    /// The size that deviations are shares of.
    size: f64,
    first: Arc<Traced>,
    /// By how often the deviation is quartered.
    finer: Memo<i32, Traced>,
}

pub(super) fn read_intersection(
    function: &Arc<Function>,
    options: &mut PlotOptions<'_>,
) -> Checked<Option<Arc<dyn Content>>> {
    let Ok(both) = <[Function; 2]>::try_from(function.surfaces()?) else {
        return Ok(None);
    };
    if let Some(color) = &function.declared.color {
        let graph = &function.program().graph;
        if color.iter().any(|&node| graph.input_mask(node) != 0) {
            return Err(
                function.fault("the curve where two surfaces meet has one colour throughout")
            );
        }
    }
    let [first, second] = both.map(|own| {
        let own = Arc::new(own);
        let is_chart = !matches!(own.declared.kind, Declared::Implicit | Declared::Sdf);
        let chart = is_chart.then(|| Formula::new(&mut own.program().graph, &own.declared.outputs));
        Ok(Surface {
            as_chart: chart.transpose().map_err(|error| function.fault(error))?,
            as_equation: Formulas::new(&own),
            function: own,
        })
    });
    let width = options.take("width", |text| PIXELS.parse(text))?;
    Ok(Some(Arc::new(Intersection {
        surfaces: [first?, second?],
        width: width.unwrap_or(WIDTH),
        last: Memo::default(),
    })))
}

impl Content for Intersection {
    fn kind(&self) -> PlotKind {
        PlotKind::Intersection
    }

    fn pose(self: Arc<Self>, sliders: &[f64], settings: &Settings) -> Result<Arc<dyn Figure>> {
        let bind = |own: &Surface| {
            Ok((
                own.function.bind(sliders, settings, None)?,
                own.as_equation.free_axes(settings),
            ))
        };
        let bound = self.surfaces.iter().map(bind).collect::<Result<Vec<_>>>()?;
        let make = || -> Result<PosedIntersection> {
            let [first, second] = [0, 1].map(|k| self.surfaces[k].sheet(&bound[k].0, bound[k].1));
            Ok(PosedIntersection::new(
                Pair::new(first?, second?),
                self.width,
            ))
        };
        Ok(self.last.try_get(bound.clone(), make)?)
    }

    fn scaling(&self) -> Scaling {
        Scaling::Indifferent
    }

    fn can_draw_as(&self, _: DrawAs) -> bool {
        false
    }
}

impl Surface {
    fn sheet(&self, binding: &Binding, free: BVec3) -> Result<Sheet> {
        if let Some(formula) = &self.as_chart {
            return Ok(Sheet::Chart(Box::new(formula.chart(binding))));
        }
        let domain = self.as_equation.domain(binding, free)?;
        let function = ScalarFunction::new(&*self.as_equation.written()?, &binding.sliders, domain);
        Ok(Sheet::Equation(function, free))
    }
}

impl Pair {
    /// A chart comes first. A box that was only fitted does not end the curve.
    fn new(first: Sheet, second: Sheet) -> Self {
        let mut sheets = [first, second];
        sheets.sort_by_key(|own| matches!(own, Sheet::Equation(..)));
        let whole = sheets[0].bounds().union(sheets[1].bounds());
        for sheet in &mut sheets {
            if let Sheet::Equation(function, free) = sheet {
                let (own, room) = (function.domain, 2e-6 * whole.diagonal());
                function.domain = Aabb {
                    lo: DVec3::select(*free, whole.lo, own.lo),
                    hi: DVec3::select(*free, whole.hi, own.hi),
                }
                .grown(room);
            }
        }
        Self(sheets)
    }

    fn shared_box(&self) -> Aabb {
        self.0[0].bounds().intersection(self.0[1].bounds())
    }
}

impl Sheet {
    fn bounds(&self) -> Aabb {
        match self {
            Self::Chart(chart) => chart.bounds().grown(0.01 * chart.survey.size),
            Self::Equation(function, _) => function.domain,
        }
    }
}

impl System for Pair {
    fn unknowns(&self) -> usize {
        match &self.0 {
            [Sheet::Chart(_), Sheet::Chart(_)] => 4,
            [Sheet::Chart(_), _] => 2,
            _ => 3,
        }
    }

    fn domain(&self) -> [[f64; 2]; 4] {
        let rising = |[a, b]: [f64; 2]| [a.min(b), a.max(b)];
        match &self.0 {
            [Sheet::Chart(a), Sheet::Chart(b)] => {
                [a.domain[0], a.domain[1], b.domain[0], b.domain[1]].map(rising)
            }
            [Sheet::Chart(chart), _] => {
                [chart.domain[0], chart.domain[1], [0.0; 2], [0.0; 2]].map(rising)
            }
            _ => {
                let Aabb { lo, hi } = self.shared_box();
                [[lo.x, hi.x], [lo.y, hi.y], [lo.z, hi.z], [0.0; 2]]
            }
        }
    }

    fn sample(&self, [a, b, c, d]: [f64; 4]) -> Sample {
        let mut sample = Sample {
            values: [0.0; 3],
            gradients: [[0.0; 4]; 3],
            position: DVec3::new(a, b, c),
        };
        let mut is_drawn = true;
        match &self.0 {
            [Sheet::Chart(first), Sheet::Chart(second)] => {
                let (p, q) = (first.jet([a, b]), second.jet([c, d]));
                (sample.position, sample.values) = (p.position, (p.position - q.position).into());
                sample.gradients = [0, 1, 2].map(|k| [p.du[k], p.dv[k], -q.du[k], -q.dv[k]]);
                is_drawn = first.clip.contains(p.position) && second.clip.contains(q.position);
            }
            [Sheet::Chart(chart), Sheet::Equation(function, _)] => {
                let jet = chart.jet([a, b]);
                let (value, gradient) = function.jet(jet.position);
                (sample.position, sample.values[0]) = (jet.position, value);
                sample.gradients[0] = [gradient.dot(jet.du), gradient.dot(jet.dv), 0.0, 0.0];
                is_drawn =
                    chart.clip.contains(jet.position) && function.domain.contains(jet.position);
            }
            sheets => {
                for (k, sheet) in sheets.iter().enumerate() {
                    if let Sheet::Equation(function, _) = sheet {
                        let (value, gradient) = function.jet(sample.position);
                        (sample.values[k], sample.gradients[k]) =
                            (value, gradient.extend(0.0).into());
                    }
                }
            }
        }
        if !is_drawn {
            sample.values = [f64::NAN; 3];
        }
        sample
    }
}

impl PosedIntersection {
    fn new(pair: Pair, width: f64) -> Self {
        puffin::profile_function!();
        let size = pair.shared_box().diagonal();
        let first = if size > 0.0 {
            trace(&pair, DEVIATIONS[0] * size)
        } else {
            Traced {
                curves: Vec::new(),
                is_complete: true,
            }
        };
        Self {
            pair,
            width,
            size,
            first: Arc::new(first),
            finer: Memo::default(),
        }
    }

    /// Within `deviation` of the truth, unless that is finer than the limit.
    fn curves_within(&self, deviation: f64) -> Arc<Traced> {
        let share = (deviation / self.size).max(DEVIATIONS[1]);
        match ((DEVIATIONS[0] / share).log2() / 2.0).ceil() as i32 {
            ..=0 => Arc::clone(&self.first),
            level => self.finer.get(level, || {
                trace(&self.pair, DEVIATIONS[0] * self.size / 4_f64.powi(level))
            }),
        }
    }
}

impl Figure for PosedIntersection {
    fn bounds(&self) -> Aabb {
        Aabb::enclosing(self.first.curves.iter().flatten().copied())
    }

    fn outline(&self) -> Vec<DVec3> {
        self.first.curves.concat()
    }

    fn defect(&self) -> Option<&'static str> {
        self.first
            .curves
            .is_empty()
            .then_some(if self.first.is_complete {
                "is empty: the surfaces do not cross within their ranges"
            } else {
                "is an area, or no curve that could be followed"
            })
    }

    fn arguments(&self) -> Option<usize> {
        Some(0)
    }
}

pub(super) struct Intersections;

impl Technique for Intersections {
    fn draw(&mut self, frame: &FrameContext<'_>, list: &mut DrawList<'_>) -> Result<()> {
        let (lens, settings) = (&frame.lens, frame.settings);
        for (shown, posed) in frame.plots.iter().enumerate() {
            let figure = posed.figure::<PosedIntersection>();
            let Some(figure) =
                figure.filter(|_| frame.purpose == Purpose::Picture && posed.defect().is_none())
            else {
                continue;
            };
            let nearest = posed
                .bounds()
                .distance_to(lens.eye)
                .max(0.3 * lens.target_distance);
            let traced = figure.curves_within(
                settings.tolerance / lens.scale_at(nearest) / lens.stretch.max_element(),
            );
            if !traced.is_complete {
                let name = posed.plot.name();
                list.stats
                    .note(&format!("parts of the curve `{name}` may be missing"));
            }
            let is_constant = settings.coloring == Coloring::Solid;
            let color = if is_constant {
                frame.paint.color_at(shown, posed, &[], settings)
            } else {
                list.canvas.ink
            };
            for pair in traced.curves.iter().flat_map(|curve| curve.windows(2)) {
                list.stats.segments += 1;
                list.canvas.tube(
                    [pair[0], pair[1]],
                    figure.width * settings.overlay_scale,
                    color,
                );
            }
        }
        Ok(())
    }

    fn order(&self) -> DrawOrder {
        DrawOrder::Strokes
    }
}
