//! The special functions and their derivatives on the device, far from zero too.

use versine_gpu::{Gpu, GpuDesc};
use versine_lang::{
    Arithmetic, Binary, Evaluator, GlslFunction, Graph, Interval, LoopLimits, Node, Tape, Unary,
    emit_glsl,
};

use crate::operators::{HARNESS, on_device};

const BROKEN: u32 = 1;
const VOID: u32 = 2;
const UNRESOLVED: u32 = 4;

const RANGE_HARNESS: &str = "#version 450
    layout(local_size_x = 1) in;
    layout(std430, binding = 0) buffer Data { vec4 rows[]; };
    layout(std430, binding = 1) readonly buffer Uniforms { float uniforms[]; };
    #define UNIFORM(i) uniforms[i]
    #include \"common/resolution.glsl\"
    #include \"generated\"
    void main() {
        vec2 result[1];
        uint state = tested(vec2[](rows[gl_GlobalInvocationID.x].xy), result);
        rows[gl_GlobalInvocationID.x] = vec4(result[0], state, 0);
    }";

/// A function of input 0.
struct Case {
    graph: Graph,
    node: Node,
    slider: f64,
    /// How far from zero it is tried.
    reach: f32,
}

impl Case {
    fn all() -> Vec<Self> {
        let sincs = [0, 1, 2, 3, 4, 5, 9].map(|order| (Unary::Sinc(order), 200.0));
        let polygammas = [0, 1, 2, 3, 4, 7].map(|order| (Unary::Polygamma(order), 100.0));
        let others = [(Unary::Erf, 6.0), (Unary::Erfc, 9.0), (Unary::Gamma, 30.0)];
        let unary = [&sincs[..], &polygammas, &others].concat().into_iter();
        let unary = unary.map(|(op, reach)| Self::new(0.0, reach, |graph, x| graph.unary(op, x)));
        let fixed = [0.0, 1.0, 2.0, 5.0].map(|n| {
            Self::new(0.0, 300.0, |graph, x| {
                let order = graph.constant(n);
                graph.binary(Binary::BesselJ, order, x)
            })
        });
        let sliding = [0.0, -1.0, 4.0, -13.0, 23.0, 52.0, 104.0].map(|n| {
            Self::new(n, 300.0, |graph, x| {
                let order = graph.slider(0);
                graph.binary(Binary::BesselJ, order, x)
            })
        });
        unary.chain(fixed).chain(sliding).collect()
    }

    fn new(slider: f64, reach: f32, build: impl FnOnce(&mut Graph, Node) -> Node) -> Self {
        let mut graph = Graph::new();
        let x = graph.input(0);
        Self {
            node: build(&mut graph, x),
            graph,
            slider,
            reach,
        }
    }

    fn name(&self) -> String {
        (self.graph).text(self.node, &["x"], &[&self.slider.to_string()])
    }

    fn evaluator(&self) -> Evaluator {
        Tape::new(&self.graph, &[self.node]).bind(&[self.slider])
    }

    /// Rows that start with the ends of a range, a quarter of which are points.
    fn rows(&self) -> Vec<[f32; 4]> {
        let mut random = fastrand::Rng::with_seed(3);
        let row = |k: usize| {
            let lo = (2.0 * random.f32() - 1.0) * self.reach * [1e-5, 0.02, 0.1, 0.4, 1.0][k % 5];
            [
                lo,
                lo + random.f32() * [0.0, 1e-4, 0.3, 9.0][k % 4],
                0.0,
                0.0,
            ]
        };
        let whole = (-4..4).map(|k| [k as f32, k as f32 + 0.5, 0.0, 0.0]);
        (0..4000).map(row).chain(whole).collect()
    }

    fn run(&self, gpu: &Gpu, arithmetic: Arithmetic, rows: &[[f32; 4]]) -> Vec<[f32; 4]> {
        let (harness, inputs) = match arithmetic {
            Arithmetic::Resolving => (RANGE_HARNESS, 1),
            _ => (HARNESS, 2),
        };
        let function = GlslFunction {
            name: "tested",
            inputs,
            outputs: &[self.node],
            arithmetic,
        };
        let glsl = emit_glsl(&self.graph, &[function], LoopLimits::default());
        let values = self.graph.values(&glsl.uniforms, &[self.slider]);
        let uniforms: Vec<f32> = values.iter().chain(&[0.0]).map(|&own| own as f32).collect();
        on_device(gpu, harness, &glsl.code, &uniforms, rows)
    }
}

fn value(evaluator: &Evaluator, x: f64) -> f64 {
    let mut value = [0.0];
    evaluator.point(&[x], &mut value);
    value[0]
}

