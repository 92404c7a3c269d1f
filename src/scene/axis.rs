//! The coordinate axes, and directions that may be named by one.

use glam::DVec3;

use crate::named_enum::named_enum;
use crate::options::numbers::{parse_point, triple};
use crate::{Error, Result};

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

/// Three numbers, or the name of an axis.
pub(super) fn parse_direction(text: &str) -> Result<DVec3> {
    let (sign, name) = text.strip_prefix('-').map_or((1.0, text), |name| (-1.0, name));
    name.parse().map(|axis: Axis| axis.unit() * sign).or_else(|_| parse_point(text)).map_err(|_| {
        Error::Invalid(format!("{text:?} is not a direction; use x, y, z or three numbers X,Y,Z"))
    })
}

pub(super) fn spell_direction(vector: DVec3) -> String {
    let axis = Axis::ALL.iter().find(|axis| axis.unit() == vector);
    axis.map_or_else(|| triple(vector), Axis::to_string)
}
