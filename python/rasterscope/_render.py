"""Renderers, and the function that draws with a shared one."""

from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _keywords, _native
from ._keyword_types import Keywords, Unpack
from ._model import as_model
from ._picture import Picture
from ._process import PerProcess, workers

# These keywords choose the renderer. All others are for a model or a picture.
_CHOOSING = "backend", "threads", "adapter"


class Renderer:
    """Draws with one back end, and keeps its threads and buffers from one picture to the next.

    Python threads that share a renderer take turns; give each its own to draw at the same time.

    Args:
        backend: "cpu" or "reference", which need no driver; "compute" or "gpu", which need one.
        threads: How many threads "cpu" draws on; by default, one for each core. The picture is the same.
        adapter: The graphics adapter of "compute" and "gpu", as `--adapter` names it. A process has only one.
    """

    def __init__(self, backend: str = "cpu", threads: int | None = None, *, adapter: str | None = None) -> None:
        how = _keywords.settings({"backend": backend, "threads": threads or None})
        self._native = PerProcess(lambda: _native.Renderer(how, None if adapter is None else str(adapter)))
        self._native()

    def render(
        self,
        model: Any = None,
        *,
        intrinsics: ArrayLike | None = None,
        world_to_camera: ArrayLike | None = None,
        **flags: Unpack[Keywords],
    ) -> Picture:
        """Draws a picture; see `rasterscope.render`."""
        loading, drawing = _keywords.split_loading(flags)
        for name in _CHOOSING:
            if name in drawing:
                raise ValueError(f"{name} is chosen when the Renderer is made")
        how = _keywords.settings(drawing, _pinhole(intrinsics, world_to_camera))
        native = as_model(model, loading)._native

        def draw_buffers() -> _native.Buffers:
            return self._native().buffers(workers(), native, how)

        if how.samples() == 1:
            buffers = draw_buffers()
            return Picture(buffers.color(), lambda: buffers)
        return Picture(self._native().picture(workers(), native, how).color(), draw_buffers)


def render(
    model: Any = None,
    *,
    intrinsics: ArrayLike | None = None,
    world_to_camera: ArrayLike | None = None,
    **flags: Unpack[Keywords],
) -> Picture:
    """Draws a picture, with the bytes that `rasterscope render` gives for the same flags.

    Args:
        model: A `Model`, a file's path, or a trimesh mesh or scene.
        intrinsics: OpenCV's 3x3 camera matrix, in which the centre of the top left pixel is (0, 0).
        world_to_camera: OpenCV's 4x4 or 3x4 extrinsics: x right, y down and z forward. By default, the identity.

    Raises:
        ValueError: An argument is wrong; the message names it.
        OSError: A file cannot be read, or a graphics adapter is missing or fails.

    Every flag of the command line is a keyword, with _ for -. A value is the flag's text, a number, or a
    sequence such as `size=(640, 480)`. A flag that may be repeated takes a list, and False gives a flag's
    `--no-` form.

    """
    rest: dict[str, Any] = dict(flags)
    choice = {name: rest.pop(name) for name in _CHOOSING if rest.get(name) is not None}
    for name, value in choice.items():
        if not isinstance(value, str | int | np.integer):
            raise ValueError(f"{name} cannot be {value!r}")
    return _shared(**choice).render(model, intrinsics=intrinsics, world_to_camera=world_to_camera, **rest)


render.__doc__ = (render.__doc__ or "").rstrip(" ") + _keywords.describe()
_shared = cache(Renderer)


def _pinhole(intrinsics: ArrayLike | None, world_to_camera: ArrayLike | None) -> _keywords.Pinhole | None:
    if intrinsics is None:
        if world_to_camera is not None:
            raise ValueError("world_to_camera needs intrinsics too")
        return None
    extrinsics = np.eye(4) if world_to_camera is None else world_to_camera
    return _arrays.matrix("intrinsics", intrinsics, 3), _arrays.matrix("world_to_camera", extrinsics, 4)
