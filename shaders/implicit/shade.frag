#version 450
// Traces one ray, and gives its hit the colour and the depth that a triangle there would have.

#include "implicit/field.glsl"
#include "common/shading.glsl"
#include "common/samples.glsl"
#ifdef LAYERED
#include "common/layers.glsl"
#endif
#include "implicit/march.glsl"
#include "implicit/light.glsl"

layout(std430, set = 0, binding = 4) readonly buffer Tiles {
    float starts[];
};

layout(location = 0) flat in uint which_sample;
layout(location = 0) out vec4 fragment;

// A ray through a translucent surface ends after this many sheets.
const int MOST_SHEETS = 24;

vec3 base_color(vec3 point) {
#if defined(PAINT_RGB)
    float rgb[3];
    plot_paint(point, rgb);
    return clamp(vec3(rgb[0], rgb[1], rgb[2]), 0.0, 1.0);
#elif defined(PAINT_VALUE)
    float value[1];
    plot_paint(point, value);
    return mapped_color(value[0]);
#else
    return plot.color.rgb;
#endif
}

// `offset` is where the ray has its hit.
vec3 shaded(Ray ray, Hit hit, vec3 offset) {
    // Where f jumps along the surface, only one side of it has the surface's gradient.
    if (MAY_JUMP) {
        float step = 0.05 * pixel_at(hit.s) + 16.0 * grain_at(ray, hit.s);
        vec2 range;
        vec3 before = point_at(ray, hit.s - step), after = point_at(ray, hit.s + step);
        if (range_on(min(before, after), max(before, after), range) != 0u) {
            vec3 front = probe(ray, hit.s - step);
            hit.aside = front.x * front.y < 0.0 && abs(front.x) <= 4.0 * step * front.z ? -1.0 : 1.0;
            hit.s += hit.aside * step;
        }
    }

    // Where f has no gradient on the surface, the level set just beside it lends its normal.
    float size = pixel_at(hit.s) + 64.0 * grain_at(ray, hit.s);
    vec3 point, gradient;
    for (float back = hit.crosses ? 0.0 : 0.5; back < 4.0; back = 2.0 * back + 0.5) {
        point = point_at(ray, hit.s + hit.aside * back * size);
        gradient = gradient_at(point, 0.1 * size);
        float steepness = dot(abs(gradient), vec3(1.0));
        if (steepness > 0.0 && steepness < NEVER) break;
    }
    vec3 sight = toward_eye(offset), normal = unit(gradient);
    if (any(isnan(normal))) normal = sight;
    float facing = dot(normal, sight);
#ifdef TRACE_SPHERE
    // A ray that only grazes the surface may see a normal that faces away.
    facing = hit.crosses ? facing : value_at(point);
#endif
    float side = facing < 0.0 ? -1.0 : 1.0;
    normal *= side;

#ifdef STRIPED
    vec3 color = vec3(0.3, 0.68, 1.0);
#else
    vec3 color = base_color(point / view.stretch.xyz);
#endif
#ifdef LEVEL_CURVES
    float level[4];
    plot_level(point / view.stretch.xyz, level);
    // The change per pixel, along the tangent plane.
    vec3 rise = vec3(level[1], level[2], level[3]) / view.stretch.xyz;
    rise -= normal * dot(rise, sight) / max(dot(normal, sight), 1e-3);
    vec2 change = vec2(dot(rise, view.right.xyz), dot(rise, view.down.xyz)) * (size / view.right.w);
    color = ruled(color, level[0] * plot.scale.z, length(change * plot.scale.z));
#endif

    vec4 exposure = vec4(1.0);
    float openness = 1.0;
#ifdef SHADOWS
    for (int i = 0; i < LIGHTS; i++) exposure[i] = exposure_to(i, offset, normal, side, size);
#endif
#ifdef OCCLUSION
    // Lights are wide, so a hollow gets less of them too.
    openness = openness_at(offset, normal, side, size);
    exposure *= openness;
    openness *= openness;
#endif
    return phong(color, offset, normal, sight, exposure, openness);
}

float depth_of(vec3 offset) {
    vec4 clip = to_clip(offset);
    return clamp(clip.z / clip.w, 0.0, 1.0);
}

void main() {
    vec2 pixel = floor(gl_FragCoord.xy);
    Ray ray = ray_through(pixel + sample_place(RAYS, which_sample));
    vec2 span = span_in_box(ray.offset, ray.direction, vec3(0.0));
    span.x = max(span.x, starts[tile_index(uvec2(pixel) / TILE)]);
    Hit hit;
#ifdef LAYERED
    // Along a rectangle's diagonal, both of its triangles start this pixel.
    if ((gl_SampleMaskIn[0] >> which_sample & 1) == 0) discard;
    for (int sheet = 0; sheet < MOST_SHEETS && span.x < span.y; sheet++) {
        if (!trace(ray, span, hit)) break;
        vec3 offset = ray.offset + ray.direction * hit.s;
        add_layer(vec4(shaded(ray, hit, offset), plot.color.a), 1u << which_sample, depth_of(offset), vec2(0.0));
        span.x = hit.s + 0.5 * pixel_at(hit.s) + 64.0 * grain_at(ray, hit.s);
    }
    discard;
#else
    if (span.x >= span.y || !trace(ray, span, hit)) discard;

    vec3 offset = ray.offset + ray.direction * hit.s;
#if RAYS > 1
    gl_SampleMask[0] = sample_mask(which_sample);
#endif
#if defined(WRITES_DEPTH)
    // For measuring: the three high bytes of the depth beyond the target.
    gl_FragDepth = depth_of(offset);
    fragment = vec4(unpackUnorm4x8(floatBitsToUint(hit.s)).wzy, 1.0);
#elif defined(STRIPED)
    // It has to stand in front of triangles that stray from the same surface.
    gl_FragDepth = depth_of(offset + toward_eye(offset) * 12.0 * pixel_at(hit.s));
    // Stripes tell it from the surface beneath, whatever colour that has.
    fragment = (mod(pixel.x + pixel.y, 12.0) < 4.0 ? 0.8 : 0.16) * vec4(shaded(ray, hit, offset), 1.0);
#else
    gl_FragDepth = depth_of(offset);
    fragment = vec4(shaded(ray, hit, offset), 1.0);
#endif
#endif
}
