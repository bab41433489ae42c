//! What kind of thing a line draws, and over which ranges.

use std::f64::consts::PI;

use super::{Typed, assert_all_close, assert_close, assert_graphs, lines};
use crate::{Line, PlotKind, Value};

#[test]
fn an_equation_is_zero_on_its_surface() {
    type Case = (&'static [&'static str], fn(f64, f64, f64) -> f64);
    let cases: [Case; 9] = [
        (&["z = xz"], |x, _, z| z - x * z),
        (
            &["y = x^2", "y(x) = x^2", "f(x) = x^2 ;; y = f(x)"],
            |x, y, _| y - x * x,
        ),
        (
            &[
                "xyz - 1 = 0",
                "xyz - 1",
                "F(a, b, c) = abc - 1",
                "s: x y z == 1",
                "F(x, y, z) = xyz ;; F(x, y, z) = 1",
                "F(x, y, z) = xyz ;; F = 1",
            ],
            |x, y, z| x * y * z - 1.0,
        ),
        (&["hypot(x, y) = 1", "r - 1 = 0"], |x, y, _| {
            x.hypot(y) - 1.0
        }),
        (
            &[
                "r^2 + z^2 = 4",
                "rho^2 = 4",
                "F(r, theta, z) = r^2 + z^2 - 4",
            ],
            |x, y, z| x * x + y * y + z * z - 4.0,
        ),
        (&["rho cos(phi) = r sin(theta)"], |_, y, z| z - y),
        (&["x^(2/3)+y^(2/3)+z^(2/3)=1"], |x, y, z| {
            (x * x).cbrt() + (y * y).cbrt() + (z * z).cbrt() - 1.0
        }),
        (&["Sphere((1, 0, 0), 2)"], |x, y, z| {
            (x - 1.0).hypot(y).hypot(z) - 2.0
        }),
        (
            &[
                "n = <1, 2, 3> ;; n · (x, y, z) = 4",
                "dot((1, 2, 3), (x, y, z)) = 4",
            ],
            |x, y, z| x + 2.0 * y + 3.0 * z - 4.0,
        ),
    ];
    for (lists, value) in cases {
        for list in lists {
            let typed = Typed::of(list);
            assert_eq!(typed.last().kind, PlotKind::Implicit, "{list}");
            assert!(
                typed.last().axes.iter().all(|axis| !axis.is_given),
                "{list}"
            );
            for [x, y, z] in [[0.7, 0.4, -1.1], [-0.3, -1.9, 0.6]] {
                assert_close(typed.outputs(&[x, y, z])[0], value(x, y, z), list);
            }
        }
    }
}

