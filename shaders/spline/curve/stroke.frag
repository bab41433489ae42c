#version 450
// Strokes arrive in any order. So their solid cores are drawn first, with depth, and then their
// soft edges are blended in without.

#include "common/view.glsl"
#include "common/plot.glsl"
#include "common/shading.glsl"
#include "common/stroke.glsl"
#include "spline/curve/span.glsl"

layout(location = 0) in vec3 local;
layout(location = 1) in vec4 place;
layout(location = 2) flat in vec4 shape;
layout(location = 3) flat in uvec2 net;

layout(location = 0) out vec4 fragment;

vec3 base_color(vec3 offset, float t) {
#if defined(PAINT_ERROR)
    return mapped_color(length(pixel_step(to_clip(offset), curve_offset(uvec4(net, 0u, 0u), t) - offset)));
#elif defined(PAINT_HEIGHT)
    return mapped_color(height_of(offset));
#else
    return plot.color.rgb;
#endif
}

void main() {
    float cover = stroke_cover(local.xy, shape);
    if (cover < 0.02 || (cover >= 1.0) != STROKE_CORE) discard;
    vec4 at = place / local.z;
    fragment = vec4(tube(base_color(at.xyz, at.w), local.xy, shape), 1.0) * cover;
}
