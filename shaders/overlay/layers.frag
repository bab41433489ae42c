#version 450
// Blends the translucent layers of one sample that lie before what is opaque, from front to back.

#define READS_LAYERS
#include "common/view.glsl"
#include "common/samples.glsl"
#include "common/layers.glsl"

#if SAMPLES > 1
layout(set = 0, binding = 1) uniform sampler2DMS opaque_depths;
#else
layout(set = 0, binding = 1) uniform sampler2D opaque_depths;
#endif

layout(location = 0) flat in uint which_sample;
layout(location = 0) out vec4 fragment;

// A pixel's list is walked once for each layer, which needs no room to sort in.
const int MOST_VISITS = 32768;
const float OPAQUE = 1.0 - 1.0 / 512.0;

// Depth, colour and number. At equal depths the colour decides, so the order of drawing never does.
bool is_before(uvec3 a, uvec3 b) { return a.x != b.x ? a.x > b.x : a.y != b.y ? a.y > b.y : a.z > b.z; }

void main() {
    uint head = heads[pixel_index()];
    if (head == 0u) discard;
    float opaque = texelFetch(opaque_depths, ivec2(gl_FragCoord.xy), SAMPLES > 1 ? int(which_sample) : 0).r;
    vec2 place = (sample_place(SAMPLES, which_sample) - 0.5) / SLOPE_UNIT;

    vec4 sum = vec4(0.0);
    uvec3 last = uvec3(~0u), nearest = uvec3(0u);
    uint at = head;
    for (int visits = 0; visits < MOST_VISITS && at != 0u; visits++) {
        Layer layer = layers[at - 1u];
        float depth = max(layer.depth * (1.0 + dot(unpackHalf2x16(layer.slope), place)), 0.0);
        uvec3 key = uvec3(floatBitsToUint(depth), layer.color, at);
        bool shows = (layer.samples >> which_sample & 1u) != 0u && depth >= opaque;
        if (shows && is_before(last, key) && is_before(key, nearest)) nearest = key;
        at = layer.next;
        if (at == 0u && nearest.z != 0u) {
            vec4 color = unpackUnorm4x8(nearest.y);
            sum += vec4(color.rgb, 1.0) * (color.a * (1.0 - sum.a));
            at = sum.a < OPAQUE ? head : 0u;
            last = nearest;
            nearest = uvec3(0u);
        }
    }
#if SAMPLES > 1
    gl_SampleMask[0] = sample_mask(which_sample);
#endif
    fragment = sum;
}
