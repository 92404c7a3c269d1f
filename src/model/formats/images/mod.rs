//! Makes a model's textures from image files, which are decoded in parallel.

mod bump;
mod file;
mod palette_tiff;

use std::path::PathBuf;

use image::RgbaImage;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::memory;
use crate::model::Checked;
use crate::model::input::limits::TEXELS;
use crate::model::materials::srgb::SRGB;
use crate::model::materials::texture::{MAX_TEXTURE_SIDE, Texture, TextureKind};
use bump::normals_of;
use file::ImageFile;

/// For each texel, while an image is decoded and its mipmaps are made.
const PEAK_BYTES: u64 = 10;
/// The queue is decoded when its files and texels would take this much memory.
const QUEUE_BYTES: u64 = 1 << 30;

/// Where an image is. Each is decoded only once.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Source {
    File(PathBuf),
    /// Within the model's file, under this number.
    Embedded(usize),
}

/// What a texture's alpha is made from, and what its other channels hold: sRGB bytes that are
/// filtered as they are, unless it says otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Alpha {
    /// Nothing: the texture is solid.
    Solid,
    /// The image's alpha.
    Own,
    /// The image's alpha if any of it is see-through, and else its brightness.
    OwnOrGrey,
    Grey,
    /// Red, green or blue.
    Channel(usize),
    /// Colour that is filtered in linear light, with the image's alpha or with none.
    Color,
    SolidColor,
    /// Four plain numbers.
    Data,
    /// Heights, or else normals. The texture holds normals.
    Relief,
    /// Solid, with this sRGB colour showing where the image is see-through.
    Over([u8; 3]),
}

/// A texture that a model has.
#[derive(Clone, Copy)]
pub(crate) struct LoadedTexture {
    pub texture: u32,
    pub see_through: bool,
    /// Whether the image's alpha was zero throughout. The texture is then solid, to keep its colours.
    pub was_clear: bool,
}

/// An image, or why there is none, worded to follow its name.
type Decoded = Checked<RgbaImage>;

#[derive(Default)]
pub(crate) struct Images {
    pub textures: Vec<Texture>,
    /// The outcome of each use of an image.
    added: FxHashMap<(Source, Alpha), Option<LoadedTexture>>,
    /// Of the textures, and of the images that wait to become textures.
    texels: u64,
    /// While this is set, images are only queued.
    listing: bool,
    /// The uses of each listed image that are still to come.
    uses: FxHashMap<Source, Vec<Alpha>>,
    queue: Vec<(Source, ImageFile)>,
    decoded: FxHashMap<Source, Decoded>,
}

impl Images {
    /// From now until [`Self::decode_listed`], [`Self::add`] only lists images and gives nothing.
    pub(crate) fn start_listing(&mut self) {
        self.listing = true;
    }

    pub(crate) fn is_listing(&self) -> bool {
        self.listing
    }

    pub(crate) fn decode_listed(&mut self) {
        self.listing = false;
        self.decode_queue();
    }

    /// Adds the image at `source` as a texture. `bytes` gives its file, if that is needed, and
    /// `tell` gets what the user should hear. Both word their text to follow the image's name.
    pub(crate) fn add(
        &mut self,
        source: Source,
        alpha: Alpha,
        bytes: impl FnOnce() -> Checked<Vec<u8>>,
        mut tell: impl FnMut(String),
    ) -> Option<LoadedTexture> {
        if let Some(&known) = self.added.get(&(source.clone(), alpha)) {
            return known;
        }
        if !self.uses.contains_key(&source) {
            self.enqueue(source.clone(), bytes());
        }
        let uses = self.uses.entry(source.clone()).or_default();
        uses.retain(|&other| other != alpha);
        if self.listing {
            uses.push(alpha);
            return None;
        }
        let image = self.take(&source).map_err(&mut tell).ok();
        let added = image.map(|image| self.prepare(image, alpha, tell));
        self.added.insert((source, alpha), added);
        added
    }

