//! Passes without attachments.

use super::*;

const FROM_VERTICES: &str = "
    layout(binding = 0) uniform Tag { float tag; };
    layout(location = 0, xfb_buffer = 0, xfb_offset = 0) out vec3 captured;
    void main() { captured = vec3(gl_VertexIndex, 0.0, tag); }";
const FROM_TESSELLATION: &str = "
    layout(quads) in;
    layout(location = 0, xfb_buffer = 0, xfb_offset = 0) out vec3 captured;
    void main() { captured = vec3(gl_TessCoord.xy, 2.0); gl_Position = vec4(0.0); }";
const FROM_GEOMETRY: &str = "
    layout(points) in;
    layout(triangle_strip, max_vertices = 4) out;
    layout(location = 0, xfb_buffer = 0, xfb_offset = 0) out vec3 captured;
    void main() {
        for (int i = 0; i < 4; i++) { captured = vec3(i, 0.0, 3.0); EmitVertex(); }
    }";
const POINT: &str = "void main() { gl_PointSize = 1.0; }";
const TRIANGLE_BYTES: u64 = 36;

fn shaped(topology: Topology) -> GraphicsDesc<'static> {
    GraphicsDesc {
        topology,
        ..Default::default()
    }
}

#[test]
fn different_pipelines_append_to_one_buffer() {
    with_gpu(|gpu, frames| {
        let vertices = pipeline(gpu, &[(Stage::Vertex, FROM_VERTICES)], Default::default())?;
        let stages = [
            (Stage::Vertex, NOTHING),
            (Stage::TessControl, QUAD_CONTROL),
            (Stage::TessEvaluation, FROM_TESSELLATION),
        ];
        let quads = pipeline(gpu, &stages, shaped(Topology::Patches(1)))?;
        let stages = [(Stage::Vertex, POINT), (Stage::Geometry, FROM_GEOMETRY)];
        let strips = pipeline(gpu, &stages, shaped(Topology::Points))?;
        let buffer = CaptureBuffer::new(gpu, "triangles", 100 * TRIANGLE_BYTES)?;
        assert!(buffer.read::<u8>()?.is_empty());

        // The second round shows that a capture starts afresh.
        for _ in 0..2 {
            let mut frame = frames.begin()?;
            let mut pass = frame.begin_capture("export", &buffer)?;
            pass.begin_statistics("export")?;
            pass.draw(&vertices, &uniforms(gpu, &[1.0]), 0..6, 0..1)?;
            pass.draw(&quads, &Inputs::new(), 0..1, 0..2)?;
            pass.draw(&strips, &Inputs::new(), 0..1, 0..1)?;
            pass.draw(&vertices, &uniforms(gpu, &[4.0]), 0..3, 0..1)?;
            pass.end();
            let id = frame.submit()?;

            let results = frames.wait(id)?;
            let statistics = results.statistics("export").unwrap();
            assert_eq!(statistics.get(Counter::GeometryPrimitives), Some(2));
            let tags: Vec<_> = buffer.read::<[f32; 3]>()?.iter().map(|v| v[2]).collect();
            assert_eq!(
                tags,
                [&[1.0; 6][..], &[2.0; 192], &[3.0; 6], &[4.0; 3]].concat()
            );
        }
        Ok(())
    });
}

#[test]
fn a_full_buffer_holds_whole_primitives() {
    with_gpu(|gpu, frames| {
        let vertices = pipeline(gpu, &[(Stage::Vertex, FROM_VERTICES)], Default::default())?;
        let silent = pipeline(gpu, &[(Stage::Vertex, NOTHING)], Default::default())?;
        let buffer = CaptureBuffer::new(gpu, "small", 3 * TRIANGLE_BYTES + 12)?;
        let inputs = uniforms(gpu, &[1.0]);
        let mut frame = frames.begin()?;
        let mut pass = frame.begin_capture("export", &buffer)?;
        assert_fails(pass.draw(&silent, &inputs, 0..3, 0..1), "no xfb outputs");
        pass.draw(&vertices, &inputs, 0..6, 0..1)?;
        pass.draw(&vertices, &inputs, 0..30, 0..1)?;
        pass.end();
        frame.submit()?;
        assert_eq!(buffer.read::<u8>()?.len() as u64, 3 * TRIANGLE_BYTES);
        Ok(())
    });
}
