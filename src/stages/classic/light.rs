//! Phong's reflection model (Phong, 1975): how much diffuse and specular light reaches a point.
//! Works in view space. Twin: `shaders/classic/light.wgsl`.

use crate::frame::{Globals, Light, Material};
use crate::stages::math::{Lanes, TINY, V3, power};

/// Light at a point, before the material's colours are applied.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Illumination<L> {
    pub diffuse: V3<L>,
    pub specular: V3<L>,
}

impl<L: Lanes> Illumination<L> {
    #[inline(always)]
    pub(crate) fn dark(like: L) -> Self {
        Self { diffuse: V3::splat(like.broadcast(0.0)), specular: V3::splat(like.broadcast(0.0)) }
    }

    #[inline(always)]
    pub(crate) fn has_highlight(&self) -> bool {
        L::any(self.specular.max_element().above(0.0))
    }
}

/// The sum over all lights. `normal` is of unit length, and on the side that is seen.
#[inline(always)]
pub(crate) fn illuminate<L: Lanes>(
    globals: &Globals,
    material: &Material,
    position: V3<L>,
    normal: V3<L>,
    to_eye: V3<L>,
) -> Illumination<L> {
    let mut sum = Illumination::dark(normal.x);
    for light in globals.lights() {
        add_light(&mut sum, (light, material), position, normal, to_eye);
    }
    sum
}

#[inline(always)]
pub(crate) fn add_light<L: Lanes>(
    sum: &mut Illumination<L>,
    (light, material): (&Light, &Material),
    position: V3<L>,
    normal: V3<L>,
    to_eye: V3<L>,
) {
    let (to_light, color) = incident(light, position);
    let n_dot_l = normal.dot(to_light);
    sum.diffuse = sum.diffuse + color * n_dot_l.max(0.0);
    if material.is_glossy() && light.specular != 0.0 {
        let reflected = reflection(normal, to_light, n_dot_l);
        if let Some(peak) = highlight(n_dot_l, reflected, to_eye, material.shininess) {
            sum.specular = sum.specular + color * (peak * light.specular);
        }
    }
}

/// The direction to a light, mirrored in the normal.
#[inline(always)]
pub(crate) fn reflection<L: Lanes>(normal: V3<L>, to_light: V3<L>, n_dot_l: L) -> V3<L> {
    normal * (2.0 * n_dot_l) - to_light
}

/// On the lit side, the cosine between `reflected` and `to_eye` to the power `n`; `None` if that is
/// zero in every lane. Working with its square spares making `to_eye` a unit vector.
#[inline(always)]
pub(crate) fn highlight<L: Lanes>(
    n_dot_l: L,
    reflected: V3<L>,
    to_eye: V3<L>,
    n: f32,
) -> Option<L> {
    let (along, eye_squared) = (reflected.dot(to_eye), to_eye.dot(to_eye).max(TINY));
    let rim = highlight_rim(n);
    let seen = n_dot_l.min(along).above(0.0) & (along * along).above(eye_squared * (rim * rim));
    if !L::any(seen) {
        return None;
    }
    let squared_cosine = (along * along / eye_squared).clamp(TINY, 1.0);
    Some(L::select(seen, power(squared_cosine, n * 0.5), 0.0))
}

/// The cosine at which a highlight ends: (1 - 5 / n)^2, whose nth power is less than e^-10. That is a
/// seventh of the smallest 8-bit step, so most pixels skip the power.
#[inline(always)]
pub(crate) fn highlight_rim(n: f32) -> f32 {
    let root = 1.0 - 5.0 / n.max(5.0);
    root * root
}

/// The unit direction to a light, and the colour that arrives from it.
#[inline(always)]
pub(crate) fn incident<L: Lanes>(light: &Light, position: V3<L>) -> (V3<L>, V3<L>) {
    let color = V3::broadcast(position.x, &light.color);
    if light.position[3] == 0.0 {
        return (V3::broadcast(position.x, &light.position), color);
    }
    let (to_light, share) = attenuate(light, position);
    (to_light, color * share)
}

/// The unit direction to a point or spot light, and the share of its light that arrives.
#[inline(always)]
pub(crate) fn attenuate<L: Lanes>(light: &Light, position: V3<L>) -> (V3<L>, L) {
    let offset = V3::broadcast(position.x, &light.position) - position;
    let distance = offset.length();
    let to_light = offset * (1.0 / distance);
    if light.is_unfading() {
        return (to_light, distance.broadcast(1.0));
    }
    let [constant, linear, quadratic] = light.attenuation;
    let fading = ((quadratic * distance + linear) * distance + constant).max(1.0 / 1024.0);
    let cone = (-to_light.dot(light.spot_axis) * light.spot_scale + light.spot_offset).saturate();
    let far = (distance * light.inverse_range).saturate();
    let in_range = 1.0 - (far * far) * (far * far);
    (to_light, cone * cone * (3.0 - 2.0 * cone) * in_range / fading)
}

/// The direction from a point to the viewer; not of unit length.
#[inline(always)]
pub(crate) fn toward_eye<L: Lanes>(globals: &Globals, position: V3<L>) -> V3<L> {
    V3::broadcast(position.x, &globals.eye) - position * globals.eye[3]
}

/// The same for whatever is seen at a place in pixels.
#[inline(always)]
pub(crate) fn view_direction<L: Lanes>(globals: &Globals, [x, y]: [L; 2]) -> V3<L> {
    let sight = &globals.sight;
    V3::new(x * sight[0] + sight[1], y * sight[2] + sight[3], x.broadcast(1.0))
}
