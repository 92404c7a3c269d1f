//! The lights that a model's file brings along.

use glam::{DMat4, DVec3};

/// As many as a frame has room for.
pub(crate) const MAX_PUNCTUAL_LIGHTS: usize = 32;

/// A directional, point or spot light, in the file's coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct PunctualLight {
    /// `None` for a directional light.
    pub position: Option<DVec3>,
    /// The way that it shines; of any length.
    pub direction: DVec3,
    /// Linear, from 0 to 1.
    pub color: [f64; 3],
    /// In lux for a directional light, and else in candela.
    pub intensity: f64,
    /// The distance at which it has faded away.
    pub range: Option<f64>,
    /// For a spot light, the angles in degrees at which it begins to fade and at which it ends.
    pub cone: Option<[f64; 2]>,
}

impl PunctualLight {
    /// The light in other coordinates. Its strength and range stay, as glTF has it for nodes.
    pub(crate) fn moved(self, matrix: DMat4) -> Self {
        let position = self.position.map(|position| matrix.transform_point3(position));
        Self { position, direction: matrix.transform_vector3(self.direction), ..self }
    }
}
