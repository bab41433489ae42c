// Decides whether a stretch of a ray really holds a zero, and finds it. kinds/implicit/roots.rs
// does the same in f64.

struct Hit {
    float s;
    // False where f only touches zero. Its gradient vanishes or jumps there.
    bool crosses;
    // The way along the ray in which f has values beside the zero: -1 or 1.
    float aside;
};

// MAY_JUMP is true for a formula with a choice or a step in it.

const int MOST_REFINEMENTS = 32;
// How closely a zero is found, in pixels. Where the gradient is small, curvatures need every digit.
#ifdef PAINT_VALUE
const float PRECISION = 0.0;
#else
const float PRECISION = 2e-3;
#endif

// The value, its slope along the ray, and its steepest slope.
vec3 probe(Ray ray, float s) {
    vec4 jet = jet_at(point_at(ray, s));
    return vec3(jet.w, dot(jet.xyz, ray.direction), dot(abs(jet.xyz), vec3(1.0)));
}

bool differ_in_sign(float a, float b) { return (a > 0.0 && b <= 0.0) || (a <= 0.0 && b > 0.0); }

// Whether |f| has stopped falling since `inner`, or has jumped up.
bool is_past_bottom(vec3 inner, vec3 here, float falling) {
    return !(here.y * falling > 0.0) || (MAY_JUMP && abs(here.x) > 2.0 * abs(inner.x));
}

// Closes in on the first of three events after `a`: a change of sign, the end of f's domain, or the
// bottom of a valley of |f|. What it finds there may still be a pole, a jump or a near miss.
bool settle(Ray ray, float a, float b, out Hit hit, inout int steps) {
    vec3 at_a = probe(ray, a), at_b = probe(ray, b);
    // Beyond a jump, |f| may rise from zero where nothing led down to it.
    bool rises = !differ_in_sign(at_a.x, at_b.x) && !(at_a.x * at_a.y < 0.0) && at_b.x * at_b.y > 0.0;
    bool backward = isnan(at_a.x) || (MAY_JUMP && rises);
    vec2 ends = backward ? vec2(b, a) : vec2(a, b);
    vec3 inner = backward ? at_b : at_a, outer = backward ? at_a : at_b;
    // Slopes times this are positive where |f| falls on the way.
    float falling = (inner.x > 0.0) == backward ? 1.0 : -1.0;
    bool crosses = differ_in_sign(inner.x, outer.x);
    bool valley = !crosses && inner.y * falling > 0.0 && is_past_bottom(inner, outer, falling);
    bool was_valley = valley && !isnan(outer.x);
    hit = Hit(a, crosses, backward ? 1.0 : -1.0);
    if (isnan(inner.x) || !(crosses || valley || isnan(outer.x))) return false;

    float grain = grain_at(ray, a), close = max(PRECISION * pixel_at(a), grain);
    float guess = mix(a, b, inner.x / (inner.x - outer.x)), last_step = 0.0, next;
    bool converged;
    int k = 0;
    do {
        bool trusted = crosses && (guess - ends.x) * (guess - ends.y) < 0.0;
        float s = trusted ? guess : 0.5 * (ends.x + ends.y);
        vec3 here = probe(ray, s);
        next = s - here.x / here.y;
        // A step far shorter than the last leaves an error that is as much shorter again. Beside a
        // pole Newton's steps are short too, but they lead away.
        float enough = trusted ? max(min(0.01 * last_step, 0.2 * pixel_at(a)), close) : close;
        converged = crosses && abs(next - s) < enough && here.y * falling > 0.0;
        if (converged) break;

        bool flipped = differ_in_sign(inner.x, here.x);
        if (flipped || isnan(here.x) || (valley && !crosses && is_past_bottom(inner, here, falling))) {
            ends.y = s;
            outer = here;
            crosses = flipped;
        } else {
            ends.x = s;
            inner = here;
        }
        last_step = abs(next - s);
        guess = next;
    } while (++k < MOST_REFINEMENTS && abs(ends.y - ends.x) > grain);
    steps += k;
    hit.s = converged ? next : ends.x;
    hit.crosses = crosses && !was_valley;

    vec3 from = point_at(ray, ends.x), to = point_at(ray, ends.y);
    vec2 range;
    uint state = range_on(min(from, to), max(from, to), range);
    float reach = 8.0 * grain + (crosses ? 0.03 * pixel_at(a) : 0.0);
    bool arrives = inner.y * falling > 0.0 && abs(inner.x) <= inner.z * reach;
    bool leaves = MAY_JUMP && crosses && outer.y * falling > 0.0 && abs(outer.x) <= outer.z * reach;
    // Rounding may put a jump just outside the box that intervals were asked about.
    bool is_sure = iv_has_zero(range) || (crosses && (!MAY_JUMP || arrives));
    return converged || (state == 0u ? is_sure : arrives || leaves);
}
