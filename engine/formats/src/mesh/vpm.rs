//! Versine's progressive mesh file. docs/meshes.md describes it, and version 1 is read for good.

use std::io::{self, Write};

use glam::DVec3;
use versine_geometry::mesh::{InputLayout, ProgressiveMesh, TriangleMesh, Vertex, VertexSplit};

use super::polygons::is_known;
use crate::Problem;

pub(super) const MAGIC: &[u8] = b"\x89VPM\r\n\x1a\n";
const VERSION: u32 = 1;
const HAS_COLORS: u32 = 1;

pub(super) fn read(bytes: &[u8]) -> Result<ProgressiveMesh, Problem> {
    let rest = bytes
        .strip_prefix(MAGIC)
        .ok_or_else(|| Problem::new("expected the signature of a progressive mesh"))?;
    let mut reader = Reader {
        rest,
        has_colors: false,
    };
    let damaged = || Problem::new("the checksum does not match: the file is damaged or cut short");
    let [version, flags] = reader.numbers().ok_or_else(damaged)?;
    if version != VERSION {
        return Err(Problem::new(format!(
            "the file has version {version} of the format, and this Versine reads version {VERSION}"
        )));
    }
    let (content, checksum) = reader.rest.split_last_chunk().ok_or_else(damaged)?;
    if crc32fast::hash(&bytes[..bytes.len() - 4]) != u32::from_le_bytes(*checksum) {
        return Err(damaged());
    } else if flags & !HAS_COLORS != 0 {
        return Err(Problem::new(format!(
            "the file has flags that this Versine does not know: {flags:#x}"
        )));
    }
    reader = Reader {
        rest: content,
        has_colors: flags & HAS_COLORS != 0,
    };
    let parts = reader.parts().filter(|_| reader.rest.is_empty());
    let (base, splits, layout) =
        parts.ok_or_else(|| Problem::new("the content does not fit the counts in the header"))?;
    ProgressiveMesh::new(base, splits, layout).map_err(Problem::new)
}

/// Lists grow as they are read, so a false count ends at the file's end and allocates nothing.
struct Reader<'a> {
    rest: &'a [u8],
    has_colors: bool,
}

impl Reader<'_> {
    fn bytes<const N: usize>(&mut self) -> Option<[u8; N]> {
        let bytes;
        (bytes, self.rest) = self.rest.split_first_chunk()?;
        Some(*bytes)
    }

    fn number(&mut self) -> Option<u32> {
        self.bytes().map(u32::from_le_bytes)
    }

    fn numbers<const N: usize>(&mut self) -> Option<[u32; N]> {
        let mut numbers = [0; N];
        for number in &mut numbers {
            *number = self.number()?;
        }
        Some(numbers)
    }

    fn list<T, List: FromIterator<T>>(
        &mut self,
        count: u32,
        item: impl Fn(&mut Self) -> Option<T>,
    ) -> Option<List> {
        (0..count).map(|_| item(self)).collect()
    }

    fn spare_vertex(&mut self) -> Option<Vertex> {
        let position =
            DVec3::from([self.bytes()?, self.bytes()?, self.bytes()?].map(f64::from_le_bytes));
        Some(Vertex {
            position,
            color: if self.has_colors {
                self.bytes()?
            } else {
                [0; 4]
            },
        })
    }

    fn vertex(&mut self) -> Option<Vertex> {
        self.spare_vertex()
            .filter(|vertex| is_known(vertex.position))
    }

    fn split(&mut self) -> Option<VertexSplit> {
        let (vertex, ends) = (self.number()?, [self.vertex()?, self.vertex()?]);
        let [moved, added] = self.bytes()?.map(u32::from);
        Some(VertexSplit {
            vertex,
            ends,
            moved: self.list(moved, Self::number)?,
            added: self.list(added, Self::numbers)?,
        })
    }

    fn parts(&mut self) -> Option<(TriangleMesh, Vec<VertexSplit>, InputLayout)> {
        let [vertices, triangles, splits, spare, amended] = self.numbers()?;
        let base_vertices: Vec<Vertex> = self.list(vertices, Self::vertex)?;
        let base = TriangleMesh {
            positions: base_vertices.iter().map(|vertex| vertex.position).collect(),
            colors: base_vertices
                .iter()
                .filter(|_| self.has_colors)
                .map(|vertex| vertex.color)
                .collect(),
            triangles: self.list(triangles, Self::numbers)?,
        };
        let all_splits: Vec<VertexSplit> = self.list(splits, Self::split)?;
        let all_triangles = all_splits.iter().try_fold(triangles, |count, split| {
            count.checked_add(split.added.len() as u32)
        })?;
        let layout = InputLayout {
            vertex_places: self.list(vertices.checked_add(splits)?, Self::number)?,
            spare_vertices: self.list(spare, Self::spare_vertex)?,
            triangle_places: self.list(all_triangles, Self::number)?,
            amended_triangles: self.list(amended, |reader| {
                Some((reader.number()?, reader.numbers()?))
            })?,
        };
        Some((base, all_splits, layout))
    }
}

/// Writes a `.vpm` file.
pub fn write_progressive(out: &mut dyn Write, mesh: &ProgressiveMesh) -> io::Result<()> {
    let (base, layout) = (mesh.base(), mesh.layout());
    let has_colors = !base.colors.is_empty();
    let mut writer = Writer {
        out,
        checksum: crc32fast::Hasher::new(),
        has_colors,
    };
    writer.bytes(MAGIC)?;
    writer.numbers(&[VERSION, if has_colors { HAS_COLORS } else { 0 }])?;
    let counts = [
        base.positions.len(),
        base.triangles.len(),
        mesh.splits().len(),
        layout.spare_vertices.len(),
        layout.amended_triangles.len(),
    ];
    writer.numbers(&counts.map(|count| count as u32))?;
    (0..base.positions.len() as u32)
        .try_for_each(|vertex| writer.vertex(&Vertex::of(base, vertex)))?;
    writer.numbers(base.triangles.as_flattened())?;
    for split in mesh.splits() {
        writer.numbers(&[split.vertex])?;
        split.ends.iter().try_for_each(|end| writer.vertex(end))?;
        writer.bytes(&[
            u8::try_from(split.moved.len()).map_err(io::Error::other)?,
            split.added.len() as u8,
        ])?;
        writer.numbers(&split.moved)?;
        writer.numbers(split.added.as_flattened())?;
    }
    writer.numbers(&layout.vertex_places)?;
    layout
        .spare_vertices
        .iter()
        .try_for_each(|vertex| writer.vertex(vertex))?;
    writer.numbers(&layout.triangle_places)?;
    layout
        .amended_triangles
        .iter()
        .try_for_each(|&(place, [a, b, c])| writer.numbers(&[place, a, b, c]))?;
    writer
        .out
        .write_all(&writer.checksum.finalize().to_le_bytes())
}

struct Writer<'a> {
    out: &'a mut dyn Write,
    checksum: crc32fast::Hasher,
    has_colors: bool,
}

impl Writer<'_> {
    fn bytes(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.checksum.update(bytes);
        self.out.write_all(bytes)
    }

    fn numbers(&mut self, numbers: &[u32]) -> io::Result<()> {
        numbers
            .iter()
            .try_for_each(|number| self.bytes(&number.to_le_bytes()))
    }

    fn vertex(&mut self, vertex: &Vertex) -> io::Result<()> {
        self.bytes(
            vertex
                .position
                .to_array()
                .map(f64::to_le_bytes)
                .as_flattened(),
        )?;
        self.bytes(if self.has_colors { &vertex.color } else { &[] })
    }
}
