//! What the settings choose of a mesh: its triangles and what their colour shows.

use std::borrow::Cow;
use std::sync::Arc;

use glam::DVec3;
use versine_geometry::mesh::{Bvh, TriangleMesh, View};
use versine_geometry::{Aabb, Jet};

use super::export::append;
use super::levels::Morph;
use super::{DETAIL, MeshModel};
use crate::base::lens::{Lens, Ray};
use crate::scene::paint::Values;
use crate::scene::{Content, Export, Figure, Posed, Quantity};
use crate::{Axis, DrawAs, Error, HullPriority, Mesh, Result, Settings, SurfacePoint};

/// How much larger than its mesh a fitted camera takes a hull to be, as that may not be built yet.
const HULL_ROOM: f64 = 1.12;

/// A mesh as it is to be drawn.
pub(crate) struct PosedMesh {
    pub model: Arc<MeshModel>,
    /// The slider, and the triangles at its top. `None` for the file's own triangles or the view's.
    reduced: Option<(f64, usize)>,
    has_hull: bool,
}

/// Names a set of triangles.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Selection {
    Whole,
    /// Those of the second level, which slide out of the first.
    Levels([usize; 2]),
    Adapted(View),
    Hull(HullPriority, usize),
}

/// What the colour shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MeshColor {
    Plain,
    Own,
    Height(Axis),
    Property(usize),
}

impl PosedMesh {
    pub(super) fn new(model: Arc<MeshModel>, settings: &Settings) -> Self {
        let detail = (settings.sliders.get(DETAIL)).map_or(1.0, |detail| detail.clamp(0.0, 1.0));
        let most = (settings.mesh.faces).map_or(usize::MAX, |faces| faces as usize);
        let is_less = detail < 1.0 || most < model.mesh.triangles.len();
        Self {
            reduced: (is_less && !settings.mesh.refine).then_some((detail, most)),
            has_hull: settings.mesh.hull_faces.is_some(),
            model,
        }
    }

    pub(super) fn is_reduced(&self) -> bool {
        self.reduced.is_some()
    }

    pub(super) fn morph(&self) -> Option<Morph> {
        let (detail, most) = self.reduced?;
        Some(self.model.levels().morph(detail, most))
    }

    /// The triangles to draw, and how far their geomorph has come.
    pub fn selection(&self, lens: &Lens, settings: &Settings) -> (Selection, f64) {
        match self.morph() {
            Some(morph) => (Selection::Levels(morph.levels), morph.share),
            None if settings.mesh.refine => {
                (Selection::Adapted(self.model.view(lens, settings)), 1.0)
            }
            None => (Selection::Whole, 1.0),
        }
    }

    /// The hull to draw, if one is asked for and there is one.
    pub fn hull(&self, settings: &Settings) -> Option<Selection> {
        let (faces, priority) = (settings.mesh.hull_faces?, settings.mesh.hull_priority);
        let hulls = self.model.hulls(priority).as_ref().ok()?;
        Some(Selection::Hull(priority, hulls.level_with(faces as usize)))
    }

    /// Where the picture is not what was asked for, in words that follow the plot's name.
    pub fn shortcomings(&self, settings: &Settings) -> Vec<String> {
        let levels = self.reduced.and_then(|(_, most)| {
            let fewest = self.model.levels().hierarchy.faces_at(0);
            (most < fewest).then(|| format!("has no level with fewer than {fewest} triangles"))
        });
        let hull = settings.mesh.hull_faces.and_then(|faces| {
            match self.model.hulls(settings.mesh.hull_priority) {
                Ok(hulls) => Some(hulls.base().triangles.len())
                    .filter(|&fewest| fewest > faces as usize)
                    .map(|fewest| format!("has no hull with fewer than {fewest} triangles")),
                Err(error) => Some(format!("gets no hull: {error}")),
            }
        });
        levels.into_iter().chain(hull).collect()
    }

    /// Its shape, apart from any view.
    pub(super) fn mesh(&self) -> Cow<'_, TriangleMesh> {
        match self.morph() {
            Some(morph) => Cow::Owned(self.model.levels().morphed(morph)),
            None => Cow::Borrowed(&self.model.mesh),
        }
    }

    pub fn tint(&self, quantity: &Quantity, settings: &Settings) -> Result<MeshColor> {
        let model = &self.model;
        let is_terrain = settings.draw_as == Some(DrawAs::Terrain);
        let is_own = settings.object_color.is_none();
        Ok(match (quantity, &settings.array) {
            (Quantity::Height(axis), _) => MeshColor::Height(*axis),
            (Quantity::Function(name), _) => model.find(name)?,
            (Quantity::OwnColor, Some(name)) if !model.properties.is_empty() => model.find(name)?,
            (Quantity::OwnColor, _) if is_own && is_terrain => {
                MeshColor::Height(settings.up.unwrap_or(Axis::Z))
            }
            (Quantity::OwnColor, _) if is_own && !model.mesh.colors.is_empty() => MeshColor::Own,
            _ => MeshColor::Plain,
        })
    }

    fn level_tree(&self, morph: Morph) -> Arc<Bvh<'static>> {
        (self.model.level_tree).get(morph, || Bvh::owning(self.mesh().into_owned()))
    }
}

