//! TIFF images whose texels are indices into a palette. The tiff crate refuses these, but it reads
//! the same bytes as levels of grey, which are then looked up here.

use std::io::Cursor;

use image::{Rgba, RgbaImage};
use tiff::decoder::{Decoder, DecodingResult};
use tiff::tags::Tag;
use tiff::{ColorType, TiffError, TiffResult};

/// The entry that says "palette" in a file's directory: tag 262, one 16-bit number, which is 3.
const LITTLE_ENDIAN_ENTRY: &[u8] = b"\x06\x01\x03\0\x01\0\0\0\x03\0";
const BIG_ENDIAN_ENTRY: &[u8] = b"\x01\x06\0\x03\0\0\0\x01\0\x03";
const ENTRY_BYTES: usize = 12;
const BLACK_IS_ZERO: u8 = 1;

/// Relabels a file's first image as grey if it has a palette, and says whether it had one.
pub(crate) fn relabel(bytes: &mut [u8]) -> bool {
    let (entry, low_byte, directory) = match *bytes {
        [b'I', b'I', 42, 0, a, b, c, d, ..] => {
            (LITTLE_ENDIAN_ENTRY, 8, u32::from_le_bytes([a, b, c, d]))
        }
        [b'M', b'M', 0, 42, a, b, c, d, ..] => {
            (BIG_ENDIAN_ENTRY, 9, u32::from_be_bytes([a, b, c, d]))
        }
        _ => return false,
    };
    // Entries follow a count, in the order of their tags, and few tags are lower than this one.
    let entries = bytes.get_mut((directory as usize).saturating_add(2)..).unwrap_or_default();
    let mut entries = entries.as_chunks_mut::<ENTRY_BYTES>().0.iter_mut().take(8);
    let Some(found) = entries.find(|other| other.starts_with(entry)) else { return false };
    found[low_byte] = BLACK_IS_ZERO;
    true
}

/// The width and the height of a file that has been relabelled.
pub(crate) fn size(bytes: &[u8]) -> TiffResult<(u32, u32)> {
    Decoder::new(Cursor::new(bytes))?.dimensions()
}

/// Decodes a file that has been relabelled. Its indices have 1, 2, 4 or 8 bits.
pub(crate) fn decode(bytes: &[u8]) -> TiffResult<RgbaImage> {
    let mut decoder = Decoder::new(Cursor::new(bytes))?;
    let ((width, height), palette) =
        (decoder.dimensions()?, decoder.get_tag_u16_vec(Tag::ColorMap)?);
    let unsound =
        || TiffError::IoError(std::io::Error::other("its palette does not fit its texels"));
    let (ColorType::Gray(bits @ (1 | 2 | 4 | 8)), DecodingResult::U8(rows)) =
        (decoder.colortype()?, decoder.read_image()?)
    else {
        return Err(unsound());
    };
    let (bits, colors) = (usize::from(bits), 1 << bits);
    let row_bytes = (width as usize * bits).div_ceil(8);
    if palette.len() < 3 * colors || rows.len() < row_bytes * height as usize {
        return Err(unsound());
    }
    Ok(RgbaImage::from_fn(width, height, |x, y| {
        let bit = x as usize * bits;
        let index =
            usize::from(rows[y as usize * row_bytes + bit / 8] >> (8 - bits - bit % 8)) % colors;
        // All the reds come first, then the greens and the blues, in 16 bits each.
        let [r, g, b] = [0, 1, 2].map(|channel| (palette[channel * colors + index] >> 8) as u8);
        Rgba([r, g, b, u8::MAX])
    }))
}
