// Rays through a grid of values: leaps over empty bricks, and finds isosurfaces and slices.

#include "fields/volume/ray.glsl"

layout(set = 0, binding = 4) uniform sampler3D shares;
// For each brick, 128 and the distance to the nearest brick of the other sort: added if it is empty.
layout(set = 0, binding = 5) uniform sampler3D clearances;

float share_at(vec3 indices) {
#ifdef FILTERED
    return textureLod(shares, (indices + 0.5) / (LAST_NODE + 1.0), 0.0).r;
#else
    ivec3 low = ivec3(clamp(indices, vec3(0.0), LAST_NODE - 1.0));
    vec3 t = clamp(indices - vec3(low), 0.0, 1.0);
#define AT(x, y, z) texelFetch(shares, low + ivec3(x, y, z), 0).r
#define FACE(z) vec4(AT(0, 0, z), AT(1, 0, z), AT(0, 1, z), AT(1, 1, z))
    vec4 face = mix(FACE(0), FACE(1), t.z);
    vec2 edge = mix(face.xy, face.zw, t.y);
    return mix(edge.x, edge.y, t.x);
#endif
}

float share_on(Ray ray, float s) { return share_at(ray.origin + ray.heading * s); }

// Along x, y and z, of any length.
vec3 gradient_at(vec3 indices) {
    const vec2 d = vec2(0.75, 0.0);
    vec3 above = vec3(share_at(indices + d.xyy), share_at(indices + d.yxy), share_at(indices + d.yyx));
    vec3 below = vec3(share_at(indices - d.xyy), share_at(indices - d.yxy), share_at(indices - d.yyx));
    vec3 run = min(indices + d.x, LAST_NODE) - max(indices - d.x, 0.0);
    return (max(above, HOLE) - max(below, HOLE)) / run;
}

// Moves `s` over empty bricks, and returns how far the occupied ones reach from there.
float leap(Ray ray, inout float s, float end) {
    float leave = end;
    while (s < end) {
        vec3 brick = floor(clamp(ray.origin + ray.heading * s, vec3(0.0), LAST_NODE - 0.5) / BRICK);
        float clearance = round(texelFetch(clearances, ivec3(brick), 0).r * 255.0) - 128.0;
        vec3 exits = ((brick + 0.5 + sign(ray.pace) * (abs(clearance) - 0.5)) * BRICK - ray.origin) * ray.pace;
        // The nudge gets it into the next brick, whatever the rounding.
        leave = max(min(min(exits.x, exits.y), exits.z), s) + max(0.01 * ray.stride, 4e-7 * abs(s));
        if (clearance < 0.0) break;
        s = leave;
    }
    return min(leave, end);
}

struct Hit {
    float s;
    float share;
    vec3 normal;  // zero on an isosurface
};

void find_isosurface(Ray ray, inout Hit hit) {
    vec2 span = span_in(ray, OCCUPIED_LO, OCCUPIED_HI);
    span.y = min(span.y, hit.s);
    float s = span.x, stride = 0.5 * ray.stride, a = 0.0, b = 0.0;
    vec2 bracket = vec2(0.0);
    bvec4 crossed = bvec4(false);
    while (s < span.y && !any(crossed)) {
        float leave = leap(ray, s, span.y);
        b = share_on(ray, s);
        while (s < leave && !any(crossed)) {
            bracket = vec2(s, min(s + max(stride, 4e-7 * abs(s)), span.y));
            s = bracket.y;
            a = b;
            b = share_on(ray, s);
            if (min(a, b) > HOLE) crossed = notEqual(lessThan(vec4(a), LEVELS), lessThan(vec4(b), LEVELS));
        }
    }
    if (!any(crossed)) return;
    // Of several levels, the nearest to where the step began comes first.
    float level = NEVER;
    for (int i = 0; i < 4; i++) {
        if (crossed[i] && abs(LEVELS[i] - a) < abs(level - a)) level = LEVELS[i];
    }
    for (int i = 0; i < 4; i++) {
        float middle = 0.5 * (bracket.x + bracket.y), share = share_on(ray, middle);
        if ((share < level) == (a < level)) {
            bracket.x = middle;
            a = share;
        } else {
            bracket.y = middle;
            b = share;
        }
    }
    hit = Hit(mix(bracket.x, bracket.y, (level - a) / (b - a)), level, vec3(0.0));
}

// The nearest slice or isosurface. `s` is NEVER if there is none.
Hit first_solid(Ray ray) {
    Hit hit = Hit(NEVER, 0.0, vec3(0.0));
#if SLICES > 0
    // A slice may lie on a face of the box, or in the plane of a cut.
    vec2 span = span_in(ray, vec3(0.0), LAST_NODE) + vec2(-0.01, 0.01) * ray.stride;
    for (int i = 0; i < SLICES; i++) {
        float s = -dot(SLICE(i), vec4(ray.offset, 1.0)) / dot(SLICE(i).xyz, ray.direction);
        if (s >= span.x && s <= min(span.y, hit.s)) {
            float share = share_on(ray, s);
            if (share > HOLE) hit = Hit(s, share, SLICE(i).xyz);
        }
    }
#endif
#ifdef ISOSURFACES
    find_isosurface(ray, hit);
#endif
    return hit;
}
