#version 450

#include "common/plot.glsl"

layout(location = 0) centroid in vec3 offset;
layout(location = 1) centroid in vec2 parameters;
layout(location = 2) flat in float vertex_label;
layout(location = 3) flat in uint vertex_span;

layout(location = 0) out vec4 fragment;

void main() {
    if (any(lessThan(offset, plot.clip_lo.xyz)) || any(greaterThan(offset, plot.clip_hi.xyz))) discard;
    fragment = vec4(0.02, 0.02, 0.03, 0.55);
}
