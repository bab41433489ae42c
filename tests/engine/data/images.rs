use versine_engine::{Image, Renderer, Scene};

use super::opened;
use crate::support::*;

fn picture([width, height]: [u32; 2], pixel: impl Fn(u32, u32) -> [u8; 4]) -> Scene {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width, height);
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_compression(png::Compression::Fastest);
    let levels: Vec<u8> = (0..width * height)
        .flat_map(|k| pixel(k % width, k / width))
        .collect();
    encoder
        .write_header()
        .unwrap()
        .write_image_data(&levels)
        .unwrap();
    opened("picture.png", bytes)
}

fn grey(level: u32) -> [u8; 4] {
    [level as u8, level as u8, level as u8, 255]
}

fn filtered(renderer: &mut Renderer, scene: &Scene, chain: &str) -> Image {
    let mut settings = scene.settings();
    settings.set("filter", chain).unwrap();
    renderer.render(scene, &settings).unwrap().0
}

#[test]
fn a_negative_is_exact_at_every_level_and_alpha() {
    let pixel = |x: u32, y: u32| [x, x + y, 7 * x, y].map(|level| level as u8);
    let (scene, mut renderer) = (picture([257, 256], pixel), renderer());
    let mut view = scene.settings();
    view.set("filter", "negative").unwrap();
    for samples in [1, 4] {
        view.msaa = Some(samples);
        let (image, _) = renderer.render(&scene, &view).unwrap();
        assert_eq!([image.width, image.height], [257, 256]);
        for (k, &found) in (0..).zip(pixels(&image)) {
            let [red, green, blue, alpha] = pixel(k % 257, k / 257);
            assert_eq!(found, [255 - red, 255 - green, 255 - blue, alpha]);
        }
    }
}

#[test]
fn each_filter_follows_its_formula_in_the_order_given() {
    let (step, mut renderer) = (
        picture([4, 3], |x, _| grey(if x < 2 { 100 } else { 140 })),
        renderer(),
    );
    for (chain, expected) in [
        ("none", [100, 100, 140, 140]),
        ("negative=0.2", [111, 111, 135, 135]),
        ("brightness=2", [200, 200, 255, 255]),
        ("contrast=3", [45, 45, 165, 165]),
        ("edges", [0, 160, 160, 0]),
        ("sharpen=2", [100, 80, 160, 140]),
        ("brightness=0.5,negative", [205, 205, 185, 185]),
        ("edges,brightness=0.5,negative", [255, 175, 175, 255]),
        ("none", [100, 100, 140, 140]),
    ] {
        let image = filtered(&mut renderer, &step, chain);
        assert_eq!(pixels(&image), expected.map(grey).repeat(3), "{chain}");
    }

    let both = Scene::joined(&[step.clone(), picture([7, 9], |_, _| grey(20))]);
    for (chain, expected) in [
        ("none", 60),
        ("blend=0.25", 80),
        ("brightness=2,blend", 110),
    ] {
        assert_eq!(
            filtered(&mut renderer, &both, chain).pixel(0, 0),
            Some(grey(expected)),
            "{chain}"
        );
    }
    let error = renderer
        .render(&step, &settings(&step, "filter=blend"))
        .unwrap_err();
    assert!(error.to_string().contains("blend 2 images"), "{error}");
}

#[test]
fn a_tall_picture_shows_no_joints_between_bands_or_tiles() {
    let stripes = picture([3, 4500], |_, y| grey(if y % 2 == 0 { 120 } else { 124 }));
    let image = filtered(&mut renderer(), &stripes, "sharpen,sharpen,sharpen");
    // Each pass doubles the stripes' distance from their mean.
    for y in 3..4497 {
        assert_eq!(
            image.pixel(1, y),
            Some(grey(if y % 2 == 0 { 106 } else { 138 })),
            "{y}"
        );
    }
}

#[test]
fn another_size_fits_the_picture_and_averages_it() {
    let checks = picture([64, 32], |x, y| grey(200 * ((x + y) % 2)));
    let (image, _) = renderer()
        .render(&checks, &settings(&checks, "size=16x16"))
        .unwrap();
    assert_eq!(covered(&image), 16 * 8);
    assert!(
        pixels(&image)[4 * 16..12 * 16]
            .iter()
            .all(|&pixel| pixel == grey(100))
    );
}
