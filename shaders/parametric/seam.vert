#version 450
// The triangles that the CPU has made. They do not depend on the camera, so they can be kept.

#include "parametric/vertex.glsl"

layout(location = 0) in vec2 site_or_parameters;
layout(location = 1) in vec3 position_high;  // the position is the sum of these two
layout(location = 2) in vec3 position_low;
layout(location = 3) in float signed_label;  // negative where the CPU placed the vertex
layout(location = 4) in uint span;

void main() {
    span_index = span;
    bool placed = signed_label < 0.0;
    precise vec3 placed_offset = (position_high - view.target_high.xyz) + (position_low - view.target_low.xyz);
    vec3 from_target = placed ? placed_offset : shared_offset(site_or_parameters);
    write_vertex(placed ? site_or_parameters : site_parameters(site_or_parameters), from_target, abs(signed_label));
}
