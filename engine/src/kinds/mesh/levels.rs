//! The levels of a progressive mesh that a slider or a view chooses.

use std::sync::{Arc, Mutex};

use glam::DMat4;
use versine_geometry::mesh::{
    Hierarchy, ProgressiveMesh, Ray, Refinement, SimplifyOptions, Topology, TriangleMesh, View,
    simplify,
};

use super::MeshModel;
use crate::Settings;
use crate::base::lens::Lens;
use crate::base::memo::locked;

/// The triangles that a plain mesh is reduced to, where its topology allows.
pub(super) const COARSEST: usize = 4;
/// An orthographic view is taken to be from this many diagonals away.
const FAR_AWAY: f64 = 1e6;

pub(super) struct Levels {
    pub hierarchy: Arc<Hierarchy>,
    /// Kept, so that the next level or view costs only the splits and collapses between them.
    refinement: Mutex<Refinement>,
}

/// A shape between two levels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Morph {
    /// The coarse one, then the fine one.
    pub levels: [usize; 2],
    /// How far it has come toward the fine one.
    pub share: f64,
}

impl Levels {
    fn new(mesh: &ProgressiveMesh) -> Self {
        let hierarchy = Arc::new(Hierarchy::new(mesh));
        Self {
            refinement: Mutex::new(Refinement::new(Arc::clone(&hierarchy))),
            hierarchy,
        }
    }

    /// The way from the base to `most` triangles is cut into steps that at most double the count.
    pub fn morph(&self, detail: f64, most: usize) -> Morph {
        let hierarchy = &self.hierarchy;
        let top = hierarchy.level_with(most);
        let [fewest, most] = [0, top].map(|level| hierarchy.faces_at(level).max(1) as f64);
        let steps = (most / fewest).log2().ceil().max(1.0);
        let level = |step: f64| {
            let faces = fewest * (most / fewest).powf(step / steps);
            hierarchy.level_with(faces.round() as usize)
        };
        let place = detail * steps;
        Morph {
            levels: [place.floor(), place.ceil()].map(level),
            share: 1.0 - (place.ceil() - place),
        }
    }

    /// A level, and the node of the hierarchy that each of its vertices is.
    pub fn level(&self, level: usize) -> (TriangleMesh, Vec<u32>) {
        self.changed(|refinement| refinement.set_level(level))
    }

    pub fn adapted(&self, view: &View) -> TriangleMesh {
        self.changed(|refinement| refinement.adapt(view)).0
    }

    pub fn morphed(&self, Morph { levels, share }: Morph) -> TriangleMesh {
        let (mut mesh, nodes) = self.level(levels[1]);
        for (position, node) in mesh.positions.iter_mut().zip(nodes) {
            let start = self.hierarchy.ancestor(node, levels[0]);
            *position = position.lerp(self.hierarchy.all().positions[start as usize], 1.0 - share);
        }
        mesh
    }

    fn changed(&self, change: impl FnOnce(&mut Refinement) -> usize) -> (TriangleMesh, Vec<u32>) {
        puffin::profile_function!();
        let mut refinement = locked(&self.refinement);
        change(&mut refinement);
        let mut triangles = refinement.triangles().to_vec();
        // Their order tells of earlier frames, and a picture must not.
        triangles.sort_unstable();
        self.hierarchy.all().subset(triangles)
    }
}

impl MeshModel {
    pub(super) fn levels(&self) -> &Levels {
        self.levels.get_or_build(|progress| {
            puffin::profile_scope!("build levels of detail");
            if let Some(recorded) = &self.recorded {
                return Levels::new(recorded);
            }
            let options = SimplifyOptions {
                progressive: true,
                ..SimplifyOptions::default()
            };
            let reduction = simplify(&self.mesh, COARSEST, options, progress);
            Levels::new(&reduction.progressive.expect("the way back was asked for"))
        })
    }

    pub(super) fn view(&self, lens: &Lens, settings: &Settings) -> View {
        let eye = match lens.perspective {
            true => lens.eye / lens.stretch,
            false => {
                self.centre()
                    - (lens.axis(2) / lens.stretch).normalize()
                        * (FAR_AWAY * self.bounds.diagonal())
            }
        };
        let culls_backs = match settings.cull {
            _ if settings.opacity < 1.0 => false,
            Some(cull) => cull.backface && self.enclosed().is_none_or(|volume| volume > 0.0),
            None => self.enclosed().is_some_and(|volume| volume > 0.0) && !self.surrounds(eye),
        };
        View {
            clip_from_model: lens.clip_from_offset()
                * DMat4::from_translation(-lens.target)
                * DMat4::from_scale(lens.stretch),
            height: lens.size.y,
            // The criterion takes a step to be as long in any direction as it is up the picture.
            tolerance: settings.tolerance
                * (lens.stretch.min_element() / lens.stretch.max_element()),
            cull_frustum: settings.cull.is_none_or(|cull| cull.frustum),
            cull_back_faces: culls_backs.then_some(eye),
        }
    }

    fn enclosed(&self) -> Option<f64> {
        *self.enclosed.get_or_init(|| {
            let topology = Topology::of(&self.mesh);
            (topology.boundary_edges == 0 && topology.miswound_edges == 0)
                .then(|| self.mesh.volume())
        })
    }

    /// From inside a closed mesh, back faces are all that there is to see.
    fn surrounds(&self, eye: glam::DVec3) -> bool {
        let ray = Ray::new(eye, glam::DVec3::new(0.48, 0.6, 0.64));
        self.bounds.contains(eye)
            && self.tree().first_hit(&ray).is_some_and(|hit| {
                let [a, b, c] = (self.mesh).corners(self.mesh.triangles[hit.triangle as usize]);
                (b - a).cross(c - a).dot(ray.direction) > 0.0
            })
    }
}
