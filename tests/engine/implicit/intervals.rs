//! Every operator's range on the device holds its `f64` values, and is not much wider.

use versine_gpu::{Gpu, GpuDesc};
use versine_lang::{
    Arithmetic, BUILTINS, GlslFunction, Interval, LoopLimits, Source, Tape, compile, emit_glsl,
};

use crate::operators::on_device;

const OPERATORS: &[&str] = &[
    "x + y",
    "x - y",
    "x*y",
    "x/y",
    "-x",
    "k*x",
    "x*(-0.75)",
    "x/3",
    "x/k",
    "x^y",
    "x^2",
    "x^3",
    "x^8",
    "x^-2",
    "x^-3",
    "x^1.5",
    "x^-0.5",
    "x^k",
    "x^(k + 1)",
    "sin(64*x)",
    "besselj(floor(y), x)",
    "besselj(k, 3*x)",
    "real(x < y)",
    "real(x <= y)",
    "real(x == y)",
    "if x < 0 then y else sqrt(x)",
    "if x > 0 then sqrt(y) else sqrt(-k)",
];
const BROKEN: u32 = 1;
const VOID: u32 = 2;

const HARNESS: &str = "#version 450
    layout(local_size_x = 1) in;
    layout(std430, binding = 0) buffer Data { vec4 rows[]; };
    layout(std430, binding = 1) readonly buffer Uniforms { float uniforms[]; };
    #define UNIFORM(i) uniforms[i]
    #include \"common/intervals.glsl\"
    #include \"generated\"
    void main() {
        vec4 row = rows[gl_GlobalInvocationID.x];
        vec2 result[1];
        uint state = tested(vec2[](row.xy, row.zw), result);
        rows[gl_GlobalInvocationID.x] = vec4(result[0], state, 0);
    }";

fn boxes() -> Vec<[f32; 4]> {
    let mut random = fastrand::Rng::with_seed(5);
    let mut sides = vec![
        [0.0, 0.0],
        [0.0, 1.0],
        [-1.0, 0.0],
        [-1.0, 1.0],
        [1.0, 1.0],
        [2.0, 2.0],
        [-3.0, -3.0],
        [-7.0, 9.0],
    ];
    sides.extend((0..40).map(|k| {
        let lo = (random.f32() - 0.5) * [0.01, 2.0, 4.0, 14.0][k % 4];
        [lo, lo + random.f32() * [0.0, 1e-3, 0.1, 1.0, 4.0][k % 5]]
    }));
    sides
        .iter()
        .flat_map(|&[a, b]| sides.iter().map(move |&[c, d]| [a, b, c, d]))
        .collect()
}

#[test]
fn ranges_hold_every_value_of_every_operator() {
    let gpu = Gpu::new(&GpuDesc {
        validate: true,
        ..GpuDesc::default()
    })
    .unwrap();
    let boxes = boxes();
    let calls = BUILTINS
        .iter()
        .map(|(name, arity)| format!("{name}({})", ["x", "y", "k"][..*arity].join(", ")));
    for expression in calls.chain(OPERATORS.iter().map(ToString::to_string)) {
        let source = format!("param k : real = 3; f(x, y : real) : real = {expression}; plot f;");
        let program = compile(&Source::new("test", source)).unwrap();
        let outputs = &program.plots[0].outputs[2..];
        let function = GlslFunction {
            name: "tested",
            inputs: 2,
            outputs,
            arithmetic: Arithmetic::Interval,
        };
        let glsl = emit_glsl(&program.graph, &[function], LoopLimits::default());
        let uniforms = program.graph.values(&glsl.uniforms, &[3.0]);
        let uniforms: Vec<f32> = uniforms
            .iter()
            .map(|&value| value as f32)
            .chain([0.0])
            .collect();
        let evaluator = Tape::new(&program.graph, outputs).bind(&[3.0]);

        let (mut regular, mut tight) = (0, 0);
        for (sides, result) in boxes
            .iter()
            .zip(on_device(&gpu, HARNESS, &glsl.code, &uniforms, &boxes))
        {
            let ([a, b, c, d], [lo, hi, ..]) = (sides.map(f64::from), result.map(f64::from));
            let state = result[2] as u32;
            let place = format!("{expression} on {sides:?} gives {result:?}");
            for k in 0..81 {
                let [s, t] = [k % 9, k / 9].map(|n| f64::from(n) / 8.0);
                let mut value = [0.0];
                let point = [a + (b - a) * s, c + (d - c) * t];
                evaluator.point(&point, &mut value);
                if expression.starts_with("root") && value[0] == f64::INFINITY && point[0] != 0.0 {
                    assert_eq!(hi, f64::INFINITY, "{place}, but overflows");
                // Clamping a quotient by zero gives a number, but no value.
                } else if !value[0].is_finite()
                    || (expression.starts_with("smoothstep") && point[0] == point[1])
                {
                    assert!(state & BROKEN != 0, "{place}, but is undefined");
                } else if value[0] == 0.0 || (value[0] as f32).is_normal() {
                    assert!(
                        state & VOID == 0 && lo <= value[0] && value[0] <= hi,
                        "{place} without {value:?}"
                    );
                }
            }
            let mut exact = [Interval::EMPTY];
            let trouble =
                evaluator.enclose(&[Interval::new(a, b), Interval::new(c, d)], &mut exact);
            if trouble.jump | trouble.undefined == 0 && exact[0].abs().hi < 1e30 {
                regular += 1;
                let slack = 1e-4 * (1.0 + exact[0].abs().hi);
                tight += usize::from(state == 0 && hi - lo <= exact[0].width() + slack);
            } else if exact[0].is_empty() {
                assert!(state & VOID != 0, "{place}, but has no value");
            } else if trouble.jump != 0 && (b > a || d > c) {
                assert!(
                    state & BROKEN != 0 || expression.starts_with("x^"),
                    "{place}, but may jump"
                );
            }
        }
        assert!(
            regular > 100 && tight * 100 >= regular * 90,
            "{expression}: {tight} of {regular} are tight"
        );
    }
    let log = gpu.validation_log();
    drop(gpu);
    assert_eq!(log.finish(), Vec::<String>::new());
}
