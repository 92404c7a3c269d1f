//! The display options of a scene.

use serde::{Deserialize, Serialize};

use super::axis::Axis;
use crate::Result;
use crate::color::Color;
use crate::frame::MAX_STROKE_WIDTH;
use crate::named_enum::named_enum;
use crate::options::heading::{LIGHTS, STYLE};
use crate::options::numbers::{list, parse_number};
use crate::options::{Effect, Notation, Panel, Value, notation, options};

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

impl Layout {
    /// How many panes lie side by side, and how many above each other.
    pub(super) fn grid(self) -> [u32; 2] {
        match self {
            Self::Single | Self::Anaglyph => [1, 1],
            Self::SideBySide | Self::ViewVolume => [2, 1],
            Self::FourView => [2, 2],
        }
    }

    pub(crate) fn is_stereo(self) -> bool {
        matches!(self, Self::Anaglyph | Self::SideBySide)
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

options! {
    /// How edges, lines and points are drawn.
    #[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
    #[serde(default, deny_unknown_fields)]
    #[non_exhaustive]
    pub struct Lines {
        /// Which edges the line styles draw.
        pub edges: Edges = Edges::Polygon,
            flag(STYLE, "--edges EDGES",
                "The file's polygon edges, or only creases, boundaries and silhouettes \
                 [default: {}]"),
            affects(Effect::Drawing);
        /// Faces that turn by more than this angle meet in a feature edge.
        pub feature_angle: f64 = 30.0,
            flag(STYLE, "--feature-angle DEG",
                "Faces that turn by more than this meet in a feature edge [default: {}]"),
            range(0.0..=180.0), affects(Effect::Drawing),
            needs(|lines| lines.edges == Edges::Feature, "it needs --edges feature");
        /// Of edges and contours. By default, one that stands out.
        pub color: Option<Color> = None,
            flag(STYLE, "--line-color COLOR",
                "Of edges and contours [default: one that stands out]"),
            affects(Effect::Colors);
        /// In pixels, up to 32.
        pub width: f64 = 1.0,
            flag(STYLE, "--line-width PIXELS",
                "Of edges, contours and the model's own lines [default: {}]"),
            range(0.1..=MAX_STROKE_WIDTH.into()), affects(Effect::Drawing),
            slider(Panel::Lines, "Line width", 0.5..=8.0);
        /// In pixels, up to 32.
        pub point_size: f64 = 3.0,
            flag(STYLE, "--point-size PIXELS|auto",
                "Of the model's points; auto closes the gaps of a cloud [default: {}]"),
            range(0.1..=MAX_STROKE_WIDTH.into()), affects(Effect::Drawing),
            reads(Lines::read_point_size), writes(Lines::write_point_size);
        /// Sizes the points of a cloud so that it reads as a surface. A few points keep
        /// `point_size`.
        pub auto_point_size: bool = false;
    }
}

impl Lines {
    fn read_point_size(&mut self, value: &Value) -> Result<()> {
        self.auto_point_size = value.is_auto();
        if !self.auto_point_size {
            [self.point_size] = value.to_numbers()?;
        }
        Ok(())
    }

    fn write_point_size(&self) -> Vec<Value> {
        if self.auto_point_size {
            vec![Value::Text("auto".into())]
        } else {
            self.point_size.write()
        }
    }
}

options! {
    /// Changes to every material of a model. `None` keeps the material's own value.
    #[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
    #[serde(default, deny_unknown_fields)]
    #[non_exhaustive]
    pub struct MaterialEdit {
        /// The ambient and diffuse colour. It replaces colour textures and vertex colours too.
        pub color: Option<Color> = None,
            flag(LIGHTS, "--color COLOR", "Gives every material this colour"),
            affects(Effect::Drawing);
        /// The strength of highlights, from 0 to 1.
        pub specular: Option<f64> = None,
            flag(LIGHTS, "--specular F",
                "Gives every material highlights of this strength, from 0 to 1"),
            range(0.0..=1.0), affects(Effect::Lighting);
        /// The specular exponent, from 0 to 10,000.
        pub shininess: Option<f64> = None,
            flag(LIGHTS, "--shininess N", "Gives every material this specular exponent"),
            range(0.0..=10_000.0), affects(Effect::Lighting);
        /// From 0, unseen, to 1, solid.
        pub opacity: Option<f64> = None,
            flag(LIGHTS, "--opacity F", "Gives every material this opacity, from 0 to 1"),
            range(0.0..=1.0), affects(Effect::Drawing);
    }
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

    /// Reads `AXIS` or `AXIS:STEP`.
    fn from_flag(value: &Value) -> Result<Self> {
        let text = value.to_string();
        Ok(match text.split_once(':') {
            Some((axis, step)) => Self { axis: axis.parse()?, step: Some(parse_number(step)?) },
            None => Self::along(text.parse()?),
        })
    }
}

notation!(Contours, Text, Contours::from_flag, |&Contours { axis, step }| {
    Value::Text(step.map_or(axis.to_string(), |step| format!("{axis}:{}", list(&[step]))))
});
