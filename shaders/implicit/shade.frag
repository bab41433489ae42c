#version 450
// Traces one ray, and gives its hit the colour and the depth that a triangle there would have.

#include "implicit/field.glsl"
#include "common/shading.glsl"
#include "implicit/march.glsl"
#include "implicit/light.glsl"

layout(std430, set = 0, binding = 4) readonly buffer Tiles {
    float starts[];
};

layout(location = 0) flat in uint which_sample;
layout(location = 0) out vec4 fragment;

// Vulkan's standard places of 1, 2, 4 and 8 samples, in sixteenths of a pixel.
const vec2 PLACES[15] = vec2[](
    vec2(8, 8),
    vec2(12, 12), vec2(4, 4),
    vec2(6, 2), vec2(14, 6), vec2(2, 10), vec2(10, 14),
    vec2(9, 5), vec2(7, 11), vec2(13, 9), vec2(5, 3), vec2(3, 13), vec2(1, 7), vec2(11, 15), vec2(15, 1));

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

void main() {
    vec2 pixel = floor(gl_FragCoord.xy);
    Ray ray = ray_through(pixel + PLACES[RAYS == 1 ? 0 : RAYS - 1 + int(which_sample)] / 16.0);
    vec2 span = span_in_box(ray.offset, ray.direction, vec3(0.0));
    span.x = max(span.x, starts[tile_index(uvec2(pixel) / TILE)]);
    Hit hit;
    if (span.x >= span.y || !trace(ray, span, hit)) discard;

    vec3 offset = ray.offset + ray.direction * hit.s;
#ifdef TRANSLUCENT
    // It has to stand in front of triangles that stray from the same surface.
    vec4 clip = to_clip(offset + toward_eye(offset) * 12.0 * pixel_at(hit.s));
#else
    vec4 clip = to_clip(offset);
#endif
    gl_FragDepth = clamp(clip.z / clip.w, 0.0, 1.0);
#if RAYS > 1
    // Beyond eight samples, a ray stands for every eighth.
    gl_SampleMask[0] = int(0x01010101u << which_sample);
#endif

    #ifdef WRITES_DEPTH
    // For measuring: the three high bytes of the depth beyond the target.
    fragment = vec4(unpackUnorm4x8(floatBitsToUint(hit.s)).wzy, 1.0);
    return;
#endif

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

    vec3 color = base_color(point);
#ifdef LEVEL_CURVES
    float level[4];
    plot_level(point, level);
    // The change per pixel, along the tangent plane.
    vec3 rise = vec3(level[1], level[2], level[3]);
    rise -= normal * dot(rise, sight) / max(dot(normal, sight), 1e-3);
    vec2 change = vec2(dot(rise, view.right.xyz), dot(rise, view.down.xyz)) * (size / view.right.w);
    color = ruled(color, level[0] * plot.scale.z, length(change * plot.scale.z));
#endif

    vec4 exposure = vec4(1.0);
    float openness = 1.0;
#ifdef SHADOWS
    for (int i = 0; i < LIGHTS; i++) exposure[i] = exposure_to(view.light_directions[i].xyz, offset, normal, side, size);
#endif
#ifdef OCCLUSION
    // Lights are wide, so a hollow gets less of them too.
    openness = openness_at(offset, normal, side, size);
    exposure *= openness;
    openness *= openness;
#endif
    fragment = vec4(phong(color, normal, sight, exposure, openness), 1.0);
#ifdef TRANSLUCENT
    // Stripes tell it from the surface beneath, whatever colour that has.
    float opacity = mod(pixel.x + pixel.y, 12.0) < 4.0 ? 0.8 : 0.16;
    fragment = opacity * vec4(phong(vec3(0.3, 0.68, 1.0), normal, sight, exposure, openness), 1.0);
#endif
}
