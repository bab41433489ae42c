//! Passes: runs of draws on one target, or on none.

use std::{ops::Range, sync::Arc};

use ash::vk;
use bytemuck::NoUninit;

use crate::{
    CaptureBuffer, Frame, GraphicsPipeline, Inputs, Load, Rect, Result, Slice, Target, Texture,
    VertexRate,
    commands::Commands,
    error::{Error, check_limit, ensure},
    pipeline::Output,
    target::{COLOR_LAYOUT, DEPTH_LAYOUT},
    texture::Sampled,
};

/// The task groups along one axis that every device allows.
const MOST_TASKS: u32 = 65_535;

/// A pass being recorded, and a timed scope of its name. Dropping it ends it, together with any
/// scopes and statistics begun in it.
pub struct Pass<'f, 'a> {
    pub(crate) frame: &'f mut Frame<'a>,
    output: Output,
    /// Nothing outside it may be drawn.
    pub(crate) area: vk::Rect2D,
    capture: Option<CaptureBuffer>,
    /// The number of open scopes, this pass's own included.
    scope_depth: usize,
}

/// What it takes to end a pass.
pub(crate) struct OpenPass {
    target: Option<Target>,
    output: Output,
    outer_scopes: usize,
}

impl<'a> Frame<'a> {
    /// Begins drawing on `target`, with a viewport that covers it.
    pub fn begin_pass(&mut self, name: &str, target: &Target, load: Load) -> Result<Pass<'_, 'a>> {
        let samples = target.samples();
        self.begin_on(name, target, load, Output::Target { samples })
    }

    /// The same for pipelines with [`Depth::Sampled`](crate::Depth::Sampled). Also returns the
    /// target's depth, which only this pass may read.
    pub fn begin_color_pass(
        &mut self,
        name: &str,
        target: &Target,
        load: Load,
    ) -> Result<(Pass<'_, 'a>, Texture)> {
        let samples = target.samples();
        let pass = self.begin_on(name, target, load, Output::Color { samples })?;
        Ok((pass, target.0.depth.clone()))
    }

    fn begin_on(
        &mut self,
        name: &str,
        target: &Target,
        load: Load,
        output: Output,
    ) -> Result<Pass<'_, 'a>> {
        if let Load::KeepWithin(rect) = load {
            let vk::Extent2D { width, height } = rect.clipped(target.size()).extent;
            ensure!(width > 0 && height > 0, "{rect:?} is outside the target");
        }
        let color = target.color_image();
        self.hold(&target.0, &color.handle.device)?;
        self.end_pass();
        color.transition(&self.slot().commands, Sampled::LAYOUT, COLOR_LAYOUT);
        let [color, depth] = target.attachments(load);
        let (size, has_depth) = (target.size(), matches!(output, Output::Target { .. }));
        if !has_depth {
            (target.0.depth.0.image).transition(
                &self.slot().commands,
                DEPTH_LAYOUT,
                Sampled::LAYOUT,
            );
        }
        let mut pass = self.open_pass(name, output, size, Some(target.clone()));
        if let Load::KeepWithin(rect) = load {
            pass.area = rect.clipped(size);
        }
        begin_rendering(
            &pass.frame.slot().commands,
            pass.area,
            &[color],
            has_depth.then_some(&depth),
        );
        pass.set_viewport(Rect::from_size(size))?;
        Ok(pass)
    }

    /// Begins a pass without attachments, for pipelines without a fragment shader. It empties
    /// `buffer`, and each draw appends its transform feedback.
    pub fn begin_capture(&mut self, name: &str, buffer: &CaptureBuffer) -> Result<Pass<'_, 'a>> {
        self.end_pass();
        self.hold(&buffer.0, &buffer.0.counter.handle.device)?;
        let commands = &self.slot().commands;
        commands.barrier();
        buffer.0.counter.record_zero(commands);
        let mut pass = self.open_pass(name, Output::Capture, [1, 1], None);
        pass.capture = Some(buffer.clone());
        pass.set_viewport(Rect::from_size([1, 1]))?;
        Ok(pass)
    }

