//! Holds single formulas to their standards, and to values worked by hand.

use crate::stages::classic::srgb::{decode_channel, encode_srgb};
use crate::stages::effects::a_buffer::{Fragment, composite};
use crate::stages::math::{Rgba, V3, power};

fn true_decode(encoded: f64) -> f64 {
    if encoded <= 0.04045 { encoded / 12.92 } else { ((encoded + 0.055) / 1.055).powf(2.4) }
}

#[test]
fn curves_follow_the_srgb_standard_both_ways() {
    for step in 0..=25_500 {
        let level = f64::from(step) / 100.0;
        let linear = true_decode(level / 255.0);
        assert!(
            (f64::from(encode_srgb(V3::splat(linear as f32)).x) - level).abs() < 0.09,
            "{level}"
        );
        let decoded = f64::from(decode_channel(level as f32 / 255.0));
        let [low, high] = [-0.02, 0.02].map(|by| true_decode((level + by) / 255.0));
        assert!(low < decoded && decoded < high, "{level}");
    }
}

#[test]
fn curves_power_matches_f64() {
    for n in [0.0, 0.5, 1.0, 10.0, 32.0, 200.0, 10_000.0] {
        for step in 1..=4096 {
            let x = step as f32 / 4096.0;
            let expected = f64::from(x).powf(f64::from(n));
            assert!((f64::from(power(x, n)) - expected).abs() < 2e-5, "{x}^{n}");
        }
    }
}

fn layer(depth: f32, id: u32, color: [f32; 4]) -> Fragment {
    Fragment { depth, id, color: Rgba::broadcast(0.0, &color), tint: 0 }
}

#[test]
fn blend_sorts_layers_and_reports_the_nearest_that_shows() {
    let (red, green) = (layer(0.6, 5, [0.5, 0.0, 0.0, 0.5]), layer(0.4, 2, [0.0, 0.5, 0.0, 0.5]));
    let (hole, blue) = (layer(0.9, 7, [0.0; 4]), layer(0.1, 9, [0.0, 0.0, 1.0, 1.0]));
    for mut layers in [[red, green, hole], [hole, red, green], [green, hole, red]] {
        assert_eq!(composite(&mut layers, blue), layer(0.6, 5, [0.5, 0.25, 0.25, 1.0]));
    }
}
