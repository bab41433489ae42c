// The special functions on ranges: twins of engine/lang/src/eval/special.rs, which has the reasons.
#ifndef SPECIAL_INTERVALS_GLSL
#define SPECIAL_INTERVALS_GLSL

#include "common/intervals.glsl"
#include "common/special.glsl"

vec2 iv_erf(vec2 x) { return clamp(IV_RISING(op_erf, x), -1.0, 1.0); }

vec2 iv_erfc(vec2 x) {
    float reach = clamp(x.y, 0.0, 10.0);
    return min(iv_library(vec2(op_erfc(x.y), op_erfc(x.x)), 2.0 * IV_LIBRARY_ULPS + 4.0 * reach * reach), 2.0);
}

// `size` bounds both the function and its second derivative on x.
vec2 iv_wave(vec2 x, vec2 ends, float size, float ulps) {
    float width = x.y - x.x, bend = 0.5 * size * width * width, far = iv_abs(x).y;
    float excess = max(bend - (ends.y - ends.x), 0.0);
    float room = excess > 0.0 ? excess * (excess / (4.0 * bend)) : 0.0;
    room += size * IV_ULP * (ulps + (far > 12000.0 ? 2.0 * far : 0.0));
    vec2 whole = iv_rounded(vec2(-size, size), 8.0);
    return width < 8.0 ? clamp(ends + vec2(-room, room), whole.x, whole.y) : whole;
}

vec2 iv_sinc(vec2 x, int order) {
    float size = 2.0 / max(iv_abs(x).x, 2.0 * float(order + 1));
    vec2 ends = iv_between(op_sinc(x.x, order), op_sinc(x.y, order));
    return iv_wave(x, ends, size, IV_LIBRARY_ULPS + 4.0 * float(order));
}

vec2 iv_besselj(vec2 orders, vec2 x, inout uint state) {
    float n = ceil(orders.x), top = abs(n) + 2.0, ulps = IV_LIBRARY_ULPS + 4.0 * abs(n);
    bool is_single = n == floor(orders.y);
    state |= iv_broken(orders.x != orders.y || !op_is_bessel_order(orders.x));
    state |= n > orders.y || (is_single && !op_is_bessel_order(n)) ? IV_VOID : 0u;
    vec2 reach = iv_abs(x), ends = iv_between(op_besselj(n, x.x), op_besselj(n, x.y));
    float size = inversesqrt(max(0.5 * OP_PI * sqrt(max(reach.x - top, 0.0)) * sqrt(reach.x + top), 1.0));
    vec2 rising = iv_rounded(x.x < 0.0 && x.y > 0.0 ? iv_hull(ends, vec2(0.0)) : ends, ulps);
    return !is_single ? vec2(-1.0, 1.0) : reach.y <= abs(n) ? rising : iv_wave(x, ends, size, ulps);
}

bool iv_has_gamma_pole(vec2 x) { return !(x.x > 0.0 || ceil(x.x) > x.y); }

// For a function that keeps its sign and whose size has a convex logarithm.
vec2 iv_log_convex(float from, float inside, float to, bool is_least) {
    float most = max(abs(from), abs(to)), size = abs(inside);
    float least = is_least ? size : most > 0.0 && most < OP_INF ? size * (size / most) : 0.0;
    least = min(least, min(abs(from), abs(to)));
    return inside < 0.0 || from < 0.0 || to < 0.0 ? -vec2(most, least) : vec2(least, most);
}

vec2 iv_gamma(vec2 x, inout uint state) {
    bool pole = iv_has_gamma_pole(x);
    state |= iv_broken(pole);
    float probe = x.x >= 0.0 ? clamp(1.46163214, x.x, x.y) : 0.5 * (x.x + x.y);
    vec2 range = iv_log_convex(op_gamma(x.x), op_gamma(probe), op_gamma(x.y), x.x >= 0.0);
    // The exponent loses a few ulp for each of its units, and three values go into a bound.
    float ulps = (x.x < 0.0 ? 3.0 : 1.0) * (2.0 * IV_LIBRARY_ULPS + 24.0 * min(iv_abs(x).y, 40.0));
    return pole && x.x != 0.0 ? IV_ALL : iv_library(range, ulps);
}

vec2 iv_polygamma(vec2 x, int order, inout uint state) {
    bool pole = iv_has_gamma_pole(x);
    state |= iv_broken(pole);
    float ulps = 2.0 * IV_LIBRARY_ULPS + 12.0 * float(order);
    vec2 range = vec2(op_polygamma(x.x, order), op_polygamma(min(x.y, 1e30), order));
    if ((order & 1) != 0) {
        float inside = op_polygamma(0.5 * (x.x + x.y), order);
        range = iv_log_convex(range.x, x.x >= 0.0 ? range.y : inside, range.y, x.x >= 0.0);
    } else if (order == 0 || x.x < 0.0) {
        // Terms of this size cancel where it passes through zero.
        range += vec2(-IV_ULP, IV_ULP) * ulps * (order == 0 ? 2.0 : op_hurwitz(0.5, order));
    }
    range.y = order == 0 && x.y > 1e30 ? OP_INF : range.y;
    return pole && x.x != 0.0 ? IV_ALL : iv_library(range, ulps);
}

#endif
