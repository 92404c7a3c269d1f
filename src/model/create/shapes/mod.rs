//! Models that come from a formula: quadrics, a torus and a height field.

mod patch;
mod surfaces;

use std::fmt;
use std::ops::RangeInclusive;
use std::path::Path;
use std::str::FromStr;

use crate::model::assemble::assemble;
use crate::model::formats::draft::Draft;
use crate::model::formats::{Context, Up};
use crate::model::{LoadOptions, Model};
use crate::named_enum::named_enum;
use crate::{Error, Result};

named_enum! {
    /// The formula of a [`Shape`]. Each is centred on the origin.
    ShapeKind, "a shape" {
        /// x² + y² + z² = 1.
        Sphere = "sphere",
        /// With the semi-axes 1, 0.5 and 0.75 along x, y and z.
        Ellipsoid = "ellipsoid",
        /// Of radius 1, from y = -1 to 1, and closed at both ends.
        Cylinder = "cylinder",
        /// From a closed base of radius 1 at y = -1 to an apex at y = 1.
        Cone = "cone",
        /// A tube of radius 0.4 around a circle of radius 1 about the y axis.
        Torus = "torus",
        /// z = 0.3 cos(3πr) exp(-1.5r²) with r² = x² + y², for x and y from -1 to 1. It
        /// stands with z up.
        Ripple = "ripple",
    }
}

/// A curved surface, and how finely it is cut into polygons. As text it is `NAME[:SEGMENTS]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Shape {
    /// Its formula.
    pub kind: ShapeKind,
    /// The number of polygons around its axis, or along each side of the ripple.
    pub segments: u32,
}

impl Shape {
    /// What `segments` may be.
    pub const SEGMENTS: RangeInclusive<u32> = 3..=1024;
    /// What `segments` is when the text leaves it out.
    pub const DEFAULT_SEGMENTS: u32 = 32;

    /// A shape cut into so many segments.
    pub const fn new(kind: ShapeKind, segments: u32) -> Self {
        Self { kind, segments }
    }

    fn out_of_range(segments: impl fmt::Display) -> Error {
        let (least, most) = Self::SEGMENTS.into_inner();
        Error::Invalid(format!(
            "segments is {segments}, but must be a whole number from {least} to {most}"
        ))
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}:{}", self.kind, self.segments)
    }
}

impl FromStr for Shape {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let Some((name, count)) = text.split_once(':') else {
            return Ok(Self::new(text.parse()?, Self::DEFAULT_SEGMENTS));
        };
        let segments = count.parse().ok().filter(|segments| Self::SEGMENTS.contains(segments));
        let unfit = || Self::out_of_range(format_args!("{count:?}"));
        Ok(Self::new(name.parse()?, segments.ok_or_else(unfit)?))
    }
}

impl Model {
    /// A shape in the default material. Its vertices have the normals of the true surface.
    ///
    /// ```
    /// # use rasterscope::{Model, Shape, ShapeKind};
    /// let torus = Model::from_shape(Shape::new(ShapeKind::Torus, 12))?;
    /// assert_eq!(torus.triangle_count(), 2 * 12 * 6);
    /// # Ok::<(), rasterscope::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the number of segments is not within [`Shape::SEGMENTS`].
    pub fn from_shape(shape: Shape) -> Result<Self> {
        if !Shape::SEGMENTS.contains(&shape.segments) {
            return Err(Shape::out_of_range(shape.segments));
        }
        let (name, options) = (shape.kind.name(), LoadOptions::default());
        let draft =
            Draft { part_names: vec![name.to_owned()], ..Draft::plain(surfaces::cut(shape)) };
        let mut context = Context::new(Path::new(name), &options);
        context.up = if shape.kind == ShapeKind::Ripple { Up::AlwaysZ } else { Up::Y };
        let mut model = assemble(draft, context)?;
        model.shape = Some(shape);
        Ok(model)
    }

    /// The shape that it was [made from](Self::from_shape), if any.
    pub fn shape(&self) -> Option<Shape> {
        self.shape
    }
}