    /// Unless `output` is a capture, the caller must begin rendering at once.
    pub(crate) fn open_pass(
        &mut self,
        name: &str,
        output: Output,
        size: [u32; 2],
        target: Option<Target>,
    ) -> Pass<'_, 'a> {
        let outer_scopes = self.slot().queries.timer.depth();
        self.slot().commands.barrier();
        self.begin_scope(name);
        self.pass = Some(OpenPass {
            target,
            output,
            outer_scopes,
        });
        Pass {
            frame: self,
            output,
            area: Rect::from_size(size).clipped(size),
            capture: None,
            scope_depth: outer_scopes + 1,
        }
    }

    /// Ends the open pass, if any.
    pub(crate) fn end_pass(&mut self) {
        let Some(pass) = self.pass.take() else {
            return;
        };
        let slot = self.slot();
        let (commands, queries) = (&slot.commands, &mut slot.queries);
        queries.end_statistics(commands);
        queries.timer.end_down_to(commands, pass.outer_scopes + 1);
        if pass.output != Output::Capture {
            end_rendering(commands);
        }
        if let Some(target) = pass.target {
            (target.color_image()).transition(commands, COLOR_LAYOUT, Sampled::LAYOUT);
            if matches!(pass.output, Output::Color { .. }) {
                (target.0.depth.0.image).transition(commands, Sampled::LAYOUT, DEPTH_LAYOUT);
            }
        }
        queries.timer.end_down_to(commands, pass.outer_scopes);
    }
}

impl Pass<'_, '_> {
    /// See [`Frame::upload`].
    pub fn upload<T: NoUninit>(&mut self, data: &[T]) -> Result<Slice> {
        self.frame.upload(data)
    }

    /// Maps clip space to `rect`, which may reach beyond the target. Clip-space y points down.
    pub(crate) fn set_viewport(&mut self, rect: Rect) -> Result<()> {
        let commands = self.frame.slot().commands.raw;
        let device = &self.frame.device;
        let [max_width, max_height] = device.limits().max_viewport;
        check_limit(format_args!("a viewport's width"), rect.width, max_width)?;
        check_limit(format_args!("a viewport's height"), rect.height, max_height)?;
        let [x, y] = [rect.x as f32, rect.y as f32];
        let [width, height] = [rect.width as f32, rect.height as f32];
        let [low, high] = device.adapter.limits.viewport_bounds_range;
        ensure!(
            width.min(height) > 0.0 && x.min(y) >= low && (x + width).max(y + height) <= high,
            "the viewport {rect:?} is empty or outside {low} to {high}"
        );
        let viewport = vk::Viewport {
            x,
            y,
            width,
            height,
            min_depth: 0.0,
            max_depth: 1.0,
        };
        // SAFETY: the buffer is recording, the viewport is within the limits, and the scissor is
        // the render area.
        unsafe {
            device.raw.cmd_set_viewport(commands, 0, &[viewport]);
            device.raw.cmd_set_scissor(commands, 0, &[self.area]);
        }
        Ok(())
    }

    /// Draws a range of vertices for each of a range of instances.
    pub fn draw(
        &mut self,
        pipeline: &GraphicsPipeline,
        inputs: &Inputs,
        vertices: Range<u32>,
        instances: Range<u32>,
    ) -> Result<()> {
        self.bind(pipeline, inputs, vertices.end, instances.end)?;
        let (count, copies) = (vertices.len() as u32, instances.len() as u32);
        self.record(pipeline, count.min(copies), |device, commands| {
            // SAFETY: `bind` checked and bound all that the pipeline reads.
            unsafe { device.cmd_draw(commands, count, copies, vertices.start, instances.start) }
        });
        Ok(())
    }

    /// Draws all the `u32` in `indices` for each of a range of instances.
    pub fn draw_indexed(
        &mut self,
        pipeline: &GraphicsPipeline,
        inputs: &Inputs,
        indices: &impl AsRef<Slice>,
        instances: Range<u32>,
    ) -> Result<()> {
        let indices = indices.as_ref();
        let (buffer, offset, size) = (indices.buffer.handle.raw, indices.offset, indices.size());
        ensure!(
            (offset | size).is_multiple_of(4),
            "indices must be whole u32"
        );
        check_limit(format_args!("the index count"), size / 4, u32::MAX)?;
        self.frame.hold_slice(indices)?;
        self.bind(pipeline, inputs, 0, instances.end)?;
        let (count, copies) = ((size / 4) as u32, instances.len() as u32);
        self.record(pipeline, count.min(copies), |device, commands| {
            // SAFETY: as in `draw`; the frame holds the indices, and robust buffer access
            // confines any that are too large.
            unsafe {
                device.cmd_bind_index_buffer(commands, buffer, offset, vk::IndexType::UINT32);
                device.cmd_draw_indexed(commands, count, copies, 0, 0, instances.start);
            }
        });
        Ok(())
    }

