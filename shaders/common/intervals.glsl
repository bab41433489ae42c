// The surface language's operators on ranges (lo, hi), as generated code calls them. A result holds
// every value that the operator takes on its arguments, and the part where it has none is dropped.
//
// Ends move outward by a relative amount, so an exact zero stays zero and underflow is followed as
// f32 does it. Vulkan leaves the direction of rounding open, so each operation is allowed a whole ulp.
#ifndef INTERVALS_GLSL
#define INTERVALS_GLSL

#include "common/operators.glsl"

// The bits of a state. Without any, the function is defined and continuous on the whole box.
const uint IV_BROKEN = 1u;  // it may jump, or have no value somewhere
const uint IV_VOID = 2u;    // it has no value anywhere
const uint IV_UNRESOLVED = 4u;  // times the mask of the inputs that resolution.glsl blames

#define IV_ALL vec2(-OP_INF, OP_INF)
#define IV_ULP 1.1920929e-7
// Division is good to 2.5 ulp and sqrt to 4.5. The functions of operators.glsl build on those.
#define IV_LIBRARY_ULPS 16.0

// Allows for an error of `ulps`, and for its own rounding.
vec2 iv_rounded(vec2 x, float ulps) {
    return x + abs(x) * (vec2(-IV_ULP, IV_ULP) * (ulps + 1.5));
}

// The same where an end may be infinite on its inner side, at which the sum above would be NaN.
vec2 iv_library(vec2 x, float ulps) {
    return iv_rounded(vec2(min(x.x, 3e38), max(x.y, -3e38)), ulps);
}

// True for a range that has become NaN.
bool iv_has_zero(vec2 x) { return !(x.x > 0.0 || x.y < 0.0); }

vec2 iv_between(float a, float b) { return vec2(min(a, b), max(a, b)); }
vec2 iv_hull(vec2 a, vec2 b) { return vec2(min(a.x, b.x), max(a.y, b.y)); }

vec2 iv_of_four(vec4 v) {
    return vec2(min(min(v.x, v.y), min(v.z, v.w)), max(max(v.x, v.y), max(v.z, v.w)));
}

uint iv_state_of(float number) { return isnan(number) ? IV_BROKEN | IV_VOID : 0u; }
uint iv_broken(bool condition) { return condition ? IV_BROKEN : 0u; }

// The part of x within a domain.
vec2 iv_within(vec2 x, float lo, float hi, inout uint state) {
    state |= iv_broken(!(x.x >= lo && x.y <= hi)) | (x.y < lo || x.x > hi ? IV_VOID : 0u);
    return vec2(x.x > lo ? min(x.x, hi) : lo, x.y < hi ? max(x.y, lo) : hi);
}

vec2 iv_neg(vec2 x) { return -x.yx; }
vec2 iv_abs(vec2 x) { return vec2(max(max(x.x, -x.y), 0.0), max(-x.x, x.y)); }
vec2 iv_min(vec2 a, vec2 b) { return min(a, b); }
vec2 iv_max(vec2 a, vec2 b) { return max(a, b); }
vec2 iv_add(vec2 a, vec2 b) { return iv_rounded(a + b, 1.0); }
vec2 iv_sub(vec2 a, vec2 b) { return iv_rounded(a - b.yx, 1.0); }
vec2 iv_mul(vec2 a, vec2 b) { return iv_rounded(iv_of_four(a.xxyy * b.xyxy), 1.0); }
vec2 iv_scale(vec2 x, float factor) { return iv_rounded((factor < 0.0 ? x.yx : x) * factor, 1.0); }
vec2 iv_shrink(vec2 x, float divisor) { return iv_rounded((divisor < 0.0 ? x.yx : x) / divisor, 2.5); }

vec2 iv_square(vec2 x) {
    vec2 size = iv_abs(x);
    return size * size * vec2(1.0 - 3.0 * IV_ULP, 1.0 + 3.0 * IV_ULP);
}

// A divisor that only touches zero leaves the quotient bounded on one side.
vec2 iv_div(vec2 a, vec2 b, inout uint state) {
    state |= iv_broken(iv_has_zero(b));
    bool positive = b.x >= 0.0 && b.y > 0.0, negative = b.y <= 0.0 && b.x < 0.0;
    vec2 size = negative ? -b.yx : b, top = negative ? -a.yx : a;
    vec2 divisors = vec2(top.x < 0.0 ? size.x : size.y, top.y > 0.0 ? size.x : size.y);
    vec2 quotient = mix(top / divisors, IV_ALL, equal(divisors, vec2(0.0)));
    return positive || negative ? iv_library(quotient, 2.5) : IV_ALL;
}

