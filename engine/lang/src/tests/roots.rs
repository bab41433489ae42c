//! Roots, logarithms to a base, `hypot` and `undefined`.

use super::{assert_close, graph_of, outputs};

#[test]
fn they_match_closed_forms() {
    // At x = -32 and y = 5.
    let cases = [
        ("root(x, 5)", -2.0),
        ("root(x, y)", -2.0),
        ("root(x, -y)", -0.5),
        ("root(2*x, 3)", -4.0),
        ("root(x + 32, y)", 0.0),
        ("root(-x, y/2)", 4.0),
        ("root(x, 2)", f64::NAN),
        ("root(x, y - 1)", f64::NAN),
        ("root(0.5, y - 5)", f64::NAN),
        ("log(-x, 2)", 5.0),
        ("log(125, y)", 3.0),
        ("log(2, y - 5)", f64::NAN),
        ("hypot(y, 12)", 13.0),
        ("hypot(3, -4, 12, 0)", 13.0),
        ("if x < 0 then y else undefined", 5.0),
        ("(if x < 0 then undefined else vec2(y)).y", f64::NAN),
    ];
    for (text, expected) in cases {
        assert_close(
            outputs(&graph_of("", text), &[-32.0, 5.0])[2],
            expected,
            text,
        );
    }
    let slope = graph_of("f(x : real) : real = root(x, 5);", "fPx(x)");
    assert_close(outputs(&slope, &[-32.0, 0.0])[2], 1.0 / 80.0, "slope");
}

#[test]
fn an_odd_root_written_as_a_power_gets_a_warning_where_it_matters() {
    let definitions = "param a : real = 1 in [0, 2]; param b : real = 1 in [-2, 2];";
    let warnings = |text| graph_of(definitions, text).warnings;
    for text in [
        "x^(1/3)",
        "(x*y)^(-2/5)",
        "b^-(4/3)",
        "sum((x - k)^(1/3), k, 1, 9)",
    ] {
        let found = warnings(text);
        assert!(
            found.len() == 1 && format!("{found:?}").contains("root(x, "),
            "{text}"
        );
    }
    let bases = [
        "abs(x)",
        "(x^2 + 2*y^4)",
        "2",
        "a",
        "exp(x)",
        "(1 + cos(x))",
    ];
    for base in bases {
        let program = graph_of(definitions, &format!("{base}^(2/3)"));
        assert_eq!(program.warnings, [], "{base}");
    }
    for text in ["x^(1/2)", "x^(6/3)", "x^(a/3)", "re((x + I)^(1/3))"] {
        assert_eq!(warnings(text), [], "{text}");
    }
    assert!(outputs(&graph_of("", "x^(1/3)"), &[-8.0, 0.0])[2].is_nan());
}
