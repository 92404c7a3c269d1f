//! Where a primitive truly lies on the screen, in double precision, and how far from there a
//! rasterizer may put it.

use glam::{DVec2, DVec3, DVec4};

use super::bounds::{CUT, GUARD_BAND, INTERPOLATION, SLOPE, TRANSFORM, VIEWPORT};
use super::corners::{ClipCorners, apply_row, positions};
use super::polygon::{Point, Polygon, SubTriangle};
use super::sample_places;
use crate::compare::quirks::Quirks;
use crate::frame::{Shape, TRANSPARENT};
use crate::stages::classic::viewport::SUBPIXEL_BITS;
use crate::stages::effects::stroke::{RECTANGLE_HALVES, rectangle};
use crate::stages::primitive::Primitive;

/// The part of a primitive that may be in view.
pub(super) struct Outline<'a> {
    pub primitive: Primitive<'a>,
    pub polygon: Polygon,
    /// Whether hardware may cut it up, into triangles of its own choice.
    pub clipped: bool,
    /// Every triangle that it could be drawn with.
    pub sub_triangles: Vec<SubTriangle>,
    /// Arithmetic alone may move a point by `[0] + [1] / w` pixels.
    pub position_error: [f64; 2],
    pub quirks: Quirks,
    /// Depth may be off by `(depth_error[0] + depth_error[1] * depth) / w`.
    pub depth_error: [f64; 2],
    /// Each corner's distance from the section plane, and a bound on its error.
    pub section: Option<(DVec3, f64)>,
    /// How far each corner lies behind the eye; zero for one that does not.
    pub behind: DVec3,
    /// The corners outside the view that hardware may fit its planes to; often there are none.
    pub outer_corners: Vec<Point>,
    /// If those are the uncut corners: the share of a value's range among them that may be lost in
    /// its slopes.
    pub uncut_slope_error: Option<f64>,
}

fn picture_size(primitive: &Primitive) -> DVec2 {
    primitive.frame.globals.size.map(f64::from).into()
}

/// The middle of each rectangle at whose borders hardware may cut. It draws a sample apart by moving
/// everything, so the borders then lie as far from their place as the sample from its pixel's centre.
fn view_centres(primitive: &Primitive, quirks: Quirks) -> Vec<DVec2> {
    let centre = picture_size(primitive) / 2.0;
    match quirks.shades_samples {
        true => sample_places(primitive.frame, [0, 0]).map(|place| centre + place - 0.5).collect(),
        false => vec![centre],
    }
}

/// Whether a polygon reaches beyond the rectangle of this size around one of the `centres`.
fn crosses_border(polygon: &Polygon, centres: &[DVec2], size: DVec2) -> bool {
    let [low, high] = polygon.bounds;
    centres.iter().any(|&centre| (centre - low).max(high - centre).cmpgt(size / 2.0).any())
}

/// Every triangle that may be left of a polygon when those borders have cut it.
fn pieces_within(polygon: &Polygon, centres: &[DVec2], size: DVec2) -> Vec<SubTriangle> {
    let kept = centres.iter().filter_map(|&it| Polygon::new(polygon.within_box(it, size / 2.0)));
    kept.flat_map(|polygon| polygon.sub_triangles()).collect()
}

/// A box that holds all that may be drawn of a primitive: much quicker to find than its outline.
pub(super) fn rough_bounds(primitive: Primitive, quirks: Quirks) -> Option<[DVec2; 2]> {
    if primitive.instance.shape == Shape::Triangles {
        let (corners, size) = (ClipCorners::new(&primitive), picture_size(&primitive));
        if corners.cuts() == 0 {
            let [a, b, c] = DVec3::AXES.map(|weights| corners.project(size, weights).place);
            let [fixed, near] = corners.position_error(size);
            let margin =
                quirks.snap() + fixed + 2.0 * near / corners.distances(DVec4::W).min_element();
            return Some([a.min(b).min(c) - margin, a.max(b).max(c) + margin]);
        }
    }
    let outline = Outline::new(primitive, quirks)?;
    let ([low, high], margin) = (outline.polygon.bounds, outline.greatest_distance());
    Some([low - margin, high + margin])
}

