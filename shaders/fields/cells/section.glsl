// What the CPU says of a surface through a tetrahedral mesh.

#include "common/view.glsl"
#include "common/plot.glsl"

#define CENTRE values[0].xyz
#define UNIT (values[0].w * view.stretch.xyz)
#define SURFACE values[1]     // a plane's equation, or a value in w
#define INK values[2]
#define CUT(i) values[3 + (i)]
