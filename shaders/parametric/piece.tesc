#version 450
// Vulkan leaves the ring between unequal levels to the device, so only two cases are used. A block has
// outer levels equal to its inner ones. A piece of seam has inner levels of 2, which make a fan.

#include "parametric/piece.glsl"

layout(vertices = 1) out;

layout(location = 0) in uvec4 ends[];
layout(location = 1) in uvec4 steps[];
layout(location = 2) in uvec4 window[];
layout(location = 3) in uvec4 tags[];

layout(location = 0) patch out uvec4 piece_ends;
layout(location = 1) patch out uvec4 piece_steps;
layout(location = 2) patch out uvec4 piece_window;
layout(location = 3) patch out uvec4 piece_tags;

void main() {
    piece_ends = ends[0];
    piece_steps = steps[0];
    piece_window = window[0];
    piece_tags = tags[0];

    vec2 levels = vec2(window[0].zw), inner = levels;
    vec4 outer = levels.yxyx;
    if (tags[0].z >= SEAM) {
        inner = vec2(min(levels.x, 2.0));
        outer = vec4(1.0, max(levels.x - 1.0, 1.0), 1.0, 1.0);
    }
    gl_TessLevelInner = float[](inner.x, inner.y);
    gl_TessLevelOuter = float[](outer.x, outer.y, outer.z, outer.w);
}
