//! What a back end draws on.

use crate::frame::{Images, NO_PRIMITIVE};
use crate::{Error, Result, memory};

/// What a back end makes of one frame. Rows run from the top, and a pixel's samples are adjacent.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Canvas {
    pub size: [u32; 2],
    pub samples: u32,
    /// sRGB and straight alpha, for each pixel.
    pub color: Vec<[u8; 4]>,
    /// For each sample, the reversed depth of the nearest thing that shows, see-through or not,
    /// and 0 where there is none. Empty unless it was asked for.
    pub depth: Vec<f32>,
    /// That thing's id, or `NO_PRIMITIVE`. Empty when `depth` is.
    pub ids: Vec<u32>,
    /// What the frame's passes made. Empty when `depth` is.
    pub images: Images,
}

impl Canvas {
    /// Makes room for a frame, keeping the memory that is there.
    pub(crate) fn resize(&mut self, size: [u32; 2], samples: u32, detailed: bool) -> Result<()> {
        /// New memory comes zeroed from the system, untouched until a thread draws on it.
        fn fit<T: bytemuck::Zeroable>(buffer: &mut Vec<T>, length: usize) -> Option<()> {
            if buffer.len() != length {
                *buffer = memory::may_fail(|| bytemuck::try_zeroed_vec(length)).ok()?;
            }
            Some(())
        }
        let pixels = size[0] as usize * size[1] as usize;
        let details = if detailed { pixels * samples as usize } else { 0 };
        (self.size, self.samples, self.images) = (size, samples, Images::default());
        fit(&mut self.color, pixels)
            .and_then(|()| fit(&mut self.depth, details))
            .and_then(|()| fit(&mut self.ids, details))
            .ok_or_else(|| too_large(size))
    }

    /// Whether it has room for each sample's depth and id.
    pub(crate) fn is_detailed(&self) -> bool {
        !self.ids.is_empty()
    }

    /// A pixel's place in `color`.
    pub(crate) fn index(&self, [x, y]: [u32; 2]) -> usize {
        y as usize * self.size[0] as usize + x as usize
    }

    /// A pixel's places in `depth` and `ids`.
    pub(crate) fn sample_range(&self, pixel: [u32; 2]) -> std::ops::Range<usize> {
        let first = self.index(pixel) * self.samples as usize;
        first..first + self.samples as usize
    }
}

/// The depth and id of the nearest primitive at each sample, before anything is drawn.
pub(crate) fn empty_z_buffer(size: [u32; 2], samples: u32) -> Result<Vec<(f32, u32)>> {
    let (mut buffer, count) = (Vec::new(), size[0] as usize * size[1] as usize * samples as usize);
    memory::may_fail(|| buffer.try_reserve_exact(count)).map_err(|_| too_large(size))?;
    buffer.resize(count, (0.0, NO_PRIMITIVE));
    Ok(buffer)
}

fn too_large([width, height]: [u32; 2]) -> Error {
    Error::Invalid(format!("there is not enough memory for a picture of {width}x{height}"))
}
