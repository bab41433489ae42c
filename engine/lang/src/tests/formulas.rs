use super::program;
use crate::{PlotKind, formula_to_source};

fn rewritten(line: &str) -> String {
    formula_to_source(line).unwrap().text
}

#[test]
fn notation_is_read_as_a_mathematician_would() {
    let cases = [
        ("2x + xy - 3(x+1)(y-1)", "2*x + x*y - 3*(x + 1)*(y - 1)"),
        ("2 sin(x)cos y", "2*sin(x)*cos(y)"),
        ("sin 2x cos y^2 / x", "sin(2*x)*cos(y^2)/x"),
        ("xsiny + sin2x", "x*sin(y) + sin(2*x)"),
        (
            "sin^2(x) + cos²y + sin(x)^2 + tan^-1 x",
            "sin(x)^2 + cos(y)^2 + sin(x)^2 + atan(x)",
        ),
        (
            "||x| - |y|| + 2|x||y|",
            "abs(abs(x) - abs(y)) + 2*abs(x)*abs(y)",
        ),
        ("e^-x^2 + e^{2y} + 2e^x", "E^(-x^2) + E^(2*y) + 2*E^x"),
        ("x**2 − 1e-3×y³ · .5x⁻¹", "x^2 - 0.001*y^3*0.5*x^(-1)"),
        (
            "sin(2pix) + πy + √(x) + log10(x) + arctan(y, x)",
            "sin(2*PI*x) + PI*y + sqrt(x) + log10(x) + atan(y, x)",
        ),
        ("Sin[X] - (Y - 1) - -(X + 1)", "sin(x) - (y - 1) - -(x + 1)"),
        (
            "1/2x + 1/(2x) + x^y^2 + (-x)^2",
            "1/2*x + 1/(2*x) + x^(y^2) + (-x)^2",
        ),
        (
            "if 0 < x < 1 or y = 0 then x else (y > 0) y",
            "if 0 < x and x < 1 or y == 0 then x else real(y > 0)*y",
        ),
    ];
    for (line, body) in cases {
        assert_eq!(
            rewritten(line),
            format!("f(x, y : real) : real = {body};\nplot f;\n")
        );
    }
}

#[test]
fn the_shape_of_the_line_picks_the_kind() {
    let cases = [
        (
            "x^2 - y^2",
            PlotKind::Graph,
            "f(x, y : real) : real = x^2 - y^2;",
        ),
        ("xy = z;", PlotKind::Graph, "f(x, y : real) : real = x*y;"),
        (
            "height(s, t) = st",
            PlotKind::Graph,
            "height(s, t : real) : real = s*t;",
        ),
        (
            "f(x) = x^2",
            PlotKind::Graph,
            "f(x, y : real) : real = x^2;",
        ),
        ("z = xz", PlotKind::Implicit, "= z - x*z;"),
        ("y = x + 1", PlotKind::Implicit, "= y - (x + 1);"),
        ("y(x) = x^2", PlotKind::Implicit, "= y - x^2;"),
        ("xyz - 1 = 0", PlotKind::Implicit, "= x*y*z - 1;"),
        ("x + y + z", PlotKind::Implicit, "= x + y + z;"),
        (
            "(x + 1)(y + 1) = z^2",
            PlotKind::Implicit,
            "= (x + 1)*(y + 1) - z^2;",
        ),
        (
            "(cos(u), sin(u), v)",
            PlotKind::Surface,
            "{ u: [0, 2*PI], v: [0, 1] }",
        ),
        (
            "(cos(2pi u + v/2), sin(tau(u + 1)), v)",
            PlotKind::Surface,
            "{ u: [0, 1], v: [0, 2*PI] }",
        ),
        (
            "x = u, y = v, z = uv",
            PlotKind::Surface,
            "f(u, v : real) : vec3 = vec3(u, v, u*v);",
        ),
        (
            "r(t) = (cos t, sin t, t)",
            PlotKind::Curve,
            "plot r { t: [0, 2*PI] };",
        ),
        ("x(t) = t; y(t) = t²", PlotKind::Curve, "vec3(t, t^2, 0)"),
    ];
    for (line, kind, part) in cases {
        let text = rewritten(line);
        assert!(text.contains(part), "{line} gave {text}");
        let program = program(&text);
        assert_eq!(
            (program.plots[0].kind, program.sliders.len()),
            (kind, 0),
            "{line}"
        );
    }
}

#[test]
fn free_letters_become_sliders() {
    let program = program(&rewritten("z = ax(1 - x) + f sin(omega t + k_1 y) + a0"));
    let names: Vec<_> = program
        .sliders
        .iter()
        .map(|slider| slider.name.as_str())
        .collect();
    assert_eq!(names, ["a", "f", "omega", "t", "k_1", "a0"]);
    assert!(program.sliders.iter().all(|slider| slider.value == 1.0));
}

#[test]
fn errors_point_into_the_line() {
    let cases = [
        ("z = sni(x)", "sni", "did you mean `sin`"),
        ("z = 2coss(x)", "coss", "did you mean `cos`"),
        ("z = sqt(x)", "sqt", "did you mean `sqrt`"),
        ("z = airy(x)", "airy", "unknown function"),
        ("z = height*x", "height", "one letter"),
        ("z = x2", "x2", "`x^2`"),
        ("z = (x + 1", "", "expected `)`"),
        ("z = x + * y", "*", "expected a number"),
        ("z = atan2(x)", "atan2", "takes 2 arguments"),
        ("z = x $ y", "$", "no meaning"),
        ("x² + y² < 1", "x² + y² < 1", "inequality"),
        ("a = 1", "a = 1", "in x, y or z"),
        ("(1, 2, 3)", "1, 2, 3", "in u and v"),
        ("", "", "expected a number"),
    ];
    for (line, place, words) in cases {
        let errors = formula_to_source(line).unwrap_err();
        assert_eq!(&line[errors.items[0].span.clone()], place, "{errors}");
        assert!(errors.to_string().contains(words), "{errors}");
    }
}

#[test]
fn a_source_keeps_its_list() {
    let styled = crate::Line {
        is_hidden: true,
        color: Some([255, 136, 0]),
        opacity: Some(0.25),
        ranges: vec![("x".into(), ["-\\pi".into(), "2 \"pi".into()])],
        ..crate::Line::new("z = a x")
    };
    let mut lines = vec![styled];
    lines.extend(["z = a y", "", " \"a\n*/ \\u{0}\0"].map(crate::Line::new));
    let source = crate::translate(&lines, &[]).source;
    assert_eq!(program(&source).plots.len(), 1);
    let viewed = format!("{source}\nview {{ set: {{ a: 2 }} }};\n");
    assert_eq!(crate::lines_of(&viewed), Some(lines));
    assert_eq!(crate::lines_of(&source.replace("a*y", "a*x")), None);
}
