//! Tests on a real device, under the validation layer. With no device they fail.

mod capture;
mod data;
mod device;
mod drawing;
mod faults;
mod queries;
mod shaders;
mod window;

use crate::*;

const SIDE: u32 = 16;
const BLACK: Load = Load::Clear([0.0, 0.0, 0.0, 1.0]);

/// Covers the viewport at the given depth.
const COVER: &str = "
    layout(binding = 0) uniform Cover { vec4 color; float depth; };
    void main() {
        vec2 corner = vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1);
        gl_Position = vec4(4.0 * corner - 1.0, depth, 1.0);
    }";
const GIVEN_COLOR: &str = "
    layout(binding = 0) uniform Cover { vec4 color; };
    layout(location = 0) out vec4 result;
    void main() { result = color; }";
const WHITE: &str = "layout(location = 0) out vec4 result; void main() { result = vec4(1.0); }";
const NOTHING: &str = "void main() {}";
/// With [`QUAD_EVALUATION`], turns each patch into 32 triangles that cover the viewport.
const QUAD_CONTROL: &str = "
    layout(vertices = 1) out;
    void main() {
        for (int i = 0; i < 4; i++) gl_TessLevelOuter[i] = 4.0;
        gl_TessLevelInner[0] = gl_TessLevelInner[1] = 4.0;
    }";
const QUAD_EVALUATION: &str = "
    layout(quads) in;
    void main() { gl_Position = vec4(2.0 * gl_TessCoord.xy - 1.0, 0.5, 1.0); }";

fn open(masked: &[Feature]) -> Gpu {
    Gpu::new(&GpuDesc {
        validate: true,
        masked: masked.to_vec(),
        ..Default::default()
    })
    .unwrap()
}

/// Runs `test` on a device of its own, and fails on any validation message or leak.
fn with_masked(masked: &[Feature], test: impl FnOnce(&Gpu, &mut Frames) -> Result<()>) {
    let gpu = open(masked);
    let log = gpu.validation_log();
    test(&gpu, &mut Frames::new(&gpu).unwrap()).unwrap();
    drop(gpu);
    assert_eq!(log.finish(), Vec::<String>::new());
}

fn with_gpu(test: impl FnOnce(&Gpu, &mut Frames) -> Result<()>) {
    with_masked(&[], test);
}

fn shader(stage: Stage, body: &str) -> Shader {
    let source = format!("#version 450\n{body}");
    compile(stage, "test", &source, &[], |_| None).unwrap()
}

fn pipeline(gpu: &Gpu, stages: &[(Stage, &str)], desc: GraphicsDesc) -> Result<GraphicsPipeline> {
    let shaders: Vec<_> = stages
        .iter()
        .map(|&(stage, body)| shader(stage, body))
        .collect();
    let shaders = &shaders.iter().collect::<Vec<_>>();
    GraphicsPipeline::new(gpu, &GraphicsDesc { shaders, ..desc })
}

fn cover_pipeline(gpu: &Gpu, desc: GraphicsDesc) -> Result<GraphicsPipeline> {
    pipeline(
        gpu,
        &[(Stage::Vertex, COVER), (Stage::Fragment, GIVEN_COLOR)],
        desc,
    )
}

/// Binds these numbers as uniform block 0.
fn uniforms(gpu: &Gpu, numbers: &[f32]) -> Inputs {
    Inputs::new().buffer(0, &Buffer::from_data(gpu, "uniforms", numbers).unwrap())
}

fn cover_inputs(gpu: &Gpu, [r, g, b, a]: [f32; 4], depth: f32) -> Inputs {
    uniforms(gpu, &[r, g, b, a, depth])
}

fn quad_pipeline(gpu: &Gpu, polygon_mode: PolygonMode) -> Result<GraphicsPipeline> {
    let stages = [
        (Stage::Vertex, NOTHING),
        (Stage::TessControl, QUAD_CONTROL),
        (Stage::TessEvaluation, QUAD_EVALUATION),
        (Stage::Fragment, WHITE),
    ];
    let desc = GraphicsDesc {
        topology: Topology::Patches(1),
        polygon_mode,
        ..Default::default()
    };
    pipeline(gpu, &stages, desc)
}

fn target(gpu: &Gpu, samples: u32) -> Result<Target> {
    Target::new(
        gpu,
        &TargetDesc {
            name: "picture",
            size: [SIDE; 2],
            samples,
        },
    )
}

/// The pixels, indexed by row and then column.
fn picture(target: &Target) -> Result<Vec<[[u8; 4]; SIDE as usize]>> {
    Ok(bytemuck::cast_slice(&target.read_rgba()?).to_vec())
}

#[track_caller]
fn assert_fails<T>(result: Result<T>, expected: &str) {
    let message = result.map(drop).unwrap_err().to_string();
    assert!(message.contains(expected), "{message}");
}
