//! The settings of implicit surfaces.

use crate::Key;
use crate::settings::format::{Auto, Switch, Word};
use crate::settings::key::keys;

pub(super) const KEYS: &[Key] = keys! {
    "method" "interval|gradient|sphere" "How rays find implicit surfaces [default: interval, and sphere for distance functions]":
        method, Auto(Word::Bare);
    "normals" "exact|tetrahedron|central" "The normals of implicit surfaces [default: exact]":
        normals, Word::Bare;
    "shadows" "" "Soft shadows on implicit surfaces [default: on distance functions]":
        shadows, Auto(Switch);
    "occlusion" "" "Ambient occlusion on implicit surfaces [default: on distance functions]":
        occlusion, Auto(Switch);
};
