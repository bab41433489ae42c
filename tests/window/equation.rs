//! The button that implicitizes a chart.

use crate::app::Desk;

const SADDLE: &str = "\
param r : real = 1 in [0.5, 1.5];
f(u, v : real) : vec3 = vec3(u, v, r*u*v);
plot f { u: [-1, 1], v: [-1, 1], color: vec3(1, 0, 0) };
view { eye: vec3(0, 0, 6), target: vec3(0, 0, 0), axes: false };
";

#[test]
fn the_equation_is_drawn_over_its_chart_can_be_copied_and_goes_stale() {
    let desk = Desk::new();
    desk.write("saddle.surf", SADDLE);
    let mut app = desk.launch(&["saddle.surf"], &[]);
    let start = app.first_shape();
    app.click("implicitize");
    app.expect("equation");
    assert_eq!(app.events("equation"), ["ok x*y - z"]);
    app.shows(
        "the translucent equation, and the chart through it",
        |shape| (0.3..0.85).contains(&(shape.area / start.area)),
    );

    app.click("copy-equation");
    app.append("// ");
    app.act("key ctrl+v");
    app.until("the pasted equation", |_| {
        desk.recoverable().contains("// x*y - z = 0").then_some(())
    });
    app.widget("stale");
    app.shows("the chart alone", |shape| shape.is_like(&start));
}

#[test]
fn a_chart_that_is_not_rational_gets_a_message() {
    let desk = Desk::new();
    let (mut app, _) = desk.open();
    app.click("implicitize");
    app.expect("equation error");
    assert!(app.events("equation error")[0].contains("`cos(u)` is not rational"));
    app.quit();
}

#[test]
fn long_work_can_be_cancelled() {
    let desk = Desk::new();
    let chart = "(u^9 + v^8 + 3 u v, u^7 v^6 - 5 v + u^2, v^9 + 7 u^8 v^3 + u)";
    let mut app = desk.launch(&["-e", chart], &[]);
    app.expect("picture");
    app.click("implicitize");
    // A progress bar never rests, and Cancel takes the place of the button.
    app.expect("widget cancel");
    app.act("click 1");
    app.expect("equation cancelled");
    app.rest(std::time::Duration::from_secs(1));
    app.quit();
}
