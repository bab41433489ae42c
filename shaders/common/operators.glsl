// The surface language's operators, as generated code calls them. Each follows the f64 definition
// in engine/lang/src/graph/op.rs, and gives NaN where that does. Vulkan promises little for its
// trigonometry and nothing outside a function's domain, so neither is relied on.
#ifndef OPERATORS_GLSL
#define OPERATORS_GLSL

#define OP_NAN uintBitsToFloat(0x7fc00000u)
#define OP_INF uintBitsToFloat(0x7f800000u)
#define OP_PI 3.14159265358979
#define OP_LN2 0.693147180559945

// `value`, unless an argument is undefined.
float op_strict(float value, float a, float b) { return any(isnan(vec2(a, b))) ? OP_NAN : value; }

// `size`, negated where x is negative.
float op_odd(float size, float x) { return x < 0.0 ? -size : size; }

float op_select(float condition, float yes, float no) {
    return op_strict(condition != 0.0 ? yes : no, condition, condition);
}

float op_less(float a, float b) { return op_strict(float(a < b), a, b); }
float op_less_equal(float a, float b) { return op_strict(float(a <= b), a, b); }
float op_equal(float a, float b) { return op_strict(float(a == b), a, b); }
float op_min(float a, float b) { return op_strict(min(a, b), a, b); }
float op_max(float a, float b) { return op_strict(max(a, b), a, b); }
float op_sign(float x) { return op_strict(sign(x), x, x); }
float op_sqrt(float x) { return x >= 0.0 ? sqrt(x) : OP_NAN; }

// Halves go away from zero. GLSL's round may go either way.
float op_round(float x) {
    precise float whole = trunc(x);
    precise float rounded = whole + trunc(2.0 * (x - whole));
    return isinf(x) ? x : rounded;
}

float op_fract(float x) {
    precise float part = x - floor(x);
    return part;
}

float op_mod(float a, float b) {
    precise float rest = a - b * floor(a / b);
    // Division is inexact, so at a multiple of b the quotient may be off by one.
    precise float along = op_odd(rest, b);
    precise float wrapped = along < 0.0 ? rest + b : along >= abs(b) ? rest - b : rest;
    return b == 0.0 ? OP_NAN : wrapped;
}

// (sin x, cos x). Cody-Waite reduction: pi/2 is split into parts so short that their products
// with k are exact up to |x| = 12,000. Beyond that the error is about that of x itself.
vec2 op_sincos(float x) {
    precise float k = roundEven(x * (2.0 / OP_PI));
    precise float r = x - k * 1.5703125 - k * 4.837512969970703e-4 - k * 7.549533620476723e-8
        - k * 2.5633440682570896e-12;
    r = abs(r) > 1.5 ? 0.0 : r; // x has no digits left, but the result stays bounded
    precise float q = r * r;
    precise float s = r + r * q * (-1.0 / 6.0 + q * (1.0 / 120.0 + q * (-1.0 / 5040.0 + q * (1.0 / 362880.0))));
    precise float c = 1.0 + q * (-0.5 + q * (1.0 / 24.0 + q * (-1.0 / 720.0 + q * (1.0 / 40320.0 + q * (-1.0 / 3628800.0)))));
    int quadrant = int(k);
    vec2 turned = (quadrant & 1) != 0 ? vec2(c, -s) : vec2(s, c);
    return (quadrant & 2) != 0 ? -turned : turned;
}

float op_tan(float x) {
    vec2 wave = op_sincos(x);
    precise float ratio = wave.x / wave.y;
    return ratio;
}

// Folds the plane into |t| <= tan(pi/8), where a polynomial through Chebyshev nodes is good to 3e-9.
float op_atan2(float y, float x) {
    float low = min(abs(x), abs(y)), high = max(abs(x), abs(y));
    bool diagonal = low > 0.41421356 * high;
    precise float t = (diagonal ? low - high : low) / (diagonal ? low + high : high);
    t = high == 0.0 ? 0.0 : t;
    precise float q = t * t;
    precise float angle = t + t * q * (-0.333333318 + q * (0.199995405 + q * (-0.142639556 + q * (0.107437315 - q * 0.0645192816))));
    angle += diagonal ? OP_PI / 4.0 : 0.0;
    angle = abs(y) > abs(x) ? OP_PI / 2.0 - angle : angle;
    angle = x < 0.0 ? OP_PI - angle : angle;
    return op_strict(op_odd(angle, y), x, y);
}

// sqrt(1 - x^2), without cancellation near 1.
float op_other_leg(float x) {
    precise float square = (1.0 - x) * (1.0 + x);
    return op_sqrt(square);
}