#[test]
fn an_inequality_is_a_solid() {
    type Case = (&'static str, fn(f64, f64, f64) -> bool);
    let cases: [Case; 6] = [
        ("x^2+y^2+z^2<4", |x, y, z| x * x + y * y + z * z < 4.0),
        ("z ≥ x y", |x, y, z| z >= x * y),
        ("1 < rho < 2 {z > 0}", |x, y, z| {
            (1.0..2.0).contains(&x.hypot(y).hypot(z)) && z > 0.0
        }),
        ("x, y, z > 0, x + y + z < 2", |x, y, z| {
            x.min(y).min(z) > 0.0 && x + y + z < 2.0
        }),
        ("x > 1 or not (y < 0 and z < 0)", |x, y, z| {
            x > 1.0 || y >= 0.0 || z >= 0.0
        }),
        ("r < 2, -pi/2 < theta < pi/2", |x, y, _| {
            x.hypot(y) < 2.0 && x > 0.0
        }),
    ];
    let places = [-1.7, -0.45, 0.35, 0.8, 1.3];
    for (line, is_inside) in cases {
        let typed = Typed::of(line);
        assert!(typed.last().is_solid, "{line}");
        for index in 0..125 {
            let [x, y, z] = [1, 5, 25].map(|step| places[index / step % 5]);
            assert_eq!(
                typed.outputs(&[x, y, z])[0] < 0.0,
                is_inside(x, y, z),
                "{line} at {x}, {y}, {z}"
            );
        }
    }
}

#[test]
fn surfaces_and_curves_run_over_their_arguments() {
    type Case = (
        &'static [&'static str],
        &'static str,
        fn(f64, f64) -> [f64; 3],
    );
    let helix: fn(f64, f64) -> _ = |t, _| [t.cos(), t.sin(), t];
    let helicoid: fn(f64, f64) -> _ = |u, v| [u * v.cos(), u * v.sin(), v];
    let cylinder: fn(f64, f64) -> _ = |u, v| [u.cos(), u.sin(), v];
    let cases: &[Case] = &[
        (
            &[
                "(cos t, sin t, t)",
                "r(t) = (cos t, sin t, t)",
                "<cos t, sin t, t>",
                "cos t, sin t, t",
                "r(t)=cos(t) i+sin(t) j+t k",
                "cos t i + sin t j + t k",
                "r = î cos t + ĵ sin t + t k̂",
                r"\vec{r}(t)=\left\langle \cos t,\sin t,t\right\rangle",
                r"\cos t\,\mathbf{i}+\sin t\,\mathbf{j}+t\,\mathbf{k}",
                "x = cos t, y = sin t, z = t",
                "z(t) = t; x(t) = cos t; y(t) = sin t",
                "(x, y, z) = (cos t, sin t, t)",
                r"\begin{cases}x=\cos t\\y=\sin t\\z=t\end{cases}",
                r"\begin{pmatrix}\cos t\\\sin t\\t\end{pmatrix}",
                "{Cos[t], Sin[t], t}",
                "np.array([np.cos(t), np.sin(t), t])",
                "(r cos t, r sin t, t)",
                "c(a) = (cos a, sin a, 0) ;; c(t) + <0, 0, t>",
            ],
            "t 0 6.283",
            helix,
        ),
        (
            &[
                "(cos t, sin t, t) {-1 < t < 4pi}",
                "(cos t, sin t, t) (-1 < t < 4pi)",
                "(cos t, sin t, t), t ∈ [-1, 4π)",
                "(cos t, sin t, t), t = -1..4pi",
                "(cos t, sin t, t) for t from -1 to 4pi",
                "Curve(cos(t), sin(t), t, t, -1, 4pi)",
                "ParametricPlot3D[{Cos[t], Sin[t], t}, {t, -1, 4 Pi}]",
                "x = cos t, y = sin t, z = t, t >= -1, 4pi > t",
            ],
            "t -1 12.566",
            helix,
        ),
        (&["x(t) = t; y(t) = t²", "(t, t^2)"], "t 0 1", |t, _| {
            [t, t * t, 0.0]
        }),
        (&["x = t, z = t^2"], "t 0 1", |t, _| [t, 0.0, t * t]),
        (
            &["(1, 2, 3) + t(1, 0, -1)", "r = <1, 2, 3> + t<1, 0, -1>"],
            "t 0 1",
            |t, _| [1.0 + t, 2.0, 3.0 - t],
        ),
        (&["segment((1, 2, 3), (2, 2, 2))"], "along 0 1", |t, _| {
            [1.0 + t, 2.0, 3.0 - t]
        }),
        (&["(cos t°, sin t°, 0)"], "t 0 360", |t, _| {
            [t.to_radians().cos(), t.to_radians().sin(), 0.0]
        }),
        (
            &["(cos(u), sin(u), v)", "x = cos u, y = sin u, z = v"],
            "u 0 6.283, v 0 1",
            cylinder,
        ),
        (&["(cos θ, sin θ, z)"], "θ 0 6.283, z 0 1", cylinder),
        (
            &["(cos(2pi u + v/2), sin(tau(u + 1)), v)"],
            "u 0 1, v 0 6.283",
            |u, v| [(2.0 * PI * u + v / 2.0).cos(), (2.0 * PI * u).sin(), v],
        ),
        (&["(u cos t, u sin t, t)"], "u 0 1, t 0 6.283", helicoid),
        (
            &["(r cos theta, r sin theta, theta)"],
            "r 0 1, theta 0 6.283",
            helicoid,
        ),
        (
            &["(a cos b, a sin b, b), 0 < a < 2, |b| < 3"],
            "a 0 2, b -3 3",
            helicoid,
        ),
        (
            &[
                "Surface(u cos(v), u sin(v), v, u, 0, 2, v, 1, 3)",
                "(u cos v, u sin v, v), (u, v) in [0, 2]×[1, 3]",
            ],
            "u 0 2, v 1 3",
            helicoid,
        ),
        (
            &[
                "(x, y, x y)",
                "x = x, y = y, z = x y",
                "(x, y, t x y)",
                "<x, y, x y>",
                "x i + y j + x y k",
            ],
            "x 0 1, y 0 1",
            |x, y| [x, y, x * y],
        ),
        (
            &["f(x) = x^2 ;; (x, f(x) cos t, f(x) sin t)"],
            "x 0 1, t 0 6.283",
            |x, t| [x, x * x * t.cos(), x * x * t.sin()],
        ),
        (
            &["z = theta", "f(r, theta) = theta"],
            "r 0 5, theta 0 6.283",
            helicoid,
        ),
        (&["z = r^2 {r < 2}"], "r 0 2, theta 0 6.283", |r, a| {
            [r * a.cos(), r * a.sin(), r * r]
        }),
        (
            &["r = 1", "r(theta, z) = 1"],
            "theta 0 6.283, z -5 5",
            cylinder,
        ),
        (
            &[r"r=2+z\sin\left(\theta\right)\left\{0<z<1\right\}"],
            "theta 0 6.283, z 0 1",
            |a, z| {
                [
                    (2.0 + z * a.sin()) * a.cos(),
                    (2.0 + z * a.sin()) * a.sin(),
                    z,
                ]
            },
        ),
        (&["theta = 1"], "r 0 5, z -5 5", |r, z| {
            [r * 1_f64.cos(), r * 1_f64.sin(), z]
        }),
        (
            &[
                "rho = phi + theta",
                "r = phi + theta",
                "rho(theta, phi) = phi + theta",
            ],
            "phi 0 3.142, theta 0 6.283",
            |p, a| [p.sin() * a.cos(), p.sin() * a.sin(), p.cos()].map(|own| own * (p + a)),
        ),
        (&["𝜙 = 𝜋/2"], "rho 0 5, theta 0 6.283", |r, a| {
            [r * a.cos(), r * a.sin(), 0.0]
        }),
    ];
    for (lists, domain, position) in cases {
        for list in *lists {
            let typed = Typed::of(list);
            assert_eq!(typed.domain(), *domain, "{list}");
            assert_all_close(&typed.outputs(&[0.7, 0.4]), &position(0.7, 0.4), list);
            assert_eq!(
                typed.last().options[0].value,
                Value::Word("z".into()),
                "{list}"
            );
        }
    }
}

