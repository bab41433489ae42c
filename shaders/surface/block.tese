#version 450
// With Vulkan's origin at the upper left, `cw` is counter-clockwise in (u, v).

#include "surface/block.glsl"
#include "surface/vertex.glsl"

layout(quads, equal_spacing, cw) in;

layout(location = 0) patch in uvec4 ends;
layout(location = 1) patch in uvec4 steps;
layout(location = 2) patch in uvec4 window;
layout(location = 3) patch in uint span;

void main() {
    span_index = span;
    Block block = Block(ends, steps, window);
    // Tessellators round their coordinates to 16 bits, so only the vertex's number is taken.
    uvec2 corner = uvec2(gl_TessCoord.xy * vec2(window.zw) + 0.5);
    write_site(block_site(block, corner), block_cell_share(block));
}
