//! Brings the scene's lights into view space, and spreads distributed ones into points.

use glam::DVec3;

use crate::angle::sin_cos;
use crate::frame::{self, Globals, MAX_LIGHTS};
use crate::model::safe_f32;
use crate::scene::{
    Arrangement, Casters, Light, LightKind, Lighting, Look, Reflectance, Scene, Shading, Viewport,
};

/// The strength of the usual key light where an environment does the rest.
const KEY_BESIDE_ENVIRONMENT: f64 = 0.3;

/// The lights that shine. The model's own take the place of the usual ones, and an environment that of
/// the usual fill lights.
pub(super) fn in_use(scene: &Scene, arranged: &Arrangement, surrounded: bool) -> Vec<Light> {
    let lights = &scene.lighting.lights;
    let is_classic = match scene.reflectance {
        Reflectance::Auto => !scene.materials || scene.shading != Shading::Phong,
        chosen => chosen == Reflectance::Phong,
    };
    let has_own = !is_classic && !arranged.model.lights.is_empty();
    if has_own && *lights == Look::Studio.lights() {
        // The key light casts the shadows: a file's lights often sit inside the lamps that they stand for.
        let own = super::punctual::lights(scene, arranged).into_iter();
        let own = own.map(|light| Light { casters: Casters::None, ..light });
        lights.iter().copied().chain(own).take(MAX_LIGHTS).collect()
    } else if *lights != Lighting::default().lights {
        lights.clone()
    } else if has_own {
        super::punctual::lights(scene, arranged)
    } else if surrounded {
        vec![Light { intensity: KEY_BESIDE_ENVIRONMENT, ..lights[0] }]
    } else {
        lights.clone()
    }
}

/// Fills in the ambient light and the list of lights. `surrounded` says if there is an environment.
pub(super) fn set(
    globals: &mut Globals,
    scene: &Scene,
    arranged: &Arrangement,
    viewport: &Viewport,
    surrounded: bool,
) {
    let lighting = &scene.lighting;
    globals.ambient = [safe_f32(if lighting.ambient { lighting.ambient_level } else { 0.0 }); 3];
    globals.light_count = 0;
    for light in &in_use(scene, arranged, surrounded) {
        let specular = if lighting.specular { light.specular } else { 0.0 };
        let light = Light { specular, ..light.stood_up(&scene.camera) };
        in_view_space(&light, arranged, viewport, |placed| {
            globals.lights[globals.light_count as usize] = placed;
            globals.light_count += 1;
        });
    }
}

fn in_view_space(
    light: &Light,
    arranged: &Arrangement,
    viewport: &Viewport,
    mut emit: impl FnMut(frame::Light),
) {
    let unit = arranged.unit;
    let turn = viewport.axes.transpose();
    let from_world = |point: DVec3| turn * (point - viewport.eye) / unit;
    let from_light =
        |point: DVec3| if light.follows_camera { point / unit } else { from_world(point) };
    let position = from_light(light.position);
    let aim = light.aim.map_or(from_world(arranged.center()), from_light);
    let axis = (aim - position).normalize_or(DVec3::NEG_Z);

    let [red, green, blue, _] = light.color.to_linear();
    let color = DVec3::new(red, green, blue) * light.intensity;
    let [constant, linear, quadratic] = light.attenuation;
    let point = |position: DVec3, color: DVec3| frame::Light {
        position: position.extend(1.0).to_array().map(safe_f32),
        color: color.to_array().map(safe_f32),
        specular: safe_f32(light.specular),
        attenuation: [constant, linear * unit, quadratic * unit * unit].map(safe_f32),
        spot_scale: 0.0,
        spot_axis: axis.to_array().map(safe_f32),
        spot_offset: 1.0,
        padding: [0; 3],
        inverse_range: light.range.map_or(0.0, |range| safe_f32(unit / range)),
    };
    match light.kind {
        LightKind::Directional => {
            let toward = if light.follows_camera { light.position } else { turn * light.position };
            let position = toward.normalize().extend(0.0).to_array().map(safe_f32);
            let attenuation = [1.0, 0.0, 0.0];
            emit(frame::Light { position, attenuation, ..point(DVec3::ZERO, color) });
        }
        LightKind::Point => emit(point(position, color)),
        LightKind::Spot => {
            let rim = sin_cos(light.cone).1;
            let core = sin_cos(light.cone * (1.0 - light.softness)).1;
            let scale = 1.0 / (core - rim).max(1e-4);
            let (spot_scale, spot_offset) = (safe_f32(scale), safe_f32(-rim * scale));
            emit(frame::Light { spot_scale, spot_offset, ..point(position, color) });
        }
        LightKind::Distributed => {
            // The panel's sides are chosen in the light's own space, so that they turn with it.
            let (across, along) = if light.follows_camera {
                axis.any_orthonormal_pair()
            } else {
                let aim = light.aim.unwrap_or(arranged.center());
                let (across, along) =
                    (aim - light.position).normalize_or(DVec3::NEG_Z).any_orthonormal_pair();
                (turn * across, turn * along)
            };
            let side = light.size.map_or(aim.distance(position), |size| size / unit);
            let count = f64::from(light.samples);
            let step = |index: u32| side * ((f64::from(index) + 0.5) / count - 0.5);
            for sample in 0..light.samples.pow(2) {
                let shift =
                    across * step(sample % light.samples) + along * step(sample / light.samples);
                emit(point(position + shift, color / (count * count)));
            }
        }
    }
}
