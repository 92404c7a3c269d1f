//! Traces the sums about frame buffers: how colours and characters are coded, and what they need.

use clap::{Args, ValueEnum};
use glam::ivec2;
use serde_json::json;

use super::{invalid, no_entry, require};
use crate::Result;
use crate::color::{Color, ColorModel, DirectCoding, LookupTable};
use crate::trace::Trace;
use crate::trace::figure::Tone;
use crate::trace::values::{List, listed, natural, naturals};

/// Draws a colour as the next pixel of a row.
fn swatch(trace: &mut Trace, color: Color) {
    trace.figure.is_raster = true;
    trace.shade([ivec2(trace.steps.len() as i32 - 1, 0)], Tone::Color(color));
}

/// The name of a colour that is exactly a named one.
fn name(color: Color) -> Option<&'static str> {
    color.name().filter(|name| name.parse::<Color>().is_ok_and(|named| named == color))
}

#[derive(Args)]
pub(crate) struct Direct {
    /// The width of every channel, or of red, green and blue, as in 5,6,5
    #[arg(long, value_name = "BITS", value_parser = naturals::<u32>)]
    bits_per_channel: List<u32>,
    /// The channels, from the highest bits down
    #[arg(long, default_value = "RGB", value_name = "CHANNELS")]
    channel_order: String,
    /// Pixel values to decode
    #[arg(long, value_name = "N,...", value_parser = naturals::<u64>, required_unless_present = "colors")]
    codes: Option<List<u64>>,
    /// Colours to encode
    #[arg(long, value_name = "COLOR ...", num_args = 1.., value_delimiter = ' ')]
    colors: Vec<Color>,
}

impl Direct {
    pub fn work(&self) -> Result<Trace> {
        let coding = match self.bits_per_channel[..] {
            [each] => DirectCoding::new([each; 3], &self.channel_order)?,
            [red, green, blue] => DirectCoding::new([red, green, blue], &self.channel_order)?,
            _ => return Err(invalid("--bits-per-channel takes one number, or three")),
        };
        let width = coding.bits_per_pixel() as usize;
        let encoded = self.colors.iter().map(|&color| coding.encode(color));
        let codes: Vec<u64> = self.codes.iter().flatten().copied().chain(encoded).collect();
        let mut trace = Trace::new("code\tbits\tR\tG\tB\tcolour\tname");
        let (mut rgb, mut names) = (Vec::new(), Vec::new());
        for &code in &codes {
            let too_large = || invalid(format!("the code {code} does not fit in {width} bits"));
            let (levels, color) =
                coding.levels(code).zip(coding.decode(code)).ok_or_else(too_large)?;
            let (cells, known) =
                (listed(levels, "\t", |level| level.to_string()), name(color).unwrap_or_default());
            trace.step(format!("{code}\t{code:0width$b}\t{cells}\t{}\t{known}", color.to_hex()));
            swatch(&mut trace, color);
            rgb.push(levels);
            names.push(name(color));
        }
        trace.state(json!({ "codes": codes, "rgb": rgb, "names": names }));
        Ok(trace)
    }
}

#[derive(Args)]
pub(crate) struct Lookup {
    /// The table's colours, from entry 0
    #[arg(long, required = true, value_name = "COLOR ...", num_args = 1.., value_delimiter = ' ')]
    table: Vec<Color>,
    /// Pixel values to look up
    #[arg(long, value_name = "N,...", value_parser = naturals::<usize>, required_unless_present = "colors")]
    codes: Option<List<usize>>,
    /// Colours for which to find the nearest entry
    #[arg(long, value_name = "COLOR ...", num_args = 1.., value_delimiter = ' ')]
    colors: Vec<Color>,
}

impl Lookup {
    pub fn work(&self) -> Result<Trace> {
        let table = LookupTable::new(self.table.clone())?;
        let (entries, width) = (self.table.len(), table.bits_per_pixel() as usize);
        let encoded = self.colors.iter().map(|&color| table.encode(color));
        let codes: Vec<usize> = self.codes.iter().flatten().copied().chain(encoded).collect();
        let mut trace = Trace::new("code\tbits\tcolour\tname");
        let bytes = 3 * entries;
        trace.note(format!("entries = {entries}, bits per pixel = {width}, table = {bytes} bytes"));
        let (mut colors, mut rgb) = (Vec::new(), Vec::new());
        for &code in &codes {
            let color = table.decode(code).ok_or_else(|| no_entry(code, entries))?;
            let known = name(color).unwrap_or_default();
            trace.step(format!("{code}\t{code:0width$b}\t{}\t{known}", color.to_hex()));
            swatch(&mut trace, color);
            colors.push(color.to_hex());
            rgb.push(color.components(ColorModel::Rgb));
        }
        trace.state(
            json!({ "bits_per_pixel": width, "codes": codes, "colors": colors, "rgb": rgb }),
        );
        Ok(trace)
    }
}

