//! Normals that are smooth except across creases.

use glam::{DVec3, Vec3};

use super::TriangleMesh;
use super::link::Link;
use super::topology::Groups;
use super::triangle::area_normal;
use crate::collapse::Complex;

/// What is known of a mesh whatever the crease angle, so that a new angle costs one pass.
#[derive(Clone, Debug)]
pub struct Creases {
    /// The vertex of each corner, three to a triangle, and the angle there.
    corners: Vec<(u32, f32)>,
    face_normals: Vec<Vec3>,
    /// Two corners at one place whose faces share an edge, with the cosine of the faces' angle.
    joints: Vec<(f32, [u32; 2])>,
}

/// A mesh whose vertices are doubled along creases.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Shading {
    /// For each vertex here, the mesh's vertex that gives its position and colour.
    pub sources: Vec<u32>,
    /// Of unit length.
    pub normals: Vec<Vec3>,
    /// In the mesh's order.
    pub triangles: Vec<[u32; 3]>,
}

impl Creases {
    /// Seams, where the vertices are doubled already, count as edges.
    pub fn new(mesh: &TriangleMesh) -> Self {
        let face_normals: Vec<Vec3> = mesh
            .faces()
            .map(|corners| area_normal(corners).normalize_or_zero().as_vec3())
            .collect();
        let angles = |[a, b, c]: [DVec3; 3]| {
            let twice_area = area_normal([a, b, c]).length();
            [(a, b, c), (b, c, a), (c, a, b)]
                .map(|(at, next, last)| twice_area.atan2((next - at).dot(last - at)) as f32)
        };
        let corners = mesh
            .triangles
            .as_flattened()
            .iter()
            .copied()
            .zip(mesh.faces().flat_map(angles))
            .collect();
        let complex = Complex::new(mesh.positions.len(), mesh.stitched_triangles(0.0));
        let (mut link, mut joints) = (Link::default(), Vec::new());
        for vertex in 0..mesh.positions.len() as u32 {
            link.read(&complex, vertex);
            for spoke in link.spokes().filter(|spoke| spoke.triangles == 2) {
                let faces = spoke.places.map(|place| complex.star(vertex)[place]);
                let [a, b] = faces.map(|face| {
                    3 * face
                        + complex
                            .cell(face)
                            .iter()
                            .take_while(|&&corner| corner != vertex)
                            .count() as u32
                });
                let [one, other] = faces.map(|face| face_normals[face as usize]);
                joints.push((one.dot(other), [a, b]));
            }
        }
        Self {
            corners,
            face_normals,
            joints,
        }
    }

    /// Faces that meet at more than `degrees` get a crease. Each normal is the mean of its faces'
    /// normals, weighted by their angles at the vertex.
    pub fn shade(&self, degrees: f64) -> Shading {
        let least_cosine = degrees.clamp(0.0, 180.0).to_radians().cos() as f32 - 4.0 * f32::EPSILON;
        let mut groups = Groups::new(self.corners.len());
        for &(_, [a, b]) in self.joints.iter().filter(|joint| joint.0 >= least_cosine) {
            groups.join(a, b);
        }
        let mut sums = vec![Vec3::ZERO; self.corners.len()];
        for (corner, &(_, angle)) in (0..).zip(&self.corners) {
            sums[groups.first(corner) as usize] += self.face_normals[corner as usize / 3] * angle;
        }
        let (mut shading, mut numbers) =
            (Shading::default(), Vec::with_capacity(self.corners.len()));
        for (corner, &(source, _)) in (0..).zip(&self.corners) {
            let first = groups.first(corner) as usize;
            if first < corner as usize && self.corners[first].0 == source {
                numbers.push(numbers[first]);
            } else {
                numbers.push(shading.sources.len() as u32);
                shading.sources.push(source);
                shading.normals.push(sums[first].normalize_or(Vec3::Z));
            }
        }
        shading.triangles = numbers.as_chunks().0.to_vec();
        shading
    }
}
