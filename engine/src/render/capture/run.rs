//! Has the device make a frame's triangles, and hand them back.

use std::sync::Arc;
use std::time::Duration;

use rayon::prelude::*;
use versine_gpu::{Buffer, CaptureBuffer, Feature, Frames, Gpu, Slice};

use super::{Capture, Corner};
use crate::base::lens::Lens;
use crate::render::drawing::{Data, Draw, Drawing, Totals, record_draws};
use crate::render::prepass::Outcome;
use crate::scene::{Posed, lens_for};
use crate::surface::chart::Chart;
use crate::surface::tessellation::{Piece, Vertex};
use crate::{Error, Result, Settings};

const CAPTURED_BINDING: u32 = 16;
/// The triangles that there is room for until shaders have told their count.
const FIRST_ROOM: u64 = 1 << 16;

/// Pieces that shaders plan on a device without transform feedback. They are read back instead.
pub(crate) struct Uncaptured {
    /// The draw command, whose vertices times instances count them.
    pub command: Slice,
    pub pieces: Slice,
    pub plot: u32,
    /// By span.
    pub charts: Vec<Arc<Chart>>,
}

impl Capture {
    /// Runs a frame that was planned for capture. `plots` are those that it shows.
    pub fn of(
        gpu: &Gpu,
        mut drawing: Drawing,
        plots: &[Posed],
        settings: &Settings,
    ) -> Result<(Self, Outcome)> {
        puffin::profile_function!();
        let lens = lens_for(&drawing.camera, settings, plots);
        let is_from_device = gpu.info().has(Feature::TransformFeedback);
        let (triangles, outcome) = if is_from_device {
            made_by_device(gpu, &drawing)?
        } else {
            planned_for_device(gpu, &mut drawing, &lens)?
        };
        let capture = Self {
            segments: drawing.passes.segments,
            triangles,
            is_from_device,
            plots: plots.to_vec(),
            lens,
            deciding_lens: (settings.frozen_camera)
                .map_or(lens, |own| lens_for(&own, settings, plots)),
            tolerance: settings.tolerance,
            hidden_sides: drawing.passes.hidden_sides.into_iter().collect(),
            compile_ms: drawing.stats.compile_ms,
        };
        Ok((capture, outcome))
    }
}

fn made_by_device(gpu: &Gpu, drawing: &Drawing) -> Result<(Vec<[Corner; 3]>, Outcome)> {
    let segments = drawing.stats.segments - drawing.passes.segments.len() as u64;
    let mut room = drawing.stats.triangles
        + segments
        + FIRST_ROOM * u64::from(!drawing.passes.reports.is_empty());
    let mut frames = Frames::new(gpu)?;
    for _ in 0..2 {
        // One to spare shows a device that makes more than it was asked for.
        let buffer = CaptureBuffer::new(
            gpu,
            "captured triangles",
            (room + 1) * size_of::<[Corner; 3]>() as u64,
        )?;
        let of_meshes = MeshCapture::new(gpu, drawing, room + 1)?;
        let mut frame = frames.begin()?;
        drawing.record_prepasses(&mut frame)?;
        let draws = of_meshes
            .as_ref()
            .map_or(&drawing.passes.scene, |own| &own.draws);
        record_draws(
            &mut frame.begin_capture("capture", &buffer)?,
            &drawing.view,
            draws,
        )?;
        drawing.record_reports(&mut frame)?;
        let (id, mut totals) = (frame.submit()?, Totals::default());
        totals.add(&frames.wait(id)?, Duration::ZERO);

        let (stats, outcome) = drawing.stats(&totals);
        let asked = stats.triangles + segments;
        if outcome != Outcome::Complete {
            return Ok((Vec::new(), outcome));
        } else if asked <= std::mem::replace(&mut room, asked) {
            let mut triangles: Vec<[Corner; 3]> = buffer.read()?;
            triangles.extend(
                of_meshes
                    .map(|own| own.read())
                    .transpose()?
                    .into_iter()
                    .flatten(),
            );
            if triangles.len() as u64 <= asked {
                return Ok((triangles, outcome));
            }
            break;
        }
    }
    Err(Error::Device(format!(
        "{} made more than the {room} triangles and segments that were asked of it",
        gpu.info().name,
    )))
}

/// Mesh shaders have no transform feedback, and write their triangles to `Captured` in parametric/meshlet.glsl.
struct MeshCapture {
    buffer: Buffer,
    /// All those of the scene, with the buffer bound.
    draws: Vec<Draw>,
}

impl MeshCapture {
    fn new(gpu: &Gpu, drawing: &Drawing, room: u64) -> Result<Option<Self>> {
        if !drawing
            .passes
            .scene
            .iter()
            .any(|draw| draw.pipeline.is_mesh())
        {
            return Ok(None);
        }
        let size = size_of::<[Corner; 3]>() as u64;
        let most = (u64::from(gpu.info().limits.max_storage_range) - 4) / size;
        if room > most {
            return Err(Error::Device(format!(
                "{} can hand back at most {most} triangles of mesh shaders",
                gpu.info().name
            )));
        }
        let (buffer, mut draws) = (
            Buffer::zeroed(gpu, "triangles of mesh shaders", 4 + room * size)?,
            drawing.passes.scene.clone(),
        );
        for draw in &mut draws {
            draw.buffers
                .push((CAPTURED_BINDING, Data::Resident(buffer.clone())));
        }
        Ok(Some(Self { buffer, draws }))
    }

    /// In an order that does not depend on how the device schedules.
    fn read(&self) -> Result<Vec<[Corner; 3]>> {
        let words: Vec<u32> = self.buffer.read()?;
        let (all, _) = words[1..].as_chunks::<{ size_of::<[Corner; 3]>() / 4 }>();
        let mut triangles = all[..all.len().min(words[0] as usize)].to_vec();
        triangles.par_sort_unstable();
        Ok(bytemuck::cast_slice(triangles.as_flattened()).to_vec())
    }
}

fn planned_for_device(
    gpu: &Gpu,
    drawing: &mut Drawing,
    lens: &Lens,
) -> Result<(Vec<[Corner; 3]>, Outcome)> {
    let mut frames = Frames::new(gpu)?;
    let mut frame = frames.begin()?;
    drawing.record_prepasses(&mut frame)?;
    drawing.record_reports(&mut frame)?;
    for batch in &drawing.passes.uncaptured {
        frame.read_back(&batch.command)?;
        frame.read_back(&batch.pieces)?;
    }
    let (id, mut totals) = (frame.submit()?, Totals::default());
    let results = frames.wait(id)?;
    totals.add(&results, Duration::ZERO);

    let mut triangles = std::mem::take(&mut drawing.passes.planned);
    let lists = results.readbacks[drawing.passes.reports.len()..].chunks(2);
    for (batch, words) in drawing.passes.uncaptured.iter().zip(lists) {
        let pieces: &[Piece] = bytemuck::cast_slice(&words[1]);
        for piece in pieces.iter().take((words[0][0] * words[0][1]) as usize) {
            let Some(chart) = batch.charts.get(piece.span as usize) else {
                return Err(Error::Device(format!(
                    "{} planned a patch of no surface",
                    gpu.info().name
                )));
            };
            let corner =
                |site| Corner::at(Vertex::Site(site), chart, [batch.plot, piece.span], lens);
            let own = piece.triangles(chart.map.subdivision().is_some());
            triangles.extend(own.into_iter().map(|sites| sites.map(corner)));
        }
    }
    Ok((triangles, drawing.stats(&totals).1))
}