#[derive(Args)]
pub(crate) struct Storage {
    /// In pixels
    #[arg(long, value_name = "N", value_parser = natural::<u32>)]
    width: u32,
    /// In pixels
    #[arg(long, value_name = "N", value_parser = natural::<u32>)]
    height: u32,
    /// From 1 to 63
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=63))]
    bits_per_pixel: u32,
}

impl Storage {
    pub fn work(&self) -> Result<Trace> {
        let &Self { width, height, bits_per_pixel } = self;
        let bits = (u64::from(width) * u64::from(height)).checked_mul(bits_per_pixel.into());
        let bits = bits.ok_or_else(|| invalid("the image has more than 2^64 bits"))?;
        let (bytes, colors) = (bits.div_ceil(8), 1_u64 << bits_per_pixel);
        let mut trace = Trace::new("quantity\tworking\tvalue");
        trace.step(format!("bits\t{width} x {height} x {bits_per_pixel}\t{bits}"));
        trace.step(format!("bytes\t{bits} / 8\t{bytes}"));
        trace.step(format!("colours\t2^{bits_per_pixel}\t{colors}"));
        trace.state(json!({ "bits": bits, "bytes": bytes, "colors": colors }));
        Ok(trace)
    }
}

#[derive(Args)]
pub(crate) struct Aspect {
    /// Widths and heights, as W,H or WxH
    #[arg(long, alias = "size", value_name = "W,H ...", value_parser = |text: &str| naturals::<u32>(&text.replace('x', ",")))]
    sizes: List<u32>,
}

impl Aspect {
    pub fn work(&self) -> Result<Trace> {
        let (sizes, rest) = self.sizes.as_chunks();
        let are_valid = !sizes.is_empty() && rest.is_empty() && !self.sizes.contains(&0);
        require(are_valid, "each size needs a width and a height, both above 0")?;
        let mut trace = Trace::new("width\theight\tcommon divisor\tratio");
        let mut ratios = Vec::new();
        for &[width, height] in sizes {
            let (mut divisor, mut remainder) = (width, height);
            while remainder != 0 {
                (divisor, remainder) = (remainder, divisor % remainder);
            }
            let ratio @ [across, down] = [width / divisor, height / divisor];
            trace.step(format!("{width}\t{height}\t{divisor}\t{across}:{down}"));
            ratios.push(ratio);
        }
        trace.state(json!({ "ratios": ratios }));
        Ok(trace)
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum BitOrder {
    #[value(name = "segment-1-lowest")]
    Lowest,
    #[value(name = "segment-1-highest")]
    Highest,
}

#[derive(Args)]
pub(crate) struct Starburst {
    /// The segments that are lit, from 1 to 24
    #[arg(long, alias = "segments", value_name = "N,...", value_parser = naturals::<u32>)]
    segments_on: List<u32>,
    /// The character that they make; only a label, since books number the segments differently
    #[arg(long)]
    character: Option<char>,
    /// Which end of the code segment 1 takes
    #[arg(long, default_value = "segment-1-lowest")]
    bit_order: BitOrder,
}

impl Starburst {
    pub fn work(&self) -> Result<Trace> {
        let mut trace = Trace::new("segment\tbit\tcode so far");
        let mut value = 0_u32;
        for &segment in &self.segments_on {
            let unknown = format!("there is no segment {segment}: they run from 1 to 24");
            require((1..=24).contains(&segment), &unknown)?;
            let bit = if self.bit_order == BitOrder::Lowest { segment - 1 } else { 24 - segment };
            value |= 1 << bit;
            trace.step(format!("{segment}\t{bit}\t{value:024b}"));
        }
        let label = self.character.map_or("code".into(), |character| format!("{character:?}"));
        trace.result(format!("{label} = {value:024b} = {value}"));
        trace.state(json!({ "bits": format!("{value:024b}"), "value": value }));
        Ok(trace)
    }
}
