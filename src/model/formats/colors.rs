//! Turns vertex colours into bytes, whichever range the file gives them in.

use crate::model::srgb::to_byte;

/// Stands for a vertex without a colour. As a fourth value alone, NaN stands for no alpha.
pub(super) const NO_COLOR: [f32; 4] = [f32::NAN; 4];

/// The range is settled for the whole file, since `1 1 1` alone could be white or nearly black.
/// Alpha has a range of its own; if it is zero throughout, it was never filled in.
pub(super) fn to_bytes(colors: &[[f32; 4]]) -> Vec<Option<[u8; 4]>> {
    let largest = |channels: std::ops::Range<usize>| {
        let values = colors.iter().flat_map(|color| &color[channels.clone()]);
        values.filter(|value| value.is_finite()).fold(0.0, |most: f32, &value| most.max(value))
    };
    // Filtered colours overshoot their range a little, but never double it.
    let full = |largest: f32| {
        [1.0, 255.0].into_iter().find(|&full| largest < 2.0 * full).unwrap_or(65_535.0)
    };
    let (full_color, most_alpha) = (full(largest(0..3)), largest(3..4));
    let convert = |&[r, g, b, alpha]: &[f32; 4]| {
        let alpha =
            if alpha.is_nan() || most_alpha == 0.0 { 1.0 } else { alpha / full(most_alpha) };
        let color = [r / full_color, g / full_color, b / full_color, alpha];
        color.iter().all(|value| !value.is_nan()).then(|| color.map(to_byte))
    };
    colors.iter().map(convert).collect()
}
