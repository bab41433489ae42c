//! The built-in scenes, whose sources and data files lie in app/gallery.

use versine_tools::GalleryScene;

/// `"name": "Title"` is the source name.surf, and `"name" in "file.obj": "Title"` is a data file.
macro_rules! scenes {
    ($($name:literal $(in $file:literal)?: $title:literal,)+) => {
        &[$(scenes!(@one $name $title $($file)?)),+]
    };
    (@one $name:literal $title:literal) => {
        scenes!(@one $name $title concat!($name, ".surf"))
    };
    (@one $name:literal $title:literal $file:expr) => {
        GalleryScene { name: $name, title: $title, file: $file, bytes: include_bytes!(concat!("../gallery/", $file)) }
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
    "tangent": "Tangent plane and normal",
    "riemann": "Riemann surface of the cube root",
    "viviani": "Viviani's curve",
    "heart": "Heart",
    "barth": "Barth's sextic",
    "gyroid": "Gyroid ball",
    "temple": "Solid modelling",
    "lantern" in "lantern.obj": "Trimmed NURBS lantern",
    "vase": "Vase of revolution",
    "dunes": "Bezier colour map",
    "gear" in "gear.ply": "Mesh of a gear",
    "island" in "island.asc": "Terrain of an island",
    "attractor" in "lorenz.csv": "Points on Lorenz's attractor",
    "julia" in "julia.png": "Image of a Julia set",
    "vortices": "Flow past vortices",
    "orbital": "Hydrogen orbital",
    "lorenz": "Lorenz attractor",
    "smoke-ring": "Particles in a smoke ring",
    "drum" in "drum.vtk": "Vortex rings on tetrahedra",
];
