//! The list of formulas.

use std::time::Duration;

use versine_lang::{Line, lines_of};

use crate::app::{App, Desk, FILE};
use crate::picture::Picture;
use crate::{ELLIPSOID, TWIN};

const LIST: &str = "list.surf";
/// Two balls that no camera sees one behind the other.
const BALLS: [&str; 2] = [
    "(cos u sin v, sin u sin v, cos v + 2)",
    "(cos u sin v, sin u sin v, cos v - 2)",
];
const RED: &str = "swatch:6";

/// Saves the list, which has a file, and waits for that to pass `test`.
#[track_caller]
fn saves(app: &mut App<'_>, desk: &Desk, what: &str, test: impl Fn(&[Line]) -> bool) -> Vec<Line> {
    app.rest(Duration::from_millis(250));
    app.act("key ctrl+s");
    app.until(what, |_| {
        lines_of(&desk.read(LIST)).filter(|lines| test(lines))
    })
}

fn save_as_list(app: &mut App<'_>, desk: &Desk) -> Vec<Line> {
    app.act("key ctrl+s");
    app.save_under("list");
    app.until("the saved list", |_| lines_of(&desk.read(LIST)))
}

/// Returns once the popup has gone.
fn choose(app: &mut App<'_>, line: usize, choice: &str, offset: i32) {
    app.click(&format!("color:{line}"));
    app.expect(&format!("widget {choice}"));
    app.point_at(choice, [offset, 0]);
    app.act("click 1");
    app.rest(Duration::from_millis(250));
    app.act("key Escape");
    app.rest(Duration::from_millis(250));
}

fn texts(lines: &[Line]) -> Vec<&str> {
    lines.iter().map(|line| line.text.as_str()).collect()
}

#[test]
fn a_tangent_plane_is_built_in_the_formula_bar_saved_and_rendered_the_same() {
    const LINES: [&str; 6] = [
        "f(x, y) = x^2 + y^2 {x^2 + y^2 < 4}",
        "a = 0.5",
        "P = (a, -1, f(a, -1))",
        "z = f(a, -1) + f_x(a, -1)(x - a) + f_y(a, -1)(y + 1) {(x - a)^2 + (y + 1)^2 < 1}",
        "arrow(P, (f_x(a, -1), f_y(a, -1), -1)/2)",
        "label(P + (0, 0, 1), \"tangent\")",
    ];
    let desk = Desk::new();
    let mut app = desk.launch(&[], &[]);
    let mut last = None;
    for (index, line) in LINES.into_iter().enumerate() {
        app.enter(line);
        app.widget(&format!("reading:{index}"));
        // The slider alone draws nothing.
        if index != 1 {
            last = Some(app.settles_on("one more plot", |now| {
                last.as_ref().is_none_or(|old| now.differing(old) > 20)
            }));
        }
    }
    choose(&mut app, 3, RED, 0);
    let opaque = app.settles_on("a red plane", |now| now.red().area > 500.0);
    choose(&mut app, 3, "line-opacity", -30);
    let before = app.settles_on("a see-through plane", |now| now.differing(&opaque) > 500);
    app.point_at("list-slider:a", [-25, 0]);
    app.act("click 1 mousemove 0 0");
    let seen = app.settles_on("the plane elsewhere", |now| now.differing(&before) > 500);

    let lines = save_as_list(&mut app, &desk);
    assert_eq!(texts(&lines), LINES);
    assert!(lines[3].opacity.is_some_and(|own| own < 0.7), "{lines:?}");
    app.rest(Duration::from_millis(500));
    app.act("key F12");
    app.save_under("screenshot");
    let screenshot = app.until("the screenshot", |_| {
        Picture::read(&desk.path("screenshot.png"))
    });
    app.quit();

    let rendered = desk.render(LIST, screenshot.size);
    // The saved camera is rounded, and the window's antialiasing is its own.
    let pixels = (seen.size[0] * seen.size[1]) as usize;
    let [from_screenshot, from_window] = [&screenshot, &seen].map(|own| rendered.differing(own));
    assert!(
        from_screenshot < pixels / 5000,
        "{from_screenshot} pixels differ"
    );
    assert!(
        from_window < rendered.differing(&before) / 4,
        "{from_window} pixels differ"
    );
}

