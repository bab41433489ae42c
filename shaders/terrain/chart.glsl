// A height grid as a chart, whose parameters count columns and rows.

layout(set = 0, binding = 4) uniform sampler2D heights;

#define SCALE values[0].xyz       // of a column, a row and a unit of height
#define PER_CONTOUR values[0].w
#define ANCHOR values[1].xyz      // the column, row and height that lie at `plot.origin`
#define CELLS values[2].xy
#define STEEPNESS values[2].zw    // from a gradient to a true slope

// Greater heights mark holes.
const float HIGHEST = 3e38;

float sample_at(ivec2 at) {
    return texelFetch(heights, clamp(at, ivec2(0), ivec2(CELLS)), 0).r;
}

// The heights at the corners of a cell, from the anchor's. A hole has no weight where it is read.
vec4 corners_of(ivec2 cell) {
    vec4 found = vec4(sample_at(cell), sample_at(cell + ivec2(1, 0)), sample_at(cell + ivec2(0, 1)), sample_at(cell + 1));
    float any_height = min(min(found.x, found.y), min(found.z, found.w));
    precise vec4 rises = mix(vec4(any_height), found, lessThan(found, vec4(HIGHEST))) - ANCHOR.z;
    return rises;
}

// Spelt out, so that a sample comes back exactly.
float bilinear(vec4 corners, vec2 share) {
    precise vec2 rows = corners.xz * (1.0 - share.x) + corners.yw * share.x;
    precise float value = rows.x * (1.0 - share.y) + rows.y * share.y;
    return value;
}

float rise_at(vec2 at) {
    return bilinear(corners_of(ivec2(at)), fract(at));
}

float terrain_height(vec2 at) {
    return rise_at(at) + ANCHOR.z;
}

vec3 offset_at(vec2 at) {
    precise vec3 offset = vec3(at - ANCHOR.xy, rise_at(at)) * SCALE + plot.origin.xyz;
    return offset;
}

// Central differences at two samples, or one-sided where the grid or its data ends.
vec2 differences(vec2 pair, ivec2 first, ivec2 step) {
    vec2 outer = vec2(sample_at(first - step), sample_at(first + 2 * step));
    float place = dot(vec2(first), vec2(step)), last = dot(CELLS, vec2(step));
    bvec2 known = bvec2(outer.x < HIGHEST && place > 0.5, outer.y < HIGHEST && place + 1.5 < last);
    outer -= ANCHOR.z;
    return mix(vec2(pair.y - pair.x), 0.5 * vec2(pair.y - outer.x, outer.y - pair.x), known);
}

// Per column and per row, from the full grid however coarse the triangles are.
vec2 terrain_gradient(vec2 at) {
    ivec2 cell = min(ivec2(at), ivec2(CELLS) - 1), east = ivec2(1, 0), north = ivec2(0, 1);
    vec4 corners = corners_of(cell);
    vec4 across = vec4(differences(corners.xy, cell, east), differences(corners.zw, cell + north, east));
    vec4 along = vec4(differences(corners.xz, cell, north), differences(corners.yw, cell + east, north));
    return vec2(bilinear(across, at - vec2(cell)), bilinear(along.xzyw, at - vec2(cell)));
}

float terrain_slope(vec2 at) {
    return degrees(atan(length(terrain_gradient(at) * STEEPNESS)));
}

mat2x3 tangents_at(vec2 at) {
    vec2 gradient = terrain_gradient(at);
    return mat2x3(vec3(1.0, 0.0, gradient.x) * SCALE, vec3(0.0, 1.0, gradient.y) * SCALE);
}

vec4 share_map() {
    return vec4(1.0 / CELLS, 0.0, 0.0);
}
