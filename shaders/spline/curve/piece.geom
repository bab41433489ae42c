#version 450
// Evaluates a piece of a span and emits its segments.

#define EMITS
#include "spline/curve/stroke.glsl"

layout(points) in;
layout(triangle_strip, max_vertices = PIECE_VERTICES) out;

layout(location = 0) in uvec4 piece[];
layout(location = 1) in vec2 range[];

void main() {
    vec4 from = curve_place(piece[0], range[0], 0u);
    for (uint step = 1u; step <= piece[0].z; step++) {
        vec4 to = curve_place(piece[0], range[0], step);
        emit_stroke(piece[0], mat2x4(from, to));
        from = to;
    }
}
