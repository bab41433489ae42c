//! Passes, pipeline state and readback.

use super::*;

const POSITION: &str = "
    layout(location = 0) in vec2 position;
    void main() { gl_Position = vec4(position, 0.5, 1.0); }";

#[test]
fn a_triangle_has_grey_edges_only_when_multisampled() {
    with_gpu(|gpu, frames| {
        for samples in [1, 4] {
            let stages = [(Stage::Vertex, POSITION), (Stage::Fragment, WHITE)];
            let pipeline = pipeline(
                gpu,
                &stages,
                GraphicsDesc {
                    samples,
                    ..Default::default()
                },
            )?;
            let target = target(gpu, samples)?;
            let mut frame = frames.begin()?;
            let corners = frame.upload(&[[-1.0f32, -1.0], [1.0, -1.0], [-1.0, 0.7]])?;
            let mut pass = frame.begin_pass("triangle", &target, BLACK)?;
            pass.draw(&pipeline, &Inputs::new().vertices(&corners), 0..3, 0..1)?;
            pass.end();
            // The triangle must survive a pass that keeps it.
            frame.begin_pass("nothing", &target, Load::Keep)?.end();
            frame.submit()?;

            let rows = picture(&target)?;
            assert_eq!(rows[0][12], [255; 4]);
            assert_eq!(rows[15][0], [0, 0, 0, 255]);
            let has_grey = rows.iter().flatten().any(|p| p[0] != 0 && p[0] != 255);
            assert_eq!(has_grey, samples > 1);
        }
        Ok(())
    });
}

#[test]
fn depth_bias_blending_and_areas_apply() {
    with_gpu(|gpu, frames| {
        let plain = GraphicsDesc::default();
        let opaque = cover_pipeline(gpu, plain)?;
        let depth_bias = Some(DepthBias {
            constant: -64.0,
            slope: 0.0,
        });
        let sunken = cover_pipeline(
            gpu,
            GraphicsDesc {
                depth_bias,
                ..plain
            },
        )?;
        let (blend, depth) = (Blend::Premultiplied, Depth::Off);
        let glass = cover_pipeline(
            gpu,
            GraphicsDesc {
                blend,
                depth,
                ..plain
            },
        )?;
        let target = target(gpu, 1)?;
        let (red, green) = ([1.0, 0.0, 0.0, 1.0], [0.0, 1.0, 0.0, 1.0]);
        let column = |x| Rect {
            x,
            y: -5,
            width: 4,
            height: 100,
        };

        let mut frame = frames.begin()?;
        let mut pass = frame.begin_pass("base", &target, BLACK)?;
        pass.draw(&opaque, &cover_inputs(gpu, red, 0.5), 0..3, 0..1)?;
        pass.end();
        let mut pass = frame.begin_pass("over", &target, Load::Keep)?;
        pass.draw(&opaque, &cover_inputs(gpu, green, 0.25), 0..3, 0..1)?;
        pass.draw(&sunken, &cover_inputs(gpu, green, 0.5), 0..3, 0..1)?;
        pass.end();
        let mut pass = frame.begin_pass("part", &target, Load::KeepWithin(column(4)))?;
        pass.draw(&opaque, &cover_inputs(gpu, green, 0.5), 0..3, 0..1)?;
        pass.end();
        let mut pass = frame.begin_pass("part", &target, Load::KeepWithin(column(8)))?;
        pass.draw(
            &glass,
            &cover_inputs(gpu, [0.0, 0.0, 0.2, 0.2], 0.0),
            0..3,
            0..1,
        )?;
        pass.end();
        frame.submit()?;

        let row = picture(&target)?[8];
        let expected = [
            [255, 0, 0, 255],
            [0, 255, 0, 255],
            [204, 0, 51, 255],
            [255, 0, 0, 255],
        ];
        assert_eq!([row[1], row[5], row[9], row[13]], expected);
        Ok(())
    });
}

#[test]
fn indexed_instances_read_packed_attributes() {
    const VERTEX: &str = "
        layout(location = 2) in uint column;
        layout(location = 0) in vec3 color;
        layout(location = 0) out vec3 shade;
        void main() {
            vec2 corner = vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1);
            gl_Position = vec4(corner.x + column - 1.0, 2.0 * corner.y - 1.0, 0.5, 1.0);
            shade = color;
        }";
    const FRAGMENT: &str = "
        layout(location = 0) in vec3 shade;
        layout(location = 0) out vec4 result;
        void main() { result = vec4(shade, 1.0); }";
    with_gpu(|gpu, frames| {
        let desc = GraphicsDesc {
            vertex_rate: VertexRate::Instance,
            ..Default::default()
        };
        let pipeline = pipeline(
            gpu,
            &[(Stage::Vertex, VERTEX), (Stage::Fragment, FRAGMENT)],
            desc,
        )?;
        let one = 1f32.to_bits();
        let instances = Buffer::from_data(gpu, "instances", &[[one, 0, 0, 1], [0, 0, one, 0]])?;
        let target = target(gpu, 1)?;
        let mut frame = frames.begin()?;
        let mut pass = frame.begin_pass("quads", &target, BLACK)?;
        let indices = pass.upload(&[0u32, 1, 2, 2, 1, 3])?;
        pass.draw_indexed(
            &pipeline,
            &Inputs::new().vertices(&instances),
            &indices,
            0..2,
        )?;
        pass.end();
        // The frame alone keeps these alive.
        drop((pipeline, instances, indices));
        frame.submit()?;
        let rows = picture(&target)?;
        assert_eq!(
            [rows[1][1], rows[14][14]],
            [[0, 0, 255, 255], [255, 0, 0, 255]]
        );
        Ok(())
    });
}

