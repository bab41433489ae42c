//! Solid cells to tetrahedra that meet face to face.
//!
//! Each face is fanned from the lowest-numbered point that sees all of it, so the two cells that
//! share it agree. The triangles are then joined to the lowest point of the cell.

use glam::DVec3;
use versine_geometry::tetra::{Attribute, TetField, signed_volume};

use super::shapes::Faces;

/// The share of the products in a volume that rounding may leave of none.
const FLAT: f64 = 1e-13;
/// The share of a face that is too little for one of its triangles.
const SLIVER: f64 = 1e-9;

/// A field that is being built. Its cell arrays still belong to the cells of the file.
pub(super) struct Solids {
    pub field: TetField,
    /// The cell of the file that each tetrahedron is part of.
    pub sources: Vec<u32>,
    /// Cells that have no volume.
    pub flat: usize,
    /// Cells so twisted that their tetrahedra overlap.
    pub folded: usize,
    skin: Vec<[u32; 3]>,
}

/// The signed volume, and exactly 0 where rounding could explain it.
pub(super) fn clear_volume(corners: [DVec3; 4]) -> f64 {
    let [a, b, c] = [1, 2, 3].map(|k| (corners[k] - corners[0]).abs());
    let turned = |v: DVec3| DVec3::new(v.y, v.z, v.x);
    let products = a.dot(turned(b) * turned(turned(c)) + turned(c) * turned(turned(b)));
    let volume = signed_volume(corners);
    if volume.abs() > FLAT * products {
        volume
    } else {
        0.0
    }
}

impl Solids {
    pub fn new(field: TetField) -> Self {
        Self {
            field,
            sources: Vec::new(),
            flat: 0,
            folded: 0,
            skin: Vec::new(),
        }
    }

    /// Some of the tetrahedra may be flat, and none has a clearly negative volume.
    pub fn add(&mut self, source: u32, faces: Faces, corners: &[u32]) {
        let mut apex = corners.iter().copied().min().unwrap_or_default();
        self.cover(faces, corners);
        let mut volumes = self.cone_volumes(self.field.mesh.positions[apex as usize], Some(apex));
        let is_flat = volumes.positive + volumes.negative == 0;
        self.flat += usize::from(is_flat);
        if let (&[a, b, c, d], 1) = (corners, volumes.count) {
            return self.push(source, [a, b, c, d]);
        }
        if !is_flat && !volumes.is_sound() {
            // A bent cell may be seen whole from its middle, though not from that corner.
            let share = 1.0 / corners.len() as f64;
            let blend: Vec<_> = corners.iter().map(|&corner| (corner, share)).collect();
            let from_middle = self.cone_volumes(self.blended_position(&blend), None);
            if from_middle.is_sound() {
                (apex, volumes) = (self.add_point(&blend), from_middle);
            }
        }
        self.folded += usize::from(volumes.positive > 0 && volumes.negative > 0);
        for index in 0..self.skin.len() {
            let [a, b, c] = self.skin[index];
            if ![a, b, c].contains(&apex) {
                self.push(source, [apex, a, b, c]);
            }
        }
    }

    pub fn push(&mut self, source: u32, mut cell: [u32; 4]) {
        if signed_volume(cell.map(|k| self.field.mesh.positions[k as usize])) < 0.0 {
            cell.swap(2, 3);
        }
        self.field.mesh.cells.push(cell);
        self.sources.push(source);
    }

    /// Puts the triangles of the faces in `skin`.
    fn cover(&mut self, faces: Faces, corners: &[u32]) {
        self.skin.clear();
        for face in faces {
            let at = |k: usize| corners[face[k % face.len()]];
            let fan = |hub: usize| {
                let triangles =
                    (hub + 1..hub + face.len() - 1).map(move |k| [hub, k, k + 1].map(at));
                triangles.filter(|&[a, b, c]| a != b && b != c && c != a)
            };
            let lowest = (0..face.len()).min_by_key(|&k| at(k)).unwrap_or_default();
            let hub = if face.len() == 3 || self.is_spread(fan(lowest)) {
                lowest
            } else {
                let fit = (0..face.len()).filter(|&hub| self.is_spread(fan(hub)));
                fit.min_by_key(|&k| at(k)).unwrap_or(lowest)
            };
            for [a, b, c] in fan(hub) {
                // Repeated points may fold a triangle onto another.
                if let Some(twin) = self.skin.iter().position(|&other| other == [a, c, b]) {
                    self.skin.remove(twin);
                } else {
                    self.skin.push([a, b, c]);
                }
            }
        }
    }

    /// Whether the triangles have area and face one way. At a straight or a concave corner of a
    /// face, some of its fans do not.
    fn is_spread(&self, fan: impl Iterator<Item = [u32; 3]> + Clone) -> bool {
        let mut areas = fan.map(|triangle| {
            let [a, b, c] = triangle.map(|k| self.field.mesh.positions[k as usize]);
            (b - a).cross(c - a)
        });
        let whole: DVec3 = areas.clone().sum();
        areas.all(|area| area.dot(whole) > SLIVER * whole.length_squared())
    }

    /// Of the tetrahedra from `tip` to the triangles of the skin that do not touch `apex`.
    fn cone_volumes(&self, tip: DVec3, apex: Option<u32>) -> Signs {
        let mut signs = Signs::default();
        let is_far = |triangle: &&[u32; 3]| apex.is_none_or(|apex| !triangle.contains(&apex));
        for triangle in self.skin.iter().filter(is_far) {
            let [a, b, c] = triangle.map(|k| self.field.mesh.positions[k as usize]);
            let volume = clear_volume([tip, a, b, c]);
            signs.count += 1;
            signs.positive += usize::from(volume > 0.0);
            signs.negative += usize::from(volume < 0.0);
        }
        signs
    }

    fn blended_position(&self, blend: &[(u32, f64)]) -> DVec3 {
        // Offsets keep a coordinate exact where all the points share it.
        let position = |point: u32| self.field.mesh.positions[point as usize];
        let origin = position(blend[0].0);
        let offsets = blend
            .iter()
            .map(|&(k, weight)| (position(k) - origin) * weight);
        origin + offsets.sum::<DVec3>()
    }

    /// A new point from others, with weights that sum to 1. Labels are those of the first.
    pub fn add_point(&mut self, blend: &[(u32, f64)]) -> u32 {
        let position = self.blended_position(blend);
        self.field.mesh.positions.push(position);
        for array in &mut self.field.point_arrays {
            for component in 0..array.components {
                let value = |array: &Attribute, point| array.tuple(point)[component];
                array.values.push(match array.is_integer {
                    true => value(array, blend[0].0),
                    false => blend
                        .iter()
                        .map(|&(k, weight)| value(array, k) * weight)
                        .sum(),
                });
            }
        }
        self.field.mesh.positions.len() as u32 - 1
    }
}

#[derive(Clone, Copy, Default)]
struct Signs {
    count: usize,
    positive: usize,
    negative: usize,
}

impl Signs {
    fn is_sound(self) -> bool {
        self.positive.max(self.negative) == self.count
    }
}
