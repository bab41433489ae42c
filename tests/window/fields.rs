//! The controls of volumes and of cells.

use crate::SHEET_VIEW;
use crate::app::Desk;

/// Values from 0 to 3, of which those below 0.25 are opaque: a red ball of radius 0.5.
const BALL: &str = "f(p : vec3) : real = dot(p, p);
plot f { as: volume, x: [-1, 1], y: [-1, 1], z: [-1, 1] };
view { resolution: 33, density: 500, legend: false, transfer: [[0.24, 1, red], [0.25, 0, red], [3, 0, red]] };
";

#[test]
fn a_point_in_the_transfer_function_shows_its_values_until_it_is_removed() {
    let desk = Desk::new();
    desk.write("ball.surf", BALL);
    let mut app = desk.launch(&[&["ball.surf"], SHEET_VIEW].concat(), &[]);
    let ball = app.first_shape();
    // The new point has the colour map's colour, and its fog hides the ball.
    app.click("transfer");
    app.shows("more fog", |shape| shape.area < 0.5 * ball.area);
    app.act("click 3");
    app.shows("the ball again", |shape| shape.is_like(&ball));
    // Halfway along the range, the isosurface covers most of the box.
    app.click("add:isosurface");
    app.shows("an isosurface", |shape| shape.area > 3.0 * ball.area);
    app.quit();
}

#[test]
fn cells_are_drawn_in_other_ways_and_at_less_detail() {
    let desk = Desk::new();
    let mut app = desk.launch(&["gallery:drum", "--flow-count=10"], &[]);
    app.expect("picture");
    for widgets in [
        &["critical-points"][..],
        &["flow-as", "flow-as:8"],
        &["slider:detail"],
    ] {
        crate::controls::changes(&mut app, &desk, widgets);
    }
    // Reading again would throw away the levels of detail.
    assert_eq!(app.events("read ").len(), 1);
    crate::controls::changes(&mut app, &desk, &["array", "array:0"]);
    app.expect("read ");
    assert_eq!(app.events("read ").len(), 2);
    app.quit();
}
