// The camera that levels and culling go by, which differs from the view while it is frozen. The twin
// of tessellation/gauge.rs. Points are offsets from its own target.

struct Gauge {
    vec4 eye;        // then 1 in a perspective view, and 0 in an orthographic one
    vec4 right;      // a unit vector, then the largest step along it per unit of depth that is in view
    vec4 up;         // the same
    vec4 forward;    // a unit vector, then the depth of the near plane
    vec4 planes[5];  // of the frustum: a point is inside where dot(plane, (point, 1)) >= 0
    vec4 scale;      // tolerances per unit at depth 1, the cosine of the corners, then what is in view there
};

// For the edge measures.
struct Rule {
    vec4 numbers;    // the threshold or the fixed level, the exponent, the far limit and the scene's radius
    vec4 light;      // toward the main light, then the distance to the target
    uvec4 switches;  // the measure, then whether distance, silhouettes and light reduce levels
};

layout(std430, set = 0, binding = 7) readonly buffer Deciding {
    Gauge gauge;
    Rule rule;
    // For each chart, the sign of dot(normal, sight) on the faces that are hidden, and on those that
    // count as back faces. Zero where there are none, and empty where no chart has any.
    vec2 sides[];
} deciding;

// Depth may be off by this many tolerances.
const float DEPTH_ALLOWANCE = 4.0;
// Stands in for infinity, and can be squared.
const float HUGE = 1e18;

struct Box {
    vec3 lo, hi;
};

const Box NOWHERE = Box(vec3(HUGE), vec3(-HUGE)), EVERYWHERE = Box(vec3(-HUGE), vec3(HUGE));

Box intersection(Box a, Box b) { return Box(max(a.lo, b.lo), min(a.hi, b.hi)); }
bool is_empty(Box box) { return any(greaterThan(box.lo, box.hi)); }
vec3 support(Box box, vec3 direction) { return mix(box.lo, box.hi, greaterThan(direction, vec3(0.0))); }

vec2 sides_of(uint chart) {
    return chart < uint(deciding.sides.length()) ? deciding.sides[chart] : vec2(0.0);
}

// Right, up and forward.
vec3 in_view_axes(Gauge gauge, vec3 step) {
    return step * mat3(gauge.right.xyz, gauge.up.xyz, gauge.forward.xyz);
}

// The unit vector along which a point is seen.
vec3 sight_of(Gauge gauge, vec3 point) {
    return gauge.eye.w > 0.0 ? normalize(point - gauge.eye.xyz) : gauge.forward.xyz;
}

bool is_outside(Gauge gauge, Box box) {
    bool outside = false;
    for (int k = 0; k < 5; k++) {
        outside = outside || dot(gauge.planes[k], vec4(support(box, gauge.planes[k].xyz), 1.0)) < 0.0;
    }
    return outside;
}

// The least depth that a point in view can have at a distance from the eye.
float depth_at(Gauge gauge, float distance) {
    return gauge.eye.w > 0.0 ? max(distance * gauge.scale.y, gauge.forward.w) : 1.0;
}

float distance_to(Gauge gauge, Box box) {
    return distance(gauge.eye.xyz, clamp(gauge.eye.xyz, box.lo, box.hi));
}

// For each coordinate, the most pixels across that a step along it spans per pixel of its length.
vec3 sideways(vec4 axis, vec3 forward, vec3 centre, vec3 size, float nearest) {
    vec2 edges = dot(axis.xyz, centre) + vec2(-0.5, 0.5) * dot(abs(axis.xyz), size);
    float farthest = 2.0 * dot(forward, centre) - nearest;
    vec2 slopes = edges / vec2(edges.x < 0.0 ? nearest : farthest, edges.y > 0.0 ? nearest : farthest);
    slopes = nearest > 0.0 ? clamp(slopes, -axis.w, axis.w) : vec2(-axis.w, axis.w);
    return max(abs(axis.xyz - slopes.x * forward), abs(axis.xyz - slopes.y * forward));
}

// For each coordinate, the most tolerances that a model unit along it can span in a box.
vec3 weights_in(Gauge gauge, Box box) {
    vec3 forward = gauge.forward.xyz, centre = 0.5 * (box.lo + box.hi) - gauge.eye.xyz, size = box.hi - box.lo;
    float nearest = dot(forward, support(box, -forward) - gauge.eye.xyz);
    float depth = depth_at(gauge, max(distance_to(gauge, box), nearest / gauge.scale.y));
    vec3 x = sideways(gauge.right, forward, centre, size, nearest), y = sideways(gauge.up, forward, centre, size, nearest);
    return max(sqrt(x * x + y * y), abs(forward) / DEPTH_ALLOWANCE) * (gauge.scale.x / depth);
}
