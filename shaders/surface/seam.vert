#version 450
// The triangles between blocks, and those whose corners the CPU has placed.

#include "surface/vertex.glsl"

layout(location = 0) in vec2 site_or_parameters;
layout(location = 1) in vec3 placed_offset;
layout(location = 2) in float signed_share;  // negative where the CPU placed the vertex
layout(location = 3) in uint span;

void main() {
    span_index = span;
    bool placed = signed_share < 0.0;
    vec2 at = placed ? site_or_parameters : site_parameters(site_or_parameters);
    write_vertex(at, placed ? placed_offset : offset_at(at), abs(signed_share));
}
