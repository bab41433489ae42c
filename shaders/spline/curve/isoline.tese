#version 450

#include "common/view.glsl"
#include "common/plot.glsl"
#include "spline/curve/span.glsl"

layout(isolines, equal_spacing) in;

layout(location = 0) patch in uvec4 piece;
layout(location = 1) patch in vec2 range;

layout(location = 0) out uvec4 own_piece;
layout(location = 1) out vec4 own_place;

void main() {
    own_piece = piece;
    // Tessellators round their coordinates to 16 bits, so only the vertex's number is taken.
    own_place = curve_place(piece, range, uint(gl_TessCoord.x * float(piece.z) + 0.5));
}
