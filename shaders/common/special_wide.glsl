// The special functions on the numbers of wide.glsl.
#ifndef SPECIAL_WIDE_GLSL
#define SPECIAL_WIDE_GLSL

#include "common/special.glsl"
#include "common/wide.glsl"

// So near zero that a function is its first term, and that f32 may not hold that term.
bool wide_is_tiny(vec2 x) { return x.y < -24.0 && x.x != 0.0; }

vec2 wide_sinc(vec2 x, int order) {
    bool is_linear = wide_is_tiny(x) && (order & 1) != 0;
    return is_linear ? wide_mul(x, wide(op_sinc(0.0, order + 1))) : wide(op_sinc(narrow(x), order));
}

vec2 wide_erf(vec2 x) { return wide_is_tiny(x) ? wide_mul(x, wide(1.12837917)) : wide(op_erf(narrow(x))); }

vec2 wide_erfc(vec2 x) {
    float own = narrow(x);
    return own > 1.0 && own < 1e3 ? wide_mul(wide_exp_of(-own * own), wide(op_scaled_erfc(own))) : wide(op_erfc(own));
}

vec2 wide_gamma(vec2 x) {
    vec2 parts = op_gamma_parts(narrow(x));
    return wide_is_tiny(x) ? wide_whole_power(x, -1) : wide_mul(wide(parts.x), wide_exp_of(parts.y));
}

vec2 wide_polygamma(vec2 x, int order) {
    vec2 near = wide_whole_power(wide_neg(x), -order - 1);
    for (int k = 2; k <= order; k++) near = wide_mul(near, wide(float(k)));
    return wide_is_tiny(x) ? near : wide(op_polygamma(narrow(x), order));
}

// The ratios above the order |x| are multiplied as wide numbers.
vec2 wide_besselj(vec2 orders, vec2 x) {
    float n = narrow(orders), size = abs(narrow(x)), ratio = 0.0;
    if (!op_is_bessel_order(n)) return wide(OP_NAN);
    int order = int(abs(n)), base = int(size < abs(n) ? size : abs(n));
    vec2 value = wide(op_besselj(float(base), size));
    for (int k = order > base ? op_bessel_start(order) : 0; k > base; k--) {
        precise float divisor = float(2 * k) - size * ratio;
        ratio = size / divisor;
        if (k <= order) value = wide_mul(value, wide_div(wide_abs(x), wide(divisor)));
    }
    return vec2(op_bessel_sign(value.x, n, x.x), value.y);
}

#endif
