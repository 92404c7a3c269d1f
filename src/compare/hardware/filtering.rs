//! The texels that a hardware sampler may give a triangle at a pixel.

use std::f64::consts::SQRT_2;

use glam::{DVec2, Vec2, Vec3, Vec4};

use super::bounds::{FILTER, INTERPOLATION, TEXTURE_COORDINATE};
use super::coverage::Precision;
use super::outline::Outline;
use super::polygon::Point;
use super::range::Range;
use super::{centre_of, sample_places};
use crate::frame::{MAP_FINEST_LEVEL, MAP_LINEAR, MAP_SECOND_UV, Map, TEXTURED};
use crate::model::Texture;
use crate::model::slots::MAP_SLOTS;
use crate::stages::classic::texture::{
    Footprint, level_of_detail, map_point, squared_step, trilinear,
};

/// At most so many places along each axis of a texture are tried at one level.
const MOST_TAPS: f32 = 16.0;

/// The least and the greatest texel in each slot.
pub(super) type TexelRanges = [Range; MAP_SLOTS];

/// A triangle's textures as hardware may sample them at one pixel.
pub(super) struct Sampling<'a> {
    outline: &'a Outline<'a>,
    /// Hardware takes derivatives as differences within a block of two by two pixels. There is one
    /// block for each sample that is drawn on its own.
    blocks: Vec<[Point; 4]>,
    /// The share by which snapping may change those differences, unless it may flatten the triangle.
    stretch: Option<f32>,
}

impl<'a> Sampling<'a> {
    /// `None` for a material without textures.
    pub(super) fn new(
        outline: &'a Outline,
        pixel: [u32; 2],
        precision: &Precision,
    ) -> Option<Self> {
        if !outline.primitive.material().has(TEXTURED) {
            return None;
        }
        let block_at = |place: DVec2| {
            let first = place - DVec2::from(pixel.map(|at| f64::from(at % 2)));
            [DVec2::ZERO, DVec2::X, DVec2::Y, DVec2::ONE]
                .map(|step| outline.polygon.at(first + step))
        };
        let blocks = if outline.quirks.shades_samples {
            sample_places(outline.primitive.frame, pixel).map(block_at).collect()
        } else {
            vec![block_at(centre_of(pixel))]
        };
        let stretch = Some((SQRT_2 * precision.stretch()) as f32).filter(|it| it.is_finite());
        Some(Self { outline, blocks, stretch })
    }

    /// Whether the mipmap level has no bound: snapping may flatten the triangle, or a block crosses
    /// its plane's horizon.
    pub(super) fn is_unbounded(&self) -> bool {
        self.stretch.is_none() || self.blocks.iter().flatten().any(|point| point.inverse_w() <= 0.0)
    }

    /// The texels, if shading happens anywhere among `points`, of which there must be some.
    pub(super) fn texel_ranges(&self, points: &[Point], any_level: bool) -> TexelRanges {
        let primitive = &self.outline.primitive;
        let first_uv = primitive.corners().map(|corner| corner.uv);
        let second_uv = primitive.extras().map_or(first_uv, |extras| extras.map(|extra| extra.uv));
        let mut ranges = [Range { low: Vec4::ONE, high: Vec4::ONE }; MAP_SLOTS];
        for (slot, map) in primitive.material().maps.iter().enumerate() {
            if map.is_filtered() {
                let uv = if map.has(MAP_SECOND_UV) { second_uv } else { first_uv };
                ranges[slot] = self.texel_range(map, uv, points, any_level);
            } else if map.is_used() {
                ranges[slot] = ranges[slot - 1];
            }
        }
        ranges
    }

