#version 450

#include "common/stroke.glsl"
#ifdef LAYERED
#include "common/view.glsl"
#include "common/layers.glsl"
#endif

layout(std430, set = 0, binding = 1) readonly buffer Glyphs {
    uint coverage[];
};

layout(location = 0) in vec2 local;
layout(location = 1) flat in vec4 shape;
layout(location = 2) flat in vec4 color;
layout(location = 3) flat in uint extra;

layout(location = 0) out vec4 fragment;

// What `extra` says of a stroke. A cone adds how round its base looks, up to 255.
const uint TUBE = 1u, BALL = 2u, CONE = 3u;

// A triangle on an ellipse.
float cone_cover(float roundness) {
    float side = (shape.w * (shape.z - local.x) - abs(local.y) * shape.z) / length(shape.zw);
    vec2 radii = vec2(max(roundness * shape.w, 0.5), shape.w), share = local / radii;
    float base = (1.0 - length(share)) * length(share) / max(length(share / radii), 1e-6);
    return clamp(0.5 + max(min(side, min(local.x, shape.z - local.x)), dot(share, share) < 0.25 ? 1.0 : base), 0.0, 1.0);
}

vec3 ball(vec3 rgb) {
    vec2 at = local / shape.w;
    float facing = max(dot(vec3(at, sqrt(max(1.0 - dot(at, at), 0.0))), STROKE_LIGHT), 0.0);
    return rgb * (0.45 + 0.62 * facing) + 0.25 * pow(facing, 24.0);
}

void main() {
#ifdef LAYERED
    vec2 slope = depth_slope();
#endif
    vec3 rgb = color.rgb;
    float cover = 1.0;
    if (shape.w > 0.0 && extra >= CONE) {
        cover = cone_cover(float(extra - CONE) / 255.0);
        rgb = tube(rgb, local, vec4(shape.xyz, shape.w * clamp(1.0 - local.x / max(shape.z, shape.w), 0.1, 1.0)));
    } else if (shape.w > 0.0) {
        cover = stroke_cover(local, shape);
        if (extra == TUBE) rgb = tube(rgb, local, shape);
        if (extra == BALL) rgb = ball(rgb);
    } else if (extra > 0u) {
        uvec2 texel = uvec2(clamp(local, vec2(0.0), shape.xy - 1.0));
        uint index = extra - 1u + texel.y * uint(shape.x) + texel.x;
        cover = unpackUnorm4x8(coverage[index >> 2])[index & 3u];
    }
    if (cover < 0.02) discard;
#ifdef LAYERED
    add_fragment(vec4(rgb, color.a * cover), slope);
    discard;
#endif
    fragment = vec4(rgb, 1.0) * (color.a * cover);
}
