//! Every operator gives the same on the device as in `f64`.

use versine_gpu::{Buffer, ComputePipeline, Frames, Gpu, GpuDesc, Inputs, Stage};
use versine_lang::{
    Arithmetic, BUILTINS, GlslFunction, LoopLimits, Source, Tape, compile, emit_glsl,
};

const OPERATORS: &[&str] = &[
    "x + y",
    "x - y",
    "x*y",
    "x/y",
    "-x",
    "x^y",
    "x^2",
    "x^3",
    "x^-3",
    "x^7.0",
    "x^0.5",
    "x^1.5",
    "x^floor(y)",
    "(-2)^y",
    "x^k",
    "E^x",
    "if x < y then x else y*k",
    "if x <= y or y > 1 then 1 else 0",
    "if x == y and !(x >= 2) then 1 else 0",
    "if x != y then sqrt(x) else 0",
    "sin(100*round(x*64))",
    "cos(100*round(x*64))",
    "besselj(floor(y), 3*x)",
    "re(sqrt(x + I*y))",
    "im(tan(x + I*y))",
    "abs((x + I*y)^5 - 1)",
    "sum(x^j/gamma(j + 1), j, 0, k + 1)",
];

pub const HARNESS: &str = "#version 450
    layout(local_size_x = 1) in;
    layout(std430, binding = 0) buffer Data { vec4 rows[]; };
    layout(std430, binding = 1) readonly buffer Uniforms { float uniforms[]; };
    #define UNIFORM(i) uniforms[i]
    #include \"common/operators.glsl\"
    #include \"generated\"
    void main() {
        float result[1];
        tested(rows[gl_GlobalInvocationID.x].xy, result);
        rows[gl_GlobalInvocationID.x].z = result[0];
    }";

/// Runs `harness` once on each row, with `code` as its generated part, and returns the rows.
pub fn on_device(
    gpu: &Gpu,
    harness: &str,
    code: &str,
    uniforms: &[f32],
    rows: &[[f32; 4]],
) -> Vec<[f32; 4]> {
    let include = |path: &str| Some(versine_shaders::source(path).unwrap_or(code).to_owned());
    let shader = versine_gpu::compile(Stage::Compute, "operator", harness, &[], include).unwrap();
    let (pipeline, data) = (
        ComputePipeline::new(gpu, &shader).unwrap(),
        Buffer::from_data(gpu, "rows", rows).unwrap(),
    );
    let mut frames = Frames::new(gpu).unwrap();
    let mut frame = frames.begin().unwrap();
    let inputs = Inputs::new()
        .buffer(0, &data)
        .buffer(1, &frame.upload(uniforms).unwrap());
    frame
        .dispatch(&pipeline, &inputs, [rows.len() as u32, 1, 1])
        .unwrap();
    frame.submit().unwrap();
    data.read().unwrap()
}

/// The GLSL of an expression, and each row as the device left it, with the value in `f64`.
fn evaluated(
    gpu: &Gpu,
    expression: &str,
    arithmetic: Arithmetic,
    limits: LoopLimits,
    rows: &[[f32; 4]],
) -> (String, Vec<([f32; 4], f64)>) {
    let source = format!("param k : real = 3; f(x, y : real) : real = {expression}; plot f;");
    let program = compile(&Source::new("test", source)).unwrap();
    let outputs = &program.plots[0].outputs[2..];
    let glsl = emit_glsl(
        &program.graph,
        &[GlslFunction {
            name: "tested",
            inputs: 2,
            outputs,
            arithmetic,
        }],
        limits,
    );
    let values = program.graph.values(&glsl.uniforms, &[3.0]);
    let uniforms: Vec<f32> = values
        .iter()
        .map(|&value| value as f32)
        .chain([0.0])
        .collect();
    let evaluator = Tape::new(&program.graph, outputs).bind(&[3.0]);
    let with_truth = |row: [f32; 4]| {
        let mut expected = [0.0];
        evaluator.point(&[row[0].into(), row[1].into()], &mut expected);
        (row, expected[0])
    };
    let results = on_device(gpu, HARNESS, &glsl.code, &uniforms, rows);
    (glsl.code, results.into_iter().map(with_truth).collect())
}

