//! Fields on tetrahedral meshes (Platis 2005, chapters 4 and 5).

mod critical;
mod difference;
mod field;
mod locate;
mod marching;
mod mesh;
mod progressive;
pub mod ray;
mod simplify;

pub use critical::{CriticalKind, CriticalPoint, critical_points};
pub use difference::{Difference, DifferenceError, NodeErrors, difference};
pub use field::{Attribute, TetField};
pub use locate::{Located, Locator};
pub use marching::{CUBE_TETRAHEDRA, crossed_edges, oriented_edges};
pub use mesh::{FACES, OUTSIDE, TetMesh, barycentric, signed_volume, weighted_gradients};
pub use progressive::ProgressiveField;
pub use simplify::{
    ErrorWeights, FieldMethod, FieldOptions, simplify_field, simplify_field_within,
};
