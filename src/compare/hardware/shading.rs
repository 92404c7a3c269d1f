//! The colours that a primitive may have at a pixel.
//!
//! They are found by running the real shading stages on inputs that the geometry allows. So a search
//! can only be too strict, never too lenient, and a wider one is tried only if it has to be.

use glam::{DVec2, DVec3, Vec3, Vec4};

use super::bounds::{COSINE, POSITION};
use super::corners::{apply_row, positions};
use super::coverage::Precision;
use super::extremes::{Extremes, Inputs, weights_of};
use super::filtering::{Sampling, TexelRanges};
use super::outline::Outline;
use super::polygon::Point;
use super::range::{FragmentRange, Range, rgba};
use super::shaded_point::{Standing, check};
use super::{centre_of, sample_places};
use crate::compare::Cause;
use crate::frame::{
    Frame, HATCH_FALLING, HATCH_RISING, OCCLUDED, PBR_PATH, SHADING_FLAT, SHADOWED, Shape,
    TEXTURED, TONE_MAPPED, TRANSMISSIVE, TRANSPARENT,
};
use crate::stages::classic::interpolate::Facet;
use crate::stages::classic::texture::Texels;
use crate::stages::classic::viewport::pixel_centre;
use crate::stages::effects::ground::backdrop;
use crate::stages::math::V3;
use crate::stages::primitive::Interpolated;

/// A thorough search divides each side of a region into this many steps.
const FINE_STEPS: u32 = 8;

/// How widely to look, from the least to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Search {
    /// Only the stages' own colour, if they shade the right point.
    Centre,
    /// Also the texels that a sampler may return for that point.
    Filter,
    /// Also the corners of each region where a rasterizer may shade.
    Corners,
    /// Also the insides of those regions, the insides of the texels' ranges, and the rounding of
    /// normals and positions.
    Thorough,
    /// Also any colour, or any mipmap level, where no bound holds.
    Unbounded,
}

impl Search {
    pub(super) const ALL: [Self; 5] =
        [Self::Centre, Self::Filter, Self::Corners, Self::Thorough, Self::Unbounded];

    pub(super) fn narrower(self) -> Self {
        Self::ALL[self as usize - 1]
    }

    /// Why two colours differ, if no narrower search allows the second.
    pub(super) fn cause(self) -> Cause {
        match self {
            Self::Centre => Cause::Shading,
            Self::Filter => Cause::Texture,
            Self::Corners | Self::Thorough => Cause::Interpolation,
            Self::Unbounded => Cause::Unbounded,
        }
    }
}

/// In pixels, the errors of a place that is found from a pixel's line of sight, toward each corner.
/// They are rounded up to a power of two, so that adding one to a pixel's centre is exact.
fn lookup_errors(frame: &Frame) -> [[f32; 2]; 4] {
    let [width, height] = frame.globals.size;
    let error = POSITION as f32 * width.max(height).next_power_of_two() as f32;
    [[-error, -error], [error, -error], [-error, error], [error, error]]
}

/// What the background may be at a pixel. The ground's shade is looked up at a place that the
/// back end's own arithmetic has worked out.
pub(super) fn background_range(frame: &Frame, pixel: [u32; 2]) -> Range {
    let [x, y] = pixel_centre(pixel);
    if !frame.globals.effects.ground.is_shown() {
        return Range::from(backdrop(frame, [x, y]));
    }
    let color = |[right, down]: [f32; 2]| Range::from(backdrop(frame, [x + right, y + down]));
    lookup_errors(frame).map(color).into_iter().fold(Range::EMPTY, Range::join)
}

/// What a primitive may put on a sample of a pixel; `None` if the search adds nothing here to the
/// next narrower one. `unhidden` says that the depth test let all the primitive's samples through;
/// hardware may place the centroid among those that it did.
pub(super) fn fragment_range(
    outline: &Outline,
    pixel: [u32; 2],
    unhidden: bool,
    search: Search,
) -> Option<FragmentRange> {
    let (primitive, centre) = (&outline.primitive, pixel_centre(pixel));
    // A stroke's colour depends on the pixel alone, in every back end.
    if primitive.instance.shape == Shape::Strokes {
        return (search == Search::Centre).then(|| primitive.shade(pixel).into());
    }
    if search == Search::Filter && !primitive.material().has(TEXTURED) {
        return None;
    }
    let found = primitive.interpolate(pixel);
    let standing = check(primitive, pixel, &found);
    let own = match (standing, search) {
        (Standing::Within, _) | (Standing::Unbounded, Search::Unbounded) => {
            let texels = primitive.sample_maps(&found.footprints);
            primitive.shade_point(&found.facet, found.weights, &texels, centre).into()
        }
        _ => FragmentRange::EMPTY,
    };
    let others = match search {
        Search::Filter if standing == Standing::Within => search_texels(outline, pixel, &found)?,
        Search::Centre | Search::Filter => FragmentRange::EMPTY,
        Search::Unbounded if standing == Standing::Unbounded => {
            search_triangle(outline, pixel, unhidden, search)
                .or_else(|| search_triangle(outline, pixel, unhidden, Search::Thorough))?
        }
        _ => search_triangle(outline, pixel, unhidden, search)?,
    };
    Some(own.join(others))
}

