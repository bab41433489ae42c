//! The algebra commands, and what the other commands say of equations.

use std::path::PathBuf;

use serde_json::{Value, json};

use crate::support::Folder;

fn equations(folder: &Folder, arguments: &str) -> Value {
    folder.json(&format!("implicitize {arguments} --json"))["equations"].clone()
}

#[test]
fn groebner_prints_the_reduced_basis_in_each_order() {
    let folder = Folder::new();
    let circle = folder.ok("groebner 'x^2 + y^2 = 1' 'x = y' --vars x,y --order lex");
    assert_eq!(circle, "x - y\ny^2 - 1/2\n");
    let basis = |order: &str| {
        folder.ok(&format!(
            "groebner 'x*z - y^2' 'x - z^3' --vars x,y,z --order {order}"
        ))
    };
    assert_eq!(basis("lex"), "x - z^3\ny^2 - z^4\n");
    assert_eq!(basis("grevlex"), "z^3 - x\ny^2 - x*z\n");
    assert!(basis("grlex").ends_with("z^3 - x\nx*z - y^2\n"));
}

#[test]
fn a_polynomial_may_start_with_a_minus_sign() {
    let folder = Folder::new();
    for line in [
        "groebner -x+1 -y-x --order lex",
        "groebner --order lex --vars x,y '-x + 1' -- -y-x",
    ] {
        assert_eq!(folder.ok(line), "x - 1\ny + 1\n");
    }
}

#[test]
fn groebner_reports_mistakes_and_its_limit() {
    let folder = Folder::new();
    let message = folder.fails(1, "groebner x 'y + *'");
    assert!(
        message.contains("polynomial 2, column 5") && message.contains('^'),
        "{message}"
    );
    assert!(
        folder
            .fails(2, "groebner x --order best")
            .contains("grevlex")
    );
    let message = folder.fails(1, "groebner x^3-y*z y^3-x*z+1 x*y*z-2 --work-limit 100");
    assert!(
        message.contains("work limit of 100") && message.contains("--work-limit"),
        "{message}"
    );
}

#[test]
fn surfaces_graphs_and_curves_are_implicitized() {
    let folder = Folder::new();
    assert_eq!(
        equations(&folder, "-e '(u v, u, v^2)'"),
        json!(["x^2 - y^2*z"])
    );
    assert_eq!(folder.ok("implicitize -e 'z = 1/(x y)'"), "x*y*z - 1 = 0\n");
    assert_eq!(
        equations(&folder, "-e '(t, t^2, 1)'"),
        json!(["x^2 - y", "z - 1"])
    );
    assert_eq!(
        equations(&folder, "-e 'z = x' -e 'z = y' --chart 1"),
        json!(["y - z"])
    );
    // Every numerator and the denominator vanish at the origin.
    let base_point = "-e '(u^2/(u^2 + v^2), u v/(u^2 + v^2), u^3/(u^2 + v^2))'";
    assert_eq!(equations(&folder, base_point), json!(["x^2 - x + y^2"]));
}

