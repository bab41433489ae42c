use std::f64::consts::{E, PI};

use super::{assert_close, evaluate, graph_of, outputs, program};
use crate::{PlotKind, Value};

/// Checks expressions at x = 2, y = -3.
fn check(definitions: &str, cases: &[(&str, f64)]) {
    for &(text, expected) in cases {
        assert_close(
            outputs(&graph_of(definitions, text), &[2.0, -3.0])[2],
            expected,
            text,
        );
    }
}

#[test]
fn operators_have_their_precedence_and_meaning() {
    check(
        "",
        &[
            ("-x^2", -4.0),
            ("1/2", 0.5),
            ("x^3^2", 512.0),
            ("x^-1*4", 2.0),
            ("x - y - 1", 4.0),
            ("12/x/y", -2.0),
            ("1 + x*y^2", 19.0),
            ("y^3.0", -27.0),
            ("y^x", 9.0),
            ("y^1.5", f64::NAN),
            ("E^x", E * E),
            ("if x < y or x == 2 and !(y >= 0) then 1 else 0", 1.0),
            ("if x < 0 then 1 else if y < 0 then 2 else 3", 2.0),
            ("round(y/2)", -2.0),
            ("mod(y, x)", 1.0),
            ("mod(x, y)", -1.0),
            ("fract(y/4)", 0.25),
            ("int(y/2)", -1.0),
            ("sign(x - 2)", 0.0),
            ("atan2(-(x - 2), y)", PI),
            ("step(x, 2)", 1.0),
            ("smoothstep(0, 8, x)", 0.15625),
            ("mix(x, y, 0.2)", 1.0),
            ("clamp(y, -1, 1)", -1.0),
            ("max(x, y, 7)", 7.0),
            ("log2(4*x)", 3.0),
            ("cbrt(9*y)", -3.0),
        ],
    );
    assert_eq!(graph_of("", "x^y^2").warnings.len(), 1);
    assert!(graph_of("", "x^(y^2)").warnings.is_empty());
}

#[test]
fn simplifying_keeps_what_is_undefined() {
    let undefined = [
        "0*sqrt(y)",
        "sqrt(y) - sqrt(y)",
        "(x - 2)/(x - 2)",
        "0/(x - 2)",
        "sqrt(y)^0",
        "sqrt(y)^2",
        "min(sqrt(y), 1)",
        "1^log(y)",
        "if sqrt(y) > 0 then 1 else 1",
    ];
    check("", &undefined.map(|text| (text, f64::NAN)));
    check("", &[("if y > 0 and sqrt(y) > 1 then log(y) else 5", 5.0)]);
}

#[test]
fn vectors_and_matrices_follow_glsl() {
    let definitions = "M : mat2 = mat2(1, 2, 3, 4); V : vec3 = vec3(vec2(2, 3), 6); pick(i : entero) : real = V[i];";
    check(
        definitions,
        &[
            ("(M*vec2(x, y)).x", -7.0),
            ("(vec2(x, y)*M).x", -4.0),
            ("(M*M)[1][0]", 15.0),
            ("transpose(M)[0].y", 3.0),
            ("determinant(M)", -2.0),
            ("determinant(mat3(x))", 8.0),
            ("length(V)", 7.0),
            ("normalize(V).b", 6.0 / 7.0),
            ("dot(V.zyx, vec3(x, y, 1))", 5.0),
            ("cross(V, vec3(x, y, 0)).x", 18.0),
            ("distance(V, V + x)", 12f64.sqrt()),
            ("pick(floor(x))", 6.0),
            ("pick(floor(y))", f64::NAN),
            ("M[floor(x) - 1].y", 4.0),
            ("max(V, 2*x)[1]", 4.0),
            ("(if V == V.xyx then V else -V).z", -6.0),
        ],
    );
}

#[test]
fn derivatives_by_name_nest_and_yield_to_definitions() {
    let definitions =
        "g(p : vec2, a, Pa : real) : real = p.x * a^3 * Pa^2; sinh(t : real) : real = 5*t;
        hP(t : real) : real = t^4; k(t : real) : real = t; kPt(t : real) : real = t^2;";
    check(
        definitions,
        &[
            ("gPa(vec2(1), x, y)", 108.0),
            ("gPaPPa(vec2(1), x, y)", -72.0),
            ("gPa(vec2(x), x, x)", 96.0),
            ("hPPtPt(x)", 48.0),
            ("kPt(y)", 9.0),
            ("kPtPt(y)", -6.0),
            ("sinh(x)", 10.0),
        ],
    );
}

#[test]
fn curvatures_of_a_torus_match_their_closed_forms() {
    let torus =
        "t(u, v, r : real) : vec3 = vec3((3 + r*cos(v))*cos(u), (3 + r*cos(v))*sin(u), r*sin(v));";
    let (sin, cos) = (-3f64).sin_cos();
    let ring = 3.0 + 0.5 * cos;
    check(
        torus,
        &[
            ("tK(x, y, 0.5)", cos / (0.5 * ring)),
            ("tH(x, y, 0.5)", -(2.0 + cos / ring) / 2.0),
            ("tArea(x, y, 0.5)", 0.5 * ring),
            ("tNormal(x, y, 0.5).z", sin),
            ("tNormalPv(x, y, 0.5).z", cos),
            ("tAreaPr(x, y, 0.5)", 3.0 + cos),
        ],
    );
}

