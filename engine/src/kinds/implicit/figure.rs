//! The surface on which a function vanishes, with its sliders and its box set.

use std::sync::Arc;

use glam::{DMat3, DVec3};
use versine_geometry::{Aabb, Jet};
use versine_lang::Evaluator;

use super::formula::ImplicitFormula;
use super::function::ScalarFunction;
use super::survey::Extent;
use crate::base::lens::{Lens, Ray};
use crate::scene::{Export, Figure, Function, Posed, RayDepths};
use crate::surface::chart::Binding;
use crate::{Error, Result, SurfacePoint};

/// The range of z for a graph that is drawn as an equation and gives none.
const HEIGHTS: [f64; 2] = [-5.0, 5.0];

/// The surface f = 0 within a box.
pub(super) struct ImplicitSurface {
    pub source: Arc<Function>,
    pub sliders: Vec<f64>,
    pub formula: Arc<ImplicitFormula>,
    pub function: ScalarFunction,
    /// Whether f is meant as the distance to the surface.
    pub is_distance: bool,
    pub survey: Extent,
}

impl ImplicitSurface {
    pub fn new(
        source: &Arc<Function>,
        formula: Arc<ImplicitFormula>,
        binding: &Binding,
        is_distance: bool,
    ) -> Self {
        puffin::profile_function!();
        let ranges = [&binding.domain[..], &[binding.heights.unwrap_or(HEIGHTS)]].concat();
        let corner = |end: usize| DVec3::from([0, 1, 2].map(|axis| ranges[axis][end]));
        let domain = Aabb::between(corner(0), corner(1));
        // A surface that lies in a side of the box is inside it.
        let function = ScalarFunction::new(
            &formula,
            &binding.sliders,
            domain.grown(2e-6 * domain.diagonal()),
        );
        Self {
            source: Arc::clone(source),
            sliders: binding.sliders.clone(),
            survey: Extent::of(&function),
            formula,
            function,
            is_distance,
        }
    }

    /// The geometry at a point of the surface, with unit tangents whose normal is the gradient.
    fn geometry(&self, point: DVec3) -> Result<SurfacePoint> {
        let mut entries = [0.0; 9];
        let graph = &mut self.source.program().graph;
        let nodes = self.formula.hessian(graph)?;
        versine_lang::Tape::new(graph, nodes.as_flattened())
            .bind(&self.sliders)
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

impl Figure for ImplicitSurface {
    fn bounds(&self) -> Aabb {
        self.survey.bounds
    }

    fn outline(&self) -> Vec<DVec3> {
        self.survey.points.clone()
    }

    fn size(&self) -> f64 {
        self.survey.size()
    }

    fn defect(&self) -> Option<&'static str> {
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

    fn arguments(&self) -> Option<usize> {
        Some(3)
    }

    fn sample(&self, function: &Evaluator) -> Vec<f64> {
        let value = |point: &DVec3| {
            let mut out = [0.0];
            function.point(&point.to_array(), &mut out);
            out[0]
        };
        self.survey.points.iter().map(value).collect()
    }

    fn pick(&self, lens: &Lens, ray: &Ray) -> Result<Option<(f64, SurfacePoint)>> {
        let hit = self.first_hit(lens, ray);
        hit.map(|(depth, point)| Ok((depth, self.geometry(point)?)))
            .transpose()
    }

    fn ray_depths(&self) -> Option<RayDepths<'_>> {
        Some(Box::new(|lens, ray| Some(self.first_hit(lens, ray)?.0)))
    }

    fn has_surface(&self) -> bool {
        true
    }

    fn is_ray_traced(&self) -> bool {
        true
    }

    fn export(&self, posed: &Posed, export: &mut Export<'_>) -> Result<()> {
        let (name, deviation) = (posed.plot.name(), export.deviation);
        if !self.add_to(&mut export.mesh, posed, deviation)? {
            let limit =
                format!("a deviation of {deviation:.1e} on `{name}` passes the limit on work");
            if export.is_required {
                return Err(Error::Invalid(format!("{limit}; ask for a larger one")));
            }
            (export.mesh.notices).push(format!("{limit}, so its mesh is coarser in places"));
        }
        Ok(())
    }
}
