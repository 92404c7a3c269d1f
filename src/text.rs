//! Writes labels on an image, in an embedded fixed-width font.

use std::sync::LazyLock;

use ab_glyph::{Font, FontRef, PxScaleFont, ScaleFont, point};
use image::RgbaImage;

static FONT: LazyLock<FontRef<'static>> = LazyLock::new(|| {
    FontRef::try_from_slice(epaint_default_fonts::HACK_REGULAR).expect("the embedded font is valid")
});

fn font(height: f32) -> PxScaleFont<&'static FontRef<'static>> {
    FONT.as_scaled(height)
}

/// A whole number of pixels, so that every letter meets the pixel grid alike.
fn advance(height: f32) -> f32 {
    font(height).h_advance(FONT.glyph_id('0')).round()
}

/// The width in pixels of one line of text that is `height` pixels high.
pub(crate) fn width(text: &str, height: f32) -> u32 {
    text.chars().count() as u32 * advance(height) as u32
}

/// Writes one line of text, `height` pixels high, with its top left corner at `corner`.
/// What falls outside the image is left out.
pub(crate) fn draw(
    image: &mut RgbaImage,
    corner: [i32; 2],
    text: &str,
    height: f32,
    color: [u8; 3],
) {
    let font = font(height);
    let baseline = corner[1] as f32 + font.ascent().round();
    for (index, letter) in text.chars().enumerate() {
        let mut glyph = font.scaled_glyph(letter);
        glyph.position = point(corner[0] as f32 + index as f32 * advance(height), baseline);
        let Some(outline) = font.outline_glyph(glyph) else { continue };
        let origin = outline.px_bounds().min;
        outline.draw(|x, y, coverage| {
            let (x, y) =
                (x.wrapping_add_signed(origin.x as i32), y.wrapping_add_signed(origin.y as i32));
            let Some(pixel) = image.get_pixel_mut_checked(x, y) else { return };
            for (old, new) in pixel.0.iter_mut().zip([color[0], color[1], color[2], 255]) {
                let change = (f32::from(new) - f32::from(*old)) * coverage.min(1.0);
                *old = (f32::from(*old) + change).round() as u8;
            }
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_stays_within_its_stated_box() {
        let mut image = RgbaImage::new(120, 40);
        draw(&mut image, [10, 8], "Hgy 0|", 16.0, [255; 3]);
        let inked: Vec<_> = image.enumerate_pixels().filter(|(.., pixel)| pixel[0] > 0).collect();
        assert!(inked.len() > 100);
        let right = 10 + width("Hgy 0|", 16.0);
        assert!(inked.iter().all(|(x, y, _)| (10..=right).contains(x) && (8..=24).contains(y)));
    }

    #[test]
    fn text_that_leaves_the_image_is_cut_off() {
        let mut image = RgbaImage::new(8, 8);
        draw(&mut image, [-12, -4], "MMMM", 16.0, [255; 3]);
        assert!(image.pixels().any(|pixel| pixel[0] > 0));
    }
}
