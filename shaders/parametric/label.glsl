// What the colourings of triangles show of a patch, in the bits of one float. Its upper half is the share
// of the domain that a cell covers. The twin of tessellation/label.rs.

// The test that culled or coarsened a patch.
const uint NO_TEST = 0u, BY_DISTANCE = 1u, BY_SILHOUETTE_OR_LIGHT = 2u, AS_BACK_FACE = 3u, CULLED_BACK = 4u, CULLED_OUTSIDE = 5u;

float patch_label(uvec4 rect, uvec2 levels, uint span, uint test) {
    vec2 sides = vec2(rect.zw - rect.xy) / vec2(max(levels, 1u)) / 16777216.0;
    uint hash = (rect.x >> 3) * 0x9e3779b1u ^ (rect.y >> 3) * 0x85ebca6bu ^ span * 0xc2b2ae35u;
    hash = (hash ^ hash >> 15) * 0x2c1b3c6du;
    uint facts = min(max(levels.x, levels.y), 127u) << 9 | hash >> 26 << 3 | test;
    return uintBitsToFloat(floatBitsToUint(sides.x * sides.y) & 0xffff0000u | facts);
}

float level_in(float label) { return float(floatBitsToUint(label) >> 9 & 127u); }
float number_in(float label) { return float(floatBitsToUint(label) >> 3 & 63u); }
float test_in(float label) { return float(floatBitsToUint(label) & 7u); }
