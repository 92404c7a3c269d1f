//! The two ways in which a frame buffer's pixel value names a colour: directly, or through a table.

use super::Color;
use crate::{Error, Result};

/// A pixel value whose bits are the red, green and blue levels, side by side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DirectCoding {
    bits: [u32; 3],
    shifts: [u32; 3],
}

impl DirectCoding {
    /// `bits` is the width of red, green and blue. `order`, such as `RGB` or `BGR`, lists them from
    /// the highest bits down.
    ///
    /// # Errors
    /// Unless each width is 1 to 16, and `order` has each letter once.
    pub fn new(bits: [u32; 3], order: &str) -> Result<Self> {
        if !bits.iter().all(|width| (1..=16).contains(width)) {
            return Err(Error::Invalid("a channel has 1 to 16 bits".into()));
        }
        let places = ['R', 'G', 'B'].map(|letter| order.to_ascii_uppercase().find(letter));
        if order.len() != 3 || places.contains(&None) {
            let why = format!("`{order}` is not a channel order: write R, G and B once each");
            return Err(Error::Invalid(why));
        }
        let below =
            |place| (0..3).filter(|&other| places[other] > place).map(|other| bits[other]).sum();
        Ok(Self { bits, shifts: places.map(below) })
    }

    /// The width of a pixel value.
    pub fn bits_per_pixel(self) -> u32 {
        self.bits.iter().sum()
    }

    /// The red, green and blue levels in a pixel value, unless it has too many bits.
    pub fn levels(self, code: u64) -> Option<[u64; 3]> {
        let level = |channel: usize| code >> self.shifts[channel] & self.top(channel);
        (code >> self.bits_per_pixel() == 0).then(|| [0, 1, 2].map(level))
    }

    /// The colour of a pixel value, unless it has too many bits.
    pub fn decode(self, code: u64) -> Option<Color> {
        let levels = self.levels(code)?;
        let rgb = [0, 1, 2].map(|channel| levels[channel] as f64 / self.top(channel) as f64);
        Some(Color { rgb, alpha: 1.0 })
    }

    /// The pixel value with the nearest level of each channel.
    pub fn encode(self, color: Color) -> u64 {
        let level = |channel: usize| (color.rgb[channel] * self.top(channel) as f64).round() as u64;
        (0..3).map(|channel| level(channel) << self.shifts[channel]).sum()
    }

    fn top(self, channel: usize) -> u64 {
        (1 << self.bits[channel]) - 1
    }
}

/// A list of colours that pixel values index.
#[derive(Clone, Debug, PartialEq)]
pub struct LookupTable(Vec<Color>);

impl LookupTable {
    /// A table of these entries.
    ///
    /// # Errors
    /// If there are none.
    pub fn new(entries: Vec<Color>) -> Result<Self> {
        if entries.is_empty() {
            return Err(Error::Invalid("a lookup table needs at least one colour".into()));
        }
        Ok(Self(entries))
    }

    /// The fewest bits that can index every entry; at least 1.
    pub fn bits_per_pixel(&self) -> u32 {
        self.0.len().next_power_of_two().ilog2().max(1)
    }

    /// The colour of a pixel value, if the table is that long.
    pub fn decode(&self, code: usize) -> Option<Color> {
        self.0.get(code).copied()
    }

    /// The first of the entries that are nearest in the RGB cube.
    pub fn encode(&self, color: Color) -> usize {
        let gap =
            |code: usize| glam::DVec3::from(self.0[code].rgb).distance_squared(color.rgb.into());
        (0..self.0.len()).min_by(|&a, &b| gap(a).total_cmp(&gap(b))).unwrap_or(0)
    }
}
