//! Images and their mipmaps.

/// No side of a texture is longer: WebGPU guarantees this much, so every back end can hold it.
pub(crate) const MAX_TEXTURE_SIDE: u32 = 8192;

/// An image with its whole mipmap chain, as sRGB and straight alpha.
///
/// Levels follow each other in `texels`, top row first. Level `n` measures
/// `max(width >> n, 1)` by `max(height >> n, 1)`, and the last is 1 by 1.
#[derive(Clone, Debug)]
pub(crate) struct Texture {
    pub width: u32,
    pub height: u32,
    pub texels: Vec<[u8; 4]>,
}

impl Texture {
    pub(crate) fn level_count(&self) -> u32 {
        self.width.max(self.height).ilog2() + 1
    }
}