impl MeshModel {
    fn find(&self, name: &str) -> Result<MeshColor> {
        let names = self.value_names();
        let exact = names.iter().position(|own| own == name);
        (exact.or_else(|| names.iter().position(|own| own.eq_ignore_ascii_case(name))))
            .map(MeshColor::Property)
            .ok_or_else(|| Error::unknown("property", name, names.iter().map(String::as_str)))
    }

    /// A property, interpolated at a point on or near a triangle of the file.
    pub(super) fn value_on(&self, property: usize, triangle: u32, point: DVec3) -> f64 {
        let vertices = self.mesh.triangles[triangle as usize];
        let [a, b, c] = self.mesh.corners(vertices).map(|corner| corner - point);
        let normal = (b - a).cross(c - a).normalize_or_zero();
        let areas = DVec3::from([b.cross(c), c.cross(a), a.cross(b)].map(|part| part.dot(normal)));
        let weights = areas.max(DVec3::splat(f64::MIN_POSITIVE));
        let values = &self.properties[property].0.values;
        let values = vertices.map(|vertex| values.get(vertex as usize).unwrap_or(f64::NAN));
        (weights / weights.element_sum()).dot(values.into())
    }
}

impl Figure for PosedMesh {
    fn bounds(&self) -> Aabb {
        self.model.bounds
    }

    fn outline(&self) -> Vec<DVec3> {
        let room = if self.has_hull { HULL_ROOM } else { 1.0 };
        let grown = |point: &DVec3| self.model.centre().lerp(*point, room);
        self.model.outline.iter().map(grown).collect()
    }

    fn defect(&self) -> Option<&'static str> {
        (self.model.area == 0.0).then_some("has no triangle with any area")
    }

    fn values(&self, quantity: &Quantity, settings: &Settings) -> Result<Option<Values>> {
        let Aabb { lo, hi } = self.model.bounds;
        let (label, range) = match self.tint(quantity, settings)? {
            MeshColor::Plain | MeshColor::Own => return Ok(None),
            MeshColor::Height(axis) => (
                Quantity::Height(axis).label(),
                [lo, hi].map(|corner| corner[axis.index()]),
            ),
            MeshColor::Property(k) => {
                let (property, range) = &self.model.properties[k];
                (property.name.clone(), *range)
            }
        };
        Ok(Some(Values {
            label: Some(label),
            // Asked for by name, height has the range of the whole scene.
            range: (!matches!(quantity, Quantity::Height(_))).then_some(range),
            ..Values::default()
        }))
    }

    fn has_relative_heights(&self) -> bool {
        true
    }

    fn takes_opacity(&self) -> bool {
        true
    }

    fn has_surface(&self) -> bool {
        true
    }

    fn export(&self, posed: &Posed, export: &mut Export<'_>) -> Result<()> {
        append(&mut export.mesh, &self.mesh(), posed);
        Ok(())
    }

    fn export_as_drawn(&self, posed: &Posed, lens: &Lens, settings: &Settings, mesh: &mut Mesh) {
        match self.selection(lens, settings).0 {
            Selection::Adapted(view) => append(mesh, &self.model.levels().adapted(&view), posed),
            _ => append(mesh, &self.mesh(), posed),
        }
    }

    fn pick(&self, lens: &Lens, ray: &Ray) -> Result<Option<(f64, SurfacePoint)>> {
        puffin::profile_function!();
        let ray = lens.true_ray(ray);
        let of_level = self.morph().map(|morph| self.level_tree(morph));
        let tree = of_level.as_deref().unwrap_or_else(|| self.model.tree());
        let (near, mesh) = (lens.depths[0], tree.mesh());
        let hit = tree.first_hit(&versine_geometry::mesh::Ray::new(
            ray.at(near),
            ray.direction,
        ));
        Ok(hit.map(|hit| {
            let [a, b, c] = mesh.corners(mesh.triangles[hit.triangle as usize]);
            let jet = Jet {
                position: ray.at(near + hit.t),
                du: b - a,
                dv: c - a,
                ..Jet::default()
            };
            (near + hit.t, jet.into())
        }))
    }

    fn readings(&self, point: DVec3) -> Vec<(String, f64)> {
        let coordinate = |axis: &Axis| (axis.name().to_owned(), point[axis.index()]);
        let mut readings: Vec<_> = Axis::ALL.iter().map(coordinate).collect();
        // The triangles of a level are not the file's.
        if let Some(tree) = self.model.tree.get().filter(|_| !self.is_reduced()) {
            let triangle = tree.nearest(point, 0).triangle;
            readings.push(("triangle".to_owned(), triangle.into()));
            let names = self.model.value_names().into_iter().enumerate();
            readings.extend(names.map(|(k, name)| (name, self.model.value_on(k, triangle, point))));
        }
        readings
    }
}