    /// Draws what `command` holds by then: the counts of vertices and of instances, then two zeros.
    pub fn draw_indirect(
        &mut self,
        pipeline: &GraphicsPipeline,
        inputs: &Inputs,
        command: &Slice,
    ) -> Result<()> {
        command.check_command(4)?;
        self.frame.hold_slice(command)?;
        self.bind(pipeline, inputs, 0, 0)?;
        let (buffer, offset) = (command.buffer.handle.raw, command.offset);
        self.record(pipeline, 1, |device, commands| {
            // SAFETY: as in `draw_indexed`; the frame holds the command, which is aligned.
            unsafe { device.cmd_draw_indirect(commands, buffer, offset, 1, 0) }
        });
        Ok(())
    }

    /// Starts so many columns and rows of a mesh pipeline's work groups. In a capture pass its shaders
    /// have to write what they make to a buffer of their own.
    pub fn draw_tasks(
        &mut self,
        pipeline: &GraphicsPipeline,
        inputs: &Inputs,
        [columns, rows]: [u32; 2],
    ) -> Result<()> {
        check_limit(
            format_args!("a side of the task groups"),
            columns.max(rows),
            MOST_TASKS,
        )?;
        check_limit(
            format_args!("the count of task groups"),
            columns * rows,
            1_u32 << 22,
        )?;
        self.bind_mesh(pipeline, inputs)?;
        let device = Arc::clone(&self.frame.device);
        self.record(pipeline, columns.min(rows), |_, commands| {
            // SAFETY: a mesh pipeline is bound, so the extension is enabled, and every device allows these counts.
            unsafe { device.mesh.cmd_draw_mesh_tasks(commands, columns, rows, 1) }
        });
        Ok(())
    }

    /// The same with the three counts that `command` holds by then.
    pub fn draw_tasks_indirect(
        &mut self,
        pipeline: &GraphicsPipeline,
        inputs: &Inputs,
        command: &Slice,
    ) -> Result<()> {
        command.check_command(3)?;
        self.frame.hold_slice(command)?;
        self.bind_mesh(pipeline, inputs)?;
        let (device, buffer) = (Arc::clone(&self.frame.device), command.buffer.handle.raw);
        self.record(pipeline, 1, |_, commands| {
            // SAFETY: as in `draw_tasks`; the frame holds the command, which is aligned.
            unsafe {
                device
                    .mesh
                    .cmd_draw_mesh_tasks_indirect(commands, buffer, command.offset, 1, 0)
            }
        });
        Ok(())
    }

    /// See [`Frame::begin_scope`].
    pub fn begin_scope(&mut self, name: &str) {
        let slot = self.frame.slot();
        slot.queries.timer.begin(&slot.commands, name);
    }

    /// Closes the innermost scope begun in this pass, if any.
    pub fn end_scope(&mut self) {
        let slot = self.frame.slot();
        slot.queries.timer.end(&slot.commands, self.scope_depth);
    }

    /// Starts counting over draws. Statistics do not nest, and a frame holds 128. Without the
    /// feature there is no error and no result.
    pub fn begin_statistics(&mut self, name: &str) -> Result<()> {
        let slot = self.frame.slot();
        slot.queries.statistics.begin(&slot.commands, name)
    }

    /// The same for mesh pipelines, which must not draw while the other counters run.
    pub fn begin_mesh_statistics(&mut self, name: &str) -> Result<()> {
        let slot = self.frame.slot();
        (slot.queries.of_meshes.iter_mut()).try_for_each(|spans| spans.begin(&slot.commands, name))
    }

