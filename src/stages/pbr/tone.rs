//! Brings unbounded light into the range of a display. Twin: `shaders/pbr/tone.wgsl`.

use crate::frame::Globals;
use crate::stages::math::{Lanes, V3};

/// The brightest channel from which highlights are compressed.
const SHOULDER: f32 = 0.76;

/// Khronos PBR Neutral. It takes off the 4% that a dielectric mirrors, so that an evenly lit surface
/// shows its base colour, and above the shoulder it compresses and pales without changing hue.
#[inline(always)]
fn neutral<L: Lanes>(color: V3<L>) -> V3<L> {
    let darkest = color.min_element().clamp(0.0, 0.08);
    let color = color - (darkest - darkest * darkest * 6.25);
    let bright = color.max_element().above(SHOULDER);
    if !L::any(bright) {
        return color;
    }
    let peak = color.max_element().max(SHOULDER);
    let new_peak = 1.0 - 0.0576 / (peak - 0.52);
    let kept = 1.0 / ((peak - new_peak) * 0.15 + 1.0);
    V3::select(bright, V3::splat(new_peak).lerp(color * (new_peak / peak), kept), color)
}

/// Applies the exposure, and then the frame's curve if it has one.
#[inline(always)]
pub(crate) fn tone_map<L: Lanes>(globals: &Globals, color: V3<L>) -> V3<L> {
    let exposed = color * globals.exposure;
    if globals.neutral != 0 { neutral(exposed) } else { exposed }
}

#[cfg(test)]
mod tests {
    use glam::DVec3;

    use super::*;

    /// The curve in the form in which Khronos specifies it.
    fn specified(color: DVec3) -> DVec3 {
        let (f90, desaturation) = (0.04, 0.15);
        let (start, darkest) = (0.8 - f90, color.min_element());
        let offset =
            if darkest <= 2.0 * f90 { darkest - darkest * darkest / (4.0 * f90) } else { f90 };
        let peak = (color - offset).max_element();
        if peak <= start {
            return color - offset;
        }
        let new_peak = 1.0 - (1.0 - start).powi(2) / (peak + 1.0 - 2.0 * start);
        let kept = 1.0 / (desaturation * (peak - new_peak) + 1.0);
        (color - offset) * (new_peak / peak) * kept + new_peak * (1.0 - kept)
    }

    #[test]
    fn tone_neutral_follows_the_khronos_specification() {
        let levels = [0.0, 0.01, 0.07, 0.09, 0.5, 0.79, 0.81, 1.0, 3.0, 5000.0];
        for index in 0..1000 {
            let color = [index % 10, index / 10 % 10, index / 100].map(|place| levels[place]);
            let found = glam::Vec3::from(neutral(V3::from(color)).to_array()).as_dvec3();
            let expected = specified(glam::Vec3::from(color).as_dvec3());
            assert!(found.abs_diff_eq(expected, 1e-6), "{color:?}: {found}, not {expected}");
        }
    }
}
