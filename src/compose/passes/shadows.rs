//! Fits a shadow map to the model for each light that casts one.

use bytemuck::Zeroable;
use glam::{DMat3, DMat4, DVec3, DVec4, Vec3, Vec4};

use super::casters::Purpose;
use super::{map_side, parallel_view};
use crate::Result;
use crate::compose::{Composer, lights};
use crate::frame::{
    self, Globals, SHADOW_CUBE, SHADOW_FILL, SHADOW_FRUSTUM, SHADOW_PARALLEL, Shadow,
};
use crate::model::safe_f32;
use crate::scene::{Casters, Light, LightKind, Viewport, box_corners};

/// All of a frame's shadow maps together have at most this many texels, in 64 MB.
const MOST_TEXELS: u32 = 1 << 24;
/// Texels that stay empty around a map, so that the filter never leaves it.
const BORDER: u32 = 6;
/// The tangent of half the widest frustum. A light that must see more gets a cube.
const WIDEST: f64 = 1.5;
/// On the ground, a light has this radius for each unit of its distance.
const SOFTNESS: f64 = 0.07;

/// One of the frame's lights.
pub(super) struct PlacedLight {
    /// In the floor's view space.
    pub light: frame::Light,
    pub follows_camera: bool,
    pub map: Option<ShadowMap>,
}

/// A light's view of the model.
#[derive(Clone, Copy)]
pub(super) struct ShadowMap {
    kind: u32,
    eye: DVec3,
    /// Across the map, down it, and away from the light.
    axes: DMat3,
    /// Half the width of what it must show; in perspective, at a distance of one.
    half_width: f64,
    /// The near and the far plane.
    range: [f64; 2],
    side: u32,
    start: u32,
}

impl ShadowMap {
    fn faces(&self) -> u32 {
        if self.kind == SHADOW_CUBE { 6 } else { 1 }
    }

    fn texel(&self) -> f64 {
        self.half_width / f64::from(self.side / 2 - BORDER)
    }

    /// The axes are turned round as `shadow_map::make_receiver` does it.
    fn viewport(&self, face: u32) -> Viewport {
        let last = if self.kind == SHADOW_CUBE { face as usize / 2 } else { 2 };
        let sign = if face % 2 == 1 { -1.0 } else { 1.0 };
        let [across, down, away] = [1, 2, 3].map(|next| self.axes.col((last + next) % 3));
        let axes = DMat3::from_cols(across * sign, -down, -away * sign);
        let flat = parallel_view(self.eye, axes, self.side, self.texel(), self.range);
        if self.kind == SHADOW_PARALLEL {
            return flat;
        }
        let (target, pixel_size) = (self.eye - axes.z_axis * flat.far, self.texel() * flat.far);
        Viewport { perspective: true, distance: flat.far, target, pixel_size, ..flat }
    }

    /// How shading in a view reads it. `unit` is the length of one unit of view space.
    pub(super) fn seen_from(&self, view: &Viewport, unit: f64) -> Shadow {
        let turn = self.axes.transpose();
        let light_from_view = DMat4::from_translation(turn * (view.eye - self.eye) / unit)
            * DMat4::from_mat3(turn * view.axes);
        let [near, far] = self.range.map(|plane| plane / unit);
        let (scale, depth, light_radius) = match self.kind {
            SHADOW_PARALLEL => (unit / self.texel(), [-1.0, far], SOFTNESS),
            _ => (1.0 / self.texel(), [near * far, -near], SOFTNESS * near.midpoint(far)),
        };
        let depth = depth.map(|term| term / (far - near));
        Shadow {
            light_from_view: [0, 1, 2].map(|row| light_from_view.row(row).to_array().map(safe_f32)),
            kind: self.kind,
            start: self.start,
            side: self.side,
            scale: safe_f32(scale),
            depth: depth.map(safe_f32),
            spread: safe_f32(light_radius * scale / depth[0].abs()),
            padding: 0,
        }
    }
}

