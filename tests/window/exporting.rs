//! File > Export.

use std::time::Duration;

use versine_formats::mesh::MeshFormat;

use crate::app::{App, Desk, FILE};
use crate::picture::Picture;

fn open_dialog(app: &mut App<'_>, tab: &str) {
    app.act("key ctrl+e");
    app.expect("widget export:go");
    app.click(&format!("export:{tab}"));
}

fn fill_in(app: &mut App<'_>, field: &str, text: &str) {
    app.click(&format!("export:{field}"));
    app.expect("ui typing");
    app.rest(Duration::from_millis(250));
    app.act("key ctrl+a");
    app.type_text(text);
}

fn export_as(app: &mut App<'_>, name: &str) {
    app.click("export:go");
    app.expect("dialog typing");
    app.rest(Duration::from_millis(250));
    app.act("key ctrl+a");
    app.save_under(name);
}

fn file_names(desk: &Desk) -> Vec<std::ffi::OsString> {
    let files = std::fs::read_dir(desk.path("")).unwrap();
    let mut names: Vec<_> = files.map(|file| file.unwrap().file_name()).collect();
    names.sort();
    names
}

#[test]
fn a_picture_has_the_view_at_the_size_that_was_asked_for_and_smooth_edges() {
    let desk = Desk::new();
    let mut app = desk.launch(&[FILE, "--msaa=1"], &[]);
    let seen = app.first_shape();
    let [_, _, width, height] = app.widget("view").map(|own| own as u32);
    app.click("menu:file");
    app.click("item:Export");
    fill_in(&mut app, "width", "9999999");
    app.widget("export:mistake");
    app.act("key ctrl+a");
    app.type_text(&(3 * width).to_string());
    app.click("export:transparent");
    export_as(&mut app, "large");
    app.expect("export ok");
    app.quit();

    let picture = Picture::read(&desk.path("large.png")).unwrap();
    assert_eq!(picture.size, [3 * width, 3 * height]);
    let shape = picture.red();
    assert!(
        (shape.area / seen.area / 9.0 - 1.0).abs() < 0.03,
        "{shape:?} {seen:?}"
    );
    let alphas = || picture.rgba.chunks(4).map(|pixel| pixel[3]);
    assert_eq!(alphas().next(), Some(0));
    assert!(alphas().filter(|alpha| (1..255).contains(alpha)).count() > 200);
}

#[test]
fn an_animation_is_of_the_sliders_that_play_or_else_a_turn() {
    let desk = Desk::new();
    let (mut app, _) = desk.open();
    open_dialog(&mut app, "animation");
    app.click("export:apng");
    fill_in(&mut app, "width", "200");
    fill_in(&mut app, "fps", "1");
    export_as(&mut app, "turn.apng");
    app.expect("export ok");
    let areas = |name| -> Vec<f64> {
        let frames = Picture::frames(&desk.path(name)).unwrap();
        frames.iter().map(|frame| frame.red().area).collect()
    };
    // From its side, its end, its other side and its other end.
    let turn = areas("turn.apng");
    assert!(
        turn.len() == 4 && turn[1] < 0.6 * turn[0] && turn[2] > 0.95 * turn[0],
        "{turn:?}"
    );

    app.act("key space");
    app.expect("picture");
    app.act("key ctrl+e");
    app.expect("widget export:go");
    export_as(&mut app, "sweep.png");
    app.expect("export ok");
    // The radius goes from 0.5 to 1.5 and back.
    let sweep = areas("sweep.png");
    assert!(
        sweep.len() == 4 && sweep[2] > 8.0 * sweep[0] && sweep[1] == sweep[3],
        "{sweep:?}"
    );

    open_dialog(&mut app, "animation");
    app.click("export:gif");
    export_as(&mut app, "turn");
    app.expect("export ok");
    let gif = std::fs::read(desk.path("turn.gif")).unwrap();
    assert_eq!((&gif[..6], &gif[6..8]), (&b"GIF89a"[..], &[200, 0][..]));
    app.quit();
}

#[test]
fn a_cancelled_or_failed_export_says_so_and_leaves_no_file() {
    let desk = Desk::new();
    let (mut app, _) = desk.open();
    app.rest(Duration::from_millis(500));
    let before = file_names(&desk);
    for name in ["picture.jpg", "missing/picture.png"] {
        open_dialog(&mut app, "picture");
        export_as(&mut app, name);
        app.expect("widget failure:0");
        app.click("failure:0");
        app.rest(Duration::from_millis(250));
    }
    open_dialog(&mut app, "animation");
    fill_in(&mut app, "seconds", "3600");
    export_as(&mut app, "endless.gif");
    app.click_while_busy("export:cancel");
    app.expect("export cancelled");
    assert_eq!(file_names(&desk), before);

    open_dialog(&mut app, "animation");
    export_as(&mut app, "endless.apng");
    app.expect("widget export:cancel");
    app.quit();
    assert_eq!(file_names(&desk), before);
}

#[test]
fn a_mesh_with_a_thickness_is_a_solid_of_that_volume() {
    let desk = Desk::new();
    let mut app = desk.launch(&["-e", "(2u, 3v, 0)"], &[]);
    app.expect("picture");
    open_dialog(&mut app, "mesh");
    app.click("export:solid");
    fill_in(&mut app, "thickness", "1/8");
    export_as(&mut app, "slab");
    app.expect("export ok");
    app.quit();

    let bytes = std::fs::read(desk.path("slab.stl")).unwrap();
    let volume = MeshFormat::Stl.read(&bytes).unwrap().mesh.volume();
    assert!((volume / 0.75 - 1.0).abs() < 0.03, "{volume}");
}
