//! The panels of each kind of plot, by the names of the engine's kinds.

mod fields;
mod image;
mod implicit;
mod mesh;
mod points;
pub(super) mod spline;
mod terrain;

use egui::Ui;
use versine_engine::PlotKind;

pub use implicit::equation::equation;
pub use spline::control_points;

use crate::window::view_state::ViewState;

type Section = fn(&mut Ui, &mut ViewState);

/// The sections of the Scene tab that show only while a plot is of one of their kinds.
pub(super) const SECTIONS: &[(&[PlotKind], Section)] = &[
    // One line each, in the order of the tab.
    (&[PlotKind::Implicit, PlotKind::Sdf], implicit::show),
    (&[PlotKind::Mesh], mesh::show),
    (&[PlotKind::Terrain], terrain::show),
    (&[PlotKind::Points], points::show),
    (&[PlotKind::Image], image::show),
    (&[PlotKind::Volume, PlotKind::Field], fields::cells::show),
    (&[PlotKind::Flow, PlotKind::Field], fields::flow::show),
    (
        &[
            PlotKind::Volume,
            PlotKind::Field,
            PlotKind::Implicit,
            PlotKind::Sdf,
        ],
        fields::volume::show,
    ),
];

/// What the list of plots calls it.
pub(super) fn label(kind: PlotKind) -> &'static str {
    match kind {
        PlotKind::Surface => "surface",
        PlotKind::Graph => "graph",
        PlotKind::Curve => "curve",
        PlotKind::Implicit => "equation",
        PlotKind::Sdf => "distance function",
        PlotKind::Splines => "splines",
        PlotKind::Mesh => "mesh",
        PlotKind::Volume => "volume",
        PlotKind::Flow => "plane flow",
        PlotKind::Field => "vector field",
        PlotKind::Terrain => "terrain",
        PlotKind::Points => "points",
        PlotKind::Image => "image",
        PlotKind::Point => "point",
        PlotKind::Arrow => "arrow",
        PlotKind::Label => "label",
        PlotKind::Intersection => "intersection",
        _ => "data",
    }
}