impl<'a> Outline<'a> {
    /// `None` if the primitive is surely out of view.
    pub(super) fn new(primitive: Primitive<'a>, quirks: Quirks) -> Option<Self> {
        let shades_samples = quirks.shades_samples || primitive.material().has(TRANSPARENT);
        let (size, quirks) = (picture_size(&primitive), Quirks { shades_samples, ..quirks });
        // Depth is then half of 2 z - w, plus a half: it gets half the error of a number near 1.
        let signed = if quirks.signed_depth { 0.5 } else { 0.0 };
        let centres = view_centres(&primitive, quirks);
        if primitive.instance.shape == Shape::Strokes {
            // Every back end is handed these same corners.
            let corners =
                rectangle(&primitive.segment()?, primitive.material().width).map(|corner| Point {
                    place: DVec2::new(corner.x.into(), corner.y.into())
                        / f64::from(1 << SUBPIXEL_BITS),
                    depth: corner.depth.into(),
                    shares: DVec3::X,
                });
            let polygon = Polygon::new(corners.to_vec())?;
            let clipped = crosses_border(&polygon, &centres, size);
            let cuts = if clipped { 4.0 * CUT } else { 0.0 };
            let position_error = [(VIEWPORT + TRANSFORM + cuts) * size.max_element(), 0.0];
            let (mut sub_triangles, depth_error) =
                (polygon.sub_triangles(), [signed * (cuts + INTERPOLATION), cuts]);
            // The picture's border cuts each half, and may leave far thinner triangles of it.
            for half in RECTANGLE_HALVES.into_iter().filter(|_| clipped) {
                let half = Polygon::new(half.map(|corner| corners[corner]).to_vec())?;
                sub_triangles.extend(pieces_within(&half, &centres, size));
            }
            return Some(Self {
                primitive,
                polygon,
                clipped,
                sub_triangles,
                position_error,
                quirks,
                depth_error,
                section: None,
                behind: DVec3::ZERO,
                outer_corners: Vec::new(),
                uncut_slope_error: None,
            });
        }
        let (mut corners, placement) =
            (ClipCorners::new(&primitive), &primitive.instance.placement);
        let section = (placement.sectioned != 0)
            .then(|| apply_row(&placement.section, &positions(&primitive)));
        let cuts = corners.cuts();
        let growth = 1.0 + cuts as f64 * CUT / TRANSFORM;
        corners.error *= growth;
        corners.error.z += signed * corners.error.w * (1.0 + VIEWPORT / TRANSFORM);
        let in_guard_band = cuts > 0 && quirks.guard_band;
        if in_guard_band {
            corners.allow_for_guard_band();
        }
        let clipped_to = |widened: DVec2| {
            let weights = corners.clip(widened).into_iter();
            Polygon::new(weights.map(|weights| corners.project(size, weights)).collect())
        };
        let polygon = clipped_to(DVec2::ONE)?;
        let (mut sub_triangles, mut outer_corners) = (polygon.sub_triangles(), Vec::new());
        if centres.len() > 1 && crosses_border(&polygon, &centres, size) {
            // No sample is half a pixel from its pixel's centre.
            let wider = clipped_to(1.0 + size.recip())?;
            sub_triangles.extend(pieces_within(&wider, &centres, size));
        }
        // Hardware may cut the very tip off such a corner, which leaves a triangle without area along
        // one of its edges. Snapping can open that over a sample.
        for tip in corners.on_depth_planes().map(|weights| corners.project(size, weights)) {
            let others =
                polygon.corners.iter().filter(|it| it.place.distance(tip.place) > quirks.snap());
            sub_triangles.extend(others.map(|&other| SubTriangle::new([tip, tip, other])));
        }
        if let Some(outer) = in_guard_band.then(|| clipped_to(2.0 * GUARD_BAND / size)).flatten() {
            sub_triangles.extend(outer.sub_triangles());
            outer_corners = outer.corners;
        }
        let uncut_slope_error = (cuts > 0 && quirks.fits_uncut).then(|| {
            let points = DVec3::AXES.map(|weights| corners.project(size, weights));
            outer_corners.extend(points);
            let whole = SubTriangle::new(points);
            // `min` drops the NaN that a corner in the eye's plane makes.
            (SLOPE * whole.length / whole.height).min(1.0)
        });
        Some(Self {
            primitive,
            polygon,
            clipped: cuts > 0,
            sub_triangles,
            outer_corners,
            uncut_slope_error,
            behind: (-corners.distances(DVec4::W)).max(DVec3::ZERO),
            position_error: corners.position_error(size),
            quirks,
            depth_error: [corners.error.z, corners.error.w],
            section: section.map(|(kept, error)| (kept, error * growth)),
        })
    }

    /// The farthest that any of its points may move along an axis, in pixels.
    pub(super) fn greatest_distance(&self) -> f64 {
        self.quirks.snap()
            + self.position_error[0]
            + self.position_error[1] * self.polygon.inverse_w[1]
    }

    /// Whether it may cover any point within `radius` of a place.
    pub(super) fn may_touch(&self, place: DVec2, radius: f64) -> bool {
        self.polygon.touches(place, radius + self.greatest_distance())
    }
}
