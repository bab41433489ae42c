#version 450
// The uniform path: the index buffer numbers a block's vertices row by row.

#include "surface/block.glsl"
#include "surface/vertex.glsl"

layout(location = 0) in uvec4 ends;
layout(location = 1) in uvec4 steps;
layout(location = 2) in uvec4 window;
layout(location = 3) in uint span;

void main() {
    span_index = span;
    Block block = Block(ends, steps, window);
    uint index = uint(gl_VertexIndex), row = index / (window.z + 1u);
    write_site(block_site(block, uvec2(index - row * (window.z + 1u), row)), block_cell_share(block));
}
