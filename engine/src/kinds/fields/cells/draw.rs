//! Tetrahedral meshes: surfaces through them as triangles, fog by a walk from cell to cell, and
//! the glass and the lines that show where they end. Their arrows and curves are those of any flow.

use std::sync::Arc;

use versine_geometry::tetra::CriticalKind as Zero;

use super::resident::CellBuffers;
use super::sections::{Section, Sections};
use super::{Cells, PosedCells};
use crate::kinds::fields::bindings::scale_for;
use crate::kinds::fields::volume::Volume;
use crate::kinds::fields::volume::rays::{Part, Rays};
use crate::render::cache::FrameCache;
use crate::render::drawing::Draw;
use crate::render::technique::{DrawList, DrawOrder, FrameContext, Purpose, Technique};
use crate::scene::paint::Scale;
use crate::scene::{Figure, Posed};
use crate::{CriticalKind, CriticalPoint, Result};

/// A boundary with more sharp edges than this is rough, and they would only hide what is inside.
const MOST_CREASES: usize = 2000;
/// Of the lines and vertices of a file.
const MOST_LINES: usize = 500_000;

#[derive(Default)]
pub(crate) struct Tetrahedra {
    kept: FrameCache<CellBuffers>,
}

impl Technique for Tetrahedra {
    fn draw(&mut self, frame: &FrameContext<'_>, list: &mut DrawList<'_>) -> Result<()> {
        puffin::profile_function!();
        if frame.purpose != Purpose::Picture {
            return Ok(());
        }
        let found = (frame.plots.iter().enumerate()).filter(|(_, posed)| posed.defect().is_none());
        let mut shown: Vec<_> = found
            .filter_map(|(k, posed)| Some((k, posed, posed.figure::<PosedCells>()?)))
            .collect();
        let depth = |posed: &Posed| frame.lens.view(posed.bounds().centre()).z;
        shown.sort_by(|a, b| depth(b.1).total_cmp(&depth(a.1)));

        let mut has_vectors = false;
        for (k, posed, figure) in shown {
            let (cells, volume, flow) = (figure.cells(), figure.volume(), figure.flow());
            let defect = (volume.as_ref().and_then(|volume| volume.defect()))
                .or(flow.as_ref().and_then(|flow| flow.defect()));
            (list.stats.notices)
                .extend(defect.map(|defect| format!("`{}` {defect}", posed.plot.name())));
            let Some(scalars) = (volume.as_ref().map(|volume| &volume.scalars))
                .or(flow.as_ref().map(|flow| &flow.scalars))
            else {
                continue;
            };
            let resident = self.kept.get(
                |known| Arc::ptr_eq(&known.scalars, scalars),
                || CellBuffers::new(frame.gpu, &cells, scalars),
            )?;
            let scale = scale_for(frame, k, scalars);
            let mut sections = Sections::new(frame, resident, &scale, volume.as_deref());
            sections.draw(list, Section::all(frame, volume.as_deref()))?;
            match &volume {
                Some(volume) if volume.has_boundary => lines(&cells, volume, &scale, list),
                _ => creases(&cells, list),
            }
            if let Some(volume) = volume.as_ref().filter(|volume| volume.has_fog) {
                let fog = fog(frame, list, resident, volume, &scale)?;
                list.passes.traced.extend(fog);
            }
            *list.stats.tetrahedra.get_or_insert(0) += cells.field.mesh.cells.len() as u64;
            if frame.settings.flow.critical_points && cells.field.vectors().is_some() {
                has_vectors = true;
                list_critical_points(&cells, posed, list);
            }
        }
        self.kept.end_frame();
        if frame.settings.flow.critical_points && !has_vectors {
            (list.stats.notices).push(
                "there is no tetrahedral vector field to mark the critical points of".to_owned(),
            );
        }
        Ok(())
    }

    fn order(&self) -> DrawOrder {
        DrawOrder::Volumes
    }
}

fn fog(
    frame: &FrameContext<'_>,
    list: &mut DrawList<'_>,
    resident: &mut CellBuffers,
    volume: &Volume,
    scale: &Scale,
) -> Result<Option<Draw>> {
    let medium = resident.medium(frame)?;
    let classification = resident.classification(frame.gpu, volume, scale)?;
    let rays = Rays {
        frame,
        volume,
        medium,
        classification,
        scale,
    };
    rays.draw(list, Part::Fog, "fields/cells/fog.frag")
}

/// Cuts leave them whole, to show what was cut from.
fn creases(cells: &Cells, list: &mut DrawList<'_>) {
    let ink = list.canvas.ink.with_alpha(90);

    if cells.creases().len() <= MOST_CREASES {
        let edges = (cells.creases().iter()).map(|edge| edge.map(|vertex| cells.position(vertex)));
        for ends in edges {
            list.canvas
                .line(ends.map(|end| list.canvas.lifted(end, 1.0)), 1.0, ink);
        }
    }
}

fn lines(cells: &Cells, volume: &Volume, scale: &Scale, list: &mut DrawList<'_>) {
    let values = &cells.field.point_arrays[volume.scalars.index];
    for &[from, to] in cells.lines.iter().take(MOST_LINES) {
        let color = (volume.color)
            .unwrap_or_else(|| scale.color(values.scalar(from).midpoint(values.scalar(to))));
        let width = if from == to { 8.0 } else { 3.0 } * list.canvas.scale;
        list.canvas.tube(
            [from, to].map(|vertex| cells.position(vertex)),
            width,
            color,
        );
    }
    if cells.lines.len() > MOST_LINES {
        let count = cells.lines.len();
        (list.stats.notices).push(format!(
            "only {MOST_LINES} of {count} lines and vertices are drawn"
        ));
    }
}

fn list_critical_points(cells: &Cells, posed: &Posed, list: &mut DrawList<'_>) {
    let points = cells.critical_points().iter().map(|point| CriticalPoint {
        kind: match point.kind {
            Zero::Source => CriticalKind::Source,
            Zero::Sink => CriticalKind::Sink,
            Zero::Saddle => CriticalKind::Saddle,
            Zero::SpiralSource => CriticalKind::SpiralSource,
            Zero::SpiralSink => CriticalKind::SpiralSink,
            Zero::SpiralSaddle => CriticalKind::SpiralSaddle,
            Zero::Centre => CriticalKind::Centre,
            Zero::Degenerate => CriticalKind::Degenerate,
        },
        chart: posed.index,
        at: [0.0; 2],
        position: point.position.into(),
        value: 0.0,
    });
    list.stats.critical_points.extend(points);
    if cells.critical_points().is_empty() {
        (list.stats.notices).push(format!(
            "`{}` has no isolated critical point",
            posed.plot.name()
        ));
    }
}
