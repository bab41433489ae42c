// The three measures and five reductions of Fernández de la Higuera (2021), and fixed levels, for the control,
// geometry and task shaders alike. The twin of tessellation/edge_measures.rs.

#define ACCESS readonly
#include "parametric/label.glsl"
#include "parametric/levels/gauge.glsl"
#include "parametric/levels/tally.glsl"
#include "parametric/edge_measures/tile.glsl"
#include "parametric/edge_measures/ring.glsl"

const uint CURVATURE = 0u, AREA = 1u, VOLUME = 2u, FIXED = 3u;
const float HIGHEST_LEVEL = 64.0;
// What is left of a level away from silhouettes and in dim light.
const float REDUCED = 2.0 / 3.0;
// Light factors below this count as dim.
const float DIM = 0.5;
// Lines whose normal comes this close to a right angle with the sight count as silhouettes.
const float GRAZING = 0.15;
// The distance, in scene radii, at which a threshold holds as it is given.
const float REFERENCE_DISTANCE = 3.0;

// By the measure and the distance, before any other reduction and before rounding.
float full_level(Gauge gauge, Rule rule, uint line, inout uint test) {
    float threshold = rule.numbers.x, radius = rule.numbers.w;
    if (rule.switches.x == FIXED) return threshold;
    if (rule.switches.y != 0u) {
        float away = gauge.eye.w > 0.0 ? distance(lines[line].middle, gauge.eye.xyz) : rule.light.w;
        threshold *= away / (REFERENCE_DISTANCE * radius);
        if (away > REFERENCE_DISTANCE * radius) test = max(test, BY_DISTANCE);
        if (away > rule.numbers.z * radius) return 0.0;
    }
    // Cut into n pieces, the section and the excess length fall with n^2, the length with n.
    float chord = lines[line].chord, excess = lines[line].excess, curvature = lines[line].curvature;
    if (rule.switches.x == VOLUME) return sqrt(lines[line].section / threshold);
    if (rule.switches.x == AREA) return chord + excess < 1e-6 ? 0.0 : sqrt(excess / chord / threshold);
    return curvature > 0.0 ? pow(curvature, rule.numbers.y) * (chord + excess) / threshold : 0.0;
}

float bounded_level(float level) { return level > 1.0 ? min(level, HIGHEST_LEVEL) : 1.0; }

// Also gives the least cosine of the hidden side with the sight, and its largest change between samples.
// `test` rises to the one that coarsens it.
float line_level(Gauge gauge, Rule rule, uint line, out float facing, out float turning, inout uint test) {
    vec3 sight = sight_of(gauge, lines[line].middle);
    vec2 sides = sides_of(lines[line].chart), cosines = vec2(1.0, -1.0);
    float brightest = -1.0, last = 0.0;
    turning = 0.0;
    for (int k = 0; k < ROW; k++) {
        vec3 normal = unpacked_normal(lines[line].normals[k]);
        float cosine = dot(normal, sight);
        cosines = vec2(min(cosines.x, cosine), max(cosines.y, cosine));
        brightest = max(brightest, dot(normal, rule.light.xyz) * (cosine > 0.0 ? -1.0 : 1.0));
        turning = max(turning, k > 0 ? abs(cosine - last) : 0.0), last = cosine;
    }
    facing = min(sides.x * cosines.x, sides.x * cosines.y);
    if (min(sides.y * cosines.x, sides.y * cosines.y) > GRAZING) {
        test = AS_BACK_FACE;
        return 1.0;
    }

    // Each reduction that is switched on has to agree.
    bool by_silhouette = rule.switches.z != 0u, by_light = rule.switches.w != 0u;
    bool is_inland = cosines.x > GRAZING || cosines.y < -GRAZING;
    bool coarsens = (by_silhouette || by_light) && (is_inland || !by_silhouette) && (brightest < DIM || !by_light);
    if (coarsens) test = max(test, BY_SILHOUETTE_OR_LIGHT);
    return bounded_level(full_level(gauge, rule, line, test) * (coarsens ? REDUCED : 1.0));
}

