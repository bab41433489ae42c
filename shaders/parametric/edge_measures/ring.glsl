// The triangles that a tessellator would make of a tile: a ring along its sides, and regular cells within.

#include "parametric/edge_measures/spacing.glsl"

// In 256ths.
struct Levels {
    uvec4 outer;  // by side: along u at low and high v, then along v. Zero culls
    uvec2 inner;
    float label;
};

uvec2 inner_steps(Levels levels) { return uvec2(steps_of(levels.inner.x), steps_of(levels.inner.y)); }

// Where the ring's triangles along each side end.
uvec4 ring_ends(Levels levels) {
    uvec4 edges = uvec4(steps_of(levels.outer.x), steps_of(levels.outer.y), steps_of(levels.outer.z), steps_of(levels.outer.w));
    uvec4 ring = levels.inner.x <= ONE ? uvec4(0u) : edges + inner_steps(levels).xxyy - 2u;
    return uvec4(ring.x, ring.x + ring.y, ring.x + ring.y + ring.z, ring.x + ring.y + ring.z + ring.w);
}

// The columns and rows within the ring.
uvec2 regular_cells(Levels levels) { return inner_steps(levels) - (levels.inner.x <= ONE ? 0u : 2u); }

// A corner is its marks along u and v, and the levels that those count in.
uvec4 regular_corner(Levels levels, uvec2 place) { return uvec4(place + uint(levels.inner.x > ONE), levels.inner); }

vec2 corner_site(uvec4 rect, uvec4 corner) {
    return vec2(site_at_mark(rect.x, rect.z, corner.z, corner.x), site_at_mark(rect.y, rect.w, corner.w, corner.y));
}

// Each step of a side, and of the inner line beside it, takes the nearest mark of the other as its tip.
void ring_triangle(Levels levels, uint number, out uvec4 first, out uvec4 second, out uvec4 apex) {
    uvec4 ends = ring_ends(levels);
    uint side = uint(number >= ends.x) + uint(number >= ends.y) + uint(number >= ends.z), along = side >> 1;
    number -= uvec4(0u, ends.xyz)[side];
    uint edge = steps_of(levels.outer[side]), inner = steps_of(levels.inner[along]), across = levels.inner[1u - along], rows = steps_of(across);
    bool is_outer = number < edge, is_high = (side & 1u) != 0u;
    uint base = is_outer ? number : number - edge + 1u, own = is_outer ? edge : inner, other = is_outer ? inner : edge;
    uint tip = ((2u * base + 1u) * other + own - uint(is_outer)) / (2u * own);
    if (is_outer) tip = clamp(tip, 1u, inner - 1u);
    uvec3 outer_line = uvec3(is_high ? rows : 0u, levels.outer[side], across), inner_line = uvec3(is_high ? rows - 1u : 1u, levels.inner[along], across);
    uvec4 from = uvec4(base, is_outer ? outer_line : inner_line), to = from + uvec4(1u, 0u, 0u, 0u);
    apex = uvec4(tip, is_outer ? inner_line : outer_line);
    if (along == 1u) from = from.yxwz, to = to.yxwz, apex = apex.yxwz;
    bool is_forward = (is_outer != is_high) == (along == 0u);
    first = is_forward ? from : to, second = is_forward ? to : from;
}
