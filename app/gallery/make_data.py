"""Writes the gallery's terrain, point cloud and image beside this script."""

import math
import random
import struct
import zlib
from pathlib import Path

FOLDER = Path(__file__).parent


def island(side: int = 129) -> str:
    """A volcano under ridged noise. The deep sea has no data."""
    chance = random.Random(7)
    knots = [[chance.uniform(-1, 1) for _ in range(64)] for _ in range(64)]

    def noise(x: float, y: float) -> float:
        i, j = math.floor(x), math.floor(y)
        s, t = (share * share * (3 - 2 * share) for share in (x - i, y - j))
        return sum(
            knots[(j + dj) % 64][(i + di) % 64]
            * (s if di else 1 - s)
            * (t if dj else 1 - t)
            for di in (0, 1)
            for dj in (0, 1)
        )

    def height(x: float, y: float) -> str:
        radius = math.hypot(x, y) * (1 + 0.22 * noise(2 * x + 9, 2 * y + 4))
        if radius > 0.86:
            return "-9999"
        ridges, u, v = 0.0, 3 * x, 3 * y
        for octave in range(4):
            ridges += (1 - abs(noise(u, v))) ** 2 / 2.1**octave
            u, v = 1.6 * u - 1.2 * v + 5, 1.2 * u + 1.6 * v + 3
        cone = 900 * math.exp(-5 * radius) - 760 * math.exp(-((radius / 0.09) ** 2))
        return f"{cone + 420 * ridges * (1 - radius / 0.86) - 12:.1f}"

    places = [2 * k / (side - 1) - 1 for k in range(side)]
    rows = "".join(" ".join(height(x, y) for x in places) + "\n" for y in places)
    corner = "xllcenter 0\nyllcenter 0\ncellsize 40\nNODATA_value -9999"
    return f"ncols {side}\nnrows {side}\n{corner}\n{rows}"


def lorenz(count: int = 5000, step: float = 0.0002) -> str:
    """Points along one orbit of Lorenz's equations, with its speed."""
    x, y, z, rows = -8.0, 8.0, 27.0, ["x,y,z,speed\n"]
    for k in range(100 * count):
        dx, dy, dz = 10 * (y - x), x * (28 - z) - y, x * y - 8 / 3 * z
        if k % 100 == 0:
            rows.append(f"{x:.2f},{y:.2f},{z:.2f},{math.hypot(dx, dy, dz):.0f}\n")
        x, y, z = x + step * dx, y + step * dy, z + step * dz
    return "".join(rows)


def julia(width: int = 480, height: int = 300) -> bytes:
    """The escape times of z^2 - 0.8 + 0.156i, as a PNG with a palette."""

    def level(column: int, row: int) -> int:
        z = complex(column - width / 2, height / 2 - row) * 3.3 / width
        for time in range(255):
            if abs(z) > 8:
                return time
            z = z * z + complex(-0.8, 0.156)
        return 255

    def chunk(kind: bytes, body: bytes) -> bytes:
        check = struct.pack(">I", zlib.crc32(kind + body))
        return struct.pack(">I", len(body)) + kind + body + check

    palette = bytes(
        round(127.5 - 127.5 * math.cos(4.2 * math.sqrt(k / 255) + phase))
        for k in range(256)
        for phase in (-0.6, -0.2, 0.4)
    )
    rows = (bytes([0, *(level(i, j) for i in range(width))]) for j in range(height))
    return (
        b"\x89PNG\r\n\x1a\n"
        + chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, 3, 0, 0, 0))
        + chunk(b"PLTE", palette)
        + chunk(b"IDAT", zlib.compress(b"".join(rows), 9))
        + chunk(b"IEND", b"")
    )


if __name__ == "__main__":
    (FOLDER / "island.asc").write_text(island())
    (FOLDER / "lorenz.csv").write_text(lorenz())
    (FOLDER / "julia.png").write_bytes(julia())
