//! Lays the ground under the model, and lists the passes that light it.

use bytemuck::Zeroable;
use glam::{DMat3, DVec2, DVec3, DVec4, Vec3, Vec4, Vec4Swizzles};

use super::casters::Purpose;
use super::occlusion::filter;
use super::shadows::PlacedLight;
use super::taps::ground_taps;
use super::{map_side, parallel_view};
use crate::Result;
use crate::angle::sin_cos;
use crate::compose::Composer;
use crate::frame::{self, Globals, Ground, Image, Kernel};
use crate::model::safe_f32;
use crate::scene::{Arrangement, Axis, Viewport, box_corners};
use crate::stages::effects::ground::GROUND_CORE;

const LUMINANCE: Vec3 = Vec3::new(0.2126, 0.7152, 0.0722);
/// A shadow is followed for this many times its caster's height.
const LONGEST: f64 = 3.0;
/// A pose's shadows may reach this much farther than there was room for at rest.
const LEEWAY: f64 = 1.05;

impl Composer<'_> {
    /// A view straight down, whose origin is on the ground under the middle of the model at rest. The
    /// ground is square to the axis that is nearest to up, as the grid is, and keeps its height while
    /// a clip plays.
    pub(super) fn floor(&self) -> Viewport {
        let (up, [low, high]) = (self.scene.camera.up, self.arranged.at_rest().bounds);
        let axis = Axis::nearest(up) as usize;
        let (across, normal) = (DVec3::AXES[(axis + 1) % 3], DVec3::AXES[axis] * up[axis].signum());
        let mut origin = low.midpoint(high);
        origin[axis] = if up[axis] > 0.0 { low[axis] } else { high[axis] };
        let height = self.arranged.bounds.map(|corner| (corner - origin).dot(normal));
        let (height, margin) = (height[0].max(height[1]).max(0.0), self.arranged.radius() / 16.0);
        let axes = DMat3::from_cols(across, normal.cross(across), normal);
        parallel_view(origin, axes, 1, margin, [-height - margin, margin])
    }

    pub(super) fn add_ground(&mut self, floor: &Viewport, lights: &[PlacedLight]) -> Result<()> {
        let (side, unit) = ((map_side(self.viewport.size) / 2).clamp(128, 512), self.arranged.unit);
        let (shift, radius) = self.ground_disc(floor, lights);
        let middle = floor.eye + floor.axes * shift;
        let floor = &Viewport { eye: middle, target: middle, ..*floor };
        let texel = 2.0 * radius / f64::from(side);
        let above = Viewport { size: [side; 2], pixel_size: texel, ..*floor };

        let mut globals = Globals { size: [side; 2], ..Globals::zeroed() };
        // The light on an open floor that comes from no one direction.
        let mut open_light = Vec3::from(self.frame.globals.ambient).dot(LUMINANCE);
        for PlacedLight { light, map, .. } in lights {
            let brightness = Vec3::from(light.color).dot(LUMINANCE);
            let Some(map) = map else {
                // It is counted the same from every side, so that turning it changes nothing.
                open_light += brightness / 2.0;
                continue;
            };
            let index = globals.light_count as usize;
            let position = Vec4::from(light.position).as_dvec4();
            globals.lights[index] = frame::Light {
                position: (position - (shift * position.w / unit).extend(0.0))
                    .to_array()
                    .map(safe_f32),
                color: [safe_f32(brightness.into()); 3],
                ..*light
            };
            globals.effects.shadows[index] = map.seen_from(floor, unit);
            globals.light_count += 1;
        }
        let (span, margin) = ((floor.far - floor.near) / texel, floor.far / texel);
        let mut ground = Ground {
            height_from_depth: [span, -margin, -span, span - margin].map(safe_f32),
            side,
            texel: safe_f32(texel / unit),
            open_light: safe_f32(open_light.into()),
            ..Ground::zeroed()
        };
        if self.scene.occlusion {
            let axes = floor.axes * DMat3::from_diagonal(DVec3::new(1.0, -1.0, -1.0));
            let below = Viewport { axes, near: -floor.far, far: -floor.near, ..above };
            (ground.occluded, ground.heights_start) = (1, self.add_map(above, Purpose::AllFaces)?);
            self.add_map(below, Purpose::AllFaces)?;
        }
        globals.effects.ground = ground;
        let taps = ground_taps(f64::from(side) * 0.5);
        self.frame.passes.extend([
            filter(Kernel::LightGround, [Image::ShadowMaps, Image::RawGround], globals, taps),
            filter(Kernel::Smooth, [Image::RawGround, Image::Ground], globals, Vec::new()),
        ]);
        // The passes stay even where the ground is not seen, since the next pane or frame may see it.
        self.frame.globals.effects.ground = self.ground_in_view(&above).unwrap_or(Ground::zeroed());
        Ok(())
    }

    /// The ground's middle in the view space of `floor`, and its radius. It holds still while the
    /// model moves on the spot, so that its texels do not crawl, and follows a model that leaves.
    fn ground_disc(&self, floor: &Viewport, lights: &[PlacedLight]) -> (DVec3, f64) {
        let (posed, rest) = (self.arranged, &self.arranged.at_rest());
        let still = (DVec3::ZERO, ground_radius(rest, floor, DVec3::ZERO, lights));
        if posed.pose.moment.is_none() {
            return still;
        }
        let shift = (floor.axes.transpose() * (posed.center() - floor.eye)).with_z(0.0);
        let radius = ground_radius(posed, floor, shift, lights);
        let room = shadow_reach(rest, floor, lights).max(still.1 * f64::from(GROUND_CORE));
        let fits = shadow_reach(posed, floor, lights) <= LEEWAY * room;
        // A model that has shrunk needs finer texels.
        if fits && radius >= still.1 / 2.0 { still } else { (shift, radius) }
    }

    /// What shading needs to find the ground's texels; `None` if the camera is not above it.
    fn ground_in_view(&self, above: &Viewport) -> Option<Ground> {
        let (view, side) = (&self.viewport, f64::from(above.size[0]));
        let toward_eye = if view.perspective { view.eye - above.eye } else { view.toward_viewer() };
        if toward_eye.normalize_or_zero().dot(above.axes.z_axis) < 1e-6 {
            return None;
        }
        let (size, clip_from_view) = (view.half_size() * 2.0, view.clip_from_view());
        let project = |vector: DVec3, w: f64| {
            let clip: DVec4 = clip_from_view * (view.axes.transpose() * vector).extend(w);
            (DVec2::new(clip.w + clip.x, clip.w - clip.y) * size / 2.0).extend(clip.w)
        };
        let [across, down] =
            [above.axes.x_axis, -above.axes.y_axis].map(|it| it * above.pixel_size);
        let corner = above.eye - view.eye - (across + down) * side / 2.0;
        let pixel_from_texel =
            DMat3::from_cols(project(across, 0.0), project(down, 0.0), project(corner, 1.0));
        let inverse = pixel_from_texel.inverse();
        let texel_from_pixel = inverse / inverse.row(2).abs().dot(size.extend(1.0));

        let corners = [[0.0, 0.0], [side, 0.0], [0.0, side], [side, side]]
            .map(|[u, v]| pixel_from_texel * DVec3::new(u, v, 1.0));
        let (mut low, mut high) = (DVec2::ZERO, size);
        if corners.iter().all(|at| at.z > 0.0) {
            let pixels = corners.map(|at| at.truncate() / at.z);
            low = (pixels.into_iter().fold(size, DVec2::min) - 1.0).max(DVec2::ZERO);
            high = (pixels.into_iter().fold(DVec2::ZERO, DVec2::max) + 2.0).min(size);
        }
        Some(Ground {
            texel_from_pixel: [0, 1, 2]
                .map(|row| texel_from_pixel.row(row).extend(0.0).to_array().map(safe_f32)),
            bounds: [low.x, low.y, high.x, high.y].map(|pixel| pixel as u32),
            side: above.size[0],
            ..Ground::zeroed()
        })
    }
}

