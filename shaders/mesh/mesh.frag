#version 450
// A mesh that is lit on both sides, its edges, or the glass of its hull.

#include "common/view.glsl"
#include "common/plot.glsl"
#include "common/shading.glsl"
#ifdef LAYERED
#include "common/layers.glsl"
#endif

layout(location = 0) centroid in vec3 offset;
layout(location = 1) centroid in vec3 normal;
layout(location = 2) centroid in vec4 paint;

layout(location = 0) out vec4 fragment;

const vec3 GLASS = vec3(0.55, 0.8, 1.0);

vec3 base_color() {
#if defined(OWN_COLORS)
    return paint.rgb;
#elif defined(HEIGHTS)
    return mapped_color(paint.a);
#elif defined(FRACTIONS)
    return paint.a < -1.0 ? vec3(0.5) : mapped_color(paint.a);
#else
    return plot.color.rgb;
#endif
}

vec3 lit(vec3 color) {
    vec3 sight = toward_eye(offset);
    vec3 outward = dot(normal, normal) > 1e-30 ? normalize(normal) : sight;
    // Just inside a silhouette a smooth normal may face away while its triangle does not.
    float side = dot(outward, sight) + (gl_FrontFacing ? 0.5 : -0.5);
    return phong(color, offset, side < 0.0 ? -outward : outward, sight, vec4(1.0), 1.0);
}

void main() {
#if defined(SURFACE) && defined(LAYERED)
    vec2 slope = depth_slope();
    add_fragment(vec4(lit(base_color()), plot.color.a), slope);
    discard;
#elif defined(SURFACE)
    fragment = vec4(lit(base_color()), 1.0);
#elif defined(WIRES)
    fragment = vec4(0.02, 0.02, 0.03, 0.55);
#elif defined(HULL_EDGES)
    fragment = 0.5 * vec4(GLASS, 1.0);
#elif defined(HULL_BACK)
    if (gl_FrontFacing) discard;
    fragment = 0.1 * vec4(min(lit(GLASS), 1.0), 1.0);
#else
    if (!gl_FrontFacing) discard;
    fragment = 0.25 * vec4(min(lit(GLASS), 1.0), 1.0);
#endif
}
