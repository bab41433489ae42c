//! The nested hulls of a mesh. All are built at once, so that another face count costs little.

use versine_geometry::mesh::{HullError, HullOptions, Priority, ProgressiveMesh, hull};

use super::MeshModel;
use super::figure::PosedMesh;
use super::levels::COARSEST;
use crate::base::lazy::Lazy;
use crate::{Error, HullPriority, Result, Scene, Settings};

pub(super) type HullResult = std::result::Result<ProgressiveMesh, HullError>;

impl MeshModel {
    pub(super) fn hull_slot(&self, priority: HullPriority) -> &Lazy<HullResult> {
        &self.hulls[usize::from(priority == HullPriority::Fast)]
    }

    pub(super) fn hulls(&self, priority: HullPriority) -> &HullResult {
        self.hull_slot(priority).get_or_build(|progress| {
            puffin::profile_scope!("build hulls");
            let options = HullOptions {
                priority: match priority {
                    HullPriority::Exact => Priority::Exact,
                    HullPriority::Fast => Priority::Fast,
                },
                progressive: true,
                ..HullOptions::default()
            };
            let reduction = hull(&self.mesh, COARSEST, options, progress)?.reduction;
            Ok(reduction.progressive.expect("the way back was asked for"))
        })
    }
}

/// Fails if a hull is asked for and a mesh can have none. A picture would only give notice of it.
pub fn check_hulls(scene: &Scene, settings: &Settings) -> Result<()> {
    if settings.mesh.hull_faces.is_none() {
        return Ok(());
    }
    for posed in scene.pose(settings)? {
        if let Some(figure) = posed.figure::<PosedMesh>()
            && let Err(error) = figure.model.hulls(settings.mesh.hull_priority)
        {
            return Err(Error::Invalid(format!("{}: {error}", posed.plot.name())));
        }
    }
    Ok(())
}
