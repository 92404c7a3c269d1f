//! Searches for the inputs that give a triangle its least and its greatest colour at one pixel.
//!
//! Phong shading rises or falls steadily with each texel, so the ends of the texels' ranges are
//! enough for it. A normal map, a roughness map and the tone map have no such order: a highlight
//! peaks in the middle of a range. There, each channel of each texel is varied in turn, starting
//! from the inputs that have given the most extreme colour so far (a coordinate search).

use glam::{Vec3, Vec4};

use super::bounds::COSINE;
use super::filtering::TexelRanges;
use super::polygon::Point;
use super::range::{FragmentRange, Range, rgba};
use crate::frame::{MICROFACETS, Material, TRANSMISSIVE};
use crate::model::slots::{Content, SLOTS, channels_of};
use crate::stages::classic::interpolate::Facet;
use crate::stages::classic::texture::Texels;
use crate::stages::math::V3;
use crate::stages::primitive::Primitive;

/// The range of a channel in which a colour may peak is divided into this many steps.
const PEAK_STEPS: u32 = 6;
/// The search goes through all the channels this many times.
const SWEEPS: usize = 2;

/// All that shading takes from the rasterizer and the sampler.
#[derive(Clone, Copy)]
pub(super) struct Inputs {
    pub facet: Facet<f32>,
    pub weights: V3<f32>,
    pub texels: Texels<f32>,
    pub centre: [f32; 2],
}

/// The colours that have been found so far.
pub(super) struct Extremes<'a> {
    primitive: Primitive<'a>,
    pub found: FragmentRange,
    /// The inputs that gave the least red, green, blue and alpha, and then the greatest.
    best: [Option<Inputs>; 8],
}

/// The corners' perspective-correct weights.
pub(super) fn weights_of(point: &Point) -> V3<f32> {
    (point.shares / point.inverse_w()).as_vec3().to_array().into()
}

/// The slot and the channel of each texel value that a material reads, and the steps to search it in.
fn texel_values(material: &Material) -> impl Iterator<Item = (usize, usize, u32)> {
    let used = material.maps.iter().enumerate().filter(|(_, map)| map.is_used());
    used.flat_map(|(slot, map)| {
        let may_peak = matches!(SLOTS[slot].content, Content::Normal | Content::Shape);
        let (read, steps) = (channels_of(slot, map.channel), if may_peak { PEAK_STEPS } else { 1 });
        let channels = (0..4).filter(move |channel| read >> channel & 1 != 0);
        channels.map(move |channel| (slot, channel, steps))
    })
}

impl<'a> Extremes<'a> {
    pub(super) fn new(primitive: Primitive<'a>) -> Self {
        Self { primitive, found: FragmentRange::EMPTY, best: [None; 8] }
    }

    /// Runs the real shading stages on these inputs.
    pub(super) fn try_out(&mut self, inputs: &Inputs) {
        let material = self.primitive.material();
        let Inputs { facet, weights, texels, centre } = inputs;
        let shaded = self.primitive.shade_point(facet, *weights, texels, *centre);
        let exponent = if material.has(MICROFACETS) { 0.0 } else { material.shininess };
        let highlight = Vec3::from(shaded.terms.specular.to_array()).abs().extend(0.0);
        let mut range = FragmentRange::from(shaded);
        range.color = range.color.widen(highlight * exponent * 3.0 * COSINE as f32);
        if material.has(TRANSMISSIVE) {
            // A tint is kept in bytes, each of which may round the other way.
            range.passing = range.passing.widen(Vec4::splat(1.0 / 255.0));
        }
        let (new, old) = (range.color, self.found.color);
        let records = new.low.cmplt(old.low).bitmask() | new.high.cmpgt(old.high).bitmask() << 4;
        for (goal, best) in self.best.iter_mut().enumerate() {
            if records >> goal & 1 != 0 {
                *best = Some(*inputs);
            }
        }
        self.found = self.found.join(range);
    }

    /// Tries some changes to each of the best inputs.
    pub(super) fn vary<T>(&mut self, changes: &[T], apply: impl Fn(&mut Inputs, &T)) {
        for goal in 0..self.best.len() {
            let Some(start) = self.best[goal] else { continue };
            for change in changes {
                let mut inputs = start;
                apply(&mut inputs, change);
                self.try_out(&inputs);
            }
        }
    }

    /// The coordinate search over the texels.
    pub(super) fn vary_texels(&mut self, ranges: &TexelRanges) {
        for _ in 0..SWEEPS {
            for (slot, channel, steps) in texel_values(self.primitive.material()) {
                let Range { low, high } = ranges[slot];
                let values: Vec<_> = (0..=steps)
                    .map(|step| low.lerp(high, step as f32 / steps as f32)[channel])
                    .collect();
                self.vary(&values, |inputs, &value| {
                    let mut texel = Vec4::from(inputs.texels[slot].to_array());
                    texel[channel] = value;
                    inputs.texels[slot] = rgba(texel);
                });
            }
        }
    }
}