#[test]
fn line_mode_leaves_triangles_hollow() {
    with_gpu(|gpu, frames| {
        let target = target(gpu, 1)?;
        let mut lit = |mode| {
            let mut frame = frames.begin()?;
            let mut pass = frame.begin_pass("quad", &target, BLACK)?;
            pass.draw(&quad_pipeline(gpu, mode)?, &Inputs::new(), 0..1, 0..1)?;
            pass.end();
            frame.submit()?;
            Ok::<_, Error>(
                picture(&target)?
                    .iter()
                    .flatten()
                    .filter(|p| p[0] > 0)
                    .count(),
            )
        };
        assert_eq!(lit(PolygonMode::Fill)?, 256);
        assert!((64..220).contains(&lit(PolygonMode::Line)?));
        Ok(())
    });
}

#[test]
fn a_dropped_recording_changes_nothing_and_a_forgotten_pass_still_ends() {
    with_gpu(|gpu, frames| {
        let target = target(gpu, 4)?;
        let mut frame = frames.begin()?;
        std::mem::forget(frame.begin_pass("kept", &target, Load::Clear([1.0; 4]))?);
        assert_eq!(frame.submit()?, FrameId(0));

        let mut frame = frames.begin()?;
        frame
            .begin_pass("dropped", &target, BLACK)?
            .begin_statistics("dropped")?;
        drop(frame);
        assert_eq!(frames.begin()?.submit()?, FrameId(1));
        assert_eq!(frames.begin()?.submit()?, FrameId(2));
        assert_eq!(picture(&target)?[3][3], [255; 4]);
        Ok(())
    });
}

#[test]
fn a_target_is_copied_within_a_device_and_between_two() {
    with_gpu(|gpu, frames| {
        let drawn = target(gpu, 4)?;
        let mut frame = frames.begin()?;
        frame
            .begin_pass("fill", &drawn, Load::Clear([1.0, 0.0, 1.0, 1.0]))?
            .end();
        frame.submit()?;
        for copy in [target(gpu, 1)?, target(&open(&[]), 1)?] {
            copy.copy_from(&drawn, frames)?;
            assert_eq!(picture(&copy)?[15][2], [255, 0, 255, 255]);
        }
        assert_fails(drawn.copy_from(&drawn, frames), "another target");
        Ok(())
    });
}

#[test]
fn mistakes_are_errors_that_leave_the_frame_valid() {
    with_gpu(|gpu, frames| {
        let plain = GraphicsDesc::default();
        let cover = cover_pipeline(gpu, plain)?;
        let multisampled = cover_pipeline(
            gpu,
            GraphicsDesc {
                samples: 4,
                ..plain
            },
        )?;
        let meshes = pipeline(
            gpu,
            &[(Stage::Vertex, POSITION), (Stage::Fragment, WHITE)],
            plain,
        )?;
        let foreign = cover_pipeline(&open(&[]), plain)?;
        let patches = GraphicsDesc {
            topology: Topology::Patches(4),
            ..plain
        };
        assert_fails(cover_pipeline(gpu, patches), "both tessellation stages");
        assert_fails(pipeline(gpu, &[], plain), "no vertex shader");
        assert_fails(target(gpu, 3), "3 samples");
        let sized = |size| {
            Target::new(
                gpu,
                &TargetDesc {
                    name: "odd",
                    size,
                    samples: 1,
                },
            )
        };
        assert_fails(sized([100_000; 2]), "limit");
        assert_fails(sized([0, 5]), "zero");

        let target = target(gpu, 1)?;
        let inputs = cover_inputs(gpu, [1.0; 4], 0.5);
        let mut frame = frames.begin()?;
        let mut pass = frame.begin_pass("mistakes", &target, BLACK)?;
        assert_fails(
            pass.draw(&cover, &Inputs::new(), 0..3, 0..1),
            "(Cover) of pipeline is missing",
        );
        assert_fails(pass.draw(&multisampled, &inputs, 0..3, 0..1), "samples: 4");
        assert_fails(pass.draw(&foreign, &inputs, 0..3, 0..1), "another Gpu");
        assert_fails(pass.draw(&meshes, &inputs, 0..3, 0..1), "vertex buffer");
        let short = Inputs::new().vertices(&pass.upload(&[0f32; 5])?);
        assert_fails(pass.draw(&meshes, &short, 0..3, 0..1), "24 bytes");
        assert_fails(pass.set_viewport(Rect::default()), "empty");
        pass.draw(&cover, &inputs, 0..3, 0..1)?;
        pass.end();
        frame.submit()?;
        assert_eq!(picture(&target)?[0][0], [255; 4]);
        Ok(())
    });
}
