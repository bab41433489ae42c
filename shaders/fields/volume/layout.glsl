// What the CPU says of a volume. Nodes lie at whole indices, and a value is a share of their range.

#include "common/view.glsl"
#include "common/plot.glsl"

#define INDEX_ROWS mat3x4(values[0], values[1], values[2])  // from an offset to indices
#define OCCUPIED_LO values[3].xyz
#define OCCUPIED_HI values[4].xyz
#define LAST_NODE values[5].xyz
#define STEP_IN_CELLS values[3].w
#define DENSITY values[4].w
#define BRICK values[5].w         // its side in cells
#define TABLE_RANGE values[6].xy  // the share at the table's start, and entries per share
#define FAR_SIDE values[6].z      // where the first slab ends along a ray
#define SLAB values[6].w
#define RECTANGLE values[7]       // in pixels
#define LEVELS values[8]
#define SLICE(i) values[9 + (i)]
#define CUT(i) values[9 + SLICES + (i)]