#[test]
fn lines_are_coloured_hidden_edited_and_removed_and_all_of_it_is_undone_and_redone() {
    let desk = Desk::new();
    let mut app = desk.launch(&["-e", BALLS[0], "--axes=false", "--color=height"], &[]);
    app.enter(BALLS[1]);
    app.widget("reading:1");
    let mut states = vec![save_as_list(&mut app, &desk)];
    assert_eq!(texts(&states[0]), BALLS);

    choose(&mut app, 1, RED, 0);
    let ball = app.first_shape();
    states.push(saves(&mut app, &desk, "the colour", |own| {
        own[1].color != states[0][1].color
    }));
    app.click("hide:1");
    app.shows("no red ball", |shape| shape.area == 0.0);
    states.push(saves(&mut app, &desk, "a hidden line", |own| {
        own[1].is_hidden
    }));
    app.click("hide:1");
    app.shows("the red ball in its place", |shape| shape.is_like(&ball));
    states.push(states[1].clone());

    app.click("range:1:v:1");
    app.act("key ctrl+a");
    app.type_text("pi/3");
    app.shows("a cap", |shape| shape.area > 0.0 && !shape.is_like(&ball));
    states.push(saves(&mut app, &desk, "the range", |own| {
        (own[1].ranges.iter()).any(|(name, [_, high])| name == "v" && high == "pi/3")
    }));
    app.click("line:0");
    app.act("key ctrl+a");
    app.type_text("z = k x y");
    app.widget("sliders:0");
    app.widget("slider:k");
    states.push(saves(&mut app, &desk, "the edit", |own| {
        own[0].text == "z = k x y"
    }));
    app.click("remove:0");
    states.push(saves(&mut app, &desk, "one line", |own| own.len() == 1));

    for state in states.iter().rev().skip(1) {
        app.act("key ctrl+z");
        saves(&mut app, &desk, "a step back", |own| own == state);
    }
    for state in &states[1..] {
        app.click("redo");
        saves(&mut app, &desk, "a step on", |own| own == state);
    }
    app.click("hide:0");
    app.shows("nothing", |shape| shape.area == 0.0);
    assert!(app.events("compile error").is_empty());
    app.act("key ctrl+z");
    app.shows("the cap again", |shape| shape.area > 1000.0);
    saves(&mut app, &desk, "the last state", |own| !own[0].is_hidden);
    app.quit();
}

#[test]
fn a_mistake_keeps_the_last_good_picture_until_its_line_is_left() {
    let desk = Desk::new();
    let mut app = desk.launch(&["-e", BALLS[0], "--axes=false"], &[]);
    choose(&mut app, 0, RED, 0);
    let ball = app.first_shape();
    app.click("line:0");
    app.act("key ctrl+End");
    app.type_text(")");
    app.widget("mistake:0");
    app.rest(Duration::from_millis(500));
    app.shows("the ball", |shape| shape.is_like(&ball));
    app.act("key Return");
    app.shows("nothing", |shape| shape.area == 0.0);
    let lines = save_as_list(&mut app, &desk);
    assert_eq!(texts(&lines), [format!("{})", BALLS[0])]);
    app.quit();
}

