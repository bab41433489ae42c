//! Compute, buffers, uploads and textures.

use super::*;

const SCALE_AND_ADD: &str = "
    layout(binding = 0) uniform Scale { uint scale; uint offset; };
    layout(binding = 1) readonly buffer Terms { uint terms[]; };
    layout(binding = 3) buffer Sums { uint sums[]; };
    void main() {
        uint i = gl_GlobalInvocationID.x;
        if (i < terms.length()) sums[i] += scale * terms[i] + offset;
    }";

fn compute(gpu: &Gpu, body: &str) -> Result<ComputePipeline> {
    ComputePipeline::new(gpu, &shader(Stage::Compute, body))
}

#[test]
fn each_dispatch_sees_the_one_before() {
    with_gpu(|gpu, frames| {
        let pipeline = compute(gpu, SCALE_AND_ADD)?;
        let terms = Buffer::from_data(gpu, "terms", &[1u32, 2, 3])?;
        let middle = Buffer::zeroed(gpu, "middle", 12)?;
        let sums = Buffer::zeroed(gpu, "sums", 12)?;
        let mut frame = frames.begin()?;
        let common = Inputs::new().buffer(0, &frame.upload(&[10u32, 1])?);
        let step = |from, to| common.clone().buffer(1, from).buffer(3, to).buffer(9, to);
        frame.dispatch(&pipeline, &step(&terms, &middle), [3, 1, 1])?;
        frame.dispatch(&pipeline, &step(&middle, &sums), [3, 1, 1])?;
        let nothing = step(&terms, &sums).buffer(1, &frame.upload::<u32>(&[])?);
        frame.dispatch(&pipeline, &nothing, [3, 1, 1])?;

        assert_fails(
            frame.dispatch(&pipeline, &common, [1; 3]),
            "binding 1 (Terms)",
        );
        let short = step(&terms, &sums).buffer(0, &frame.upload(&[1u32])?);
        assert_fails(frame.dispatch(&pipeline, &short, [1; 3]), "needs 8 bytes");
        assert_fails(
            frame.dispatch(&pipeline, &nothing, [1, u32::MAX, 1]),
            "limit",
        );
        assert_fails(Buffer::zeroed(gpu, "huge", u64::MAX), "limit");
        frame.submit()?;

        assert_eq!(sums.read::<u32>()?, [111, 211, 311]);
        assert_eq!(middle.read::<u32>()?, [11, 21, 31]);
        Ok(())
    });
}

#[test]
fn pools_and_uploads_grow_and_then_memory_stays_flat() {
    with_gpu(|gpu, frames| {
        let sums = Buffer::zeroed(gpu, "sums", 4)?;
        let mut run = |dispatches: u32| {
            let pipeline = compute(gpu, SCALE_AND_ADD)?;
            let mut frame = frames.begin()?;
            for _ in 0..dispatches {
                let ones = frame.upload(&[1u32; 256])?;
                let inputs = Inputs::new()
                    .buffer(0, &ones)
                    .buffer(1, &ones)
                    .buffer(3, &sums);
                frame.dispatch(&pipeline, &inputs, [1; 3])?;
            }
            let id = frame.submit()?;
            frames.wait(id).map(|_| gpu.memory())
        };
        // 400 dispatches outgrow both the first descriptor pool and the first chunk.
        let small = run(1)?;
        run(400)?;
        let grown = run(400)?;
        assert!(grown.allocated_bytes > small.allocated_bytes);
        for _ in 0..4 {
            assert_eq!(run(400)?, grown);
        }
        assert_eq!(sums.read::<u32>()?, [2 * 2401]);
        Ok(())
    });
}

#[test]
fn an_upload_that_is_kept_is_not_overwritten() {
    with_gpu(|gpu, frames| {
        let pipeline = compute(gpu, SCALE_AND_ADD)?;
        let sums = Buffer::zeroed(gpu, "sums", 4)?;
        let kept = frames.begin()?.upload(&[7u32])?;
        let mut frame = frames.begin()?;
        let fresh = frame.upload(&[100u32, 0])?;
        let inputs = Inputs::new()
            .buffer(0, &fresh)
            .buffer(1, &kept)
            .buffer(3, &sums);
        frame.dispatch(&pipeline, &inputs, [1; 3])?;
        frame.submit()?;
        assert_eq!(sums.read::<u32>()?, [700]);
        Ok(())
    });
}