#[test]
fn numbers_and_sliders_are_exact() {
    let folder = Folder::new();
    for (arguments, expected) in [
        ("-e 'z = 1/3 x + 0.1*3 y'", "10*x + 9*y - 30*z"),
        ("-e 'z = (0.1 + 0.2 - 0.3) x + y*2^-1'", "y - 2*z"),
        (
            "-e 'z = 1.00000000000000000001 x'",
            "100000000000000000001*x - 100000000000000000000*z",
        ),
        ("-e 'z = 3^40 x'", "12157665459056928801*x - z"),
        ("-e 'z = a x^n' --set a=0.7 --set n=2", "7*x^2 - 10*z"),
        ("-e 'z = if a > 0.5 then abs(-a) x else sin(x)'", "x - z"),
    ] {
        assert_eq!(
            equations(&folder, arguments),
            json!([expected]),
            "{arguments}"
        );
    }
    folder.write("third.surf", "param r : real = 0.1 in [0, PI]; c : real = 1/3; g(a : real) : real = c*a^3;
        f(u, v : real) : vec3 = vec3(u, v, gPa(u) + r*c); plot f { u: [0, TAU] }; view { fov: 30.5 };");
    assert_eq!(
        equations(&folder, "third.surf"),
        json!(["30*x^2 - 30*z + 1"])
    );
}

#[test]
fn a_term_that_is_not_rational_is_named() {
    let folder = Folder::new();
    for (formula, term) in [
        ("(u, v, u + sin(2v))", "`sin(2*v)`"),
        ("z = pi x", "`PI`"),
        ("z = x^0.5", "`x^0.5`"),
        ("z = sqrt(2) x", "`sqrt(2)`"),
    ] {
        let message = folder.fails(1, &format!("implicitize -e '{formula}'"));
        assert!(message.contains(term), "{message}");
    }
    assert!(
        folder
            .fails(1, "implicitize -e 'x y z = 1'")
            .contains("already")
    );
    assert!(
        folder
            .fails(
                1,
                "implicitize -e '(u v, u + v^3, u^2 - v)' --work-limit 1e3"
            )
            .contains("--work-limit")
    );
}

#[test]
fn the_work_reports_progress_and_can_be_cancelled() {
    use versine_engine::{Equation, Error, Monitor};

    let scene = versine_engine::Scene::from_formula(
        "(u^3 v^3 + 0.123u, u^3 - 4.567v^2 + u v, v^3 + 8.9u^2 v)",
    )
    .unwrap();
    let (monitor, mut reports) = (Monitor::start(), Vec::new());
    let mut progress = |share| {
        reports.push(share);
        if reports.len() == 3 {
            monitor.cancel();
        }
        monitor.report(share)
    };
    let error = scene
        .implicitize(
            0,
            &scene.settings(),
            Equation::USUAL_WORK_LIMIT,
            &mut progress,
        )
        .unwrap_err();
    assert!(matches!(error, Error::Cancelled));
    assert_eq!(monitor.so_far().1, reports[2] as f32);
    assert!(error.to_string().ends_with("cancelled"));
    assert!(reports.len() == 3 && reports.is_sorted());
}

#[test]
fn an_equation_with_large_coefficients_is_drawn_on_its_chart() {
    use versine_engine::{Equation, Scene, unwatched};

    let chart =
        Scene::from_formula("z = 0.1234567890123456789012345678901234567890123 x^2").unwrap();
    let found = chart
        .implicitize(
            0,
            &chart.settings(),
            Equation::USUAL_WORK_LIMIT,
            &mut unwatched,
        )
        .unwrap();
    let folder = Folder::new();
    let draw = |formula: &str| {
        folder.ok(&format!("render -e '{formula}' -o a.png --size 80x60 --eye 9,-15,8 --target 0,0,0 --background transparent --msaa 1"));
        folder.frames("a.png").1[0]
            .chunks(4)
            .filter(|pixel| pixel[3] > 0)
            .count()
    };
    let (equation, graph) = (draw(&found[0].formula), draw("z = 0.123456789 x^2"));
    assert!(
        graph > 500 && equation.abs_diff(graph) < 40,
        "{equation} {graph}"
    );
}

#[test]
#[ignore = "needs VERSINE_CORPUS"]
fn the_corpus_matches_up_to_a_constant_factor() {
    let path =
        PathBuf::from(std::env::var_os("VERSINE_CORPUS").unwrap()).join("implicitization.json");
    let cases: Value = std::fs::read_to_string(path).unwrap().parse().unwrap();
    let folder = Folder::new();
    for (name, case) in cases.as_object().unwrap() {
        let [x, y, z, divisor, expected] =
            ["x", "y", "z", "divided_by", "implicit"].map(|key| case[key].as_str().unwrap());
        folder.write(
            "chart.surf",
            format!("f(u, v : real) : vec3 = vec3({x}, {y}, {z})/({divisor}); plot f;"),
        );
        let found = equations(&folder, "chart.surf");
        // The basis of one polynomial is its monic multiple.
        let monic = |text: &str| folder.ok(&format!("groebner '{text}' --vars x,y,z"));
        assert_eq!(found.as_array().unwrap().len(), 1, "{name}");
        assert_eq!(monic(found[0].as_str().unwrap()), monic(expected), "{name}");
    }
}

#[test]
fn commands_that_need_a_chart_say_so() {
    let (folder, ball) = (Folder::new(), "-e 'x^2 + y^2 + z^2 = 1'");
    let outcome = folder.run(&format!(
        "render {ball} -o a.png --size 64x48 --verify --stats -"
    ));
    let stats: Value = outcome.out.parse().unwrap();
    assert!(
        outcome.status == 0 && outcome.err.contains("of the equations' sampled pixels"),
        "{outcome:?}"
    );
    assert!(stats["error"]["differing_pixels"].as_f64().unwrap() < 0.01 && stats["triangles"] == 0);
    assert!(
        folder
            .fails(1, &format!("compare {ball}"))
            .contains("no paths to compare")
    );
    assert!(
        folder
            .fails(1, &format!("export {ball} -o a.ply --as-drawn"))
            .contains("without --as-drawn")
    );
    assert!(
        folder
            .fails(1, &format!("eval {ball} --at 0,0"))
            .contains("no (u, v)")
    );
    assert!(
        folder
            .fails(1, "render -e 'x^2 + z^2 = -1' -o a.png")
            .contains("no solutions")
    );
    assert!(
        folder
            .ok(&format!("check {ball} --emit glsl"))
            .contains("iv_square")
    );
}
