"""Times Rasterscope beside llvmpipe and F3D at 1920x1080. Each round runs every contestant once, so
that a busy spell slows all alike, and the median round is reported.
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

HERE = Path(__file__).parent
FRAMES = "--frames=30"
PARTS = ["cpu", "settings", "shaders", "first-picture"]
# Each gives milliseconds.
Contestants = dict[str, Callable[[], float]]


def output_of(*command: object, threads: int = 2) -> str:
    """Mesa's drivers get as many threads as `cpu` does."""
    environment = os.environ | {"LP_NUM_THREADS": str(threads), "LIBGL_ALWAYS_SOFTWARE": "1"}
    words = [str(word) for word in command]
    done = subprocess.run(words, capture_output=True, text=True, env=environment, check=False)
    if done.returncode != 0:
        sys.exit(f"{' '.join(words)} failed:\n{done.stderr}")
    return done.stdout


def race(contestants: Contestants, rounds: int) -> None:
    """Prints each one's time, and how many times as fast as the first it is."""
    times = [{name: run() for name, run in contestants.items()} for _ in range(rounds)]
    medians = {name: statistics.median(each[name] for each in times) for name in contestants}
    first = next(iter(medians.values()))
    for name, median in medians.items():
        print(f"{name:<36}{median:9.2f} ms {first / median:7.2f}x", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
    parser.add_argument("model", type=Path, help="an OBJ file")
    parser.add_argument("--distance", default="2.2", help="of the eye, in half-diagonals of the bounds")
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--program", required=True, help=argparse.SUPPRESS)
    parser.add_argument("--opengl", default=HERE / "opengl.py", help="another script for that peer")
    parser.add_argument("--f3d", default=HERE / "first_picture.py", help="another script for that peer")
    options = parser.parse_args()
    model, program = options.model, options.program

    output_of(program, "info", model)
    peer = [sys.executable, options.opengl, model, "--distance", options.distance]
    trial = json.loads(output_of(*peer, "--frames=1"))
    print(f"{model.name}, beside {trial['renderer']}")

    def median_of(*command: object) -> Callable[[], float]:
        return lambda: float(json.loads(output_of(*command, FRAMES))["median_ms"])

    def bench(flags: str) -> Callable[[], float]:
        usual = ["--shading=phong", "--threads=2", "--json", *trial["camera"]]
        return median_of(program, "bench", model, *usual, *flags.split())

    frames: Contestants = {}
    if "cpu" in options.only:
        frames["cpu"] = bench("--no-materials")
    if "settings" in options.only:
        frames["cpu, one thread"] = bench("--no-materials --threads=1")
        frames["cpu, four samples"] = bench("--no-materials --samples=4")
        frames["cpu, materials"] = bench("")
        frames["cpu, materials and four samples"] = bench("--samples=4")
    if "shaders" in options.only:
        frames["gpu"] = bench("--no-materials --backend=gpu")
        frames["compute"] = bench("--no-materials --backend=compute")
    if frames:
        race({"llvmpipe": median_of(*peer)} | frames, options.rounds)

    with tempfile.TemporaryDirectory() as folder:
        picture = Path(folder, "picture.png")

        def f3d() -> float:
            return 1000 * float(output_of(sys.executable, options.f3d, model, picture).split()[-1])

        def render() -> float:
            began = time.perf_counter()
            output_of(program, "render", model, "-o", picture, "--size=1920x1080", "--samples=1")
            return 1000 * (time.perf_counter() - began)

        if "first-picture" in options.only:
            race({"F3D, first picture": f3d, "render, whole process": render}, options.rounds)


if __name__ == "__main__":
    main()
