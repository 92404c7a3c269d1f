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

/// The direction from a point to the viewer; not of unit length.
#[inline(always)]
pub(crate) fn toward_eye<L: Lanes>(globals: &Globals, position_view: V3<L>) -> V3<L> {
    let like = position_view.x;
    V3::all(like, &globals.eye) - position_view.scale(like.all(globals.eye[3]))
}

/// The unit direction to a point or spot light, and the share of its light that arrives.
#[inline(always)]
fn reach<L: Lanes>(light: &Light, position_view: V3<L>) -> (V3<L>, L) {
    let like = position_view.x;
    let offset = V3::all(like, &light.position) - position_view;
    let distance = offset.length();
    let to_light = offset.scale(distance.inverse());
    let [constant, linear, quadratic] = light.attenuation;
    let fading = ((distance * quadratic + linear) * distance + constant).at_least(1.0 / 1024.0);
    let cosine = -to_light.dot(V3::all(like, &light.spot_axis));
    let cone = (cosine * light.spot_scale + light.spot_offset).within(0.0, 1.0);
    (to_light, (cone * cone) * (cone * -2.0 + 3.0) / fading)
}

/// `max(R . V, 0)^shininess` on the lit side, with R the light's direction mirrored in the normal.
#[inline(always)]
fn highlight<L: Lanes>(n_dot_l: L, n_dot_v: L, l_dot_v: L, shininess: f32) -> L {
    let zero = n_dot_l.all(0.0);
    let r_dot_v = (n_dot_l + n_dot_l) * n_dot_v - l_dot_v;
    // x^n < e^(-n (1 - x)), so what this drops is under e^-12: a fiftieth of the darkest level.
    let seen =
        n_dot_l.above(zero) & r_dot_v.above(zero) & ((r_dot_v - 1.0) * shininess).exceeds(-12.0);
    if !L::any(seen) {
        return zero;
    }
    L::choose(seen, power(r_dot_v.within(TINY, 1.0), shininess), zero)
}

/// `normal_view` is of unit length, and on the side that is seen.
#[inline(always)]
pub(crate) fn illuminate<L: Lanes>(
    globals: &Globals,
    paint: &Paint,
    position_view: V3<L>,
    normal_view: V3<L>,
) -> Illumination<L> {
    let zero = normal_view.x.all(0.0);
    let mut sum = Illumination { diffuse: V3::grey(zero), specular: V3::grey(zero) };
    // Whatever a matt material's highlight came to, it would be multiplied by zero.
    let glossy = paint.specular != [0.0; 3];
    let to_eye = if glossy { toward_eye(globals, position_view).unit() } else { normal_view };
    for light in &globals.lights[..globals.light_count as usize] {
        let mut color = V3::all(zero, &light.color);
        let mut to_light = V3::all(zero, &light.position);
        if light.position[3] != 0.0 {
            let share;
            (to_light, share) = reach(light, position_view);
            color = color.scale(share);
        }
        let n_dot_l = normal_view.dot(to_light);
        sum.diffuse = sum.diffuse + color.scale(n_dot_l.at_least(0.0));
        if glossy && light.specular != 0.0 {
            let (n_dot_v, l_dot_v) = (normal_view.dot(to_eye), to_light.dot(to_eye));
            let strength = highlight(n_dot_l, n_dot_v, l_dot_v, paint.shininess) * light.specular;
            sum.specular = sum.specular + color.scale(strength);
        }
    }
    sum
}
