// Where borders meet, all the sites of one point have to give the very same position.

// The side of the domain that a site lies on, as `Side::index` counts them, or else 4.
uint border_at(vec2 site) {
    return site.y == 0.0 ? 0u : site.y == 16777216.0 ? 1u : site.x == 0.0 ? 2u : site.x == 16777216.0 ? 3u : 4u;
}

#ifdef DEGREE_U

// Spans get the same bits on a shared border by themselves, except where it is one point.
vec3 shared_offset(vec2 site) {
    uint poles = spans[span_index].poles, side = border_at(site), other = border_at(vec2(site.x, 1.0));
    vec4 pole = vec4(0.0);
    if (poles != 0u && side < 4u) pole = points[poles + side];
    if (poles != 0u && other < 4u && pole.w == 0.0) pole = points[poles + other];
    return pole.w != 0.0 ? span_offset(pole) : offset_at(site_parameters(site));
}

#elif defined(TERRAIN)

vec3 shared_offset(vec2 site) { return offset_at(site_parameters(site)); }

#else

// Joints map eighths of borders onto each other. For each side, at the nine ends of its eighths and
// between them: 4096 times the partner that places the point, or 0 for this plot; 256 and 16 times the
// eighth of u and of v where it lies there; and 4 and 1 times the way that u and v then run, plus one.
layout(std430, set = 0, binding = 4) readonly buffer Borders {
    uint borders[68];
};

vec3 shared_offset(vec2 site) {
    const uint EIGHTH = 1u << 21;
    uint side = border_at(site), along = uint(side < 2u ? site.x : site.y), rest = along & (EIGHTH - 1u), partner = 0u;
    if (side < 4u) {
        uint image = borders[17u * side + 2u * (along / EIGHTH) + uint(rest != 0u)];
        site = vec2((uvec2(image >> 8, image >> 4) & 15u) * EIGHTH + ((uvec2(image >> 2, image) & 3u) - 1u) * rest);
        partner = image >> 12;
    }
#ifdef PARTNERS
    // Generated code has the formulas of the other plots that are joined to this one.
    if (partner != 0u) return to_offset(partner_position(partner, site));
#endif
    return offset_at(site_parameters(site));
}

#endif
