// What the other shaders ask of a chart, whether it is a formula, the span of a spline or terrain.

// Which of its plot's spans. Each stage sets it first.
uint span_index;

#ifdef DEGREE_U
#include "spline/span.glsl"
#elif defined(TERRAIN)
#include "terrain/chart.glsl"
#else

vec3 offset_at(vec2 at) {
    float position[3];
    chart_position(at, position);
    return to_offset(vec3(position[0], position[1], position[2]));
}

mat2x3 tangents_at(vec2 at) {
    float t[6];
    chart_tangents(at, t);
    return mat2x3(t[0], t[1], t[2], t[3], t[4], t[5]);
}

// The scale and shift from the parameters to shares of the surface's whole domain.
vec4 share_map() {
    return vec4(vec2(1.0), -plot.domain.xy) / plot.domain.zwzw;
}

#endif