// Which of the lines that set a tile's levels: the four edges, then three along u and three along v.
uint line_of(Tile tile, uint number) {
    return number < 4u ? tile.edges[number] : tile.index * LINES + number - (number < 7u ? 3u : 1u);
}

void include_level(inout vec4 outer, inout vec2 inner, uint number, float level) {
    outer += level * vec4(equal(uvec4(0u, 1u, 2u, 3u), uvec4(number)));
    inner += level * vec2(number >= 4u && number < 7u, number >= 7u);
}

// An edge gets its own level, and the inside the mean of three lines.
Levels rounded(vec4 outer, vec2 inner) {
    Levels levels;
    for (int side = 0; side < 4; side++) levels.outer[side] = spaced(outer[side]);
    levels.inner = uvec2(spaced(inner.x / 3.0), spaced(inner.y / 3.0));
    // A tessellator leaves no patch without an inside, unless it is a single cell.
    bool is_cell = levels.outer == uvec4(ONE) && levels.inner == uvec2(ONE);
    if (!is_cell) levels.inner = max(levels.inner, SPACING == FRACTIONAL_ODD ? ONE + 4u : 2u * ONE);
    return levels;
}

// With `counts`, the verdict goes into the tally, once however often the tile is drawn.
Levels decide(Tile tile, bool counts) {
    Gauge gauge = deciding.gauge;
    Rule rule = deciding.rule;
    vec4 outer = vec4(0.0);
    vec2 inner = vec2(0.0);
    float facing = 1.0;
    vec2 turning = vec2(0.0);
    uint test = NO_TEST;
    for (uint number = 0u; number < LINES; number++) {
        float own_facing, own_turning;
        uint own_test = NO_TEST;
        include_level(outer, inner, number, line_level(gauge, rule, line_of(tile, number), own_facing, own_turning, own_test));
        test = max(test, number < 4u ? NO_TEST : own_test);
        bool is_along_u = number < 2u || (number >= 4u && number < 7u);
        facing = min(facing, own_facing), turning = max(turning, own_turning * vec2(is_along_u, !is_along_u));
    }
    Levels levels = rounded(outer, inner);

    Box box = Box(surveys[tile.index].lo, surveys[tile.index].hi);
    bool is_unseen = is_empty(box) || is_outside(gauge, box);
    // The surface turns between lines, and a flat triangle leans against the true normal. From nearby,
    // so does the sight along a line.
    float nearness = gauge.eye.w * distance(box.lo, box.hi) / max(distance_to(gauge, box), 1e-30);
    float margin = dot(turning, 0.5 + 2.0 / vec2(inner_steps(levels)) + 2.0 * nearness);
    bool faces_away = surveys[tile.index].is_resolved != 0u && facing > margin;

    bool is_culled = is_unseen || faces_away, is_drawn = !is_culled;
#ifdef SHOWS_CULLED
    is_drawn = !is_empty(box);
#endif
    if (counts && atomicExchange(surveys[tile.index].is_counted, 1u) == 0u) {
        uvec2 cells = regular_cells(levels);
        atomicAdd(tally.outside, uint(is_unseen));
        atomicAdd(tally.facing_away, uint(faces_away && !is_unseen));
        atomicAdd(tally.patches, uint(!is_culled));
        atomicAdd(tally.triangles, uint(is_drawn) * (ring_ends(levels).w + 2u * cells.x * cells.y));
    }
    levels.label = patch_label(tile.rect, inner_steps(levels), tile.span, is_unseen ? CULLED_OUTSIDE : faces_away ? CULLED_BACK : test);
    return is_drawn ? levels : Levels(uvec4(0u), uvec2(0u), 0.0);
}

// The geometry stage makes a tile in parts of this many items: triangles of the ring, and cells.
const uint PART_ITEMS = 16u;
// It takes so many parts in one instance.
const uint PARTS_PER_INSTANCE = 32u;

uint items_of(Levels levels) {
    uvec2 cells = regular_cells(levels);
    return ring_ends(levels).w + cells.x * cells.y;
}