#[test]
fn the_device_agrees_with_f64_on_every_operator() {
    let gpu = Gpu::new(&GpuDesc {
        validate: true,
        ..GpuDesc::default()
    })
    .unwrap();
    let mut random = fastrand::Rng::with_seed(1);
    let mut values = vec![-3.0, -2.5, -2.0, -1.0, -0.5, 0.0, 0.5, 1.0, 2.0, 2.5, 3.0];
    values.extend((0..24).map(|k| (random.f32() - 0.5) * [1e-3, 2.0, 12.0][k % 3]));
    let rows: Vec<[f32; 4]> = values
        .iter()
        .flat_map(|&x| values.iter().map(move |&y| [x, y, 0.0, 0.0]))
        .collect();

    let calls = BUILTINS
        .iter()
        .map(|(name, arity)| format!("{name}({})", ["x", "y", "k"][..*arity].join(", ")));
    let expressions = calls.chain(OPERATORS.iter().map(ToString::to_string));
    let both = |expression: String| {
        [Arithmetic::Precise, Arithmetic::Wide].map(|own| (expression.clone(), own))
    };
    for (expression, arithmetic) in expressions.flat_map(both) {
        let (_, results) = evaluated(&gpu, &expression, arithmetic, LoopLimits::default(), &rows);
        for ([x, y, got, _], expected) in results {
            let expected = expected as f32;
            // A sum of terms that cancel is only as good as its terms.
            let terms = if ["mod", "mix", "smoothstep", "fract"]
                .iter()
                .any(|name| expression.starts_with(name))
            {
                1.0 + x.abs() + y.abs()
            } else {
                0.1
            };
            let agrees = if expected.is_finite() {
                (got - expected).abs() <= 4e-6 * (expected.abs() + terms)
            } else {
                !got.is_finite()
            };
            assert!(
                agrees,
                "{arithmetic:?} {expression} at ({x}, {y}) is {got} on the device and {expected} in f64"
            );
        }
    }
    let log = gpu.validation_log();
    drop(gpu);
    assert_eq!(log.finish(), Vec::<String>::new());
}

#[test]
fn sums_in_loops_agree_with_f64() {
    use crate::long_formulas::sum;
    let waves = sum(50, |[a, b, c]| format!("{a}*cos({b}*x - {c}*y)"));
    let sums = [
        format!("{waves} + x - 3 + k*y"),
        sum(40, |[a, b, _]| {
            format!("(if x < {a} then sqrt(y + {b}*k + 2) else y/{b})")
        }),
        // One long sum inside every term of another, and a different one in each.
        sum(39, |[a, b, _]| format!("sin({a}*{waves}/20 + {b})")),
        sum(20, |[a, _, _]| {
            format!(
                "tanh({})",
                sum(20, |[b, c, _]| format!("sin({a}*{b}*x + {c})"))
            )
        }),
    ];
    let gpu = Gpu::new(&GpuDesc::default()).unwrap();
    let rows: Vec<[f32; 4]> = (0..64)
        .map(|k| [0.047 * k as f32 - 0.9, (k as f32).sin(), 0.0, 0.0])
        .collect();
    for (expression, turns) in sums.iter().flat_map(|own| [(own, 512), (own, 12)]) {
        let limits = LoopLimits {
            turns,
            uniforms: 4096,
        };
        let (code, results) = evaluated(&gpu, expression, Arithmetic::Precise, limits, &rows);
        assert!(code.contains("for (") || turns == 12, "{expression}");
        for ([_, _, got, _], expected) in results {
            assert!(
                (f64::from(got) - expected).abs() < 2e-4,
                "{got} for {expected}: {code}"
            );
        }
    }
}
