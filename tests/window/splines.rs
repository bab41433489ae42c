//! Editing control points. Nothing may be lost.

use std::time::Duration;

use crate::app::{App, Desk};
use crate::shape::Shape;
use crate::{SHEET_VIEW, sheets};

const SHEET: &str = "sheet.bpt";

fn open<'a>(desk: &'a Desk, text: &str) -> (App<'a>, Shape) {
    desk.write(SHEET, text);
    let mut app = desk.launch(&[&[SHEET, "--control-net"], SHEET_VIEW].concat(), &[]);
    let shape = app.first_shape();
    (app, shape)
}

/// Those of a .bpt file.
fn points(text: &str) -> Vec<[f64; 3]> {
    let numbers = |line: &str| {
        line.split_whitespace()
            .filter_map(|word| word.parse().ok())
            .collect::<Vec<f64>>()
    };
    text.lines()
        .filter_map(|line| numbers(line).try_into().ok())
        .collect()
}

/// Moves the first point, at (-1, 0, 0), by one step of 0.01 along z.
fn nudge(app: &mut App<'_>, desk: &Desk) {
    app.act("key period Page_Up");
    app.until("the recovery file", |_| {
        desk.recoverable().contains("0.01").then_some(())
    });
}

#[track_caller]
fn saved(app: &mut App<'_>, name: &str) {
    app.until("the saved file", |app| {
        (app.title() == format!("{name} - Versine")).then_some(())
    });
}

#[test]
fn a_drag_moves_coincident_points_and_is_one_step_to_undo() {
    let desk = Desk::new();
    let (mut app, start) = open(&desk, &sheets(2));
    let unit = f64::from(app.widget("view")[3]) / 2.0 / (8.0 * 22.5_f64.to_radians().tan());
    app.point_at("view", [-unit as i32, 0]);
    app.act("mousedown 1 mousemove_relative 0 40 sleep 0.3 mousemove_relative 0 60 mouseup 1 mousemove 0 0");
    let grown = 1.0 + 50.0 / unit;
    let is_dragged = |shape: &Shape| (shape.area / start.area / grown - 1.0).abs() < 0.03;
    app.shows("both patches stretched", is_dragged);
    app.act("key ctrl+z");
    app.shows("the patches as they were", |shape| {
        (shape.area / start.area - 1.0).abs() < 0.02
    });
    saved(&mut app, SHEET);
    app.act("key ctrl+shift+z");
    app.shows("them stretched again", is_dragged);
    app.act("key ctrl+s");
    app.until("the file", |_| {
        (desk.read(SHEET) != sheets(2)).then_some(())
    });

    let both = points(&sheets(2))
        .into_iter()
        .zip(points(&desk.read(SHEET)));
    let moved: Vec<_> = both
        .filter(|(old, new)| old != new)
        .map(|(_, new)| new)
        .collect();
    assert!(moved.len() == 2 && moved[0] == moved[1], "{moved:?}");
    assert!((moved[0][1] * unit + 100.0).abs() < 1.5, "{moved:?}");
    app.quit();
}

#[test]
fn keys_and_fields_edit_a_point_and_a_weight_needs_an_obj_file() {
    let desk = Desk::new();
    let (mut app, _) = open(&desk, &sheets(1));
    app.act("key period period period comma Right Right Down Page_Up");
    app.click("point:weight");
    app.expect("ui typing");
    app.type_text("5/2");
    app.act("key Return");
    app.until("the weight", |_| {
        desk.recoverable().contains("2.5").then_some(())
    });
    app.act("key ctrl+s");
    app.click("failure:0");
    assert_eq!(desk.read(SHEET), sheets(1));

    app.act("key ctrl+shift+s");
    app.save_under("weighted");
    saved(&mut app, "weighted.obj");
    let text = desk.read("weighted.obj");
    assert!(text.contains("v 0.02 -0.01 0.01 2.5\n"), "{text}");
    app.quit();
}

#[test]
fn closing_asks_and_saving_says_what_it_would_drop() {
    let desk = Desk::new();
    let original = format!("# a square\n{}", sheets(1));
    let (mut app, _) = open(&desk, &original);
    nudge(&mut app, &desk);
    app.act("key ctrl+s");
    app.click("losses:cancel");
    app.rest(Duration::from_millis(250));
    assert_eq!(desk.read(SHEET), original);
    app.act("key ctrl+q");
    app.click("unsaved:save");
    app.expect("widget losses:save");
    app.click("losses:save");
    app.ends_cleanly();
    assert_eq!(points(&desk.read(SHEET))[0], [-1.0, 0.0, 0.01]);
    assert_eq!(desk.recoverable(), "");
}

#[test]
fn edits_outlast_a_change_on_disk_and_a_kill() {
    let desk = Desk::new();
    let (mut app, _) = open(&desk, &sheets(1));
    nudge(&mut app, &desk);
    desk.write(SHEET, &sheets(3));
    app.widget("conflict");
    drop(app);

    let mut app = desk.launch(&["gallery:torus"], &[]);
    app.click("recovery:0");
    app.widget("control-net");
    app.click("conflict:0");
    app.save_under("mine");
    saved(&mut app, "mine.bpt");
    let mine = points(&desk.read("mine.bpt"));
    assert_eq!((mine.len(), mine[0]), (4, [-1.0, 0.0, 0.01]));
    assert_eq!(desk.read(SHEET), sheets(3));
    app.quit();
}
