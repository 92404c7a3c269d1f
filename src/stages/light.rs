//! The Phong reflection model (Phong, 1975): how much diffuse and specular light reaches a point.
//! Works in view space. Twin: `shaders/light.wgsl`.

use super::curves::power;
use super::lanes::Lanes;
use super::vector::{TINY, V3};
use crate::frame::{Globals, Light, Paint};

/// Light at a point, before the material's colours are applied.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Illumination<L> {
    pub diffuse: V3<L>,
    pub specular: V3<L>,
}

impl<L: Lanes> Illumination<L> {
    /// In any lane.
    #[inline(always)]
    pub(crate) fn has_highlight(&self) -> bool {
        L::any(self.specular.greatest().exceeds(0.0))
    }
}

/// The direction from a point to the viewer; not of unit length.
#[inline(always)]
pub(crate) fn toward_eye<L: Lanes>(globals: &Globals, position_view: V3<L>) -> V3<L> {
    let like = position_view.x;
    V3::all(like, &globals.eye) - position_view.scale(like.all(globals.eye[3]))
}

/// The direction to the viewer from whatever is seen at a place in pixels; not of unit length.
#[inline(always)]
pub(crate) fn sight_line<L: Lanes>(globals: &Globals, [x, y]: [L; 2]) -> V3<L> {
    let sight = &globals.sight;
    V3::new(x * sight[0] + sight[1], y * sight[2] + sight[3], x.all(1.0))
}

/// The unit direction to a point or spot light, and the share of its light that arrives.
#[inline(always)]
pub(crate) fn reach<L: Lanes>(light: &Light, position_view: V3<L>) -> (V3<L>, L) {
    let like = position_view.x;
    let offset = V3::all(like, &light.position) - position_view;
    let distance = offset.length();
    let to_light = offset.scale(distance.inverse());
    if light.is_unfading() {
        return (to_light, like.all(1.0));
    }
    let [constant, linear, quadratic] = light.attenuation;
    let fading = ((distance * quadratic + linear) * distance + constant).at_least(1.0 / 1024.0);
    let cosine = -to_light.dot(V3::all(like, &light.spot_axis));
    let cone = (cosine * light.spot_scale + light.spot_offset).within(0.0, 1.0);
    let far = (distance * light.inverse_range).within(0.0, 1.0);
    let in_range = -((far * far) * (far * far)) + 1.0;
    (to_light, (cone * cone) * (cone * -2.0 + 3.0) * in_range / fading)
}

/// The unit direction to a light, and the colour that arrives from it.
#[inline(always)]
pub(crate) fn incident<L: Lanes>(light: &Light, position_view: V3<L>) -> (V3<L>, V3<L>) {
    let color = V3::all(position_view.x, &light.color);
    if light.position[3] == 0.0 {
        return (V3::all(position_view.x, &light.position), color);
    }
    let (to_light, share) = reach(light, position_view);
    (to_light, color.scale(share))
}

/// The direction to a light, mirrored in the normal.
#[inline(always)]
pub(crate) fn reflection<L: Lanes>(normal: V3<L>, to_light: V3<L>, n_dot_l: L) -> V3<L> {
    normal.scale(n_dot_l + n_dot_l) - to_light
}

/// The cosine at which a highlight ends: (1 - 5 / n)^2, whose nth power is less than e^-10. A
/// highlight this faint cannot change an 8-bit colour, so most pixels skip the power.
#[inline(always)]
pub(crate) fn highlight_rim(shininess: f32) -> f32 {
    let root = 1.0 - 5.0 / shininess.at_least(5.0);
    root * root
}

/// On the lit side, the cosine between `reflected` and `to_eye` to the power `shininess`; `None` if
/// that is zero in every lane. Working with its square spares making `to_eye` a unit vector.
#[inline(always)]
pub(crate) fn highlight<L: Lanes>(
    n_dot_l: L,
    reflected: V3<L>,
    to_eye: V3<L>,
    shininess: f32,
) -> Option<L> {
    let (along, eye_squared) = (reflected.dot(to_eye), to_eye.dot(to_eye).at_least(TINY));
    let rim = highlight_rim(shininess);
    let within_rim = (along * along).above(eye_squared * (rim * rim));
    let seen = n_dot_l.least(along).exceeds(0.0) & within_rim;
    if !L::any(seen) {
        return None;
    }
    let squared_cosine = (along * along / eye_squared).within(TINY, 1.0);
    Some(L::choose(seen, power(squared_cosine, shininess * 0.5), along.all(0.0)))
}

/// Adds one light to those so far.
#[inline(always)]
pub(crate) fn add_light<L: Lanes>(
    mut sum: Illumination<L>,
    light: &Light,
    paint: &Paint,
    position_view: V3<L>,
    normal_view: V3<L>,
    to_eye: V3<L>,
) -> Illumination<L> {
    let (to_light, color) = incident(light, position_view);
    let n_dot_l = normal_view.dot(to_light);
    sum.diffuse = sum.diffuse + color.scale(n_dot_l.at_least(0.0));
    if paint.is_glossy() && light.specular != 0.0 {
        let reflected = reflection(normal_view, to_light, n_dot_l);
        if let Some(peak) = highlight(n_dot_l, reflected, to_eye, paint.shininess) {
            sum.specular = sum.specular + color.scale(peak * light.specular);
        }
    }
    sum
}

/// `normal_view` is of unit length, and on the side that is seen.
#[inline(always)]
pub(crate) fn illuminate<L: Lanes>(
    globals: &Globals,
    paint: &Paint,
    position_view: V3<L>,
    normal_view: V3<L>,
    to_eye: V3<L>,
) -> Illumination<L> {
    let zero = normal_view.x.all(0.0);
    let mut sum = Illumination { diffuse: V3::grey(zero), specular: V3::grey(zero) };

    for light in &globals.lights[..globals.light_count as usize] {
        sum = add_light(sum, light, paint, position_view, normal_view, to_eye);
    }
    sum
}
