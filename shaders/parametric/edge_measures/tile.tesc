#version 450
// A level for each edge and two for the inside. The device joins them with its own ring.

#include "parametric/edge_measures/levels.glsl"
#include "parametric/ruler.glsl"

layout(vertices = 1) out;

layout(location = 0) in uvec2 primitive[];

layout(location = 0) patch out uvec4 rect;
layout(location = 1) patch out uvec4 outer_steps;
layout(location = 2) patch out uvec4 outer_strides;
layout(location = 3) patch out uvec4 inner;  // steps, then strides
layout(location = 4) patch out uint span;

void main() {
    Tile tile = tiles[primitive[0].x];
    Levels levels = decide(tile, true);
    gl_TessLevelOuter = float[](levels.outer.z, levels.outer.x, levels.outer.w, levels.outer.y);
    gl_TessLevelInner = float[](levels.inner.x, levels.inner.y);

    uvec4 strides;
    for (int side = 0; side < 4; side++) strides[side] = new_ruler(tile.rect[side / 2], tile.rect[side / 2 + 2], levels.outer[side]).stride;
    rect = tile.rect, span = tile.span, outer_steps = levels.outer, outer_strides = strides;
    inner = uvec4(levels.inner, new_ruler(tile.rect.x, tile.rect.z, levels.inner.x).stride, new_ruler(tile.rect.y, tile.rect.w, levels.inner.y).stride);
}
