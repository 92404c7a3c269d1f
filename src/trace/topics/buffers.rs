//! Traces the z-buffer over a few triangles, and the A-buffer at one pixel. A lesser depth is nearer.

use std::collections::BTreeMap;

use clap::Args;
use glam::{DVec2, DVec3, IVec2, ivec2};
use serde_json::json;

use super::{invalid, one_for_each, pixels_around, require};
use crate::Result;
use crate::color::{Color, ColorModel};
use crate::planar::polygon::{side, winding_number};
use crate::trace::figure::{Role, Tone};
use crate::trace::values::{
    List, POINTS, listed, number, pair, points, real, reals, triple, words,
};
use crate::trace::{Table, Trace};

const MOST_TRIANGLES: usize = 16;
/// A wider buffer is not written out.
const MOST_COLUMNS: i32 = 24;
const MOST_SUBPIXELS: usize = 64;

#[derive(Args)]
pub(crate) struct ZBuffer {
    /// Three corners for each triangle, in the order of drawing
    #[arg(long, value_name = POINTS, value_parser = points)]
    triangles: List<DVec2>,
    /// The depth of each corner, or of each triangle; the lesser is nearer
    #[arg(long, value_name = "Z ...", value_parser = reals)]
    depths: List<f64>,
    /// The depth that the buffer is cleared to [default: infinity]
    #[arg(long, value_name = "Z", value_parser = real)]
    far: Option<f64>,
}

/// The depth and the triangle at each pixel that has been written, by y and x.
type Stored = BTreeMap<[i32; 2], (f64, char)>;

impl ZBuffer {
    pub fn work(&self) -> Result<Trace> {
        let (triangles @ [_, ..], []) = self.triangles.as_chunks::<3>() else {
            let count = self.triangles.len();
            return Err(invalid(format!("each triangle needs 3 corners, but there are {count}")));
        };
        let too_many = format!("too many triangles: the limit is {MOST_TRIANGLES}");
        require(triangles.len() <= MOST_TRIANGLES, &too_many)?;
        let depths = match self.depths.len() == triangles.len() {
            true => self.depths.iter().flat_map(|&depth| [depth; 3]).collect(),
            false => one_for_each("depths", &self.depths, self.triangles.len(), "corner")?,
        };
        let (mut trace, pixels) =
            (Trace::new("triangle\tpixel\tdepth\tstored\ttest"), pixels_around(&self.triangles)?);
        ('A'..).zip(triangles).for_each(|(name, corners)| {
            trace.outline(corners, Role::Guide);
            trace.dot(corners[0], name, Role::Guide);
        });

        let (mut stored, mut fragments, mut passes) = (Stored::new(), Vec::new(), 0);
        for (index, (name, corners)) in ('A'..).zip(triangles).enumerate() {
            let hue = 210.0 + 137.0 * index as f64;
            let color = Color::from_components(ColorModel::Hsv, &[hue, 0.6, 0.85])?;
            let is_covered = |pixel: &IVec2| winding_number(corners, pixel.as_dvec2()) != 0;
            for pixel in pixels.iter().copied().filter(is_covered) {
                let Some(depth) = depth_at(corners, &depths[3 * index..], pixel.into()) else {
                    continue;
                };
                let old = stored.get(&[pixel.y, pixel.x]).map(|&(depth, _)| depth).or(self.far);
                let passed = old.is_none_or(|old| depth < old);
                let (was, test) =
                    (old.map_or("inf".into(), number), if passed { "pass" } else { "fail" });
                trace.step(format!("{name}\t{}\t{}\t{was}\t{test}", pair(pixel), number(depth)));
                trace.outline(corners, Role::Working);
                trace.dot(pixel.into(), test, Role::Working);
                if passed {
                    stored.insert([pixel.y, pixel.x], (depth, name));
                    trace.shade([pixel], Tone::Color(color));
                    passes += 1;
                }
                fragments.push(
                    json!({ "triangle": index, "pixel": pixel, "depth": depth, "passed": passed }),
                );
            }
        }
        let failures = fragments.len() - passes;
        trace.note("A fragment passes if its depth is less than the stored one");
        trace.result(format!("{passes} passed and {failures} failed"));
        trace.results.extend(written_out(&stored));
        let entry = |(&[y, x], &(depth, name)): (&[i32; 2], &(f64, char))| json!({ "pixel": [x, y], "depth": depth, "triangle": name as u32 - 'A' as u32 });
        let buffer: Vec<_> = stored.iter().map(entry).collect();
        trace.state(json!({ "fragments": fragments, "buffer": buffer, "passed": passes, "failed": failures }));
        trace.finish(stored.keys().map(|&[y, x]| ivec2(x, y)).collect());
        Ok(trace)
    }
}

/// Weighs each corner's depth by the area of the triangle that the point makes with the other two.
fn depth_at(&[a, b, c]: &[DVec2; 3], depths: &[f64], at: DVec2) -> Option<f64> {
    let areas = DVec3::new(side(b, c, at), side(c, a, at), side(a, b, at));
    Some(areas.dot(DVec3::from_slice(depths)) / areas.element_sum())
        .filter(|depth| depth.is_finite())
}

