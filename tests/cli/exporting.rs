//! `versine render -o F.gif`, and the cancelling of exports.

use std::ops::ControlFlow;

use versine_engine::{DeviceOptions, Renderer, Scene, Settings, unwatched};
use versine_tools::exporting::{self, Animation, AnimationFormat, Cancelled, MeshOptions};

use crate::support::*;

const SCENE: &str = "render gallery:torus --size 160x120 --color gaussian --frames 6 --orbit 80";

/// Each frame, with its pixels as red, green, blue and alpha.
fn gif_frames(bytes: &[u8]) -> Vec<gif::Frame<'static>> {
    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    let decoder = options.read_info(bytes).unwrap();
    assert_eq!(decoder.repeat(), gif::Repeat::Infinite);
    decoder.into_iter().map(Result::unwrap).collect()
}

fn pixels(rgba: &[u8]) -> impl Iterator<Item = [u8; 4]> {
    rgba.as_chunks().0.iter().copied()
}

#[test]
fn a_gif_shows_the_frames_at_the_rate_and_what_stands_still_does_not_flicker() {
    let folder = Folder::new();
    folder.ok(&format!("{SCENE} -o a.apng"));
    folder.ok(&format!("{SCENE} -o a.gif"));
    folder.ok(&format!("{SCENE} -o part.gif --frame-range 2..4 --fps 5"));
    let (truth, frames) = (folder.frames("a.apng").1, gif_frames(&folder.read("a.gif")));
    // Six frames at 30 a second take 20 hundredths.
    assert_eq!(frames.iter().map(|frame| frame.delay).sum::<u16>(), 20);
    for (frame, truth) in frames.iter().zip(&truth) {
        let errors = frame
            .buffer
            .iter()
            .zip(truth)
            .map(|(a, b)| f64::from(a.abs_diff(*b)));
        assert!(errors.sum::<f64>() / (truth.len() as f64) < 1.0);
        assert_eq!(frame.buffer[..4], truth[..4]);
    }
    let stays = |a: &[u8], b: &[u8]| {
        pixels(a)
            .zip(pixels(b))
            .map(|(a, b)| a == b)
            .collect::<Vec<_>>()
    };
    let (in_truth, in_gif) = (
        stays(&truth[0], &truth[1]),
        stays(&frames[0].buffer, &frames[1].buffer),
    );
    assert!(in_gif.contains(&false));
    assert!(
        in_truth
            .iter()
            .zip(in_gif)
            .all(|(&truth, gif)| gif || !truth)
    );
    let part = gif_frames(&folder.read("part.gif"));
    assert_eq!(part.len(), 2);
    assert!((0..2).all(|k| part[k].buffer == frames[k + 2].buffer && part[k].delay == 20));
    let said = folder.fails(1, &format!("{SCENE} -o b.gif --fps 60"));
    assert!(said.contains("to 50 frames per second"), "{said}");
}

#[test]
fn a_clear_background_is_clear_in_every_frame_of_a_gif() {
    let folder = Folder::new();
    let line = "render gallery:helicoid --size 160x120 --frames 3 --orbit 90 --msaa 4 --background transparent";
    folder.ok(&format!("{line} -o a.apng"));
    folder.ok(&format!("{line} -o a.gif"));
    let frames = gif_frames(&folder.read("a.gif"));
    assert_eq!(frames.len(), 3);
    for (frame, truth) in frames.iter().zip(folder.frames("a.apng").1) {
        assert_eq!(frame.dispose, gif::DisposalMethod::Background);
        let alphas: Vec<_> = pixels(&truth)
            .zip(pixels(&frame.buffer))
            .map(|(a, b)| (a[3], b[3]))
            .collect();
        assert!(alphas.contains(&(0, 0)) && alphas.contains(&(255, 255)));
        assert!(!alphas.contains(&(0, 255)) && !alphas.contains(&(255, 0)));
    }
}

#[test]
fn a_cancelled_export_leaves_the_old_file_and_a_finished_picture_is_antialiased() {
    let folder = Folder::new();
    let scene = Scene::from_formula("z = x^2 - y^2").unwrap();
    let mut options = DeviceOptions::default();
    options.validate = true;
    let mut renderer = Renderer::new(&options).unwrap();
    let mut view = Settings::default();
    view.set("background", "transparent").unwrap();
    let settings = exporting::picture_settings(&view, [90, 70]).unwrap();
    assert!(exporting::picture_settings(&view, [100_000, 70]).is_err());

    let halfway = &mut |share: f64| {
        if share < 0.5 {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    };
    for name in ["a.apng", "a.gif", "a.png", "a.stl"] {
        folder.write(name, "old");
        let path = folder.path(name);
        let animation = Animation {
            format: AnimationFormat::of(&path),
            frames: 4,
            ..Animation::default()
        };
        let solid = MeshOptions {
            deviation: Some(0.1),
            thickness: Some(0.1),
        };
        let error = match name {
            "a.png" => exporting::still(&mut renderer, &scene, &settings, &path, halfway).err(),
            "a.stl" => exporting::mesh(&scene, &settings, &solid, &path, halfway).err(),
            _ => exporting::animation(&mut renderer, &scene, &settings, &animation, &path, halfway)
                .err(),
        };
        assert!(error.unwrap().is::<Cancelled>(), "{name}");
        assert_eq!(folder.text(name), "old");
    }
    assert_eq!(folder.names().len(), 4);

    exporting::still(
        &mut renderer,
        &scene,
        &settings,
        &folder.path("a.png"),
        &mut unwatched,
    )
    .unwrap();
    renderer.close().unwrap();
    let (size, frames) = folder.frames("a.png");
    assert_eq!(size, [90, 70]);
    assert!(
        pixels(&frames[0])
            .filter(|pixel| (1..255).contains(&pixel[3]))
            .count()
            > 20
    );
}
