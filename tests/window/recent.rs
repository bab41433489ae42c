//! Recent files, the last scene, and paths in the Open dialog.

use std::time::Duration;

use crate::app::{App, Desk, FILE};
use crate::{ELLIPSOID, TWIN};

#[track_caller]
fn has_open(app: &mut App<'_>, name: &str) {
    let title = format!("{name} - Versine");
    app.until(&title, |app| (app.title() == title).then_some(()));
}

fn open_dialog(app: &mut App<'_>) {
    app.act("key ctrl+o");
    app.expect("dialog typing");
    app.rest(Duration::from_millis(250));
}

#[test]
fn the_last_scene_comes_back_and_earlier_files_are_in_the_menu() {
    let desk = Desk::new();
    let (app, start) = desk.open();
    app.quit();
    desk.write("twins.surf", &format!("{ELLIPSOID}{TWIN}"));
    desk.launch(&["twins.surf"], &[]).quit();

    let mut app = desk.launch(&[], &[]);
    has_open(&mut app, "twins.surf");
    app.shows("both plots", |shape| shape.area > 1.8 * start.area);
    for widget in ["menu:file", "menu:recent", "recent:1"] {
        app.click(widget);
    }
    has_open(&mut app, FILE);
    app.shows("the first file", |shape| shape.is_like(&start));
    app.quit();

    std::fs::remove_file(desk.path(FILE)).unwrap();
    let mut app = desk.launch(&[], &[]);
    has_open(&mut app, "gallery:trefoil");
    app.quit();
    desk.write("state/versine/recent.json", "{\"files\": [\0");
    let mut app = desk.launch(&[], &[]);
    has_open(&mut app, "gallery:trefoil");
    app.expect("picture");
    app.quit();
}

#[test]
fn a_list_that_is_in_no_file_comes_back_as_it_was_left() {
    let desk = Desk::new();
    let mut app = desk.launch(&["-e", "z = k x y/9", "--object-color=red"], &[]);
    app.first_shape();
    app.point_at("slider:k", [-30, 0]);
    app.act("click 1");
    app.enter("z = 0");
    app.widget("reading:1");
    app.expect("picture");
    let left = app.settles_on("the list", |_| true);
    app.act("key ctrl+q");
    app.click("unsaved:discard");
    app.ends_cleanly();

    let mut app = desk.launch(&[], &[]);
    app.widget("reading:1");
    app.settles_on("the same picture", |now| now.differing(&left) < 100);
    app.quit();
}

#[test]
fn the_open_dialog_takes_the_path_of_a_file() {
    let desk = Desk::new();
    let home = desk.path("home");
    std::fs::create_dir_all(home.join("my surfaces")).unwrap();
    for name in ["a", "b", "c", "d"] {
        desk.write(&format!("home/my surfaces/{name}.surf"), ELLIPSOID);
    }
    let home = home.to_str().unwrap();
    let mut app = desk.launch(&[FILE], &[("HOME", home)]);
    let address = format!("file://{home}/my%20surfaces/c.surf");
    for (text, name) in [
        (format!("{home}/my surfaces/a.surf"), "a.surf"),
        ("'~/my surfaces/b.surf'".to_owned(), "b.surf"),
        (address, "c.surf"),
    ] {
        open_dialog(&mut app);
        app.type_line(&text);
        has_open(&mut app, name);
    }

    open_dialog(&mut app);
    app.type_line("~/nothing.surf");
    app.widget("open-error");
    app.act("key ctrl+a");
    app.type_line("~");
    app.rest(Duration::from_millis(250));
    app.type_line("my surfaces/d.surf");
    has_open(&mut app, "d.surf");
    app.quit();
}
