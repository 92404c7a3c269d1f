//! Images and their mipmaps.

use glam::{Vec3, Vec4};
use rayon::prelude::*;

use super::srgb::{SRGB, Srgb};

/// No side of a texture is longer: WebGPU guarantees this much, so every back end can hold it.
pub(crate) const MAX_TEXTURE_SIDE: u32 = 8192;

/// What a texture's four bytes mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TextureKind {
    /// sRGB and straight alpha. The bytes are filtered and the result is decoded, which is quick.
    Srgb,
    /// The same, but each texel is decoded and then filtered in linear light, as glTF requires.
    Color,
    /// Four numbers from 0 to 1.
    Data,
    /// Linear light in the format RGB9E5. Its texels are laid out as `frame::EnvironmentLight` says.
    Hdr,
}

/// An image with its whole mipmap chain.
///
/// Levels follow each other in `texels`, top row first. Level `n` measures
/// `max(width >> n, 1)` by `max(height >> n, 1)`, and the last is 1 by 1.
#[derive(Clone, Debug)]
pub(crate) struct Texture {
    pub width: u32,
    pub height: u32,
    pub kind: TextureKind,
    pub texels: Vec<[u8; 4]>,
}

impl Texture {
    #[cfg(any(test, feature = "gpu"))]
    pub(crate) fn from_rgba(width: u32, height: u32, texels: Vec<[u8; 4]>) -> Self {
        Self::new(TextureKind::Srgb, width, height, texels)
    }

    /// Builds the mipmaps of an image given top row first. One with a side beyond
    /// [`MAX_TEXTURE_SIDE`] is halved until it fits.
    pub(crate) fn new(kind: TextureKind, width: u32, height: u32, texels: Vec<[u8; 4]>) -> Self {
        let mut base = Level { width: width as usize, height: height as usize, texels };
        assert!(!base.texels.is_empty() && base.texels.len() == base.width * base.height);
        while base.width.max(base.height) > MAX_TEXTURE_SIDE as usize {
            base = base.halved(kind);
        }
        let mut levels = vec![base];
        while let Some(last) = levels.last().filter(|last| last.texels.len() > 1) {
            levels.push(last.halved(kind));
        }
        for fine in (0..levels.len() - 1).rev().filter(|_| kind != TextureKind::Data) {
            let (finer, coarser) = levels.split_at_mut(fine + 1);
            finer[fine].bleed(&coarser[0]);
        }
        let Level { width, height, mut texels } = levels.remove(0);
        texels.reserve_exact(levels.iter().map(|level| level.texels.len()).sum());
        levels.into_iter().for_each(|level| texels.extend(level.texels));
        Self { width: width as u32, height: height as u32, kind, texels }
    }

    /// Where a level begins in `texels`.
    #[inline(always)]
    pub(crate) fn level_start(&self, level: u32) -> u32 {
        let (mut start, mut passed) = (0, 0);
        while passed < level {
            start += (self.width >> passed).max(1) * (self.height >> passed).max(1);
            passed += 1;
        }
        start
    }

    #[inline(always)]
    pub(crate) fn level_count(&self) -> u32 {
        self.width.max(self.height).ilog2() + 1
    }
}

struct Level {
    width: usize,
    height: usize,
    texels: Vec<[u8; 4]>,
}

impl Level {
    /// The next level: each texel is the mean of the area that it covers; for colour, in linear light.
    fn halved(&self, kind: TextureKind) -> Self {
        let (width, height) = ((self.width / 2).max(1), (self.height / 2).max(1));
        let mut texels = vec![[0; 4]; width * height];
        let srgb = &*SRGB;
        texels.par_chunks_mut(width).enumerate().for_each(|(y, row)| {
            if kind == TextureKind::Data {
                return self.halve_data(y, row);
            }
            for (x, texel) in row.iter_mut().enumerate() {
                // Flat colour is common, and its mean is itself.
                if let Some(flat) = self.flat_block(x, y) {
                    *texel = flat;
                    continue;
                }
                let mut mean = Mean::default();
                for (row, tall) in covered(y, self.height) {
                    for (column, wide) in covered(x, self.width) {
                        mean.add(srgb, self.texels[row * self.width + column], tall * wide);
                    }
                }
                *texel = mean.finish(srgb);
            }
        });
        Self { width, height, texels }
    }

