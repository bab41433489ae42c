//! Versine's GLSL sources, embedded. This crate is internal: its interface may change in any release.

macro_rules! embed {
    ($($path:literal,)+) => { &[$(($path, include_str!($path))),+] };
}

/// Every file, by its path in this folder, which is also how `#include` names it.
pub const FILES: &[(&str, &str)] = embed![
    "cells/fog.frag",
    "cells/mesh.glsl",
    "cells/section.frag",
    "cells/section.glsl",
    "cells/section.vert",
    "cells/walk.glsl",
    "common/intervals.glsl",
    "common/operators.glsl",
    "common/plot.glsl",
    "common/shading.glsl",
    "common/stroke.glsl",
    "common/view.glsl",
    "curve/isoline.geom",
    "curve/isoline.tesc",
    "curve/isoline.tese",
    "curve/piece.geom",
    "curve/piece.vert",
    "curve/segment.vert",
    "curve/span.glsl",
    "curve/stroke.frag",
    "curve/stroke.glsl",
    "flow/convolve.frag",
    "flow/plate.glsl",
    "flow/plate.vert",
    "flow/stroke.frag",
    "flow/stroke.vert",
    "implicit/block.vert",
    "implicit/field.glsl",
    "implicit/light.glsl",
    "implicit/march.glsl",
    "implicit/rays.glsl",
    "implicit/settle.glsl",
    "implicit/shade.frag",
    "implicit/tiles.comp",
    "mesh/mesh.frag",
    "mesh/mesh.vert",
    "overlay/sprite.frag",
    "overlay/sprite.vert",
    "picture/band.frag",
    "picture/band.vert",
    "picture/filter.comp",
    "picture/luma.glsl",
    "points/sphere.frag",
    "points/sphere.vert",
    "surface/block.geom",
    "surface/block.glsl",
    "surface/block.tesc",
    "surface/block.tese",
    "surface/block.vert",
    "surface/chart.glsl",
    "surface/grid.vert",
    "surface/seam.vert",
    "surface/shade.frag",
    "surface/span.glsl",
    "surface/texture.glsl",
    "surface/vertex.glsl",
    "surface/wire.frag",
    "terrain/contours.glsl",
    "terrain/relief.glsl",
    "volume/fog.frag",
    "volume/layout.glsl",
    "volume/march.glsl",
    "volume/matter.glsl",
    "volume/ray.glsl",
    "volume/rectangle.vert",
    "volume/solid.frag",
];

/// The text of one file.
pub fn source(path: &str) -> Option<&'static str> {
    FILES
        .iter()
        .find(|(name, _)| *name == path)
        .map(|(_, text)| *text)
}
