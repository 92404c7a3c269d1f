//! An image of all directions, by longitude and latitude. Its top row is +y, its middle is -z, and
//! +x lies to the right of that.

use std::f32::consts::{PI, TAU};
use std::fs::Metadata;
use std::path::Path;

use glam::{Vec2, Vec3};
use image::{ColorType, ImageFormat, ImageReader, Limits};
use rayon::prelude::*;

use super::BRIGHTEST;
use crate::model::guard::guarded;
use crate::{Error, Result, color, memory};

const LONGEST_SIDE: u32 = 16384;
/// For each texel, while a file is decoded.
const PEAK_BYTES: u64 = 32;
/// What a decoder may allocate beside that, for colour profiles and tables.
const SPARE_BYTES: u64 = 512 << 20;
/// In bytes, of the rows or the tile that OpenEXR packs as one.
const LARGEST_BLOCK: usize = 1 << 30;
/// More than runs or deflation can pack, so that a header alone cannot claim gigabytes.
const MOST_TEXELS_IN_A_BYTE: u64 = 1 << 14;
/// The sun is brighter than a texel of the finished texture can be, but must keep its share of light.
const BRIGHTEST_SOURCE: f32 = BRIGHTEST * 1024.0;

pub(super) struct Panorama {
    pub width: usize,
    pub height: usize,
    /// Linear radiance, top row first.
    pub texels: Vec<Vec3>,
}

pub(super) fn metadata(path: &Path) -> Result<Metadata> {
    match path.metadata() {
        Ok(metadata) if metadata.is_file() => Ok(metadata),
        Ok(other) => {
            Err(Error::not_a_file(path, &other, "is not a plain file, and so not a panorama"))
        }
        Err(cause) if cause.kind() == std::io::ErrorKind::NotFound => Err(Error::file(
            path,
            "there is no such file; an environment is studio, none, a colour or a panorama's file",
        )
        .because(cause)),
        Err(cause) => Err(Error::io(path, "read", cause)),
    }
}

/// The limits under which a file may be decoded, if the size in its header is within ours.
fn limits_for((width, height): (u32, u32), file_bytes: u64) -> std::result::Result<Limits, String> {
    if width.min(height) == 0 || width.max(height) > LONGEST_SIDE {
        return Err(format!(
            "has {width}x{height} texels, but each side must be from 1 to {LONGEST_SIDE}"
        ));
    }
    let texels = u64::from(width) * u64::from(height);
    if texels > file_bytes.saturating_mul(MOST_TEXELS_IN_A_BYTE) {
        return Err(format!("is too short to hold {width}x{height} texels"));
    }
    if memory::ensure(usize::try_from(texels * PEAK_BYTES).unwrap_or(usize::MAX)).is_err() {
        return Err(format!("there is not enough memory for its {width}x{height} texels"));
    }
    let mut limits = Limits::no_limits();
    limits.max_alloc = Some(texels * PEAK_BYTES + SPARE_BYTES);
    Ok(limits)
}

/// OpenEXR stores its texels in a window that may be far larger than the image, and its decoder
/// allocates for a block of that window before it looks at the data.
fn check_blocks(path: &Path) -> std::result::Result<(), String> {
    let file = exr::meta::MetaData::read_from_file(path, false).map_err(broken)?;
    let bytes_of = |layer: &exr::meta::header::Header| {
        let block = layer.max_block_pixel_size().min(layer.layer_size);
        block.x().saturating_mul(block.y()).saturating_mul(layer.channels.bytes_per_pixel)
    };
    let bytes = file.headers.iter().map(bytes_of).max().unwrap_or(0);
    if bytes > LARGEST_BLOCK {
        return Err(format!("has blocks of {bytes} bytes, but {LARGEST_BLOCK} is the most"));
    }
    memory::ensure(3 * bytes).map_err(|_| "there is not enough memory for its blocks".to_owned())
}

fn broken(cause: impl std::fmt::Display) -> String {
    format!("is not a sound Radiance (.hdr) or OpenEXR panorama: {cause}")
}

