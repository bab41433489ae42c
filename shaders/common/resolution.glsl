// Whether five samples across a range could miss a feature of an operator: the twin of the
// `UNRESOLVED` rules in engine/lang/src/eval/enclosure.rs. A range that is NaN is in doubt.

#include "common/intervals.glsl"

uint iv_doubt(bool doubts, uint inputs) { return doubts ? inputs * IV_UNRESOLVED : 0u; }

bool iv_is_wider(vec2 x, float width) { return !(x.y - x.x <= width); }

bool doubts_wave(vec2 x) { return iv_is_wider(x, 2.0); }
bool doubts_growth(vec2 x) { return iv_is_wider(x, 3.0); }

// Far down its tail an exponential has no features left to miss.
bool doubts_exp(vec2 x) { return doubts_growth(x) && !(x.y <= -25.0); }

// For operators whose features scale with the distance from zero.
bool doubts_spread(vec2 x) {
    vec2 size = iv_abs(x);
    return !(size.y <= 3.0 * size.x);
}

bool doubts_quotient(vec2 dividend, vec2 divisor) { return doubts_spread(divisor); }
bool doubts_sigmoid(vec2 x) { return iv_is_wider(x, max(2.0 * iv_abs(x).x, 1.5)); }

bool doubts_singularity(vec2 x, float clearance) { return iv_is_wider(x, 2.0 * max(clearance, 0.0)); }
bool doubts_unit(vec2 x) { return doubts_singularity(x, 1.0 - iv_abs(x).y); }
bool doubts_acosh(vec2 x) { return doubts_singularity(x, x.x - 1.0); }

bool doubts_tan(vec2 x) {
    float centre = floor(x.x / OP_PI + 0.5) * OP_PI;
    return doubts_singularity(x, 0.5 * OP_PI - max(x.y - centre, centre - x.x));
}

bool doubts_whole_power(vec2 x, float n) {
    return (abs(n) >= 5.0 && iv_is_wider(x, 4.0 * iv_abs(x).y / abs(n))) || (n < 0.0 && doubts_spread(x));
}

bool doubts_pow(vec2 base, vec2 exponent) {
    if (exponent.x == exponent.y && exponent.x == floor(exponent.x)) return doubts_whole_power(base, exponent.x);
    vec2 logarithms = abs(log(max(iv_abs(base), 1e-37)));
    return doubts_spread(base) || doubts_growth(exponent * max(logarithms.x, logarithms.y));
}

bool doubts_atan2(vec2 y, vec2 x) {
    float from_origin = length(vec2(iv_abs(x).x, iv_abs(y).x));
    return iv_is_wider(x, from_origin) || iv_is_wider(y, from_origin);
}

bool doubts_bessel(vec2 order, vec2 x) { return doubts_wave(x); }

bool doubts_polygamma(vec2 x) {
    return doubts_singularity(x, x.x > 0.0 ? x.x : min(x.x - floor(x.x), floor(x.x) + 1.0 - x.y));
}

bool doubts_gamma(vec2 x) { return doubts_polygamma(x) || doubts_growth(x * log(2.0 + iv_abs(x).y)); }
