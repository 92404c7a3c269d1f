//! Lays the see-through fragments of a sample over one another (Carpenter, 1984). Coloured glass also
//! tints what is behind it. Twin: `shaders/effects/a_buffer.wgsl`.

use std::cmp::Ordering;

use crate::stages::classic::blend::over;
use crate::stages::math::{Lanes, Rgba, V3};

/// One primitive at one sample.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Fragment {
    pub depth: f32,
    pub id: u32,
    /// Linear, with premultiplied alpha.
    pub color: Rgba<f32>,
    /// For coloured glass: three bytes that say how much of the red, green and blue behind it is
    /// absorbed, beyond what its alpha stops. Zero for all else.
    pub tint: i32,
}

/// The tint that lets this share of each colour through.
#[inline(always)]
pub(crate) fn pack_tint<L: Lanes>(passing: V3<L>) -> L::Ints {
    let absorbed = (1.0 - passing.saturate()) * 255.0;
    absorbed.x.nearest_int() | (absorbed.y.nearest_int() << 8) | (absorbed.z.nearest_int() << 16)
}

/// A colour as it is seen through a tint.
#[inline(always)]
pub(crate) fn through_tint(tint: i32, color: Rgba<f32>) -> Rgba<f32> {
    Rgba { rgb: color.rgb * (1.0 - Rgba::<f32>::unpack(tint).rgb), ..color }
}

fn back_to_front(a: &Fragment, b: &Fragment) -> Ordering {
    a.depth.total_cmp(&b.depth).then(b.id.cmp(&a.id))
}

/// Lays see-through fragments, given in any order, over what is behind them all. The result has the
/// depth and id of the nearest one that is neither a hole nor an overlay.
#[inline]
pub(crate) fn composite(layers: &mut [Fragment], behind: Fragment) -> Fragment {
    layers.sort_unstable_by(back_to_front);
    let (mut nearest, mut glass, mut tint) = (behind, Rgba::default(), 0);
    for layer in layers {
        if layer.tint != 0 {
            let passing = through_tint(tint, Rgba::broadcast(0.0, &[1.0; 4]));
            tint = pack_tint(through_tint(layer.tint, passing).rgb);
            glass = through_tint(layer.tint, glass);
        }
        glass = over(layer.color, glass);
        if layer.color.alpha > 0.0 && layer.depth < 1.0 {
            nearest = *layer;
        }
    }
    let color =
        over(glass, if tint == 0 { behind.color } else { through_tint(tint, behind.color) });
    Fragment { color: Rgba { rgb: color.rgb.saturate(), alpha: color.alpha.min(1.0) }, ..nearest }
}
