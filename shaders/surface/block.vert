#version 450
// Hands one block per instance to the tessellation or geometry stage.

layout(location = 0) in uvec4 ends;
layout(location = 1) in uvec4 steps;
layout(location = 2) in uvec4 window;
layout(location = 3) in uint span;

layout(location = 0) out uvec4 block_ends;
layout(location = 1) out uvec4 block_steps;
layout(location = 2) out uvec4 block_window;
layout(location = 3) out uint block_span;

void main() {
    block_ends = ends;
    block_steps = steps;
    block_window = window;
    block_span = span;
}
