#version 450
// Samples the lines of one tile. The twin of `Tile::new` in tessellation/edge_measures.rs.

#define ACCESS writeonly
#include "parametric/levels/chart.glsl"
#include "parametric/edge_measures/tile.glsl"

layout(local_size_x = 32) in;

// In f32, a smaller share of its terms is no curvature but rounding.
const float FLAT = 2e-6;

float gaussian_of(Jet jet, float radius) {
    float wide = length(jet.du), tall = length(jet.dv);
    vec3 across = cross(jet.du / wide, jet.dv / tall);
    mat3 second = mat3(jet.duu / wide / wide, jet.duv / wide / tall, jet.dvv / tall / tall) * radius;
    vec3 form = normalize(across) * second;
    float determinant = abs(form.x * form.z - form.y * form.y);
    float terms = length(second[0]) * length(second[2]) + dot(second[1], second[1]), curvature = determinant / dot(across, across);
    return determinant > FLAT * terms && curvature < 3e38 ? curvature : 0.0;
}

void main() {
    if (gl_GlobalInvocationID.x >= uint(tiles.length())) return;
    Tile tile = tiles[gl_GlobalInvocationID.x];
    choose_chart(tile.chart);
    float radius = deciding.rule.numbers.w;
    vec2 from = site_parameters(vec2(tile.rect.xy)), to = site_parameters(vec2(tile.rect.zw));
    vec3 factors = sag_factors(tile.rect), sag = vec3(0.0);
    Box box = NOWHERE;
    bool is_finite = true;

    for (uint number = 0u; number < LINES; number++) {
        uint line = tile.index * LINES + number;
        vec3 points[ROW];
        float curvature = 0.0;
        for (int k = 0; k < ROW; k++) points[k] = vec3(0.0);
        for (float step = 0.0; step < float(ROW); step++) {
            vec2 share = vec2(step / float(ROW - 1), 0.25 * float(number % 5u));
            Jet jet = jet_at(mix(from, to, number < 5u ? share : share.yx));
            // Shifting keeps every index constant.
            for (int k = 0; k < ROW; k++) points[k] = k + 1 < ROW ? points[min(k + 1, ROW - 1)] : jet.offset;
            lines[line].normals[int(step)] = packed_normal(normal_of(jet));
            curvature = max(curvature, gaussian_of(jet, radius));
            vec3 own_sag = abs(jet.duu) * factors.x + abs(jet.duv) * factors.y + abs(jet.dvv) * factors.z;
            is_finite = is_finite && dot(abs(jet.offset) + own_sag, vec3(1.0)) < HUGE;
            box = Box(min(box.lo, jet.offset), max(box.hi, jet.offset)), sag = max(sag, own_sag);
        }

        vec3 chord = (points[ROW - 1] - points[0]) / radius, direction = unit(chord);
        float excess = 0.0, heights = 0.0;
        for (int k = 1; k < ROW; k++) {
            // By what lies across the chord, since the two lengths would cancel.
            vec3 step = (points[k] - points[k - 1]) / radius, reach = (points[k] - points[0]) / radius;
            float ahead = dot(step, direction), sum = length(step) + abs(ahead);
            vec3 aside = step - ahead * direction;
            excess += (sum > 0.0 ? dot(aside, aside) / sum : 0.0) + abs(ahead) - ahead;
            heights += length(reach - dot(reach, direction) * direction);
        }
        lines[line].middle = points[ROW / 2], lines[line].chart = tile.chart;
        lines[line].chord = length(chord), lines[line].excess = excess;
        lines[line].section = heights * length(chord) / float(ROW - 1), lines[line].curvature = curvature;
    }

    Enclosure bounds = enclose(tile.rect, uvec2(2u));
    bool is_resolved = !any(bounds.unresolved) && is_finite;
    // Samples are a quarter of the tile apart; twice their sag leaves room for variation.
    box = is_resolved ? intersection(Box(box.lo - sag / 8.0, box.hi + sag / 8.0), bounds.box) : bounds.box;
    box = intersection(box, clip_box());
    surveys[tile.index] = Survey(box.lo, uint(is_resolved), box.hi, 0u, 0u);
}
