//! Volumes and vector fields, against closed forms.

mod cells;
mod flow;
mod volumes;

use versine_engine::{Image, Scene, Settings};

use crate::support::{corpus, covered, pixels, renderer, settings};

/// Straight down on the origin, at 20 pixels to a unit.
const FROM_ABOVE: &str =
    "size=200x200 projection=orthographic fov=90 up=y eye=0,0,5 target=0,0,0 legend=false";

fn pixel(image: &Image, [x, y]: [usize; 2]) -> [u8; 4] {
    pixels(image)[y * image.width as usize + x]
}

/// The place of each pixel with its opacity, in a picture [`FROM_ABOVE`].
fn inked(image: &Image) -> impl Iterator<Item = (glam::DVec2, f64)> {
    let place =
        |k: usize| glam::DVec2::new((k % 200) as f64 - 99.5, 99.5 - (k / 200) as f64) / 20.0;
    let all = pixels(image).iter().enumerate();
    all.map(move |(k, pixel)| (place(k), f64::from(pixel[3]) / 255.0))
        .filter(|(_, alpha)| *alpha > 0.0)
}

#[test]
fn a_saved_view_carries_every_setting() {
    let source = "f(p : vec3) : vec3 = p; plot f;";
    let scene = crate::support::scene(source);
    let flags = "as=particles transfer=-1,0;0.5,0.25,red;2,1 density=3 volume-shading=true sampling=2 iso=1,2 \
        slice=x,-z=2;1,1,0,0.5 cut=y resolution=9 integrator=adaptive-euler lic-kernel=box lic-length=9 \
        seed=4 flow-count=7 flow-length=12 flow-width=3 flow-starts=1,2;3,4,5";
    let changed = settings(&scene, flags);
    assert_eq!(changed.volume.slices[1].offset, Some(-2.0));
    let saved = crate::support::scene(&format!("{source} {}", changed.to_view_block()));
    assert_eq!(saved.settings(), changed);
}

#[test]
#[ignore = "needs VERSINE_CORPUS"]
fn every_flow_and_volume_of_the_corpus_is_drawn() {
    let mut renderer = renderer();
    for (folder, ways) in [
        ("flow", ["lic", "arrows", "streamlines"]),
        ("volumes", ["volume", "isosurface", "slices"]),
    ] {
        for entry in corpus(folder).read_dir().unwrap() {
            let path = entry.unwrap().path();
            let scene = Scene::open(&path, &Settings::default(), &mut |_| ()).unwrap();
            for way in ways {
                let settings = settings(&scene, &format!("size=200x150 legend=false as={way}"));
                let (image, stats) = renderer.render(&scene, &settings).unwrap();
                assert!(
                    covered(&image) > 200 && stats.notices.is_empty(),
                    "{path:?} as {way}"
                );
            }
        }
    }
}