vec2 iv_steps(vec2 ends, inout uint state) {
    state |= iv_broken(ends.x != ends.y);
    return ends;
}

vec2 iv_sign(vec2 x, inout uint state) { return iv_steps(sign(x), state); }
vec2 iv_floor(vec2 x, inout uint state) { return iv_steps(floor(x), state); }
vec2 iv_ceil(vec2 x, inout uint state) { return iv_steps(ceil(x), state); }
vec2 iv_round(vec2 x, inout uint state) { return iv_steps(vec2(op_round(x.x), op_round(x.y)), state); }

vec2 iv_fract(vec2 x, inout uint state) {
    vec2 whole = iv_floor(x, state);
    return whole.x == whole.y ? iv_sub(x, whole) : vec2(0.0, 1.0);
}

vec2 iv_mod(vec2 a, vec2 b, inout uint state) {
    vec2 periods = iv_floor(iv_div(a, b, state), state);
    return periods.x == periods.y ? iv_sub(a, iv_mul(b, periods)) : iv_hull(b, vec2(0.0));
}

vec2 iv_truth(bool always, bool never, inout uint state) {
    return iv_steps(vec2(always, !never), state);
}

vec2 iv_less(vec2 a, vec2 b, inout uint state) { return iv_truth(a.y < b.x, a.x >= b.y, state); }
vec2 iv_less_equal(vec2 a, vec2 b, inout uint state) { return iv_truth(a.y <= b.x, a.x > b.y, state); }

vec2 iv_equal(vec2 a, vec2 b, inout uint state) {
    return iv_truth(a == b.yx && a.x == a.y, a.y < b.x || b.y < a.x, state);
}

// `state` comes in as the condition's. A branch that is not taken does not count.
vec2 iv_select(vec2 condition, vec2 yes, vec2 no, uint yes_state, uint no_state, inout uint state) {
    bool always = !iv_has_zero(condition), never = condition == vec2(0.0);
    uint undecided = IV_BROKEN | (yes_state & no_state) | ((yes_state | no_state) & ~IV_VOID);
    state |= always ? yes_state : never ? no_state : undecided;
    bool only_yes = always || (!never && (no_state & IV_VOID) != 0u);
    return only_yes ? yes : never || (yes_state & IV_VOID) != 0u ? no : iv_hull(yes, no);
}

#define IV_RISING(f, x) iv_library(vec2(f((x)[0]), f((x)[1])), IV_LIBRARY_ULPS)

// Vulkan's exp loses two ulp for each unit of its argument.
#define IV_GROWING(f, x) \
    iv_library(vec2(f((x)[0]), f((x)[1])), IV_LIBRARY_ULPS + 3.0 * min(iv_abs(x)[1], 90.0))

vec2 iv_sqrt(vec2 x, inout uint state) {
    return iv_rounded(sqrt(iv_within(x, 0.0, OP_INF, state)), 4.5);
}

vec2 iv_log(vec2 x, inout uint state) {
    state |= iv_broken(iv_has_zero(x));
    x = iv_within(x, 0.0, OP_INF, state);
    return IV_RISING(op_log, x);
}

vec2 iv_cbrt(vec2 x) { return IV_RISING(op_cbrt, x); }
vec2 iv_exp(vec2 x) { return IV_GROWING(op_exp, x); }
vec2 iv_sinh(vec2 x) { return IV_GROWING(op_sinh, x); }
vec2 iv_tanh(vec2 x) { return IV_RISING(op_tanh, x); }
vec2 iv_atan(vec2 x) { return IV_RISING(op_atan, clamp(x, -1e30, 1e30)); }
vec2 iv_asinh(vec2 x) { return IV_RISING(op_asinh, x); }

vec2 iv_cosh(vec2 x) {
    x = iv_abs(x);
    return IV_GROWING(op_cosh, x);
}

vec2 iv_asin(vec2 x, inout uint state) {
    x = iv_within(x, -1.0, 1.0, state);
    return IV_RISING(op_asin, x);
}

