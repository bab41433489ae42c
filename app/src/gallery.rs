//! The built-in scenes, whose sources lie in app/gallery.

use versine_tools::GalleryScene;

macro_rules! scenes {
    ($($name:literal: $title:literal,)+) => {
        &[$(GalleryScene { name: $name, title: $title, source: include_str!(concat!("../gallery/", $name, ".surf")) }),+]
    };
}

/// The window opens on the first.
pub const SCENES: &[GalleryScene] = scenes![
    "trefoil": "Trefoil knot",
    "torus": "Torus",
    "sphere": "Sphere and ellipsoid",
    "klein": "Klein bottle",
    "figure-eight": "Figure-eight Klein bottle",
    "moebius": "Möbius band",
    "boy": "Boy's surface",
    "dini": "Dini's surface",
    "helicoid": "Helicoid to catenoid",
    "enneper": "Enneper's surface",
    "seashell": "Seashell",
    "peak": "Thin peak",
    "ripples": "Ripples",
    "poles": "Poles of 1/(xy)",
    "morse": "Morse theory on a torus",
    "heart": "Heart",
    "barth": "Barth's sextic",
    "gyroid": "Gyroid ball",
    "temple": "Solid modelling",
];
