//! The library draws in a window of another program.

use versine_engine::{DeviceOptions, Renderer, Scene};

use crate::display::{Display, Process};
use crate::examples::example;
use crate::until;

const FORMULA: &str = "z = sin(x) cos(2 y)";

#[test]
fn the_window_example_shows_the_renderers_picture_at_any_size_and_closes_cleanly() {
    let display = Display::start();
    let mut command = example("window");
    command
        .arg(FORMULA)
        .env("DISPLAY", &display.name)
        .env("VALIDATE", "1");
    let mut process = Process(command.env_remove("WAYLAND_DISPLAY").spawn().unwrap());
    let window = until("the window", || display.find_window("triangles"));

    let scene = Scene::from_formula(FORMULA).unwrap();
    let mut renderer = Renderer::new(&DeviceOptions::default()).unwrap();
    let mut shown = Vec::new();
    for [width, height] in [[400, 300], [333, 444]] {
        let mut settings = scene.settings();
        (settings.size, settings.msaa) = ([width, height], Some(4));
        let (image, _) = renderer.render(&scene, &settings).unwrap();
        display.xdotool(&["windowmove", &window, "0", "0"]);
        display.xdotool(&[
            "windowsize",
            &window,
            &width.to_string(),
            &height.to_string(),
        ]);
        let agrees = |(bgr, rgb): (&[u8], &[u8])| (0..3).all(|k| bgr[2 - k].abs_diff(rgb[k]) <= 1);
        until("the same picture", || {
            shown = display.pixels([0, 0, width as i32, height as i32]);
            shown
                .chunks(4)
                .zip(image.rgba.chunks(4))
                .all(agrees)
                .then_some(())
        });
    }

    let drag = "mousemove 100 100 mousedown 1 mousemove 160 120 mouseup 1";
    display.xdotool(&drag.split(' ').collect::<Vec<_>>());
    until("it to turn", || {
        (display.pixels([0, 0, 333, 444]) != shown).then_some(())
    });
    display.ask_to_close(window.parse().unwrap());
    assert!(until("it to close", || process.0.try_wait().unwrap()).success());
}
