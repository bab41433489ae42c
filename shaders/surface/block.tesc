#version 450
// Outer levels equal inner ones: only then is every triangle known to lie within one cell.

layout(vertices = 1) out;

layout(location = 0) in uvec4 ends[];
layout(location = 1) in uvec4 steps[];
layout(location = 2) in uvec4 window[];
layout(location = 3) in uint span[];

layout(location = 0) patch out uvec4 block_ends;
layout(location = 1) patch out uvec4 block_steps;
layout(location = 2) patch out uvec4 block_window;
layout(location = 3) patch out uint block_span;

void main() {
    block_ends = ends[0];
    block_steps = steps[0];
    block_window = window[0];
    block_span = span[0];

    vec2 levels = vec2(window[0].zw);
    gl_TessLevelInner[0] = gl_TessLevelOuter[1] = gl_TessLevelOuter[3] = levels.x;
    gl_TessLevelInner[1] = gl_TessLevelOuter[0] = gl_TessLevelOuter[2] = levels.y;
}
