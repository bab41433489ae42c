//! What is not understood is refused with its place and cause.

use crate::formula_to_source;

#[test]
fn errors_point_into_the_line() {
    let cases = [
        ("z = sni(x)", "sni", "did you mean `sin`"),
        ("z = 2coss(x)", "coss", "did you mean `cos`"),
        ("z = sqt(x)", "sqt", "did you mean `sqrt`"),
        ("z = height*x", "height", "one letter"),
        ("z = x2", "x2", "`x^2`"),
        ("z = (x + 1", "", "expected `)`"),
        ("z = x + * y", "*", "expected a number"),
        ("z = atan2(x)", "atan2(x)", "takes 2 arguments"),
        ("z = x $ y", "$", "no meaning"),
        ("a = 1", "a = 1", "in x, y or z"),
        ("a + b = 1", "a + b = 1", "in x, y or z"),
        ("", "", "expected a number"),
        ("z = Ai(x)", "Ai", "unknown function"),
        ("z = Si(x + y)", "Si", "unknown function"),
        ("z = ζ(x + 1)", "ζ", "unknown function"),
        (r"z=\zeta\left(x\right)", r"\zeta", "unknown function"),
        ("z = f(x + 1)", "f", "`f(x) = ...`"),
        ("z = Y0(3x)", "Y0", "`Y0*(...)`"),
        ("z = P_2(x)", "P_2", "unknown function"),
        ("z = g(x, y)", "g", "unknown function"),
        ("z = np.airy(x)", "np.airy", "unknown function"),
        (r"z=\int_0^x t\,dt", r"\int", "no meaning"),
        (r"z=\frac{x}{y", "{", "no closing `}`"),
        (r"z=\log\left(x\right)", r"\log", r"`\ln`"),
        (r"z=2\frac{1}{2}x", r"\frac{1}{2}", "`+` or `*`"),
        ("z = 0,5x^2", "0,5", "`0.5`"),
        ("0,5x + y", "0,5", "`0.5`"),
        ("x^2 + y^2 = 2,25", "2,25", "`2.25`"),
        ("z = sin(1,5x)", "1,5", "`1.5`"),
        ("z = (x + 0,5)^2", "0,5", "`0.5`"),
        ("z = x {x < 0,5}", "0,5", "`0.5`"),
        ("(0,5 cos t, 0,5 sin t, t)", "0,5", "`0.5`"),
        ("(1,5 cos t, sin t)", "1,5", "`1.5`"),
        ("(1,5; 2)", "1,5", "`1.5`"),
        ("x = 0,5t, y = t", "0,5", "`0.5`"),
        ("z = x + i y", "i", "`abs`, `re`, `im` or `arg`"),
        ("z = np.exp(1j*x)", "j", "imaginary unit"),
        ("f(x, y) = e^(i x)", "i", "imaginary unit"),
        ("z = re(z^2)", "re(z^2)", "x + i y"),
        ("z = log(2, x)", "log", "`log_2(x)`"),
        ("z = root(3, x)", "root", "`root(x, 3)`"),
        ("z = sin2(x)", "sin2", "`sin^2(...)`"),
        ("z = ln^-1(x)", "1", "ambiguous"),
        ("z = (x + 1)2", "2", "`^2`"),
        ("z = x 2", "2", "`*2`"),
        ("z = 1 000 x", "000", "an operator"),
        ("z = 50% x", "%", "`0.5`"),
        ("[cos(t) sin(t) t]", "[cos(t) sin(t) t]", "commas"),
        ("P(1, 2, 3)", "P", "unknown function"),
        ("z = x//2", "//", "`floor(a/b)`"),
        ("z = x!!", "!", "double factorial"),
        ("z = x.y", "x.y", "`*`"),
        ("z = y'", "'", "`d/dx"),
        ("z = dy/dx", "dy/dx", "no `x`"),
        ("z = sum(x, y)", "(x, y)", "`sum(x^k/k, k, 1, 5)`"),
        ("z = x > 0", "z = x > 0", "braces"),
        ("z = x y {x > 0, y > 0}", "x > 0, y > 0", "`and` or `or`"),
        ("z = x y, 0 < x, y < 1", "0 < x, y < 1", "for both"),
        ("z = a x, a = 2", "a = 2", "a line of its own"),
        ("0 < t < 1", "0 < t < 1", "follows what it is for"),
        ("x != y", "x != y", "a solid is made of"),
        ("z = ±x ± y", "±x", "a line for each"),
        ("z = sin(rho)", "z = sin(rho)", "r, theta and z"),
        ("r = sin(3t)", "r = sin(3t)", "`theta`"),
        ("x(t) = cos t", "x(t) = cos t", "on one line"),
        ("f(t) = x t", "x", "is a coordinate"),
        ("(u, v, x)", "x", "function of u and v"),
        ("f(x, y) = x = y", "f(x, y) = x = y", "a second"),
        (
            "x = t, y = t, z = x y",
            "x = t, y = t, z = x y",
            "expected one equation",
        ),
        ("intersect(z = x, q)", "q", "no single graph"),
        ("(1, 2, 3, 4)", "(1, 2, 3, 4)", "found 4"),
        ("(1, 2, 3) + 1", "1", "cannot be added"),
        ("<1, 2, 3>*<1, 2, 3>", "<1, 2, 3>", "`dot(a, b)`"),
        ("t i + j + 1", "1", "unit vectors"),
        ("label((1, 2, 3), P)", "label((1, 2, 3), P)", "in quotes"),
        ("label((1, 2, 3), \"P)", "\"P)", "no closing quote"),
    ];
    let check = |(line, place, words): (&str, &str, &str)| {
        let Err(errors) = formula_to_source(line) else {
            return Some(format!("{line} is accepted"));
        };
        let is_right =
            line[errors.items[0].span.clone()] == *place && errors.to_string().contains(words);
        (!is_right).then(|| errors.to_string())
    };
    let faults: Vec<_> = cases.into_iter().filter_map(check).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
