//! Lays pictures out side by side, with labels and a legend.

use image::{Rgba, RgbaImage};

use super::{Cause, Comparison};
use crate::{Picture, text};

const PAPER: [u8; 3] = [0x1b, 0x1d, 0x22];
const INK: [u8; 3] = [0xee, 0xee, 0xee];
const FAINT_INK: [u8; 3] = [0xa4, 0xa9, 0xb3];
/// Smaller pictures are enlarged by a whole factor, to at most this many pixels a side.
const SMALL_PANE: u32 = 640;
/// Up to so many unexplained pixels are ringed, as a lone one is easily missed.
const MOST_RINGS: usize = 64;

pub(super) fn opaque([red, green, blue]: [u8; 3]) -> [u8; 4] {
    [red, green, blue, 255]
}

/// A row of titled panes of one size, and lines of text below them.
pub(super) struct Sheet {
    image: RgbaImage,
    pane: [u32; 2],
    /// From one pane to the next.
    pitch: u32,
    /// The height of a line of text, from which all spacing follows.
    line: u32,
}

impl Sheet {
    fn new(panes: u32, pane: [u32; 2], lines_below: u32) -> Self {
        let line = (pane[0] / 24).clamp(20, 96);
        let pitch = pane[0].max(22 * line) + line / 2;
        let size = [panes * pitch + line / 2, pane[1] + (3 + lines_below) * line];
        let image = RgbaImage::from_pixel(size[0], size[1], Rgba(opaque(PAPER)));
        Self { image, pane, pitch, line }
    }

    /// Pictures of one size, each with a title and a note.
    pub(super) fn of_pictures(panes: &[(&str, &str, &Picture)], lines_below: u32) -> Self {
        let size = [panes[0].2.width(), panes[0].2.height()];
        let zoom = (SMALL_PANE / size[0].max(size[1])).max(1);
        let mut sheet = Self::new(panes.len() as u32, size.map(|side| side * zoom), lines_below);
        for (index, (title, note, picture)) in (0..).zip(panes) {
            sheet.show(index, title, note, |x, y| picture.pixel(x / zoom, y / zoom));
        }
        sheet
    }

    fn pane_corner(&self, index: u32) -> [u32; 2] {
        [self.line / 2 + index * self.pitch, 2 * self.line]
    }

    /// Where a line of text below a pane begins.
    fn below(&self, index: u32, row: u32) -> [u32; 2] {
        let [left, top] = self.pane_corner(index);
        [left, top + self.pane[1] + self.line / 2 + row * self.line]
    }

    /// Writes as much as fits in `room` pixels, and returns where the next word would begin.
    fn write(&mut self, [x, y]: [u32; 2], words: &str, room: u32, color: [u8; 3]) -> [u32; 2] {
        let height = self.line as f32 * 0.76;
        let letter = text::width(" ", height);
        let mut letters: Vec<char> = words.chars().collect();
        if letters.len() > (room / letter) as usize {
            letters.truncate((room / letter).saturating_sub(1) as usize);
            letters.push('…');
        }
        let shown = String::from_iter(&letters);
        text::draw(&mut self.image, [x as i32, y as i32], &shown, height, color);
        [x + (letters.len() as u32 + 2) * letter, y]
    }

    /// Writes the first line below the panes, across all of them.
    pub(super) fn caption(&mut self, words: &str) {
        self.write(self.below(0, 0), words, self.image.width() - self.line / 2 - self.line, INK);
    }

    /// Sets the pixels of a rectangle for which `color` gives one.
    fn paint(
        &mut self,
        corner: [u32; 2],
        size: [u32; 2],
        color: impl Fn(u32, u32) -> Option<[u8; 3]>,
    ) {
        for (x, y) in (0..size[1]).flat_map(|y| (0..size[0]).map(move |x| (x, y))) {
            let pixel = self.image.get_pixel_mut_checked(corner[0] + x, corner[1] + y);
            if let (Some(pixel), Some(color)) = (pixel, color(x, y)) {
                *pixel = Rgba(opaque(color));
            }
        }
    }

    /// Fills a pane, over a chequerboard where `pixel` is see-through.
    fn show(&mut self, index: u32, title: &str, note: &str, pixel: impl Fn(u32, u32) -> [u8; 4]) {
        let corner = self.pane_corner(index);
        self.paint(corner, self.pane, |x, y| {
            let [red, green, blue, alpha] = pixel(x, y).map(u32::from);
            let square = if (x / 8 + y / 8) % 2 == 0 { 0x55 } else { 0x77 };
            Some([red, green, blue].map(|it| ((it * alpha + square * (255 - alpha)) / 255) as u8))
        });
        let right = corner[0] + self.pitch - self.line / 2;
        let next = self.write([corner[0], self.line * 3 / 4], title, right - corner[0], INK);
        if !note.is_empty() && next[0] < right {
            self.write(next, note, right - next[0], FAINT_INK);
        }
    }

