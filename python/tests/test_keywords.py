import os
import re
import subprocess
import sys
import typing

import numpy as np
import pytest

import rasterscope as rs
from rasterscope import _keyword_types
from rasterscope._keywords import FLAGS


@pytest.mark.parametrize(
    ("name", "keywords", "flags"),
    [
        ("crate.obj", {}, ""),
        ("knot.obj", {"look": "studio", "ground": False}, "--look studio --no-ground"),
        ("flower.gltf", {"time": 0.5, "samples": np.int8(1)}, "--time 0.5 --samples 1"),
        (
            "assembly.obj",
            {"section": np.array([0, 0, 1, -0.1]), "hide": ["base", "gear"], "materials": False, "cull": True},
            "--section 0,0,1,-0.1 --hide base --hide gear --no-materials --cull",
        ),
        (
            "house.obj",
            {"scale": (1, 2, 1), "rotate": [("y", 45), ((1, 0, 0), -10)], "background": (1.0, 0.0, 0.2, 0.6)},
            "--scale 1,2,1 --rotate y:45 --rotate 1,0,0:-10 --background #ff003399",
        ),
        (
            "house.obj",
            {"eye": (-7, 4, 9), "light": ["default", ("point", (0, 5, 5), "color=red")], "crease_angle": 0},
            "--eye -7,4,9 --light default --light point:0,5,5:color=red --crease-angle 0",
        ),
    ],
)
def test_keywords_give_the_bytes_of_the_command_line(program, models, name, keywords, flags):
    color, depth = program(models / name, "--size=64x48", *flags.split())
    picture = rs.render(models / name, size=(64, 48), **keywords)
    assert np.isfinite(depth).sum() > 100
    assert np.array_equal(picture.color, color)
    assert np.array_equal(picture.depth, depth)


def test_keywords_add_models_and_shapes(program, models):
    color, _ = program(models / "house.obj", "--with", models / "knot.obj", "--size=64")
    house, knot = rs.Model.load(models / "house.obj"), rs.Model.load(models / "knot.obj")
    assert np.array_equal(rs.render(house, with_=knot, size=64).color, color)
    assert np.array_equal(rs.render(models / "house.obj", with_=[models / "knot.obj"], size=64).color, color)
    assert np.array_equal(rs.render(shape=("torus", 12), size=64).color, program("--shape=torus:12", "--size=64")[0])


def test_keywords_cover_every_flag_in_the_help_and_are_documented():
    text = subprocess.run([os.environ["RASTERSCOPE"], "render", "-h"], capture_output=True, text=True, check=True)
    flags = set(re.findall(r"^ +(?:-\w, )?--([a-z-]+)", text.stdout, re.MULTILINE))
    flags -= {"output", "depth", "save-scene", "help", "adapter"}
    assert len(flags) > 60
    assert [flag for flag in flags if not re.search(rf"\n +{flag.replace('-', '_')}_?=", rs.render.__doc__)] == []


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"veiw": "top"}, "no keyword veiw; did you mean view"),
        ({"view": "above"}, "view='above': .*front"),
        ({"size": 8, "fov": 200}, "^fov=200: "),
        ({"size": (0, 5)}, r"^size=\(0, 5\)"),
        ({"size": (1e9, 1e9)}, "^size="),
        ({"eye": (1, 2)}, "^eye="),
        ({"zoom": float("nan")}, "^zoom=nan"),
        ({"zoom": True}, "zoom takes F"),
        ({"zoom": {}}, "zoom takes F"),
        ({"cull": "yes"}, "cull takes True or False"),
        ({"background": (300, 0, 0)}, r"background\[0\] is 300"),
        ({"eye": (1, 2, 3), "azimuth": 4}, "^azimuth=4: .*eye"),
        ({"backend": "vulkan"}, "backend='vulkan'"),
        ({"threads": -1}, "threads=-1"),
        ({"intrinsics": np.zeros((3, 3))}, "intrinsics"),
        ({"intrinsics": np.eye(3), "world_to_camera": np.zeros((4, 4))}, "world_to_camera"),
        ({"world_to_camera": np.eye(4)}, "world_to_camera needs intrinsics"),
        ({"hide": "nothing"}, "nothing"),
        ({"crease_angle": 10}, "crease_angle is for loading"),
    ],
)
def test_keywords_that_are_wrong_are_named(models, keywords, message):
    with pytest.raises(ValueError, match=message):
        rs.render(rs.Model.load(models / "cube.obj"), **keywords)


def test_keywords_have_the_types_that_the_table_gives():
    def type_of(flag):
        if flag.form is None:
            return "Switch"
        return "Number" if flag.numeric and re.fullmatch("[A-Z]+", flag.form) else "Value"

    opposites = {name.removeprefix("no_"): "Switch" for name in FLAGS if name.startswith("no_")}
    wanted = opposites | {name: type_of(flag) for name, flag in FLAGS.items()} | {"adapter": "Value", "with_": "Any"}
    found = typing.get_type_hints(_keyword_types.Keywords)
    missing = [f"{name}: {kind}" for name, kind in wanted.items() if found.get(name) != getattr(_keyword_types, kind)]
    assert missing == [], "add these lines to python/rasterscope/_keyword_types.py"
    assert found.keys() == wanted.keys()
    assert _keyword_types.LoadKeywords.__optional_keys__ == {name for name, flag in FLAGS.items() if flag.loads}


def test_keywords_take_numbers_and_text_alike(models):
    model = rs.Model.load(models / "house.obj")
    numbers = {"size": (24.0, 16), "eye": np.array([[-7], [4], [9]]), "fov": np.float32(50), "up": (0, 1, 1)}
    text = {"size": "24x16", "eye": ("-7", 4, 9), "fov": "50", "up": "0,1,1"}
    assert np.array_equal(rs.render(model, **numbers).color, rs.render(model, **text).color)
    assert not np.array_equal(rs.render(model, **numbers).color, rs.render(model, size=(24, 16)).color)


@pytest.mark.skipif(sys.platform != "linux", reason="It reads the size of the process from /proc")
def test_keywords_leak_no_memory():
    """It runs in a new process, whose heap has no free space in which a leak could hide."""
    script = """
import os, rasterscope as rs
def resident_after(calls):
    for _ in range(calls):
        rs._keywords.settings({"size": (8, 8), "style": "edges", "light": ["default"]})
    return int(open("/proc/self/statm").read().split()[1]) * os.sysconf("SC_PAGE_SIZE")
before = resident_after(500)
print((resident_after(10_000) - before) / 10_000)
"""
    bytes_a_call = float(subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout)
    assert bytes_a_call < 16


def test_manual_examples_run(models, tmp_path, monkeypatch):
    (tmp_path / "models").symlink_to(models)
    monkeypatch.chdir(tmp_path)
    text = "".join((models.parent / page).read_text() for page in ("docs/python.md", "python/README.md", "README.md"))
    examples = re.findall(r"```python\n(.*?)```", text, re.DOTALL)
    for example in examples:
        exec(example, {})
    assert len(examples) >= 3
    assert (tmp_path / "assembly.png").exists()
