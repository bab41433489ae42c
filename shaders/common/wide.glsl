// The operators on numbers with the precision of f32 and a far wider range, for formulas such as
// (x^400 + y^400)^(1/400). A number is a fraction from 0.5 to 1 in size, and an exponent of two.
#ifndef WIDE_GLSL
#define WIDE_GLSL

const float ZERO_EXPONENT = -1e9;

vec2 wide_scaled(float value, float exponent) {
    int own;
    float fraction = frexp(value, own);
    bool is_finite = abs(value) < OP_INF;
    return abs(value) < 1e-37 ? vec2(0.0, ZERO_EXPONENT) : is_finite ? vec2(fraction, exponent + float(own)) : vec2(value, 0.0);
}

vec2 wide(float value) { return wide_scaled(value, 0.0); }

float narrow(vec2 x) {
    bool is_finite = abs(x.x) < OP_INF;
    return !is_finite ? x.x : x.y < -125.0 ? 0.0 : x.y > 127.0 ? op_odd(OP_INF, x.x) : ldexp(x.x, int(x.y));
}

// Both as floats, divided by the larger one's power of two.
vec2 wide_aligned(vec2 a, vec2 b) {
    float top = max(a.y, b.y);
    return vec2(narrow(vec2(a.x, a.y - top)), narrow(vec2(b.x, b.y - top)));
}

vec2 wide_neg(vec2 x) { return vec2(-x.x, x.y); }
vec2 wide_abs(vec2 x) { return vec2(abs(x.x), x.y); }
vec2 wide_sign(vec2 x) { return wide(op_sign(x.x)); }

vec2 wide_add(vec2 a, vec2 b) {
    vec2 both = wide_aligned(a, b);
    precise float sum = both.x + both.y;
    return wide_scaled(sum, max(a.y, b.y));
}

vec2 wide_sub(vec2 a, vec2 b) { return wide_add(a, wide_neg(b)); }

vec2 wide_mul(vec2 a, vec2 b) {
    precise float product = a.x * b.x;
    return wide_scaled(product, a.y + b.y);
}

vec2 wide_div(vec2 a, vec2 b) {
    precise float ratio = a.x / b.x;
    return wide_scaled(ratio, a.y - b.y);
}

vec2 wide_whole_power(vec2 x, int exponent) {
    vec2 power = vec2(0.5, 1.0);
    for (int bits = abs(exponent); bits != 0; bits >>= 1) {
        if ((bits & 1) != 0) power = wide_mul(power, x);
        x = wide_mul(x, x);
    }
    return exponent < 0 ? wide_div(vec2(0.5, 1.0), power) : power;
}

vec2 wide_sqrt(vec2 x) {
    float half_exponent = floor(0.5 * x.y);
    return wide_scaled(op_sqrt(x.y == 2.0 * half_exponent ? x.x : 2.0 * x.x), half_exponent);
}

vec2 wide_cbrt(vec2 x) {
    float third = floor(x.y * (1.0 / 3.0));
    return wide_scaled(op_cbrt(ldexp(x.x, int(clamp(x.y - 3.0 * third, -8.0, 8.0)))), third);
}

vec2 wide_exp_of(float x) {
    precise float exponent = roundEven(clamp(x, -1e7, 1e7) * (1.0 / OP_LN2));
    // The first part of log 2 is so short that its product is exact.
    precise float rest = x - exponent * 0.693359375 + exponent * 2.12194440e-4;
    return wide_scaled(op_exp(rest), exponent);
}

float wide_log_of(vec2 x) {
    precise float far = op_log(x.x) + x.y * OP_LN2;
    return abs(x.y) < 100.0 ? op_log(narrow(x)) : far;
}

vec2 wide_exp(vec2 x) { return wide_exp_of(narrow(x)); }
vec2 wide_log(vec2 x) { return wide(wide_log_of(x)); }

vec2 wide_pow(vec2 a, vec2 b) {
    float exponent = narrow(b);
    precise float logarithm = exponent == 0.0 ? 0.0 : exponent * wide_log_of(wide_abs(a));
    vec2 size = wide_exp_of(logarithm);
    // The sign, or NaN where a negative base has no power.
    return vec2(size.x * op_pow(a.x < 0.0 ? -1.0 : 1.0, exponent), size.y);
}

vec2 wide_cosh(vec2 x) {
    return x.y > 5.0 ? wide_mul(wide_exp(wide_abs(x)), vec2(0.5, 0.0)) : wide(op_cosh(narrow(x)));
}

// Near zero these functions are their argument, which f32 may not hold.
#define WIDE_ODD(name, function) vec2 name(vec2 x) { return x.y < -20.0 ? x : wide(function(narrow(x))); }
float wide_sine_of(float x) { return op_sincos(x).x; }
WIDE_ODD(wide_sin, wide_sine_of)
WIDE_ODD(wide_tan, op_tan)
WIDE_ODD(wide_asin, op_asin)
WIDE_ODD(wide_atan, op_atan)
WIDE_ODD(wide_tanh, op_tanh)
WIDE_ODD(wide_atanh, op_atanh)
WIDE_ODD(wide_small_sinh, op_sinh)
WIDE_ODD(wide_small_asinh, op_asinh)

vec2 wide_sinh(vec2 x) { return x.y > 5.0 ? wide_mul(wide_cosh(x), wide_sign(x)) : wide_small_sinh(x); }
vec2 wide_asinh(vec2 x) { return x.y > 100.0 ? wide(op_odd(wide_log_of(vec2(abs(x.x), x.y + 1.0)), x.x)) : wide_small_asinh(x); }
vec2 wide_acosh(vec2 x) { return wide(x.y > 100.0 ? wide_log_of(vec2(x.x, x.y + 1.0)) : op_acosh(narrow(x))); }
vec2 wide_cos(vec2 x) { return wide(op_sincos(narrow(x)).y); }
vec2 wide_acos(vec2 x) { return wide(op_acos(narrow(x))); }

// A large number is whole already, and a tiny one keeps its sign.
float wide_fraction_of(vec2 x) { return narrow(vec2(x.x, max(x.y, -100.0))); }
vec2 wide_floor(vec2 x) { return x.y > 24.0 ? x : wide(floor(wide_fraction_of(x))); }
vec2 wide_ceil(vec2 x) { return x.y > 24.0 ? x : wide(ceil(wide_fraction_of(x))); }
vec2 wide_round(vec2 x) { return x.y > 24.0 ? x : wide(op_round(narrow(x))); }
vec2 wide_fract(vec2 x) { return wide_sub(x, wide_floor(x)); }

#define WIDE_ALIGNED(name, function) vec2 name(vec2 a, vec2 b) { vec2 both = wide_aligned(a, b); return wide(function(both.x, both.y)); }
WIDE_ALIGNED(wide_atan2, op_atan2)
WIDE_ALIGNED(wide_less, op_less)
WIDE_ALIGNED(wide_less_equal, op_less_equal)
WIDE_ALIGNED(wide_equal, op_equal)

vec2 wide_mod(vec2 a, vec2 b) {
    vec2 both = wide_aligned(a, b);
    return wide_scaled(op_mod(both.x, both.y), max(a.y, b.y));
}

vec2 wide_select(vec2 condition, vec2 yes, vec2 no) { return isnan(condition.x) ? condition : condition.x != 0.0 ? yes : no; }
vec2 wide_min(vec2 a, vec2 b) { return wide_select(wide_less(a, b), a, b); }
vec2 wide_max(vec2 a, vec2 b) { return wide_select(wide_less(a, b), b, a); }

#endif