#[test]
fn a_height_that_depends_on_r_alone_is_a_graph() {
    assert_graphs(&[(
        &[
            "z=sin(r)/r",
            "sin(r)/r",
            "f(x, y) = sin(r)/r",
            "R = sqrt(X.^2+Y.^2) ;; Z = sin(R)./R",
            "r = hypot(x, y) ;; z = sin(r)/r",
        ],
        |x, y| x.hypot(y).sin() / x.hypot(y),
    )]);
    assert_eq!(
        Typed::of("z=sin(r)/r").readings[0].coordinates,
        Some("cylindrical")
    );
    assert_eq!(
        Typed::of("rho = 1").readings[0].coordinates,
        Some("spherical")
    );
    assert_eq!(Typed::of("z = r x").readings[0].coordinates, None);
}

#[test]
fn plain_bounds_become_ranges() {
    let cases = [
        ("z = x y, -1<x<1, -2<y<7", "x -1 1, y -2 7", false),
        ("z = x y {-1<x<1, -2<y<7}", "x -1 1, y -2 7", false),
        ("z = x y, x, y in [0, 1]", "x 0 1, y 0 1", false),
        ("z = x y, (x, y) ∈ [0, 1]²", "x 0 1, y 0 1", false),
        ("Plot3D[x y, {x, 0, 1}, {y, 2, 3}]", "x 0 1, y 2 3", false),
        ("z = x y {x > 0}{y < -7}", "x 0 5, y -17 -7", false),
        ("a = 2 ;; z = x y {-a < x < a}", "x -2 2, y -5 5", false),
        ("a = 7 ;; z = x y {x < a}", "x -5 7, y -5 5", true),
        ("z = x y, 0 < x < 10, 0 < y < x", "x 0 10, y 0 11", true),
        ("z = x y {x^2 + y^2 < 64}", "x -10 10, y -10 10", true),
        ("z = x^2 + y^2 {z <= 49}", "x -7 7, y -7 7", true),
        ("z = x y {x^2 + y^2 <= 25}", "x -5 5, y -5 5", true),
        ("z = x y {x < y}", "x -5 5, y -5 5", true),
        ("x^2 + y^2 = 1, 0 < z < 9", "x -5 5, y -5 5, z 0 9", false),
        ("x^2 + y^2 = 1, z > 0", "x -5 5, y -5 5, z -5 5", true),
    ];
    for (list, domain, is_restricted) in cases {
        let typed = Typed::of(list);
        assert_eq!(
            (&*typed.domain(), typed.last().is_restricted),
            (domain, is_restricted),
            "{list}"
        );
    }
}

