#version 450
// Three vertices for each point: the smallest triangle around its disc.

#include "common/view.glsl"
#include "common/plot.glsl"
#include "common/shading.glsl"

#define RADIUS values[0].x    // in pixels
#define SMALLEST values[0].y  // the share of that at a column's lowest value
#define KEPT values[0].zw

// Values are fractions of their column's range, and negative where they are missing.
layout(std430, set = 0, binding = 4) readonly buffer Offsets { float offsets[]; };
#if defined(OWN_COLORS)
layout(std430, set = 0, binding = 5) readonly buffer Colors { uint colors[]; };
#elif defined(MAPPED_COLORS)
layout(std430, set = 0, binding = 5) readonly buffer Paints { float paints[]; };
#endif
#ifdef SIZES
layout(std430, set = 0, binding = 6) readonly buffer Sizes { float sizes[]; };
#endif
#ifdef THRESHOLD
layout(std430, set = 0, binding = 7) readonly buffer Tests { float tests[]; };
#endif

layout(location = 0) out vec2 on_disc;
layout(location = 1) flat out vec4 look;   // the colour, then how strongly it is shaded
layout(location = 2) flat out vec2 depth;  // at the centre, and what the sphere's front adds

// A disc of this radius covers a pixel's centre wherever it lies.
const float LEAST_RADIUS = 0.71;

void main() {
    uint point = uint(gl_VertexIndex) / 3u, corner = uint(gl_VertexIndex) - 3u * point;
    vec3 offset = vec3(offsets[3u * point], offsets[3u * point + 1u], offsets[3u * point + 2u]);
    vec4 clip = to_clip(offset * view.stretch.xyz + plot.origin.xyz);

    float radius = RADIUS;
#ifdef SIZES
    radius *= mix(SMALLEST, 1.0, max(sizes[point], 0.0));
#endif
    radius = max(radius, LEAST_RADIUS);

#if defined(OWN_COLORS)
    look.rgb = unpackUnorm4x8(colors[point]).rgb;
#elif defined(MAPPED_COLORS)
    float paint = paints[point];
    look.rgb = paint < 0.0 ? vec3(0.5) : mapped_color(paint);
#else
    look.rgb = plot.color.rgb;
#endif
    // On a point of a few pixels, shading would only be noise.
    look.a = 0.6 * smoothstep(1.0, 3.0, radius);
    depth.x = clip.z / clip.w;
    depth.y = radius * plot.scale.w * (view.eye.w > 0.0 ? depth.x : 1.0);

    on_disc = corner == 0u ? vec2(0.0, 2.0) : vec2(corner == 1u ? -sqrt(3.0) : sqrt(3.0), -1.0);
    clip.xy += on_disc * (2.0 * radius * clip.w) / view.picture.xy;
    gl_Position = to_tile(clip);
#ifdef THRESHOLD
    float test = tests[point];
    if (test < KEPT.x || test > KEPT.y) gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
#endif
}
