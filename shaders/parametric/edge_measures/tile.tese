#version 450
// With Vulkan's origin at the upper left, `cw` is counter-clockwise in (u, v).

#include "parametric/ruler.glsl"
#include "parametric/vertex.glsl"

layout(quads, equal_spacing, cw) in;

layout(location = 0) patch in uvec4 rect;
layout(location = 1) patch in uvec4 outer_steps;
layout(location = 2) patch in uvec4 outer_strides;
layout(location = 3) patch in uvec4 inner;
layout(location = 4) patch in uint span;

// Tessellators round their coordinates to 16 bits, so only the vertex's number is taken.
float coordinate(uint lo, uint hi, float along, float across, uvec3 steps, uvec3 strides) {
    uvec2 own = across == 0.0 ? uvec2(steps.x, strides.x) : across == 1.0 ? uvec2(steps.y, strides.y) : uvec2(steps.z, strides.z);
    return float(ruler_at(Ruler(lo, hi, own.x, own.y), uint(along * float(own.x) + 0.5)));
}

void main() {
    span_index = span;
    vec2 at = gl_TessCoord.xy, sides = vec2(rect.zw - rect.xy) / vec2(inner.xy) / 16777216.0;
    vec2 site = vec2(coordinate(rect.x, rect.z, at.x, at.y, uvec3(outer_steps.xy, inner.x), uvec3(outer_strides.xy, inner.z)),
                     coordinate(rect.y, rect.w, at.y, at.x, uvec3(outer_steps.zw, inner.y), uvec3(outer_strides.zw, inner.w)));
    write_shared_site(site, sides.x * sides.y);
}