impl Composer<'_> {
    /// Adds the passes, and tells the frame how to read them. Gives the frame's lights, in order.
    pub(super) fn add_shadow_maps(
        &mut self,
        floor: &Viewport,
        surrounded: bool,
    ) -> Result<Vec<PlacedLight>> {
        let (mut placed, mut purposes) = (Vec::new(), Vec::new());
        let mut on_floor = Globals::zeroed();
        lights::set(&mut on_floor, self.scene, self.arranged, floor, surrounded);
        for (index, source) in self.light_sources(surrounded).into_iter().enumerate() {
            let light = match source.follows_camera {
                true => self.brought_to(floor, self.frame.globals.lights[index]),
                false => on_floor.lights[index],
            };
            let purpose = self.purpose_of(&source);
            if purpose.is_none() {
                self.frame.globals.effects.shadows[index] =
                    Shadow { kind: SHADOW_FILL, ..Shadow::zeroed() };
            }
            let casts = self.scene.shadows && purpose.is_some() && light.color != [0.0; 3];
            let map = casts.then(|| self.fit_map(floor, &light));
            placed.push(PlacedLight { light, follows_camera: source.follows_camera, map });
            purposes.push(purpose.unwrap_or(Purpose::AllFaces));
        }

        let faces: u32 = placed.iter().flat_map(|light| light.map).map(|map| map.faces()).sum();
        let mut side = map_side(self.viewport.size).clamp(512, 2048);
        while faces * side * side > MOST_TEXELS {
            side /= 2;
        }
        for (index, (light, purpose)) in placed.iter_mut().zip(purposes).enumerate() {
            let Some(map) = &mut light.map else { continue };
            map.side = side;
            map.start = self.add_map(map.viewport(0), purpose)?;
            for face in 1..map.faces() {
                self.add_map(map.viewport(face), purpose)?;
            }
            self.frame.globals.effects.shadows[index] =
                map.seen_from(&self.viewport, self.arranged.unit);
        }
        Ok(placed)
    }

    /// The light of the scene that each of the frame's lights comes from.
    fn light_sources(&self, surrounded: bool) -> Vec<Light> {
        let parts = |light: &Light| match light.kind {
            LightKind::Distributed => light.samples.pow(2) as usize,
            _ => 1,
        };
        let lights = lights::in_use(self.scene, self.arranged, surrounded).into_iter();
        lights.flat_map(|light| std::iter::repeat_n(light, parts(&light))).collect()
    }

    /// `None` for a light that casts no shadows.
    fn purpose_of(&self, light: &Light) -> Option<Purpose> {
        let ([low, high], eye) = (self.arranged.bounds, self.viewport.eye);
        let indoors = self.viewport.perspective && eye.cmpge(low).all() && eye.cmple(high).all();
        let is_sun = light.kind == LightKind::Directional;
        match light.casters {
            Casters::None => None,
            Casters::Front => Some(Purpose::FrontFaces),
            Casters::Auto if light.follows_camera && light.specular == 0.0 => None,
            Casters::Auto if light.follows_camera && is_sun && indoors => Some(Purpose::FrontFaces),
            Casters::Auto | Casters::All => Some(Purpose::AllFaces),
        }
    }

    /// A light of the frame, in the view space of `floor`.
    fn brought_to(&self, floor: &Viewport, light: frame::Light) -> frame::Light {
        let (view, turn) = (&self.viewport, floor.axes.transpose());
        let motion = DMat4::from_translation(turn * (view.eye - floor.eye) / self.arranged.unit)
            * DMat4::from_mat3(turn * view.axes);
        let position = (motion * Vec4::from(light.position).as_dvec4()).to_array().map(safe_f32);
        let axis = motion.transform_vector3(Vec3::from(light.spot_axis).as_dvec3());
        // A directional light's axis is never read, but would change whenever the eye moves.
        let spot_axis = if position[3] == 0.0 { [0.0; 3] } else { axis.to_array().map(safe_f32) };
        frame::Light { position, spot_axis, ..light }
    }

    /// The narrowest view from a light that holds all that it can shine on.
    fn fit_map(&self, floor: &Viewport, light: &frame::Light) -> ShadowMap {
        let (arranged, position) = (self.arranged, Vec4::from(light.position).as_dvec4());
        let (corners, radius) = (box_corners(arranged.bounds), arranged.radius());
        let in_world = |vector: DVec4| floor.axes * vector.truncate();
        let looking = |kind, eye: DVec3, away: DVec3| {
            let away = away.normalize_or(-floor.axes.z_axis);
            let across = away.cross(floor.axes.z_axis).normalize_or(floor.axes.x_axis);
            let axes = DMat3::from_cols(across, away.cross(across), away);
            ShadowMap { kind, eye, axes, half_width: 1.0, range: [0.0; 2], side: 0, start: 0 }
        };
        let seen_in = |map: &ShadowMap| corners.map(|at| map.axes.transpose() * (at - map.eye));
        let greatest = |values: [f64; 8]| values.into_iter().fold(f64::MIN, f64::max);

        if position.w == 0.0 {
            let map = looking(SHADOW_PARALLEL, arranged.center(), -in_world(position));
            let half_width = greatest(seen_in(&map).map(|at| at.x.max(at.y))).max(radius / 64.0);
            return ShadowMap { half_width, range: [-1.1 * radius, 1.1 * radius], ..map };
        }
        let eye = floor.eye + in_world(position) * arranged.unit;
        let distance = eye.distance(arranged.center());
        let far = distance + 1.1 * radius;
        let range = [((distance - 1.1 * radius) / 2.0).max(far / 2048.0), far];

        let toward_model = looking(SHADOW_FRUSTUM, eye, arranged.center() - eye);
        let slope = |at: DVec3| at.x.abs().max(at.y.abs()) / at.z.max(f64::MIN_POSITIVE);
        let in_front = seen_in(&toward_model).iter().all(|at| at.z > range[0]);
        let model_slope = if in_front { greatest(seen_in(&toward_model).map(slope)) } else { 2.0 };
        let rim = f64::from(-light.spot_offset / light.spot_scale.max(f32::MIN_POSITIVE));
        let cone_slope = if rim > 0.0 { (1.0 - rim * rim).max(0.0).sqrt() / rim } else { 2.0 };
        let (map, half_width) = if model_slope.min(cone_slope) > WIDEST {
            (ShadowMap { kind: SHADOW_CUBE, eye, axes: floor.axes, ..toward_model }, 1.0)
        } else if cone_slope < model_slope {
            let axis = Vec3::from(light.spot_axis).as_dvec3();
            (looking(SHADOW_FRUSTUM, eye, floor.axes * axis), cone_slope)
        } else {
            (toward_model, model_slope)
        };
        ShadowMap { half_width: half_width.max(1e-6), range, ..map }
    }
}
