//! What a user interface shows of meshes.

use std::time::Duration;

use super::figure::PosedMesh;
use crate::{Scene, Settings};

/// The state of one shown mesh.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MeshSummary {
    /// Those of the file.
    pub triangles: usize,
    /// What the picture is waiting for, the time spent on it, and the share that is done.
    pub pending: Option<(&'static str, Duration, f32)>,
    /// Why it can have no hull, if one is asked for.
    pub hull_error: Option<String>,
}

impl Scene {
    /// The state of each shown mesh. It builds nothing, and waits for nothing.
    pub fn mesh_summaries(&self, settings: &Settings) -> Vec<MeshSummary> {
        let summary = |figure: &PosedMesh| {
            let (model, wanted) = (&figure.model, &settings.mesh);
            let levels = (figure.is_reduced() || wanted.refine).then_some(&model.levels);
            let hulls = (wanted.hull_faces).map(|_| model.hull_slot(wanted.hull_priority));
            let tasks = [
                ("levels of detail", levels.and_then(|slot| slot.progress())),
                ("hulls", hulls.and_then(|slot| slot.progress())),
            ];
            MeshSummary {
                triangles: model.mesh.triangles.len(),
                pending: (tasks.into_iter())
                    .find_map(|(task, done)| done.map(|(time, share)| (task, time, share))),
                hull_error: hulls.and_then(|slot| Some(slot.get()?.as_ref().err()?.to_string())),
            }
        };
        let plots = self.pose(settings).unwrap_or_default();
        let drawn = plots.iter().filter(|posed| posed.defect().is_none());
        drawn
            .filter_map(|posed| Some(summary(&*posed.figure::<PosedMesh>()?)))
            .collect()
    }
}
