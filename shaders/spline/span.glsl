// A Bezier span on the unit square, from its control points.

struct Span {
    vec4 share;  // where it starts in its face's domain, and how far it reaches
    uint first_point;
    float knot_area;
    float squeeze;  // by how much uneven weights may crowd its turns
    uint poles;     // where four points say which sides are one point, or else 0
};

layout(std430, set = 0, binding = 4) readonly buffer Spans {
    Span spans[];
};

// Homogeneous and relative to `plot.origin`, u running fastest.
layout(std430, set = 0, binding = 5) readonly buffer Points {
    vec4 points[];
};

const int ORDER = (DEGREE_U > DEGREE_V ? DEGREE_U : DEGREE_V) + 1;
#define Weights float[ORDER]

// Zero beyond degree n. Swapping t for 1 - t gives the same bits in reverse.
Weights bernstein(int n, float t) {
    precise Weights ts, ss, b;
    ts[0] = ss[0] = 1.0;
    for (int i = 1; i < ORDER; i++) {
        ts[i] = ts[i - 1] * t;
        ss[i] = ss[i - 1] * (1.0 - t);
    }
    for (int i = 0; i < ORDER; i++) b[i] = 0.0;
    float binomial = 1.0;
    for (int i = 0; 2 * i <= n; i++) {
        b[i] = binomial * (ts[i] * ss[n - i]);
        b[n - i] = binomial * (ts[n - i] * ss[i]);
        binomial = round(binomial * float(n - i) / float(i + 1));
    }
    return b;
}

// From weights of degree n - 1 to the derivatives of the matching ones of degree n.
Weights slopes(int n, Weights lower) {
    Weights d;
    for (int i = 0; i < ORDER; i++) d[i] = float(n) * ((i > 0 ? lower[max(i - 1, 0)] : 0.0) - lower[i]);
    return d;
}

const int NET_POINTS = (DEGREE_U + 1) * (DEGREE_V + 1);

vec4 stored_point(uint index) { return RATIONAL ? points[index] : vec4(points[index].xyz, 1.0); }

// A shader that takes many samples of one small span reads its points once.
#if defined(SAMPLES_OFTEN) && (DEGREE_U + 1) * (DEGREE_V + 1) <= 16
vec4 net[NET_POINTS];

void choose_span(uint span) {
    span_index = span;
    for (int k = 0; k < NET_POINTS; k++) net[k] = stored_point(spans[span].first_point + uint(k));
}

vec4 control_point(uint first, int i, int j) { return net[j * (DEGREE_U + 1) + i]; }
#else
void choose_span(uint span) { span_index = span; }

vec4 control_point(uint first, int i, int j) { return stored_point(first + uint(j * (DEGREE_U + 1) + i)); }
#endif

// Sums from both ends toward the middle, so that two spans get the same bits on a shared border,
// whichever way each of them runs.
vec4 blend(Weights across, Weights along) {
    uint first = spans[span_index].first_point;
    precise vec4 rows[DEGREE_V + 1];
    for (int j = 0; j <= DEGREE_V; j++) {
        rows[j] = DEGREE_U % 2 == 0 ? across[DEGREE_U / 2] * control_point(first, DEGREE_U / 2, j) : vec4(0.0);
        for (int i = 0; 2 * i < DEGREE_U; i++) {
            rows[j] += across[i] * control_point(first, i, j) + across[DEGREE_U - i] * control_point(first, DEGREE_U - i, j);
        }
    }
    precise vec4 sum = DEGREE_V % 2 == 0 ? along[DEGREE_V / 2] * rows[DEGREE_V / 2] : vec4(0.0);
    for (int j = 0; 2 * j < DEGREE_V; j++) sum += along[j] * rows[j] + along[DEGREE_V - j] * rows[DEGREE_V - j];
    return sum;
}

