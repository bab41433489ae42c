//! The settings of triangle meshes.

use crate::HullPriority;

/// How to draw triangle meshes. The scene's slider `detail` also bears on them.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MeshSettings {
    /// Faces that meet at more degrees than this get a sharp edge. At 0 every face is flat.
    pub crease_angle: f64,
    /// The most triangles that each mesh is drawn with.
    pub faces: Option<u32>,
    /// Whether the view and the tolerance choose the triangles, and not `faces` and `detail`.
    pub refine: bool,
    /// Draws a translucent hull of at most this many triangles around each mesh.
    pub hull_faces: Option<u32>,
    /// The order of that hull's collapses.
    pub hull_priority: HullPriority,
}

impl Default for MeshSettings {
    fn default() -> Self {
        Self {
            crease_angle: 40.0,
            faces: None,
            refine: false,
            hull_faces: None,
            hull_priority: HullPriority::Exact,
        }
    }
}
