//! The pictures of a run in a report.

use anyhow::Result;
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use versine_engine::{Color, Coloring, Image, Renderer, Scene, Settings};

use super::Run;

/// About the pixels across that a figure has on the page.
const SHOWN_WIDTH: u32 = 400;
/// Triangles with fewer pixels than this on the page run together.
const LEGIBLE_PIXELS: f64 = 110.0;
const MOST_ZOOM: f64 = 64.0;

/// Its picture, its wireframe and its error map.
pub(super) fn figures(
    renderer: &mut Renderer,
    scene: &Scene,
    run: &Run,
    settings: &Settings,
) -> Result<String> {
    let mut errors = settings.clone();
    (errors.coloring, errors.color_range, errors.colormap) = (Coloring::Error, None, None);
    let mut plain = settings.clone();
    plain.background = Color::TRANSPARENT;
    let picture = renderer.render(scene, &plain)?.0;
    let (caption, wireframe) = wireframe(renderer, scene, run, settings, &picture)?;
    let errors = renderer.render(scene, &errors)?.0;
    let figure = |(caption, image): (&str, &Image)| {
        let mut png = Vec::new();
        image.write_png(&mut png)?;
        Ok(format!(
            "<figure><img tabindex=\"0\" alt=\"{caption}\" style=\"background:{}\" src=\"data:image/png;base64,{}\"><figcaption>{caption}</figcaption></figure>\n",
            settings.background,
            STANDARD.encode(png)
        ))
    };
    [
        ("Picture", &picture),
        (&caption, &wireframe),
        ("Error map", &errors),
    ]
    .into_iter()
    .map(figure)
    .collect()
}

/// Where the triangles are too small to be told apart, the same ones are shown from closer.
fn wireframe(
    renderer: &mut Renderer,
    scene: &Scene,
    run: &Run,
    settings: &Settings,
    picture: &Image,
) -> Result<(String, Image)> {
    let (mut view, covered) = (settings.clone(), covered_pixels(picture));
    view.wireframe = true;
    // About half of the triangles are hidden.
    let pixels = 2.0 * covered.len() as f64 / run.stats.triangles.max(1) as f64;
    let shrinking = (f64::from(SHOWN_WIDTH) / f64::from(picture.width)).min(1.0);
    let zoom = (LEGIBLE_PIXELS / pixels)
        .sqrt()
        .log2()
        .ceil()
        .exp2()
        .clamp(1.0, MOST_ZOOM);
    let spot = typical_pixel(&covered).filter(|_| pixels * shrinking.powi(2) < LEGIBLE_PIXELS);
    let Some(hit) = spot
        .map(|spot| scene.pick(settings, spot))
        .transpose()?
        .flatten()
    else {
        return Ok(("Wireframe".to_owned(), renderer.render(scene, &view)?.0));
    };
    let mut camera = scene.camera(settings)?;
    view.frozen_camera = settings.frozen_camera.or(Some(camera));
    let half_height = (camera.fov.to_radians() / 2.0).tan() / zoom;
    let scale = scene.scale(settings)?;
    (camera.target, camera.fov) = (
        [0, 1, 2].map(|axis| hit.point.position[axis] * scale[axis]),
        (2.0 * half_height.atan()).to_degrees().max(1e-5),
    );
    view.set_camera(camera);
    let detail = middle_of(renderer.render(scene, &view)?.0, shrinking);
    Ok((
        format!("Wireframe: a detail, {zoom} pixels for each of the picture's"),
        detail,
    ))
}

fn covered_pixels(picture: &Image) -> Vec<[f64; 2]> {
    let pixels = (0_u32..)
        .zip(picture.rgba.as_chunks::<4>().0)
        .filter(|(_, pixel)| pixel[3] > 0);
    pixels
        .map(|(k, _)| [k % picture.width, k / picture.width].map(|own| f64::from(own) + 0.5))
        .collect()
}

/// The middle of the middle row's longest run of pixels, which lies well within the surface.
fn typical_pixel(covered: &[[f64; 2]]) -> Option<[f64; 2]> {
    let row = covered.get(covered.len() / 2)?[1];
    let runs = covered.chunk_by(|a, b| a[1] == b[1] && a[0] + 1.0 == b[0]);
    let longest = runs
        .filter(|run| run[0][1] == row)
        .max_by_key(|run| run.len())?;
    Some(longest[longest.len() / 2])
}

/// So much of each side.
fn middle_of(mut image: Image, share: f64) -> Image {
    let [width, height] =
        [image.width, image.height].map(|side| (f64::from(side) * share).ceil() as usize);
    let (left, top) = (
        (image.width as usize - width) / 2,
        (image.height as usize - height) / 2,
    );
    let rows = image
        .rgba
        .chunks(4 * image.width as usize)
        .skip(top)
        .take(height);
    image.rgba = rows
        .flat_map(|row| &row[4 * left..4 * (left + width)])
        .copied()
        .collect();
    (image.width, image.height) = (width as u32, height as u32);
    image
}