    /// Stops counting. Ending the pass does so too.
    pub fn end_statistics(&mut self) {
        let slot = self.frame.slot();
        slot.queries.end_statistics(&slot.commands);
    }

    /// Ends the pass, as dropping it does.
    pub fn end(self) {}

    fn check(&self, pipeline: &GraphicsPipeline, is_mesh: bool) -> Result<()> {
        let name = &pipeline.pipeline.name;
        ensure!(
            pipeline.is_mesh == is_mesh,
            "{name} takes the other kind of draw"
        );
        ensure!(
            pipeline.output == self.output,
            "{name} was made for {:?}, but the pass is {:?}",
            pipeline.output,
            self.output
        );

        Ok(())
    }

    fn bind_mesh(&mut self, pipeline: &GraphicsPipeline, inputs: &Inputs) -> Result<()> {
        self.check(pipeline, true)?;
        self.frame.bind(&pipeline.pipeline, inputs)
    }

    fn bind(
        &mut self,
        pipeline: &GraphicsPipeline,
        inputs: &Inputs,
        vertices: u32,
        instances: u32,
    ) -> Result<()> {
        let name = &pipeline.pipeline.name;
        self.check(pipeline, false)?;
        ensure!(
            self.capture.is_none() || pipeline.has_transform_feedback,
            "{name} has no xfb outputs to capture"
        );
        if pipeline.vertex_stride > 0 {
            let missing = || Error::Usage(format!("{name} needs a vertex buffer"));
            let slice = inputs.vertices.as_ref().ok_or_else(missing)?;
            let elements = match pipeline.vertex_rate {
                VertexRate::Vertex => vertices,
                VertexRate::Instance => instances,
            };
            let needed = u64::from(elements) * u64::from(pipeline.vertex_stride);
            ensure!(
                slice.size() >= needed && slice.offset.is_multiple_of(4),
                "{name} needs {needed} bytes of vertices at a multiple of 4, not {} at {}",
                slice.size(),
                slice.offset
            );
            self.frame.hold_slice(slice)?;
            let (commands, buffer) = (self.frame.slot().commands.raw, slice.buffer.handle.raw);
            let device = &self.frame.device.raw;
            // SAFETY: the frame holds the buffer, and every slice starts inside its buffer.
            unsafe { device.cmd_bind_vertex_buffers(commands, 0, &[buffer], &[slice.offset]) };
        }
        self.frame.bind(&pipeline.pipeline, inputs)
    }

    fn record(
        &mut self,
        pipeline: &GraphicsPipeline,
        count: u32,
        draw: impl FnOnce(&ash::Device, vk::CommandBuffer),
    ) {
        if count == 0 {
            return;
        }
        let commands = &self.frame.slot().commands;
        let draw = || draw(&commands.device().raw, commands.raw);
        let Some(capture) = &self.capture else {
            return draw();
        };
        // Resuming transform feedback takes a barrier on its counter, and dynamic rendering
        // allows none inside, so each draw gets a rendering of its own.
        commands.barrier();
        begin_rendering(commands, self.area, &[], None);
        if pipeline.is_mesh {
            draw();
        } else {
            // SAFETY: `bind` checked the pipeline, and `begin_capture` held the stream.
            unsafe { capture.0.append(commands, draw) };
        }
        end_rendering(commands);
    }
}

impl Drop for Pass<'_, '_> {
    fn drop(&mut self) {
        self.frame.end_pass();
    }
}

pub(crate) fn begin_rendering(
    commands: &Commands,
    area: vk::Rect2D,
    colors: &[vk::RenderingAttachmentInfo<'_>],
    depth: Option<&vk::RenderingAttachmentInfo<'_>>,
) {
    let mut info = vk::RenderingInfo::default()
        .render_area(area)
        .layer_count(1)
        .color_attachments(colors);
    if let Some(depth) = depth {
        info = info.depth_attachment(depth);
    }
    // SAFETY: no rendering is open, and the attachments are held, cover the area and are in the
    // layouts that they name.
    unsafe { (commands.device().rendering).cmd_begin_rendering(commands.raw, &info) }
}

fn end_rendering(commands: &Commands) {
    // SAFETY: rendering is open, and the queries begun in it have ended.
    unsafe { commands.device().rendering.cmd_end_rendering(commands.raw) }
}
