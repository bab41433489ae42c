"""Writes the gallery's cells beside this script: two vortex rings in three quarters of a drum."""

import math
import struct
from pathlib import Path

RADII, ANGLES, HEIGHTS = 8, 31, 13
INNER, GAP, HEIGHT = 0.7, 1.0, 1.6


def node(i: int, j: int, k: int) -> tuple[tuple[float, ...], tuple[float, ...], float]:
    """The place, the velocity and the stream function."""
    across, angle, up = i / (RADII - 1), 1.5 * math.pi * j / (ANGLES - 1), k / (HEIGHTS - 1)
    radius, a, b = INNER + GAP * across, math.pi * across, math.tau * up
    outward = -math.sin(a) * math.cos(b) * math.tau / HEIGHT / radius
    rising = math.cos(a) * math.sin(b) * math.pi / GAP / radius
    # The swirl turns back part of the way round, so the flow rests where that meets a ring's core.
    swirl = 0.6 + 0.9 * math.cos(angle * 0.65)
    cos, sin = math.cos(angle), math.sin(angle)
    velocity = (outward * cos - swirl * sin, outward * sin + swirl * cos, rising)
    return (radius * cos, radius * sin, HEIGHT * up), velocity, math.sin(a) * math.sin(b)


def drum() -> bytes:
    nodes = [node(i, j, k) for k in range(HEIGHTS) for j in range(ANGLES) for i in range(RADII)]
    head = "# vtk DataFile Version 3.0\nVortex rings\nBINARY\nDATASET STRUCTURED_GRID\n"
    parts = [
        f"{head}DIMENSIONS {RADII} {ANGLES} {HEIGHTS}\nPOINTS {len(nodes)} float\n".encode(),
        *(struct.pack(">3f", *place) for place, _, _ in nodes),
        f"\nPOINT_DATA {len(nodes)}\nVECTORS velocity float\n".encode(),
        *(struct.pack(">3f", *velocity) for _, velocity, _ in nodes),
        b"\nSCALARS stream float\nLOOKUP_TABLE default\n",
        *(struct.pack(">f", stream) for _, _, stream in nodes),
        b"\n",
    ]
    return b"".join(parts)


if __name__ == "__main__":
    (Path(__file__).parent / "drum.vtk").write_bytes(drum())
