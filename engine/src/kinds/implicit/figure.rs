//! The surface on which a function vanishes, with its sliders and its box set.

use std::sync::Arc;

use glam::{DMat3, DVec3};
use versine_geometry::{Aabb, Jet};
use versine_lang::Evaluator;

use super::formula::ImplicitFormula;
use super::function::ScalarFunction;
use super::survey::Extent;
use super::variants::Formulas;
use crate::base::lens::{Lens, Ray};
use crate::base::memo::Memo;
use crate::scene::{Export, Figure, Posed, RayDepths};
use crate::{Error, Result, SurfacePoint};

/// The surface f = 0 within a box.
pub(super) struct ImplicitSurface {
    pub formulas: Arc<Formulas>,
    /// Those of its source, and then the spare ones.
    pub sliders: Vec<f64>,
    spare_sliders: Vec<f64>,
    pub formula: Arc<ImplicitFormula>,
    pub function: ScalarFunction,
    /// Whether f is meant as the distance to the surface.
    pub is_distance: bool,
    pub survey: Extent,
    /// In true units.
    domain: Aabb,
    stretched: Memo<DVec3, Self>,
}

impl ImplicitSurface {
    pub fn new(
        formulas: &Arc<Formulas>,
        sliders: &[f64],
        domain: Aabb,
        is_distance: bool,
    ) -> Result<Self> {
        Self::with_stretch(formulas, sliders, domain, is_distance, DVec3::ONE)
    }

    fn with_stretch(
        formulas: &Arc<Formulas>,
        sliders: &[f64],
        domain: Aabb,
        is_distance: bool,
        stretch: DVec3,
    ) -> Result<Self> {
        puffin::profile_function!();
        let formula = if stretch == DVec3::ONE {
            formulas.drawn()?
        } else {
            formulas.stretched()?
        };
        let spare_sliders = Formulas::spare_sliders(domain, stretch);
        let (sliders, seen) = ([sliders, &spare_sliders].concat(), domain.scaled(stretch));
        // A surface that lies in a side of the box is inside it, and the walls of a solid have to be crossed.
        let margin = if formulas.function.declared.is_solid {
            0.01
        } else {
            2e-6
        };
        let function =
            ScalarFunction::new(&formula, &sliders, seen.grown(margin * seen.diagonal()));
        Ok(Self {
            formulas: Arc::clone(formulas),
            sliders,
            spare_sliders,
            survey: Extent::of(&function),
            formula,
            function,
            is_distance,
            domain,
            stretched: Memo::default(),
        })
    }

    /// The geometry at a point in true units, with unit tangents whose normal is the gradient.
    fn geometry(&self, point: DVec3) -> Result<SurfacePoint> {
        let (formula, mut entries) = (self.formulas.drawn()?, [0.0; 9]);
        let graph = &mut self.formulas.function.program().graph;
        let nodes = formula.hessian(graph)?;
        versine_lang::Tape::new(graph, nodes.as_flattened())
            .bind(&self.sliders)
            .point(&point.to_array(), &mut entries);
        let gradient = ScalarFunction::new(&formula, &self.sliders, self.domain)
            .jet(point)
            .1;
        let hessian = DMat3::from_cols_array(&entries);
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
    fn stretched(&self, factors: DVec3) -> Result<Option<Arc<dyn Figure>>> {
        let own = &self.sliders[..self.sliders.len() - self.spare_sliders.len()];
        let make =
            || Self::with_stretch(&self.formulas, own, self.domain, self.is_distance, factors);
        Ok(Some(self.stretched.try_get(factors, make)?))
    }

    fn spare_sliders(&self) -> &[f64] {
        &self.spare_sliders
    }

    fn takes_opacity(&self) -> bool {
        true
    }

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
        hit.map(|(depth, point)| Ok((depth, self.geometry(point / lens.stretch)?)))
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
