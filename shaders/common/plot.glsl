// One plot: its settings, and the functions that were generated from its formula.
//
// Add no uniform block after binding 2 that is read at fixed offsets: lavapipe 22.3 corrupts its own
// memory when a condition depends on a stage's fourth block or a later one.

layout(std140, set = 0, binding = 1) uniform Plot {
    vec4 domain;   // the low ends of u and v, then their spans
    vec4 origin;   // the offset from the target that its own coordinates start at
    vec4 clip_lo;  // nothing is drawn outside this box of offsets
    vec4 clip_hi;
    vec4 color;
    vec4 scale;    // the value at the colour map's low end, 1 / its range, 1 / the levels' spacing, lift
    uvec4 counts;  // the plot's index, parameter lines
    vec4 material; // its own, if it has one
} plot;

// What depends on sliders alone, worked out on the CPU.
layout(std140, set = 0, binding = 2) uniform Values {
    vec4 values[VALUE_VECTORS];
};
#define UNIFORM(i) values[(i) / 4][(i) % 4]

// The parameters at whole-number coordinates from 0 to 2^24.
vec2 parameters_in(vec4 domain, vec2 site) {
    precise vec2 at = domain.xy + domain.zw * (site * (1.0 / 16777216.0));
    return at;
}

vec2 site_parameters(vec2 site) { return parameters_in(plot.domain, site); }

#include "common/operators.glsl"
#ifdef RESOLVES
#include "common/resolution.glsl"
#endif
#include "generated"