#[test]
fn the_ranges_of_a_line_win_and_its_bounds_still_hold() {
    let ranged = |text: &str, name: &str| {
        let ranges = vec![(name.to_owned(), ["-1/2".to_owned(), "2pi".to_owned()])];
        Typed::with(
            &[Line {
                ranges,
                ..Line::new(text)
            }],
            &[],
        )
    };
    let half = ranged("z = x y {x > 0}", "x");
    assert_eq!(half.domain(), "x -0.5 6.283, y -5 5");
    assert!(half.outputs(&[-0.2, 1.0])[2].is_nan());
    assert_eq!(
        ranged("z = sin(r)", "r").domain(),
        "r -0.5 6.283, theta 0 6.283"
    );
    assert_eq!(ranged("z = θ", "theta").domain(), "r 0 5, θ -0.5 6.283");
    let square = ranged("z = theta", "y");
    assert_eq!(square.domain(), "x -5 5, y -0.5 6.283");
    assert_close(square.outputs(&[0.0, -1.0])[2], 1.5 * PI, "the angle");
    let cut = ranged("r = 1", "x");
    assert!(cut.outputs(&[PI, 0.0])[0].is_nan() && cut.outputs(&[0.0, 0.0])[0] == 1.0);
    assert_eq!(ranged("z = x", "t").domain(), "x -5 5, y -5 5");
}

#[test]
fn a_kept_slider_is_no_coordinate() {
    let cases = [
        ("z = sin(r)/r", "r", "x -5 5, y -5 5"),
        ("r = z^2", "r", "x -5 5, y -5 5, z -5 5"),
        ("z = x + i y", "i", "x -5 5, y -5 5"),
        ("z = X^2 + y", "X", "x -5 5, y -5 5"),
        ("z = u x + sin(θ)", "u theta", "x -5 5, y -5 5"),
        ("z = a_1x + y", "a_1x", "x -5 5, y -5 5"),
        ("(u cos t, u sin t, u)", "t", "u 0 1"),
        ("(cos t, sin t, z)", "z", "t 0 6.283"),
        ("z = t x ;; (cos t, sin t, t)", "t", "t 0 6.283"),
    ];
    for (list, kept, domain) in cases {
        let typed = Typed::with(&lines(list), &Vec::from_iter(kept.split(' ')));
        assert_eq!(
            (&*typed.sliders(), &*typed.domain()),
            (kept, domain),
            "{list}"
        );
    }
}

#[test]
fn a_vector_of_the_position_is_a_field() {
    for line in [
        "(-y, x, z - z)",
        "F(x, y, z) = (-y, x, 0)",
        "<-y, x, 0>",
        "-y i + x j + 0k",
    ] {
        let typed = Typed::of(line);
        assert_eq!(typed.last().kind, PlotKind::Flow3, "{line}");
        assert_all_close(&typed.outputs(&[1.0, 2.0, 3.0]), &[-2.0, 1.0, 0.0], line);
    }
    for line in [
        "(y, x)",
        "x = y, y = x",
        "F(x, y) = y i + x j",
        r"y\hat{i}+x\hat{j}",
        "f(x, y) = x y ;; ∇f",
    ] {
        let typed = Typed::of(line);
        assert_eq!(typed.last().kind, PlotKind::Flow2, "{line}");
        assert_all_close(&typed.outputs(&[1.0, 2.0]), &[2.0, 1.0], line);
    }
}

#[test]
fn both_signs_are_drawn() {
    for line in [
        "z=±sqrt(x) + y",
        "z = +-sqrt(x) + y",
        r"z=y\pm\sqrt{x}",
        "z = y +/- sqrt(x)",
        "z = y ± 2sqrt(x) ∓ sqrt(x)",
    ] {
        let typed = Typed::of(line);
        let heights = typed
            .program
            .plots
            .iter()
            .map(|plot| typed.values(&plot.outputs, &[4.0, 1.0])[2]);
        assert_eq!(Vec::from_iter(heights), [3.0, -1.0], "{line}");
        assert_eq!(typed.readings[0].plots, 0..2);
    }
}