    /// Turns texels into a texture.
    fn prepare(
        &mut self,
        image: RgbaImage,
        alpha: Alpha,
        mut tell: impl FnMut(String),
    ) -> LoadedTexture {
        let (width, height) = image.dimensions();
        let mut texels: Vec<[u8; 4]> = bytemuck::try_cast_vec(image.into_raw())
            .unwrap_or_else(|(_, bytes)| bytemuck::cast_slice(&bytes).to_vec());
        // Many programs write 32-bit BMP and TGA files and leave the fourth byte zero.
        let was_clear =
            matches!(alpha, Alpha::Own | Alpha::Color) && texels.iter().all(|texel| texel[3] == 0);
        if was_clear && alpha == Alpha::Own {
            tell("would be wholly transparent, so its alpha is ignored".to_owned());
        }
        make_alpha(&mut texels, if was_clear { Alpha::Solid } else { alpha });
        let see_through = texels.iter().any(|texel| texel[3] < u8::MAX);
        let (kind, texels) = match alpha {
            Alpha::Color | Alpha::SolidColor => (TextureKind::Color, texels),
            Alpha::Data => (TextureKind::Data, texels),
            Alpha::Relief => (TextureKind::Data, normals_of(texels, width as usize)),
            _ => (TextureKind::Srgb, texels),
        };
        let texture = Texture::new(kind, width, height, texels);
        if width.max(height) > MAX_TEXTURE_SIDE {
            let (to_width, to_height) = (texture.width, texture.height);
            tell(format!("is reduced from {width}x{height} to {to_width}x{to_height}"));
        }
        self.textures.push(texture);
        LoadedTexture { texture: self.textures.len() as u32 - 1, see_through, was_clear }
    }

    /// Checks the file's header against the limits. This happens in the model's order, so the
    /// images that are left out do not depend on the threads.
    fn enqueue(&mut self, source: Source, bytes: Checked<Vec<u8>>) {
        let admitted = bytes.and_then(|bytes| {
            let file = ImageFile::open(bytes).map_err(left_out)?;
            let needed = |file: &ImageFile| file.length() + PEAK_BYTES * file.texels();
            let waiting: u64 = self.queue.iter().map(|(_, file)| needed(file)).sum();
            let together = waiting + needed(&file);
            if waiting > 0 && (together > QUEUE_BYTES || !has_memory(together)) {
                self.decode_queue();
            }
            self.admit(file.size()).map(|()| file)
        });
        match admitted {
            Ok(file) => self.queue.push((source, file)),
            Err(why) => _ = self.decoded.insert(source, Err(why)),
        }
    }

    fn admit(&mut self, (width, height): (u32, u32)) -> Checked<()> {
        let texels = u64::from(width) * u64::from(height);
        TEXELS.check(self.texels + texels).map_err(left_out)?;
        if !has_memory(PEAK_BYTES * texels) {
            return Err(left_out(format!(
                "there is not enough memory for {width}x{height} texels"
            )));
        }
        self.texels += texels;
        Ok(())
    }

    fn decode_queue(&mut self) {
        let queue = std::mem::take(&mut self.queue).into_par_iter().with_max_len(1);
        let decoded = queue.map(|(source, file)| (source, file.decode().map_err(left_out)));
        self.decoded.par_extend(decoded);
    }

    /// The image itself for its last use, and a copy before that.
    fn take(&mut self, source: &Source) -> Decoded {
        self.decode_queue();
        if self.uses[source].is_empty() {
            self.uses.remove(source);
            return self.decoded.remove(source).expect("an image with uses has been queued");
        }
        let size =
            self.decoded[source].as_ref().map(RgbaImage::dimensions).map_err(String::clone)?;
        self.admit(size)?;
        self.decoded[source].clone()
    }
}

/// A few kilobytes can unpack to a gigabyte, and a decoder that runs short of memory aborts.
fn has_memory(bytes: u64) -> bool {
    usize::try_from(bytes).is_ok_and(|bytes| memory::ensure(bytes).is_ok())
}

fn left_out(why: String) -> String {
    format!("is left out: {why}")
}

fn make_alpha(texels: &mut [[u8; 4]], alpha: Alpha) {
    let unused = |value| texels.iter().all(|texel| texel[3] == value);
    let alpha = match alpha {
        Alpha::OwnOrGrey if unused(0) || unused(u8::MAX) => Alpha::Grey,
        other => other,
    };
    for texel in texels {
        let [r, g, b, own] = *texel;
        texel[3] = match alpha {
            Alpha::Solid | Alpha::SolidColor => u8::MAX,
            Alpha::Own | Alpha::OwnOrGrey | Alpha::Color | Alpha::Data | Alpha::Relief => return,
            Alpha::Grey => {
                ((54 * u32::from(r) + 183 * u32::from(g) + 19 * u32::from(b) + 128) >> 8) as u8
            }
            Alpha::Channel(channel) => texel[channel],
            Alpha::Over(backdrop) => {
                let share = f32::from(own) / 255.0;
                for (channel, below) in texel.iter_mut().zip(backdrop) {
                    let light = share * SRGB.decode(*channel) + (1.0 - share) * SRGB.decode(below);
                    *channel = SRGB.encode(light);
                }
                u8::MAX
            }
        };
    }
}
