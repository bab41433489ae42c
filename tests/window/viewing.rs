//! The camera, the panels, and what the window does when nothing happens.

use std::time::Duration;

use crate::app::{App, Desk, FILE};
use crate::{ELLIPSOID, TWIN};

/// A field of each `picture` line after its side: path, width, height, triangles, compile time.
fn pictures(app: &App<'_>, side: u8, field: usize) -> Vec<String> {
    let lines = app.events(&format!("picture {side}"));
    lines
        .iter()
        .map(|line| line.split(' ').nth(field).unwrap().to_owned())
        .collect()
}

#[test]
fn a_drag_turns_the_surface_and_a_key_resets_it() {
    let desk = Desk::new();
    let (mut app, start) = desk.open();
    // A quarter turn shows the ellipsoid from its end, where it is half as wide.
    let [.., height] = app.widget("view");
    app.point_at("view", [-150, 0]);
    app.drag(1, [height / 2, 0]);
    app.shows("the end", |shape| {
        (0.45..0.55).contains(&(shape.area / start.area))
    });
    app.act("key r");
    app.shows("the first view", |shape| shape.is_like(&start));
    app.act("key x");
    app.shows("the view along x", |shape| {
        (0.45..0.55).contains(&(shape.area / start.area))
    });
    app.quit();
}

#[test]
fn panning_follows_the_pointer_and_the_wheel_zooms_toward_it() {
    let desk = Desk::new();
    let mut app = desk.launch(&[FILE, "--projection", "orthographic"], &[]);
    let start = app.first_shape();
    let [x, y] = start.centre;
    app.point_at("view", [0, 0]);
    app.expect("widget readout");
    app.drag(2, [40, -70]);
    app.shows("a pan", |shape| shape.lies_at([x + 40.0, y - 70.0], 3.0));
    app.point_at("view", [0, 0]);
    app.act("keydown shift mousedown 1 mousemove_relative -- -40 70 mouseup 1 keyup shift mousemove 0 0");
    app.shows("a pan back", |shape| shape.is_like(&start));

    app.point_at("view", [80, 0]);
    app.act("click 4");
    app.expect("picture");
    app.act("mousemove 0 0");
    app.shows("a zoom about the pointer", |shape| {
        let zoom = (shape.area / start.area).sqrt();
        zoom > 1.1 && shape.lies_at([x + 80.0 - 80.0 * zoom, y], 3.0)
    });
    app.quit();
}

#[test]
fn keys_fly_the_camera() {
    let desk = Desk::new();
    let (mut app, start) = desk.open();
    app.act("keydown s");
    app.shows("a retreat", |shape| shape.area < 0.8 * start.area);
    app.act("keyup s");
    app.act("key r f");
    app.shows("the first view", |shape| shape.is_like(&start));
    app.point_at("view", [0, 0]);
    app.drag(1, [0, 60]);
    app.shows("a look downward", |shape| {
        shape.centre[1] < start.centre[1] - 60.0
    });
    app.quit();
}

/// The CPU plans the first picture, and shaders take over with no further input.
fn planned_by_shaders(app: &mut App<'_>) {
    app.until("a picture that shaders planned", |app| {
        let planners = app.events("planner 0");
        let is_drawn = planners.len() == pictures(app, 0, 3).len();
        (is_drawn && planners.last()?.ends_with("gpu")).then_some(())
    });
    assert!(app.events("planner 0")[0].ends_with("cpu"));
}

#[test]
fn a_slider_changes_the_surface_without_a_recompile_and_plays() {
    let desk = Desk::new();
    let (mut app, start) = desk.open();
    planned_by_shaders(&mut app);
    let (compiles, drawn) = (app.events("compile").len(), pictures(&app, 0, 4).len());
    let [_, _, width, _] = app.widget("slider:r");
    app.point_at("slider:r", [width / 2 - 2, 0]);
    app.act("click 1");
    app.shows("a larger surface", |shape| shape.area > 2.0 * start.area);
    app.click("play:r");
    app.shows("the slider's other end", |shape| {
        shape.area < 0.7 * start.area
    });

    assert_eq!(app.events("compile").len(), compiles);
    let compile_times = pictures(&app, 0, 4);
    assert_ne!(compile_times[0], "0.000");
    assert!(
        compile_times[drawn..].iter().all(|time| time == "0.000"),
        "{compile_times:?}"
    );
    app.quit();
}

#[test]
fn the_picture_follows_a_resize_on_one_device_and_on_two() {
    for variables in [&[][..], &[("VERSINE_WINDOW_ONE_DEVICE", "1")]] {
        let desk = Desk::new();
        let mut app = desk.launch(&[FILE], variables);
        app.first_shape();
        for size in ["1 1", "1250 420"] {
            app.act(&format!("windowsize {} {size}", app.window));
            app.expect("picture");
        }
        crate::until("the new layout", || {
            Some(app.widget("view")).filter(|view| (300..420).contains(&view[3]))
        });
        // The bars take their heights a frame later.
        app.rest(Duration::from_millis(700));
        let [_, _, width, height] = app.widget("view");
        app.expect(&format!("picture 0 tessellation {width} {height}"));
        let middle = [f64::from(width) / 2.0, f64::from(height) / 2.0];
        app.shows("the surface in the new middle", |shape| {
            shape.lies_at(middle, 3.0)
        });
        app.quit();
    }
}

