//! The type `complex`.

use std::f64::consts::{FRAC_PI_2, PI};

use super::errors::errors;
use super::{assert_close, graph_of, outputs, program, rows};
use crate::{Interval, Tape};

/// The parts of `expression` at z = x + iy. Its derivative by x is `wPx(x, y)`.
fn parts(expression: &str, shown: &str, at: [f64; 2]) -> Vec<f64> {
    let text = format!(
        "g(z : complex) : complex = {expression};
        w(x, y : real) : complex = g(x + I*y);
        f(x, y : real) : vec3 = vec3({shown}(x, y), 0); plot f;"
    );
    outputs(&program(&text), &at)
}

#[track_caller]
fn assert_parts(found: &[f64], expected: [f64; 2], context: &str) {
    assert_close(found[0], expected[0], context);
    assert_close(found[1], expected[1], context);
}

#[test]
fn functions_have_their_principal_values() {
    for (name, [x, y, re, im]) in rows(include_str!("data/complex.txt")) {
        let context = format!("{name} at {x}, {y}");
        assert_parts(
            &parts(&format!("{name}(z)"), "w", [x, y]),
            [re, im],
            &context,
        );
        let modulus = parts(&format!("abs(-{name}(z))"), "w", [x, y]);
        assert_parts(&modulus, [re.hypot(im), 0.0], &context);
        let folded = format!("{name}(complex({x}, {y}))");
        assert_parts(&parts(&folded, "w", [0.0; 2]), [re, im], &context);
    }
}

#[test]
fn arithmetic_matches_closed_forms() {
    // At z = 3 + 4i, whose principal root is 2 + i.
    let cases = [
        ("2 - z", [-1.0, -4.0]),
        ("-z*I/2", [2.0, -1.5]),
        ("z*conj(z)", [25.0, 0.0]),
        ("(1 + 2*I)/z", [0.44, 0.08]),
        ("z^0", [1.0, 0.0]),
        ("z^5", [-237.0, -3116.0]),
        ("pow(z, -2)", [-7.0 / 625.0, -24.0 / 625.0]),
        ("z^1.5", [2.0, 11.0]),
        ("z^(re(z) - 1)", [-7.0, 24.0]),
        ("I^I", [(-FRAC_PI_2).exp(), 0.0]),
        ("E^(I*PI*re(z))", [-1.0, 0.0]),
        ("complex(-8)^(1/3)", [1.0, 3f64.sqrt()]),
        ("(z - z)^0.5", [0.0, 0.0]),
        ("log(z, 2 + I)", [2.0, 0.0]),
        ("complex(abs(z), arg(-1))", [5.0, PI]),
        ("complex(im(z) + im(2), arg(z))", [4.0, 4f64.atan2(3.0)]),
        ("if z == 3 + 4*I then 1 else I", [1.0, 0.0]),
        ("if z != 3 then z else undefined", [3.0, 4.0]),
        ("sum(z^k, k, 0, 2)", [-3.0, 28.0]),
        ("product(z - k*I, k, 3, 4)", [9.0, 3.0]),
        ("7", [7.0, 0.0]),
    ];
    for (text, expected) in cases {
        assert_parts(&parts(text, "w", [3.0, 4.0]), expected, text);
        let modulus = parts(&format!("abs({text})"), "w", [3.0, 4.0]);
        assert_close(modulus[0], expected[0].hypot(expected[1]), text);
    }
    assert_eq!(parts("z^4", "w", [1.0, 1.0])[..2], [-4.0, 0.0]);
}

#[test]
fn derivatives_by_real_arguments_are_those_of_the_analytic_function() {
    let cases = [
        ("z^3", "3*z^2"),
        ("sqrt(z)", "0.5/sqrt(z)"),
        ("log(z)", "1/z"),
        ("tan(z)", "sec(z)^2"),
        ("asin(z)", "1/sqrt(1 - z^2)"),
        ("atan(z)", "1/(1 + z^2)"),
        ("z^z", "z^z*(log(z) + 1)"),
    ];
    for (function, derivative) in cases {
        for at in [[0.5, 0.0], [-1.5, 0.7], [0.0, -0.6]] {
            let slope = parts(derivative, "w", at);
            assert_parts(&parts(function, "wPx", at), [slope[0], slope[1]], function);
            assert_parts(&parts(function, "wPy", at), [-slope[1], slope[0]], function);
        }
    }
}

#[test]
fn the_modulus_is_known_to_be_large_near_a_pole() {
    let definitions = "w(z : complex) : complex = (z + 2)/z^2;";
    for text in ["w(x + I*y)", "tan(PI/2 + x + I*y)", "gamma(x - 2 + I*y)"] {
        let program = graph_of(definitions, &format!("abs({text})"));
        let evaluator = Tape::new(&program.graph, &program.plots[0].outputs[2..]).bind(&[]);
        let mut range = [Interval::EMPTY];
        evaluator.enclose(&[Interval::new(-0.01, 0.01); 2], &mut range);
        assert!(range[0].lo > 25.0, "{text}: {range:?}");
    }
}

#[test]
fn the_modulus_follows_derivatives_and_undefined_parts() {
    let definitions = "w(t : real) : complex = exp(I*t^2);";
    let height = |text| outputs(&graph_of(definitions, text), &[-1.5, 0.0])[2];
    assert_close(height("abs(wPt(x))"), 3.0, "the speed");
    assert!(height("abs(exp(I*sqrt(x)))").is_nan());
}

#[test]
fn what_takes_no_complex_number_says_so() {
    let cases = [
        ("I", "expected a real, found a complex"),
        ("floor(I)", "does not take a complex"),
        ("max(1, I)", "does not take a complex"),
        ("re(cbrt(I))", "does not take a complex"),
        ("real(I)", "does not take a complex"),
        ("length(I)", "does not take a complex"),
        ("re(bezier(0.5, 1, I))", "does not take a complex"),
        ("sphere(I, 1)", "expected a vec3, found a complex"),
        ("re(vec2(1)*I)", "a vec2 and a complex"),
        ("re(vec2(1))", "one number"),
        ("if I < 1 then 0 else 1", "a complex and a real"),
        ("re(complex(1, 2, 3))", "a real part and an imaginary part"),
        ("I.x", "no named components"),
    ];
    for (text, expected) in cases {
        let shown = errors(&format!("a : real = {text};")).to_string();
        assert!(shown.contains(expected), "{shown}");
    }
    let shown = errors("w(z : complex) : complex = z; a : complex = wPz(I);").to_string();
    assert!(shown.contains("`z` has the type complex"), "{shown}");
    let shown = errors("f(x, y : real) : complex = x + I*y; plot f;").to_string();
    assert!(shown.contains("cannot be drawn"), "{shown}");
}

#[test]
fn a_source_may_use_the_same_names() {
    let definitions = "I : real = 2; undefined : real = 3; complex : real = 5;
        re(a, b : real) : real = a*b; sum(a, b : real) : real = a - b; product : real = 7;";
    let program = graph_of(definitions, "re(I, undefined) + sum(complex, product)");
    assert_eq!(outputs(&program, &[0.0; 2])[2], 4.0);
}
