//! Opening, saving, reloading and recovering. Nothing may be lost.

use crate::app::{Desk, FILE};
use crate::picture::Picture;
use crate::{ELLIPSOID, TWIN};

#[test]
fn a_file_that_is_replaced_or_rewritten_is_reloaded() {
    let desk = Desk::new();
    let (mut app, start) = desk.open();
    desk.write(FILE, &format!("{ELLIPSOID}{TWIN}"));
    app.shows("both plots", |shape| shape.area > 1.8 * start.area);
    desk.write(FILE, &ELLIPSOID.replace("= 1 in", "= 0.5 in"));
    app.shows("a small plot", |shape| shape.area < 0.3 * start.area);
    std::fs::write(desk.path(FILE), ELLIPSOID).unwrap();
    app.shows("the first plot", |shape| shape.is_like(&start));
    app.quit();
}

#[test]
fn a_change_on_disk_during_edits_loses_neither() {
    let desk = Desk::new();
    let (mut app, _) = desk.open();
    app.append("// mine");
    app.until("the edit", |_| {
        desk.recoverable().contains("// mine").then_some(())
    });
    let theirs = format!("{ELLIPSOID}// theirs");
    desk.write(FILE, &theirs);
    app.widget("conflict");
    app.act("key ctrl+s");
    app.save_under("mine");
    app.until("the other file", |_| {
        (desk.read("mine.surf") == format!("{ELLIPSOID}// mine")).then_some(())
    });
    assert_eq!(desk.read(FILE), theirs);
    app.quit();
}

#[test]
fn unsaved_text_is_recovered_after_a_kill() {
    let desk = Desk::new();
    let (mut app, start) = desk.open();
    app.append(&format!("{TWIN} // end"));
    app.until("the recovery file", |_| {
        desk.recoverable().contains("// end").then_some(())
    });
    drop(app);

    let mut app = desk.launch(&["gallery:torus"], &[]);
    app.click("recovery:0");
    app.until("the document", |app| {
        (app.title() == "*shape.surf - Versine").then_some(())
    });
    app.shows("both plots", |shape| shape.area > 1.8 * start.area);
    app.act("key ctrl+s");
    app.until("the saved file", |_| {
        (desk.read(FILE) == format!("{ELLIPSOID}{TWIN} // end")).then_some(())
    });
    app.quit();
    assert_eq!(desk.recoverable(), "");
}

#[test]
fn closing_with_unsaved_text_asks_first() {
    for (answer, kept) in [("unsaved:save", "//"), ("unsaved:discard", "")] {
        let desk = Desk::new();
        let (mut app, _) = desk.open();
        app.append("//");
        app.until("the edit", |_| {
            desk.recoverable().contains("\\n//").then_some(())
        });
        desk.display.ask_to_close(app.window);
        app.click("unsaved:cancel");
        app.append("");
        app.act("key ctrl+q");
        app.expect("widget unsaved:save");
        app.click(answer);
        app.ends_cleanly();
        assert_eq!(desk.read(FILE), format!("{ELLIPSOID}{kept}"));
        assert_eq!(desk.recoverable(), "");
    }
}

#[test]
fn a_saved_view_and_a_screenshot_give_the_picture_of_the_window() {
    let desk = Desk::new();
    let (mut app, start) = desk.open();
    app.point_at("view", [0, 0]);
    app.drag(2, [50, 90]);
    app.point_at("slider:r", [-40, 0]);
    app.act("click 1");
    app.shows("a smaller surface, moved", |shape| {
        shape.area < 0.8 * start.area && shape.centre[1] > start.centre[1] + 50.0
    });
    let seen = app.first_shape();
    let [_, _, width, height] = app.widget("view");
    app.act("key ctrl+b");
    app.until("the view block", |_| {
        desk.read(FILE).contains("set: { r: ").then_some(())
    });
    app.act("key F12");
    app.save_under("screenshot");
    app.until("the screenshot", |_| {
        desk.path("screenshot.png").exists().then_some(())
    });
    app.quit();

    let text = desk.read(FILE);
    assert!(
        text.matches("view").count() == 1 && !text.contains("size"),
        "{text}"
    );
    desk.render(FILE, [width as u32, height as u32]);
    for name in ["rendered.png", "screenshot.png"] {
        let shape = Picture::read(&desk.path(name)).unwrap().red();
        assert!(
            shape.is_like(&seen),
            "{name} has {shape:?}, the window {seen:?}"
        );
    }
}

#[test]
fn a_failed_save_keeps_the_window_and_the_text() {
    let desk = Desk::new();
    let (mut app, _) = desk.open();
    app.append("// mine");
    app.until("the edit", |_| {
        desk.recoverable().contains("// mine").then_some(())
    });
    std::fs::remove_file(desk.path(FILE)).unwrap();
    app.widget("missing");
    std::fs::create_dir(desk.path(FILE)).unwrap();
    app.click("failure:0");
    app.rest(std::time::Duration::from_millis(250));
    app.act("key ctrl+q");
    app.click("unsaved:save");
    app.expect("widget failure");

    app.act("key ctrl+shift+s");
    app.save_under("elsewhere");
    app.until("the other file", |_| {
        desk.read("elsewhere.surf")
            .ends_with("// mine")
            .then_some(())
    });
    app.quit();
}

#[test]
fn a_dropped_file_opens_and_one_that_is_no_text_is_refused() {
    let desk = Desk::new();
    let (mut app, start) = desk.open();
    std::fs::write(desk.path("noise.surf"), [1, 0, 0, 7, 0, 0, 9, 9]).unwrap();
    desk.display.drop_file(app.window, &desk.path("noise.surf"));
    app.click("failure:0");
    assert_eq!(app.title(), "shape.surf - Versine");

    desk.write("twins.surf", &format!("{ELLIPSOID}{TWIN}"));
    desk.display.drop_file(app.window, &desk.path("twins.surf"));
    app.shows("both plots", |shape| shape.area > 1.8 * start.area);
    assert_eq!(app.title(), "twins.surf - Versine");
    app.quit();
}
