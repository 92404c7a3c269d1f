//! Writes an animated GIF. All frames share one palette, so that still areas do not flicker.

use std::io;
use std::path::Path;

use color_quant::NeuQuant;
use gif::{DisposalMethod, Encoder, Frame, Repeat};
use rustc_hash::FxHashMap;

use super::console::Progress;
use crate::color::Color;
use crate::output::write_whole;
use crate::{Picture, Result};

/// Browsers slow down a GIF whose frames last less than two hundredths of a second.
pub(super) const MOST_FRAMES_A_SECOND: f64 = 50.0;
/// The palette is learnt from so many frames, evenly spread, and so many pixels of each.
const SAMPLE_FRAMES: u32 = 8;
const SAMPLE_PIXELS: usize = 20_000;
/// The last two entries of the palette; the rest are learnt.
const BACKGROUND: u8 = 254;
const CLEAR: u8 = 255;

/// `draw` gives the picture for a frame, and is asked for some frames twice.
pub(super) fn save(
    path: &Path,
    count: u32,
    fps: f64,
    background: Color,
    mut draw: impl FnMut(u32) -> Result<Picture>,
) -> Result<()> {
    let sampled = count.min(SAMPLE_FRAMES);
    let progress = Progress::new("Animating", (sampled + count).into());
    let background = background.to_bytes();
    let (mut samples, mut size) = (Vec::new(), [0; 2]);
    for sample in 0..sampled {
        progress.set(sample.into());
        let picture = draw(sample * (count - 1) / (sampled - 1).max(1))?;
        size = [picture.width() as u16, picture.height() as u16];
        let shown =
            || picture.pixels().iter().filter(|&&pixel| pixel != background && !is_clear(pixel));
        let stride = shown().count() / SAMPLE_PIXELS + 1;
        samples.extend(shown().step_by(stride).map(|&pixel| opaque(pixel)));
    }
    let mut palette = Palette::learn(samples, background);

    let mut failure = None;
    let written = write_whole(path, |file| {
        let [width, height] = size;
        let mut encoder =
            Encoder::new(file, width, height, &palette.colors).map_err(io::Error::other)?;
        encoder.set_repeat(Repeat::Infinite).map_err(io::Error::other)?;
        // Delays are whole hundredths, so rounding is spread over the frames.
        let clock = |frame: u32| (f64::from(frame) * 100.0 / fps).round();
        for index in 0..count {
            progress.set((sampled + index).into());
            let picture = draw(index).map_err(|error| {
                failure = Some(error);
                io::ErrorKind::Other
            })?;
            let buffer: Vec<u8> =
                picture.pixels().iter().map(|&pixel| palette.index_of(pixel)).collect();
            let frame = Frame {
                width,
                height,
                delay: (clock(index + 1) - clock(index)) as u16,
                dispose: DisposalMethod::Background,
                transparent: buffer.contains(&CLEAR).then_some(CLEAR),
                buffer: buffer.into(),
                ..Frame::default()
            };
            encoder.write_frame(&frame).map_err(io::Error::other)?;
        }
        encoder.into_inner().map(drop).map_err(io::Error::other)
    });
    failure.map_or(written, Err)
}

struct Palette {
    learnt: NeuQuant,
    /// Red, green and blue of all 256 entries.
    colors: Vec<u8>,
    known: FxHashMap<[u8; 4], u8>,
}

impl Palette {
    fn learn(mut samples: Vec<[u8; 4]>, background: [u8; 4]) -> Self {
        samples.push(opaque(background));
        // The network needs many samples to settle, however few colours there are.
        let samples = samples.repeat(SAMPLE_PIXELS.div_ceil(samples.len()));
        let learnt = NeuQuant::new(1, BACKGROUND.into(), samples.as_flattened());
        let colors = [&learnt.color_map_rgb(), &background[..3], &[0; 3]].concat();
        Self { learnt, colors, known: [(opaque(background), BACKGROUND)].into_iter().collect() }
    }

    fn index_of(&mut self, pixel: [u8; 4]) -> u8 {
        if is_clear(pixel) {
            return CLEAR;
        }
        let entry = self.known.entry(opaque(pixel));
        *entry.or_insert_with_key(|color| self.learnt.index_of(color) as u8)
    }
}

/// A GIF's pixel is either clear or solid.
fn is_clear(pixel: [u8; 4]) -> bool {
    pixel[3] < 128
}

fn opaque([red, green, blue, _]: [u8; 4]) -> [u8; 4] {
    [red, green, blue, 255]
}
