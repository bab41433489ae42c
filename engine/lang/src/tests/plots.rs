//! Restrictions, solids, marks, intersections and colours.

use super::{assert_close, evaluate, outputs, program};
use crate::{PlotKind, Source, compile};

fn error(text: &str) -> String {
    let errors = compile(&Source::new("test.surf", text)).unwrap_err();
    errors.to_string()
}

#[test]
fn a_restriction_may_name_the_arguments_and_the_position() {
    let graph = program("f(x, y : real) : real = x*y; plot f { where: x > 0 and z < 4 };");
    assert_eq!(outputs(&graph, &[1.0, 2.0]), [1.0, 2.0, 2.0]);
    assert!(outputs(&graph, &[-1.0, 2.0])[2].is_nan());
    assert!(outputs(&graph, &[3.0, 2.0])[2].is_nan());

    let chart = "s(u, v : real) : vec3 = vec3(2*u, v, 0); near(p : vec3) : bool = p.x < 1;";
    for condition in ["x < 1", "u < 0.5", "near"] {
        let surface = program(&format!("{chart} plot s {{ where: {condition} }};"));
        assert_eq!(outputs(&surface, &[0.4, 0.3]), [0.8, 0.3, 0.0]);
        assert!(outputs(&surface, &[0.6, 0.3]).iter().all(|x| x.is_nan()));
    }
    assert!(error(&format!("{chart} plot s {{ where: u }};")).contains("bool"));
}

#[test]
fn a_solid_has_walls_where_it_is_cut_and_where_its_function_ends() {
    let text = "f(x, y, z : real) : real = z - sqrt(4 - x^2 - y^2);
        plot f { as: solid, where: z > -1 and !(x > 0 and y > 0) };";
    let solid = program(text);
    let value = |at: [f64; 3]| outputs(&solid, &at)[0];
    assert!(value([-1.0, 0.5, 0.0]) < 0.0);
    for on_wall in [[-2.0, 0.0, -0.5], [-1.0, 0.5, -1.0], [0.0, 1.0, 0.0]] {
        assert_close(value(on_wall), 0.0, "a wall");
    }
    for outside in [[-3.0, 0.0, -0.5], [-1.0, 0.5, -2.0], [0.5, 0.5, 0.0]] {
        assert!(value(outside) > 0.0);
    }
    let flat = "f(x, y, z : real) : real = x; plot f { as: solid, where: y == 0 };";
    assert!(error(flat).contains("a solid is cut by"));
}

#[test]
fn values_are_drawn_as_points_arrows_and_labels() {
    let values = "param a : real = 0.5; P : vec3 = vec3(a, 2, 3); N : vec2 = vec2(4, 5);";
    let drawn = |statement: &str| {
        let program = program(&format!("{values} plot {statement};"));
        (program.plots[0].kind, outputs(&program, &[]))
    };
    assert_eq!(drawn("P"), (PlotKind::Point, vec![0.5, 2.0, 3.0]));
    let arrow = (PlotKind::Arrow, vec![4.0, 5.0, 0.0, 0.5, 2.0, 3.0]);
    assert_eq!(drawn("N { from: P }"), arrow);
    assert_eq!(drawn("N { as: arrow }").1[3..], [0.0; 3]);
    assert_eq!(drawn("P { as: label, label: \"top\" }").0, PlotKind::Label);
    assert!(error(&format!("{values} plot P {{ as: label }};")).contains("needs its text"));
}

#[test]
fn an_intersection_keeps_the_ranges_of_both_surfaces() {
    let surfaces = "f(x, y : real) : real = x; g(p : vec3) : real = dot(p, p) - 1;
        c(t : real) : vec3 = vec3(t);";
    let text = format!("{surfaces} plot g {{ z: [0, 1] }}; plot f {{ meets: g, x: [0, 2] }};");
    let curve = &program(&text).plots[1];
    assert_eq!(curve.kind, PlotKind::Intersection);
    let given = |k: usize| Vec::from_iter(curve.surfaces[k].axes.iter().map(|own| own.is_given));
    assert_eq!(
        (given(0), given(1)),
        (vec![true, false], vec![false, false, true])
    );
    assert!(error(&format!("{surfaces} plot f {{ meets: c }};")).contains("`c` is no surface"));
}

#[test]
fn colours_go_by_name_unless_the_source_has_that_name() {
    let text = |definitions: &str, color: &str| {
        format!("{definitions} f(x, y : real) : real = x; plot f {{ color: {color} }};")
    };
    let color = |definitions: &str, color: &str| {
        let program = program(&text(definitions, color));
        evaluate(
            &program.graph,
            program.plots[0].color.as_ref().unwrap(),
            &[],
            &[0.0; 2],
        )
    };
    assert_eq!(color("", "red"), [1.0, 0.0, 0.0]);
    assert_eq!(color("", "\"#0033ff\""), [0.0, 0.2, 1.0]);
    assert_eq!(
        color("red : vec3 = vec3(0.8, 0, 0);", "red"),
        [0.8, 0.0, 0.0]
    );
    assert!(error(&text("", "oragne")).contains("did you mean `orange`"));
    assert!(error(&text("", "\"#00000080\"")).contains("opacity"));
}
