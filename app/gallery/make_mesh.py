"""Writes the gallery's mesh beside this script: a herringbone gear with coloured vertices."""

import math
import struct
from pathlib import Path

TEETH, PER_TOOTH, RINGS = 11, 12, 13
AROUND = TEETH * PER_TOOTH
BRASS, STEEL = (226, 172, 84), (110, 150, 190)
# The radius and height of the top, the bore and the bottom, in that order.
HUB = [(0.72, 0.3), (0.66, 0.2), (0.44, 0.2), (0.4, 0.42), (0.24, 0.42)]
HUB += [(radius, -height) for radius, height in reversed(HUB)]


def vertex(radius: float, angle: float, height: float, color: tuple[int, ...]) -> bytes:
    place = (radius * math.cos(angle), height, -radius * math.sin(angle))
    return struct.pack("<3f3B", *place, *color)


def gear() -> bytes:
    vertices = []
    for step in range(AROUND):
        angle = math.tau * step / AROUND
        tooth = math.tanh(1.6 * math.sin(TEETH * angle))
        for ring in range(RINGS):
            level = 2 * ring / (RINGS - 1) - 1
            twist = 0.22 * (1 - abs(level))
            vertices.append(vertex(0.9 + 0.11 * tooth, angle + twist, 0.3 * level, BRASS))
        for radius, height in HUB:
            vertices.append(vertex(radius, angle, height, BRASS if radius > 0.7 else STEEL))

    loop = RINGS + len(HUB)
    faces = [
        struct.pack("<B4H", 4, *((i + di) % AROUND * loop + (j + dj) % loop for di, dj in turn))
        for turn in [((0, 0), (1, 0), (1, 1), (0, 1))]
        for i in range(AROUND)
        for j in range(loop)
    ]
    header = [
        "ply",
        "format binary_little_endian 1.0",
        f"element vertex {len(vertices)}",
        *(f"property float {axis}" for axis in "xyz"),
        *(f"property uchar {channel}" for channel in ("red", "green", "blue")),
        f"element face {len(faces)}",
        "property list uchar ushort vertex_indices",
        "end_header\n",
    ]
    return "\n".join(header).encode() + b"".join(vertices + faces)


if __name__ == "__main__":
    (Path(__file__).parent / "gear.ply").write_bytes(gear())
