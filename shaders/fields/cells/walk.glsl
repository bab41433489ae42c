// Follows a ray from tetrahedron to tetrahedron by the signs of Pluecker products (Platis 2005,
// chapter 5). Needs ray.glsl.
//
// Vertices are first moved to a frame whose third axis is the ray. The product of the ray with an
// edge is then a 2 by 2 determinant, and all cells around the edge see the same one.

#include "fields/cells/mesh.glsl"

layout(std430, set = 0, binding = 8) readonly buffer Neighbours { uvec4 neighbours[]; };

// The children of node k are 2k and 2k + 1. A leaf has cells; any other node has no count, and
// `first` is the axis along which its second child lies beyond the other.
struct Node {
    vec3 lo;
    uint first;
    vec3 hi;
    uint count;
};
layout(std430, set = 0, binding = 9) readonly buffer Tree { Node nodes[]; };

const uint OUTSIDE = 0xffffffffu;

struct Frame {
    vec3 origin;
    mat3 axes;  // two across the ray, then one that gives its parameter
};

// The face that the ray is at, anticlockwise about it, and the cell beyond.
struct Gate {
    uint cell;
    uvec3 vertices;
    vec4 a, b, c;
};

Frame frame_of(Ray ray) {
    vec3 ahead = normalize(ray.heading);
    // Askew and a little aside, so that the rays of a square view do not run in a regular mesh's faces.
    vec3 across = normalize(cross(ahead, 0.8 * normalize(view.right.xyz) + 0.6 * normalize(view.down.xyz)));
    vec3 other = cross(ahead, across);
    return Frame(ray.origin + 7e-7 * across + 3e-7 * other, mat3(across, other, ahead / length(ray.heading)));
}

vec4 seen(Frame frame, uint vertex) {
    vec4 point = points[vertex];
    precise vec3 from = point.xyz - frame.origin;
    precise vec2 across = vec2(frame.axes[0].x, frame.axes[1].x) * from.x
        + vec2(frame.axes[0].y, frame.axes[1].y) * from.y + vec2(frame.axes[0].z, frame.axes[1].z) * from.z;
    return vec4(across, dot(from, frame.axes[2]), point.w);
}

// Without a fused multiply, turning the edge round changes nothing but the sign.
float side(vec4 a, vec4 b) {
    precise float product = a.x * b.y - a.y * b.x;
    return product;
}

vec3 sides_of(vec4 a, vec4 b, vec4 c) { return vec3(side(b, c), side(c, a), side(a, b)); }

// The ray's barycentric coordinates in the gate.
vec3 weights_in(Gate gate) {
    vec3 sides = max(sides_of(gate.a, gate.b, gate.c), 1e-30);
    return sides / (sides.x + sides.y + sides.z);
}

// Its parameter and the value there.
vec2 crossing(Gate gate) { return mat3x2(gate.a.zw, gate.b.zw, gate.c.zw) * weights_in(gate); }

// Through the cell, to the face by which the ray leaves. Only the three edges of the fourth corner
// are new, and some face is always chosen, so rounding cannot lose the ray.
void advance(Frame frame, inout Gate gate) {
    uvec4 own = corners[gate.cell];
    uint apex = own.x ^ own.y ^ own.z ^ own.w ^ gate.vertices.x ^ gate.vertices.y ^ gate.vertices.z;
    vec4 d = seen(frame, apex);
    bvec3 is_left = greaterThanEqual(vec3(side(d, gate.a), side(d, gate.b), side(d, gate.c)), vec3(0.0));
    bool drops_a = is_left.y && !is_left.z, drops_b = is_left.z && !is_left.x, drops_c = !drops_a && !drops_b;
    uint dropped = drops_a ? gate.vertices.x : drops_b ? gate.vertices.y : gate.vertices.z;
    uvec4 beyond = neighbours[gate.cell] * uvec4(equal(own, uvec4(dropped)));
    gate = Gate(
        beyond.x | beyond.y | beyond.z | beyond.w,
        mix(gate.vertices, uvec3(apex), bvec3(drops_a, drops_b, drops_c)),
        drops_a ? d : gate.a,
        drops_b ? d : gate.b,
        drops_c ? d : gate.c
    );
}

// If the ray passes through this face, given anticlockwise from outside, notes where.
void try_face(vec4 a, vec4 b, vec4 c, uvec3 vertices, inout vec2 span, inout uvec3 entry) {
    vec3 sides = sides_of(a, b, c);
    float area = sides.x + sides.y + sides.z, s = dot(sides, vec3(a.z, b.z, c.z)) / area;
    if (area > 0.0 && min(min(sides.x, sides.y), sides.z) >= 0.0) span.y = s;
    if (area < 0.0 && max(max(sides.x, sides.y), sides.z) <= 0.0) {
        span.x = s;
        entry = vertices.xzy;
    }
}

// The way into the first cell that the ray meets between `from` and `to`, which may be one that it
// is in already. The cell is OUTSIDE if there is none.
Gate first_gate(Ray ray, Frame frame, float from, float to) {
    uvec4 best = uvec4(0u, 0u, 0u, OUTSIDE);
    // A bit of `trail` is set for each node on the way down whose sibling is still to come.
    uint node = 1u, trail = 1u;
    while (node != 0u && to > from) {
        Node box = nodes[node];
        vec3 a = (box.lo - frame.origin) * ray.pace, b = (box.hi - frame.origin) * ray.pace;
        vec3 near = min(a, b), far = max(a, b);
        bool is_met = max(max(near.x, near.y), max(near.z, from)) <= min(min(far.x, far.y), min(far.z, to));
        if (is_met && box.count == 0u) {
            float heading = box.first == 0u ? ray.heading.x : box.first == 1u ? ray.heading.y : ray.heading.z;
            node = 2u * node + uint(heading < 0.0);
            trail = 2u * trail + 1u;
        } else {
            for (uint k = 0u; is_met && k < box.count; k++) {
                uvec4 own = corners[box.first + k];
                vec4 p = seen(frame, own.x), q = seen(frame, own.y), r = seen(frame, own.z), s = seen(frame, own.w);
                vec2 span = vec2(NEVER, -NEVER);
                uvec3 entry = uvec3(0u);
                try_face(q, r, s, own.yzw, span, entry);
                try_face(p, s, r, own.xwz, span, entry);
                try_face(p, q, s, own.xyw, span, entry);
                try_face(p, r, q, own.xzy, span, entry);
                if (span.y > from && span.x < to) {
                    to = span.x;
                    best = uvec4(entry, box.first + k);
                }
            }
            int climb = findLSB(trail);
            node = (node >> climb) ^ 1u;
            trail = (trail >> climb) ^ 1u;
        }
    }
    return Gate(best.w, best.xyz, seen(frame, best.x), seen(frame, best.y), seen(frame, best.z));
}
