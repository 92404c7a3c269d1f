"""The peer for frame times: what a small OpenGL program gets from llvmpipe.

One indexed draw, lit in each pixel by a single light, with a depth test and no culling. Nothing is
read back. Prints the median over one orbit, and its first camera as Rasterscope's flags.
"""

import argparse
import json
import math
import statistics
import time
from pathlib import Path

import moderngl
import numpy
from numpy.typing import NDArray

WIDTH, HEIGHT = 1920, 1080
FOV, AZIMUTH, ELEVATION = 45.0, 30.0, 20.0

SHADERS = {
    "vertex_shader": """#version 330
        uniform mat3 view_from_world;
        uniform vec4 lens;
        uniform float range;
        in vec3 corner, corner_normal;
        out vec3 place, normal;
        void main() {
            place = view_from_world * corner - vec3(0, 0, range);
            normal = view_from_world * corner_normal;
            gl_Position = vec4(place * lens.xyz + vec3(0, 0, lens.w), -place.z);
        }""",
    "fragment_shader": """#version 330
        in vec3 place, normal;
        out vec4 pixel;
        void main() {
            vec3 facing = normalize(normal) * (gl_FrontFacing ? 1.0 : -1.0);
            float shine = dot(reflect(vec3(0, 0, 1), facing), normalize(place));
            vec3 light = vec3(0.6, 0.55, 0.5) * (max(facing.z, 0.0) + 0.1);
            pixel = vec4(pow(light + 0.25 * pow(max(shine, 0.0), 32.0), vec3(0.4545)), 1.0);
        }""",
}


def load(path: Path) -> tuple[NDArray[numpy.float64], NDArray[numpy.uint32]]:
    """Only `v` and `f` are read, and a polygon becomes a fan."""
    points: list[list[float]] = []
    indices: list[int] = []
    for line in path.read_bytes().splitlines():
        keyword, *values = line.split() or [b""]
        if keyword == b"v":
            points.append(list(map(float, values[:3])))
        elif keyword == b"f":
            numbers = [int(value.partition(b"/")[0]) for value in values]
            hub, *rim = [number + (len(points) if number < 0 else -1) for number in numbers]
            for step in range(1, len(rim)):
                indices += hub, rim[step - 1], rim[step]
    return numpy.array(points), numpy.array(indices, numpy.uint32).reshape(-1, 3)


def camera_axes(azimuth: float) -> NDArray[numpy.float64]:
    """Right, up and backward, as rows."""
    turn, tilt = math.radians(azimuth), math.radians(ELEVATION)
    right = [math.cos(turn), 0.0, -math.sin(turn)]
    backward = [math.sin(turn) * math.cos(tilt), math.sin(tilt), math.cos(turn) * math.cos(tilt)]
    return numpy.array([right, numpy.cross(backward, right), backward])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", type=Path)
    parser.add_argument("--frames", type=int, default=30)
    parser.add_argument("--distance", type=float, default=2.2, help="in half-diagonals of the bounds")
    options = parser.parse_args()

    points, triangles = load(options.model)
    centre = (points.max(axis=0) + points.min(axis=0)) / 2
    size = math.dist(points.max(axis=0), centre)
    distance, near, far = options.distance * size, size / 50, (options.distance + 2) * size
    sides = numpy.diff(points[triangles], axis=1)
    normals = numpy.zeros(points.shape)
    numpy.add.at(normals, triangles, numpy.cross(sides[:, 0], sides[:, 1])[:, None])
    normals /= numpy.linalg.norm(normals, axis=1, keepdims=True) + 1e-300

    context = moderngl.create_context(standalone=True, backend="egl")
    context.enable(moderngl.DEPTH_TEST)
    context.simple_framebuffer((WIDTH, HEIGHT)).use()
    program = context.program(**SHADERS)
    focal = 1 / math.tan(math.radians(FOV / 2))
    program["lens"] = focal * HEIGHT / WIDTH, focal, (near + far) / (near - far), 2 * near * far / (near - far)
    program["range"] = distance
    corners = context.buffer(numpy.column_stack([points - centre, normals]).astype(numpy.float32))
    mesh = context.vertex_array(program, corners, "corner", "corner_normal", index_buffer=context.buffer(triangles))

    seconds: list[float] = []
    for frame in range(-1, options.frames + 1):
        program["view_from_world"] = tuple(camera_axes(AZIMUTH + frame * 360 / options.frames).flatten("F"))
        began = time.perf_counter()
        context.clear()
        mesh.render()
        context.finish()
        seconds.append(time.perf_counter() - began)

    eye = centre + distance * camera_axes(AZIMUTH)[2]
    camera = {"eye": eye, "target": centre, "fov": [FOV], "near": [near], "far": [far]}
    flags = [f"--{name}={','.join(str(float(number)) for number in value)}" for name, value in camera.items()]
    report = {"renderer": context.info["GL_RENDERER"], "median_ms": 1000 * statistics.median(seconds[2:])}
    print(json.dumps(report | {"camera": [*flags, f"--size={WIDTH}x{HEIGHT}"]}))


if __name__ == "__main__":
    main()
