"""Renders 3D meshes to NumPy arrays with no GPU, display or driver, to the same bytes as the program.

    import rasterscope as rs

    picture = rs.render(rs.Model.load("part.glb"), size=(640, 480), look="studio")
    picture.color, picture.depth

`help(rs.render)` lists every keyword.
"""

from . import _native
from ._model import Model, ModelWarning
from ._picture import Picture
from ._render import Renderer, render

__all__ = ["Model", "ModelWarning", "Picture", "Renderer", "render"]
__version__: str = _native.VERSION
