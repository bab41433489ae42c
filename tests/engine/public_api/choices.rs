//! Every variant of the enums, with the name that flags and JSON give it.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::str::FromStr;

use serde::Serialize;
use versine_engine::*;

fn is_choice<T>(all: &'static [T], name: fn(T) -> &'static str, released: &[(T, &str)])
where
    T: Copy + Debug + Display + Eq + Hash + FromStr<Err = Error> + Serialize,
    T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe,
{
    for &(choice, text) in released {
        assert!(all.contains(&choice), "{choice:?}");
        assert_eq!((name(choice), &*choice.to_string()), (text, text));
        assert_eq!(text.to_uppercase().parse::<T>().unwrap(), choice);
        assert_eq!(serde_json::to_value(choice).unwrap(), text);
    }
    assert!(matches!("?".parse::<T>(), Err(Error::Invalid(_))));
}

macro_rules! choice {
    ($type:ident: $($variant:ident $text:literal),+) => {
        is_choice($type::ALL, $type::name, &[$(($type::$variant, $text)),+])
    };
}

#[test]
fn choices_keep_their_names() {
    choice!(Axis: X "x", Y "y", Z "z");
    choice!(Projection: Perspective "perspective", Orthographic "orthographic");
    choice!(Path: Tessellation "tessellation", Geometry "geometry", Uniform "uniform");
    choice!(Measure: Pixel "pixel", Curvature "curvature", Area "area", Volume "volume");
    choice!(DrawAs: Implicit "implicit", Sdf "sdf", Revolution "revolution", Terrain "terrain",
        Points "points", Image "image", Flow "flow", Volume "volume", Field "field",
        Isosurface "isosurface", Slices "slices", Boundary "boundary", Lic "lic", Arrows "arrows",
        Streamlines "streamlines", Particles "particles");
    choice!(Integrator: Rk4 "rk4", Euler "euler", AdaptiveEuler "adaptive-euler");
    choice!(Kernel: Hann "hann", Box "box");
    choice!(HullPriority: Exact "exact", Fast "fast");
    choice!(Method: Interval "interval", Gradient "gradient", Sphere "sphere");
    choice!(Normals: Exact "exact", Tetrahedron "tetrahedron", Central "central");
    choice!(Colormap: Viridis "viridis", Magma "magma", Inferno "inferno", Plasma "plasma",
        Cividis "cividis", Turbo "turbo", Gray "gray", BlueRed "blue-red",
        PurpleOrange "purple-orange", Spectral "spectral");
    choice!(FilterKind: Negative "negative", Edges "edges", Brightness "brightness",
        Contrast "contrast", Sharpen "sharpen", Blend "blend");
}

#[test]
fn colorings_keep_their_names() {
    let built_in = [
        (Coloring::Solid, "solid"),
        (Coloring::Gaussian, "gaussian"),
        (Coloring::Mean, "mean"),
        (Coloring::Area, "area"),
        (Coloring::Height, "height"),
        (Coloring::Density, "density"),
        (Coloring::Error, "error"),
    ];
    for (coloring, name) in built_in {
        assert!(Coloring::BUILT_IN.contains(&coloring));
        assert_eq!((coloring.name(), &Coloring::named(name)), (name, &coloring));
    }
    let function = Coloring::Function(String::from("heat"));
    assert_eq!(
        (function.name(), &Coloring::named("heat")),
        ("heat", &function)
    );
}

#[test]
fn critical_points_keep_their_json_names() {
    let kinds = [
        (CriticalKind::Minimum, "minimum"),
        (CriticalKind::Saddle, "saddle"),
        (CriticalKind::Maximum, "maximum"),
        (CriticalKind::Source, "source"),
        (CriticalKind::Sink, "sink"),
        (CriticalKind::SpiralSource, "spiral-source"),
        (CriticalKind::SpiralSink, "spiral-sink"),
        (CriticalKind::SpiralSaddle, "spiral-saddle"),
        (CriticalKind::Centre, "centre"),
        (CriticalKind::Degenerate, "degenerate"),
    ];
    for (kind, name) in kinds {
        assert_eq!(serde_json::to_value(kind).unwrap(), name);
    }
}

#[test]
fn plots_keep_their_kinds() {
    let formulas = [
        ("(u, v, u*v)", PlotKind::Surface),
        ("z = x y", PlotKind::Graph),
        ("(cos(t), sin(t), t)", PlotKind::Curve),
        ("x^2 + y^2 + z^2 = 1", PlotKind::Implicit),
    ];
    let files = [
        ("temple.surf", PlotKind::Sdf),
        ("lantern.obj", PlotKind::Splines),
        ("gear.ply", PlotKind::Mesh),
        ("island.asc", PlotKind::Terrain),
        ("lorenz.csv", PlotKind::Points),
        ("julia.png", PlotKind::Image),
        ("orbital.surf", PlotKind::Volume),
        ("vortices.surf", PlotKind::Flow),
        ("drum.vtk", PlotKind::Field),
    ];
    let formulas = formulas.map(|(text, kind)| (Scene::from_formula(text).unwrap(), kind));
    let files = files.map(|(file, kind)| (crate::support::gallery(file), kind));
    for (scene, kind) in formulas.into_iter().chain(files) {
        assert_eq!(scene.plots().next().unwrap().kind(), kind);
    }
}