/// The colours of the stages' own point, with the least and the greatest texels there.
fn search_texels(outline: &Outline, pixel: [u32; 2], at: &Interpolated) -> Option<FragmentRange> {
    let Interpolated { facet, weights, .. } = *at;
    let point = Point { shares: Vec3::from(weights.to_array()).as_dvec3(), ..Point::default() };
    let sampling = Sampling::new(outline, pixel, &precision_in(outline, pixel))?;
    let mut extremes = Extremes::new(outline.primitive);
    for texels in ends_of(&sampling.texel_ranges(&[point], false)) {
        extremes.try_out(&Inputs { facet, weights, texels, centre: pixel_centre(pixel) });
    }
    Some(extremes.found)
}

fn ends_of(ranges: &TexelRanges) -> Vec<Texels<f32>> {
    vec![ranges.map(|it| rgba(it.low)), ranges.map(|it| rgba(it.high))]
}

/// How exact a primitive is at all the samples of a pixel.
fn precision_in(outline: &Outline, pixel: [u32; 2]) -> Precision {
    let radius = if outline.primitive.frame.globals.samples == 1 { 0.0 } else { 0.5 };
    outline.precision_at(centre_of(pixel), radius)
}

/// `None` if the search is for what has no bound, and there is no such thing here.
fn search_triangle(
    outline: &Outline,
    pixel: [u32; 2],
    unhidden: bool,
    search: Search,
) -> Option<FragmentRange> {
    let (primitive, material) = (&outline.primitive, outline.primitive.material());
    let precision = precision_in(outline, pixel);
    let mut regions = regions(outline, pixel, unhidden, &precision);
    let (facet, sampling) = (primitive.facet(), Sampling::new(outline, pixel, &precision));
    let normal_error = normal_error(outline, &facet);
    if search == Search::Unbounded {
        // Rounding alone decides the plane of a very thin sliver, and the normal of a very small
        // face. Near a plane's horizon, snapping can bring any point of the plane to the pixel.
        let crosses_horizon = regions.iter().flatten().any(|point| point.inverse_w() <= 0.0);
        if precision.slope_error >= 1.0 || normal_error >= 1.0 || crosses_horizon {
            let least_alpha = if material.has(TRANSPARENT) { 0.0 } else { 1.0 };
            let least_passing = if material.has(TRANSMISSIVE) { 0.0 } else { 1.0 };
            return Some(FragmentRange {
                color: Range { low: Vec4::W * least_alpha, high: Vec4::ONE },
                passing: Range { low: Vec4::splat(least_passing), high: Vec4::ONE },
            });
        }
        sampling.as_ref().filter(|it| it.is_unbounded())?;
    }

    // The other searches make no allowance for an error that has no bound.
    regions.iter_mut().for_each(|region| region.retain(|point| point.inverse_w() > 0.0));
    let thorough = search >= Search::Thorough;
    let points = with_slope_errors(outline, &precision, regions.concat(), thorough);
    if points.is_empty() {
        return Some(FragmentRange::EMPTY);
    }
    let ranges = sampling.map(|it| it.texel_ranges(&points, search == Search::Unbounded));
    let ends = ranges.as_ref().map_or_else(|| vec![Texels::default()], ends_of);
    let mut weights: Vec<_> = points.iter().map(weights_of).collect();
    if thorough {
        weights.extend(regions.iter().flat_map(|region| lattice(region)).map(|it| weights_of(&it)));
    }

    let (mut extremes, centre) = (Extremes::new(*primitive), pixel_centre(pixel));
    let side = -outline.polygon.winding as f32 * primitive.instance.placement.winding;
    for side in [side, -side].into_iter().take(if precision.keeps_winding() { 1 } else { 2 }) {
        let facet = Facet { side, ..facet };
        for &texels in &ends {
            for &weights in &weights {
                extremes.try_out(&Inputs { facet, weights, texels, centre });
            }
        }
    }
    if thorough {
        if let Some(ranges) = ranges.filter(|_| material.has(PBR_PATH | TONE_MAPPED)) {
            extremes.vary_texels(&ranges);
            extremes.vary(&weights[..points.len()], |inputs, &weights| inputs.weights = weights);
        }
        vary_vectors(&mut extremes, outline, &facet, normal_error);
    }
    Some(extremes.found)
}