vec2 iv_acos(vec2 x, inout uint state) {
    x = iv_within(x, -1.0, 1.0, state).yx;
    return IV_RISING(op_acos, x);
}

vec2 iv_acosh(vec2 x, inout uint state) {
    x = iv_within(x, 1.0, OP_INF, state);
    return IV_RISING(op_acosh, x);
}

vec2 iv_atanh(vec2 x, inout uint state) {
    state |= iv_broken(!(iv_abs(x).y < 1.0));
    x = iv_within(x, -1.0, 1.0, state);
    return IV_RISING(op_atanh, x);
}

// Whether x holds 0, 1, 2 or 3 quarter turns, give or take whole turns.
bvec4 iv_quarters(vec2 x) {
    vec2 turns = iv_rounded(x * (0.5 / OP_PI), 2.0);
    vec4 quarters = vec4(0.0, 0.25, 0.5, 0.75);
    vec2 reduced = turns - floor(turns.x) + vec2(-IV_ULP, IV_ULP);
    return not(greaterThan(quarters + step(quarters, reduced.xxxx), reduced.yyyy));
}

// The ranges of the sine and of the cosine.
vec4 iv_sincos(vec2 x) {
    vec2 from = op_sincos(x.x), to = op_sincos(x.y);
    float size = max(-x.x, x.y), error = IV_ULP * (size > 12000.0 ? 2.0 * size : 4.0);
    vec2 errors = error * vec2(min(size, 1.0), 1.0);
    vec4 ends = vec4(iv_between(from.x, to.x), iv_between(from.y, to.y)) + errors.xxyy * vec4(-1.0, 1.0, -1.0, 1.0);
    bvec4 held = size < 1e6 ? iv_quarters(x) : bvec4(true);
    return mix(ends, vec4(-1.0, 1.0, -1.0, 1.0), held.wyzx);
}

vec2 iv_tan(vec2 x, inout uint state) {
    bvec4 held = iv_quarters(x);
    bool pole = held.y || held.w || !(iv_abs(x).y < 12000.0);
    state |= iv_broken(pole);
    vec2 ends = vec2(op_tan(x.x), op_tan(x.y));
    // What is left of the angle's error grows with the slope.
    vec2 slack = (1.0 + ends * ends) * IV_ULP * min(abs(x), 4.0);
    return pole ? IV_ALL : iv_rounded(ends + vec2(-slack.x, slack.y), IV_LIBRARY_ULPS);
}

vec2 iv_atan2(vec2 y, vec2 x, inout uint state) {
    bool on_cut = (x.x < 0.0 && y.x < 0.0 && y.y >= 0.0) || (iv_has_zero(x) && iv_has_zero(y));
    state |= iv_broken(on_cut);
    x = clamp(x, -1e30, 1e30);
    y = clamp(y, -1e30, 1e30);
    vec4 corners = vec4(op_atan2(y.x, x.x), op_atan2(y.x, x.y), op_atan2(y.y, x.x), op_atan2(y.y, x.y));
    return iv_rounded(on_cut ? vec2(-OP_PI, OP_PI) : iv_of_four(corners), IV_LIBRARY_ULPS);
}

vec2 iv_pow(vec2 a, vec2 b, inout uint state) {
    // A negative base has a power only at whole exponents.
    bool whole = b.x == b.y && b.x == floor(b.x), may_be_whole = !(ceil(b.x) > b.y);
    state |= iv_broken((a.x < 0.0 && !whole) || (iv_has_zero(a) && b.x <= 0.0 && b != vec2(0.0)));
    state |= a.y < 0.0 && !may_be_whole ? IV_VOID : 0u;
    vec2 base = may_be_whole ? iv_abs(a) : max(a, 0.0);
    vec2 size = iv_exp(iv_mul(b, max(IV_RISING(op_log, base), -1e30)));
    if (a.x >= 0.0 || !may_be_whole || (whole && fract(0.5 * b.x) == 0.0)) return size;
    if (whole && a.y < 0.0) return -size.yx;
    // An odd power rises through zero. As many ulps as op_pow can lose before it overflows.
    vec2 rising = iv_library(vec2(op_pow(a.x, b.x), op_pow(a.y, b.x)), 300.0);
    return whole && b.x > 0.0 ? rising : vec2(-size.y, size.y);
}

#endif
