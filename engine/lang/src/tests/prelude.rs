//! The functions for solid modelling.

use std::f64::consts::SQRT_2;

use super::program;
use crate::{Source, Tape, compile, formula_to_source};

fn value(definitions: &str, body: &str, at: [f64; 3]) -> f64 {
    let program = program(&format!(
        "{definitions} f(p : vec3) : real = {body}; plot f;"
    ));
    let mut out = [0.0];
    Tape::new(&program.graph, &program.plots[0].outputs)
        .bind(&program.slider_values())
        .point(&at, &mut out);
    out[0]
}

#[test]
fn each_function_has_its_documented_value() {
    let cases = [
        ("sphere(p, 2)", [3.0, 4.0, 0.0], 3.0),
        ("box(p, vec3(1, 2, 3))", [-4.0, 6.0, 1.0], 5.0),
        ("box(p, 1)", [0.2, -0.7, 0.0], -0.3),
        ("plane(p, vec3(0, 3, 4))", [9.0, 5.0, 5.0], 7.0),
        ("plane(p, vec3(0, 0, 2), 1)", [9.0, 5.0, 5.0], 4.0),
        ("torus(p, 2, 0.5)", [0.0, 5.0, 4.0], 4.5),
        ("cylinder(p, 1)", [3.0, 4.0, 99.0], 4.0),
        ("cylinder(p, 2, 1)", [3.0, 4.0, -5.0], 5.0),
        ("cone(p, 1, 1)", [0.0, 1.0, 1.0], SQRT_2 / 2.0),
        ("cone(p, 1, 1)", [0.3, 0.0, 1.4], 0.5),
        ("cone(p, 1, 1)", [1.3, 0.0, -0.4], 0.5),
        ("cone(p, 1, 1)", [0.9, 0.0, -2.0], 2.0),
        ("cone(p, 1, 1)", [0.0, 0.0, 0.1], -0.1),
        (
            "capsule(p, vec3(0), vec3(2, 0, 0), 1)",
            [5.0, 4.0, 0.0],
            4.0,
        ),
        (
            "capsule(p, vec3(0), vec3(2, 0, 0), 1)",
            [1.0, 4.0, 0.0],
            3.0,
        ),
        ("union(p.x, p.y, p.z)", [3.0, 2.0, 1.0], 1.0),
        ("intersection(p.x, p.y)", [3.0, 2.0, 1.0], 3.0),
        ("difference(p.x, p.y, p.z)", [1.0, 2.0, -3.0], 3.0),
        (
            "smooth_union(p.x, p.y, 2)",
            [1.0, 2.0, 0.0],
            1.0 - 1.0 / 8.0,
        ),
        (
            "smooth_union(p.x, p.y, 2, 3)",
            [1.0, 2.0, 0.0],
            1.0 - 1.0 / 24.0,
        ),
        ("smooth_union(p.x, p.y, 0)", [1.0, 1.0, 0.0], 1.0),
        (
            "smooth_intersection(p.x, p.y, 2)",
            [1.0, 2.0, 0.0],
            2.0 + 1.0 / 8.0,
        ),
        ("smooth_intersection(p.x, p.y, 2, 3)", [1.0, 5.0, 0.0], 5.0),
        (
            "smooth_difference(p.x, p.y, 2)",
            [1.0, -2.0, 0.0],
            2.0 + 1.0 / 8.0,
        ),
        (
            "smooth_difference(p.x, p.y, 2, 3)",
            [1.0, -2.0, 0.0],
            2.0 + 1.0 / 24.0,
        ),
        (
            "rounded(p.x, 0.5) + 10*displace(p.y, 2)",
            [1.0, 3.0, 0.0],
            10.5,
        ),
        ("shell(p.x, 0.5)", [-1.0, 0.0, 0.0], 0.75),
    ];
    for (body, at, expected) in cases {
        assert!(
            (value("", body, at) - expected).abs() < 1e-9,
            "{body} at {at:?}"
        );
    }
}

#[test]
fn each_map_takes_a_point_back_to_the_unmoved_solid() {
    let cases = [
        ("translate(p, vec3(1, 1, 0))", "0, 1, 3"),
        ("scale(p, 2)", "0.5, 1, 1.5"),
        ("rotate_x(p, PI/2)", "1, 3, -2"),
        ("rotate_y(p, PI/2)", "-3, 2, 1"),
        ("rotate_z(p, PI/2)", "2, -1, 3"),
        ("rotate(p, vec3(2), TAU/3)", "2, 3, 1"),
        ("twist(p, PI/6)", "2, -1, 3"),
        ("bend(p, PI/2)", "2, -1, 3"),
        ("mirror_x(-p)", "1, -2, -3"),
        ("mirror_y(-p)", "-1, 2, -3"),
        ("mirror_z(-p)", "-1, -2, 3"),
        ("mirror(p, vec3(1, -1, 0))", "2, 1, 3"),
        ("repeat(p, vec3(0.8, 0, 0.7))", "0.2, 2, 0.2"),
        ("repeat(p, 0.8, vec3(5, 1, 0))", "0.2, 1.2, 3"),
    ];
    for (map, expected) in cases {
        let body = format!("distance({map}, vec3({expected}))");
        assert!(value("", &body, [1.0, 2.0, 3.0]) < 1e-9, "{map}");
    }
}

#[test]
fn a_source_may_use_the_same_names() {
    let at = [3.0, 4.0, 0.0];
    let own = "length(a : real) : real = 0; sphere(p : vec3) : real = 7;";
    assert_eq!(value(own, "sphere(p) + cylinder(p, 1)", at), 11.0);
    assert_eq!(
        value("param scale : real = 0.5;", "scale(p, scale).x", at),
        6.0
    );
    let early = "f(p : vec3) : real = box(p, 1); box(p : vec3) : real = 0; plot f;";
    let errors = compile(&Source::new("test", early))
        .unwrap_err()
        .to_string();
    assert!(errors.contains("before its definition"), "{errors}");
    assert!(formula_to_source("z = box").unwrap().text.contains("b*o*x"));
}

#[test]
fn it_adds_nothing_to_a_source_that_does_not_call_it() {
    assert!(program("f(p : vec3) : real = p.x; plot f;").graph.len() <= 6);
}
