//! Each control changes the picture, and a window that was out of sight comes back.

use std::time::Duration;

use crate::ELLIPSOID;
use crate::app::{App, Desk, FILE};

/// Clicks the widgets in turn, and waits for the view to look otherwise.
#[track_caller]
pub fn changes(app: &mut App<'_>, desk: &Desk, widgets: &[&str]) {
    app.rest(Duration::from_millis(600));
    let view = app.widget("view");
    let before = desk.display.pixels(view);
    widgets.iter().for_each(|name| app.click(name));
    app.expect("picture");
    let what = format!("{widgets:?} to change the view");
    app.until(&what, |_| {
        (desk.display.pixels(view) != before).then_some(())
    });
}

#[track_caller]
fn saved_view(app: &mut App<'_>, desk: &Desk, last_entry: &str) -> String {
    app.act("key ctrl+b");
    app.until("the saved view", |_| {
        Some(desk.read(FILE)).filter(|text| text.contains(last_entry))
    })
}

#[test]
fn colours_and_shading_change_and_a_manual_range_starts_from_the_automatic_one() {
    let desk = Desk::new();
    let plain = ELLIPSOID.replace(", color: vec3(1, 0, 0)", "");
    desk.write(FILE, &format!("{plain}g(u, v : real) : real = 100 + u;"));
    let mut app = desk.launch(&[FILE], &[]);
    app.expect("picture");
    app.click("tab:appearance");
    for name in [
        "rail:ambient",
        "rail:diffuse",
        "rail:specular",
        "rail:shininess",
    ] {
        changes(&mut app, &desk, &[name]);
    }
    app.click("object-color");
    app.click("tab:scene");
    // Area, screen error, and the function g.
    for item in ["color:3", "color:6"] {
        changes(&mut app, &desk, &["color", item]);
    }
    changes(&mut app, &desk, &["color", "color:13"]);
    app.click("color-range");
    app.expect("picture");
    let text = saved_view(&mut app, &desk, "color_range");
    assert!(
        text.contains("color_range: [100") && text.contains("object_color"),
        "{text}"
    );
    app.quit();
}

#[test]
fn measures_reductions_and_culling_change_the_triangles() {
    let desk = Desk::new();
    let mut app = desk.launch(&[FILE, "--wireframe"], &[]);
    app.expect("picture");
    app.click("tab:tessellation");
    let triangles = |app: &App<'_>| -> Option<u64> {
        app.events("picture").pop()?.split(' ').nth(4)?.parse().ok()
    };
    let all = triangles(&app);
    app.click("cull");
    app.click("cull:1");
    app.until("fewer triangles", |app| {
        (triangles(app) < all).then_some(())
    });
    for item in ["measure:1", "measure:2", "measure:3"] {
        changes(&mut app, &desk, &["measure", item]);
    }
    changes(
        &mut app,
        &desk,
        &["reduce:silhouette", "reduce:light", "reduce:distance"],
    );
    saved_view(&mut app, &desk, "reduce: []");
    app.quit();
}

#[test]
fn the_options_of_implicit_surfaces_reach_the_picture() {
    let desk = Desk::new();
    desk.write(FILE, "f(p : vec3) : real = min(length(p) - 1, p.z + 1); plot f { as: sdf, x: [-2, 2], y: [-2, 2], z: [-1.1, 1.1] };");
    let mut app = desk.launch(&[FILE], &[]);
    app.expect("picture");
    changes(&mut app, &desk, &["Shadows", "Shadows:2"]);
    changes(&mut app, &desk, &["Occlusion", "Occlusion:2"]);
    for name in ["method", "method:2", "normals", "normals:1"] {
        app.click(name);
    }
    app.expect("picture");
    let text = saved_view(&mut app, &desk, "normals: tetrahedron");
    assert!(text.contains("method: gradient"), "{text}");
    app.quit();
}

#[test]
fn a_window_that_was_unmapped_or_shrunk_to_nothing_comes_back() {
    let desk = Desk::new();
    let (mut app, start) = desk.open();
    let window = app.window;
    app.act(&format!("windowunmap --sync {window}"));
    desk.write(FILE, &ELLIPSOID.replace("= 1 in", "= 0.5 in"));
    app.expect("compile ok");
    app.act(&format!("windowmap --sync {window}"));
    app.shows("the change made meanwhile", |shape| {
        (0.2..0.3).contains(&(shape.area / start.area))
    });

    // X has no smaller window than this.
    app.act(&format!("windowsize --sync {window} 1 1"));
    desk.write(FILE, ELLIPSOID);
    app.expect("compile ok");
    app.rest(Duration::from_millis(500));
    app.act(&format!(
        "windowsize --sync {window} 1200 700 windowfocus --sync {window}"
    ));
    app.expect("picture");
    app.rest(Duration::from_millis(500));
    let scale = f64::from(app.widget("view")[3]);
    app.shows("the whole surface", |shape| {
        shape.area > 0.05 * scale * scale
    });
    app.quit();
}
