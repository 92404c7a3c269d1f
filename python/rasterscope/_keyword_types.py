"""The keywords, for type checkers and editors. A test holds these lists to the library's table of flags."""

import os
import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, TypeAlias, TypedDict

import numpy as np

if sys.version_info >= (3, 11):
    from typing import Unpack
elif TYPE_CHECKING:
    from typing_extensions import Unpack
else:
    # Python 3.10 has none, and only needs something that takes a type in brackets.
    from typing import Optional as Unpack

__all__ = ["Keywords", "LoadKeywords", "Unpack"]

Switch: TypeAlias = bool | np.bool_ | None
Number: TypeAlias = float | np.integer | np.floating | str | None
Value: TypeAlias = Number | os.PathLike[str] | Sequence[Any] | np.ndarray


class LoadKeywords(TypedDict, total=False):
    """How a model is read."""

    shape: Value
    crease_angle: Number
    with_: Any


class Keywords(LoadKeywords, total=False):
    """How a model is read and drawn."""

    adapter: Value
    backend: Value
    threads: Value
    size: Value
    samples: Value
    background: Value
    scene: Value
    view: Value
    projection: Value
    azimuth: Number
    elevation: Number
    distance: Number
    eye: Value
    target: Value
    up: Value
    fov: Number
    view_height: Number
    zoom: Number
    shift: Value
    pixel_aspect: Number
    near: Number
    far: Number
    alpha: Number
    phi: Number
    stereo: Value
    eye_separation: Number
    layout: Value
    observer: Value
    observer_zoom: Number
    time: Number
    clip: Value
    camera: Value
    style: Value
    shading: Value
    visibility: Value
    stop_after: Number
    cull: Switch
    tint_back_faces: Switch
    depth_cue: Switch
    edges: Value
    feature_angle: Number
    line_color: Value
    line_width: Number
    point_size: Value
    section: Value
    caps: Switch
    no_caps: Switch
    contours: Value
    hide: Value
    isolate: Value
    explode: Number
    grid: Switch
    no_grid: Switch
    axes: Switch
    no_axes: Switch
    outline_axes: Switch
    label_scale: Number
    vanishing_points: Switch
    dimensions: Switch
    ruler: Value
    protractor: Value
    flawed_edges: Switch
    reflectance: Value
    variant: Value
    environment: Value
    environment_turn: Number
    show_environment: Switch
    exposure: Number
    tone_map: Value
    light: Value
    ambient: Number
    no_ambient: Switch
    diffuse: Switch
    no_diffuse: Switch
    no_specular: Switch
    materials: Switch
    no_materials: Switch
    color: Value
    specular: Number
    shininess: Number
    opacity: Number
    look: Value
    shadows: Switch
    no_shadows: Switch
    occlusion: Switch
    no_occlusion: Switch
    ground: Switch
    no_ground: Switch
    translate: Value
    rotate: Value
    scale: Value
    reflect: Value
    shear: Value
    matrix: Value
