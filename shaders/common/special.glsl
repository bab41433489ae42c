// The special functions: twins of engine/lang/src/graph/special.rs. Generated code includes this
// file only where it calls one. Polynomials interpolate at Chebyshev nodes.
//
// Lavapipe limits the turns of all loops together, and a ray calls these thousands of times. So a
// loop's length follows from an order alone, and a driver unrolls it where that is a literal.
#ifndef SPECIAL_GLSL
#define SPECIAL_GLSL

#include "common/operators.glsl"

#define OP_MAX_BESSEL_ORDER 128.0
// The steps of a recurrence in one turn of its loop.
#define OP_BESSEL_STEPS 12

float op_cubic(vec4 c, float t) {
    precise float sum = c.x + t * (c.y + t * (c.z + t * c.w));
    return sum;
}

// Eight coefficients, the constant first.
float op_polynomial(vec4 low, vec4 high, float t) {
    precise float sum = low.x + t * (low.y + t * (low.z + t * (low.w + t * op_cubic(high, t))));
    return sum;
}

// The derivative of this order of sin x / x. The recurrence from order 0 cancels near zero, so
// there it runs down from a much higher order.
float op_sinc(float x, int order) {
    vec2 wave = op_sincos(x);
    precise float far = wave.x / x;
    for (int k = 1; k <= order; k++) {
        wave = vec2(wave.y, -wave.x);
        far = (wave.x - float(k) * far) / x;
    }
    precise float near = 0.0;
    for (int k = 14; k > 0; k--) {
        float derivative = (k & 1) != 0 ? wave.y : wave.x;
        near = (((k & 2) != 0 ? -derivative : derivative) - x * near) * (1.0 / float(order + k));
    }
    return abs(x) < 1.0 + 0.37 * float(order) ? near : far;
}

// erf(x), for |x| up to 1.
float op_small_erf(float x) {
    precise float value = x * op_polynomial(
        vec4(1.12837917, -0.376126267, 0.112835947, -0.026854212),
        vec4(0.00518908742, -0.000801686429, 7.87587506e-05, 0.0), x * x);
    return value;
}

// erfc(x) exp(x^2), for x from 1 on.
float op_scaled_erfc(float x) {
    precise float t = 2.0 / (2.0 + x);
    precise float value = t * op_polynomial(
        vec4(0.410998351, 0.515714314, 0.463136917, 0.224517551),
        vec4(-0.0575482523, -0.151356039, -0.00909682467, 0.0939210176), t - 1.0 / 3.0);
    return value;
}

// erfc(|x|), for |x| from 1 on.
float op_tail(float x) {
    precise float value = op_exp(-x * x) * op_scaled_erfc(abs(x));
    return value;
}

float op_erf(float x) {
    precise float far = 1.0 - op_tail(x);
    return abs(x) < 1.0 ? op_small_erf(x) : op_odd(far, x);
}

float op_erfc(float x) {
    float tail = op_tail(x);
    precise float near = 1.0 - op_small_erf(x), below = 2.0 - tail;
    return abs(x) < 1.0 ? near : x < 0.0 ? below : tail;
}

// (a, b) with gamma(x) = a exp(b), by Stirling's formula for gamma(1 + |x|) and by reflection.
vec2 op_gamma_parts(float x) {
    precise float t = 1.0 + abs(x);
    precise float exponent = (abs(x) + 0.5) * (op_log1p(abs(x)) - 1.0) - 0.5;
    float factor = op_polynomial(
        vec4(2.50662828, 0.208885626, 0.00870403664, -0.00671083191),
        vec4(-0.000715142384, 0.002648244, -0.00146112662, 0.000302750305), 1.0 / t);
    precise float whole = roundEven(x), rest = x - whole;
    precise float sine = op_sincos(OP_PI * rest).x;
    precise float size = x > 0.0 ? factor / x : rest == 0.0 ? OP_INF : OP_PI / (sine * factor);
    return x > 0.0 ? vec2(size, exponent) : vec2(fract(0.5 * whole) != 0.0 ? -size : size, -exponent);
}

float op_gamma(float x) {
    vec2 parts = op_gamma_parts(x);
    float root = op_exp(0.5 * parts.y);
    precise float value = root * parts.x * root;
    return x > 35.04 ? OP_INF : isinf(parts.x) ? parts.x : value;
}