/// Far enough out that the shadows end before the ground begins to fade, unless they are long.
/// `middle` is under that of the model, in the view space of `floor`.
fn ground_radius(
    arranged: &Arrangement,
    floor: &Viewport,
    middle: DVec3,
    lights: &[PlacedLight],
) -> f64 {
    let corners = box_corners(arranged.bounds).map(|at| floor.axes.transpose() * (at - floor.eye));
    let from_middle = |point: DVec3| (point - middle).truncate().length();
    let footprint = from_middle(corners[0]).max(arranged.radius() / 16.0);
    let height = corners.iter().map(|at| at.z).fold(0.0, f64::max);
    let mut reach = footprint + height / 2.0;
    for PlacedLight { light, follows_camera, .. } in lights.iter().filter(|it| it.map.is_some()) {
        let position = Vec4::from(light.position).as_dvec4();
        let shadow_of = |corner: DVec3| {
            let toward = position.xyz() * arranged.unit - corner * position.w;
            let rise = toward.z.max(1e-6 * toward.length()).max(f64::MIN_POSITIVE);
            from_middle(corner - toward * (corner.z / rise))
        };
        // A ground that changed its size with the camera would need new height maps.
        reach = reach.max(match follows_camera {
            true => footprint + 1.5 * height,
            false => corners.map(shadow_of).into_iter().fold(0.0, f64::max),
        });
    }
    reach.min(2.0 * footprint + LONGEST * height) / f64::from(GROUND_CORE)
}

/// About how far from the origin of `floor` the model itself, and not its box, darkens the ground.
fn shadow_reach(arranged: &Arrangement, floor: &Viewport, lights: &[PlacedLight]) -> f64 {
    const DIRECTIONS: usize = 12;
    let corners = box_corners(arranged.bounds).map(|at| floor.axes.transpose() * (at - floor.eye));
    let directions: [DVec3; DIRECTIONS] = std::array::from_fn(|index| {
        let (sin, cos) = sin_cos(360.0 * index as f64 / DIRECTIONS as f64);
        let outward = DVec3::new(cos, sin, 0.0);
        // How far a shadow falls that way, for each unit of height.
        let mut slant: f64 = 0.5;
        for PlacedLight { light, .. } in lights.iter().filter(|it| it.map.is_some()) {
            let position = Vec4::from(light.position).as_dvec4();
            for toward in corners.map(|at| position.xyz() * arranged.unit - at * position.w) {
                slant = slant.max(-outward.dot(toward) / toward.z.max(f64::MIN_POSITIVE));
            }
        }
        floor.axes * outward.with_z(slant.min(LONGEST))
    });
    arranged.reach(floor.eye, directions).into_iter().fold(0.0, f64::max)
}
