//! `bezier`, `hermite` and `polyline`, and the options of a surface of revolution.

use super::*;

/// The value of an expression in x, and its derivative.
fn jet(expression: &str, x: f64) -> Vec<f64> {
    let mut program = graph_of("", expression);
    let value = program.plots[0].outputs[2];
    let slope = program.graph.derivative(value, 0).unwrap();
    evaluate(&program.graph, &[value, slope], &[], &[x, 0.0])
}

#[test]
fn they_reproduce_polynomials_with_their_derivatives() {
    let even: Vec<String> = (0..=64).map(|k| format!("{k}/64")).collect();
    let line = format!("bezier(x, {})", even.join(", "));
    for x in [0.0, 0.2, 0.5, 0.9, 1.0] {
        let cube = [x * x * x, 3.0 * x * x];
        for (expression, expected) in [
            ("bezier(x, 7)", [7.0, 0.0]),
            (&line, [x, 1.0]),
            ("bezier(x, 0, vec2(5, 0), 0, vec2(1)).y", cube),
            ("hermite(x, 0, 0, 1, 3)", cube),
            ("hermite(x, 0, 0, 1/8, 3/4, 1, 3)", cube),
            ("polyline(x, 1, 2, 3)", [1.0 + 2.0 * x, 2.0]),
        ] {
            let found = jet(expression, x);
            (0..2).for_each(|k| assert_close(found[k], expected[k], expression));
        }
    }
    assert_eq!(jet("polyline(x, 0, 4, 1)", 0.75), [2.5, -6.0]);
}

#[test]
fn wrong_arguments_and_angles_are_refused() {
    for (body, options, cause) in [
        ("bezier(t)", "", "1 to 65"),
        ("bezier(t, vec2(1), vec3(1))", "", "of one size"),
        (
            "hermite(t, vec2(0), vec2(1), vec2(2))",
            "",
            "its derivative",
        ),
        ("polyline(vec2(t), 0, 1)", "", "a real"),
        ("vec2(t)", "as: revolution, angle: 400", "at most 360"),
        ("vec2(t)", "as: revolution, angle: t", "degrees"),
        (
            "vec2(t)",
            "as: revolution, texture_map: t",
            "expected a vec2",
        ),
    ] {
        let text = format!("f(t : real) : vec2 = {body}; plot f {{ {options} }};");
        let said = compile(&Source::new("test", text)).unwrap_err().to_string();
        assert!(said.contains(cause), "{said}");
    }
}

#[test]
fn a_revolved_plot_is_coloured_by_its_profile_its_angle_or_its_position() {
    let definitions = "p(t : real) : vec2 = vec2(2, t); along(s : real) : real = s;
        both(angle, t : real) : real = angle + t; deep(q : vec3) : real = q.z;";
    for (color, expected) in [
        ("t", 0.25),
        ("along", 0.25),
        ("angle", 90.0),
        ("both", 90.25),
        ("deep", -2.0),
    ] {
        let program = program(&format!(
            "{definitions} plot p {{ as: revolution, color: {color} }};"
        ));
        let nodes = program.plots[0].color.as_ref().unwrap();
        assert_close(
            evaluate(&program.graph, nodes, &[], &[90.0, 0.25])[0],
            expected,
            color,
        );
    }
}
