//! `sum` and `product`.

use super::errors::errors;
use super::{assert_close, evaluate, graph_of, outputs};

#[test]
fn constant_bounds_give_closed_forms() {
    // At x = -0.5 and y = 3.
    let cases = [
        ("sum(k^2, k, 1, 100)", 338_350.0),
        ("sum(x^k/product(j, j, 1, k), k, 0, 20)", (-0.5f64).exp()),
        ("sum((-1)^k*y, k, -2, 2)", 3.0),
        ("sum(y, y, 1, 4) + y", 13.0),
        ("sum(k, k, 1, 7/2)", 6.0),
        ("sum(1/0, k, 1, 0) + product(x, k, 5, 1)", 1.0),
        ("sum(vec3(k, 1, y)[k], k, 0, 2)", 4.0),
        ("product(vec2(k, y), k, 1, 3).y", 27.0),
        ("product(mat2(1, 1, 1, 0), k, 1, 10)[0].y", 55.0),
        ("determinant(product(mat2(y), k, 1, 0))", 1.0),
    ];
    for (text, expected) in cases {
        assert_close(
            outputs(&graph_of("", text), &[-0.5, 3.0])[2],
            expected,
            text,
        );
    }
}

#[test]
fn a_slider_moves_a_bound_within_its_range() {
    let height = |text, n| {
        let program = graph_of("param n : real = 3 in [0, 200];", text);
        evaluate(&program.graph, &program.plots[0].outputs, &[n], &[2.0, 0.0])[2]
    };
    for (n, expected) in [
        (-3.0, 0.0),
        (3.9, 12.0),
        (200.0, 40_200.0),
        (201.0, f64::NAN),
    ] {
        assert_close(height("sum(k*x, k, 1, n)", n), expected, "to n");
    }
    assert_eq!(height("sum(k^2, k, -n, n)", 2.5), 10.0);
    assert_eq!(height("product(sqrt(5 - k), k, 4, n)", 4.0), 1.0);
}

#[test]
fn an_argument_may_be_a_bound() {
    let definitions = "s(x, n : real) : real = sum(k*x, k, 1, n);
        t(x, n : real) : real = sum(k*x, k, 1, min(n, 500));";
    let height = |text, y| outputs(&graph_of(definitions, text), &[2.0, y])[2];
    assert_eq!(height("s(x, 4) + sPx(x, y)", 100.0), 5070.0);
    assert!(height("s(x, y)", 101.0).is_nan());
    assert_eq!(height("t(x, 500)", 0.0), 250_500.0);
    assert_eq!(height("sum(k, k, floor(y), floor(y) + 2)", 1000.5), 3003.0);
}

#[test]
fn mistakes_and_excess_are_refused() {
    let definitions = "s(n : real) : real = sum(k, k, 1, n); t(n : real) : real = s(2*n);";
    let cases = [
        ("sum(k, k, 1)", "takes 4 arguments, not 3"),
        ("sum(k, 2, 1, 5)", "a name for the index"),
        ("sum(k, k, 1, k)", "unknown name `k`"),
        ("sum(k, k, 1, 2) + k", "unknown name `k`"),
        ("sum(k, k, 0.5, 2)", "a whole number"),
        ("sum(k > 1, k, 1, 2)", "does not apply to a bool"),
        ("sum(k, k, 1, 1e9)", "too many terms"),
        ("sum(k, k, 1, 1/0)", "too many terms"),
        ("t(51)", "the limit is 100"),
        (
            "sum(sum(sum(0, i, 1, 9999), j, 1, 9999), k, 1, 9999)",
            "passes the limit",
        ),
    ];
    for (text, expected) in cases {
        let found = errors(&format!("{definitions} a : real = {text};"));
        let shown = found.to_string();
        assert!(
            found.items.len() == 1 && shown.contains(expected),
            "{shown}"
        );
    }
}
