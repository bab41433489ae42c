//! A lesser device, and one that runs out of memory or is lost.

use std::time::Duration;

use crate::TWIN;
use crate::app::{App, Desk, FILE};

const ONE_DEVICE: (&str, &str) = ("VERSINE_WINDOW_ONE_DEVICE", "1");

/// Keeps the device at work, and so brings on its faults, until the trace has `count` such lines.
#[track_caller]
fn work_until(app: &mut App<'_>, event: &str, count: usize) {
    app.act("key Escape");
    app.expect("ui viewing");
    app.act("key t");
    app.until(event, |app| {
        (app.events(event).len() >= count).then_some(())
    });
}

#[test]
fn the_window_works_without_any_optional_feature() {
    let desk = Desk::new();
    let all = versine_gpu::Feature::ALL
        .map(|feature| feature.name())
        .join(",");
    let mut app = desk.launch(&[FILE, "--without", &all], &[ONE_DEVICE]);
    app.first_shape();
    app.widget("notices");
    app.click("tab:tessellation");
    app.act("key v m");
    app.expect("picture 1 uniform");
    app.quit();
}

#[test]
fn a_lost_device_is_opened_again_and_the_edits_stay() {
    // Frames and pictures take turns, so neighbouring numbers strike different ones.
    for variables in [
        &[("VERSINE_FAULTS", "loss:90")][..],
        &[("VERSINE_FAULTS", "loss:91"), ONE_DEVICE],
        &[("VERSINE_FAULTS", "loss:2"), ONE_DEVICE],
    ] {
        let desk = Desk::new();
        let mut app = desk.launch(&[FILE], variables);
        app.first_shape();
        app.append("// mine");
        app.until("the edit", |_| {
            desk.recoverable().contains("// mine").then_some(())
        });
        work_until(&mut app, "device renewed", 1);
        app.act("key t");
        app.click("failure:0");
        app.shows("the surface", |shape| shape.area > 1000.0);
        assert!(app.title().starts_with('*'));
        app.act("key ctrl+s");
        app.until("the file", |_| {
            desk.read(FILE).ends_with("// mine").then_some(())
        });
        app.quit();
    }
}

#[test]
fn a_view_that_loses_the_device_twice_waits_for_a_change() {
    let desk = Desk::new();
    let mut app = desk.launch(
        &[FILE],
        &[("VERSINE_FAULTS", "loss:40,loss:70"), ONE_DEVICE],
    );
    app.first_shape();
    work_until(&mut app, "device renewed", 2);
    app.widget("picture");
    let pictures = app.events("picture").len();
    app.rest(Duration::from_secs(1));
    assert_eq!(app.events("picture").len(), pictures);
    app.act("key r");
    app.shows("the surface", |shape| shape.area > 1000.0);
    app.quit();
}

#[test]
fn a_device_that_keeps_failing_ends_the_window_and_the_edits_are_offered_again() {
    let desk = Desk::new();
    let mut app = desk.launch(&[FILE], &[("VERSINE_FAULTS", "loss:150..")]);
    app.first_shape();
    app.append("// mine");
    app.until("the edit", |_| {
        desk.recoverable().contains("// mine").then_some(())
    });
    app.act("key Escape");
    app.expect("ui viewing");
    app.act("key t");
    let said = app.fails();
    assert!(
        said.contains("was reset") && said.contains("unsaved changes"),
        "{said}"
    );
    assert!(
        !said.contains("vulkan:") && desk.recoverable().contains("// mine"),
        "{said}"
    );
    desk.launch(&[FILE], &[]).widget("recovery");
}

#[test]
fn without_memory_for_a_new_scene_the_last_one_stays_up() {
    let desk = Desk::new();
    // The first picture takes fewer allocations than this, and each new grid takes two.
    let arguments = [FILE, "--path=uniform"];
    let mut app = desk.launch(&arguments, &[("VERSINE_FAULTS", "memory:20.."), ONE_DEVICE]);
    let start = app.first_shape();
    let source = desk.read(FILE);
    let mut columns = 60;
    while app.events("widget picture ").is_empty() {
        columns += 1;
        desk.write(FILE, &format!("{source}view {{ grid: {columns} }};"));
        app.rest(Duration::from_millis(500));
        assert!(columns < 200, "memory never ran out");
    }
    app.append(TWIN);
    app.expect("compile ok");
    app.rest(Duration::from_secs(1));
    let ([_, top, _, height], [x, _, width, _]) = (app.widget("picture"), app.widget("view"));
    let below = app.shape_in([x, top + height + 4, width, 500]);
    assert!((below.area / start.area - 1.0).abs() < 0.02, "{below:?}");
    app.act("key ctrl+s");
    app.until("the file", |_| desk.read(FILE).contains(TWIN).then_some(()));
    app.quit();
}
