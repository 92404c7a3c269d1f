//! Integrates how much of a uniform light each lobe of `stages::pbr` reflects, for each cosine to
//! the viewer (across the table) and each roughness (down it).

use std::f32::consts::PI;

use glam::Vec3;

use super::pack;
use crate::frame::LEAST_CELLS;
use crate::stages::pbr::lobes::LEAST_SHEEN_ROUGHNESS;
use crate::stages::pbr::microfacet::schlick;

/// Samples of the half vector: rings around the normal, and steps around half of each.
const RINGS: usize = 16;
const STEPS: usize = 6;

pub(super) fn table() -> Vec<[u8; 4]> {
    let middle = |index: usize, count: usize| (index as f32 + 0.5) / count as f32;
    let rings: [f32; RINGS] = std::array::from_fn(|ring| middle(ring, RINGS));
    let turns: [_; STEPS] = std::array::from_fn(|step| libm::sincosf(PI * middle(step, STEPS)));
    let steps = || (0..=LEAST_CELLS).map(|step| step as f32 / LEAST_CELLS as f32);
    let mut texels = Vec::new();
    for roughness in steps() {
        let sheen_alpha =
            roughness.max(LEAST_SHEEN_ROUGHNESS) * roughness.max(LEAST_SHEEN_ROUGHNESS);
        let exponent = sheen_alpha / (2.0 * sheen_alpha + 1.0);
        let sheen_sines = rings.map(|share| libm::powf(share, exponent));
        for n_dot_v in steps().map(|cosine| cosine.max(1.0 / 256.0)) {
            let to_eye = Vec3::new((1.0 - n_dot_v * n_dot_v).sqrt(), 0.0, n_dot_v);
            let mut sum = Vec3::ZERO;
            for (&share, &sine) in rings.iter().zip(&sheen_sines) {
                for turn in turns {
                    let [whole, grazing] = ggx(to_eye, roughness * roughness, share, turn);
                    sum += Vec3::new(whole, grazing, charlie(to_eye, sine, turn));
                }
            }
            texels.push(pack((sum / (RINGS * STEPS) as f32).min(Vec3::ONE)));
        }
    }
    texels
}

/// One sample of the normals that the viewer sees, from a spherical cap (Dupuy and Benyoub, 2023).
/// Its weight is the share of them that the light sees too.
fn ggx(to_eye: Vec3, alpha: f32, share: f32, (sin, cos): (f32, f32)) -> [f32; 2] {
    let stretch = Vec3::new(alpha, alpha, 1.0);
    let eye = (to_eye * stretch).normalize();
    let height = (1.0 - share) * (1.0 + eye.z) - eye.z;
    let radius = (1.0 - height * height).sqrt();
    let halfway = ((Vec3::new(radius * cos, radius * sin, height) + eye) * stretch).normalize();
    let (v_dot_h, n_dot_v) = (to_eye.dot(halfway), to_eye.z);
    let n_dot_l = (2.0 * v_dot_h * halfway.z - n_dot_v).max(0.0);
    let slant = |cosine: f32| (cosine * cosine * (1.0 - alpha * alpha) + alpha * alpha).sqrt();
    let masking = n_dot_l * slant(n_dot_v) + n_dot_v * slant(n_dot_l);
    let weight = n_dot_l * (n_dot_v + slant(n_dot_v)) / masking.max(f32::MIN_POSITIVE);
    [weight, weight * schlick(v_dot_h)]
}

/// One sample of the fibres' normals, at this sine from the surface's.
fn charlie(to_eye: Vec3, sine: f32, (sin, cos): (f32, f32)) -> f32 {
    let halfway = Vec3::new(sine * cos, sine * sin, (1.0 - sine * sine).sqrt());
    let (v_dot_h, n_dot_v) = (to_eye.dot(halfway).max(0.0), to_eye.z);
    let n_dot_l = (2.0 * v_dot_h * halfway.z - n_dot_v).max(0.0);
    v_dot_h * n_dot_l / (halfway.z * (n_dot_l + n_dot_v - n_dot_l * n_dot_v))
}
