//! Tetrahedra that fill a box and are refined by bisection without hanging vertices.
//!
//! The box is cut into cubes, and each cube into six tetrahedra around a diagonal. Maubach's rule
//! bisects the cubes' diagonals, then those of their faces, then their edges, and so on. All that
//! share an edge are bisected together, and an edge's midpoint names them.

use glam::{BVec3, DVec3, IVec3};
use rustc_hash::FxHashSet;
use versine_geometry::Aabb;
use versine_geometry::tetra::CUBE_TETRAHEDRA;

/// A first cube is this power of two of lattice steps wide.
const DEPTH: u32 = 22;
/// The most first cubes along a side.
const MOST_CUBES: f64 = 128.0;

#[derive(Clone, Copy)]
pub(super) struct Tetrahedron {
    pub corners: [IVec3; 4],
    /// The next bisection is of the edge from corner 0 to this one.
    tag: u8,
}

impl Tetrahedron {
    /// The middle of the edge that is bisected next.
    pub fn midpoint(&self) -> IVec3 {
        (self.corners[0] + self.corners[usize::from(self.tag)]) / 2
    }

    pub fn can_split(&self) -> bool {
        (self.corners[0] - self.corners[3]).abs().max_element() > 2
    }

    pub fn halves(&self) -> [Self; 2] {
        let (k, tag) = (usize::from(self.tag), (self.tag + 1) % 3 + 1);
        let (mut first, mut second) = (self.corners, self.corners);
        second.copy_within(1..=k, 0);
        (first[k], second[k]) = (self.midpoint(), self.midpoint());
        [first, second].map(|corners| Self { corners, tag })
    }
}

pub(super) struct Bisection {
    bounds: Aabb,
    cubes: IVec3,
    /// The midpoints of the edges that are bisected.
    bisected: FxHashSet<IVec3>,
}

impl Bisection {
    pub fn new(bounds: Aabb) -> Self {
        let size = bounds.size();
        let side = size.min_element().max(size.max_element() / MOST_CUBES);
        Self {
            bounds,
            cubes: (size / side).round().max(DVec3::ONE).as_ivec3(),
            bisected: FxHashSet::default(),
        }
    }

    pub fn position(&self, site: IVec3) -> DVec3 {
        self.bounds.lo + self.bounds.size() * (site.as_dvec3() / (self.cubes << DEPTH).as_dvec3())
    }

    /// Neighbouring cubes mirror each other, so that their faces agree.
    pub fn first(&self) -> Vec<Tetrahedron> {
        let [columns, rows, layers] = self.cubes.to_array();
        let of_cube = |k: i32| {
            let cube = IVec3::new(k % columns, k / columns % rows, k / columns / rows);
            let (even, odd) = (((cube + 1) & !1) << DEPTH, (cube | 1) << DEPTH);
            let corner = |bits: usize| {
                IVec3::select(
                    BVec3::from([0, 1, 2].map(|k| bits >> k & 1 == 1)),
                    odd,
                    even,
                )
            };
            CUBE_TETRAHEDRA.map(|corners| Tetrahedron {
                corners: corners.map(corner),
                tag: 3,
            })
        };
        (0..columns * rows * layers).flat_map(of_cube).collect()
    }

    pub fn is_split(&self, tetrahedron: &Tetrahedron) -> bool {
        self.bisected.contains(&tetrahedron.midpoint())
    }

    /// Bisects the edge with this midpoint, and those that have to be bisected before it.
    pub fn bisect(&mut self, midpoint: IVec3) {
        let inside = midpoint.cmpge(IVec3::ZERO).all() && midpoint.cmple(self.cubes << DEPTH).all();
        if !inside || !self.bisected.insert(midpoint) {
            return;
        }
        let level = (midpoint.x | midpoint.y | midpoint.z).trailing_zeros();
        let (half, odd): (i32, IVec3) = (1 << level, (midpoint >> level) & 1);
        if odd != IVec3::ONE {
            // A face waits for the cubes at its sides, and an edge for the faces around it.
            for axis in (0..3).filter(|&axis| odd[axis] == 0) {
                self.bisect(midpoint + IVec3::AXES[axis] * half);
                self.bisect(midpoint - IVec3::AXES[axis] * half);
            }
        } else if level + 1 < DEPTH {
            // A cube waits for the three edges of its parent that it lies along.
            let outward: IVec3 = ((midpoint >> (level + 1)) & 1) * 2 - 1;
            let corner = midpoint + outward * half;
            for axis in IVec3::AXES {
                self.bisect(corner - axis * outward * 2 * half);
            }
        }
    }
}
