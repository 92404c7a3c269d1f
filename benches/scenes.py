"""Generates the benchmark's own scenes: a textured interior, two scenes with cut-out leaves, and large files.

Takes a file to write, whose name says which: interior.obj, landscape.obj, forest.obj, or triangles-N.stl,
triangles-N.ply or points-N.ply for a count N.
"""

import sys
from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import product
from pathlib import Path

import numpy
from numpy.typing import NDArray
from PIL import Image

Floats = NDArray[numpy.float64]
Surface = Callable[[Floats, Floats], tuple[Floats | float, Floats | float, Floats | float]]
TURN = 2 * numpy.pi


class Obj:
    """Collects grids of quads by material, and writes them with their textures."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.library = ""
        self.grids: dict[str, list[tuple[Floats, Floats]]] = defaultdict(list)

    def material(self, name: str, color: Floats, gloss: Floats | None = None) -> None:
        self.library += f"newmtl {name}\nKd 1 1 1\n"
        for statement, texels in ("map_Kd", color), ("map_Ks", gloss):
            if texels is not None:
                file = f"{self.path.stem}-{name}-{statement}.png"
                Image.fromarray((texels.clip(0, 1) * 255).astype(numpy.uint8)).save(self.path.with_name(file))
                self.library += f"{statement} {file}\n"
        if gloss is not None:
            self.library += "Ks 0.5 0.5 0.5\nNs 32\n"
        if color.shape[2] == 4:
            self.library += f"map_d {self.path.stem}-{name}-map_Kd.png\n"

    def surface(self, material: str, place: Surface, cells: tuple[int, int], repeats: tuple[float, float]) -> None:
        """Samples `place` over the unit square."""
        u, v = numpy.meshgrid(*(numpy.linspace(0, 1, count + 1) for count in cells))
        points = numpy.dstack(numpy.broadcast_arrays(*place(u, v)))
        self.grids[material].append((points, numpy.dstack([u, v]) * repeats))

    def save(self) -> None:
        self.path.with_suffix(".mtl").write_text(self.library)
        lines, count = [f"mtllib {self.path.stem}.mtl"], 0
        for material, grids in self.grids.items():
            lines.append(f"usemtl {material}")
            for points, uvs in grids:
                normals = numpy.cross(numpy.gradient(points, axis=1), numpy.gradient(points, axis=0))
                normals /= numpy.linalg.norm(normals, axis=2, keepdims=True) + 1e-30
                for keyword, values in ("v", points), ("vt", uvs), ("vn", normals):
                    lines += [f"{keyword} " + " ".join(f"{x:.4f}" for x in row) for row in numpy.concatenate(values)]
                for quad in quads(*points.shape[:2]) + count + 1:
                    lines.append("f " + " ".join(f"{corner}/{corner}/{corner}" for corner in quad))
                count += points.size // 3
        self.path.write_text("\n".join(lines) + "\n")


def quads(rows: int, columns: int) -> NDArray[numpy.int64]:
    first = numpy.arange(rows * columns).reshape(rows, columns)[:-1, :-1].reshape(-1, 1)
    return numpy.hstack([first, first + 1, first + columns + 1, first + columns])


def noise(random: numpy.random.Generator, side: int = 1024) -> Floats:
    """Repeating noise around 0, with detail at every scale."""
    frequency = numpy.hypot(*numpy.meshgrid(numpy.fft.rfftfreq(side), numpy.fft.fftfreq(side)))
    field = numpy.fft.irfft2(numpy.fft.rfft2(random.normal(size=(side, side))) / (frequency + 0.004))
    return numpy.atleast_3d(field / field.std())


def tiles(random: numpy.random.Generator, color: tuple[float, float, float], across: int, down: int) -> Floats:
    y, x = numpy.mgrid[:1024, :1024] / 1024
    joints = ((x * across + numpy.floor(y * down) / 2) % 1 < 0.04) | (y * down % 1 < 0.06)
    return numpy.where(joints[..., None], 0.3, numpy.array(color)) * (1 + 0.12 * noise(random))


def interior(path: Path) -> None:
    """A vaulted hall with rows of columns and hangings: 71,168 triangles, with maps of 1024 by 1024."""
    obj, random = Obj(path), numpy.random.default_rng(1)
    obj.material("floor", tiles(random, (0.7, 0.65, 0.6), 4, 4), tiles(random, (0.8, 0.8, 0.8), 4, 4))
    obj.material("wall", tiles(random, (0.75, 0.45, 0.35), 8, 16))
    obj.material("vault", tiles(random, (0.8, 0.78, 0.7), 8, 8))
    obj.material("column", tiles(random, (0.85, 0.82, 0.75), 2, 6), tiles(random, (0.6, 0.6, 0.6), 2, 6))
    obj.material("cloth", tiles(random, (0.2, 0.3, 0.7), 32, 32))
    obj.surface("floor", lambda u, v: (30 * u - 15, 0, 8 - 16 * v), (32, 16), (10, 5))
    obj.surface("vault", lambda u, v: (30 * u - 15, 8 + 3 * numpy.sin(v * TURN / 2), 16 * v - 8), (64, 48), (8, 5))

    def walls(side: int) -> None:
        obj.surface("wall", lambda u, v: (side * (15 - 30 * u), 8 * v, 8 * side), (32, 8), (10, 3))
        obj.surface("wall", lambda u, v: (15 * side, 11 * v, side * (16 * u - 8)), (16, 8), (5, 4))

    def bay(x: float, z: float) -> None:
        def column(u: Floats, v: Floats) -> tuple[Floats, Floats, Floats]:
            radius = 0.4 + 0.02 * numpy.cos(12 * TURN * u) + 0.3 * (2 * v - 1) ** 16
            return x + radius * numpy.sin(TURN * u), 10 * v, z + radius * numpy.cos(TURN * u)

        def hanging(u: Floats, v: Floats) -> tuple[Floats, Floats, Floats]:
            return x + 0.6 + 2.3 * u, 4 + 5 * v, z + 0.25 * (1 - v) * numpy.sin(4 * TURN * u)

        obj.surface("column", column, (72, 20), (2, 4))
        obj.surface("cloth", hanging, (32, 16), (1, 2))

    for side in -1, 1:
        walls(side)
        for step in range(8):
            bay(3.5 * step - 13.5, 5 * side)
    obj.save()


def blocks(random: numpy.random.Generator, side: int) -> NDArray[numpy.int64]:
    """Hills and trees as a grid of cubes. Each is 0 for air, or else its cell of the atlas, plus one."""
    x, y, z = numpy.ogrid[:side, :48, :side]
    ground = (18 + 9 * numpy.sin(x / 19) * numpy.cos(z / 23) + 2 * numpy.sin(x / 5 + z / 7)).astype(int)
    grid = numpy.where(y < ground, 1, 0) + numpy.where(y == ground, 2, 0)
    for across, along in random.integers(3, side - 3, (330, 2)):
        foot = ground[across, 0, along] + 1
        crown = grid[across - 2 : across + 3, foot + 3 : foot + 7, along - 2 : along + 3]
        crown[(crown == 0) & (numpy.linalg.norm(numpy.mgrid[-2:3, -1:3, -2:3], axis=0) < 2.6)] = 4
        grid[across, foot : foot + 5, along] = 3
    return grid


def landscape(path: Path) -> None:
    """A world of cubes, all of which take their texels from one atlas in which the leaves have holes."""
    obj, random = Obj(path), numpy.random.default_rng(3)
    colors = numpy.array([[0.5, 0.38, 0.26], [0.4, 0.55, 0.25], [0.4, 0.3, 0.2], [0.25, 0.55, 0.2]])
    y, x = numpy.mgrid[:1024, :1024]
    cell = x // 256
    is_hole = (cell == 3) & (random.random((64, 64)) < 0.35)[y // 16, x // 16]
    obj.material("atlas", numpy.dstack([colors[cell] * (1 + 0.2 * noise(random)), ~is_hole]))
    grid, square = numpy.pad(blocks(random, 200), 1), numpy.dstack(numpy.meshgrid([0.0, 1.0], [0.0, 1.0]))
    for axis, step in product(range(3), (-1, 1)):
        beside = numpy.roll(grid, -step, axis)
        shows = (grid > 0) & ((beside == 0) | (beside == 4) & (grid != 4))
        shows[:, :8] = False
        spans = numpy.roll(numpy.eye(3), -axis - 1, axis=0)[:2][::step]
        face = (square - 0.5) @ spans + numpy.eye(3)[axis] * step / 2
        for cube in numpy.argwhere(shows):
            uvs = (0.25 + square / 2 + (grid[tuple(cube)] - 1, 1)) / 4
            obj.grids["atlas"].append((cube + face, uvs))
    obj.save()


def forest(path: Path) -> None:
    """Hills with 400 trees, whose small leaves are cut-outs that lie many deep: 200,000 triangles."""
    obj, random = Obj(path), numpy.random.default_rng(2)
    obj.material("grass", numpy.array([0.4, 0.5, 0.25]) * (1 + 0.2 * noise(random)))
    obj.material("bark", numpy.array([0.4, 0.3, 0.2]) * (1 + 0.2 * noise(random, 256)))
    y, x = numpy.mgrid[:1024, :1024] % 256 / 128 - 1
    is_leaf = numpy.hypot(x, y) < 0.7 + 0.25 * numpy.cos(5 * numpy.arctan2(y, x))
    obj.material("leaves", numpy.dstack([numpy.array([0.25, 0.55, 0.2]) * (1 + 0.25 * noise(random)), is_leaf]))

    def ground(u: Floats, v: Floats) -> tuple[Floats, Floats, Floats]:
        return 100 * u - 50, 4 * numpy.sin(9 * u) * numpy.cos(7 * v) + numpy.sin(31 * u + 23 * v), 50 - 100 * v

    def tree(foot: Floats) -> None:
        def trunk(u: Floats, v: Floats) -> tuple[Floats, Floats, Floats]:
            return foot[0] + 0.2 * numpy.sin(TURN * u), foot[1] + 4 * v, foot[2] + 0.2 * numpy.cos(TURN * u)

        obj.surface("bark", trunk, (8, 2), (1, 3))
        square = numpy.dstack(numpy.meshgrid([0.0, 1.0], [0.0, 1.0]))
        for _ in range(134):
            axes = numpy.linalg.qr(random.normal(size=(3, 3)))[0][:2]
            centre = foot + (0, 4.5, 0) + random.normal(size=3) * 0.9
            obj.grids["leaves"].append((centre + (square - 0.5) @ axes, (square + random.integers(4, size=2)) / 4))

    obj.surface("grass", ground, (200, 200), (16, 16))
    for spot in random.uniform(0.03, 0.97, (400, 2)):
        tree(numpy.array(ground(*spot)))
    obj.save()


def ring(u: Floats, v: Floats) -> NDArray[numpy.float32]:
    """A bumpy torus, over the unit square."""
    around, through = TURN * u, TURN * v
    tube = 0.4 + 0.03 * numpy.sin(24 * around) * numpy.sin(9 * through)
    reach = 1 + tube * numpy.cos(through)
    place = [reach * numpy.sin(around), tube * numpy.sin(through), reach * numpy.cos(around)]
    return numpy.stack(place, axis=-1).astype(numpy.float32)


def large_file(kind: str, count: int, suffix: str) -> Iterator[bytes]:
    """A binary file, in pieces. A mesh has 2,500 quads around it, so its count is rounded down to 5,000s."""
    header = "ply\nformat binary_little_endian 1.0\nelement vertex {}\n" + "".join(
        f"property float {x}\n" for x in "xyz"
    )
    if kind == "points":
        yield (header.format(count) + "".join(f"property uchar {x}\n" for x in ("red", "green", "blue"))).encode()
        steps = numpy.arange(count) / count
        points = ring(steps * int(count**0.5 / 2) * 1.0001 % 1, steps)
        yield b"end_header\n" + numpy.hstack([points.view(numpy.uint8), (128 + 85 * points).astype("u1")]).tobytes()
        return
    columns, rows = 2500, count // 5000
    vertices = ring(*numpy.meshgrid(numpy.arange(columns) / columns, numpy.arange(rows) / rows)).reshape(-1, 3)
    left, right = numpy.arange(columns), (numpy.arange(columns) + 1) % columns
    strip = numpy.column_stack([left, right, right + columns, left, right + columns, left + columns]).reshape(-1, 3)
    if suffix == ".stl":
        yield bytes(80) + (rows * len(strip)).to_bytes(4, "little")
    else:
        faces = f"element face {rows * len(strip)}\nproperty list uchar int vertex_indices\nend_header\n"
        yield (header.format(len(vertices)) + faces).encode() + vertices.tobytes()
    for row in range(rows):
        triangles = (strip + row * columns) % len(vertices)
        if suffix == ".stl":
            records = numpy.zeros((len(strip), 50), numpy.uint8)
            records[:, 12:48] = vertices[triangles].reshape(-1, 9).view(numpy.uint8)
        else:
            records = numpy.full((len(strip), 13), 3, numpy.uint8)
            records[:, 1:] = triangles.astype("<i4").view(numpy.uint8)
        yield records.tobytes()


def write(path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    if path.suffix == ".obj":
        {"interior": interior, "landscape": landscape, "forest": forest}[path.stem](path)
        return
    kind, count = path.stem.split("-")
    partial = path.with_suffix(".partial")
    with partial.open("wb") as file:
        file.writelines(large_file(kind, int(count), path.suffix))
    partial.rename(path)


if __name__ == "__main__":
    write(Path(sys.argv[1]))