impl Panorama {
    /// A Radiance or OpenEXR file; or an ordinary image, which is taken to be in sRGB.
    pub(super) fn read(path: &Path) -> Result<Self> {
        let open = || {
            let reader = ImageReader::open(path).and_then(ImageReader::with_guessed_format);
            reader.map_err(|cause| Error::io(path, "read", cause))
        };
        let (header, mut body) = (open()?, open()?);
        // WebP alone can hold any size in a few bytes.
        let file_bytes =
            if body.format() == Some(ImageFormat::WebP) { u64::MAX } else { metadata(path)?.len() };
        let decode = || {
            body.limits(limits_for(header.into_dimensions().map_err(broken)?, file_bytes)?);
            if body.format() == Some(ImageFormat::OpenExr) {
                check_blocks(path)?;
            }
            body.decode().map_err(broken)
        };
        let image = guarded(decode).map_err(|why| Error::file(path, why))?;
        let is_linear = matches!(image.color(), ColorType::Rgb32F | ColorType::Rgba32F);
        let (width, height) = (image.width() as usize, image.height() as usize);
        let mut channels = image.into_rgb32f().into_raw();
        channels.par_iter_mut().for_each(|value| {
            let linear = if is_linear { *value } else { color::decode((*value).into()) as f32 };
            *value = if linear > 0.0 { linear.min(BRIGHTEST_SOURCE) } else { 0.0 };
        });
        let texels = channels.as_chunks().0.iter().copied().map(Vec3::from_array).collect();
        Ok(Self { width, height, texels })
    }

    /// One whose texels have the value at their centres, which run from 0 to 1 across and down it.
    fn by_place([width, height]: [usize; 2], value: impl Fn(Vec2) -> Vec3 + Sync) -> Self {
        let size = Vec2::new(width as f32, height as f32);
        let centre =
            |index: usize| (Vec2::new((index % width) as f32, (index / width) as f32) + 0.5) / size;
        let texels =
            (0..width * height).into_par_iter().map(|index| value(centre(index))).collect();
        Self { width, height, texels }
    }

    /// One whose texels have the value in their unit directions.
    pub(super) fn by_direction(
        [width, height]: [usize; 2],
        value: impl Fn(Vec3) -> Vec3 + Sync,
    ) -> Self {
        let mut panorama = Self { width, height, texels: Vec::new() };
        let direction = panorama.directions();
        let all = (0..width * height).into_par_iter();
        panorama.texels =
            all.map(|index| value(direction(index % width, index / width).0)).collect();
        panorama
    }

    /// Gives the unit direction and the solid angle of the texel in a column and a row.
    pub(super) fn directions(&self) -> impl Fn(usize, usize) -> (Vec3, f32) + Sync + use<> {
        let angles = |count: usize, whole: f32| -> Vec<_> {
            (0..count).map(|at| libm::sincosf((at as f32 + 0.5) / count as f32 * whole)).collect()
        };
        let (columns, rows) = (angles(self.width, TAU), angles(self.height, PI));
        let area = TAU * PI / (self.width * self.height) as f32;
        move |column, row| {
            let ((sin, cos), (radius, y)) = (columns[column], rows[row]);
            (Vec3::new(-sin * radius, y, cos * radius), radius * area)
        }
    }

    /// The radiance from a unit direction.
    pub(super) fn toward(&self, direction: Vec3) -> Vec3 {
        let across = libm::atan2f(direction.x, -direction.z) / TAU + 0.5;
        self.at(Vec2::new(across, libm::acosf(direction.y.clamp(-1.0, 1.0)) / PI))
    }

    /// Interpolates bilinearly, at a place from 0 to 1 across and down it.
    fn at(&self, place: Vec2) -> Vec3 {
        let x = place.x * self.width as f32 + (self.width as f32 - 0.5);
        let y = (place.y * self.height as f32 - 0.5).max(0.0);
        let (left, top) = (x as usize, y as usize);
        let row = |row: usize| {
            let texels = &self.texels[row.min(self.height - 1) * self.width..];
            texels[left % self.width].lerp(texels[(left + 1) % self.width], x - left as f32)
        };
        row(top).lerp(row(top + 1), y - top as f32)
    }

    /// Halves each side until it is at most this long.
    pub(super) fn halve_to(&mut self, longest: usize) {
        while self.width.max(self.height) > longest {
            let halved = |side: usize| if side > longest { side.div_ceil(2) } else { side };
            *self = Self::by_place([self.width, self.height].map(halved), |place| self.at(place));
        }
    }

    /// Stretches it to at least this width, and half of that in height.
    pub(super) fn stretch_to(&mut self, width: usize) {
        let size = [self.width.max(width), self.height.max(width / 2)];
        if size != [self.width, self.height] {
            *self = Self::by_place(size, |place| self.at(place));
        }
    }
}
