//! One set of cells, and what is worked out about it on first use.

use std::sync::OnceLock;

use glam::{DMat3, DVec3};
use versine_formats::data::CellSet;
use versine_geometry::data::{Lattice, finite_range};
use versine_geometry::tetra::{
    Attribute, CriticalPoint, Located, Locator, TetField, signed_volume,
};
use versine_geometry::{Aabb, tetra};

use crate::kinds::fields::flow::traces::unit_random;

/// A mesh that fills less of its box gets fewer arrows and curves than were asked for.
const LEAST_FILL: f64 = 0.005;

pub(crate) struct Cells {
    /// All of its arrays are at the points. If the file has none, there is one of zeros with no name.
    pub field: TetField,
    pub has_values: bool,
    /// The cells without volume. A single vertex is a line of no length.
    pub triangles: Vec<[u32; 3]>,
    pub lines: Vec<[u32; 2]>,
    pub bounds: Aabb,
    /// The same box, but never flat.
    pub block: Lattice,
    /// The share of it that the cells take up.
    pub fill: f64,
    locator: OnceLock<Locator>,
    neighbours: OnceLock<Vec<[u32; 4]>>,
    creases: OnceLock<Vec<[u32; 2]>>,
    critical_points: OnceLock<Vec<CriticalPoint>>,
}

impl Cells {
    pub fn new(set: CellSet) -> Self {
        let CellSet {
            mut field,
            triangles,
            mut lines,
            vertices,
        } = set;
        lines.extend(vertices.into_iter().map(|vertex| [vertex; 2]));
        for array in std::mem::take(&mut field.cell_arrays) {
            let is_known = (field.point_arrays.iter()).any(|known| known.name == array.name);
            if !is_known && !field.mesh.cells.is_empty() {
                field.point_arrays.push(field.averaged(&array));
            }
        }
        let has_values = !field.point_arrays.is_empty();
        if !has_values {
            field.point_arrays.push(Attribute {
                name: String::new(),
                components: 1,
                values: vec![0.0; field.mesh.positions.len()],
                is_integer: true,
            });
        }
        let used = [
            field.mesh.cells.as_flattened(),
            triangles.as_flattened(),
            lines.as_flattened(),
        ];
        let places = used
            .into_iter()
            .flatten()
            .map(|&vertex| field.mesh.positions[vertex as usize]);
        let bounds = Aabb::enclosing(places.filter(|place| place.is_finite()));
        Self {
            has_values,
            triangles,
            lines,
            ..Self::within(field, bounds)
        }
    }

    /// A level of its field. It keeps the box, so that arrows and curves start at the same places.
    pub fn coarser(&self, field: TetField) -> Self {
        Self {
            fill: self.fill,
            ..Self::within(field, self.bounds)
        }
    }

    fn within(field: TetField, bounds: Aabb) -> Self {
        let spacing = bounds
            .size()
            .max(DVec3::splat(1e-9 * bounds.diagonal()).max(DVec3::splat(1e-90)));
        Self {
            fill: (field.mesh.volume() / spacing.element_product()).clamp(LEAST_FILL, 1.0),
            block: Lattice {
                dimensions: [2; 3],
                origin: bounds.lo,
                spacing,
                directions: DMat3::IDENTITY,
            },
            field,
            bounds,
            has_values: true,
            triangles: Vec::new(),
            lines: Vec::new(),
            locator: OnceLock::new(),
            neighbours: OnceLock::new(),
            creases: OnceLock::new(),
            critical_points: OnceLock::new(),
        }
    }

    pub fn position(&self, vertex: u32) -> DVec3 {
        self.field.mesh.positions[vertex as usize]
    }

    pub fn locator(&self) -> &Locator {
        self.locator.get_or_init(|| {
            puffin::profile_scope!("build the tree of cells");
            Locator::new(&self.field.mesh)
        })
    }

    pub fn neighbours(&self) -> &[[u32; 4]] {
        self.neighbours.get_or_init(|| self.field.mesh.neighbours())
    }

    pub fn critical_points(&self) -> &[CriticalPoint] {
        self.critical_points.get_or_init(|| {
            let find = |vectors| tetra::critical_points(&self.field.mesh, vectors);
            self.field.vectors().map(find).unwrap_or_default()
        })
    }

    pub fn locate(&self, position: DVec3, hint: Option<u32>) -> Option<Located> {
        self.locator().locate(&self.field.mesh, position, hint)
    }

    /// Vectors give the blend of their lengths, as they do on the device.
    pub fn scalar_at(&self, array: usize, place: Located) -> f64 {
        let (array, corners) = (
            &self.field.point_arrays[array],
            self.field.mesh.cells[place.cell as usize],
        );
        (0..4)
            .map(|k| array.scalar(corners[k]) * place.weights[k])
            .sum()
    }

    pub fn scalars(&self, array: usize) -> impl Iterator<Item = f64> {
        let array = &self.field.point_arrays[array];
        (0..self.field.mesh.positions.len() as u32).map(|vertex| array.scalar(vertex))
    }

    pub fn extremes(&self, array: usize) -> Option<[f64; 2]> {
        finite_range(self.scalars(array))
    }

    /// About `count` values, spread evenly through the volume.
    pub fn samples(&self, array: usize, count: usize) -> Vec<f64> {
        let mesh = &self.field.mesh;
        let per_volume = count as f64 / mesh.volume();
        if !per_volume.is_finite() {
            return self.scalars(array).take(count).collect();
        }
        let (mut samples, mut due) = (Vec::new(), 0.0);
        for cell in 0..mesh.cells.len() as u32 {
            due += per_volume * signed_volume(mesh.corners(cell));
            while (samples.len() as f64) < due.min(count as f64) {
                // Exponential weights, once they sum to 1, are uniform in a tetrahedron.
                let weights =
                    [0, 1, 2, 3].map(|k| -(1.0 - unit_random(k, samples.len() as u32)).ln());
                let weights = weights.map(|weight| weight / weights.iter().sum::<f64>());
                samples.push(self.scalar_at(array, Located { cell, weights }));
            }
        }
        samples
    }

    /// The gradient of an array at each vertex: the mean of the cells around, by their volume.
    pub fn gradients(&self, array: usize) -> Vec<DVec3> {
        let (mesh, values) = (&self.field.mesh, self.scalars(array).collect::<Vec<_>>());
        let mut sums = vec![glam::DVec4::ZERO; values.len()];
        for (cell, vertices) in (0..).zip(&mesh.cells) {
            let (corners, [first, rest @ ..]) =
                (mesh.corners(cell), vertices.map(|k| values[k as usize]));
            let normals = tetra::weighted_gradients(corners);
            let weighted = (normals * (DVec3::from(rest) - first))
                .extend((corners[1] - corners[0]).dot(normals.x_axis));
            if weighted.is_finite() {
                vertices
                    .iter()
                    .for_each(|&vertex| sums[vertex as usize] += weighted);
            }
        }
        let mean = |sum: glam::DVec4| sum.truncate() / sum.w.max(f64::MIN_POSITIVE);
        sums.into_iter().map(mean).collect()
    }

    /// The sharp edges of the boundary.
    pub fn creases(&self) -> &[[u32; 2]] {
        self.creases
            .get_or_init(|| self.field.mesh.creases(self.neighbours()))
    }
}
