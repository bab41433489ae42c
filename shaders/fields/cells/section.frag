#version 450
// A surface through a tetrahedral mesh, or the glass that stands for its boundary.

#include "fields/cells/section.glsl"
#include "common/shading.glsl"

layout(location = 0) centroid in vec4 point;
layout(location = 1) centroid in vec3 normal;
layout(location = 2) in vec4 weights;
layout(location = 0) out vec4 fragment;

void main() {
    // A weight that hardly changes belongs to a face that the surface lies in.
    vec4 slopes = fwidth(weights);
    vec4 pixels = mix(weights / slopes, vec4(1e9), lessThan(slopes, vec4(1e-5)));
    float nearest = min(min(pixels.x, pixels.y), min(pixels.z, pixels.w));
    float wire = INK.a * clamp(0.5 + 0.4 * view.picture.z - nearest, 0.0, 1.0);
    for (int i = 0; i < CUTS; i++) {
        if (dot(CUT(i), vec4(point.xyz, 1.0)) > 0.0) discard;
    }
    vec3 offset = CENTRE + point.xyz * UNIT, sight = toward_eye(offset), facing = unit(normal / view.stretch.xyz);
    if (any(isnan(facing))) facing = sight;
    facing = faceforward(facing, -sight, facing);
#ifdef GLASS
    float grazing = 1.0 - dot(facing, sight);
    fragment = vec4(INK.rgb, 1.0) * (0.015 + 0.09 * grazing * grazing * grazing + 0.3 * wire);
#else
    // A slice is not lit, so that its colours are those of the bar.
    vec3 color = point.w < -1e7 ? vec3(0.5) : mapped_color(point.w);
#ifdef LIT
    color = phong(mix(color, plot.color.rgb, plot.color.a), offset, facing, sight, vec4(1.0), 1.0);
#endif
    fragment = vec4(color * (1.0 - 0.7 * wire), 1.0);
#endif
}