/// The buffer as a grid, with y up, and each depth after the name of its triangle.
fn written_out(stored: &Stored) -> Option<String> {
    let pixels = || stored.keys().map(|&[y, x]| ivec2(x, y));
    let (low, high) = (pixels().reduce(IVec2::min)?, pixels().reduce(IVec2::max)?);
    ((high - low).max_element() < MOST_COLUMNS).then(|| {
        let mut grid =
            Table::new(&format!("y\\x\t{}", listed(low.x..=high.x, "\t", |x| x.to_string())));
        for y in (low.y..=high.y).rev() {
            let cell = |x| match stored.get(&[y, x]) {
                Some(&(depth, name)) => format!("{name}{}", number((depth * 10.0).round() / 10.0)),
                None => ".".to_owned(),
            };
            grid.push(format!("{y}\t{}", listed(low.x..=high.x, "\t", cell)));
        }
        grid.to_string()
    })
}

#[derive(Args)]
pub(crate) struct ABuffer {
    /// The depth of each fragment in the pixel; the lesser is nearer
    #[arg(long, value_name = "Z ...", value_parser = reals)]
    depths: List<f64>,
    /// The colour of each
    #[arg(long, required = true, value_name = "COLOR ...", num_args = 1.., value_delimiter = ' ')]
    colors: Vec<Color>,
    /// The opacity of each, or of all, from 0 to 1
    #[arg(long, default_value = "1", value_name = "ALPHA ...", value_parser = reals)]
    opacities: List<f64>,
    /// The subpixels that each covers, row by row, such as 1100
    #[arg(long, default_value = "1", value_name = "BITS ...", value_parser = masks)]
    masks: List<Vec<bool>>,
    /// What lies behind them all
    #[arg(long, default_value = "black", value_name = "COLOR")]
    background: Color,
}

fn masks(text: &str) -> std::result::Result<List<Vec<bool>>, String> {
    let length = words(text).next().map_or(0, str::len);
    let fits = |word: &str| word.len() == length && word.bytes().all(|bit| b"01".contains(&bit));
    if !(1..=MOST_SUBPIXELS).contains(&length) || !words(text).all(fits) {
        return Err(format!("masks are 0s and 1s, all of one length from 1 to {MOST_SUBPIXELS}"));
    }
    Ok(words(text).map(|word| word.bytes().map(|bit| bit == b'1').collect()).collect())
}

fn rgb(color: Color) -> DVec3 {
    DVec3::from_slice(&color.components(ColorModel::Rgb))
}

impl ABuffer {
    /// Goes from front to back (Carpenter, 1984), and mixes stored values, as exercises do.
    pub fn work(&self) -> Result<Trace> {
        let count = self.depths.len();
        let colors = one_for_each("colors", &self.colors, count, "depth")?;
        let opacities = one_for_each("opacities", &self.opacities, count, "depth")?;
        let masks = one_for_each("masks", &self.masks, count, "depth")?;
        if let Some(opacity) = opacities.iter().find(|opacity| !(0.0..=1.0).contains(*opacity)) {
            return Err(invalid(format!("an opacity is {opacity}, but must be from 0 to 1")));
        }
        let mut order: Vec<usize> = (0..count).collect();
        order.sort_by(|&a, &b| self.depths[a].total_cmp(&self.depths[b]));
        let behind = (String::new(), self.background, 1.0, vec![true; self.masks[0].len()]);
        let layer =
            |&at: &usize| (number(self.depths[at]), colors[at], opacities[at], masks[at].clone());
        let layers = order.iter().map(layer).chain([behind]);

        let mut trace = Trace::new("depth\tcolour\topacity\tmask\tunhidden\tweight\tsum so far");
        trace.note("unhidden = the share of the pixel that is in the mask and not yet hidden");
        trace.note("weight = opacity x unhidden; the last row is the background");
        // For each subpixel, its colour so far, and how much of what is behind still shows.
        let mut subpixels = vec![(DVec3::ZERO, 1.0); self.masks[0].len()];
        let (total, mut sum, mut weights) = (subpixels.len() as f64, DVec3::ZERO, Vec::new());
        for (depth, color, opacity, mask) in layers {
            let mut unhidden = 0.0;
            for ((seen, clear), _) in subpixels.iter_mut().zip(&mask).filter(|(_, bit)| **bit) {
                unhidden += *clear / total;
                (*seen, *clear) = (*seen + rgb(color) * opacity * *clear, *clear * (1.0 - opacity));
            }
            sum += rgb(color) * opacity * unhidden;
            weights.push(opacity * unhidden);
            let (bits, name) =
                (listed(&mask, "", |&bit| u8::from(bit).to_string()), color.to_hex());
            let [opacity, unhidden, weight] = [opacity, unhidden, opacity * unhidden].map(number);
            trace.row([depth, name, opacity, bits, unhidden, weight, triple(sum)]);
            draw_subpixels(&mut trace, subpixels.iter().map(|&(seen, _)| seen))?;
        }
        let hex = Color::from_components(ColorModel::Rgb, &sum.to_array())?.to_hex();
        trace.result(format!("pixel = {} = {hex}", triple(sum)));
        trace.state(json!({ "order": order, "weights": weights, "rgb": sum, "color": hex }));
        Ok(trace)
    }
}

/// Lays them out in rows from the top, as near to a square as they go.
fn draw_subpixels(trace: &mut Trace, colors: impl ExactSizeIterator<Item = DVec3>) -> Result<()> {
    let count = colors.len() as i32;
    let width = f64::from(count).sqrt().ceil() as i32;
    for (at, color) in (0..).zip(colors) {
        let color = Color::from_components(ColorModel::Rgb, &color.to_array())?;
        trace.shade([ivec2(at % width, (count - 1) / width - at / width)], Tone::Color(color));
    }
    trace.figure.is_raster = true;
    Ok(())
}
