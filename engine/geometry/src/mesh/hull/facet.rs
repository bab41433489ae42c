//! What a hull keeps of each face, since every edge around it asks again.

use glam::DVec3;

use crate::mesh::triangle::{area_normal, compactness};

/// A face that is less compact has no normal to speak of.
const DEGENERATE: f64 = 1e-10;

#[derive(Clone, Copy)]
pub(super) struct Facet {
    /// Of unit length, or zero.
    pub normal: DVec3,
    pub twice_area: f64,
    pub compactness: f64,
}

impl Facet {
    #[inline]
    pub fn new(corners: [DVec3; 3]) -> Self {
        let (normal, compactness) = (area_normal(corners), compactness(corners));
        let twice_area = normal.length();
        Self {
            normal: if compactness > DEGENERATE {
                normal / twice_area
            } else {
                DVec3::ZERO
            },
            twice_area,
            compactness,
        }
    }
}
