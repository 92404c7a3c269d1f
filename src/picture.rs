//! A finished picture, and the files it is saved as.

use std::io::{self, Write};
use std::path::Path;

use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{ExtendedColorType, ImageEncoder, ImageFormat, ImageReader};

use crate::canvas::Canvas;
use crate::frame::{DepthRange, MAX_PICTURE_SIDE, NO_PRIMITIVE, SKY_DEPTH};
use crate::output::write_whole;
use crate::{Error, Result};

/// Where a canvas lies in its picture, and what its depths and ids mean.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PaneLayout {
    pub origin: [u32; 2],
    pub depth_range: DepthRange,
    pub triangle_count: u32,
}

/// Pixels in sRGB with straight alpha. Pixel (0, 0) is at the top left.
///
/// A picture from [`Renderer::render_detailed`](crate::Renderer::render_detailed) also knows what
/// each pixel shows, and how far away that is.
#[derive(Clone)]
pub struct Picture {
    size: [u32; 2],
    /// One for each pane of the plan.
    pub(crate) canvases: Vec<Canvas>,
    layouts: Vec<PaneLayout>,
    /// The pixels, unless a single canvas holds them.
    joined: Vec<[u8; 4]>,
}

impl std::fmt::Debug for Picture {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "Picture({}x{})", self.size[0], self.size[1])
    }
}

impl Picture {
    /// A picture of no size, to be drawn over.
    pub(crate) fn empty() -> Self {
        Self { size: [0; 2], canvases: Vec::new(), layouts: Vec::new(), joined: Vec::new() }
    }

    /// Wraps rows of RGBA bytes, top row first.
    pub fn from_rgba(width: u32, height: u32, rgba: Vec<u8>) -> Result<Self> {
        if width == 0
            || height == 0
            || rgba.len() as u128 != u128::from(width) * u128::from(height) * 4
        {
            return Err(Error::Invalid(format!(
                "{} bytes are not a picture of {width}x{height}, with four bytes to a pixel",
                rgba.len()
            )));
        }
        let joined = bytemuck::cast_slice(&rgba).to_vec();
        Ok(Self { size: [width, height], joined, ..Self::empty() })
    }

    /// Reads a PNG file.
    pub fn load_png(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let unreadable = |cause| Error::io(path, "read", cause);
        let found = path.metadata().map_err(unreadable)?;
        if !found.is_file() {
            return Err(Error::not_a_file(path, &found, "is not a file; a PNG file is needed"));
        }
        crate::output::note_input(path);
        let mut reader = ImageReader::open(path).map_err(unreadable)?;
        let mut limits = image::Limits::no_limits();
        limits.max_image_width = Some(4 * MAX_PICTURE_SIDE);
        limits.max_image_height = Some(4 * MAX_PICTURE_SIDE);
        limits.max_alloc = Some(8 * u64::from(MAX_PICTURE_SIDE).pow(2));
        reader.limits(limits);
        reader.set_format(ImageFormat::Png);
        let image = reader.decode().map_err(|cause| {
            Error::file(path, format!("is not a readable PNG picture: {cause}")).because(cause)
        })?;
        Self::from_rgba(image.width(), image.height(), image.into_rgba8().into_raw())
    }

    /// The width in pixels.
    pub fn width(&self) -> u32 {
        self.size[0]
    }

    /// The height in pixels.
    pub fn height(&self) -> u32 {
        self.size[1]
    }

    pub(crate) fn pixels(&self) -> &[[u8; 4]] {
        if let [only] = &self.canvases[..] { &only.color } else { &self.joined }
    }

    /// Four bytes for each pixel, top row first.
    pub fn rgba(&self) -> &[u8] {
        self.pixels().as_flattened()
    }

    /// One pixel's red, green, blue and alpha.
    ///
    /// # Panics
    /// If the pixel is outside the picture.
    pub fn pixel(&self, x: u32, y: u32) -> [u8; 4] {
        assert!(x < self.width() && y < self.height(), "pixel {x},{y} is outside {self:?}");
        self.pixels()[y as usize * self.width() as usize + x as usize]
    }

