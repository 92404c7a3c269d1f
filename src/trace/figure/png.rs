//! Paints a finished figure as a picture.

use glam::{DVec2, dvec2};
use image::RgbaImage;

use super::palette::Rgb;
use super::{Figure, Palette, Shape, View};
use crate::{Picture, Result, text};

impl Figure {
    pub(crate) fn picture(&self) -> Result<Picture> {
        let bounds @ [min, max] = self.bounds(false);
        let largest = if self.is_raster { dvec2(1200.0, 1000.0) } else { dvec2(860.0, 700.0) };
        let fitted = View::fitting(bounds, self.is_raster, largest);
        let needed = (max - min + f64::from(self.is_raster)) * fitted.scale + 2.0 * View::MARGIN;
        let view = View { size: needed.ceil().max(dvec2(240.0, 160.0)), ..fitted };

        let mut image = RgbaImage::new(view.size.x as u32, view.size.y as u32);
        for shape in self.shapes(view, usize::MAX, &Palette::LIGHT) {
            match shape {
                Shape::Box { min, max, color } => paint(&mut image, min, max, color, |_| 1.0),
                Shape::Line { ends, width, color } => line(&mut image, ends, width / 2.0, color),
                Shape::Disc { center, radius, color } => {
                    line(&mut image, [center; 2], radius, color)
                }
                Shape::Label { corner, text, color } => {
                    let (corner, height) = (corner.as_ivec2().into(), Shape::LETTER.y as f32);
                    text::draw(&mut image, corner, &text, height, color);
                }
            }
        }
        Picture::from_rgba(image.width(), image.height(), image.into_raw())
    }
}

/// Paints all that lies within `radius` of a segment, with a soft edge.
fn line(image: &mut RgbaImage, [from, to]: [DVec2; 2], radius: f64, color: Rgb) {
    let delta = to - from;
    let coverage = |at: DVec2| {
        let along = ((at - from).dot(delta) / delta.length_squared().max(1e-12)).clamp(0.0, 1.0);
        (radius + 0.5 - at.distance(from + delta * along)).clamp(0.0, 1.0)
    };
    // A slice at a time, so that a long slanting line does not visit its whole bounding box.
    let axis = usize::from(delta.y.abs() > delta.x.abs());
    let (min, max) = ((from.min(to) - radius - 1.0).floor(), (from.max(to) + radius + 1.0).ceil());
    for slice in min[axis] as i32..max[axis] as i32 {
        let along =
            if delta[axis] == 0.0 { 0.0 } else { (f64::from(slice) - from[axis]) / delta[axis] };
        let middle = from + delta * along.clamp(0.0, 1.0);
        let (mut low, mut high) = (middle - 2.0 * radius - 2.0, middle + 2.0 * radius + 3.0);
        (low[axis], high[axis]) = (slice.into(), (slice + 1).into());
        paint(image, low, high, color, coverage);
    }
}

fn paint(
    image: &mut RgbaImage,
    min: DVec2,
    max: DVec2,
    color: Rgb,
    coverage: impl Fn(DVec2) -> f64,
) {
    for y in min.y as u32..(max.y as u32).min(image.height()) {
        for x in min.x as u32..(max.x as u32).min(image.width()) {
            let share = coverage(dvec2(x.into(), y.into()) + 0.5);
            let pixel = image.get_pixel_mut(x, y);
            for (old, new) in pixel.0.iter_mut().zip(color.into_iter().chain([255])) {
                *old = (f64::from(*old) * (1.0 - share) + f64::from(new) * share + 0.5) as u8;
            }
        }
    }
}
