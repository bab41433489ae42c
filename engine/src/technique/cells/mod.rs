//! Tetrahedral meshes: surfaces through them as triangles, fog by a walk from cell to cell, and
//! the glass and the lines that show where they end. Their arrows and curves are those of any flow.

mod resident;
mod sections;

use std::sync::Arc;

use versine_geometry::tetra::CriticalKind as Zero;

use resident::Resident;
use sections::{Sections, Surface};

use super::sampled::scale_for;
use super::volume::{Part, Rays};
use super::{Kept, Purpose, Sheet, Stage, Technique};
use crate::cells::{Cells, Showing};
use crate::drawing::Draw;
use crate::paint::Scale;
use crate::sampled::{Flow, Volume};
use crate::scene::{Figure, Posed};
use crate::{CriticalKind, CriticalPoint, Result};

/// A boundary with more sharp edges than this is rough, and they would only hide what is inside.
const MOST_CREASES: usize = 2000;
/// Of the lines and vertices of a file.
const MOST_LINES: usize = 500_000;

#[derive(Default)]
pub(super) struct Tetrahedra {
    kept: Kept<Resident>,
}

impl Technique for Tetrahedra {
    fn draw(&mut self, stage: &Stage<'_>, sheet: &mut Sheet<'_>) -> Result<()> {
        puffin::profile_function!();
        if stage.purpose != Purpose::Picture {
            return Ok(());
        }
        let found = (stage.plots.iter().enumerate()).filter(|(_, posed)| posed.defect().is_none());
        let mut shown: Vec<_> = found
            .filter_map(|(k, posed)| Some((k, posed, posed.figure::<Showing>()?)))
            .collect();
        let depth = |posed: &Posed| stage.lens.view(posed.bounds().centre()).z;
        shown.sort_by(|a, b| depth(b.1).total_cmp(&depth(a.1)));

        let mut has_vectors = false;
        for (k, posed, showing) in shown {
            let (cells, volume, flow) = (
                showing.cells(),
                posed.sampled::<Volume>(),
                posed.sampled::<Flow>(),
            );
            let defect = (volume.as_ref().and_then(|volume| volume.defect()))
                .or(flow.as_ref().and_then(|flow| flow.defect()));
            (sheet.stats.notices)
                .extend(defect.map(|defect| format!("`{}` {defect}", posed.plot.name())));
            let Some(scalars) = (volume.as_ref().map(|volume| &volume.scalars))
                .or(flow.as_ref().map(|flow| &flow.scalars))
            else {
                continue;
            };
            let resident = self.kept.get(
                |known| Arc::ptr_eq(&known.scalars, scalars),
                || Resident::new(stage.gpu, &cells, scalars),
            )?;
            let scale = scale_for(stage, k, scalars);
            let mut sections = Sections::new(stage, resident, &scale, volume.as_deref());
            sections.draw(sheet, Surface::all(stage, volume.as_deref()))?;
            match &volume {
                Some(volume) if volume.has_boundary => lines(&cells, volume, &scale, sheet),
                _ => creases(&cells, sheet),
            }
            if let Some(volume) = volume.as_ref().filter(|volume| volume.has_fog) {
                let fog = fog(stage, sheet, resident, volume, &scale)?;
                sheet.traced.extend(fog);
            }
            *sheet.stats.tetrahedra.get_or_insert(0) += cells.field.mesh.cells.len() as u64;
            if stage.settings.flow.critical_points && cells.field.vectors().is_some() {
                has_vectors = true;
                list_critical_points(&cells, posed, sheet);
            }
        }
        self.kept.end_frame();
        if stage.settings.flow.critical_points && !has_vectors {
            (sheet.stats.notices).push(
                "there is no tetrahedral vector field to mark the critical points of".to_owned(),
            );
        }
        Ok(())
    }
}

fn fog(
    stage: &Stage<'_>,
    sheet: &mut Sheet<'_>,
    resident: &mut Resident,
    volume: &Volume,
    scale: &Scale,
) -> Result<Option<Draw>> {
    let medium = resident.medium(stage)?;
    let classification = resident.classification(stage.gpu, volume, scale)?;
    let rays = Rays {
        stage,
        volume,
        medium,
        classification,
        scale,
    };
    rays.draw(sheet, Part::Fog, "cells/fog.frag")
}

/// Cuts leave them whole, to show what was cut from.
fn creases(cells: &Cells, sheet: &mut Sheet<'_>) {
    let ink = sheet.canvas.ink.with_alpha(90);

    if cells.creases().len() <= MOST_CREASES {
        let edges = (cells.creases().iter()).map(|edge| edge.map(|vertex| cells.position(vertex)));
        for ends in edges {
            sheet
                .canvas
                .line(ends.map(|end| sheet.canvas.lifted(end, 1.0)), 1.0, ink);
        }
    }
}

fn lines(cells: &Cells, volume: &Volume, scale: &Scale, sheet: &mut Sheet<'_>) {
    let values = &cells.field.point_arrays[volume.scalars.index];
    for &[from, to] in cells.lines.iter().take(MOST_LINES) {
        let color = (volume.color)
            .unwrap_or_else(|| scale.color(values.scalar(from).midpoint(values.scalar(to))));
        let width = if from == to { 8.0 } else { 3.0 } * sheet.canvas.scale;
        sheet.canvas.tube(
            [from, to].map(|vertex| cells.position(vertex)),
            width,
            color,
        );
    }
    if cells.lines.len() > MOST_LINES {
        let count = cells.lines.len();
        (sheet.stats.notices).push(format!(
            "only {MOST_LINES} of {count} lines and vertices are drawn"
        ));
    }
}

fn list_critical_points(cells: &Cells, posed: &Posed, sheet: &mut Sheet<'_>) {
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
    sheet.stats.critical_points.extend(points);
    if cells.critical_points().is_empty() {
        (sheet.stats.notices).push(format!(
            "`{}` has no isolated critical point",
            posed.plot.name()
        ));
    }
}
