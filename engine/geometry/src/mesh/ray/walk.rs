//! Ray queries by selective refinement of a progressive hull (Platis 2005, algorithm 3.1).
//!
//! The line is tested against the base hull, and wherever it crosses a face, the split on the other
//! side is opened and its faces tested. The paper also carries out every split that those depend
//! on. Here no mesh is kept, so only the slivers that the line enters are opened.
//!
//! That finds the line's outermost hits but can miss inner ones (the paper's figure 3.9). A ray that
//! starts or ends between the outermost hits needs them, and descends through the splits' boxes.

use glam::DVec2;

use super::slivers::{Neighbour, Projection, Slivers};
use super::{Hit, Hits, Ray, RaySpace};
use crate::Aabb;
use crate::collapse::Progress;
use crate::mesh::progressive::NONE;
use crate::mesh::{Hierarchy, HullError, HullOptions, Priority, TriangleMesh, hull};

/// Every ray is tested against all faces of the base, and a coarser one has more slivers under it.
const BASE_FACES: usize = 250;
/// A hull's face counts as crossed within this share of the diagonal, since its corners are rounded.
const SLACK: f64 = 1e-9;

pub struct HullWalk {
    slivers: Slivers,
    /// For each split.
    branches: Vec<Branch>,
    roots: Vec<u32>,
    bounds: Aabb,
    slack: f64,
    /// For each split, and the list of the groups that this ray has opened.
    is_open: Vec<bool>,
    opened: Vec<u32>,
    projected: Box<Projection>,
}

/// A split in the forest of vertices.
#[derive(Clone, Copy)]
struct Branch {
    /// Around the faces of the input that it and the splits below it create.
    bounds: Option<Aabb>,
    children: [u32; 2],
}

fn branches(hierarchy: &Hierarchy, slivers: &Slivers) -> Vec<Branch> {
    let leaf = |split| Branch {
        bounds: slivers.solid_bounds(split),
        children: [NONE; 2],
    };
    let mut branches: Vec<Branch> = (0..hierarchy.finest() as u32).map(leaf).collect();
    for split in (0..branches.len()).rev() {
        for (side, child) in hierarchy.children(split as u32).enumerate() {
            let boxes = [split, child as usize].map(|split| branches[split].bounds);
            branches[split].bounds = boxes.into_iter().flatten().reduce(Aabb::union);
            branches[split].children[side] = child;
        }
    }
    branches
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
        let slivers = Slivers::new(&hierarchy);
        Ok(Self {
            branches: branches(&hierarchy, &slivers),
            slivers,
            roots: hierarchy.roots().collect(),
            bounds: mesh.bounds().unwrap_or_default(),
            slack: SLACK * mesh.diagonal(),
            is_open: vec![false; hierarchy.finest()],
            opened: Vec::new(),
            projected: Box::new([DVec2::ZERO; _]),
        })
    }

    pub fn hits(&mut self, ray: &Ray) -> Option<Hits> {
        let space = RaySpace::new(ray);
        self.reaches(ray, &space, self.bounds).then_some(())?;
        let outermost = self.walk(&space)?;
        if ray.covers(outermost.first.t) && ray.covers(outermost.last.t) {
            Some(outermost)
        } else if outermost.last.t < 0.0 || outermost.first.t > ray.end {
            None
        } else {
            self.descend(ray, &space)
        }
    }

    fn reaches(&self, ray: &Ray, space: &RaySpace, Aabb { lo, hi }: Aabb) -> bool {
        let [enter, leave] = space.span(Aabb {
            lo: lo - self.slack,
            hi: hi + self.slack,
        });
        enter.max(0.0) <= leave.min(ray.end)
    }

    fn walk(&mut self, space: &RaySpace) -> Option<Hits> {
        let (slivers, mut hits) = (&self.slivers, None);
        self.opened.clear();
        self.opened.extend(slivers.base());
        let mut done = 0;
        while let Some(&group) = self.opened.get(done) {
            for (face, neighbour) in slivers.crossed(group, space, self.slack, &mut self.projected)
            {
                match neighbour {
                    Neighbour::Solid(triangle) => {
                        if let Some(t) = space.crossing(slivers.corners(group, face)) {
                            Hit { t, triangle }.add_to(&mut hits);
                        }
                    }
                    Neighbour::Sliver(split) => {
                        if !std::mem::replace(&mut self.is_open[split as usize], true) {
                            self.opened.push(split);
                        }
                    }
                }
            }
            done += 1;
        }
        for &split in &self.opened[slivers.base().len()..] {
            self.is_open[split as usize] = false;
        }
        hits
    }

    fn descend(&self, ray: &Ray, space: &RaySpace) -> Option<Hits> {
        let mut hits = None;
        let mut test = |group| {
            for (face, triangle) in self.slivers.solid(group) {
                let crossing = space.crossing(self.slivers.corners(group, face));
                if let Some(t) = crossing.filter(|&t| ray.covers(t)) {
                    Hit { t, triangle }.add_to(&mut hits);
                }
            }
        };
        self.slivers.base().for_each(&mut test);
        let mut pending = self.roots.clone();
        while let Some(split) = pending.pop() {
            let Branch { bounds, children } = self.branches[split as usize];
            if bounds.is_some_and(|bounds| self.reaches(ray, space, bounds)) {
                test(split);
                pending.extend(children.into_iter().filter(|&child| child != NONE));
            }
        }
        hits
    }
}
