#version 450
// With Vulkan's origin at the upper left, `cw` is counter-clockwise in (u, v).

#include "parametric/piece.glsl"
#include "parametric/vertex.glsl"

layout(quads, equal_spacing, cw) in;

layout(location = 0) patch in uvec4 ends;
layout(location = 1) patch in uvec4 steps;
layout(location = 2) patch in uvec4 window;
layout(location = 3) patch in uvec4 tags;

// The outline of the fan goes round that of the piece, and its middle lies on the corner that all the
// piece's triangles share. The two triangles beside that corner collapse.
uvec2 fan_corner(Piece piece, vec2 at) {
    uint count = piece.window.z, steps = max(count - 1u, 1u), on_first = seam_corner(piece, count, 0u).x;
    uint place = at.y == 0.0 ? uint(at.x * float(steps) + 0.5) : min(steps + 2u - uint(at.x), count + 1u);
    uvec2 outline = place <= on_first ? uvec2(place, 0u) : uvec2(count + 1u - place, 1u);
    return at.y == 0.0 || at.y == 1.0 ? outline : seam_corner(piece, 1u, 1u - base_line(piece, 1u));
}

void main() {
    span_index = tags.x;
    Piece piece = Piece(ends, steps, window, tags);
    // Tessellators round their coordinates to 16 bits, so only the vertex's number is taken.
    uvec2 corner = is_seam(piece) ? fan_corner(piece, gl_TessCoord.xy) : uvec2(gl_TessCoord.xy * vec2(window.zw) + 0.5);
    write_shared_site(piece_site(piece, corner), label_of(piece));
}
