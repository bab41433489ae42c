//! Lines that use each other.

use super::{Typed, assert_all_close, assert_graphs, lines, program};
use crate::{Line, PlotKind, lines_of, translate};

const LESSON: &str = "f(x, y) = x^2 + y^2 {x^2 + y^2 < 4} ;; a = 0.5 ;; b = -1/4 ;; \
    z = f(a, b) + f_x(a, b)(x - a) + f_y(a, b)(y - b) ;; P = (a, b, f(a, b)) ;; \
    arrow(P, <-f_x(a, b), -f_y(a, b), 1>) ;; label(P, \"P\")";

#[test]
fn a_tangent_plane_follows_its_sliders_in_any_order() {
    for is_reversed in [false, true] {
        let mut lines = lines(LESSON);
        if is_reversed {
            lines.reverse();
        }
        let mut typed = Typed::with(&lines, &[]);
        if is_reversed {
            typed.readings.reverse();
        }
        let kinds = Vec::from_iter(typed.readings.iter().map(|own| own.kind));
        assert_eq!(
            kinds,
            [
                "graph", "slider", "slider", "graph", "point", "arrow", "label"
            ]
        );
        let slider = typed.program.sliders.iter_mut().find(|own| own.name == "a");
        slider.unwrap().value = 1.5;
        let (a, b) = (1.5, -0.25);
        let height = a * a + b * b;
        let expected: [(usize, &[f64]); 4] = [
            (3, &[3.0, 4.0, 2.0 * a * 3.0 + 2.0 * b * 4.0 - height]),
            (4, &[a, b, height]),
            (5, &[-2.0 * a, -2.0 * b, 1.0, a, b, height]),
            (6, &[a, b, height]),
        ];
        for (line, values) in expected {
            let plot = &typed.program.plots[typed.readings[line].plots.start];
            assert_all_close(
                &typed.values(&plot.outputs, &[3.0, 4.0]),
                values,
                kinds[line],
            );
        }
    }
}

#[test]
fn functions_are_called_and_differentiated() {
    let cases = [
        ("f(2, 3)", 72.0),
        ("f((2, 3))", 72.0),
        ("f_x(2, 3)", 108.0),
        ("fPx(2, 3)", 108.0),
        ("fx(2, 3)", 108.0),
        ("fₓ(2, 3)", 108.0),
        ("f'_x(2, 3)", 108.0),
        ("∂f/∂x(2, 3)", 108.0),
        (r"\frac{\partial f}{\partial y}\left(2,3\right)", 48.0),
        ("f_{xy}(2, 3)", 72.0),
        ("∂²f/∂y²(2, 3)", 16.0),
        ("∇f(2, 3)·<1, -1>", 60.0),
        ("fNormal(0, 0).z", 1.0),
        ("f", 1.0),
        ("f_x", 3.0),
        ("d/dy f(x, 2y)", 8.0),
        ("g(2)", 16.0),
        ("g'(2)", 32.0),
        ("g''(2)", 48.0),
        ("g′(2)^2", 1024.0),
        ("dg/dt(2)", 32.0),
        ("2g(g(1) + 1)", 32.0),
    ];
    for (value, expected) in cases {
        let typed = Typed::of(&format!("f(x, y) = x^3 y^2 ;; g(t) = t^4 ;; z = {value}"));
        assert_eq!(typed.outputs(&[1.0, 1.0])[2], expected, "{value}");
        assert_eq!(
            (typed.program.plots.len(), &*typed.sliders()),
            (3, ""),
            "{value}"
        );
    }
}

#[test]
fn names_may_be_anything_that_is_not_elementary() {
    assert_graphs(&[(
        &[
            "b = 2a ;; z = b x",
            "z = radius x ;; radius = 2",
            "e = 2 ;; z = e x",
            "E = (1, 2, 3) ;; z = E.y x ln(e)",
            "x0 = 2 ;; z = x0 x",
            "i = 2 ;; z = i x",
            r"a_{1b}=2 ;; z=a_{1b}x",
            "θ = 2 ;; z = theta x",
            "gamma = 3 ;; z = x Γ(gamma)",
            "erf(x) = 2x ;; z = erf(x)",
            "length(a) = 2a ;; z = |<0, 1>| length(x)",
            "plot = 2 ;; z = plot x",
            "h(a, b, c, d) = a + b c d ;; z = h(x, x, 1, 1)",
            "r(t) = (t, t, t) ;; z = 2r x",
            "r = 2 ;; z = r x",
        ],
        |x, _| 2.0 * x,
    )]);
}

#[test]
fn a_number_is_a_slider_with_room_to_move() {
    let cases = [
        ("a = 0.5", 0.5, [-5.0, 5.0]),
        ("a = -12", -12.0, [-30.0, 30.0]),
        ("a = 1/4 {0 < a < 1}", 0.25, [0.0, 1.0]),
        ("a = 2, a > 0", 2.0, [0.0, 5.0]),
    ];
    for (line, value, range) in cases {
        let typed = Typed::of(&format!("{line} ;; z = a x"));
        let slider = &typed.program.sliders[0];
        assert_eq!((slider.value, slider.range), (value, range), "{line}");
        assert!(typed.readings[1].sliders.is_empty());
    }
}

