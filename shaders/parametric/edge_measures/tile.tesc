#version 450
// A level for each edge and two for the inside. The device joins them with its own ring.

#include "parametric/edge_measures/levels.glsl"

layout(vertices = 1) out;

layout(location = 0) in uvec2 primitive[];

layout(location = 0) patch out uvec4 rect;
layout(location = 1) patch out uvec4 outer_steps;
layout(location = 2) patch out uvec4 outer_strides;
layout(location = 3) patch out uvec4 inner;  // steps, then strides
layout(location = 4) patch out uvec2 tags;  // the span and the label

void main() {
    Tile tile = tiles[primitive[0].x];
    Levels levels = decide(tile, true);
    vec4 edges = vec4(levels.outer) / float(ONE);
    gl_TessLevelOuter = float[](edges.z, edges.x, edges.w, edges.y);
    gl_TessLevelInner = float[](float(levels.inner.x) / float(ONE), float(levels.inner.y) / float(ONE));

    uvec4 steps = levels.outer / ONE, strides;
    uvec2 cells = levels.inner / ONE;
    for (int side = 0; side < 4; side++) strides[side] = new_ruler(tile.rect[side / 2], tile.rect[side / 2 + 2], steps[side]).stride;
    rect = tile.rect, tags = uvec2(tile.span, floatBitsToUint(levels.label)), outer_steps = steps, outer_strides = strides;
    inner = uvec4(cells, new_ruler(tile.rect.x, tile.rect.z, cells.x).stride, new_ruler(tile.rect.y, tile.rect.w, cells.y).stride);
}