// order! times the sum of (a + j)^-(order + 1) over all j from 0, by Euler-Maclaurin after four
// terms. For order 0 it is minus the digamma function.
float op_hurwitz(float a, int order) {
    precise vec4 steps = 1.0 / (a + vec4(0.0, 1.0, 2.0, 3.0)), terms = steps;
    precise float t = a + 4.0, u = 1.0 / t, last = u, s = float(order + 1);
    for (int k = 1; k <= order; k++) {
        terms *= float(k) * steps;
        last *= float(k) * u;
    }
    precise float integral = order == 0 ? -op_log(t) : last * t / float(order);
    precise float correction = s * u * op_cubic(vec4(1.0 / 12.0, -(s + 1.0) * (s + 2.0) / 720.0,
        (s + 1.0) * (s + 2.0) * (s + 3.0) * (s + 4.0) / 30240.0, 0.0), u * u);
    precise float sum = terms.x + (terms.y + terms.z + terms.w + last * (0.5 + correction) + integral);
    return sum;
}

// The derivative of this order of gamma'/gamma.
float op_polygamma(float x, int order) {
    precise float above = x > 0.0 ? x : x - floor(x), below = floor(x) + 1.0 - x;
    precise float right = above == 0.0 ? OP_INF : op_hurwitz(above, order);
    precise float left = x < 0.0 ? op_hurwitz(below, order) - op_hurwitz(1.0 - x, order) : 0.0;
    precise float value = ((order & 1) != 0 ? right : -right) + left;
    return value;
}

// (J0, J1) for x from 0 on. Beyond 4 they have Hankel's form.
vec2 op_bessel_pair(float x) {
    precise float t = 0.125 * x * x - 1.0, r = 1.0 / x, u = 16.0 * r * r;
    precise vec2 near = vec2(
        op_polynomial(vec4(-0.196548096, -0.565959974, 0.479528114, -0.131032064),
            vec4(0.0183525432, -0.00157895016, 9.25334636e-05, -3.91669985e-06), t),
        x * op_polynomial(vec4(0.141489993, -0.239764041, 0.0982740494, -0.0183527007),
            vec4(0.00197368373, -0.000138422407, 6.85740516e-06, -2.5186946e-07), t));
    // P and xQ of order 0, and then of order 1.
    precise vec4 parts = vec4(0.999999975, -0.124999908, 1.00000003, 0.374999897)
        + u * (vec4(-0.00439327286, 0.00457295319, 0.00732278552, -0.00640341504)
        + u * (vec4(0.000427020161, -0.000845206131, -0.000550674287, 0.00103712732)
        + u * (vec4(-0.000101221475, 0.000269976966, 0.000121537071, -0.000316663148)
        + u * vec4(1.99563265e-05, -6.01996939e-05, -2.34044169e-05, 6.94883871e-05))));
    vec2 wave = op_sincos(x);
    precise float sum = wave.x + wave.y, difference = wave.x - wave.y;
    precise vec2 far = sqrt(r * (1.0 / OP_PI))
        * (parts.xz * vec2(sum, difference) + r * parts.yw * vec2(-difference, sum));
    return x < 4.0 ? near : far;
}

bool op_is_bessel_order(float n) { return n == floor(n) && abs(n) <= OP_MAX_BESSEL_ORDER; }

// From this order down, the continued fraction for J(n)/J(n - 1) is exact in f32 for x below n.
int op_bessel_start(int n) { return n + n / 4 + 7; }

// `size` is the value at |n| and |x|.
float op_bessel_sign(float size, float n, float x) {
    return fract(0.5 * n) != 0.0 && (n < 0.0) != (x < 0.0) ? -size : size;
}

// The recurrence is stable upward to the order x. Above it, ratios come from a continued fraction.
float op_besselj(float n, float x) {
    int order = op_is_bessel_order(n) ? int(abs(n)) : 0;
    int turns = (op_bessel_start(order) + OP_BESSEL_STEPS - 1) / OP_BESSEL_STEPS, turn = 0;
    float size = abs(x), reach = max(size, 1.0);
    precise vec2 first = op_bessel_pair(size), pair = first;
    precise float pace = 2.0 / reach, ratio = 0.0, product = 1.0;
    do {
        for (int k = 0; k < OP_BESSEL_STEPS; k++) {
            int up = turn * OP_BESSEL_STEPS + k + 2, down = (turns - turn) * OP_BESSEL_STEPS - k;
            precise vec2 next = vec2(pair.y, float(up - 1) * pace * pair.y - pair.x);
            pair = up <= order && float(up) <= reach ? next : pair;
            ratio = size / (float(2 * down) - size * ratio);
            product *= down <= order && float(down) > reach ? ratio : 1.0;
        }
    } while (++turn < turns);
    precise float value = order == 0 ? first.x : order == 1 ? first.y : pair.y * product;
    return op_is_bessel_order(n) ? op_bessel_sign(value, n, x) : OP_NAN;
}

#endif
