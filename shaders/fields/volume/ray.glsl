// The ray of a pixel, in space and in the indices of a volume.

#include "fields/volume/layout.glsl"

const float NEVER = 3e38;
// Any weight on a hole takes a sample below this.
const float HOLE = -1e7;

// Its parameter is the depth beyond the camera's target.
struct Ray {
    vec3 offset, direction;  // from the target
    vec3 origin, heading;    // the same in indices
    vec3 pace;               // 1 / heading
    float stride;            // from one sample to the next
};

Ray ray_through(vec2 pixel) {
    vec2 centred = floor(pixel) + 0.5 - 0.5 * view.picture.xy;
    vec3 offset = view.right.xyz * centred.x + view.down.xyz * centred.y;
    vec3 direction = view.forward.xyz + offset * view.down.w;
    vec3 heading = vec4(direction, 0.0) * INDEX_ROWS;
    float speed = length(heading);
    vec3 pace = 1.0 / mix(heading, vec3(1e-9 * speed), lessThan(abs(heading), vec3(1e-9 * speed)));
    return Ray(offset, direction, vec4(offset, 1.0) * INDEX_ROWS, heading, pace, STEP_IN_CELLS / speed);
}

vec3 in_space(vec3 gradient) { return (INDEX_ROWS * gradient).xyz; }

// The part of a ray that is in a box of indices, before the eye and not cut away.
vec2 span_in(Ray ray, vec3 lo, vec3 hi) {
    vec3 a = (lo - ray.origin) * ray.pace, b = (hi - ray.origin) * ray.pace;
    vec3 near = min(a, b), far = max(a, b);
    vec2 span = vec2(max(max(near.x, near.y), max(near.z, view.forward.w)), min(min(far.x, far.y), far.z));
    for (int i = 0; i < CUTS; i++) {
        float height = dot(CUT(i), vec4(ray.offset, 1.0)), rise = dot(CUT(i).xyz, ray.direction);
        if (rise > 0.0) span.y = min(span.y, -height / rise);
        else if (rise < 0.0) span.x = max(span.x, -height / rise);
        else if (height > 0.0) span.y = span.x;
    }
    return span;
}
