#version 450
// Fog in a grid, in even steps.

#include "fields/volume/march.glsl"
#include "fields/volume/matter.glsl"

void main() {
    Ray ray = ray_through(place.xy);
    vec2 span = own_span(ray);
#ifndef SLABS
    span.y = min(span.y, first_solid(ray).s);
#endif
    float extinction = DENSITY * length(ray.direction), s = span.x;
    vec4 sum = vec4(0.0);
    while (s < span.y && sum.a < OPAQUE) {
        float start = s, leave = leap(ray, s, span.y);
        if (s >= span.y) break;
        // Samples keep their places along the ray, so that bricks leave no marks.
        s = start + floor((s - start) / ray.stride) * ray.stride;
        float a = share_on(ray, s);
        while (s < leave && sum.a < OPAQUE) {
            float next = min(s + max(ray.stride, 4e-7 * abs(s)), span.y), b = share_on(ray, next);
            vec4 matter = step_between(a, b);
#ifdef SHADED
            matter.rgb = lit(matter.rgb, ray, gradient_at(ray.origin + ray.heading * (0.5 * (s + next))));
#endif
            absorb(sum, matter, extinction * (next - s));
            s = next;
            a = b;
        }
    }
    finish(sum);
}