#[test]
fn the_signature_picks_the_kind() {
    let cases = [
        (
            "(u, v, t : real) : vec3 = vec3(u)",
            "",
            PlotKind::Surface,
            2,
            3,
        ),
        ("(a, b, c : real) : real = a", "", PlotKind::Graph, 2, 3),
        ("(t : real) : vec3 = vec3(t)", "", PlotKind::Curve, 1, 3),
        (
            "(t, r : real) : vec3 = vec3(t)",
            "as: curve",
            PlotKind::Curve,
            1,
            3,
        ),
        (
            "(t : real) : vec2 = vec2(t)",
            "",
            PlotKind::PlaneCurve,
            1,
            2,
        ),
        (
            "(t : real) : vec2 = vec2(t)",
            "as: revolution",
            PlotKind::Revolution,
            2,
            3,
        ),
        ("(x, y, z : real) : real = x", "", PlotKind::Implicit, 3, 1),
        (
            "(p : vec3, r : real) : real = p.x",
            "as: sdf",
            PlotKind::Sdf,
            3,
            1,
        ),
        ("(p : vec2) : vec2 = p", "", PlotKind::Flow2, 2, 2),
        ("(p : vec3) : vec3 = p", "as: arrows", PlotKind::Flow3, 3, 3),
    ];
    for (signature, options, kind, axes, outputs) in cases {
        let plot = &program(&format!("f{signature}; plot f {{ {options} }};")).plots[0];
        assert_eq!(
            (plot.kind, plot.axes.len(), plot.outputs.len()),
            (kind, axes, outputs),
            "{signature}"
        );
    }
}

pub const SCENE: &str = r#"/* A scene */ param r : real = 0.5 in [0.1, 2];
z : real = 4; plot : int = 1; // not a keyword here
f(u, v, t : real) : vec3 = vec3(r*u, t*v, if u < v then plot else z);
tint(u, v, r : real) : vec3 = vec3(u, v, r);
depth(p : vec3, t : real) : real = p.z + t;
plot f { u: [0, r*PI], closed: true, color: tint, radius: 1/z, z: [-z, z] };
view { up: z, eye: vec3(1, 2, z), title: "a \"b\" c:\d", set: { t: 0.5 } };
plot fPu;"#;

#[test]
fn options_sliders_and_view_are_read() {
    let program = program(SCENE);
    let sliders: Vec<_> = program
        .sliders
        .iter()
        .map(|s| (s.name.as_str(), s.value, s.range))
        .collect();
    assert_eq!(sliders, [("r", 0.5, [0.1, 2.0]), ("t", 1.0, [0.0, 1.0])]);
    let plot = &program.plots[0];
    assert!(plot.closed && !program.plots[1].closed);
    assert_eq!(
        program.graph.values(&plot.axes[0].range, &[2.0, 1.0]),
        [0.0, 2.0 * PI]
    );
    assert_eq!(
        evaluate(
            &program.graph,
            plot.color.as_ref().unwrap(),
            &[2.0, 1.0],
            &[0.1, 0.2]
        ),
        [0.1, 0.2, 2.0]
    );
    assert_eq!(plot.options[0].value, Value::Number(0.25));
    assert_eq!(
        plot.options[1].value,
        Value::List(vec![Value::Number(-4.0), Value::Number(4.0)])
    );
    let values: Vec<_> = program
        .view
        .iter()
        .map(|entry| entry.value.clone())
        .collect();
    let expected = [
        Value::Word("z".into()),
        Value::Vector(vec![1.0, 2.0, 4.0]),
        Value::Text(r#"a "b" c:\d"#.into()),
    ];
    assert_eq!(values[..3], expected);
    assert!(matches!(&values[3], Value::Record(entries) if entries[0].value == Value::Number(0.5)));
    assert_eq!(
        Some(&SCENE[program.view_spans[0].clone()]),
        SCENE.lines().nth(6)
    );
}

#[test]
fn scalars_take_the_arguments_or_the_position() {
    let mut program = program(SCENE);
    assert_eq!(program.scalar_names(0), ["depth", "fK", "fH", "fArea"]);
    let nodes = ["depth", "fArea"].map(|name| program.scalar_on_plot(0, name).unwrap());
    assert_eq!(
        evaluate(&program.graph, &nodes, &[2.0, 0.25], &[0.7, 0.2]),
        [4.25, 0.5]
    );
    assert!(
        program
            .scalar_on_plot(0, "dpeth")
            .unwrap_err()
            .contains("did you mean `depth`?")
    );
    assert!(
        program
            .scalar_on_plot(0, "tint")
            .unwrap_err()
            .contains("not a real")
    );
}

#[test]
fn the_examples_in_the_manual_compile() {
    let manual = include_str!("../../../../docs/language.md");
    let examples: Vec<_> = manual
        .split("```surf\n")
        .skip(1)
        .filter_map(|rest| rest.split("```").next())
        .collect();
    assert!(examples.len() >= 3);
    for example in examples {
        assert_eq!(program(example).warnings, []);
    }
}