    /// `corners` has the texture coordinates that the map uses.
    fn texel_range(
        &self,
        map: &Map,
        corners: [[f32; 2]; 3],
        points: &[Point],
        any_level: bool,
    ) -> Range {
        let Outline { primitive, quirks, .. } = self.outline;
        let texture = &primitive.frame.textures[map.texture as usize];
        let [u, v] = [0, 1].map(|axis| Vec3::from(corners.map(|uv| uv[axis])).as_dvec3());
        let uv_at = |point: &Point| {
            DVec2::new(point.shares.dot(u), point.shares.dot(v)) / point.inverse_w()
        };
        let scale = Vec2::from([map.u_row, map.v_row].map(|row| row[0].abs() + row[1].abs()));
        let error = scale * (INTERPOLATION * u.abs().max(v.abs()).max_element()) as f32;
        let places =
            points.iter().map(|point| Vec2::from(map_point(map, uv_at(point).as_vec2().into())));
        let area = places.fold([Vec2::INFINITY, Vec2::NEG_INFINITY], |[low, high], place| {
            [low.min(place - error), high.max(place + error)]
        });

        let each = self.blocks.iter().map(|block| {
            levels(texture, map, block.each_ref().map(uv_at), self.stretch.unwrap_or(0.0), error)
        });
        let [finest, coarsest] =
            each.fold([f32::INFINITY, 0.0], |[low, high], it| [low.min(it[0]), high.max(it[1])]);
        let step = match any_level {
            true => f32::INFINITY,
            // A magnified texture is sampled at level 0, which needs no rounding.
            false if coarsest == 0.0 => 0.0,
            false => quirks.mipmap_step(),
        };
        // Without mipmaps, the level tells only whether the texture is magnified.
        let last =
            if map.has(MAP_FINEST_LEVEL) { 0.25 } else { (texture.level_count() - 1) as f32 };
        let levels = [finest - step, coarsest + step].map(|it| it.max(0.0).min(last));
        let filtered = filter_over(texture, map, area, levels, quirks.subtexel_step());
        if map.has(MAP_LINEAR) {
            filtered.widen_encoded(FILTER)
        } else {
            filtered.widen(Vec4::splat(FILTER / 255.0))
        }
    }
}

fn size_of(texture: &Texture) -> Vec2 {
    Vec2::new(texture.width as f32, texture.height as f32)
}

/// The least and greatest level of detail, given the texture coordinates in the pixel's block, and
/// the share by which their differences may be off.
fn levels(
    texture: &Texture,
    map: &Map,
    [a, b, c, d]: [DVec2; 4],
    change: f32,
    error: Vec2,
) -> [f32; 2] {
    let noise = 2.0 * (error * size_of(texture)).length();
    let (mut least, mut most) = (f32::INFINITY, 0.0_f32);
    for (per_x, per_y) in [(b - a, c - a), (b - a, d - b), (d - c, c - a), (d - c, d - b)] {
        let [per_x, per_y] = [per_x, per_y].map(|step| step.as_vec2().into());
        let footprint = Footprint { uv: [0.0; 2], per_x, per_y };
        // A level of detail is never below zero, so steps under a texel are measured on a finer image.
        let finer = size_of(texture) * 1024.0;
        let texels =
            libm::exp2f(level_of_detail(squared_step(finer.into(), map, &footprint))) / 1024.0;
        (least, most) =
            (least.min(texels * (1.0 - change) - noise), most.max(texels * (1.0 + change) + noise));
    }
    [least, most].map(|texels| libm::log2f(texels.max(1.0)))
}

/// The range of the real filter over a box of places and a range of levels. The filter is linear
/// between whole levels and between the centres of texels, so it is extreme on those or at an end.
fn filter_over(
    texture: &Texture,
    map: &Map,
    [low, high]: [Vec2; 2],
    [finest, coarsest]: [f32; 2],
    subtexel_step: f32,
) -> Range {
    let mut range = Range::EMPTY;
    for level in breaks(finest, coarsest, 1.0) {
        let texels = (size_of(texture) / libm::exp2f(level.floor())).floor().max(Vec2::ONE);
        // The next level's texels, which are twice the size, may be blended in.
        let slack = TEXTURE_COORDINATE + 2.0 * subtexel_step / texels;
        let [across, down] = [0, 1].map(|axis| {
            breaks(low[axis] - slack[axis], high[axis] + slack[axis], 0.5 / texels[axis])
        });
        for (&x, &y) in down.iter().flat_map(|y| across.iter().map(move |x| (x, y))) {
            range = range.join(trilinear(texture, map.modes, [x, y], level).into());
        }
    }
    range
}

/// The ends of a range, and the multiples of `step` in it, or as many of those as can be afforded.
fn breaks(low: f32, high: f32, step: f32) -> Vec<f32> {
    let step = step * ((high - low) / step / MOST_TAPS).ceil().max(1.0);
    let first = (low / step).ceil();
    let multiples = (0..=MOST_TAPS as u32).map(|index| (first + index as f32) * step);
    let inside = multiples.take_while(|&place| place < high);
    inside.chain([low, high]).filter(|place| place.is_finite()).collect()
}
