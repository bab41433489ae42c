//! What the window offers for comparing ways to tessellate.

use std::time::Duration;

use crate::app::{Desk, FILE};
use crate::controls::changes;

#[test]
fn each_side_has_its_own_settings_and_the_report_compares_them() {
    let desk = Desk::new();
    let mut app = desk.launch(&[FILE, "--cull", "none"], &[]);
    app.expect("picture");
    for name in [
        "tab:tessellation",
        "split",
        "side:1",
        "measure",
        "measure:4",
    ] {
        app.click(name);
    }
    app.expect("measure 1 fixed");
    // Sixteen patches a side, at level 8.
    app.until("the fixed count", |app| {
        app.events("picture 1")
            .pop()
            .filter(|line| line.contains(" 32768 "))
    });
    assert!(
        app.events("measure 0")
            .iter()
            .all(|measure| measure == "pixel")
    );

    app.click("report");
    app.save_under("sides");
    let page = app.until("the report", |_| {
        Some(desk.read("sides.html")).filter(|page| page.contains("</html>"))
    });
    assert!(
        ["is fastest", "tessellation, pixel", "geometry, fixed"]
            .iter()
            .all(|part| page.contains(part))
    );
    app.quit();
}

#[test]
fn continuous_redraw_keeps_frames_coming_in_the_chosen_present_mode() {
    let desk = Desk::new();
    let (mut app, _) = desk.open();
    for name in ["tab:tessellation", "present", "present:1"] {
        app.click(name);
    }
    app.until("another mode", |app| {
        let modes = app.events("frame");
        (modes.first() != modes.last()).then_some(())
    });
    app.rest(Duration::from_millis(600));
    let before = app.events("picture").len();
    app.act("key g");
    app.expect("widget rate");
    app.until("more pictures", |app| {
        (app.events("picture").len() > before + 20).then_some(())
    });
    app.act("key g");
    app.rest(Duration::from_millis(600));
    app.quit();
}

#[test]
fn triangles_and_patches_can_be_inspected() {
    let desk = Desk::new();
    let mut app = desk.launch(&["gallery:torus"], &[]);
    app.expect("picture");
    app.click("tab:tessellation");
    for (list, items) in [("triangles", [1, 2, 0]), ("inspect", [3, 4, 5])] {
        for item in items {
            changes(&mut app, &desk, &[list, &format!("{list}:{item}")]);
        }
    }
    app.quit();
}

#[test]
fn a_saved_shader_is_used_and_a_mistake_keeps_the_last_good_one() {
    let desk = Desk::new();
    std::fs::create_dir_all(desk.path("glsl/parametric")).unwrap();
    let mut app = desk.launch(&[FILE, "--shader-dir", "glsl"], &[]);
    let start = app.first_shape();
    app.click("tab:shaders");
    app.until("the stages", |app| {
        app.events("shaders")
            .pop()
            .filter(|files| files.contains("piece.tese"))
    });
    app.click("stage:tessellated-pieces:piece.tese");
    app.widget("shader-source");
    app.click("stage:tessellated-pieces:piece.tese");

    let source = include_str!("../../shaders/parametric/shade.frag");
    let starting = |text: &str| source.replace("void main() {", &format!("void main() {{ {text}"));
    let is_half = |shape: &crate::shape::Shape| (0.45..0.55).contains(&(shape.area / start.area));
    desk.write(
        "glsl/parametric/shade.frag",
        &starting("if (offset.x < 0.0) discard;"),
    );
    app.shows("half of the surface", is_half);

    desk.write("glsl/parametric/shade.frag", &starting("mistake;"));
    app.until("a notice", |app| {
        app.events("notice")
            .pop()
            .filter(|text| text.contains("shade.frag:"))
    });
    app.act("key m");
    app.expect("picture");
    app.act("key m");
    app.shows("the same half", is_half);

    std::fs::remove_file(desk.path("glsl/parametric/shade.frag")).unwrap();
    app.shows("the whole surface", |shape| shape.is_like(&start));
    app.quit();
}
