//! Data files: alone, beside sources, dropped, changed and broken.

use std::time::Duration;

use crate::app::{Desk, FILE};
use crate::{SHEET_VIEW, sheets};

#[test]
fn a_data_file_takes_the_editors_room_is_reloaded_and_outlasts_a_mistake() {
    let desk = Desk::new();
    desk.write("sheet.bpt", &sheets(1));
    let mut app = desk.launch(&[&["sheet.bpt"], SHEET_VIEW].concat(), &[]);
    let start = app.first_shape();
    assert_eq!(app.widget("view")[0], 0);
    assert_eq!(app.title(), "sheet.bpt - Versine");

    desk.write("sheet.bpt", &sheets(2));
    let both = app.shows("two patches", |shape| shape.area > 1.9 * start.area);
    desk.write("sheet.bpt", "1\n1 1\n0 0 zero\n");
    let [_, top, _, height] = app.widget("unread");
    let [x, _, width, _] = app.widget("view");
    let below = app.shape_in([x, top + height + 4, width, 600]);
    assert!((below.area / both.area - 1.0).abs() < 0.02, "{below:?}");

    desk.write("sheet.bpt", &sheets(1));
    app.shows("one patch", |shape| shape.is_like(&start));
    app.rest(Duration::from_secs(1));
    assert_eq!(app.events("read "), ["ok", "ok", "error", "ok"]);
    app.quit();
}

#[test]
fn data_beside_a_source_is_read_again_only_for_a_setting_that_bears_on_it() {
    let desk = Desk::new();
    desk.write("sheet.bpt", &sheets(1));
    let mut app = desk.launch(&["sheet.bpt", FILE], &[]);
    app.first_shape();
    app.widget("plot:1");
    app.append("view { fov: 40 };");
    app.rest(Duration::from_secs(1));
    assert_eq!(app.events("read ok").len(), 1);
    app.type_text(" view { decimal: point };");
    app.expect("read ");
    app.act("key ctrl+s");
    app.until("the source", |_| {
        desk.read(FILE).contains("decimal").then_some(())
    });
    assert_eq!(desk.read("sheet.bpt"), sheets(1));
    app.quit();
}

#[test]
fn a_dropped_data_file_opens_with_its_warnings() {
    let desk = Desk::new();
    let (mut app, _) = desk.open();
    let mixed = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 1 1 1\nf 1 2 3\ncstype bezier\ndeg 1 1\n\
        surf 0 1 0 1 1 2 3 4\nparm u 0 1\nparm v 0 1\nend\n";
    desk.write("mixed.obj", mixed);
    desk.display.drop_file(app.window, &desk.path("mixed.obj"));
    app.click("warnings:0");
    assert_eq!(app.title(), "mixed.obj - Versine");
    assert_eq!(app.widget("view")[0], 0);
    app.quit();
}

#[test]
fn the_panels_of_meshes_terrain_points_and_images_reach_the_picture() {
    let desk = Desk::new();
    let panels: [(&str, &[&[&str]]); 4] = [
        ("gear", &[&["rail:at-most"], &["rail:crease-angle"]]),
        ("island", &[&["contours"], &["rail:exaggeration"]]),
        ("attractor", &[&["point-size"], &["rail:keep-from"]]),
        ("julia", &[&["filter-0", "filter-0:1"], &["rail:amount"]]),
    ];
    for (name, steps) in panels {
        let mut app = desk.launch(&[&format!("gallery:{name}")], &[]);
        app.expect("picture");
        for widgets in steps {
            crate::controls::changes(&mut app, &desk, widgets);
        }
        app.quit();
    }
}