#[test]
fn constants_are_points_and_arrows() {
    let defined = "P = (1, 2, 3) ;; Q = (2, 2, 5) ;; v = <0, 3, 4> ;; ";
    let points = [
        ("(1,2,3)", [1.0, 2.0, 3.0]),
        ("x = 1, y = 2, z = 3", [1.0, 2.0, 3.0]),
        ("(1, 2)", [1.0, 2.0, 0.0]),
        ("P + v", [1.0, 5.0, 7.0]),
        ("(P + Q)/2", [1.5, 2.0, 4.0]),
        ("midpoint(P, Q)", [1.5, 2.0, 4.0]),
        ("(P.x, y(Q), Q_z)", [1.0, 2.0, 5.0]),
        ("(|v|, v·v, distance(P, P + v))", [5.0, 25.0, 5.0]),
    ];
    for (line, place) in points {
        let typed = Typed::of(&format!("{defined}{line}"));
        assert_eq!(typed.last().kind, PlotKind::Point, "{line}");
        assert_all_close(&typed.outputs(&[]), &place, line);
    }
    let arrows = [
        ("<1,2,3>", [1.0, 2.0, 3.0, 0.0, 0.0, 0.0]),
        ("2i+3j+k", [2.0, 3.0, 1.0, 0.0, 0.0, 0.0]),
        ("i - k", [1.0, 0.0, -1.0, 0.0, 0.0, 0.0]),
        ("Q - P", [1.0, 0.0, 2.0, 0.0, 0.0, 0.0]),
        ("Vector(P)", [1.0, 2.0, 3.0, 0.0, 0.0, 0.0]),
        ("vector(P, Q)", [1.0, 0.0, 2.0, 1.0, 2.0, 3.0]),
        ("arrow(P, unit(v))", [0.0, 0.6, 0.8, 1.0, 2.0, 3.0]),
        ("arrow(Q, -2v/|v|)", [0.0, -1.2, -1.6, 2.0, 2.0, 5.0]),
        ("v × <1, 0, 0>", [0.0, 4.0, -3.0, 0.0, 0.0, 0.0]),
        (
            "w = cross(v, vector(P, Q))",
            [6.0, 4.0, -3.0, 0.0, 0.0, 0.0],
        ),
    ];
    for (line, vector_and_tail) in arrows {
        let typed = Typed::of(&format!("{defined}{line}"));
        assert_eq!(typed.last().kind, PlotKind::Arrow, "{line}");
        assert_all_close(&typed.outputs(&[]), &vector_and_tail, line);
    }
}

#[test]
fn a_label_keeps_its_text() {
    let cases = [
        (r#"label((1, 2, 3), "top")"#, "top"),
        (
            r#"text("x² // \"θ\" \ }; plot", (1, 2, 3))"#,
            r#"x² // "θ" \ }; plot"#,
        ),
        (r#"label((1, 2, 3), 'say "ah"\\')"#, r#"say "ah"\"#),
        ("label((1, 2, 3), “two\nlines”)", "two lines"),
    ];
    for (line, text) in cases {
        let typed = Typed::of(line);
        assert_eq!(typed.last().kind, PlotKind::Label, "{line}");
        assert_eq!(
            typed.last().options[0].value,
            Value::Text(text.into()),
            "{line}"
        );
        assert_eq!(typed.outputs(&[]), [1.0, 2.0, 3.0]);
    }
}

#[test]
fn two_equations_meet_in_a_curve() {
    let lists = [
        "x^2 + y^2 = 1, z = x",
        "x^2 + y^2 = 1 and z = x",
        "x^2 + y^2 = 1 {z = x}",
        "intersect(x^2 + y^2 = 1, z = x)",
        "intersect(c, p) ;; c: x^2 + y^2 = 1 ;; p: z - x = 0",
        "F(x, y, z) = x^2 + y^2 - 1 ;; Intersect(F, x)",
    ];
    for list in lists {
        let typed = Typed::of(list);
        assert_eq!(typed.last().kind, PlotKind::Intersection, "{list}");
        let surfaces = typed.last().surfaces.iter();
        let values = surfaces.map(|own| typed.values(&own.outputs, &[2.0, 3.0, 7.0])[0]);
        assert_eq!(Vec::from_iter(values), [12.0, 5.0], "{list}");
    }
    for line in ["x = 1, y = 2", "y = x^2, z = x", "(x - 1)/2 = y = z"] {
        assert_eq!(
            Typed::of(line).last().kind,
            PlotKind::Intersection,
            "{line}"
        );
    }
}

#[test]
fn hidden_surfaces_meet_within_their_ranges() {
    let mut lines = lines("f(x, y) = x {y > 0} ;; g(x, y) = y {x < 1} ;; intersect(f, g)");
    (lines[0].is_hidden, lines[1].is_hidden) = (true, true);
    let typed = Typed::with(&lines, &[]);
    assert_eq!(typed.program.plots.len(), 1);
    assert_eq!(typed.domain(), "x -5 1, y -5 5");
    assert_eq!(typed.outputs(&[0.5, 2.0])[2], 2.0);
    assert!(typed.outputs(&[0.5, -2.0])[2].is_nan());
}