#[test]
fn lines_that_do_not_meet_stay_as_they_are_alone() {
    let typed = Typed::of("f(x, y) = a x ;; f(x, y) = a y ;; c = x ;; c = y ;; r = 2 ;; z = r");
    let kinds = Vec::from_iter(typed.program.plots.iter().map(|plot| plot.kind));
    use PlotKind::{Graph, Implicit, Surface};
    assert_eq!(kinds, [Graph, Graph, Implicit, Implicit, Surface, Graph]);
    assert_eq!(typed.sliders(), "a c");
    let heights =
        [0, 1].map(|plot| typed.values(&typed.program.plots[plot].outputs, &[2.0, 3.0])[2]);
    assert_eq!(heights, [2.0, 3.0]);
}

#[test]
fn a_mistake_takes_out_only_the_lines_that_need_it() {
    let cases = [
        (
            "a = b + 1 ;; b = a ;; z = a x",
            ["has a mistake", "depend on each other", "has a mistake"],
        ),
        (
            "f(x) = g(x) ;; g(x) = f(x) ;; h(x) = h(x - 1)",
            ["has a mistake", "each other", "its own definition"],
        ),
        (
            "a = 1 ;; a = 2 ;; z = a x",
            ["", "already defined in line 1", ""],
        ),
        (
            "a = 0,5 ;; z = a x ;; z = b x",
            ["decimal comma", "line 1, which has a mistake", ""],
        ),
        (
            "f(x) = x ;; f(x) = 2x ;; z = f(y)",
            ["", "", "lines 1 and 2 both define `f`"],
        ),
        (
            "f(x) = ±x ;; z = f(y) ;; z = x, 2 < x < 1",
            ["", "two values", "is empty"],
        ),
        (
            "f(x, y) = x ;; z = f(x) ;; z = f'(x, y)",
            ["", "takes 2 arguments", "`'` is ambiguous"],
        ),
        (
            "P = (1, 2, 3) ;; z = P[1] x ;; intersect(P, z = 1)",
            ["", "expected a number", "no single graph"],
        ),
        (
            "a = 9 {0 < a < 1} ;; b = 2c {c > 0} ;; z = a",
            ["outside its range", "takes no condition", "has a mistake"],
        ),
    ];
    for (list, messages) in cases {
        let translation = translate(&lines(&format!("{list} ;; z = x y")), &[]);
        for (reading, words) in translation.readings.iter().zip(messages) {
            let found = reading
                .as_ref()
                .err()
                .map(ToString::to_string)
                .unwrap_or_default();
            assert!(
                found.contains(words) && found.is_empty() == words.is_empty(),
                "{list}: {found}"
            );
        }
        let plots = translation.readings[3].as_ref().unwrap().plots.clone();
        assert_eq!(
            program(&translation.source).plots.len(),
            plots.end,
            "{list}"
        );
    }
}

#[test]
fn the_choices_for_a_line_go_into_the_source() {
    let mut lines = lines("f(x, y) = x y ;; z = f + 1 ;; (1, 2, 3)");
    lines[0].is_hidden = true;
    (lines[1].color, lines[1].opacity) = (Some([255, 0, 0]), Some(0.25));
    lines[2].opacity = Some(0.5);
    let typed = Typed::with(&lines, &[]);
    let plots = Vec::from_iter(
        typed
            .readings
            .iter()
            .map(|own| (own.plots.clone(), own.can_be_translucent)),
    );
    assert_eq!(plots, [(0..0, true), (0..1, true), (1..2, false)]);
    let graph = &typed.program.plots[0];
    assert_eq!(
        typed.values(graph.color.as_ref().unwrap(), &[]),
        [1.0, 0.0, 0.0]
    );
    assert_eq!(typed.values(&[graph.opacity.unwrap()], &[]), [0.25]);
}

#[test]
fn a_source_keeps_its_list() {
    let mut lines = lines(LESSON);
    lines[0] = Line {
        is_hidden: true,
        color: Some([255, 136, 0]),
        opacity: Some(0.25),
        ranges: vec![
            ("x".into(), [r"-\pi".into(), "2 pi".into()]),
            ("\"".into(), ["".into(), "\n".into()]),
        ],
        ..lines[0].clone()
    };
    lines.extend(["z = sin(r)", "", " \"a\r\n*/ \\u{0}\0", "view { a: 1 };"].map(Line::new));
    let source = translate(&lines, &["r".to_owned()]).source;
    assert_eq!(program(&source).plots.len(), 5);
    let viewed = format!("{source}\nview {{ set: {{ a: 2 }} }};\n");
    assert_eq!(lines_of(&viewed.replace('\n', "\r\n")), Some(lines));
    assert_eq!(lines_of(&source.replace("0.5 in", "0.6 in")), None);
    assert_eq!(lines_of(&format!("{source}// mine\n")), None);
    assert_eq!(lines_of("f(x, y : real) : real = x; plot f;"), None);
}