#[test]
fn each_round_runs_the_groups_that_the_last_one_asked_for() {
    const DOUBLING: &str = "
        layout(push_constant) uniform Round { uint number; };
        layout(binding = 0) buffer Rounds { uvec4 rounds[]; };
        void main() {
            atomicAdd(rounds[number].w, 1u);
            atomicAdd(rounds[number + 1u].x, 2u);
        }";
    with_gpu(|gpu, frames| {
        let (pipeline, state) = (compute(gpu, DOUBLING)?, Buffer::scratch(gpu, "state", 64)?);
        let counts = (0..3).map(|round| state.as_ref().part(16 * round, 12));
        let counts = counts.collect::<Result<Vec<_>>>()?;
        assert_fails(state.as_ref().part(60, 8), "beyond");

        let mut frame = frames.begin()?;
        let start = frame.upload(&[[3u32, 1, 1, 0], [0, 1, 1, 0], [0, 1, 1, 0], [0; 4]])?;
        frame.copy(&start, &state)?;
        frame.read_back(&counts[1])?;
        frame.dispatch_indirect(&pipeline, &Inputs::new().buffer(0, &state), &counts)?;
        frame.read_back(&state)?;
        let id = frame.submit()?;
        let [before, after] = &frames.wait(id)?.readbacks[..] else {
            panic!("two were read back");
        };
        assert_eq!(before, &[0, 1, 1]);
        assert_eq!([after[3], after[7], after[11], after[12]], [3, 6, 12, 24]);
        assert!(frames.is_idle());
        Ok(())
    });
}

#[test]
fn textures_are_sampled_in_two_and_three_dimensions() {
    const SAMPLE: &str = "
        layout(binding = 0) uniform sampler2D ramp;
        layout(binding = 1) uniform sampler3D cube;
        layout(binding = 2) buffer Samples { float samples[3]; };
        void main() {
            samples[0] = textureLod(ramp, vec2(0.5), 0.0).g;
            samples[1] = textureLod(ramp, vec2(1.25, 0.5), 0.0).g;
            samples[2] = textureLod(cube, vec3(1.25, 0.75, 0.75), 0.0).r;
        }";
    with_gpu(|gpu, frames| {
        let flat = TextureDesc {
            name: "ramp",
            size: TextureSize::D2([2, 1]),
            format: TextureFormat::Rgba8,
            filter: Filter::Linear,
            wrap: Wrap::Clamp,
        };
        let solid = TextureDesc {
            name: "cube",
            size: TextureSize::D3([2; 3]),
            format: TextureFormat::R32Float,
            filter: Filter::Nearest,
            wrap: Wrap::Repeat,
        };
        assert_fails(Texture::new(gpu, &flat, &[0; 7]), "needs 8 bytes");
        let ramp = Texture::new(gpu, &flat, &[0, 0, 0, 0, 0, 255, 0, 0])?;
        let values: [f32; 8] = std::array::from_fn(|i| i as f32);
        let cube = Texture::new(gpu, &solid, bytemuck::bytes_of(&values))?;
        let samples = Buffer::zeroed(gpu, "samples", 12)?;
        let pipeline = compute(gpu, SAMPLE)?;

        let mut frame = frames.begin()?;
        let inputs = Inputs::new().texture(0, &ramp).buffer(2, &samples);
        let wrong = inputs.clone().texture(1, &ramp);
        assert_fails(frame.dispatch(&pipeline, &wrong, [1; 3]), "Texture3D");
        frame.dispatch(&pipeline, &inputs.texture(1, &cube), [1; 3])?;
        frame.submit()?;
        let samples = samples.read::<f32>()?;
        assert!((samples[0] - 0.5).abs() < 0.01, "{samples:?}");
        assert_eq!(samples[1..], [1.0, 6.0]);
        Ok(())
    });
}