float op_atan(float x) { return op_atan2(x, 1.0); }
float op_asin(float x) { return op_atan2(x, op_other_leg(x)); }
float op_acos(float x) { return op_atan2(op_other_leg(x), x); }

float op_exp(float x) { return op_strict(x > 88.72 ? OP_INF : x < -87.4 ? 0.0 : exp(x), x, x); }

// log(x), given also x - 1 to full precision. Near 1 Vulkan bounds only the absolute error, so
// there this sums the series of 2 atanh(s), with s = (x - 1)/(x + 1).
float op_log_both(float x, float less_one) {
    precise float s = less_one / (x + 1.0);
    precise float q = s * s;
    precise float near = 2.0 * (s + s * q * (1.0 / 3.0 + q * (0.2 + q * (1.0 / 7.0 + q * (1.0 / 9.0 + q * (1.0 / 11.0 + q * (1.0 / 13.0)))))));
    float far = x > 0.0 ? (isinf(x) ? x : log(x)) : x == 0.0 ? -OP_INF : OP_NAN;
    return abs(x - 1.25) < 0.75 ? near : far;
}

float op_log(float x) {
    precise float less_one = x - 1.0;
    return op_log_both(x, less_one);
}

float op_log1p(float x) {
    precise float sum = 1.0 + x;
    return op_log_both(sum, x);
}

float op_cbrt(float x) {
    float size = abs(x);
    precise float root = exp2(log2(size) * (1.0 / 3.0));
    root += (size / (root * root) - root) * (1.0 / 3.0); // one Newton step
    return size > 0.0 && size < OP_INF ? op_odd(root, x) : x;
}

// Whole exponents below 64 multiply, as constant ones do in generated code.
float op_pow(float a, float b) {
    precise float square = abs(a), product = 1.0;
    int bits = int(min(abs(b), 64.0));
    for (int bit = 1; bit < 64; bit *= 2) {
        product *= (bits & bit) != 0 ? square : 1.0;
        square *= square;
    }
    bool whole = b == floor(b);
    precise float by_product = b < 0.0 ? 1.0 / product : product;
    precise float logarithm = b * op_log(abs(a));
    float size = whole && bits < 64 ? by_product : op_exp(logarithm);
    float if_negative = whole ? (fract(0.5 * b) != 0.0 ? -size : size) : OP_NAN;
    return op_strict(a < 0.0 ? if_negative : size, a, b);
}

// (e^|x| / 2, e^-|x| / 2), of which the first overflows no sooner than cosh does.
vec2 op_half_exps(float x) {
    float root = op_exp(0.5 * abs(x));
    precise float rising = 0.5 * root * root;
    precise vec2 halves = vec2(rising, 0.25 / rising);
    return halves;
}

float op_cosh(float x) {
    vec2 halves = op_half_exps(x);
    precise float sum = halves.x + halves.y;
    return sum;
}

float op_sinh(float x) {
    vec2 halves = op_half_exps(x);
    precise float far = halves.x - halves.y;
    precise float q = x * x;
    precise float near = x + x * q * (1.0 / 6.0 + q * (1.0 / 120.0 + q * (1.0 / 5040.0 + q * (1.0 / 362880.0))));
    return abs(x) < 1.0 ? near : op_odd(far, x);
}

float op_tanh(float x) {
    float s = op_sinh(x);
    precise float ratio = s / sqrt(1.0 + s * s);
    return abs(x) > 10.0 ? sign(x) : ratio;
}

// Above 4096, x^2 + 1 is x^2, and these two are log(2x).
float op_asinh(float x) {
    float size = abs(x);
    bool large = size > 4096.0;
    precise float less_one = large ? size - 1.0 : size + size * size / (1.0 + sqrt(1.0 + size * size));
    precise float value = op_log1p(less_one) + (large ? OP_LN2 : 0.0);
    return op_odd(value, x);
}

float op_acosh(float x) {
    bool large = x > 4096.0;
    precise float less_one = x - 1.0 + (large ? 0.0 : sqrt((x - 1.0) * (x + 1.0)));
    precise float value = op_log1p(less_one) + (large ? OP_LN2 : 0.0);
    return x >= 1.0 ? value : OP_NAN;
}

float op_atanh(float x) {
    float size = abs(x);
    precise float less_one = 2.0 * size / (1.0 - size);
    return size < 1.0 ? op_odd(0.5 * op_log1p(less_one), x) : size == 1.0 ? op_odd(OP_INF, x) : OP_NAN;
}

#endif