#[test]
fn the_size_option_gives_the_view_its_pixels_on_a_hidpi_screen() {
    let desk = Desk::new();
    let mut app = desk.launch(
        &[FILE, "--size", "700x500"],
        &[("WINIT_X11_SCALE_FACTOR", "2")],
    );
    app.expect("picture 0 tessellation 700 500");
    app.shows("the surface in the middle", |shape| {
        shape.lies_at([350.0, 250.0], 3.0)
    });
    app.quit();
}

#[test]
fn an_idle_window_does_nothing() {
    let desk = Desk::new();
    let (mut app, _) = desk.open();
    // Longer than any cursor takes to blink.
    let long = Duration::from_secs(2);
    app.rest(long);
    app.point_at("view", [0, 0]);
    app.expect("widget readout");
    app.rest(long);

    let before = app.events("picture").len();
    app.act("key t");
    app.until("a rotation", |app| {
        (app.events("picture").len() > before + 3).then_some(())
    });
    app.act("key t");
    app.rest(long);

    app.click("editor");
    app.expect("ui typing");
    app.rest(long);
    app.quit();
}

#[test]
fn paths_switch_live_and_the_split_view_shows_two() {
    let desk = Desk::new();
    let (mut app, start) = desk.open();
    app.click("tab:tessellation");
    for (index, path) in [(1, "geometry"), (2, "uniform")] {
        app.click("path");
        app.expect(&format!("widget path:{index}"));
        app.click(&format!("path:{index}"));
        app.expect(&format!("picture 0 {path}"));
        app.shows("the same surface", |shape| shape.is_like(&start));
    }
    app.click("split");
    app.expect("picture 0 uniform");
    app.expect("picture 1 geometry");
    let [x, y, width, height] = app.widget("view");
    app.until("the surface in the middle of each half", |app| {
        let [left, right] = [x, x + width / 2].map(|x| app.shape_in([x, y, width / 2, height]));
        let middle = [f64::from(width) / 4.0, f64::from(height) / 2.0];
        (left.is_like(&right) && left.lies_at(middle, 4.0)).then_some(())
    });
    app.quit();
}

#[test]
fn a_frozen_tessellation_keeps_its_triangles_while_the_camera_moves() {
    let desk = Desk::new();
    let (mut app, start) = desk.open();
    planned_by_shaders(&mut app);
    let triangles = pictures(&app, 0, 3).pop();
    app.act("key k");
    app.expect("picture");
    app.point_at("view", [0, 0]);
    app.drag(3, [0, 150]);
    app.shows("a distant surface", |shape| shape.area < 0.5 * start.area);
    assert_eq!(pictures(&app, 0, 3).pop(), triangles);
    app.act("key k");
    app.until("other triangles", |app| {
        (pictures(app, 0, 3).pop() != triangles).then_some(())
    });
    app.quit();
}

#[test]
fn plots_hide_one_by_one() {
    let desk = Desk::new();
    desk.write(FILE, &format!("{ELLIPSOID}{TWIN}"));
    let (mut app, both) = desk.open();
    app.click("plot:0");
    app.shows("the upper one", |shape| {
        shape.area < 0.6 * both.area && shape.centre[1] < both.centre[1] - 30.0
    });
    app.click("plot:1");
    app.shows("nothing", |shape| shape.area == 0.0);
    app.click("plot:0");
    app.shows("the lower one", |shape| {
        shape.centre[1] > both.centre[1] + 30.0
    });
    app.quit();
}

#[test]
fn every_phase_of_a_frame_is_in_the_profile() {
    let desk = Desk::new();
    let mut app = desk.launch(&[FILE, "--profile-out", "window.puffin"], &[]);
    app.first_shape();
    app.quit();
    let mut file = std::fs::File::open(desk.path("window.puffin")).unwrap();
    let profile = puffin::FrameView::read(&mut file).unwrap();
    let scopes = profile.scope_collection().scopes_by_name();
    for phase in [
        "run_ui",
        "lay_out",
        "from_source_in",
        "Painter::start",
        "Planner::plan",
        "present",
        "picture",
    ] {
        assert!(
            scopes.keys().any(|name| name.ends_with(phase)),
            "{phase} is not among {:?}",
            scopes.keys()
        );
    }
}

#[test]
fn a_slow_surface_shows_a_coarse_picture_and_can_be_cancelled() {
    let desk = Desk::new();
    let slow = "z = abs(sin(60 x y) + sin(47 x + 31 y))^0.2/2";
    let mut app = desk.launch(&["-e", slow, "--object-color=red", "--axes=false"], &[]);
    app.expect("preview");
    let start = app.shows("the coarse picture", |shape| shape.area > 10_000.0);
    app.click("cancel-picture");
    app.expect("drawing cancelled");
    app.point_at("view", [0, 0]);
    app.drag(3, [0, 150]);
    app.shows("it from afar", |shape| shape.area < 0.6 * start.area);
    assert_eq!(app.events("picture"), [""; 0]);
    app.widget("draw-picture");
    app.quit();
}
