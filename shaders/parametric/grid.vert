#version 450
// The uniform path: the index buffer numbers a block's vertices row by row.

#include "parametric/piece.glsl"
#include "parametric/vertex.glsl"

layout(location = 0) in uvec4 ends;
layout(location = 1) in uvec4 steps;
layout(location = 2) in uvec4 window;
layout(location = 3) in uvec4 tags;

void main() {
    span_index = tags.x;
    Piece block = Piece(ends, steps, window, uvec4(tags.xy, 0u, 0u));
    uint index = uint(gl_VertexIndex), row = index / (window.z + 1u);
    vec2 at = site_parameters(piece_site(block, uvec2(index - row * (window.z + 1u), row)));
    write_vertex(at, offset_at(at), label_of(block));
}
