// What planning asks of a formula or the span of a spline: derivatives at points, and bounds on cells.

#define RESOLVES
#include "common/view.glsl"
#include "common/plot.glsl"
#include "parametric/levels/gauge.glsl"

struct Jet {
    vec3 offset, du, dv, duu, duv, dvv;
};

struct Enclosure {
    Box box;
    mat3 second;       // bounds on the sizes of the coordinates of duu, duv and dvv
    bvec2 unresolved;  // the axes along which a feature could hide between five samples
};

// Zero where there is none.
vec3 unit(vec3 vector) {
    vec3 size = abs(vector);
    float largest = max(max(size.x, size.y), size.z);
    return largest > 1e-37 ? normalize(vector / largest) : vec3(0.0);
}

vec3 normal_of(Jet jet) { return unit(cross(unit(jet.du), unit(jet.dv))); }

#ifdef DEGREE_U
#define SAMPLES_OFTEN
#include "parametric/chart.glsl"

// Five samples a side resolve a polynomial of up to this degree.
const float RESOLVED_DEGREE = 3.01;

void choose_chart(uint chart) { choose_span(chart); }

// The offset of the point that f32 measures positions from.
vec3 own_origin() { return plot.origin.xyz; }

Jet jet_at(vec2 at) {
    SpanJet jet = span_jet(at);
    return Jet(jet.offset, jet.du, jet.dv, jet.duu, jet.duv, jet.dvv);
}

// A span that is not resolved is simply split until it is.
Enclosure enclose(uvec4 rect, uvec2 blur) {
    vec2 degrees = vec2(rect.zw - rect.xy) / 16777216.0 * spans[span_index].squeeze * vec2(DEGREE_U, DEGREE_V);
    vec3 huge = vec3(HUGE);
    return Enclosure(EVERYWHERE, mat3(huge, huge, huge), greaterThan(degrees, vec2(RESOLVED_DEGREE)));
}

#else

// Samples are not trusted over more of the domain than this, however tame the formula looks.
const uint WIDEST_SAMPLED = 1u << 21;

void choose_chart(uint chart) {}

vec3 own_origin() { return to_offset(vec3(0.0)); }

#define THREE(r, k) vec3(r[k], r[k + 1], r[k + 2])

Jet jet_at(vec2 at) {
    float r[18];
    chart_jet(at, r);
    return Jet(to_offset(THREE(r, 0)), THREE(r, 3), THREE(r, 6), THREE(r, 9), THREE(r, 12), THREE(r, 15));
}

// A bound that is NaN says nothing.
vec2 sound(vec2 range) { return vec2(range.x > -HUGE ? min(range.x, HUGE) : -HUGE, range.y < HUGE ? max(range.y, -HUGE) : HUGE); }

Enclosure enclose(uvec4 rect, uvec2 blur) {
    vec2 from = site_parameters(vec2(max(rect.xy, blur) - blur)), to = site_parameters(vec2(min(rect.zw + blur, 1u << 24)));
    vec2 ranges[2] = vec2[](iv_between(from.x, to.x), iv_between(from.y, to.y)), r[12];
    uint doubts = chart_bounds(ranges, r) / IV_UNRESOLVED;
    float lo[12], hi[12], size[12];
    for (int k = 0; k < 12; k++) {
        vec2 range = sound(r[k]);
        lo[k] = range.x, hi[k] = range.y, size[k] = max(-range.x, range.y);
    }
    uvec2 wide = uvec2(greaterThan(rect.zw - rect.xy, uvec2(WIDEST_SAMPLED)));
    return Enclosure(Box(to_offset(THREE(lo, 0)), to_offset(THREE(hi, 0))), mat3(THREE(size, 3), THREE(size, 6), THREE(size, 9)),
                     notEqual(doubts & uvec2(1u, 2u) | wide, uvec2(0u)));
}

#endif

// The factors that turn duu, duv and dvv into how far a chord across a whole cell misses.
vec3 sag_factors(uvec4 rect) {
    vec2 spans = vec2(rect.zw - rect.xy) / 16777216.0 * abs(plot.domain.zw);
    return spans.xxy * spans.xyy * vec3(0.125, 0.25, 0.125);
}

Box clip_box() { return intersection(Box(plot.clip_lo.xyz, plot.clip_hi.xyz), EVERYWHERE); }
