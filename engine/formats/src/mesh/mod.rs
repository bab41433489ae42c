//! Mesh files: OBJ, PLY, STL, OFF, glb, and Versine's progressive meshes.

mod bytes;
mod colors;
mod glb;
mod obj;
mod off;
mod ply;
mod polygons;
mod property;
mod stl;
#[cfg(test)]
mod tests;
mod vpm;

use std::io::{self, Write};

pub use property::{Property, Values};
use versine_geometry::mesh::{ProgressiveMesh, TriangleMesh};
pub use vpm::write_progressive;

use crate::spline::SplineFormat;
use crate::{Problem, decode_text};

/// How many bytes tell the format.
const SAMPLE: usize = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MeshFormat {
    Obj,
    Ply,
    Stl,
    Off,
    Glb,
    /// Written by [`write_progressive`].
    Vpm,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct MeshFile {
    /// It has vertices. Without triangles it is a point cloud, whose positions may hold NaN.
    pub mesh: TriangleMesh,
    /// The vertex properties of a PLY file, other than x, y and z.
    pub properties: Vec<Property>,
    /// The levels of detail of a `.vpm` file, whose input is `mesh`.
    pub progressive: Option<ProgressiveMesh>,
    /// What was left out.
    pub warnings: Vec<Problem>,
}

/// What a file holds besides the mesh, where its format has room for it.
#[derive(Clone, Copy, Debug, Default)]
pub struct WriteOptions<'a> {
    /// One for each vertex, or none. For PLY, OBJ and glb.
    pub normals: &'a [[f32; 3]],
    /// For PLY.
    pub properties: &'a [Property],
    /// Rounds the positions of a PLY to `float`. Otherwise they are `double` unless that loses nothing.
    pub single_precision: bool,
    /// The axis, from 0 to 2, that a glb turns upward. By default that is y.
    pub up: Option<usize>,
}

impl MeshFormat {
    /// Each extension, in lower case and without the dot, with its format.
    pub const EXTENSIONS: &[(&str, Self)] = &[
        ("ply", Self::Ply),
        ("obj", Self::Obj),
        ("stl", Self::Stl),
        ("off", Self::Off),
        ("glb", Self::Glb),
        ("vpm", Self::Vpm),
    ];

    /// Without the dot, in any letter case.
    pub fn from_extension(extension: &str) -> Option<Self> {
        crate::extension::look_up(Self::EXTENSIONS, extension)
    }

    /// By the content of the whole file, and else by extension. An OBJ file with free-form
    /// geometry is none of these.
    pub fn detect(bytes: &[u8], extension: &str) -> Option<Self> {
        let start = decode_text(&bytes[..bytes.len().min(SAMPLE)]);
        let format = if bytes.starts_with(glb::MAGIC) {
            Self::Glb
        } else if bytes.starts_with(vpm::MAGIC) {
            Self::Vpm
        } else if ply::recognise(&start) {
            Self::Ply
        } else if stl::recognise(bytes, &start) {
            Self::Stl
        } else if off::recognise(&start) {
            Self::Off
        } else if obj::recognise(&start) {
            Self::Obj
        } else {
            Self::from_extension(extension)?
        };
        let is_free_form = format == Self::Obj
            && SplineFormat::detect(&decode_text(bytes), "") == Some(SplineFormat::Obj);
        (!is_free_form).then_some(format)
    }

    pub fn read(self, bytes: &[u8]) -> Result<MeshFile, Problem> {
        let file = Problem::catching(|| match self {
            Self::Obj => obj::read(&decode_text(bytes)),
            Self::Ply => ply::read(bytes),
            Self::Stl => stl::read(bytes),
            Self::Off => off::read(&decode_text(bytes)),
            Self::Glb => glb::read(bytes),
            Self::Vpm => vpm::read(bytes).map(|levels| MeshFile {
                mesh: levels.input(),
                progressive: Some(levels),
                ..MeshFile::default()
            }),
        })?;
        if file.mesh.positions.is_empty() {
            return Err(Problem::new("expected vertices, but the file has none"));
        }
        Ok(file)
    }

    pub fn write(
        self,
        out: &mut dyn Write,
        mesh: &TriangleMesh,
        options: &WriteOptions,
    ) -> io::Result<()> {
        match self {
            Self::Obj => obj::write(out, mesh, options.normals),
            Self::Ply => ply::write(out, mesh, options),
            Self::Stl => stl::write(out, mesh),
            Self::Off => off::write(out, mesh),
            Self::Glb => glb::write(out, mesh, options),
            Self::Vpm => Err(io::Error::other("a .vpm file needs levels of detail")),
        }
    }
}
