// Where the samples of a pixel lie. Beyond eight, each stands for every eighth.

// Vulkan's standard places of 1, 2, 4 and 8 samples, in sixteenths of a pixel.
const vec2 PLACES[15] = vec2[](
    vec2(8, 8),
    vec2(12, 12), vec2(4, 4),
    vec2(6, 2), vec2(14, 6), vec2(2, 10), vec2(10, 14),
    vec2(9, 5), vec2(7, 11), vec2(13, 9), vec2(5, 3), vec2(3, 13), vec2(1, 7), vec2(11, 15), vec2(15, 1));

// From the pixel's corner.
vec2 sample_place(int count, uint which) { return PLACES[count == 1 ? 0 : count - 1 + int(which)] / 16.0; }

int sample_mask(uint which) { return int(0x01010101u << which); }
