//! Cuts any triangles into manifold sheets, and gives each triangle a normal that can be trusted.

use glam::DVec3;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::mesh::TriangleMesh;
use crate::mesh::topology::Groups;
use crate::mesh::triangle::{area_normal, is_proper};

/// Rims within this share of the diagonal are one seam.
const SEAM: f64 = 1e-7;
/// Faces whose normals have a lower cosine, that of 160 degrees, are not joined: their mitre is a spike.
const SHARPEST_CREASE: f64 = -0.94;
/// An edge with more faces than this joins none of them.
const MOST_FACES: usize = 16;
/// A face is a sliver beside one that is this many times as wide.
const SLIVER_RATIO: f64 = 8.0;
/// How many slivers in a row a normal is handed across, at least.
const SLIVER_PASSES: usize = 3;

pub(super) struct Face {
    pub corners: [u32; 3],
    /// For the edge from each corner to the next, the edge that it is joined to, as `3 * face + corner`.
    pub mates: [Option<u32>; 3],
    /// Of unit length, or zero if the face is left out.
    pub normal: DVec3,
    pub area: f64,
    /// Its least height, or what a sliver has of that of the face whose normal it took.
    pub width: f64,
}

pub(super) struct Sheets {
    pub faces: Vec<Face>,
}

/// The number of a corner on the front (side 0) or the back (side 1) of a face.
pub(super) fn side_corner(face: usize, side: usize, corner: usize) -> u32 {
    (6 * face + 3 * side + corner % 3) as u32
}

fn sorted<const N: usize>(mut vertices: [u32; N]) -> [u32; N] {
    vertices.sort_unstable();
    vertices
}

impl Sheets {
    /// `distance` is that of the offsets.
    pub fn new(mesh: &TriangleMesh, distance: f64) -> Self {
        let mut known = FxHashSet::default();
        let face = |corners: [u32; 3]| {
            let [a, b, c] = mesh.corners(corners);
            let normal = area_normal([a, b, c]);
            let longest = a.distance(b).max(b.distance(c)).max(c.distance(a));
            Face {
                corners,
                mates: [None; 3],
                normal: normal.normalize_or_zero(),
                area: normal.length() / 2.0,
                width: normal.length() / longest.max(f64::MIN_POSITIVE),
            }
        };
        let faces = (mesh.stitched_triangles(SEAM * mesh.diagonal()).into_iter())
            .filter(|&corners| is_proper(corners) && known.insert(sorted(corners)))
            .map(face)
            .collect();
        let mut sheets = Self { faces };
        sheets.join(&mesh.positions);
        sheets.replace_sliver_normals(&mesh.positions, distance);
        sheets.cut_sharp_creases();
        sheets.cut_double_edges();
        sheets
    }

    pub fn area(&self) -> f64 {
        self.faces.iter().map(|face| face.area).sum()
    }

    fn ends(&self, edge: u32) -> [u32; 2] {
        let (corners, k) = (self.faces[edge as usize / 3].corners, edge as usize % 3);
        [corners[k], corners[(k + 1) % 3]]
    }

    fn mate(&self, edge: u32) -> Option<u32> {
        self.faces[edge as usize / 3].mates[edge as usize % 3]
    }

    fn set_mate(&mut self, edge: u32, mate: Option<u32>) {
        self.faces[edge as usize / 3].mates[edge as usize % 3] = mate;
    }

    fn edges(&self) -> std::ops::Range<u32> {
        0..3 * self.faces.len() as u32
    }

    fn cut(&mut self, edge: u32) {
        if let Some(mate) = self.mate(edge) {
            self.set_mate(mate, None);
            self.set_mate(edge, None);
        }
    }

    /// Whether the faces of two joined edges have their fronts on the same side.
    fn is_wound_alike(&self, edge: u32, mate: u32) -> bool {
        self.ends(edge) != self.ends(mate)
    }

    /// The normal of the mate's face, on the front side of the edge's.
    fn normal_across(&self, edge: u32, mate: u32) -> DVec3 {
        let normal = self.faces[mate as usize / 3].normal;
        if self.is_wound_alike(edge, mate) {
            normal
        } else {
            -normal
        }
    }

    /// Where more than two faces meet, those that continue each other best are joined.
    fn join(&mut self, positions: &[DVec3]) {
        let mut edges: Vec<_> =
            (self.edges().map(|edge| (sorted(self.ends(edge)), edge))).collect();
        edges.sort_unstable();
        let mut pairs = Vec::new();
        for group in edges.chunk_by(|a, b| a.0 == b.0) {
            let [a, b] = group[0].0.map(|vertex| positions[vertex as usize]);
            let wing = |edge: u32| {
                let third = self.faces[edge as usize / 3].corners[(edge as usize + 2) % 3];
                area_normal([a, b, positions[third as usize]]).normalize_or_zero()
            };
            for (k, &(_, one)) in group
                .iter()
                .enumerate()
                .filter(|_| group.len() <= MOST_FACES)
            {
                let pair = |&(_, other): &(_, u32)| (wing(one).dot(wing(other)), one, other);
                pairs.extend(group[..k].iter().map(pair));
            }
            pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
            for (_, one, other) in pairs.drain(..) {
                if self.mate(one).is_none() && self.mate(other).is_none() {
                    self.set_mate(one, Some(other));
                    self.set_mate(other, Some(one));
                }
            }
        }
    }

