//! Functions of position with their sliders set, and the surfaces on which they vanish.

mod formula;
mod mesh;
mod roots;
mod survey;

use std::sync::Arc;

use glam::{DMat3, DVec3};
use versine_lang::{Evaluator, Interval};

pub(crate) use formula::FieldFormula;
use survey::Survey;

use crate::bounds::Bounds;
use crate::chart::Jet;
use crate::{Result, SurfacePoint, scene::Posed};

/// The surface f = 0 within a box.
pub(crate) struct Field {
    pub formula: Arc<FieldFormula>,
    /// Whether f is meant as the distance to the surface.
    pub is_distance: bool,
    pub survey: Survey,
    function: Function,
}

/// f in `f64`, on the box outside which nothing is drawn.
struct Function {
    value: Evaluator,
    jet: Evaluator,
    domain: Bounds,
    /// The operations in the value and the gradient.
    length: usize,
}

/// What intervals say of a box.
struct Enclosure {
    value: Interval,
    /// `None` where f may jump or be undefined.
    gradient: Option<Bounds>,
}

impl Field {
    pub fn new(
        formula: Arc<FieldFormula>,
        sliders: &[f64],
        ranges: &[[f64; 2]],
        is_distance: bool,
    ) -> Self {
        puffin::profile_function!();
        let corner = |end: usize| DVec3::from([0, 1, 2].map(|axis| ranges[axis][end]));
        let domain = Bounds::around([corner(0), corner(1)]);
        // A surface that lies in a side of the box is inside it.
        let function = Function::new(&formula, sliders, domain.grown(2e-6 * domain.diagonal()));
        Self {
            survey: Survey::of(&function),
            formula,
            is_distance,
            function,
        }
    }

    /// Why there is nothing to see, if that is so.
    pub fn defect(&self) -> Option<&'static str> {
        if self.survey.reach.is_empty() {
            Some("has no solutions within its ranges of x, y and z")
        } else if self.survey.points.is_empty() {
            Some("has no solutions that could be found within its ranges of x, y and z")
        } else if !self.survey.has_area {
            Some("holds only at points or along curves, which have no area to draw")
        } else {
            None
        }
    }

    /// The geometry at a point of the surface, with unit tangents whose normal is the gradient.
    pub fn geometry(&self, posed: &Posed, point: DVec3) -> Result<SurfacePoint> {
        let mut entries = [0.0; 9];
        let graph = &mut posed.plot.function()?.program().graph;
        let nodes = self.formula.hessian(graph)?;
        versine_lang::Tape::new(graph, nodes.as_flattened())
            .bind(&posed.sliders)
            .point(&point.to_array(), &mut entries);
        let (hessian, gradient) = (DMat3::from_cols_array(&entries), self.function.jet(point).1);
        let Some(normal) = gradient.try_normalize() else {
            let position = point;
            return Ok(Jet::from_fn(|k| if k < 3 { position[k] } else { f64::NAN }).into());
        };
        let du = normal.any_orthonormal_vector();
        let dv = normal.cross(du);
        let bend = |a: DVec3, b: DVec3| -normal * a.dot(hessian * b) / gradient.length();
        let parts = [point, du, dv, bend(du, du), bend(du, dv), bend(dv, dv)];
        Ok(Jet::from_fn(|k| parts[k / 3][k % 3]).into())
    }
}

impl Function {
    fn new(formula: &FieldFormula, sliders: &[f64], domain: Bounds) -> Self {
        Self {
            value: formula.value.bind(sliders),
            jet: formula.jet.bind(sliders),
            domain,
            length: formula.jet.len(),
        }
    }

    fn value(&self, point: DVec3) -> f64 {
        let mut out = [0.0];
        self.value.point(&point.to_array(), &mut out);
        out[0]
    }

    /// The value and the gradient.
    fn jet(&self, point: DVec3) -> (f64, DVec3) {
        let mut out = [0.0; 4];
        self.jet.point(&point.to_array(), &mut out);
        (out[0], DVec3::from_slice(&out[1..]))
    }

    /// The values on a box, and whether f is defined and continuous there.
    fn range(&self, cell: Bounds) -> (Interval, bool) {
        let mut out = [Interval::EMPTY];
        let trouble = self.value.enclose(&sides(cell), &mut out);
        (out[0], trouble.undefined | trouble.jump == 0)
    }

    /// `None` if the box is proved to hold no surface, by its range or by the mean value form.
    fn enclose(&self, cell: Bounds) -> Option<Enclosure> {
        let (value, is_continuous) = self.range(cell);
        if !value.contains(0.0) || value.width() == 0.0 {
            return None;
        }
        if !is_continuous {
            let gradient = None;
            return Some(Enclosure { value, gradient });
        }
        let mut out = [Interval::EMPTY; 4];
        self.jet.enclose(&sides(cell), &mut out);
        let slopes = [1, 2, 3].map(|k| {
            Some(out[k])
                .filter(|k| !k.is_empty())
                .unwrap_or(Interval::ALL)
        });
        let enclosure = Enclosure {
            value,
            gradient: Some(Bounds {
                lo: slopes.map(|slope| slope.lo).into(),
                hi: slopes.map(|slope| slope.hi).into(),
            }),
        };
        let middle = self.range(Bounds::around([cell.centre()])).0;
        let change = enclosure.most_change(cell.size() / 2.0);
        (middle.abs().lo <= change).then_some(enclosure)
    }
}

impl Enclosure {
    /// How much f can change over a step of at most `reach` along each axis.
    fn most_change(&self, reach: DVec3) -> f64 {
        let steepest = |slopes: Bounds| slopes.lo.abs().max(slopes.hi.abs());
        let by_slope = self.gradient.map(|slopes| steepest(slopes).dot(reach));
        (1.000_001 * by_slope.unwrap_or(f64::INFINITY)).min(self.value.width())
    }
}

fn sides(cell: Bounds) -> [Interval; 3] {
    [0, 1, 2].map(|axis| Interval::new(cell.lo[axis], cell.hi[axis]))
}