vec3 span_offset(vec4 point) {
    // Dividing even where the weights are 1 keeps a border alike on a rational and a plain span.
    precise vec3 offset = point.xyz / point.w + plot.origin.xyz;
    return offset;
}

vec3 offset_at(vec2 at) {
    return span_offset(blend(bernstein(DEGREE_U, at.x), bernstein(DEGREE_V, at.y)));
}

struct SpanJet {
    vec3 offset, du, dv, duu, duv, dvv;
};

// Compilers drop the parts that go unused.
SpanJet span_jet(vec2 at) {
    Weights bu = bernstein(DEGREE_U, at.x), bv = bernstein(DEGREE_V, at.y);
    Weights du = slopes(DEGREE_U, bernstein(DEGREE_U - 1, at.x)), dv = slopes(DEGREE_V, bernstein(DEGREE_V - 1, at.y));
    Weights duu = slopes(DEGREE_U, slopes(DEGREE_U - 1, bernstein(DEGREE_U - 2, at.x)));
    Weights dvv = slopes(DEGREE_V, slopes(DEGREE_V - 1, bernstein(DEGREE_V - 2, at.y)));

    uint first = spans[span_index].first_point;
    vec4 corner = control_point(first, 0, 0), zero = vec4(0.0);
    vec4 s = zero, su = zero, sv = zero, suu = zero, suv = zero, svv = zero;
    for (int j = 0; j <= DEGREE_V; j++) {
        vec4 row = zero, row_u = zero, row_uu = zero;
        for (int i = 0; i <= DEGREE_U; i++) {
            // Measured from a corner, a small span far from the origin does not cancel.
            vec4 point = control_point(first, i, j);
            point.xyz -= corner.xyz / corner.w * point.w;
            row += bu[i] * point, row_u += du[i] * point, row_uu += duu[i] * point;
        }
        s += bv[j] * row, su += bv[j] * row_u, suu += bv[j] * row_uu;
        sv += dv[j] * row, suv += dv[j] * row_u, svv += dvv[j] * row;
    }
    if (!RATIONAL) return SpanJet(span_offset(corner) + s.xyz, su.xyz, sv.xyz, suu.xyz, suv.xyz, svv.xyz);

    vec3 p = s.xyz / s.w, pu = (su.xyz - su.w * p) / s.w, pv = (sv.xyz - sv.w * p) / s.w;
    return SpanJet(span_offset(corner) + p, pu, pv, (suu.xyz - 2.0 * su.w * pu - suu.w * p) / s.w,
                   (suv.xyz - su.w * pv - sv.w * pu - suv.w * p) / s.w,
                   (svv.xyz - 2.0 * sv.w * pv - svv.w * p) / s.w);
}

mat2x3 tangents_at(vec2 at) {
    SpanJet jet = span_jet(at);
    return mat2x3(jet.du, jet.dv);
}

vec4 share_map() {
    return spans[span_index].share.zwxy;
}

struct SpanValues {
    float gaussian, mean, area, height;
};

SpanValues span_values(vec2 at, vec3 offset) {
    SpanJet jet = span_jet(at);
    vec3 undo = 1.0 / view.stretch.xyz;
    jet = SpanJet(offset, jet.du * undo, jet.dv * undo, jet.duu * undo, jet.duv * undo, jet.dvv * undo);
    float wide = length(jet.du), tall = length(jet.dv);
    vec3 across = cross(jet.du / wide, jet.dv / tall);
    float sine = length(across), cosine = dot(jet.du / wide, jet.dv / tall);
    // The second fundamental form on unit tangents.
    vec3 form = across / sine * mat3(jet.duu / wide / wide, jet.duv / wide / tall, jet.dvv / tall / tall);
    return SpanValues((form.x * form.z - form.y * form.y) / (sine * sine),
                      (0.5 * (form.x + form.z) - form.y * cosine) / (sine * sine),
                      wide * tall * sine / spans[span_index].knot_area, height_of(offset));
}
