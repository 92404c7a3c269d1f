"""Measures every table of figures in the docs, and writes each after its `<!-- table: NAME -->` line there."""

import argparse
import json
import re
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import scenes
from timing import Contestant, output_of, printed, race, ratio, reported, seconds_and_peak_bytes, spread, whole_process

HERE = Path(__file__).parent
Rows = Iterator[list[str]]

FILES = {
    "Bunny": "stanford-bunny.obj",
    "Cornell box": "CornellBox-Original.obj",
    "Holodeck": "holodeck.obj",
    "Sports car": "sportsCar.obj",
    "Spot": "spot.obj",
    "Toy car": "ToyCar.gltf",
    "Water bottle": "WaterBottle.gltf",
}
GENERATED = {"Interior": "interior.obj", "Landscape": "landscape.obj", "Forest": "forest.obj"}
# Of the eye, in half-diagonals of the bounds. Other scenes are seen whole, from 2.2.
DISTANCES = {"Holodeck": 0.2, "Interior": 0.2, "Cornell box": 0.4, "Landscape": 0.6, "Forest": 0.6}
# The peer's lights under --point-light.
POINT_LIGHT = [
    "--light=point:-0.4,0.5,1:camera:intensity=0.7",
    "--light=directional:1,0,0.5:camera:intensity=0.2:specular=0",
    "--light=directional:0,-1,0.3:camera:intensity=0.2:specular=0",
]