#[test]
fn numbers_agree_with_f64() {
    let gpu = Gpu::new(&GpuDesc::default()).unwrap();
    for case in Case::all() {
        let evaluator = case.evaluator();
        for arithmetic in [Arithmetic::Precise, Arithmetic::Wide] {
            for [x, _, got, _] in case.run(&gpu, arithmetic, &case.rows()) {
                let (x, name) = (f64::from(x), case.name());
                let expected = value(&evaluator, x);
                if expected.abs() > 1e38 {
                    assert!(got.abs() > 1e37, "{name} at {x} is {got}");
                    continue;
                }
                // Near a zero, the error goes by the values on both sides.
                let [below, above] = [-1.1, 1.1].map(|step| value(&evaluator, x + step).abs());
                let size = expected.abs() + below.min(above) + 1e-30;
                let error = (f64::from(got) - expected).abs() / size;
                assert!(
                    error < 2e-5,
                    "{arithmetic:?} {name} at {x} is {got}, not {expected}"
                );
            }
        }
    }
}

#[test]
fn ranges_hold_every_value_and_are_judged_as_in_f64() {
    let gpu = Gpu::new(&GpuDesc::default()).unwrap();
    for case in Case::all() {
        let (evaluator, rows) = (case.evaluator(), case.rows());
        let (mut regular, mut tight, mut judged_alike) = (0, 0, 0);
        for (row, result) in rows
            .iter()
            .zip(case.run(&gpu, Arithmetic::Resolving, &rows))
        {
            let ([a, b, ..], [lo, hi, ..]) = (row.map(f64::from), result.map(f64::from));
            let (state, place) = (result[2] as u32, format!("{} on {row:?}", case.name()));
            for k in 0..=16 {
                let value = value(&evaluator, a + (b - a) * f64::from(k) / 16.0);
                assert!(
                    !(1e-30..1e37).contains(&value.abs()) || (lo <= value && value <= hi),
                    "{place} gives {result:?} without {value}"
                );
            }
            let mut exact = [Interval::EMPTY];
            let trouble = evaluator.enclose(&[Interval::new(a, b)], &mut exact);
            let expected = if trouble.rough() == 0 { 0 } else { BROKEN };
            assert_eq!(state & (BROKEN | VOID), expected, "{place}");
            judged_alike += usize::from((state & UNRESOLVED == 0) == (trouble.unresolved == 0));
            if expected == 0 && exact[0].abs().hi < 1e30 {
                regular += 1;
                let slack = 1e-3 * (0.1 + exact[0].abs().hi);
                tight += usize::from(hi - lo <= exact[0].width() + slack);
            }
        }
        assert!(
            tight * 100 >= regular * 95 && judged_alike * 100 >= rows.len() * 99,
            "{}: {tight} of {regular} are tight, and {judged_alike} judged alike",
            case.name()
        );
    }
}

#[test]
fn wide_numbers_carry_values_that_f32_cannot_hold() {
    let gpu = Gpu::new(&GpuDesc::default()).unwrap();
    let logarithm = |graph: &mut Graph, value| {
        let size = graph.unary(Unary::Abs, value);
        graph.unary(Unary::Log, size)
    };
    let far = [
        (Unary::Gamma, 150.5),
        (Unary::Gamma, -120.25),
        (Unary::Erfc, 20.0),
    ];
    let far = far.map(|(op, x)| {
        Case::new(0.0, x, |graph, x| {
            let value = graph.unary(op, x);
            logarithm(graph, value)
        })
    });
    let near = [
        Unary::Sinc(1),
        Unary::Erf,
        Unary::Gamma,
        Unary::Polygamma(2),
    ]
    .map(|op| {
        Case::new(0.0, 1e-3, |graph, x| {
            let tiny = graph.powi(x, 20);
            let value = graph.unary(op, tiny);
            logarithm(graph, value)
        })
    });
    let bessel = Case::new(80.0, 2.5, |graph, x| {
        let order = graph.slider(0);
        let value = graph.binary(Binary::BesselJ, order, x);
        logarithm(graph, value)
    });
    for case in far.into_iter().chain(near).chain([bessel]) {
        let got = case.run(&gpu, Arithmetic::Wide, &[[case.reach, 0.0, 0.0, 0.0]])[0][2];
        let expected = value(&case.evaluator(), case.reach.into());
        assert!(
            expected.abs() > 100.0 && (f64::from(got) / expected - 1.0).abs() < 1e-6,
            "{}: {got} is not {expected}",
            case.name()
        );
    }
}
