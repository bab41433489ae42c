//! What the colourings of triangles show of a patch. The twin of parametric/label.glsl.

use super::Patch;

/// What coarsened or culled a patch. Of several, the last counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Test {
    #[default]
    None,
    Distance,
    SilhouetteOrLight,
    BackFace,
    CulledBack,
    CulledOutside,
}

impl Test {
    pub const NAMES: &[&str] = &[
        "none",
        "coarser: distance",
        "coarser: silhouette, light",
        "coarser: back face",
        "culled: back face",
        "culled: frustum",
    ];
}

impl Patch {
    /// The bits of one float, whose upper half is the share of the domain that one of its `cells` covers.
    pub(super) fn label(&self, chart: usize, cells: f32) -> f32 {
        let [u, v] = self.rect.lo.map(|site| site >> 3);
        let hash = u.wrapping_mul(0x9e37_79b1)
            ^ v.wrapping_mul(0x85eb_ca6b)
            ^ (chart as u32).wrapping_mul(0xc2b2_ae35);
        let hash = (hash ^ hash >> 15).wrapping_mul(0x2c1b_3c6d);
        let level = self.inner[0].max(self.inner[1]).min(127);
        let share = self.rect.area() as f32 / cells.max(0.5);
        f32::from_bits(
            share.to_bits() & 0xffff_0000 | level << 9 | hash >> 26 << 3 | self.test as u32,
        )
    }
}