/// Adds the points to which errors in the slopes may move these: toward a corner, or away from it.
fn with_slope_errors(
    outline: &Outline,
    precision: &Precision,
    mut points: Vec<Point>,
    thorough: bool,
) -> Vec<Point> {
    let cut = outline.polygon.corners.iter().map(|&corner| (corner, precision.slope_error));
    let outer = outline.outer_corners.iter().map(|&corner| (corner, precision.outer_slope_error));
    let pulls: Vec<_> = cut.chain(outer).filter(|&(_, by)| by < 1.0).collect();
    for index in 0..if thorough { points.len() } else { points.len().min(1) } {
        let point = points[index];
        let astray = pulls.iter().flat_map(|&(to, by)| [by, -by].map(|by| point.lerp(to, by)));
        points.extend(astray.filter(|point| point.inverse_w() > 0.0));
    }
    points
}

/// Turns the normal by its rounding error. Shadows and occlusion compare the position with stored
/// depths, so for them it and the line of sight are moved by their own errors too.
fn vary_vectors(extremes: &mut Extremes, outline: &Outline, facet: &Facet<f32>, normal_error: f32) {
    let along_axes = |by: f32| -> Vec<V3<f32>> {
        let steps = Vec3::AXES.into_iter().flat_map(|axis| [axis * by, axis * -by]);
        steps.map(|step| step.to_array().into()).collect()
    };
    if normal_error < 1.0 {
        extremes.vary(&along_axes(normal_error), |inputs, &step| {
            inputs.facet.normal_view = facet.normal_view.map(|it| it + step * it.length());
        });
    }
    let (frame, material) = (outline.primitive.frame, outline.primitive.material());
    if material.has(SHADOWED | OCCLUDED) {
        let size = facet.position_view.iter().fold(1.0_f32, |size, it| size.max(it.length()));
        extremes.vary(&along_axes(POSITION as f32 * size), |inputs, &step| {
            inputs.facet.position_view = facet.position_view.map(|it| it + step);
        });
        // A stripe of hatching starts exactly at a pixel's centre, so no step may cross back over it.
        let keeps_stripe = |&[right, down]: &[f32; 2]| {
            (!material.has(HATCH_RISING) || right + down >= 0.0)
                && (!material.has(HATCH_FALLING) || right - down >= 0.0)
        };
        let steps: Vec<_> = lookup_errors(frame).into_iter().filter(keeps_stripe).collect();
        extremes.vary(&steps, |inputs, step| {
            inputs.centre = [0, 1].map(|axis| inputs.centre[axis] + step[axis]);
        });
    }
}

/// The convex regions in which a rasterizer may shade. That is around the pixel's centre if a triangle
/// shows at all samples, and otherwise at a sample or anywhere else in the covered part of the pixel.
/// Where samples are drawn apart, it is always at a sample.
fn regions(
    outline: &Outline,
    pixel: [u32; 2],
    unhidden: bool,
    precision: &Precision,
) -> Vec<Vec<Point>> {
    let (polygon, centre) = (&outline.polygon, centre_of(pixel));
    let mut places: Vec<DVec2> = sample_places(outline.primitive.frame, pixel).collect();
    let whole = unhidden
        && !outline.clipped
        && !outline.quirks.shades_samples
        && places.iter().all(|&place| polygon.holds(place, precision.distance));
    if places.len() == 1 || whole {
        return vec![polygon.square(centre, precision.radius)];
    }
    let anywhere =
        (!outline.quirks.shades_samples).then(|| polygon.within(centre, 0.5 + precision.distance));
    places.extend(anywhere.is_some().then_some(centre));
    let touched = places.into_iter().filter(|&place| polygon.touches(place, precision.distance));
    touched.map(|place| polygon.square(place, precision.radius)).chain(anywhere).collect()
}

/// Points spread all over a convex region.
fn lattice(region: &[Point]) -> Vec<Point> {
    let mut points = Vec::new();
    for pair in region.get(1..).unwrap_or_default().windows(2) {
        for row in 1..=FINE_STEPS {
            let [from, to] = [pair[0], pair[1]]
                .map(|end| region[0].lerp(end, f64::from(row) / f64::from(FINE_STEPS)));
            points.extend((0..=row).map(|step| from.lerp(to, f64::from(step) / f64::from(row))));
        }
    }
    points
}

/// How far, in radians, two workings of a normal may be apart. A face's own normal comes from its
/// rounded corners, so it is the less certain the thinner the face is.
fn normal_error(outline: &Outline, facet: &Facet<f32>) -> f32 {
    let primitive = &outline.primitive;
    if primitive.frame.globals.shading != SHADING_FLAT {
        return COSINE as f32;
    }
    let (rows, positions) = (primitive.instance.placement.view_from_model, positions(primitive));
    let error = DVec3::from(rows.map(|row| apply_row(&row, &positions).1)).length();
    let [a, b, c] = facet.position_view.map(|corner| Vec3::from(corner.to_array()).as_dvec3());
    let perimeter = a.distance(b) + b.distance(c) + c.distance(a);
    (COSINE + 2.0 * error * perimeter / (b - a).cross(c - a).length()).min(1.0) as f32
}