    /// Row `y` of the next level, for plain numbers.
    fn halve_data(&self, y: usize, row: &mut [[u8; 4]]) {
        if (self.width | self.height) & 1 == 0 {
            // Every other byte of a word is added at once, with room between them for the carries.
            const ALTERNATE: u32 = 0x00ff_00ff;
            let (upper, lower) = self.texels[2 * y * self.width..].split_at(self.width);
            let blocks = upper.as_chunks().0.iter().zip(lower.as_chunks().0);
            for (texel, (&[a, b], &[c, d])) in row.iter_mut().zip(blocks) {
                let word = u32::from_le_bytes;
                let (a, b, c, d) = (word(a), word(b), word(c), word(d));
                let mean = |by: u32| {
                    let part = |word: u32| word >> by & ALTERNATE;
                    ((part(a) + part(b) + part(c) + part(d) + 0x0002_0002) >> 2 & ALTERNATE) << by
                };
                *texel = (mean(0) | mean(8)).to_le_bytes();
            }
            return;
        }
        for (x, texel) in row.iter_mut().enumerate() {
            let (mut sum, mut weight) = (Vec4::ZERO, 0.0);
            for (row, tall) in covered(y, self.height) {
                for (column, wide) in covered(x, self.width) {
                    let bytes = self.texels[row * self.width + column];
                    sum += Vec4::from_array(bytes.map(f32::from)) * (tall * wide);
                    weight += tall * wide;
                }
            }
            *texel = (sum / weight + 0.5).to_array().map(|mean| mean as u8);
        }
    }

    /// The one colour of all that a texel of the next level covers, if it is two by two and has one.
    #[inline]
    fn flat_block(&self, x: usize, y: usize) -> Option<[u8; 4]> {
        let top = 2 * (y * self.width + x);
        let same = |at: usize| self.texels[at] == self.texels[top];
        let is_even = (self.width | self.height) & 1 == 0;
        (is_even && same(top + 1) && same(top + self.width) && same(top + self.width + 1))
            .then(|| self.texels[top])
    }

    /// Gives each clear texel the colour of its visible neighbours, or else of the coarser level.
    /// Filters mix clear texels in, and their own colour, often black, would show as a fringe.
    fn bleed(&mut self, coarser: &Self) {
        if self.texels.iter().all(|texel| texel[3] > 0) {
            return;
        }
        let (width, height, srgb) = (self.width, self.height, &*SRGB);
        let around = |at: usize, size: usize| [(at + size - 1) % size, at, (at + 1) % size];
        let bled = self.texels.par_iter().enumerate().map(|(index, &texel)| {
            if texel[3] > 0 {
                return texel;
            }
            let (x, y) = (index % width, index / width);
            let mut mean = Mean::default();
            let columns = around(x, width);
            for row in around(y, height) {
                let neighbours = columns.map(|column| self.texels[row * width + column]);
                neighbours.iter().filter(|near| near[3] > 0).for_each(|&n| mean.add(srgb, n, 1.0));
            }
            let (x, y) = ((x / 2).min(coarser.width - 1), (y / 2).min(coarser.height - 1));
            let [r, g, b, _] = match mean.alpha > 0.0 {
                true => mean.finish(srgb),
                false => coarser.texels[y * coarser.width + x],
            };
            [r, g, b, 0]
        });
        self.texels = bled.collect();
    }
}

/// The texels of a row of `size` that texel `at` of the next level covers, and how much of each.
#[inline]
fn covered(at: usize, size: usize) -> impl Iterator<Item = (usize, f32)> {
    let half = size / 2;
    let (count, shares) = match size {
        1 => (1, [1, 0, 0]),
        _ if size.is_multiple_of(2) => (2, [1, 1, 0]),
        _ => (3, [half - at, half, at + 1]),
    };
    (0..count).map(move |tap| (2 * at + tap, shares[tap] as f32))
}

/// A weighted mean of texels, in which colour also counts by how opaque it is.
#[derive(Default)]
struct Mean {
    color: Vec3,
    alpha: f32,
    weight: f32,
}

impl Mean {
    #[inline]
    fn add(&mut self, srgb: &Srgb, texel: [u8; 4], weight: f32) {
        let alpha = weight * f32::from(texel[3]);
        self.color +=
            alpha * Vec3::new(srgb.decode(texel[0]), srgb.decode(texel[1]), srgb.decode(texel[2]));
        self.alpha += alpha;
        self.weight += weight;
    }

    #[inline]
    fn finish(self, srgb: &Srgb) -> [u8; 4] {
        let scale = if self.alpha > 0.0 { 1.0 / self.alpha } else { 0.0 };
        let Vec3 { x, y, z } = self.color * scale;
        [srgb.encode(x), srgb.encode(y), srgb.encode(z), (self.alpha / self.weight + 0.5) as u8]
    }
}
