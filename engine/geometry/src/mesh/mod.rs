//! Triangle meshes: simplification, levels of detail, enclosing hulls, rays and distances.

mod bvh;
mod distance;
mod edge_star;
mod hull;
mod link;
mod normals;
mod polygon;
mod progressive;
mod ray;
mod simplify;
mod surface;
#[cfg(test)]
mod tests;
mod thicken;
mod topology;
mod triangle;
mod triangle_mesh;
mod weld;

pub use bvh::{Bvh, Nearest};
pub use distance::{Deviation, hausdorff, vertex_distances};
pub use hull::{Hull, HullError, HullOptions, Priority, hull};
pub use normals::{Creases, Shading};
pub use polygon::Triangulator;
pub use progressive::{
    BrokenProgressiveMesh, Hierarchy, InputLayout, ProgressiveMesh, Refinement, Vertex,
    VertexSplit, View,
};
pub use ray::{Hit, Hits, HullWalk, Ray};
pub use simplify::{SimplifyOptions, simplify, simplify_within};
pub use surface::{MAX_VALENCE, Reduction};
pub use thicken::{Fold, Solid, ThickenError, ThickenOptions, thicken};
pub use topology::Topology;
pub use triangle::{distance_squared, share_along};
pub use triangle_mesh::{Color, MAX_ELEMENTS, TriangleMesh};
