"""Counts the pixels in which `gpu` differs from `cpu`, for the tables in docs/comparison.md."""

import argparse
import json
import math
import subprocess
from collections import Counter
from typing import Any


def report(program: str, *arguments: str) -> Any:
    """The JSON of one command. Exit code 1 says only that a pixel is unexplained."""
    run = subprocess.run([program, *arguments, "--json"], stdout=subprocess.PIPE, check=False)
    if run.returncode not in (0, 1):
        raise SystemExit(run.returncode)
    return json.loads(run.stdout)


def views(program: str, model: str, is_studio: bool) -> list[list[str]]:
    """The flags of each picture of a model: in the studio look, or from outside and inside."""
    if is_studio:
        return [["--look", "studio", "--size", "200x150"]]
    distance = math.hypot(*report(program, "info", model)["size"]) / 8
    outside = ["--size", "320x180"]
    return [outside, [*outside, "--fov", "70", "--distance", str(distance)]]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("models", nargs="+")
    parser.add_argument("--samples", default="4")
    parser.add_argument("--studio", action="store_true")
    given = parser.parse_args()

    totals: Counter[str] = Counter()
    for model in given.models:
        for flags in views(given.program, model, given.studio):
            found = report(given.program, "compare", model, "--samples", given.samples, *flags)
            totals.update({key: found[key] for key in ("pixels", "differing", "unexplained")})
            totals["unbounded"] += found["causes"]["unbounded"]
            totals["texels"] += sum(each["texels"] for each in found["passes"])
            totals["unexplained texels"] += sum(each["unexplained"] for each in found["passes"])
            if found["unexplained"]:
                print(model, *flags, found["first_unexplained"], found["outside_bounds"])
    print(", ".join(f"{count:,} {name}" for name, count in totals.items()))


if __name__ == "__main__":
    main()
