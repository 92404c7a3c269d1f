//! The display options of a scene.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use crate::color::Color;
use crate::named_enum::named_enum;

named_enum! {
    /// Where light is worked out.
    Shading, "a shading method" {
        /// With one normal for each triangle.
        Flat = "flat",
        /// At the corners; colours are interpolated.
        Gouraud = "gouraud",
        /// At each pixel; normals are interpolated.
        Phong = "phong",
    }
}

named_enum! {
    /// How the model is drawn.
    Style, "a style" {
        /// Lit surfaces.
        Shaded = "shaded",
        /// Lit surfaces with their edges.
        Edges = "edges",
        /// Every edge, and no surfaces.
        Wireframe = "wireframe",
        /// Only the edges that no surface hides.
        HiddenLine = "hidden-line",
        /// Hidden edges dashed, as in an engineering drawing.
        Dashed = "dashed",
        /// Distance as grey, from white (near) to black (far).
        Depth = "depth",
        /// The view-space normal as a colour.
        Normals = "normals",
        /// Brighter for each surface that covers a pixel.
        Overdraw = "overdraw",
    }
}

impl Style {
    /// Whether surfaces show only by the edges that they have and hide.
    pub(crate) fn is_line_drawing(self) -> bool {
        matches!(self, Self::Wireframe | Self::HiddenLine | Self::Dashed)
    }

    /// Whether colours stand for a quantity.
    pub(crate) fn is_diagnostic(self) -> bool {
        matches!(self, Self::Depth | Self::Normals | Self::Overdraw)
    }
}

named_enum! {
    /// Which views make up the picture.
    Layout, "a layout" {
        /// What the camera sees.
        Single = "single",
        /// Stereo for glasses that are red on the left and cyan on the right.
        Anaglyph = "anaglyph",
        /// Stereo with the left eye's view on the left.
        SideBySide = "side-by-side",
        /// Top and isometric above front and right, all orthographic and at one scale.
        FourView = "four-view",
        /// What the camera sees, and beside it the camera's view volume from outside.
        ViewVolume = "view-volume",
    }
}

named_enum! {
    /// Which edges the line styles draw.
    Edges, "a kind of edge" {
        /// The edges of the file's own polygons, without those that triangulation added.
        Polygon = "polygon",
        /// Creases, boundaries and silhouettes.
        Feature = "feature",
    }
}

named_enum! {
    /// A coordinate axis.
    Axis, "an axis" {
        /// To the right in the front view.
        X = "x",
        /// Up, by default.
        Y = "y",
        /// Toward the viewer in the front view.
        Z = "z",
    }
}

impl Axis {
    /// The unit vector along the axis.
    pub fn unit(self) -> DVec3 {
        DVec3::AXES[self as usize]
    }

    /// The axis that `direction` follows most closely.
    pub(crate) fn nearest(direction: DVec3) -> Self {
        Self::ALL[direction.abs().max_position()]
    }
}

/// How edges, lines and points are drawn.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Lines {
    /// Which edges the line styles draw.
    pub edges: Edges,
    /// Faces that turn by more than this angle meet in a feature edge.
    pub feature_angle: f64,
    /// Of edges and contours. By default, one that stands out.
    pub color: Option<Color>,
    /// In pixels, up to 32.
    pub width: f64,
    /// In pixels, up to 32.
    pub point_size: f64,
    /// Sizes the points of a cloud so that it reads as a surface. A few points keep `point_size`.
    pub auto_point_size: bool,
}

impl Default for Lines {
    fn default() -> Self {
        Self {
            edges: Edges::Polygon,
            feature_angle: 30.0,
            color: None,
            width: 1.0,
            point_size: 3.0,
            auto_point_size: false,
        }
    }
}

/// Changes to every material of a model. `None` keeps the material's own value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct MaterialEdit {
    /// The ambient and diffuse colour. It replaces colour textures and vertex colours too.
    pub color: Option<Color>,
    /// The strength of highlights, from 0 to 1.
    pub specular: Option<f64>,
    /// The specular exponent, from 0 to 10,000.
    pub shininess: Option<f64>,
    /// From 0, unseen, to 1, solid.
    pub opacity: Option<f64>,
}

/// Lines where the surface crosses evenly spaced planes.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Contours {
    /// The planes are square to this axis.
    pub axis: Axis,
    /// They lie at the multiples of this. By default, a round step that gives about twenty.
    pub step: Option<f64>,
}

impl Default for Contours {
    fn default() -> Self {
        Self::along(Axis::Y)
    }
}

impl Contours {
    /// Contours along `axis`, at the default step.
    pub fn along(axis: Axis) -> Self {
        Self { axis, step: None }
    }
}
