// A Bezier span of a curve on [0, 1], from its control points. Needs plot.glsl.
//
// A `piece` is the span's first control point, its degree, a number of steps, and the span's number.

// Homogeneous and relative to `plot.origin`.
layout(std430, set = 0, binding = 5) readonly buffer Points {
    vec4 points[];
};

// Horner's rule on the Bernstein form, so that one shader serves every degree.
vec3 curve_offset(uvec4 piece, float t) {
    vec4 sum = points[piece.x];
    float weight = 1.0;
    for (uint i = 1u; i <= piece.y; i++) {
        weight *= t * float(piece.y - i + 1u) / float(i);
        sum = sum * (1.0 - t) + weight * points[piece.x + i];
    }
    return sum.xyz / sum.w + plot.origin.xyz;
}

// The offset and the parameter after some of the piece's steps through `range`.
vec4 curve_place(uvec4 piece, vec2 range, uint step) {
    float t = step == piece.z ? range.y : range.x + (range.y - range.x) * float(step) / float(piece.z);
    return vec4(curve_offset(piece, t), t);
}
