#version 450
// Solid cores are drawn first, with depth, and then soft edges are blended in without.

#include "common/view.glsl"
#include "common/plot.glsl"
#include "common/shading.glsl"
#include "common/stroke.glsl"

layout(location = 0) in vec3 local;
layout(location = 1) flat in vec4 shape;
layout(location = 2) flat in vec2 radii;
layout(location = 0) out vec4 fragment;

void main() {
    float along = clamp(local.x, 0.0, shape.z), radius = mix(radii.x, radii.y, along / max(shape.z, 1e-4));
    float side = radius - length(vec2((local.x - along) / shape.w, local.y));
    // Seen from ahead, the base of a cone shows around its tip.
    float base = radii.x - length(vec2(local.x / shape.w, local.y));
    float cover = clamp(max(side, base) + 0.5, 0.0, 1.0) * min(2.0 * max(radii.x, radii.y), 1.0);
    if (cover < 0.02 || (cover >= 1.0) != STROKE_CORE) discard;
    vec3 color = mix(mapped_color(local.z), plot.color.rgb, plot.color.a);
    fragment = vec4(tube(color, local.xy, vec4(shape.xyz, max(base > side ? radii.x : radius, 0.5))), 1.0) * cover;
}
