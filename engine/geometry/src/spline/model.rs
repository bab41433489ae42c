//! Named surfaces and curves, and edits to their control points.

use std::sync::Arc;

use glam::DVec3;

use super::{Controls, Curve, SplineError, Surface, Trim};
use crate::Aabb;

/// Control points nearer than this share of the model's diagonal are the same point.
const COINCIDENT: f64 = 1e-7;

/// A surface of a model.
#[derive(Clone, Debug, PartialEq)]
pub struct Face {
    /// Empty if it has none.
    pub name: String,
    pub surface: Surface,
    /// Edits leave it alone, so its pointer outlives them.
    pub trim: Option<Arc<Trim>>,
}

/// A space curve of a model.
#[derive(Clone, Debug, PartialEq)]
pub struct Wire {
    /// Empty if it has none.
    pub name: String,
    pub curve: Curve,
}

/// Cloning takes constant time. An edit gives new pointers to the faces and wires that it touches,
/// so whoever holds the old ones finds the changes with [`Arc::ptr_eq`].
#[derive(Clone, Debug, Default, PartialEq)]
pub struct SplineModel {
    faces: Arc<Vec<Arc<Face>>>,
    wires: Arc<Vec<Arc<Wire>>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Owner {
    Face(usize),
    Wire(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PointId {
    pub owner: Owner,
    /// The place in the owner's [`Controls`].
    pub index: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ControlPoint {
    pub id: PointId,
    pub position: DVec3,
    pub weight: f64,
}

/// A point with all that coincided with it when it was picked. Dragging it across others does not
/// gather them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Selection {
    picked: PointId,
    members: Vec<PointId>,
}

impl Selection {
    pub fn picked(&self) -> PointId {
        self.picked
    }

    /// In order, the picked point among them.
    pub fn members(&self) -> &[PointId] {
        &self.members
    }
}

impl SplineModel {
    pub fn new(faces: Vec<Face>, wires: Vec<Wire>) -> Self {
        Self {
            faces: Arc::new(faces.into_iter().map(Arc::new).collect()),
            wires: Arc::new(wires.into_iter().map(Arc::new).collect()),
        }
    }

    /// The same with every control point times the factors on x, y and z.
    pub fn scaled(&self, factors: DVec3) -> Result<Self, SplineError> {
        let controls = |own: &Controls| {
            let points = own.points().iter().map(|&point| point * factors).collect();
            if own.is_rational() {
                Controls::rational(
                    points,
                    (0..own.points().len()).map(|k| own.weight(k)).collect(),
                )
            } else {
                Controls::new(points)
            }
        };
        let face = |own: &Arc<Face>| {
            let surface = Surface::new(
                own.surface.knots().clone(),
                controls(own.surface.controls())?,
            )?;
            Ok(Face {
                surface,
                ..Face::clone(own)
            })
        };
        let wire = |own: &Arc<Wire>| {
            let curve = Curve::new(own.curve.knots().clone(), controls(own.curve.controls())?)?;
            Ok(Wire {
                curve,
                name: own.name.clone(),
            })
        };
        Ok(Self::new(
            self.faces
                .iter()
                .map(face)
                .collect::<Result<_, SplineError>>()?,
            self.wires
                .iter()
                .map(wire)
                .collect::<Result<_, SplineError>>()?,
        ))
    }

    pub fn faces(&self) -> &[Arc<Face>] {
        &self.faces
    }

    pub fn wires(&self) -> &[Arc<Wire>] {
        &self.wires
    }

    /// Whether one is an unedited clone of the other, in constant time.
    pub fn is_same(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.faces, &other.faces) && Arc::ptr_eq(&self.wires, &other.wires)
    }

    /// Those of the faces, then those of the wires.
    pub fn control_points(&self) -> impl Iterator<Item = ControlPoint> {
        let faces = (0..self.faces.len()).map(Owner::Face);
        let owners = faces.chain((0..self.wires.len()).map(Owner::Wire));
        owners.flat_map(move |owner| {
            (0..).map_while(move |index| self.control_point(PointId { owner, index }))
        })
    }

    pub fn control_point(&self, id: PointId) -> Option<ControlPoint> {
        let controls = match id.owner {
            Owner::Face(k) => self.faces.get(k)?.surface.controls(),
            Owner::Wire(k) => self.wires.get(k)?.curve.controls(),
        };
        let position = *controls.points().get(id.index)?;
        Some(ControlPoint {
            id,
            position,
            weight: controls.weight(id.index),
        })
    }

    /// The box around all control points. `None` for an empty model.
    pub fn control_bounds(&self) -> Option<Aabb> {
        let faces = self.faces.iter().map(|face| face.surface.controls());
        let wires = self.wires.iter().map(|wire| wire.curve.controls());
        faces.chain(wires).map(Controls::bounds).reduce(Aabb::union)
    }

    /// Looks at every control point, so call it once for a drag.
    pub fn select(&self, picked: PointId) -> Option<Selection> {
        let place = self.control_point(picked)?.position;
        let reach = COINCIDENT * self.control_bounds()?.size().length();
        let near = self
            .control_points()
            .filter(|point| point.position.distance(place) <= reach);
        Some(Selection {
            picked,
            members: near.map(|point| point.id).collect(),
        })
    }

    /// Puts every member at `position`. An error changes nothing.
    pub fn move_to(&mut self, selection: &Selection, position: DVec3) -> Result<(), SplineError> {
        self.edit(selection, |controls, point| {
            controls.set_point(point.id.index, position)
        })
    }

    /// Gives the picked point this weight and scales the other members' alike, which keeps a shared
    /// edge shared. An error changes nothing.
    pub fn set_weight(&mut self, selection: &Selection, weight: f64) -> Result<(), SplineError> {
        let picked = self
            .control_point(selection.picked)
            .ok_or(SplineError::NoSuchPoint)?;
        self.edit(selection, |controls, point| {
            controls.set_weight(point.id.index, weight * (point.weight / picked.weight))
        })
    }

    fn edit(
        &mut self,
        selection: &Selection,
        change: impl Fn(&mut Controls, ControlPoint) -> Result<(), SplineError>,
    ) -> Result<(), SplineError> {
        let mut edited = self.clone();
        for &id in &selection.members {
            let point = self.control_point(id).ok_or(SplineError::NoSuchPoint)?;
            let controls = match id.owner {
                Owner::Face(k) => &mut unshare(&mut edited.faces, k).surface.controls,
                Owner::Wire(k) => &mut unshare(&mut edited.wires, k).curve.controls,
            };
            change(controls, point)?;
        }
        *self = edited;
        Ok(())
    }
}

fn unshare<T: Clone>(list: &mut Arc<Vec<Arc<T>>>, index: usize) -> &mut T {
    Arc::make_mut(&mut Arc::make_mut(list)[index])
}
