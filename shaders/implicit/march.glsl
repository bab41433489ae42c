// The three ways of finding the first zero along a ray. Each defines `trace`.
//
// The least step grows as steps are spent, so every ray reaches the end of its box within
// MOST_STEPS. That keeps clear of watchdogs, and of the 65,535 iterations that lavapipe allows.
//
// A step that ends an inner loop leaves the ray where it was. Lavapipe 22.3 keeps running the loop
// for rays that have left it, and hands on what the last round worked out.

#include "implicit/settle.glsl"

const float GROWTH = 1.0 + 12.0 / float(MOST_STEPS);

#if defined(TRACE_INTERVAL)

// Stretches are halved down to this many pixels, and further where f may jump or end.
const float LEAF = 0.25, BROKEN_LEAF = 1.0 / 64.0;
// A tile's beam mostly stops within this many pixels of the surface.
const float FIRST_STRIDE = 32.0;

vec2 range_at(vec3 point) {
    vec2 range;
    return range_on(point, point, range) == 0u ? range : IV_ALL;
}

// A stretch is passed only when it is proved empty: by its range, or because f cannot reach zero
// from either end at any slope that it has there. If f is monotonic and changes sign, the stretch
// holds exactly one zero however long it is. Others are halved, and in the end examined.
bool trace(Ray ray, vec2 span, out Hit hit) {
    float a = span.x, stride = FIRST_STRIDE * pixel_at(a) + grain_at(ray, a), coarseness = 1.0;
    vec3 from = point_at(ray, a);
    vec2 at_a = range_at(from);
    hit = Hit(a, true, -1.0);
    for (int steps = 0; steps < MOST_STEPS && a < span.y;) {
        float b;
        vec3 to;
        vec2 at_b;
        bool suspect;
        do {
            b = min(a + stride, span.y);
            to = point_at(ray, b);
            at_b = range_at(to);
            vec2 range, slope;
            uint state = slopes_on(min(from, to), max(from, to), ray.direction, ray.direction, range, slope);

            // As if f started above zero: how high the ends lie, and how fast f can fall and rise.
            bool above = at_a.x > 0.0;
            vec2 heights = above ? vec2(at_a.x, at_b.x) : -vec2(at_a.y, at_b.y);
            vec2 rates = above ? vec2(-slope.x, slope.y) : vec2(slope.y, -slope.x);
            vec2 reaches = mix(heights / rates, vec2(NEVER), lessThanEqual(rates, vec2(0.0)));
            bool apart = state == 0u && heights.x > 0.0 && heights.y > 0.0 && reaches.x + reaches.y > 1.01 * (b - a) + grain_at(ray, a);
            bool single = state == 0u && heights.x > 0.0 && rates.y < 0.0 && !iv_has_zero(at_b);

            float leaf = coarseness * max((state == 0u ? LEAF : BROKEN_LEAF) * pixel_at(a), 4.0 * grain_at(ray, a));
            bool clear = apart || is_clear(state, range);
            suspect = !clear && (single || stride <= leaf);
            stride = clear ? 2.0 * stride : suspect ? stride : 0.5 * min(stride, b - a);
            if (clear) {
                a = b;
                from = to;
                at_a = at_b;
            }
            coarseness *= GROWTH;
        } while (++steps < MOST_STEPS && !suspect && a < span.y);

        if (suspect) {
            if (settle(ray, a, b, hit, steps)) return true;
            a = b;
            from = to;
            at_a = at_b;
            stride *= 2.0;
        }
    }
    return false;
}

#elif defined(TRACE_GRADIENT)

// |f| / |grad f| is an estimate and no bound, so a step may pass through a thin part.
bool trace(Ray ray, vec2 span, out Hit hit) {
    float a = span.x, pace = 1.0 / length(ray.direction), coarseness = 1.0;
    vec4 at_a = jet_at(point_at(ray, a));
    hit = Hit(a, true, -1.0);
    for (int steps = 0; steps < MOST_STEPS && a < span.y;) {
        float b;
        vec4 at_b;
        bool suspect;
        do {
            float estimate = abs(at_a.w) / magnitude(at_a.xyz), longest = SURFACE_SIZE / 24.0;
            estimate = isnan(at_a.w) ? longest / 8.0 : estimate < longest ? estimate : longest;
            float least = coarseness * (pixel_at(a) + 4.0 * grain_at(ray, a));
            b = min(a + max(estimate * pace, least), span.y);
            at_b = jet_at(point_at(ray, b));
            bool turns = differ_in_sign(dot(at_a.xyz, ray.direction), dot(at_b.xyz, ray.direction));
            suspect = differ_in_sign(at_a.w, at_b.w) || isnan(at_a.w) != isnan(at_b.w) || (turns && estimate < 2.0 * least);
            if (!suspect) {
                a = b;
                at_a = at_b;
                coarseness *= GROWTH;
            }
        } while (++steps < MOST_STEPS && !suspect && a < span.y);

        if (suspect) {
            if (settle(ray, a, b, hit, steps)) return true;
            a = b;
            at_a = at_b;
            coarseness *= GROWTH;
        }
    }
    return false;
}

#else

// A ray whose closest approach is within this many pixels of the surface has hit it.
const float THRESHOLD = 0.2;

// Twisting, bending and displacing make f steeper than a distance, so steps are divided by its slope.
bool trace(Ray ray, vec2 span, out Hit hit) {
    float a = span.x, b, pace = 1.0 / (length(ray.direction) * STEEPEST_SLOPE), coarseness = 1.0;
    float value = value_at(point_at(ray, a));
    bool crossed, near;
    int steps = 0;
    do {
        float threshold = THRESHOLD * pixel_at(a) + 4.0 * grain_at(ray, a);
        float stride = isnan(value) ? SURFACE_SIZE / 200.0 : abs(value) * pace;
        b = min(a + max(stride, coarseness * threshold), span.y);
        float next = value_at(point_at(ray, b));
        crossed = differ_in_sign(value, next);
        near = abs(value) < threshold * USUAL_SLOPE && abs(next) > abs(value);
        if (!crossed && !near) {
            a = b;
            value = next;
            coarseness *= GROWTH;
        }
    } while (++steps < MOST_STEPS && !crossed && !near && a < span.y);

    if (!settle(ray, a, b, hit, steps)) hit = Hit(a, false, -1.0);
    return crossed || near;
}

#endif
