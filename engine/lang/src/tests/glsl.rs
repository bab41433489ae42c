use super::random::each_operator;
use super::{graph_of, program};
use crate::{Arithmetic, GlslFunction, LoopLimits, emit_glsl};

#[test]
fn generated_code_matches_its_snapshot() {
    let mut program = program(
        "main(float, v, r : real) : vec3 = vec3((r + 1)*cos(float), sin(float)*v^-5, if v < 0 then r else -2); plot main;",
    );
    let (t, slider) = (program.graph.input(0), program.graph.slider(0));
    let scaled = [program.graph.mul(t, slider)];
    let functions = [
        GlslFunction {
            name: "position",
            inputs: 2,
            outputs: &program.plots[0].outputs,
            arithmetic: Arithmetic::Precise,
        },
        GlslFunction {
            name: "scaled",
            inputs: 1,
            outputs: &scaled,
            arithmetic: Arithmetic::Fast,
        },
    ];
    let glsl = emit_glsl(&program.graph, &functions, LoopLimits::default());
    let expected = "\
void position(vec2 p, out float r[3]) {
    precise vec2 t0 = op_sincos(p[0]);
    precise float t1 = p[1] * p[1];
    precise float t2 = t1 * t1 * p[1];
    precise float t3 = 1.0 / t2;
    precise float t4 = t0.x * t3;
    precise float t5 = op_less(p[1], 0.0);
    precise float t6 = t0.y * UNIFORM(0);
    precise float t7 = op_select(t5, UNIFORM(1), -2.0);
    r[0] = t6;
    r[1] = t4;
    r[2] = t7;
}
void scaled(float p, out float r[1]) {
    float t0 = p * UNIFORM(1);
    r[0] = t0;
}
";
    assert_eq!(glsl.code, expected);
    assert_eq!(program.graph.values(&glsl.uniforms, &[0.25]), [1.25, 0.25]);
}

#[test]
fn every_helper_that_is_called_exists() {
    let helpers = concat!(
        include_str!("../../../../shaders/common/operators.glsl"),
        include_str!("../../../../shaders/common/special.glsl")
    );
    let program = graph_of("", &format!("({})", each_operator().join(") + (")));
    let function = GlslFunction {
        name: "all",
        inputs: 2,
        outputs: &program.plots[0].outputs,
        arithmetic: Arithmetic::Precise,
    };
    let code = emit_glsl(&program.graph, &[function], LoopLimits::default()).code;
    let calls: Vec<_> = code
        .split("op_")
        .skip(1)
        .filter_map(|rest| rest.split('(').next())
        .collect();
    assert!(calls.len() > 25);
    for name in calls {
        assert!(
            ["float", "vec2"]
                .iter()
                .any(|result| helpers.contains(&format!("\n{result} op_{name}("))),
            "{name}"
        );
    }
}
