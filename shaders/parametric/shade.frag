#version 450
// Shades from the exact normal at the fragment's (u, v), so flat triangles look curved.

#include "common/view.glsl"
#include "common/plot.glsl"
#include "common/shading.glsl"
#include "parametric/chart.glsl"
#include "parametric/label.glsl"
#ifdef LAYERED
#include "common/layers.glsl"
#endif
#ifdef CONTOURS
#include "terrain/contours.glsl"
#endif
#ifdef TEXTURE_REPEAT
#include "parametric/texture.glsl"
#endif

// At the pixel's centre (u, v) may lie far outside a thin triangle, and outside the domain.
layout(location = 0) centroid in vec3 offset;
layout(location = 1) centroid in vec2 parameters;
layout(location = 2) flat in float vertex_label;
layout(location = 3) flat in uint vertex_span;

layout(location = 0) out vec4 fragment;

vec3 base_color(mat2 pixels_per_parameter) {
#if defined(PAINT_RGB)
    float rgb[3];
    plot_paint(parameters, rgb);
    return clamp(vec3(rgb[0], rgb[1], rgb[2]), 0.0, 1.0);
#elif defined(PAINT_VALUE)
    float value[1];
    plot_paint(parameters, value);
    return mapped_color(value[0]);
#elif defined(PAINT_DENSITY)
    float cell_pixels = abs(determinant(pixels_per_parameter) * plot.domain.z * plot.domain.w) * vertex_label;
    return mapped_color(log2(2.0 / cell_pixels) / log2(10.0));
#elif defined(PAINT_LEVEL)
    return mapped_color(level_in(vertex_label));
#elif defined(PAINT_PATCH)
    float number = number_in(vertex_label);
    return (0.62 + 0.33 * cos(2.4 * number + vec3(0.0, 2.1, 4.2))) * (0.72 + 0.14 * mod(number, 3.0));
#elif defined(PAINT_TEST)
    return mapped_color(test_in(vertex_label));
#elif defined(PAINT_ERROR)
    return mapped_color(length(pixel_step(to_clip(offset), offset_at(parameters) - offset)));
#elif defined(TERRAIN_VALUE)
    return mapped_color(TERRAIN_VALUE);
#elif defined(SPAN_VALUE)
    return mapped_color(span_values(parameters, offset).SPAN_VALUE);
#else
    return plot.color.rgb;
#endif
}

void main() {
#ifdef LAYERED
    vec2 slope = depth_slope();
#endif
    // Without a discard, a GPU may write depth before it shades.
#ifdef CLIPPED
    if (any(lessThan(offset, plot.clip_lo.xyz)) || any(greaterThan(offset, plot.clip_hi.xyz))) discard;
#endif

    span_index = vertex_span;
    mat2x3 tangents = tangents_at(parameters);
    vec3 du = tangents[0], dv = tangents[1];

    // Exact, where screen-space derivatives would jump from one triangle to the next.
    vec4 clip = to_clip(offset);
    mat2 pixels_per_parameter = mat2(pixel_step(clip, du), pixel_step(clip, dv));
    vec3 color = base_color(pixels_per_parameter);
#ifdef TEXTURE_REPEAT
    color = textured(color, parameters, pixels_per_parameter);
#endif
#ifdef PARAMETER_LINES
    mat2 slopes = transpose(inverse(pixels_per_parameter));
    vec4 lines = float(plot.counts.y) * share_map();
    vec2 density = lines.xy, line = parameters * density + lines.zw;
    color = ruled(color, line.x, length(slopes[0]) * abs(density.x));
    color = ruled(color, line.y, length(slopes[1]) * abs(density.y));
#endif
#ifdef CONTOURS
    color = contoured(color, parameters, pixels_per_parameter);
#endif
#ifdef LEVEL_CURVES
    float level[3];
    plot_level(parameters, level);
    vec2 gradient = vec2(level[1], level[2]) * inverse(pixels_per_parameter);
    color = ruled(color, level[0] * plot.scale.z, length(gradient * plot.scale.z));
#endif

    vec3 sight = toward_eye(offset), normal = normalize(cross(tamed(du), tamed(dv)));
    if (any(isnan(normal))) normal = sight;
    float side = dot(normal, sight);
    // Lavapipe 22.3 corrupts the lines and points of a geometry shader if their facing is read.
#ifndef UNFILLED
    // Just inside a silhouette the true normal may face away while its triangle does not.
    side += gl_FrontFacing ? 0.25 : -0.25;
#endif
    fragment = vec4(phong(color, offset, side < 0.0 ? -normal : normal, sight, vec4(1.0), 1.0), 1.0);
#ifdef LAYERED
    add_fragment(vec4(fragment.rgb, plot.color.a), slope);
    discard;
#endif
}
