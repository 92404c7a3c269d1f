//! Decodes image files into a model's textures.

use std::io::Cursor;

use image::{ImageFormat, ImageReader};

use super::limits::{IMAGE_SIDE, TEXELS};
use super::texture::{MAX_TEXTURE_SIDE, Texture};

/// For each texel, while an image is decoded and its mipmaps are made.
const PEAK_BYTES: usize = 10;

/// What a texture's alpha is made from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Alpha {
    /// Nothing: the texture is solid.
    Solid,
    /// The image's alpha.
    Own,
    /// The image's alpha if any of it is see-through, and else its brightness.
    OwnOrGrey,
    Grey,
    /// Red, green or blue.
    Channel(usize),
    /// Solid where the image's alpha is at least this, and else clear.
    Cutoff(u8),
}

/// A texture that a model has.
#[derive(Clone, Copy)]
pub(super) struct Added {
    pub texture: u32,
    pub see_through: bool,
}

#[derive(Default)]
pub(super) struct Images {
    pub textures: Vec<Texture>,
    texels: u64,
}

impl Images {
    /// Decodes and adds an image. `tell` gets what the user should hear, worded to follow the
    /// image's name.
    pub(super) fn add(
        &mut self,
        bytes: &[u8],
        alpha: Alpha,
        mut tell: impl FnMut(String),
    ) -> Option<Added> {
        let image = self.decode(bytes).map_err(|why| tell(format!("is left out: {why}"))).ok()?;
        let (width, height) = image.dimensions();
        let mut texels = bytemuck::try_cast_vec(image.into_raw())
            .unwrap_or_else(|(_, bytes)| bytemuck::cast_slice(&bytes).to_vec());
        make_alpha(&mut texels, alpha);
        let see_through = texels.iter().any(|texel| texel[3] < u8::MAX);
        let texture = Texture::from_rgba(width, height, texels);
        if width.max(height) > MAX_TEXTURE_SIDE {
            let (to_width, to_height) = (texture.width, texture.height);
            tell(format!("is reduced from {width}x{height} to {to_width}x{to_height}"));
        }
        self.textures.push(texture);
        Some(Added { texture: self.textures.len() as u32 - 1, see_through })
    }

    fn decode(&mut self, bytes: &[u8]) -> Result<image::RgbaImage, String> {
        const UNKNOWN: &str = "it is not a PNG, JPEG, TGA or BMP image";
        // File names often lie about the format. TGA is the one without a signature.
        let format = image::guess_format(bytes).ok().filter(ImageFormat::reading_enabled);
        let reader =
            || ImageReader::with_format(Cursor::new(bytes), format.unwrap_or(ImageFormat::Tga));
        let explain = |cause| match format {
            Some(_) => format!("it is damaged ({cause})"),
            None => UNKNOWN.to_owned(),
        };
        let (width, height) = reader().into_dimensions().map_err(explain)?;
        let texels = u64::from(width) * u64::from(height);
        if texels == 0 {
            return Err("it has no texels".to_owned());
        }
        IMAGE_SIDE.check(width.max(height).into())?;
        // No format here packs this tightly, so a header alone cannot claim a gigabyte.
        if texels > (bytes.len() as u64).saturating_mul(1 << 14) {
            return Err(format!("it is too short to hold {width}x{height} texels"));
        }
        TEXELS.check(self.texels + texels)?;
        // A few kilobytes can unpack to a gigabyte, and a decoder that runs short of memory aborts.
        if std::hint::black_box(&mut Vec::<u8>::new())
            .try_reserve(PEAK_BYTES.saturating_mul(texels as usize))
            .is_err()
        {
            return Err(format!("there is not enough memory for {width}x{height} texels"));
        }
        self.texels += texels;
        let mut reader = reader();
        reader.no_limits();
        Ok(reader.decode().map_err(explain)?.into_rgba8())
    }
}

fn make_alpha(texels: &mut [[u8; 4]], alpha: Alpha) {
    // Many programs write 32-bit BMP and TGA files and leave the fourth byte zero.
    let unused = |value| texels.iter().all(|texel| texel[3] == value);
    let alpha = match alpha {
        Alpha::Own if unused(0) => Alpha::Solid,
        Alpha::OwnOrGrey if unused(0) || unused(u8::MAX) => Alpha::Grey,
        other => other,
    };
    for texel in texels {
        let [r, g, b, own] = *texel;
        texel[3] = match alpha {
            Alpha::Solid => u8::MAX,
            Alpha::Own | Alpha::OwnOrGrey => return,
            Alpha::Grey => {
                ((54 * u32::from(r) + 183 * u32::from(g) + 19 * u32::from(b) + 128) >> 8) as u8
            }
            Alpha::Channel(channel) => texel[channel],
            Alpha::Cutoff(least) if own >= least => u8::MAX,
            Alpha::Cutoff(_) => 0,
        };
    }
}
