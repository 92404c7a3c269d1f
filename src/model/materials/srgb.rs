//! Converts between sRGB bytes and linear light by table, alike on every platform.

use std::sync::LazyLock;

use crate::color;

const STEPS: usize = 1 << 16;

/// The two tables. Reach them through [`SRGB`].
pub(crate) struct Srgb {
    linear: [f32; 256],
    /// The nearest byte, at even steps of linear light.
    bytes: Vec<u8>,
}

pub(crate) static SRGB: LazyLock<Srgb> = LazyLock::new(|| {
    let mut bytes = Vec::with_capacity(STEPS + 1);
    for byte in 0..=u8::MAX {
        let next_starts = color::decode((f64::from(byte) + 0.5) / 255.0) * STEPS as f64;
        bytes.resize((next_starts.ceil() as usize).min(STEPS + 1), byte);
    }
    Srgb { linear: std::array::from_fn(|byte| color::decode(byte as f64 / 255.0) as f32), bytes }
});

impl Srgb {
    #[inline]
    pub(crate) fn decode(&self, byte: u8) -> f32 {
        self.linear[usize::from(byte)]
    }

    #[inline]
    pub(crate) fn encode(&self, linear: f32) -> u8 {
        self.bytes[((linear * STEPS as f32 + 0.5) as usize).min(STEPS)]
    }
}

/// The nearest byte to a value from 0 to 1, with no curve.
#[inline]
pub(crate) fn to_byte(fraction: f32) -> u8 {
    (fraction * 255.0 + 0.5) as u8
}
