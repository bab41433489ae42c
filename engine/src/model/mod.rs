//! Triangle meshes from files.
//!
//! Posing one costs nothing, as the window does it on its own thread. Levels of detail, hulls and
//! the tree for rays are built by whoever first draws or picks with them.

mod convert;
mod figure;
mod hulls;
mod levels;
mod skin;

mod summary;

use std::path::Path;
use std::sync::{Arc, OnceLock};

pub use convert::{drawn_mesh, plain_mesh};
pub(crate) use figure::{Cut, Showing, Tint};
use glam::DVec3;
pub use hulls::check_hulls;
pub(crate) use skin::{Look, Skin};
pub use summary::{MeshSummary, mesh_summaries};
use versine_formats::mesh::{MeshFile, MeshFormat, Property, WriteOptions};
use versine_geometry::mesh::{Bvh, ProgressiveMesh, TriangleMesh};

use self::levels::{Levels, Morph};
use crate::bounds::Bounds;
use crate::memo::Memo;
use crate::scene::{Content, Figure, Loaded, Request};
use crate::slow::Slow;
use crate::{Axis, DrawAs, Plot, PlotKind, Result, Settings, Slider};

/// The slider that runs from the coarsest level at 0 to the finest at 1.
pub(crate) const DETAIL: &str = "detail";
/// Vertex properties that are not worth a colour bar.
const NO_VALUES: [&str; 7] = ["red", "green", "blue", "alpha", "nx", "ny", "nz"];
/// About how many vertices a fitted camera looks at, besides the outermost.
const OUTLINE_POINTS: usize = 2000;

pub(crate) struct Model {
    mesh: TriangleMesh,
    /// Each with the range of its finite values.
    properties: Vec<(Property, [f64; 2])>,
    up: Axis,
    bounds: Bounds,
    outline: Vec<DVec3>,
    area: f64,
    /// The levels that came with the file.
    recorded: Option<ProgressiveMesh>,
    levels: Slow<Levels>,
    /// By the exact and by the fast priority.
    hulls: [Slow<hulls::Outcome>; 2],
    tree: OnceLock<Bvh<'static>>,
    /// The tree of the level that was last picked.
    level_tree: Memo<Morph, Bvh<'static>>,
    /// The signed volume, if the mesh is closed and wound one way.
    enclosed: OnceLock<Option<f64>>,
}

pub(crate) fn read(request: &mut Request<'_>) -> Result<Option<Loaded>> {
    let extension = request.extension();
    if MeshFormat::from_extension(&extension).is_none() && request.has_known_extension() {
        return Ok(None);
    }
    let bytes = request.bytes()?;
    let Some(format) = MeshFormat::detect(&bytes, &extension) else {
        return Ok(None);
    };
    let file = format
        .read(&bytes)
        .map_err(|problem| request.fault(problem))?;
    drop(bytes);
    let warnings = file.warnings.iter().map(ToString::to_string).collect();
    if file.mesh.triangles.is_empty() || request.settings.draw_as == Some(DrawAs::Points) {
        let cloud = as_points(file.mesh, request.settings).map_err(|error| request.fault(error))?;
        return Ok(cloud.map(|cloud| Loaded { warnings, ..cloud }));
    }
    let up = if format == MeshFormat::Stl {
        Axis::Z
    } else {
        Axis::Y
    };
    Ok(Some(Loaded {
        content: Arc::new(Model::new(file, up)),
        warnings,
    }))
}

/// Hands the vertices to the reader of point clouds, in the format that both know.
fn as_points(mut mesh: TriangleMesh, settings: &Settings) -> Result<Option<Loaded>> {
    mesh.triangles.clear();
    let mut bytes = Vec::new();
    MeshFormat::Ply
        .write(&mut bytes, &mesh, &WriteOptions::default())
        .map_err(|error| crate::Error::Invalid(error.to_string()))?;
    crate::data::read(&mut Request {
        path: Path::new("vertices.ply"),
        embedded: Some(&bytes),
        settings,
        progress: &mut |_| (),
    })
}

/// Gives a scene with a mesh or a tetrahedral field the slider for its detail.
pub(crate) fn add_detail(plots: &[Arc<Plot>], sliders: &mut Vec<Slider>) {
    let has_levels = |plot: &Arc<Plot>| {
        plot.content::<Model>().is_some()
            || plot
                .content()
                .is_some_and(crate::cells::Tetrahedral::has_levels)
    };
    if plots.iter().any(has_levels) {
        sliders.push(Slider {
            name: DETAIL.to_owned(),
            value: 1.0,
            range: [0.0, 1.0],
        });
    }
}

impl Model {
    fn new(file: MeshFile, up: Axis) -> Self {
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
            bounds: Bounds::around(used.iter().copied()),
            outline: outline(&used),
            area: mesh.area(),
            recorded: file.progressive,
            levels: Slow::default(),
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

impl Content for Model {
    fn kind(&self) -> PlotKind {
        PlotKind::Mesh
    }

    fn up(&self) -> Axis {
        self.up
    }

    fn pose(self: Arc<Self>, settings: &Settings) -> Result<Arc<dyn Figure>> {
        Ok(Arc::new(Showing::new(self, settings)))
    }

    fn can_draw_as(&self, way: DrawAs) -> bool {
        way == DrawAs::Terrain
    }

    fn facts(&self) -> serde_json::Value {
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
        facts
    }

    fn value_names(&self) -> Vec<String> {
        let names = self.properties.iter().map(|(property, _)| &property.name);
        names.cloned().collect()
    }
}
