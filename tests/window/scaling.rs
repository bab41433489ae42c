//! Stretched pictures, fitted boxes, opacity and point lights.

use std::time::Duration;

use crate::app::{App, Desk, FILE};
use crate::shape::Shape;

const BOWL: &str = "f(x, y : real) : real = x^2 + y^2; plot f { color: red };";

/// The view is drawn the same by `render` once it is saved.
fn survives_saving(app: &mut App<'_>, desk: &Desk, name: &str) {
    let seen = app.settles_on("the view", |now| now.red().area > 1000.0);
    app.act("key ctrl+b");
    app.until("the view block", |_| {
        desk.read(name).contains("eye:").then_some(())
    });
    let (rendered, kept) = (desk.render(name, seen.size), app.settles_on("it", |_| true));
    assert!(rendered.red().is_like(&seen.red()) && kept.red().is_like(&seen.red()));
}

fn still_shape(app: &mut App<'_>) -> Shape {
    app.settles_on("the surface", |now| now.red().area > 100.0)
        .red()
}

#[test]
fn a_stretched_graph_keeps_its_scale_through_moves_and_saving_and_leaves_it_behind() {
    let desk = Desk::new();
    desk.write("bowl.surf", BOWL);
    let (app, ellipsoid) = desk.open();
    app.quit();
    let mut app = desk.launch(&["bowl.surf", "--axes=false"], &[]);
    let start = still_shape(&mut app);
    app.widget("stretch");
    assert!(app.events("widget notices").is_empty());
    let [_, _, width, height] = app.widget("view");
    assert!(start.area > 0.1 * f64::from(width * height), "{start:?}");

    app.point_at("view", [0, 0]);
    app.drag(1, [height / 2, 0]);
    app.expect("picture");
    // A quarter turn brings a square bowl back to itself.
    assert!((still_shape(&mut app).area / start.area - 1.0).abs() < 0.05);
    app.point_at("view", [40, 30]);
    app.act("click 5 click 5 mousemove 0 0");
    app.shows("it from afar", |shape| {
        (0.3..0.8).contains(&(shape.area / start.area))
    });
    app.act("key Home");
    app.shows("it fitted", |shape| shape.is_like(&start));
    survives_saving(&mut app, &desk, "bowl.surf");

    desk.display.drop_file(app.window, &desk.path(FILE));
    app.shows("the next scene, unstretched", |shape| {
        shape.is_like(&ellipsoid)
    });
    app.quit();
}

#[test]
fn a_fitted_box_stays_through_moves_and_saving() {
    let desk = Desk::new();
    desk.write(
        "ball.surf",
        "g(p : vec3) : real = dot(p, p) - 100; plot g { color: red };",
    );
    let mut app = desk.launch(&["ball.surf", "--axes=false", "--size=320x240"], &[]);
    app.rest(Duration::from_millis(500));
    let start = still_shape(&mut app);
    app.point_at("view", [0, 0]);
    app.drag(1, [60, 20]);
    app.expect("picture");
    assert!(still_shape(&mut app).is_like(&start));
    survives_saving(&mut app, &desk, "ball.surf");
    app.quit();
}

#[test]
fn a_saved_list_is_still_scaled_to_what_is_typed_next() {
    let desk = Desk::new();
    let mut app = desk.launch(&["-e", "z = x^2 + y^2", "--object-color=red"], &[]);
    still_shape(&mut app);
    app.act("key ctrl+s");
    app.save_under("list");
    app.until("the scale", |_| {
        desk.read("list.surf").contains("scale:").then_some(())
    });
    app.quit();

    let mut app = desk.launch(&["list.surf"], &[]);
    still_shape(&mut app);
    app.click("line:0");
    app.act("key ctrl+End");
    app.type_text(" - x^2 - y^2 + x/2");
    app.expect("picture");
    app.rest(Duration::from_millis(700));
    app.act("key ctrl+s");
    app.until("no scale", |_| {
        let text = desk.read("list.surf");
        (text.contains("x/2") && !text.contains("scale:")).then_some(())
    });
    app.quit();
}

#[test]
fn the_scale_the_opacity_and_a_point_light_have_controls() {
    let desk = Desk::new();
    desk.write("bowl.surf", BOWL);
    let mut app = desk.launch(&["bowl.surf", "--axes=false"], &[]);
    let start = still_shape(&mut app);
    for widget in ["tab:appearance", "scale", "scale:2"] {
        app.click(widget);
    }
    app.shows("a spike", |shape| {
        (0.01..0.6).contains(&(shape.area / start.area))
    });
    for widget in ["scale", "scale:3", "scale:z"] {
        app.click(widget);
    }
    app.expect("ui typing");
    app.rest(Duration::from_millis(250));
    app.type_line("1/8");
    let opaque = app.settles_on("a bowl", |now| now.red().area > 0.8 * start.area);
    app.click("rail:opacity");
    let clear = app.settles_on("a see-through bowl", |now| now.differing(&opaque) > 5000);
    app.point_at("rail:shininess", [-60, -30]);
    app.act("click --repeat 10 5");
    app.rest(Duration::from_millis(500));
    app.click("light:0:point");
    app.settles_on("other shading", |now| now.differing(&clear) > 100);
    survives_saving(&mut app, &desk, "bowl.surf");
    let text = desk.read("bowl.surf");
    assert!(
        ["0.125", "opacity: 0.", "\"at\""]
            .iter()
            .all(|own| text.contains(own)),
        "{text}"
    );
    app.quit();
}

#[test]
fn an_empty_picture_says_why() {
    let desk = Desk::new();
    let mut app = desk.launch(&["-e", "z = sqrt(-1 - x^2)"], &[]);
    app.widget("notices");
    assert!(!app.events("notice ").is_empty());
    app.quit();
}
