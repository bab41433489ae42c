//! Ray queries by selective refinement of a progressive hull (Platis 2005, algorithm 3.1).
//!
//! Each split peels a sliver of volume off the hull. The line is tested against the base hull, and
//! wherever it crosses a face, the splits on both sides of that face are opened and their faces
//! tested. The paper also carries out every split that those depend on. Here no mesh is kept, so
//! only the slivers that the line enters are opened.
//!
//! That finds the line's outermost hits but can miss inner ones (the paper's figure 3.9). A ray that
//! starts or ends between the outermost hits needs them, and descends through the splits' boxes.

use super::{Hit, Hits, Ray, Sight};
use crate::Aabb;
use crate::collapse::Progress;
use crate::mesh::progressive::NONE;
use crate::mesh::{Hierarchy, HullError, HullOptions, Priority, TriangleMesh, hull};

/// Every ray is tested against all faces of the base.
const BASE_FACES: usize = 100;
/// A hull's face counts as crossed within this share of the diagonal, since its corners are rounded.
const SLACK: f64 = 1e-9;

pub struct HullWalk {
    hierarchy: Hierarchy,
    roots: Vec<u32>,
    bounds: Aabb,
    slack: f64,
    /// For each split, and the list of those that are marked.
    is_open: Vec<bool>,
    opened: Vec<u32>,
}

impl HullWalk {
    pub fn new(mesh: &TriangleMesh, progress: Progress) -> Result<Self, HullError> {
        let options = HullOptions {
            priority: Priority::Fast,
            progressive: true,
            ..HullOptions::default()
        };
        let levels = hull(mesh, BASE_FACES, options, progress)?
            .reduction
            .progressive;
        let hierarchy = Hierarchy::new(&levels.ok_or(HullError::Empty)?);
        Ok(Self {
            roots: hierarchy.roots().collect(),
            bounds: mesh.bounds().unwrap_or_default(),
            slack: SLACK * mesh.diagonal(),
            is_open: vec![false; hierarchy.finest()],
            opened: Vec::new(),
            hierarchy,
        })
    }

    pub fn hits(&mut self, ray: &Ray) -> Option<Hits> {
        let sight = Sight::new(ray);
        self.reaches(ray, &sight, self.bounds).then_some(())?;
        let outermost = self.walk(&sight)?;
        if ray.covers(outermost.first.t) && ray.covers(outermost.last.t) {
            Some(outermost)
        } else if outermost.last.t < 0.0 || outermost.first.t > ray.end {
            None
        } else {
            self.descend(ray, &sight)
        }
    }

    fn reaches(&self, ray: &Ray, sight: &Sight, Aabb { lo, hi }: Aabb) -> bool {
        let [enter, leave] = sight.span(Aabb {
            lo: lo - self.slack,
            hi: hi + self.slack,
        });
        enter.max(0.0) <= leave.min(ray.end)
    }

    /// If the face belongs to the input.
    fn hit(hierarchy: &Hierarchy, sight: &Sight, face: u32) -> Option<Hit> {
        let life = Some(&hierarchy.lives[face as usize]).filter(|life| life.removed_by == NONE)?;
        Some(Hit {
            t: sight.crossing(hierarchy.corners(face))?,
            triangle: life.triangle,
        })
    }

    fn walk(&mut self, sight: &Sight) -> Option<Hits> {
        let Self {
            hierarchy,
            is_open,
            opened,
            slack,
            ..
        } = self;
        let mut hits = None;
        let mut test = |face: u32, opened: &mut Vec<u32>| {
            if sight.weights(hierarchy.corners(face), *slack).is_some() {
                let life = &hierarchy.lives[face as usize];
                for split in [life.created_by, life.removed_by] {
                    if split != NONE && !std::mem::replace(&mut is_open[split as usize], true) {
                        opened.push(split);
                    }
                }
                Self::hit(hierarchy, sight, face).inspect(|hit| hit.add_to(&mut hits));
            }
        };
        hierarchy.base_faces().for_each(|face| test(face, opened));
        let mut done = 0;
        while let Some(&split) = opened.get(done) {
            hierarchy
                .created(split)
                .chain(hierarchy.removed(split))
                .for_each(|face| test(face, opened));
            done += 1;
        }
        opened
            .drain(..)
            .for_each(|split| is_open[split as usize] = false);
        hits
    }

    fn descend(&self, ray: &Ray, sight: &Sight) -> Option<Hits> {
        let (hierarchy, mut hits) = (&self.hierarchy, None);
        let mut test = |face| {
            Self::hit(hierarchy, sight, face)
                .filter(|hit| ray.covers(hit.t))
                .inspect(|hit| hit.add_to(&mut hits));
        };
        hierarchy.base_faces().for_each(&mut test);
        let mut pending = self.roots.clone();
        while let Some(split) = pending.pop() {
            if self.reaches(ray, sight, hierarchy.extents[split as usize].bounds) {
                hierarchy.created(split).for_each(&mut test);
                pending.extend(hierarchy.children(split));
            }
        }
        hits
    }
}
