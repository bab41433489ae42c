//! Fields on tetrahedral meshes (Platis 2005, chapters 4 and 5).

mod field;
mod locate;
mod mesh;

pub use field::{Attribute, TetField};
pub use locate::{Located, Locator};
pub use mesh::{FACES, OUTSIDE, TetMesh, barycentric, signed_volume};
