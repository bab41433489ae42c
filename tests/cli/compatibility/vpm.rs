//! Reads version 1 of `.vpm` as docs/meshes.md describes it, without the product's reader.

/// A position and, if the file has colours, a colour.
pub type Vertex = Vec<f64>;

#[derive(Clone, Debug, PartialEq)]
pub struct Level {
    pub vertices: Vec<Vertex>,
    pub triangles: Vec<[usize; 3]>,
}

pub struct Vpm {
    /// The base mesh, and the mesh after each split.
    pub levels: Vec<Level>,
    /// The mesh that the file was made from.
    pub input: Level,
}

struct Cursor<'a> {
    rest: &'a [u8],
    has_colors: bool,
}

impl Cursor<'_> {
    fn take<const N: usize>(&mut self) -> [u8; N] {
        let (first, rest) = self.rest.split_first_chunk().unwrap();
        self.rest = rest;
        *first
    }

    fn index(&mut self) -> usize {
        u32::from_le_bytes(self.take()) as usize
    }

    fn triangle(&mut self) -> [usize; 3] {
        [(); 3].map(|()| self.index())
    }

    fn vertex(&mut self) -> Vertex {
        let mut vertex = [(); 3].map(|()| f64::from_le_bytes(self.take())).to_vec();
        if self.has_colors {
            vertex.extend(self.take::<4>().map(f64::from));
        }
        vertex
    }

    fn split(&mut self, mut level: Level) -> Level {
        let (old, new) = (self.index(), level.vertices.len());
        level.vertices[old] = self.vertex();
        level.vertices.push(self.vertex());
        let [moved, added] = self.take();
        for _ in 0..moved {
            let triangle = &mut level.triangles[self.index()];
            *triangle = triangle.map(|corner| if corner == old { new } else { corner });
        }
        level.triangles.extend((0..added).map(|_| self.triangle()));
        level
    }

    fn input(&mut self, finest: &Level, spare: usize, amended: usize) -> Level {
        let places: Vec<usize> = finest.vertices.iter().map(|_| self.index()).collect();
        let vertex = |place| match places.iter().position(|&own| own == place) {
            Some(index) => finest.vertices[index].clone(),
            None => self.vertex(),
        };
        let vertices = (0..places.len() + spare).map(vertex).collect();
        let mut triangles = std::collections::BTreeMap::new();
        for triangle in &finest.triangles {
            triangles.insert(self.index(), triangle.map(|corner| places[corner]));
        }
        triangles.extend((0..amended).map(|_| (self.index(), self.triangle())));
        Level {
            vertices,
            triangles: triangles.into_values().collect(),
        }
    }
}

impl Vpm {
    pub fn read(bytes: &[u8]) -> Self {
        let mut cursor = Cursor {
            rest: bytes,
            has_colors: false,
        };
        assert_eq!((&cursor.take(), cursor.index()), (b"\x89VPM\r\n\x1a\n", 1));
        cursor.has_colors = cursor.index() == 1;
        let [vertices, triangles, splits, spare, amended] = [(); 5].map(|()| cursor.index());
        let mut levels = vec![Level {
            vertices: (0..vertices).map(|_| cursor.vertex()).collect(),
            triangles: (0..triangles).map(|_| cursor.triangle()).collect(),
        }];
        for k in 0..splits {
            levels.push(cursor.split(levels[k].clone()));
        }
        let input = cursor.input(&levels[splits], spare, amended);
        assert_eq!(cursor.rest.len(), 4, "only the checksum is left");
        Self { levels, input }
    }
}
