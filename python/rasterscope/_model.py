"""Models, and the ways to make one."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from . import _arrays, _keywords, _native, _trimesh
from ._keyword_types import LoadKeywords, Unpack
from ._process import workers


class ModelWarning(UserWarning):
    """Something in a model was missing, skipped or mended."""


class Model:
    """Meshes with their materials, ready to draw. It never changes, so threads may share it."""

    def __init__(self, native: _native.Model) -> None:
        """Not for callers: use `load` or one of the `from_` methods."""
        if not isinstance(native, _native.Model):
            raise ValueError("use Model.load, Model.from_arrays or Model.from_trimesh to make a model")
        self._native = native

    @classmethod
    def load(cls, path: str | os.PathLike[str] | None = None, **flags: Unpack[LoadKeywords]) -> Model:
        """Reads a file of any format that the program reads, with its materials and textures.

        The keywords are the flags for loading, such as `crease_angle`, `with_` and `shape`. With neither
        a path nor a shape, it gives the built-in model.
        """
        if path is not None and not isinstance(path, str | os.PathLike):
            raise ValueError(f"path must be a file's path, not {type(path).__name__}")
        others, how = flags.pop("with_", None), _loading(flags)
        return cls._make("path", lambda: _native.Model.load(workers(), path, how))._with(others, flags)

    @classmethod
    def from_bytes(cls, data: bytes, name: str = "model", **flags: Unpack[LoadKeywords]) -> Model:
        """Reads a file's contents. Side files are looked for as if it lay at the path `name`."""
        if not isinstance(data, bytes | bytearray | memoryview):
            raise ValueError(f"data must be bytes, not {type(data).__name__}")
        others, how = flags.pop("with_", None), _loading(flags)
        model = cls._make("data", lambda: _native.Model.from_bytes(workers(), str(name), bytes(data), how))
        return model._with(others, flags)

    @classmethod
    def from_arrays(
        cls,
        vertices: ArrayLike,
        faces: ArrayLike | None,
        normals: ArrayLike | None = None,
        uvs: ArrayLike | None = None,
        colors: ArrayLike | None = None,
        texture: Any = None,
        *,
        color: ArrayLike | None = None,
        metallic: float | None = None,
        roughness: float | None = None,
        crease_angle: float | None = None,
    ) -> Model:
        """Makes a model of one mesh. The arrays are copied, and may have any real dtype and stride.

        Colours are sRGB, with or without alpha: integers run to 255, and floats to 1.

        Args:
            vertices: (n, 3) positions.
            faces: (m, 3) vertex numbers, anticlockwise from the front; or None for a point cloud.
            normals: (n, 3). Without them, edges that turn by more than `crease_angle` degrees are sharp.
            uvs: (n, 2) texture coordinates. v = 0 is the texture's bottom row, as in OBJ and trimesh.
            colors: (n, 3) or (n, 4), a colour for each vertex.
            texture: A PIL image, or an array of (height, width), (height, width, 3) or (height, width, 4).
            color: One colour for the whole mesh, which multiplies the texture.
            metallic, roughness: From 0 to 1. Either makes the material physically based.
        """
        positions = _arrays.numbers("vertices", vertices, (None, 3))
        count = len(positions)

        def attribute(name: str, value: ArrayLike | None, width: int) -> bytes:
            return b"" if value is None else _packed(_arrays.numbers(name, value, (count, width)), np.float32)

        mesh = _native.Mesh(
            _packed(positions, np.float64),
            b"" if faces is None else _arrays.indices("faces", faces, count).tobytes(),
            attribute("normals", normals, 3),
            attribute("uvs", uvs, 2),
            b"" if colors is None else _arrays.rgba("colors", colors, (count,)).tobytes(),
        )
        if texture is not None and uvs is None:
            raise ValueError("texture needs uvs, to say where it lies on the mesh")
        if any(value is not None for value in (texture, color, metallic, roughness)):
            mesh.set_material(
                _arrays.rgba("color", (255, 255, 255) if color is None else color, ()).tobytes(),
                None if texture is None else _arrays.image("texture", texture),
                _share("metallic", metallic),
                _share("roughness", roughness),
            )
        how = _loading({"crease_angle": crease_angle})
        return cls._make("vertices and faces", lambda: _native.Model.from_mesh(workers(), mesh, how))

    @classmethod
    def from_instances(cls, instances: Mapping[str, tuple[Model, ArrayLike]]) -> Model:
        """Places models by 4x4 matrices, each under a name. A model that is placed often is stored once."""
        if not isinstance(instances, Mapping):
            raise ValueError(f"instances must be a mapping from names, not {type(instances).__name__}")
        placed = []
        for name, instance in instances.items():
            if not (isinstance(instance, tuple | list) and len(instance) == 2 and isinstance(instance[0], Model)):
                raise ValueError(f"instances[{name!r}] must be a Model and a matrix")
            placed.append((str(name), instance[0]._native, _arrays.matrix(f"instances[{name!r}]", instance[1], 4)))
        return cls(_naming("instances", lambda: _native.Model.from_instances(workers(), placed)))

    @classmethod
    def from_trimesh(cls, mesh_or_scene: Any, *, crease_angle: float | None = None) -> Model:
        """Takes a trimesh `Trimesh`, `PointCloud` or `Scene`, with its colours, base texture and instances."""

        def convert(geometry: Any) -> Model:
            return cls.from_arrays(**_trimesh.arrays(geometry), crease_angle=crease_angle)

        if not hasattr(mesh_or_scene, "graph"):
            return convert(mesh_or_scene)
        models: dict[str, Model] = {}
        instances: dict[str, tuple[Model, ArrayLike]] = {}
        for node in mesh_or_scene.graph.nodes_geometry:
            matrix, name = mesh_or_scene.graph[node]
            if not _trimesh.is_drawable(mesh_or_scene.geometry.get(name)):
                warnings.warn(f"{name} is left out: it is not a mesh or points", ModelWarning, stacklevel=2)
                continue
            if name not in models:
                models[name] = convert(mesh_or_scene.geometry[name])
            instances[node] = models[name], matrix
        if not instances:
            raise ValueError("mesh_or_scene holds nothing to draw")
        return cls.from_instances(instances)

    @classmethod
    def merge(cls, models: Iterable[Model]) -> Model:
        """One model of several, each in its own coordinates."""
        listed = list(models) if isinstance(models, Iterable) else [models]
        if not all(isinstance(model, Model) for model in listed):
            raise ValueError("models must be a list of Model")
        return cls(_naming("models", lambda: _native.Model.merge(workers(), [one._native for one in listed])))

    @property
    def triangle_count(self) -> int:
        """How many triangles there are, counting every instance."""
        return self._native.counts()[0]

    @property
    def point_count(self) -> int:
        """How many points there are."""
        return self._native.counts()[2]

    @property
    def bounds(self) -> NDArray[np.float64]:
        """(2, 3): the lowest and the highest corner."""
        return np.array(self._native.bounds())

    @property
    def parts(self) -> list[str]:
        """The names of the objects and groups, which `Picture.part` counts through."""
        return self._native.parts()

    def corners(self, triangle: int) -> NDArray[np.float64]:
        """(3, 3): the corners of the triangle with this number in `Picture.triangle`."""
        known = isinstance(triangle, int | np.integer) and 0 <= triangle < self.triangle_count
        if not known:
            raise ValueError(f"triangle is {triangle!r}, but must be from 0 to {self.triangle_count - 1}")
        return np.array(self._native.corners(int(triangle)))

    def __repr__(self) -> str:
        triangles, lines, points = self._native.counts()
        return f"<rasterscope.Model of {triangles} triangles, {lines} lines and {points} points>"

    @classmethod
    def _make(cls, argument: str, make: Callable[[], _native.Model]) -> Model:
        native = _naming(argument, make)
        for warning in native.warnings():
            warnings.warn(warning, ModelWarning, stacklevel=3)
        return cls(native)

    def _with(self, others: Any, flags: Mapping[str, Any]) -> Model:
        """Adds what `with_` names: a model or a path, or a list of them."""
        if others is None:
            return self
        listed = others if isinstance(others, list | tuple) else [others]
        kept = {name: value for name, value in flags.items() if name != "shape"}
        return Model.merge([self, *(as_model(other, kept, "with_", reuse=True) for other in listed)])


