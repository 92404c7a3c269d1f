//! Decodes one image file. Its header is checked against the limits before any texel is read.

use std::io::Cursor;

use basisu::{DecodeFlags, SourceFormat, TargetFormat, Transcoder};
use image::ImageFormat::{self, Bmp, Jpeg, Png, Tga, Tiff, WebP};
use image::{ImageReader, RgbaImage};

use super::palette_tiff;
use crate::model::Checked;
use crate::model::input::guard::guarded;
use crate::model::input::limits::IMAGE_SIDE;

const UNKNOWN: &str = "it is not a PNG, JPEG, WebP, KTX2, TIFF, TGA or BMP image";
const KTX2_SIGNATURE: &[u8] = b"\xabKTX 20\xbb\r\n\x1a\n";
const BIG_TIFF_SIGNATURES: [&[u8]; 2] = [b"II+\0", b"MM\0+"];
/// What a decoder may allocate for each texel: four `f32` channels, and a copy of them.
const DECODER_BYTES: u64 = 32;
/// What a decoder may allocate beside that, for colour profiles and tables.
const DECODER_SPARE_BYTES: u64 = 64 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Codec {
    Image(ImageFormat),
    /// KTX2, with ETC1S or UASTC blocks.
    Basis,
    PaletteTiff,
}

/// An image file whose header is sound. Errors are whole clauses, such as "it has no texels".
pub(crate) struct ImageFile {
    bytes: Vec<u8>,
    codec: Codec,
    size: (u32, u32),
}

impl ImageFile {
    pub(crate) fn open(mut bytes: Vec<u8>) -> Checked<Self> {
        // File names often lie about the format. TGA is the one without a signature.
        let codec = match image::guess_format(&bytes) {
            _ if bytes.starts_with(KTX2_SIGNATURE) => Codec::Basis,
            _ if palette_tiff::relabel(&mut bytes) => Codec::PaletteTiff,
            _ if BIG_TIFF_SIGNATURES.iter().any(|start| bytes.starts_with(start)) => {
                Codec::Image(Tiff)
            }
            Ok(format @ (Png | Jpeg | WebP | Tiff | Bmp)) => Codec::Image(format),
            _ => Codec::Image(Tga),
        };
        let size = match codec {
            Codec::Basis => ktx2_size(&bytes)?,
            Codec::PaletteTiff => guarded(|| palette_tiff::size(&bytes).map_err(damaged))?,
            Codec::Image(format) => {
                let reader = ImageReader::with_format(Cursor::new(&bytes), format);
                guarded(|| reader.into_dimensions().map_err(|cause| explain(format, &cause)))?
            }
        };
        let (file, (width, height)) = (Self { bytes, codec, size }, size);
        if file.texels() == 0 {
            return Err("it has no texels".to_owned());
        }
        IMAGE_SIDE.check(width.max(height).into())?;
        // The older formats never pack this tightly, so there a header cannot claim a gigabyte.
        let packs_tightly = matches!(codec, Codec::Basis | Codec::Image(WebP));
        if !packs_tightly && file.texels() > file.length().saturating_mul(1 << 14) {
            return Err(format!("it is too short to hold {width}x{height} texels"));
        }
        Ok(file)
    }

    /// The width and the height.
    pub(crate) fn size(&self) -> (u32, u32) {
        self.size
    }

    pub(crate) fn texels(&self) -> u64 {
        u64::from(self.size.0) * u64::from(self.size.1)
    }

    /// The length of the file, in bytes.
    pub(crate) fn length(&self) -> u64 {
        self.bytes.len() as u64
    }

    pub(crate) fn decode(&self) -> Checked<RgbaImage> {
        let image = guarded(|| match self.codec {
            Codec::Basis => self.transcode(),
            Codec::PaletteTiff => palette_tiff::decode(&self.bytes).map_err(damaged),
            Codec::Image(format) => {
                let mut reader = ImageReader::with_format(Cursor::new(&self.bytes), format);
                let mut limits = image::Limits::no_limits();
                limits.max_alloc =
                    Some(DECODER_BYTES * self.texels() + self.length() + DECODER_SPARE_BYTES);
                reader.limits(limits);
                Ok(reader.decode().map_err(|cause| explain(format, &cause))?.into_rgba8())
            }
        })?;
        (image.dimensions() == self.size).then_some(image).ok_or_else(|| damaged("two sizes"))
    }

    /// Only the largest level is read, since mipmaps are made alike for every format.
    fn transcode(&self) -> Checked<RgbaImage> {
        let broken = |_| damaged("its Basis Universal data cannot be decoded");
        let transcoder = Transcoder::new(&self.bytes).map_err(broken)?;
        if !matches!(transcoder.source_format(), SourceFormat::Etc1s | SourceFormat::UastcLdr) {
            return Err(not_basis());
        }
        let texels = transcoder.transcode(0, TargetFormat::Rgba32, DecodeFlags::NONE);
        RgbaImage::from_raw(self.size.0, self.size.1, texels.map_err(broken)?)
            .ok_or_else(|| damaged("too few texels"))
    }
}

/// Reads the size from a KTX2 header. The transcoder allocates whatever length the header gives for
/// the unpacked level, so that is checked here too.
fn ktx2_size(bytes: &[u8]) -> Checked<(u32, u32)> {
    let header = bytes.first_chunk::<104>().ok_or_else(|| damaged("its header is cut short"))?;
    let word = |at: usize| u32::from_le_bytes(header.as_chunks().0[at / 4]);
    let [format, width, height, depth, layers, faces] = [12, 20, 24, 28, 32, 36].map(word);
    if format != 0 {
        return Err(not_basis());
    }
    if depth > 0 || layers > 1 || faces != 1 {
        return Err("it is a volume, an array or a cube map, not one flat image".to_owned());
    }
    let blocks = u64::from(width.div_ceil(4)) * u64::from(height.div_ceil(4));
    let unpacked = u64::from(word(96)) | u64::from(word(100)) << 32;
    if unpacked.div_ceil(16) > blocks {
        return Err(damaged(format!("{unpacked} bytes are too many for {width}x{height} texels")));
    }
    Ok((width, height))
}

fn not_basis() -> String {
    "it is KTX2, but its blocks are neither ETC1S nor UASTC".to_owned()
}

fn damaged(cause: impl std::fmt::Display) -> String {
    format!("it is damaged ({cause})")
}

fn explain(format: ImageFormat, cause: &image::ImageError) -> String {
    match cause {
        _ if format == Tga => UNKNOWN.to_owned(),
        image::ImageError::Unsupported(what) => format!("it cannot be decoded ({what})"),
        _ => damaged(cause),
    }
}