    /// The depth and id of a pixel's nearest sample; in an anaglyph, as the left eye sees it.
    fn nearest_sample(&self, x: u32, y: u32) -> Option<(&PaneLayout, f32, u32)> {
        let (layout, canvas, pixel) =
            self.layouts.iter().zip(&self.canvases).find_map(|(layout, canvas)| {
                let pixel = [x.checked_sub(layout.origin[0])?, y.checked_sub(layout.origin[1])?];
                let inside = pixel[0] < canvas.size[0] && pixel[1] < canvas.size[1];
                inside.then_some((layout, canvas, pixel))
            })?;
        let range = canvas.sample_range(pixel);
        let samples = canvas.depth.get(range.clone())?.iter().zip(&canvas.ids[range]);
        let (&depth, &id) = samples.max_by(|a, b| a.0.total_cmp(b.0))?;
        let is_sky = (SKY_DEPTH / 2.0..SKY_DEPTH * 2.0).contains(&depth);
        (id != NO_PRIMITIVE && !is_sky).then_some((layout, depth, id))
    }

    /// How far the nearest thing in a pixel lies along the view axis, in the model's units.
    /// `None` where nothing is drawn, and everywhere in a picture without details.
    pub fn distance(&self, x: u32, y: u32) -> Option<f32> {
        self.nearest_sample(x, y)
            .map(|(layout, depth, _)| layout.depth_range.distance(depth) as f32)
    }

    /// Which of the model's triangles is nearest in a pixel, counting from 0 in the file's order.
    /// `None` where that is no triangle of the model, and everywhere in a picture without details.
    pub fn triangle(&self, x: u32, y: u32) -> Option<u32> {
        let (layout, _, id) = self.nearest_sample(x, y)?;
        (id < layout.triangle_count).then_some(id)
    }

    /// Writes the picture as a PNG.
    pub fn write_png(&self, writer: impl Write) -> io::Result<()> {
        PngEncoder::new_with_quality(writer, CompressionType::Fast, FilterType::Up)
            .write_image(self.rgba(), self.width(), self.height(), ExtendedColorType::Rgba8)
            .map_err(|error| match error {
                image::ImageError::IoError(cause) => cause,
                other => io::Error::other(other),
            })
    }

    /// Saves the picture as a PNG file, whole or not at all.
    pub fn save_png(&self, path: impl AsRef<Path>) -> Result<()> {
        write_whole(path.as_ref(), |writer| self.write_png(writer))
    }

    /// Saves each pixel's [`distance`](Self::distance) as a PFM file, with infinity where nothing
    /// is drawn. The picture must have details.
    pub fn save_depth(&self, path: impl AsRef<Path>) -> Result<()> {
        if !self.canvases.iter().any(Canvas::is_detailed) {
            return Err(Error::Invalid("this picture has no depth; use render_detailed".into()));
        }
        write_whole(path.as_ref(), |writer| {
            // A negative scale means little-endian, and the format's rows run from the bottom.
            write!(writer, "Pf\n{} {}\n-1.0\n", self.width(), self.height())?;
            (0..self.height()).rev().try_for_each(|y| {
                let row = (0..self.width()).map(|x| self.distance(x, y).unwrap_or(f32::INFINITY));
                writer.write_all(&row.flat_map(f32::to_le_bytes).collect::<Vec<u8>>())
            })
        })
    }

    /// Joins the canvases, which lie as `layouts` say, or else are the two eyes of an anaglyph.
    pub(crate) fn assemble(&mut self, size: [u32; 2], layouts: Vec<PaneLayout>, anaglyph: bool) {
        (self.size, self.layouts) = (size, layouts);
        self.joined.clear();
        match &self.canvases[..] {
            [_] => {}
            [left, right] if anaglyph => {
                let eyes = left.color.iter().zip(&right.color);
                self.joined.extend(eyes.map(|(l, r)| [l[0], r[1], r[2], l[3].max(r[3])]));
            }
            canvases => {
                let width = size[0] as usize;
                self.joined.resize(width * size[1] as usize, [0; 4]);
                for (canvas, pane) in canvases.iter().zip(&self.layouts) {
                    let [left, top] = pane.origin.map(|place| place as usize);
                    let rows = self.joined.chunks_mut(width).skip(top);
                    for (to, from) in rows.zip(canvas.color.chunks(canvas.size[0] as usize)) {
                        to[left..left + from.len()].copy_from_slice(from);
                    }
                }
            }
        }
    }
}
