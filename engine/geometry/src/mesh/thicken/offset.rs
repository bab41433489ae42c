//! The two offsets of each sheet, with the walls between them.

use glam::DVec3;

use super::planes::Planes;
use super::sheets::{Sheets, side_corner};
use crate::collapse::Complex;
use crate::mesh::TriangleMesh;

/// The furthest that a vertex moves, in offset distances.
const LONGEST_MITRE: f64 = 8.0;
/// That of 10 degrees.
const SMOOTH_COSINE: f64 = 0.985;
/// The weight of a wall's plane against that of its face. It is low, as thickness matters more.
const WALL_WEIGHT: f64 = 0.1;

pub(super) struct OffsetVertex {
    /// The surface's vertex, and its position.
    pub source: u32,
    pub base: DVec3,
    /// From `base`.
    pub shift: DVec3,
    /// Those that it should lie on, with `base` as the origin.
    pub planes: Planes,
    /// Its share of the surface.
    pub area: f64,
    /// Whether the normals of its faces nearly agree.
    pub is_smooth: bool,
    pub is_on_rim: bool,
    /// Whether trimming has merged others into it.
    pub has_merged: bool,
}

impl OffsetVertex {
    pub fn position(&self) -> DVec3 {
        self.base + self.shift
    }
}

pub(super) struct Offset {
    pub distance: f64,
    pub vertices: Vec<OffsetVertex>,
    /// The front and the back of face `k` are the cells `2k` and `2k + 1`. The walls follow, each
    /// with its edge on the rim first.
    pub complex: Complex<3>,
    /// Where each cell should face.
    pub normals: Vec<DVec3>,
    first_wall: u32,
}

impl Offset {
    /// A vertex goes where the offset planes of its faces meet, so that creases keep their thickness.
    pub fn new(surface: &TriangleMesh, sheets: &Sheets, distance: f64) -> Self {
        let mut groups = sheets.side_vertices();
        let mut numbers = vec![u32::MAX; 6 * sheets.faces.len()];
        let (mut vertices, mut means) = (Vec::new(), Vec::new());
        let (mut cells, mut walls, mut wall_planes) = (Vec::new(), Vec::new(), Vec::new());
        let mut normals: Vec<DVec3> = (sheets.faces.iter())
            .flat_map(|face| [face.normal, -face.normal])
            .collect();
        for (index, face) in sheets.faces.iter().enumerate() {
            if face.normal == DVec3::ZERO {
                // These are dead from the start.
                cells.extend([[0; 3]; 2]);
                continue;
            }
            let points = surface.corners(face.corners);
            // The normal of a narrow face is less sure.
            let trust = (face.width / distance).clamp(1e-9, 1.0).powi(2);
            let [front, back] = [(0, face.normal), (1, -face.normal)].map(|(side, normal)| {
                [0, 1, 2].map(|k| {
                    let number = &mut numbers[groups.first(side_corner(index, side, k)) as usize];
                    if *number == u32::MAX {
                        *number = vertices.len() as u32;
                        means.push((DVec3::ZERO, 0.0));
                        vertices.push(OffsetVertex {
                            source: face.corners[k],
                            base: points[k],
                            shift: DVec3::ZERO,
                            planes: Planes::NONE,
                            area: 0.0,
                            is_smooth: false,
                            is_on_rim: false,
                            has_merged: false,
                        });
                    }
                    let [next, last] = [1, 2].map(|step| points[(k + step) % 3] - points[k]);
                    let weight = trust * (2.0 * face.area).atan2(next.dot(last)).max(1e-3);
                    let (vertex, mean) = (
                        &mut vertices[*number as usize],
                        &mut means[*number as usize],
                    );
                    vertex.planes = vertex.planes + Planes::one(normal, distance, weight);
                    vertex.area += face.area / 3.0;
                    *mean = (mean.0 + normal * weight, mean.1 + weight);
                    *number
                })
            });
            cells.extend([front, [back[0], back[2], back[1]]]);
            for a in (0..3).filter(|&k| face.mates[k].is_none()) {
                let b = (a + 1) % 3;
                walls.extend([[front[b], front[a], back[a]], [back[a], back[b], front[b]]]);
                let outward = (points[b] - points[a])
                    .cross(face.normal)
                    .normalize_or_zero();
                normals.extend([outward; 2]);
                let plane = Planes::one(outward, 0.0, WALL_WEIGHT * trust);
                wall_planes.push(([front[a], front[b], back[a], back[b]], plane));
            }
        }
        for (vertex, (sum, weight)) in vertices.iter_mut().zip(means) {
            let limited = |shift: DVec3| shift.clamp_length_max(LONGEST_MITRE * distance);
            let mean = sum / weight;
            vertex.is_smooth = mean.length() > SMOOTH_COSINE;
            let start = limited(mean * distance / mean.length_squared().max(1e-12));
            vertex.shift = limited(vertex.planes.nearest(start));
        }
        // These keep the rim in place when folds are trimmed.
        for (corners, plane) in wall_planes {
            for corner in corners {
                let vertex = &mut vertices[corner as usize];
                vertex.planes = vertex.planes + plane;
                vertex.is_on_rim = true;
            }
        }
        let first_wall = cells.len() as u32;
        cells.extend(walls);
        Self {
            distance,
            complex: Complex::new(vertices.len(), cells),
            vertices,
            normals,
            first_wall,
        }
    }

    pub fn is_wall(&self, cell: u32) -> bool {
        cell >= self.first_wall
    }

    pub fn corners(&self, cell: u32) -> [&OffsetVertex; 3] {
        (self.complex.cell(cell)).map(|corner| &self.vertices[corner as usize])
    }

    pub fn into_mesh(self, surface: &TriangleMesh) -> TriangleMesh {
        let color = |vertex: &OffsetVertex| surface.colors.get(vertex.source as usize).copied();
        let all = TriangleMesh {
            positions: self.vertices.iter().map(OffsetVertex::position).collect(),
            triangles: Vec::new(),
            colors: self.vertices.iter().filter_map(color).collect(),
        };
        let triangles = self.complex.cells().map(|(_, corners)| corners);
        all.subset(triangles.collect()).0
    }
}
