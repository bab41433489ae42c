//! The editor, the formula bar and the gallery.

use crate::app::{Desk, FILE};
use crate::{ELLIPSOID, TWIN};

#[test]
fn typing_recompiles_and_an_error_keeps_the_last_good_surface() {
    let desk = Desk::new();
    let (mut app, start) = desk.open();
    let (most, rest) = TWIN.split_at(20);
    app.append(most);
    app.expect("compile error");
    app.expect("widget diagnostics");
    app.shows("the old surface", |shape| shape.is_like(&start));
    app.type_text(rest);
    app.shows("both plots", |shape| shape.area > 1.8 * start.area);

    assert_eq!(desk.read(FILE), ELLIPSOID);
    app.act("key ctrl+s");
    app.until("the saved file", |_| {
        (desk.read(FILE) == format!("{ELLIPSOID}{TWIN}")).then_some(())
    });
    app.quit();
}

#[test]
fn a_source_with_errors_opens_beside_a_good_one_and_can_be_mended() {
    let desk = Desk::new();
    desk.write(
        "broken.surf",
        "h(x, y : real) : vec3 = vec3(x - 2, y + 2, 0); plot h { color: vec3(1, 0, 0)",
    );
    let mut app = desk.launch(&[FILE, "broken.surf"], &[]);
    app.expect("compile error");
    let start = app.first_shape();
    app.click("document:1");
    app.expect("widget diagnostics");
    app.append(" };");
    app.shows("both sources", |shape| shape.area > 1.1 * start.area);
    app.act("key ctrl+s");
    app.until("the saved file", |_| {
        desk.read("broken.surf").ends_with(" };").then_some(())
    });
    app.quit();
}

#[test]
fn a_setting_that_cannot_be_drawn_is_reported_over_the_last_good_picture() {
    let desk = Desk::new();
    let mut app = desk.launch(&[FILE], &[]);
    // A coarse picture may come first.
    app.expect("picture");
    let start = app
        .settles_on("the surface", |now| now.red().area > 1000.0)
        .red();
    desk.write(FILE, &format!("{ELLIPSOID}view {{ color: nothing }};"));
    app.expect("widget picture");
    let [x, y, width, height] = app.widget("view");
    assert!((app.shape_in([x, y + 100, width, height - 100]).area / start.area - 1.0).abs() < 0.02);
    app.quit();
}

#[test]
fn the_formula_bar_and_the_gallery_replace_the_scene() {
    let desk = Desk::new();
    let (mut app, _) = desk.open();
    app.act("key ctrl+l");
    app.expect("ui typing");
    app.type_text("z = a sin(x) cos(y) +");
    app.act("key Return");
    app.expect("widget formula-error");
    assert_eq!(app.title(), "shape.surf - Versine");
    app.type_text(" 1");
    app.act("key Return");
    app.expect("widget slider:a");
    app.expect("picture");
    assert_eq!(app.title(), "*formulas - Versine");

    app.click("gallery");
    app.click("gallery:1");
    app.click("unsaved:discard");
    app.expect("compile ok");
    app.expect("picture");
    assert!(app.title().starts_with("gallery:"));
    app.quit();
}

#[test]
fn editing_a_number_compiles_nothing() {
    let desk = Desk::new();
    let source = |reach: f64| {
        format!(
            "f(u, v : real) : vec3 = vec3({reach}*cos(u), 0.7*sin(u), 0.4*v); plot f {{ u: [0, 6], color: vec3(1, 0, 0) }};"
        )
    };
    desk.write(FILE, &source(1.5));
    let (mut app, start) = desk.open();
    app.expect("planner 0 gpu");
    app.expect("picture");
    let earlier = app.events("picture").len();
    desk.write(FILE, &source(0.6));
    app.shows("the narrower tube", |shape| shape.area < 0.8 * start.area);
    let later = app.events("picture").split_off(earlier);
    assert!(
        !later.is_empty() && later.iter().all(|line| line.ends_with(" 0.000")),
        "{later:?}"
    );
    app.quit();
}
