#version 450
// With Vulkan's origin at the upper left, `cw` is counter-clockwise in (u, v).

#include "parametric/edge_measures/spacing.glsl"
#include "parametric/vertex.glsl"

#if SPACING == FRACTIONAL_EVEN
layout(quads, fractional_even_spacing, cw) in;
#elif SPACING == FRACTIONAL_ODD
layout(quads, fractional_odd_spacing, cw) in;
#else
layout(quads, equal_spacing, cw) in;
#endif

layout(location = 0) patch in uvec4 rect;
layout(location = 1) patch in uvec4 outer_steps;
layout(location = 2) patch in uvec4 outer_strides;
layout(location = 3) patch in uvec4 inner;
layout(location = 4) patch in uvec2 tags;

float coordinate(uint lo, uint hi, float along, float across, uvec3 steps, uvec3 strides) {
    if (SPACING != EQUAL) return site_at_share(lo, hi, min(along, 1.0 - along), along > 0.5);
    // Tessellators round their coordinates to 16 bits, so only the vertex's number is taken.
    uvec2 own = across == 0.0 ? uvec2(steps.x, strides.x) : across == 1.0 ? uvec2(steps.y, strides.y) : uvec2(steps.z, strides.z);
    return float(ruler_at(Ruler(lo, hi, own.x, own.y), uint(along * float(own.x) + 0.5)));
}

void main() {
    span_index = tags.x;
    vec2 at = gl_TessCoord.xy;
    vec2 site = vec2(coordinate(rect.x, rect.z, at.x, at.y, uvec3(outer_steps.xy, inner.x), uvec3(outer_strides.xy, inner.z)),
                     coordinate(rect.y, rect.w, at.y, at.x, uvec3(outer_steps.zw, inner.y), uvec3(outer_strides.zw, inner.w)));
    write_shared_site(site, uintBitsToFloat(tags.y));
}
