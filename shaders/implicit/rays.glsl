// The rays of a picture, and the tiles of it that are worth tracing. Needs view.glsl.
//
// A ray is counted from the plane through the camera's target, so that close-ups keep their precision.

const float NEVER = 3e38;

// From the middle of the picture to the corner of the part that is being drawn, and that part's size.
vec2 part_corner() { return round(view.picture.xy * (1.0 - (1.0 + view.tile.zw) / view.tile.xy) * 0.5) - 0.5 * view.picture.xy; }
uvec2 part_size() { return uvec2(round(view.picture.xy / view.tile.xy)); }

uvec2 tile_counts() { return (part_size() + TILE - 1u) / TILE; }
uint tile_index(uvec2 tile) { return tile.y * tile_counts().x + tile.x; }
