//! Compilation and reflection.

use super::*;

fn layout(members: &[Member]) -> Vec<(&str, u32, u32)> {
    members
        .iter()
        .map(|m| (&*m.name, m.offset, m.size))
        .collect()
}

#[test]
fn reflection_gives_names_offsets_and_unpadded_sizes() {
    let shader = shader(
        Stage::Vertex,
        "struct Patch { vec4 box; uint chart; };
        struct Pair { float a; float b; };
        layout(binding = 2) uniform View { mat4 m; vec3 eye; float near; vec4 p[2]; vec2 size; } v;
        layout(binding = 0) readonly buffer Patches { uint count; Patch patches[]; };
        layout(binding = 5) uniform sampler2D unused;
        layout(binding = 6) readonly buffer Nested { vec2 shift; Pair pair; uint id; };
        layout(location = 3) in ivec2 cell;
        layout(location = 1) in vec3 position;
        void main() { gl_Position = v.m * vec4(position, gl_VertexIndex); }",
    );
    let reflection = shader.reflection();
    let bindings: Vec<_> = (reflection.bindings.iter())
        .map(|b| (b.number, &*b.name, b.kind, b.block.size))
        .collect();
    let expected = [
        (0, "Patches", BindingKind::Storage, 16),
        (2, "View", BindingKind::Uniform, 120),
        (5, "unused", BindingKind::Texture2D, 0),
        (6, "Nested", BindingKind::Storage, 20),
    ];
    assert_eq!(bindings, expected);
    assert_eq!(
        layout(&reflection.binding(2).unwrap().block.members),
        [
            ("m", 0, 64),
            ("eye", 64, 12),
            ("near", 76, 4),
            ("p", 80, 32),
            ("size", 112, 8)
        ]
    );
    let members = &reflection.binding(0).unwrap().block.members;
    let patches = members.iter().find(|m| m.name == "patches").unwrap();
    assert_eq!(layout(&patches.members), [("box", 0, 16), ("chart", 16, 4)]);
    assert_eq!(
        layout(&reflection.binding(6).unwrap().block.members),
        [("shift", 0, 8), ("pair", 8, 8), ("id", 16, 4)]
    );
    let inputs: Vec<_> = (reflection.vertex_inputs.iter())
        .map(|i| (i.location, i.scalar, i.components, i.offset))
        .collect();
    assert_eq!(inputs, [(1, Scalar::Float, 3, 0), (3, Scalar::Int, 2, 12)]);
    assert_eq!(reflection.vertex_stride(), 20);
}

#[test]
fn includes_and_defines_reach_the_compiler() {
    let source = "#version 450\n#include \"common/block.glsl\"\nvoid main() {}";
    let block = "layout(binding = SLOT) uniform Block { float x; };";
    let include = |path: &str| (path == "common/block.glsl").then(|| block.into());
    let shader = compile(Stage::Compute, "a.comp", source, &[("SLOT", "7")], include).unwrap();
    assert_eq!(shader.reflection().bindings[0].number, 7);
    assert_fails(
        compile(Stage::Compute, "a.comp", source, &[], include),
        "common/block.glsl:1",
    );
}

#[test]
fn bad_sources_are_errors() {
    let attempt = |body: &str| {
        let source = format!("#version 450\n{body}\nvoid main() {{}}");
        let include = |path: &str| (path == "loop").then(|| "#include \"loop\"\n".into());
        compile(Stage::Vertex, "bad.vert", &source, &[], include)
    };
    assert_fails(attempt("float x = y;"), "bad.vert:2");
    assert_fails(attempt("\0"), "NUL");
    assert_fails(
        attempt("layout(push_constant) uniform P { float x; };"),
        "push constants",
    );
    assert_fails(attempt("#include \"absent\""), "no GLSL file");
    assert_fails(attempt("#include \"loop\""), "too deeply");
    assert_fails(
        attempt("layout(set = 1, binding = 0) uniform sampler2D s;"),
        "set 0",
    );
    assert_fails(
        attempt("layout(binding = 0) uniform samplerCube s;"),
        "sampler2D",
    );
    assert_fails(
        attempt("layout(location = 0) in mat4 m;"),
        "scalar or vector",
    );
}

#[test]
fn a_module_that_preserves_nan_is_valid_and_sees_one() {
    const TEST: &str = "
        layout(binding = 0) buffer Numbers { float x[]; };
        void main() { x[0] = isnan(x[0] - x[1]) ? 1.0 : 2.0; }";
    let plain = shader(Stage::Compute, TEST);
    let has_mode = |words: &[u32]| words.windows(2).any(|operands| operands == [4461, 32]);
    assert!(!has_mode(plain.spirv()) && has_mode(&crate::spirv::preserving_nan(plain.spirv())));
    with_gpu(|gpu, frames| {
        assert!(gpu.info().has(Feature::NanPreserve));
        let pipeline = ComputePipeline::new(gpu, &plain)?;
        let numbers = Buffer::from_data(gpu, "numbers", &[f32::INFINITY; 2])?;
        let mut frame = frames.begin()?;
        frame.dispatch(&pipeline, &Inputs::new().buffer(0, &numbers), [1; 3])?;
        frame.submit()?;
        assert_eq!(numbers.read::<f32>()?[0], 1.0);
        Ok(())
    });
}

#[test]
fn pipelines_are_built_on_one_thread_while_another_draws() {
    with_gpu(|gpu, frames| {
        let target = target(gpu, 1)?;
        let (sender, receiver) = std::sync::mpsc::channel();
        let worker_gpu = gpu.clone();
        let worker = std::thread::spawn(move || {
            warm_up_compiler();
            for _ in 0..5 {
                sender
                    .send(cover_pipeline(&worker_gpu, Default::default()))
                    .unwrap();
            }
        });
        for (pipeline, step) in receiver.iter().zip(1..) {
            let inputs = cover_inputs(gpu, [step as f32 / 255.0; 4], 0.5);
            let mut frame = frames.begin()?;
            frame
                .begin_pass("step", &target, BLACK)?
                .draw(&pipeline?, &inputs, 0..3, 0..1)?;
            frame.submit()?;
        }
        worker.join().unwrap();
        assert_eq!(picture(&target)?[0][0], [5; 4]);
        Ok(())
    });
}
