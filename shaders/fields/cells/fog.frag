#version 450
// Fog in a tetrahedral mesh, cell by cell. The value is linear in each, so nothing is sampled.

#include "fields/volume/ray.glsl"
#include "fields/volume/matter.glsl"
#include "fields/cells/walk.glsl"

// Bounds the work of a pixel, even in a mesh whose cells overlap. A search counts as many cells.
const int MOST_CELLS = 16384;
const int CELLS_IN_A_SEARCH = 64;
// Colours keep their order along a ray if a step spans no more entries of the table than this.
const float ENTRIES_IN_A_STEP = 24.0;

// Where a slice or an isosurface ends the fog between two crossings, which come as (s, value).
float solid_between(Ray ray, vec2 from, vec2 to, float earliest) {
    float first = NEVER;
#ifndef SLABS
    for (int i = 0; i < SLICES; i++) {
        float s = -dot(SLICE(i), vec4(ray.offset, 1.0)) / dot(SLICE(i).xyz, ray.direction);
        float slack = 1e-5 / length(ray.heading);
        if (s >= earliest - slack && s <= to.x) first = min(first, s);
    }
#ifdef ISOSURFACES
    vec4 places = from.x + (to.x - from.x) * (LEVELS - from.y) / (to.y - from.y);
    bvec4 crossed = notEqual(lessThan(vec4(from.y), LEVELS), lessThan(vec4(to.y), LEVELS));
    for (int i = 0; i < 4; i++) {
        if (crossed[i] && places[i] >= earliest) first = min(first, places[i]);
    }
#endif
#endif
    return first;
}

void main() {
    Ray ray = ray_through(place.xy);
    Frame frame = frame_of(ray);
    vec2 span = own_span(ray);
    float extinction = DENSITY * length(ray.direction), s = span.x;
    vec4 sum = vec4(0.0);
    int work = 0;
    while (s < span.y && sum.a < OPAQUE && work < MOST_CELLS) {
        Gate gate = first_gate(ray, frame, s, span.y);
        if (gate.cell == OUTSIDE) break;
        vec2 from = crossing(gate);
        while (gate.cell != OUTSIDE && s < span.y && sum.a < OPAQUE && work++ < MOST_CELLS) {
            advance(frame, gate);
            vec2 to = crossing(gate);
            s = max(s, from.x);
            if (min(from.y, to.y) > HOLE) span.y = min(span.y, solid_between(ray, from, to, s));
            float end = min(to.x, span.y);
            if (end > s && min(from.y, to.y) > HOLE) {
                vec2 ends = from.y + (to.y - from.y) * ((vec2(s, end) - from.x) / (to.x - from.x));
                vec2 entries = entries_of(ends.x, ends.y);
                float parts = floor(abs(entries.y - entries.x) / (ENTRIES_IN_A_STEP * STEP_IN_CELLS)) + 1.0;
#ifdef SHADED
                uvec3 at = gate.vertices;
                vec3 gradient = mat3(gradients[at.x].xyz, gradients[at.y].xyz, gradients[at.z].xyz) * weights_in(gate);
#endif
                for (float part = 0.0; part < parts; part++) {
                    vec2 values = ends.x + (ends.y - ends.x) * (vec2(part, part + 1.0) / parts);
                    vec4 matter = step_between(values.x, values.y);
#ifdef SHADED
                    matter.rgb = lit(matter.rgb, ray, gradient);
#endif
                    absorb(sum, matter, extinction * (end - s) / parts);
                }
            }
            s = max(s, to.x);
            from = to;
        }
        // The nudge keeps the next search from finding the cell that was just left.
        s += 1e-6 / length(ray.heading) + 4e-7 * abs(s);
        work += CELLS_IN_A_SEARCH;
    }
    finish(sum);
}