    /// Three points nearly in line on a curved surface span a plane that may point anywhere. So a
    /// sliver takes the normal of a much wider face beside it, unless it is a true narrow side: wide
    /// enough to show in the offset, and no flat cap on its longest edge.
    fn replace_sliver_normals(&mut self, positions: &[DVec3], distance: f64) {
        let mut order: Vec<usize> = (0..self.faces.len()).collect();
        order.sort_by(|&a, &b| self.faces[b].width.total_cmp(&self.faces[a].width));
        for _ in 0..SLIVER_PASSES {
            order.retain(|&index| {
                let face = &self.faces[index];
                let edges = [0, 1, 2].map(|k| 3 * index as u32 + k);
                let lengths = edges.map(|edge| {
                    let [a, b] = self.ends(edge).map(|vertex| positions[vertex as usize]);
                    a.distance(b)
                });
                let lengths_by =
                    |pick: fn(f64, f64) -> f64| pick(pick(lengths[0], lengths[1]), lengths[2]);
                let is_cap = SLIVER_RATIO * face.width < lengths_by(f64::min);
                if !is_cap && SLIVER_RATIO * face.width > distance {
                    return false;
                }
                let donor = (edges.into_iter().zip(lengths))
                    .filter(|&(_, length)| 3.0 * length >= lengths_by(f64::max))
                    .filter_map(|(edge, _)| {
                        let mate = self.mate(edge)?;
                        // Less is left with each sliver that a normal is handed across.
                        let left = self.faces[mate as usize / 3].width - SLIVER_RATIO * face.width;
                        (left > 0.0).then(|| (self.normal_across(edge, mate), left))
                    })
                    .max_by(|a, b| a.0.dot(face.normal).total_cmp(&b.0.dot(face.normal)));
                if let Some((normal, left)) = donor {
                    (self.faces[index].normal, self.faces[index].width) = (normal, left);
                }
                donor.is_none()
            });
        }
    }

    fn cut_sharp_creases(&mut self) {
        for edge in self.edges() {
            let normal = self.faces[edge as usize / 3].normal;
            let is_sharp = |mate| normal.dot(self.normal_across(edge, mate)) < SHARPEST_CREASE;
            if normal == DVec3::ZERO || self.mate(edge).is_some_and(is_sharp) {
                self.cut(edge);
            }
        }
    }

    /// Edges that were not joined may still have both ends in common, and would be one edge of four
    /// triangles in the solid. The faces of all but one of them become sheets of their own.
    fn cut_double_edges(&mut self) {
        let mut vertices = self.side_vertices();
        let mut known = FxHashMap::default();
        let mut doubles = Vec::new();
        for edge in self.edges() {
            if self.mate(edge).is_some_and(|mate| mate < edge) {
                continue;
            }
            let (face, k) = (edge as usize / 3, edge as usize % 3);
            let ends = [k, k + 1].map(|corner| {
                let [front, back] =
                    [0, 1].map(|side| vertices.first(side_corner(face, side, corner)));
                front.min(back)
            });
            let own = (self.mate(edge).is_some(), self.faces[face].area, edge);
            let kept = known.entry(sorted(ends)).or_insert(own);
            if *kept != own {
                let (.., double) = if own > *kept {
                    std::mem::replace(kept, own)
                } else {
                    own
                };
                doubles.extend([double].into_iter().chain(self.mate(double)));
            }
        }
        for edge in doubles {
            (0..3).for_each(|k| self.cut(edge / 3 * 3 + k));
        }
    }

    /// Groups the [`side_corner`]s that are one vertex of the solid.
    pub fn side_vertices(&self) -> Groups {
        let mut groups = Groups::new(6 * self.faces.len());
        for edge in self.edges() {
            let Some(mate) = self.mate(edge).filter(|&mate| mate > edge) else {
                continue;
            };
            let is_alike = usize::from(self.is_wound_alike(edge, mate));
            let corner =
                |edge: u32, side, end| side_corner(edge as usize / 3, side, edge as usize + end);
            for (side, end) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                groups.join(
                    corner(edge, side, end),
                    corner(mate, side ^ is_alike ^ 1, end ^ is_alike),
                );
            }
        }
        groups
    }
}
