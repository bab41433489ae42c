// Normals, soft shadows and ambient occlusion, all from f itself.

// `reach` is the step of the two methods that take differences.
vec3 gradient_at(vec3 point, float reach) {
#if defined(NORMALS_TETRAHEDRON)
    vec3 sum = vec3(0.0);
    for (int k = 0; k < 4; k++) {
        vec2 signs = vec2(k & 1, k >> 1) * 2.0 - 1.0;
        vec3 corner = vec3(signs, signs.x * signs.y);
        sum += corner * value_at(point + reach * corner);
    }
    return sum;
#elif defined(NORMALS_CENTRAL)
    vec3 sum;
    for (int k = 0; k < 3; k++) {
        vec3 aside = mat3(reach)[k];
        sum[k] = value_at(point + aside) - value_at(point - aside);
    }
    return sum;
#else
    return jet_at(point).xyz;
#endif
}

// About the distance to the surface: positive on the given side of it.
float clearance(vec3 point, float side) {
#ifdef DISTANCE_FIELD
    float room = side * value_at(point) / USUAL_SLOPE;
#else
    vec4 jet = jet_at(point);
    float room = side * jet.w / magnitude(jet.xyz);
#endif
    return isnan(room) ? SURFACE_SIZE : room;
}

const int SHADOW_STEPS = 96;
// The tangent of a light's angular radius.
const float SOFTNESS = 0.08;

// How much of a light arrives: the narrowest angle at which the way to it passes the surface.
float exposure_to(int which, vec3 offset, vec3 normal, float side, float pixel) {
    vec3 light = toward_light(which, offset);
    float facing = dot(normal, light), size = SURFACE_SIZE;
    offset += normal * (2.0 * pixel);
    vec3 point = to_model(offset);
    float end = facing > 0.0 ? span_in_box(offset, light, vec3(0.0)).y : 0.0;
#ifdef POINT_LIGHTS
    if (view.light_directions[which].w > 0.0) end = min(end, distance(offset, view.light_directions[which].xyz));
#endif
    float narrowest = 1.0, t = 4.0 * pixel, pace = 1.0;
#ifdef DISTANCE_FIELD
    pace = USUAL_SLOPE / STEEPEST_SLOPE;
#endif
    // The surface's own plane is no obstacle, however low the light.
    float cone = clamp(facing, 0.02, SOFTNESS);
    for (int k = 0; k < SHADOW_STEPS && t < end && narrowest > 0.0; k++) {
        float room = clearance(point + light * t, side);
        narrowest = min(narrowest, room / (cone * t));
        // Not clamp(), which is undefined once the least step has outgrown the longest.
        t += min(max(room * pace, max(pixel, 0.03 * t)), max(size / 24.0, pixel));
    }
    return smoothstep(0.0, 1.0, narrowest);
}

const int OCCLUSION_SAMPLES = 12;
#ifdef DISTANCE_FIELD
const float ALLOWANCE = 1.0;
#else
// |f| / |grad f| falls short of the distance even where nothing is in the way.
const float ALLOWANCE = 1.6;
#endif

// The share of the sky that is open: how much room there is along a spiral of rays, out to a tenth
// of the surface's size, against the room that a plane would leave.
float openness_at(vec3 offset, vec3 normal, float side, float pixel) {
    // Any tangent would jump somewhere, so the spiral lies on a fixed sphere that rests on the point.
    float reach = min(0.1 * SURFACE_SIZE, 150.0 * pixel), sum = 0.0;
    for (int k = 0; k < OCCLUSION_SAMPLES; k++) {
        float share = (float(k) + 0.5) / float(OCCLUSION_SAMPLES), z = 2.0 * fract(0.618034 * float(k) + 0.3) - 1.0;
        vec3 aside = vec3(sqrt(1.0 - z * z) * op_sincos(4.743 * float(k)), z);
        vec3 away = reach * share * (normal + 0.6 * aside);
        vec3 at = offset + away;
        bool in_box = at == clamp(at, plot.clip_lo.xyz, plot.clip_hi.xyz);
        sum += in_box ? clamp(ALLOWANCE * clearance(to_model(at), side) / dot(away, normal), 0.0, 1.0) : 1.0;
    }
    return sum / float(OCCLUSION_SAMPLES);
}
