//! Holds the prefiltered texture, as the stages read it, to integrals worked out in `f64`.

use std::f64::consts::PI;

use bytemuck::Zeroable;
use glam::{DVec3, Vec3};

use super::{Panorama, Prefiltered, direction_at, pack, place_of, roughness_of};
use crate::frame::{EnvironmentLight, ROUGHEST_LEVEL};
use crate::stages::pbr::environment::{albedos, level_for, prefiltered};

fn look(environment: &Prefiltered, direction: Vec3, roughness: f32) -> Vec3 {
    let surroundings = EnvironmentLight {
        panorama_from_view: [[1.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0]],
        mirror_cells: environment.mirror_cells,
        glossy_cells: environment.glossy_cells,
        ..Zeroable::zeroed()
    };
    let texels = &environment.texture.texels;
    prefiltered(&surroundings, texels, direction.to_array().into(), roughness).to_array().into()
}

/// Directions spread evenly over the sphere, along a Fibonacci spiral.
fn spiral(count: u32) -> impl Iterator<Item = DVec3> {
    (0..count).map(move |index| {
        let y = 1.0 - (2.0 * f64::from(index) + 1.0) / f64::from(count);
        let (sin, cos) = (f64::from(index) * PI * (3.0 - 5_f64.sqrt())).sin_cos();
        DVec3::new(cos, 0.0, sin) * (1.0 - y * y).sqrt() + DVec3::Y * y
    })
}

fn distribution(n_dot_h: f64, alpha: f64) -> f64 {
    alpha * alpha / (PI * (n_dot_h * n_dot_h * (alpha * alpha - 1.0) + 1.0).powi(2))
}

#[test]
fn environment_maps_and_levels_have_inverses() {
    for direction in spiral(200).map(|direction| direction.as_vec3()) {
        assert!(direction_at(place_of(direction)).distance(direction) < 1e-5, "{direction}");
    }
    for level in 0..=ROUGHEST_LEVEL {
        assert!((level_for(roughness_of(level)) - level as f32).abs() < 1e-5, "{level}");
    }
}

#[test]
fn environment_texels_keep_nine_bits_at_every_brightness() {
    for value in [0.0, 1e-4, 0.3, 0.99902, 0.99905, 0.9999, 1.0, 700.0, 65408.0] {
        let word = u32::from_le_bytes(pack(Vec3::new(0.0, value, 0.0)));
        let found = (word >> 9 & 511) as f32 * 2_f32.powi((word >> 27) as i32 - 24);
        assert!((found - value).abs() <= value / 511.0, "{value} became {found}");
        assert_eq!(word & (511 | 511 << 18), 0, "{value}");
    }
}

#[test]
fn environment_blurs_a_sky_with_a_sun_as_the_integral_does() {
    let sun = Vec3::new(0.5, 0.6, -0.4).normalize();
    let sky = |direction: Vec3| {
        let disc = if direction.dot(sun) > 0.999 { 500.0 } else { 0.0 };
        Vec3::new(0.6 + 0.5 * direction.y + disc, 0.5 + 0.4 * direction.x, 1.0)
    };
    let source = Panorama::by_direction([512, 256], sky);
    let environment = Prefiltered::of(Panorama::by_direction([512, 256], sky), 256, 128);
    let direction = source.directions();
    for normal in spiral(24) {
        let mirror = look(&environment, normal.as_vec3(), 0.0);
        assert!(mirror.abs_diff_eq(sky(normal.as_vec3()), 0.01), "{normal}: {mirror}");
        for (level, tolerance) in [(4, 0.08), (5, 0.04), (ROUGHEST_LEVEL, 0.03)] {
            let (alpha, mut sum, mut total) = (roughness_of(level).powi(2), DVec3::ZERO, 0.0);
            for (index, radiance) in source.texels.iter().enumerate() {
                let (light, solid_angle) = direction(index % 512, index / 512);
                let cosine = normal.dot(light.as_dvec3()).max(0.0);
                let lobe = distribution(((1.0 + cosine) / 2.0).sqrt(), alpha.into());
                let weight = lobe * cosine * f64::from(solid_angle);
                (sum, total) = (sum + radiance.as_dvec3() * weight, total + weight);
            }
            let found = look(&environment, normal.as_vec3(), roughness_of(level)).as_dvec3();
            let error = (found / (sum / total) - 1.0).abs().max_element();
            assert!(error < tolerance, "level {level} toward {normal} is off by {error}");
        }
    }
}

#[test]
fn environment_albedos_are_the_integrals_of_the_lobes() {
    let (dark, count) = (Prefiltered::dark(), 200_000);
    for (n_dot_v, roughness) in [(1.0, 1.0), (0.9, 0.4), (0.5, 0.6), (0.2, 0.35), (0.3, 0.9)] {
        let (to_eye, alpha) =
            (DVec3::new(f64::sqrt(1.0 - n_dot_v * n_dot_v), n_dot_v, 0.0), roughness * roughness);
        let mut sum = DVec3::ZERO;
        for light in spiral(count).filter(|light| light.y > 0.0) {
            let halfway = (light + to_eye).normalize();
            let slant =
                |cosine: f64| (cosine * cosine * (1.0 - alpha * alpha) + alpha * alpha).sqrt();
            let ggx = distribution(halfway.y, alpha) * 0.5
                / (light.y * slant(n_dot_v) + n_dot_v * slant(light.y));
            let fibres =
                (2.0 + 1.0 / alpha) * (1.0 - halfway.y * halfway.y).powf(0.5 / alpha) / (2.0 * PI);
            let sheen = fibres / (4.0 * (light.y + n_dot_v - light.y * n_dot_v));
            let lobes = DVec3::new(ggx, ggx * (1.0 - to_eye.dot(halfway)).powi(5), sheen);
            sum += lobes * light.y * 4.0 * PI / f64::from(count);
        }
        let found = albedos(&dark.texture.texels, n_dot_v as f32, roughness as f32);
        let found = Vec3::new(found.whole, found.grazing, found.sheen).as_dvec3();
        assert!(found.abs_diff_eq(sum, 0.025), "{n_dot_v}, {roughness}: {found}, not {sum}");
    }
}
