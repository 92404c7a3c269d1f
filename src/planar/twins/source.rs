//! Assembles each shader from its files.

/// The files of a shader, beyond the common ones.
pub(super) type Shader = &'static [&'static str];

/// Invocations in a workgroup.
pub(super) const GROUP: u32 = 64;
/// The parent of a pixel that a seed fill cannot enter.
pub(super) const WALL: u32 = u32::MAX;

macro_rules! wgsl {
    ($($name:literal),+) => {
        &[$(include_str!(concat!("../../../shaders/planar/", $name, ".wgsl"))),+]
    };
}

const COMMON: Shader = wgsl!(
    "common/constants",
    "common/integer",
    "common/wide",
    "common/double",
    "common/point",
    "common/input"
);
pub(super) const LINE: Shader = wgsl!("common/output", "line");
pub(super) const ANTIALIAS: Shader = wgsl!("common/output", "antialias");
pub(super) const CONIC: Shader = wgsl!("common/output", "conic");
pub(super) const FILL: Shader = wgsl!("common/output", "fill");
pub(super) const SCANLINE: Shader = wgsl!("common/output", "scanline");
pub(super) const SEED: Shader = wgsl!("seed");
pub(super) const OUTCODES: Shader =
    wgsl!("common/output", "outcode", "cohen_sutherland", "subdivision");
pub(super) const BOUNDARIES: Shader = wgsl!("common/output", "parametric", "sutherland_hodgman");

pub(super) fn assemble(shader: Shader) -> String {
    COMMON.concat() + &shader.concat()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::backend::wgsl::assert_constants;
    use crate::planar::clip::{Side, Subdivision};
    use crate::planar::fill::{Connectivity, XRule};
    use crate::planar::line::{Rounding, Tie};
    use crate::planar::polygon::FillRule;

    const CONSTANTS: &[(&str, u32)] = &[
        ("GROUP", GROUP),
        ("WALL", WALL),
        ("HALF_AWAY_FROM_ZERO", Rounding::HalfAwayFromZero as u32),
        ("HALF_EVEN", Rounding::HalfEven as u32),
        ("HALF_UP", Rounding::HalfUp as u32),
        ("FLOOR", Rounding::Floor as u32),
        ("DIAGONAL", Tie::Diagonal as u32),
        ("EVEN_ODD", FillRule::EvenOdd as u32),
        ("CEIL_HALF_OPEN", XRule::CeilHalfOpen as u32),
        ("FLOOR_INCLUSIVE", XRule::FloorInclusive as u32),
        ("ROUND_INCLUSIVE", XRule::RoundInclusive as u32),
        ("EIGHT", Connectivity::Eight as u32),
        ("LEFT", Side::Left as u32),
        ("RIGHT", Side::Right as u32),
        ("BOTTOM", Side::Bottom as u32),
        ("TOP", Side::Top as u32),
        ("HALVINGS_TO_TOUCH", Subdivision::HALVINGS_TO_TOUCH as u32),
        ("MAX_HALVINGS", Subdivision::MAX_HALVINGS as u32),
    ];

    #[test]
    fn shader_constants_match_rust() {
        assert_constants(COMMON[0], CONSTANTS.iter().map(|&(name, value)| (name, value.into())));
    }
}
