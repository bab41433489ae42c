//! Triangles on their way out of the engine: as a device drew them, or within a deviation.

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::chart::Chart;

/// Triangles that share their vertices.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Mesh {
    /// Every vertex is used.
    pub vertices: Vec<MeshVertex>,
    /// Indices of vertices, counter-clockwise when seen from the side that the normals point to.
    pub triangles: Vec<[u32; 3]>,
    /// Limits that were met, a sentence each.
    pub notices: Vec<String>,
}

/// A vertex of a [`Mesh`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct MeshVertex {
    /// Where it lies.
    pub position: [f64; 3],
    /// The exact normal, of unit length.
    pub normal: [f32; 3],
    /// The plot's arguments there. Zeros on an implicit surface.
    pub at: [f64; 2],
    /// The number of its chart, as [`Scene::evaluate`](crate::Scene::evaluate) takes it. That is the
    /// plot's index unless a spline file, which has a chart for each surface and curve, comes before.
    pub chart: u32,
}

impl MeshVertex {
    /// A vertex at a chart's own parameters, with the normal times `turn`, or zero if it has none.
    pub(crate) fn on(
        chart: &Chart,
        number: usize,
        at: [f64; 2],
        position: DVec3,
        turn: f32,
    ) -> Self {
        let jet = chart.jet(at);
        let pinched = jet.area() < 1e-6 * jet.du.length_squared().max(jet.dv.length_squared());
        let normal = if pinched { DVec3::ZERO } else { jet.normal() };
        Self {
            normal: (normal.as_vec3() * turn).into(),
            ..Self::new(position, chart.map.outer_parameters(at), number)
        }
    }

    /// From the space of a picture to true units.
    pub(crate) fn unstretched(self, stretch: DVec3) -> Self {
        if stretch == DVec3::ONE {
            return self;
        }
        let normal = glam::Vec3::from(self.normal).as_dvec3() * stretch;
        Self {
            position: (DVec3::from(self.position) / stretch).into(),
            normal: normal.normalize_or_zero().as_vec3().into(),
            ..self
        }
    }

    pub(crate) fn new(position: DVec3, at: [f64; 2], chart: usize) -> Self {
        Self {
            position: position.into(),
            normal: [0.0; 3],
            at,
            chart: chart as u32,
        }
    }
}

impl Mesh {
    /// Adds the triangles and the notices of another.
    pub fn append(&mut self, other: Self) {
        let first = self.vertices.len() as u32;
        self.vertices.extend(other.vertices);
        let triangles = other.triangles.into_iter();
        (self.triangles).extend(triangles.map(|corners| corners.map(|k| first + k)));
        self.notices.extend(other.notices);
    }

    /// Where a chart has no normal, as at a pole, the faces around lend theirs.
    pub(crate) fn fill_normals(&mut self) {
        let mut sums: FxHashMap<u32, DVec3> = FxHashMap::default();
        for corners in &self.triangles {
            let [a, b, c] = corners.map(|k| DVec3::from(self.vertices[k as usize].position));
            for &k in corners
                .iter()
                .filter(|&&k| self.vertices[k as usize].normal == [0.0; 3])
            {
                *sums.entry(k).or_default() += (b - a).cross(c - a);
            }
        }
        for (k, sum) in sums {
            self.vertices[k as usize].normal = sum.normalize_or(DVec3::Z).as_vec3().into();
        }
    }
}
