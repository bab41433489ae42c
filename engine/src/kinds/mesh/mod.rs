//! Triangle meshes from files.
//!
//! Posing one costs nothing, as the window does it on its own thread. Levels of detail, hulls and
//! the tree for rays are built by whoever first draws or picks with them.

mod draw;
mod export;
mod figure;
mod hulls;
mod keys;
mod levels;
mod summary;
mod vertices;

use std::sync::{Arc, OnceLock};

use glam::DVec3;
use versine_formats::data;
use versine_formats::mesh::{MeshFile, MeshFormat, Property};
use versine_geometry::Aabb;
use versine_geometry::mesh::{Bvh, ProgressiveMesh, TriangleMesh};

use self::draw::Meshes;
use self::figure::PosedMesh;
use self::levels::{Levels, Morph};
use super::kind::{Kind, extensions_of};
use crate::base::lazy::Lazy;
use crate::base::memo::Memo;
use crate::scene::file::{FileRequest, Loaded, Payload};
use crate::scene::{Content, Figure};
use crate::settings::reading::read_options;
use crate::{Axis, DrawAs, PlotKind, Result, Settings, Slider};

pub use export::plain_mesh;
pub use hulls::check_hulls;
pub use summary::MeshSummary;

pub(super) const KIND: Kind = Kind {
    keys: keys::KEYS,
    extensions: || extensions_of(MeshFormat::EXTENSIONS, |_| true),
    read_file: Some(read_file),
    techniques: || vec![Box::<Meshes>::default()],
    ..Kind::NONE
};

/// The slider that runs from the coarsest level at 0 to the finest at 1.
pub(crate) const DETAIL: &str = "detail";
/// Vertex properties that are not worth a colour bar.
const NO_VALUES: [&str; 7] = ["red", "green", "blue", "alpha", "nx", "ny", "nz"];
/// About how many vertices a fitted camera looks at, besides the outermost.
const OUTLINE_POINTS: usize = 2000;

pub(crate) struct MeshModel {
    mesh: TriangleMesh,
    /// Each with the range of its finite values.
    properties: Vec<(Property, [f64; 2])>,
    up: Axis,
    bounds: Aabb,
    outline: Vec<DVec3>,
    area: f64,
    /// The levels that came with the file.
    recorded: Option<ProgressiveMesh>,
    levels: Lazy<Levels>,
    /// By the exact and by the fast priority.
    hulls: [Lazy<hulls::HullResult>; 2],
    tree: OnceLock<Bvh<'static>>,
    /// The tree of the level that was last picked.
    level_tree: Memo<Morph, Bvh<'static>>,
    /// The signed volume, if the mesh is closed and wound one way.
    enclosed: OnceLock<Option<f64>>,
}

fn read_file(request: &mut FileRequest<'_>) -> Result<Option<Loaded>> {
    if MeshFormat::from_extension(&request.extension).is_none() && request.has_known_extension {
        return Ok(None);
    }
    let bytes = request.bytes()?;
    let Some(format) = MeshFormat::detect(&bytes, &request.extension) else {
        return Ok(None);
    };
    let mut file = format
        .read(&bytes)
        .map_err(|problem| request.fault(problem))?;
    drop(bytes);
    if file.mesh.triangles.is_empty() || request.settings.draw_as == Some(DrawAs::Points) {
        let cloud = data::vertices_as_points(file, &read_options(request.settings));
        return Ok(Some(
            cloud.map_err(|problem| request.fault(problem))?.into(),
        ));
    }
    let up = if format == MeshFormat::Stl {
        Axis::Z
    } else {
        Axis::Y
    };
    Ok(Some(Loaded {
        warnings: std::mem::take(&mut file.warnings),
        payload: Payload::Content(Arc::new(MeshModel::new(file, up))),
    }))
}

impl MeshModel {
    pub fn new(file: MeshFile, up: Axis) -> Self {
        let mesh = file.mesh;
        let used: Vec<DVec3> = (mesh.positions.iter().zip(mesh.used_vertices()))
            .filter_map(|(&point, is_used)| is_used.then_some(point))
            .collect();
        let ranged = |property: Property| {
            let finite = property.values.iter().filter(|value| value.is_finite());
            let range = finite
                .map(|value| [value; 2])
                .reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])?;
            let is_value = !NO_VALUES.contains(&property.name.to_lowercase().as_str());
            is_value.then_some((property, range))
        };
        Self {
            properties: file.properties.into_iter().filter_map(ranged).collect(),
            up,
            bounds: Aabb::enclosing(used.iter().copied()),
            outline: outline(&used),
            area: mesh.area(),
            recorded: file.progressive,
            levels: Lazy::default(),
            hulls: Default::default(),
            tree: OnceLock::new(),
            level_tree: Memo::default(),
            enclosed: OnceLock::new(),
            mesh,
        }
    }

    /// What positions on the device are measured from.
    pub fn centre(&self) -> DVec3 {
        self.bounds.centre()
    }

    fn tree(&self) -> &Bvh<'static> {
        self.tree.get_or_init(|| {
            let (positions, triangles) = (self.mesh.positions.clone(), self.mesh.triangles.clone());
            Bvh::owning(TriangleMesh::new(positions, triangles))
        })
    }
}

/// A sample of the points, and the outermost toward each face, edge and corner of a cube.
fn outline(points: &[DVec3]) -> Vec<DVec3> {
    let ways = (0..27).map(|k| glam::IVec3::new(k % 3, k / 3 % 3, k / 9).as_dvec3() - 1.0);
    let outermost = ways.filter_map(|way| {
        let order = |a: &&DVec3, b: &&DVec3| a.dot(way).total_cmp(&b.dot(way));
        points.iter().max_by(order)
    });
    let sample = points.iter().step_by(points.len() / OUTLINE_POINTS + 1);
    sample.chain(outermost).copied().collect()
}

impl Content for MeshModel {
    fn kind(&self) -> PlotKind {
        PlotKind::Mesh
    }

    fn up(&self, settings: &Settings) -> Axis {
        if settings.draw_as == Some(DrawAs::Terrain) {
            Axis::Z
        } else {
            self.up
        }
    }

    fn sliders(&self) -> Vec<Slider> {
        vec![Slider::unit(DETAIL, 1.0)]
    }

    fn pose(self: Arc<Self>, _: &[f64], settings: &Settings) -> Result<Arc<dyn Figure>> {
        Ok(Arc::new(PosedMesh::new(self, settings)))
    }

    fn can_draw_as(&self, way: DrawAs) -> bool {
        way == DrawAs::Terrain
    }

    fn facts(&self) -> Option<serde_json::Value> {
        let mut facts = serde_json::json!({
            "kind": "mesh",
            "bounds": [self.bounds.lo.to_array(), self.bounds.hi.to_array()],
            "triangles": self.mesh.triangles.len(),
            "vertices": self.mesh.positions.len(),
            "area": self.area,
        });
        if !self.properties.is_empty() {
            facts["arrays"] = self.value_names().into();
        }
        if let Some(levels) = &self.recorded {
            facts["base_triangles"] = levels.base().triangles.len().into();
        }
        Some(facts)
    }

    fn value_names(&self) -> Vec<String> {
        let names = self.properties.iter().map(|(property, _)| &property.name);
        names.cloned().collect()
    }
}