    fn ring(&mut self, centre: [u32; 2], radius: u32, color: [u8; 3]) {
        let (corner, thickness) = (centre.map(|at| at.saturating_sub(radius)), self.line / 10);
        self.paint(corner, [2 * radius + 1; 2], |x, y| {
            let squared = (corner[0] + x).abs_diff(centre[0]).pow(2)
                + (corner[1] + y).abs_diff(centre[1]).pow(2);
            ((radius - thickness).pow(2)..=radius.pow(2)).contains(&squared).then_some(color)
        });
    }

    pub(super) fn finish(self) -> Picture {
        Picture::from_rgba(self.image.width(), self.image.height(), self.image.into_raw())
            .expect("a sheet is never empty")
    }
}

/// Both pictures and their difference, with the verdict and a count for each cause.
pub(super) fn comparison(comparison: &Comparison) -> Picture {
    let [first, second] = [0, 1].map(|side| {
        let label = comparison.labels[side].as_str();
        let adapter = comparison.adapter.as_deref().filter(|_| ["gpu", "compute"].contains(&label));
        (label, adapter.unwrap_or_default(), &comparison.pictures[side])
    });
    let note = format!("largest channel error {}", comparison.max_channel_error());
    let difference = comparison.difference();
    let mut sheet = Sheet::of_pictures(&[first, second, ("difference", &note, &difference)], 5);
    if comparison.unexplained() <= MOST_RINGS {
        let (corner, zoom) = (sheet.pane_corner(2), sheet.pane[0] / difference.width());
        for pixel in comparison.differences.unexplained_pixels() {
            let centre = [0, 1].map(|axis| corner[axis] + pixel[axis] * zoom + zoom / 2);
            sheet.ring(centre, sheet.line / 2 + zoom, Cause::Unexplained.color());
        }
    }

    let mut verdict = comparison.to_string();
    if let Some(bits) = comparison.subpixel_bits() {
        verdict += &format!(" (the adapter snaps to {bits} sub-pixel bits)");
    }
    sheet.caption(&verdict);
    let line = sheet.line;
    for (place, &cause) in (0..).zip(Cause::ALL) {
        let [x, y] = sheet.below(place / 3, 1 + place % 3);
        let y = y + line / 2 + place % 3 * line / 4;
        sheet.paint([x, y], [line * 3 / 4; 2], |_, _| Some(cause.color()));
        let (count, right) = (comparison.count(cause), x + sheet.pitch - line / 2);
        let ink = if count == 0 { FAINT_INK } else { INK };
        let next =
            sheet.write([x + line * 5 / 4, y], &format!("{cause} {count}"), sheet.pitch, ink);
        if text::width(cause.description(), line as f32 * 0.76) < right - next[0] {
            sheet.write(next, cause.description(), sheet.pitch, FAINT_INK);
        }
    }
    sheet.finish()
}

/// The surroundings of one pixel in each picture, enlarged, with that pixel framed.
#[cfg(feature = "cli")]
pub(crate) fn magnifier(panes: &[(crate::Backend, &Picture)], pixel: [u32; 2]) -> Picture {
    const REACH: u32 = 7;
    const CELL: u32 = 29;
    let mut sheet = Sheet::new(panes.len() as u32, [(2 * REACH + 1) * CELL; 2], 1);
    for (index, (backend, picture)) in (0..).zip(panes) {
        sheet.show(index, backend.name(), "", |x, y| {
            let [across, down] =
                [pixel[0] + x / CELL, pixel[1] + y / CELL].map(|at| at.wrapping_sub(REACH));
            let shown =
                across < picture.width() && down < picture.height() && x % CELL > 0 && y % CELL > 0;
            if shown { picture.pixel(across, down) } else { opaque(PAPER) }
        });
        let corner = sheet.pane_corner(index).map(|at| at + REACH * CELL - 2);
        sheet.paint(corner, [CELL + 5; 2], |x, y| {
            let inset = x.min(y).min(CELL + 4 - x.max(y));
            [INK, INK, PAPER].get(inset as usize).copied()
        });
        let caption =
            format!("{},{} is {:?}", pixel[0], pixel[1], picture.pixel(pixel[0], pixel[1]));
        sheet.write(sheet.below(index, 0), &caption, sheet.pitch, FAINT_INK);
    }
    sheet.finish()
}