def as_model(source: Any, flags: Mapping[str, Any], argument: str = "model", reuse: bool = False) -> Model:
    """A model from whatever `render` takes. Unless `reuse`, a `Model` refuses flags that come too late for it."""
    if source is None or isinstance(source, str | os.PathLike):
        return Model.load(source, **flags)
    others, rest = flags.get("with_"), {name: value for name, value in flags.items() if name != "with_"}
    if isinstance(source, Model):
        if rest and not reuse:
            raise ValueError(f"{next(iter(rest))} is for loading; give it where the Model is made")
        return source._with(others, rest)
    if not (hasattr(source, "graph") or hasattr(source, "vertices")):
        raise ValueError(f"{argument} must be a Model, a path or a trimesh object, not {type(source).__name__}")
    if "shape" in rest:
        raise ValueError("shape takes the place of a model; give one or the other")
    return Model.from_trimesh(source, **rest)._with(others, rest)


def _naming(argument: str, make: Callable[[], _native.Model]) -> _native.Model:
    try:
        return make()
    except (ValueError, OSError) as error:
        raise type(error)(f"{argument}: {error}") from None


def _loading(flags: Mapping[str, Any]) -> _native.Settings:
    loading, others = _keywords.split_loading(flags)
    how = _keywords.settings(loading | others)
    if others:
        raise ValueError(f"{next(iter(others))} is for drawing; give it to render")
    return how


def _packed(array: NDArray[Any], dtype: DTypeLike) -> bytes:
    return array.astype(dtype, copy=False).tobytes()


def _share(name: str, value: float | None) -> float | None:
    if value is not None and not (isinstance(value, int | float | np.number) and 0 <= value <= 1):
        raise ValueError(f"{name} is {value!r}, but must be from 0 to 1")
    return None if value is None else float(value)
