//! The fixed tables of places that the filters read. No random numbers go into them.

use glam::DVec2;

use crate::angle::sin_cos;
use crate::frame::{
    DISC_RADIUS, DISC_TAPS, GROUND_DIRECTIONS, GROUND_STEPS, OCCLUSION_DIRECTIONS, OCCLUSION_STEPS,
    TAP_PERIOD, Tap,
};

/// Steps of this share of a whole spread more evenly than any others.
const GOLDEN: f64 = 0.618_033_988_749_895;

/// `turn` is in whole turns, and `radius` is at least 1.
fn tap(turn: f64, radius: f64) -> Tap {
    let (sin, cos) = sin_cos(360.0 * turn);
    let offset = (DVec2::new(cos, sin) * radius).round();
    Tap {
        offset: offset.as_ivec2().to_array(),
        squared: offset.length_squared() as f32,
        inverse: offset.length_recip() as f32,
    }
}

/// Walks outward in each direction, in ever longer steps from 1 to `radius`. The patterns'
/// directions and steps lie between one another's.
fn spokes([pattern, patterns]: [u32; 2], directions: u32, steps: u32, radius: f64) -> Vec<Tap> {
    let spacing = |along: f64| 1.0 + (radius - 1.0) * along * along;
    let mut taps = Vec::new();
    for direction in 0..directions {
        let spoke = f64::from(direction * patterns + pattern);
        let turn = (spoke + 0.5) / f64::from(directions * patterns);
        let along = |step| (f64::from(step) + (spoke * GOLDEN).fract()) / f64::from(steps);
        taps.extend((0..steps).map(|step| tap(turn, spacing(along(step)))));
    }
    taps
}

/// For `find_horizons`, out to `radius` texels.
pub(super) fn occlusion_taps(radius: f64) -> Vec<Tap> {
    let patterns = TAP_PERIOD * TAP_PERIOD;
    let of = |pattern| spokes([pattern, patterns], OCCLUSION_DIRECTIONS, OCCLUSION_STEPS, radius);
    (0..patterns).flat_map(of).collect()
}

/// For `light_ground`: spokes out to `radius` texels, and then a disc (Vogel's spiral, 1979).
pub(super) fn ground_taps(radius: f64) -> Vec<Tap> {
    let mut taps = Vec::new();
    for pattern in 0..TAP_PERIOD {
        taps.extend(spokes([pattern, TAP_PERIOD], GROUND_DIRECTIONS, GROUND_STEPS, radius));
        let shift = (f64::from(pattern) + 0.5) / f64::from(TAP_PERIOD);
        taps.extend((0..DISC_TAPS).map(f64::from).map(|index| {
            let area = (index + shift) / f64::from(DISC_TAPS);
            tap(index * GOLDEN + shift, f64::from(DISC_RADIUS) * area.sqrt())
        }));
    }
    taps
}