#[test]
fn a_new_line_is_brought_into_view_unless_the_camera_has_been_moved() {
    let desk = Desk::new();
    let mut app = desk.launch(&["-e", BALLS[0], "--axes=false"], &[]);
    choose(&mut app, 0, RED, 0);
    let alone = app.first_shape();
    // Saving the camera is not moving it, and nor is an S that is let go after its Ctrl.
    save_as_list(&mut app, &desk);
    app.act("key Escape keydown ctrl keydown s keyup ctrl sleep 0.3 keyup s");
    app.enter(BALLS[1]);
    app.shows("a smaller ball", |shape| {
        (0.05..0.6).contains(&(shape.area / alone.area))
    });
    app.point_at("view", [0, 0]);
    app.drag(2, [30, 0]);
    app.rest(Duration::from_millis(500));
    let moved = app.first_shape();
    app.enter("(cos u sin v, sin u sin v, cos v - 6)");
    app.expect("compile ok");
    app.expect("picture");
    app.rest(Duration::from_millis(500));
    assert!(app.first_shape().is_like(&moved));
    saves(&mut app, &desk, "three lines", |own| own.len() == 3);
    app.quit();
}

#[test]
fn a_list_comes_back_with_its_sliders_from_its_file_and_after_a_kill() {
    let desk = Desk::new();
    let mut app = desk.launch(
        &[
            "-e",
            "(k cos u sin v, k sin u sin v, k cos v)",
            "--axes=false",
        ],
        &[],
    );
    choose(&mut app, 0, RED, 0);
    let start = app.first_shape();
    app.point_at("slider:k", [10, 0]);
    app.act("click 1");
    app.shows("a smaller ball", |shape| {
        (0.05..0.8).contains(&(shape.area / start.area))
    });
    app.click("remove:0");
    app.shows("nothing", |shape| shape.area == 0.0);
    app.click("undo");
    let saved = app
        .settles_on("the ball again", |now| now.red().area > 1000.0)
        .red();
    save_as_list(&mut app, &desk);
    assert!(
        desk.read(LIST).contains("set: { k: 0."),
        "{}",
        desk.read(LIST)
    );
    app.quit();

    let mut app = desk.launch(&[LIST], &[]);
    app.shows("the saved ball", |shape| shape.is_like(&saved));
    app.enter("z = -3");
    app.until("the recovery file", |_| {
        desk.recoverable().contains("line: z = -3").then_some(())
    });
    drop(app);

    let mut app = desk.launch(&[FILE], &[]);
    app.click("recovery:0");
    app.widget("reading:1");
    saves(&mut app, &desk, "both lines", |own| own.len() == 2);
    assert!(
        desk.read(LIST).contains("set: { k: 0."),
        "{}",
        desk.read(LIST)
    );
    app.quit();
}

#[test]
fn a_line_never_replaces_edits_of_a_source_unasked() {
    let desk = Desk::new();
    let mut app = desk.launch(&["-e", BALLS[0]], &[]);
    save_as_list(&mut app, &desk);
    app.click("show:source");
    app.append(&format!("{} // mine", ELLIPSOID.lines().next().unwrap()));
    app.widget("no-list");
    app.enter(BALLS[1]);
    app.click("unsaved:cancel");
    assert_eq!(app.title(), "*list.surf - Versine");
    app.click("formula");
    app.act("key Return");
    app.expect("widget unsaved:save");
    app.click("unsaved:save");
    app.until("the new list", |app| {
        (app.title() == "*formulas - Versine").then_some(())
    });
    assert!(desk.read(LIST).ends_with("// mine"));
    app.until("its line", |_| {
        desk.recoverable().contains(BALLS[1]).then_some(())
    });
}

#[test]
fn an_example_in_help_opens_at_a_click() {
    let desk = Desk::new();
    desk.write(FILE, &format!("{ELLIPSOID}{TWIN}"));
    let (mut app, _) = desk.open();
    app.act("key F1");
    app.click("example:Surfaces:1");
    app.widget("reading:0");
    app.shows("no red", |shape| shape.area < 1000.0);
    assert_eq!(app.title(), "example - Versine");

    app.click("menu:help");
    app.click("help:sources");
    app.expect("widget example:Plots:1");
    app.click("example:Plots:1");
    app.expect("widget editor");
    app.expect("compile ok");
    app.expect("picture");
    app.quit();
}
