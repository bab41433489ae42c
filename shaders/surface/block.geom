#version 450
// Each invocation emits one row of a block as a strip. Larger blocks arrive in pieces.

#include "surface/block.glsl"
#include "surface/vertex.glsl"

layout(points, invocations = BLOCK_ROWS) in;
layout(triangle_strip, max_vertices = STRIP_VERTICES) out;

layout(location = 0) in uvec4 ends[];
layout(location = 1) in uvec4 steps[];
layout(location = 2) in uvec4 window[];
layout(location = 3) in uint span[];

void main() {
    span_index = span[0];
    Block block = Block(ends[0], steps[0], window[0]);
    uint row = uint(gl_InvocationID);
    uint vertices = row < block.window.w ? 2u * block.window.z + 2u : 0u;
    for (uint k = 0u; k < vertices; k++) {
        write_site(block_site(block, uvec2(k >> 1, row + 1u - (k & 1u))), block_cell_share(block));
        EmitVertex();
    }
}
