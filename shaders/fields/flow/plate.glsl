// A rectangle in space that shows a plane field. Lengths on it are counted in grains of noise.

#include "common/view.glsl"
#include "common/plot.glsl"

#define CORNER values[0].xyz
#define SIDES mat2x3(values[1].xyz, values[2].xyz)
#define GRAINS values[3].xy
#define KERNEL_LENGTH values[3].z
#define PHASE values[3].w
#define CONTRAST values[0].w
#define IMAGE_LEVEL values[1].w
