//! The settings of triangle meshes.

use crate::Key;
use crate::settings::format::{Auto, Switch, WholeNumber, Within, Word};
use crate::settings::key::keys;

pub(super) const KEYS: &[Key] = keys! {
    "crease-angle" "DEG" "Faces of a mesh that meet at a larger angle get a sharp edge; 0 is flat, 180 smooth [default: 40]":
        mesh.crease_angle, Within(0.0, 180.0);
    "faces" "N" "Draw each mesh with at most N triangles [default: all]":
        mesh.faces, Auto(WholeNumber(1, u32::MAX));
    "refine" "" "Choose the triangles of meshes by the view and the tolerance":
        mesh.refine, Switch;
    "hull-faces" "N" "Draw a translucent hull of at most N triangles around each mesh":
        mesh.hull_faces, Auto(WholeNumber(4, u32::MAX));
    "hull-priority" "exact|fast" "The order of that hull's collapses [default: exact]":
        mesh.hull_priority, Word::Bare;
};
