#version 450
// Each invocation emits one row of a block as a strip, or its share of a seam's triangles.

#include "parametric/piece.glsl"
#include "parametric/vertex.glsl"

layout(points, invocations = BLOCK_ROWS) in;
layout(triangle_strip, max_vertices = STRIP_VERTICES) out;

layout(location = 0) in uvec4 ends[];
layout(location = 1) in uvec4 steps[];
layout(location = 2) in uvec4 window[];
layout(location = 3) in uvec4 tags[];

const uint SEAM_SHARE = uint(STRIP_VERTICES) / 3u;

void main() {
    span_index = tags[0].x;
    Piece piece = Piece(ends[0], steps[0], window[0], tags[0]);
    uint row = uint(gl_InvocationID), triangle = row * SEAM_SHARE, vertices = row < piece.window.w ? 2u * piece.window.z + 2u : 0u;
    if (is_seam(piece)) vertices = 3u * min(piece.window.z - min(triangle, piece.window.z), SEAM_SHARE);
    for (uint k = 0u, turn = 0u; k < vertices; k++) {
        uvec2 corner = uvec2(k >> 1, row + 1u - (k & 1u));
        if (is_seam(piece)) corner = seam_corner(piece, triangle + (turn & 1u), turn == 1u ? base_line(piece, triangle) : turn >> 1);
        write_shared_site(piece_site(piece, corner), label_of(piece));
        EmitVertex();
        if (is_seam(piece) && ++turn == 3u) {
            EndPrimitive();
            triangle++, turn = 0u;
        }
    }
}