@dataclass
class Benchmark:
    program: Path
    models: Path
    work: Path
    rounds: int

    def file(self, name: str) -> Path:
        """A public model by its title, or a generated one, which is made on first use."""
        if name in FILES:
            return next(self.models.rglob(FILES[name]), None) or sys.exit(f"{self.models} has no {FILES[name]}")
        path = self.work / GENERATED.get(name, name)
        if not path.exists():
            scenes.write(path)
        return path

    def bench(self, name: str, *flags: str, frames: int = 12) -> Contestant:
        return reported(self.program, "bench", self.file(name), "--threads=2", "--json", f"--frames={frames}", *flags)

    def llvmpipe(self, name: str, *flags: str, frames: int = 12) -> tuple[Contestant, list[str]]:
        """The peer, and the flags that give Rasterscope its camera."""
        peer = [sys.executable, HERE / "opengl.py", self.file(name), f"--distance={DISTANCES.get(name, 2.2)}", *flags]
        return reported(*peer, f"--frames={frames}"), json.loads(output_of(*peer, "--frames=1"))["camera"]

    def render(self, name: str, *flags: str) -> list[object]:
        return [self.program, "render", self.file(name), "--size=1920x1080", "-o", self.work / "picture.png", *flags]

    def versus(self, peer: Contestant, ours: Contestant) -> list[str]:
        theirs, own = race([peer, ours], self.rounds)
        return [spread(theirs), spread(own), ratio(theirs, own)]

    def frames(self) -> Rows:
        yield ["Scene", "Samples", "llvmpipe", "`cpu`", "Faster by"]
        usual = [(name, 4) for name in ("Holodeck", "Interior", "Landscape", "Forest", "Spot", "Bunny", "Sports car")]
        for name, samples in [*usual, ("Holodeck", 1), ("Interior", 1), ("Cornell box", 1)]:
            lit = name == "Cornell box"
            peer, camera = self.llvmpipe(name, "--materials", f"--samples={samples}", *["--point-light"] * lit)
            ours = self.bench(name, *camera, *POINT_LIGHT * lit)
            yield [name + ", point light" * lit, str(samples), *self.versus(peer, ours)]

    def studio(self) -> Rows:
        yield ["Scene", "Classic", "Studio", "Times as long"]
        for name in "Bunny", "Spot", "Sports car", "Holodeck", "Cornell box":
            camera = self.llvmpipe(name, "--samples=4")[1]
            classic, studio = race([self.bench(name, *camera), self.bench(name, *camera, "--look=studio")], self.rounds)
            yield [name, spread(classic), spread(studio), ratio(studio, classic)]

    def shaders(self) -> Rows:
        yield ["Scene", "`gpu`", "`compute`", "Times as long"]
        for name in "Holodeck", "Spot", "Sports car":
            camera = self.llvmpipe(name, "--samples=4")[1]
            both = [self.bench(name, *camera, f"--backend={backend}", frames=5) for backend in ("gpu", "compute")]
            gpu, compute = race(both, self.rounds)
            yield [name, spread(gpu), spread(compute), ratio(compute, gpu)]

    def first_picture(self) -> Rows:
        yield ["File", "F3D", "`render`", "Faster by"]
        titles = {f"triangles-10000000.{kind}": f"{kind.upper()}, 10 million triangles" for kind in ("stl", "ply")}
        for name in "Bunny", "Sports car", "Holodeck", "Water bottle", "Toy car", *titles:
            path, picture = self.file(name), self.work / "picture.png"
            options = ["render.hdri.ambient", "render.effect.tone_mapping"] * (path.suffix == ".gltf")
            f3d = printed(sys.executable, HERE / "first_picture.py", path, picture, *options, unit=1000)
            yield [titles.get(name, name), *self.versus(f3d, whole_process(*self.render(name)))]

    def large_frames(self) -> Rows:
        yield ["Frame", "Beside", "Its time", "This frame", "Faster by"]
        mesh, cloud, usual = "triangles-10000000.ply", "points-5000000.ply", ["--size=1920x1080", "--samples=4"]
        # The ring's middle is empty, so the camera looks at a point of its surface.
        whole, near = (
            self.bench(mesh, *usual, frames=8),
            self.bench(mesh, *usual, "--target=0,0.4,1", "--zoom=20", frames=8),
        )
        yield ["10 million triangles at `--zoom 20`", "The whole view", *self.versus(whole, near)]
        peer, camera = self.llvmpipe(cloud, frames=3)
        yield ["5 million points, one sample", "llvmpipe", *self.versus(peer, self.bench(cloud, *camera, frames=3))]

    def memory(self) -> Rows:
        yield ["File", "To a PNG", "Peak memory", "Bytes for each"]
        for name in "triangles-10000000.stl", "triangles-10000000.ply", "triangles-100000000.ply", "points-5000000.ply":
            kind, digits, suffix = re.split("[-.]", name)
            count = int(digits)
            runs = [seconds_and_peak_bytes(*self.render(name)) for _ in range(self.rounds)]
            times, peak = [seconds for seconds, _ in runs], max(peak for _, peak in runs)
            yield [
                f"{suffix.upper()}, {count // 10**6} million {kind}",
                spread(times, " s"),
                f"{peak / 1e6:,.0f} MB",
                str(peak // count),
            ]

    def python(self) -> Rows:
        yield ["Model", "pyrender", "Rasterscope", "Faster by"]
        for name in "Bunny", "Spot":
            script = [sys.executable, HERE / "to_arrays.py"]
            yield [name, *self.versus(*(printed(*script, one, self.file(name)) for one in ("pyrender", "rasterscope")))]

    def path_tracer(self) -> Rows:
        table = output_of(sys.executable, HERE / "path_tracer.py", "--program", self.program)
        return (line.strip("| ").split(" | ") for line in table.splitlines() if "---" not in line)


TABLES: dict[str, Callable[[Benchmark], Rows]] = {
    "frames": Benchmark.frames,
    "studio": Benchmark.studio,
    "shaders": Benchmark.shaders,
    "first-picture": Benchmark.first_picture,
    "large-frames": Benchmark.large_frames,
    "memory": Benchmark.memory,
    "python": Benchmark.python,
    "path-tracer": Benchmark.path_tracer,
}


def publish(name: str, rows: Rows) -> None:
    lines: list[str] = []
    for row in rows:
        lines.append(f"| {' | '.join(row)} |\n")
        print(lines[-1], end="", flush=True)
    lines.insert(1, "| --- |" + " ---: |" * (len(row) - 1) + "\n")
    place = re.compile(rf"(<!-- table: {name} -->\n)(?:\|.*\n)*")
    pages = [page for page in HERE.parent.glob("docs/*.md") if place.search(page.read_text())]
    for page in pages or sys.exit(f"no page of docs/ has a place for the table {name}"):
        page.write_text(place.sub(lambda found: found[1] + "".join(lines), page.read_text()))


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/benchmark --tables", description=__doc__)
    parser.add_argument("models", type=Path, help="a folder with the public models that docs/performance.md lists")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--only", nargs="+", choices=TABLES, default=list(TABLES))
    parser.add_argument("--program", type=Path, required=True, help=argparse.SUPPRESS)
    options = parser.parse_args()
    work = options.program.parent.with_name("scenes")
    work.mkdir(exist_ok=True)
    for name in options.only:
        publish(name, TABLES[name](Benchmark(options.program, options.models, work, options.rounds)))


if __name__ == "__main__":
    main()
