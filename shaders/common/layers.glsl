// A linked list of translucent fragments for each pixel. See render/layers.rs. Needs view.glsl.

#ifdef READS_LAYERS
#define LAYER_ACCESS readonly
#else
#define LAYER_ACCESS
#endif

struct Layer {
    uint color;    // with its opacity
    uint samples;  // those that it covers
    float depth;   // at the pixel's centre
    uint slope;    // the depth's relative change over a pixel each way, as two halves
    uint next;
};

// Layers are numbered from 1, and 0 ends a list.
layout(std430, set = 0, binding = 20) LAYER_ACCESS buffer Heads {
    uint layer_count;
    uint heads[];
};
layout(std430, set = 0, binding = 21) LAYER_ACCESS buffer Layers {
    Layer layers[];
};

// It keeps slopes within the range of a half.
const float SLOPE_UNIT = 4096.0;

uint pixel_index() { return uint(gl_FragCoord.y) * uint(round(view.picture.x / view.tile.x)) + uint(gl_FragCoord.x); }

#ifndef READS_LAYERS
// Call this before any discard.
vec2 depth_slope() { return vec2(dFdx(gl_FragCoord.z), dFdy(gl_FragCoord.z)) / max(gl_FragCoord.z, 1e-30); }

// It counts those that find no room too, so that the next attempt can make enough.
void add_layer(vec4 color, uint samples, float depth, vec2 slope) {
    uint index = atomicAdd(layer_count, 1u);
    if (index >= uint(layers.length())) return;
    uint next = atomicExchange(heads[pixel_index()], index + 1u);
    layers[index] = Layer(packUnorm4x8(color), samples, depth, packHalf2x16(clamp(slope, -1.0, 1.0) * SLOPE_UNIT), next);
}

void add_fragment(vec4 color, vec2 slope) { add_layer(color, uint(gl_SampleMaskIn[0]), gl_FragCoord.z, slope); }
#endif
