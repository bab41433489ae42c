#version 450
// One segment per instance, with neither a tessellation nor a geometry stage.

#include "spline/curve/stroke.glsl"

layout(location = 0) in uvec4 piece;
layout(location = 1) in vec2 range;

void main() {
    mat2x4 ends = mat2x4(curve_place(piece, range, 0u), curve_place(piece, range, 1u));
    bool seen = cut_to_view(ends);
    write_corner(piece, ends, gl_VertexIndex);
    if (!seen) gl_Position = vec4(2.0, 2.0, 0.0, 1.0);
}
