//! Converts between RGB and the other colour models. HSV and HLS are Smith's hexcone and the
//! double hexcone; XYZ is CIE 1931 with the sRGB primaries and D65 white.

use std::ops::RangeInclusive;

use glam::{DMat3, DVec3};

use super::{decode, encode, saturate};

/// A way to give a colour as numbers. Hues are in degrees; most else runs from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ColorModel {
    /// Red, green and blue, as stored in sRGB.
    Rgb,
    /// Cyan, magenta and yellow: one minus RGB.
    Cmy,
    /// CMY with as much as possible moved to black, and the rest divided by `1 - K`.
    Cmyk,
    /// Hue, saturation and value. A grey has hue 0.
    Hsv,
    /// Hue, lightness and saturation. A grey has hue 0.
    Hls,
    /// NTSC luma and its two chroma axes.
    Yiq,
    /// CIE 1931 tristimulus values; white has Y = 1.
    Xyz,
    /// CIE chromaticity x and y, and luminance Y. Black has the chromaticity of white.
    Xyy,
}

const YIQ_FROM_RGB: DMat3 = DMat3::from_cols(
    DVec3::new(0.299, 0.596, 0.212),
    DVec3::new(0.587, -0.275, -0.523),
    DVec3::new(0.114, -0.321, 0.311),
);

const XYZ_FROM_LINEAR: DMat3 = DMat3::from_cols(
    DVec3::new(0.4124, 0.2126, 0.0193),
    DVec3::new(0.3576, 0.7152, 0.1192),
    DVec3::new(0.1805, 0.0722, 0.9505),
);

/// How far outside the RGB cube a colour may fall and still count as on it. Components rounded to
/// three decimals, as tables print them, stay within this.
const GAMUT_SLACK: f64 = 0.005;

impl ColorModel {
    /// Every model.
    pub const ALL: &[Self] =
        &[Self::Rgb, Self::Cmy, Self::Cmyk, Self::Hsv, Self::Hls, Self::Yiq, Self::Xyz, Self::Xyy];

    /// The name that goes before the brackets, as in `hsv(210,0.5,0.8)`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Rgb => "rgb",
            Self::Cmy => "cmy",
            Self::Cmyk => "cmyk",
            Self::Hsv => "hsv",
            Self::Hls => "hls",
            Self::Yiq => "yiq",
            Self::Xyz => "xyz",
            Self::Xyy => "xyy",
        }
    }

    /// What each component is called.
    pub const fn component_names(self) -> &'static [&'static str] {
        match self {
            Self::Rgb => &["red", "green", "blue"],
            Self::Cmy => &["cyan", "magenta", "yellow"],
            Self::Cmyk => &["cyan", "magenta", "yellow", "black"],
            Self::Hsv => &["hue", "saturation", "value"],
            Self::Hls => &["hue", "lightness", "saturation"],
            Self::Yiq => &["Y", "I", "Q"],
            Self::Xyz => &["X", "Y", "Z"],
            Self::Xyy => &["x", "y", "Y"],
        }
    }

    /// The values that a component takes over all sRGB colours.
    pub(crate) fn range(self, component: usize) -> RangeInclusive<f64> {
        match (self, component) {
            (Self::Hsv | Self::Hls, 0) => 0.0..=360.0,
            (Self::Yiq, 1) => -0.6..=0.6,
            (Self::Yiq, 2) => -0.53..=0.53,
            (Self::Xyz, 2) => 0.0..=1.09,
            _ => 0.0..=1.0,
        }
    }

    pub(super) fn components_of(self, rgb: [f64; 3]) -> Vec<f64> {
        let color = DVec3::from(rgb);
        let (most, least) = (color.max_element(), color.min_element());
        let share = |part: f64, whole: f64| if whole > 0.0 { saturate(part / whole) } else { 0.0 };
        let xyz = || XYZ_FROM_LINEAR * color.map(decode);
        match self {
            Self::Rgb => rgb.into(),
            Self::Cmy => rgb.map(|channel| 1.0 - channel).into(),
            Self::Cmyk => {
                rgb.iter().map(|channel| share(most - channel, most)).chain([1.0 - most]).collect()
            }
            Self::Hsv => vec![hue(color), share(most - least, most), most],
            Self::Hls => {
                let sum = most + least;
                vec![hue(color), sum / 2.0, share(most - least, sum.min(2.0 - sum))]
            }
            Self::Yiq => (YIQ_FROM_RGB * color).to_array().into(),
            Self::Xyz => xyz().to_array().into(),
            Self::Xyy => {
                let lit = if xyz().y > 0.0 { xyz() } else { XYZ_FROM_LINEAR * DVec3::ONE };
                vec![lit.x / lit.element_sum(), lit.y / lit.element_sum(), xyz().y]
            }
        }
    }

    pub(super) fn rgb_from(self, components: &[f64]) -> Result<[f64; 3], String> {
        self.check(components)?;
        let given = DVec3::from_slice(components);
        let rgb = match self {
            Self::Rgb => given,
            Self::Cmy => 1.0 - given,
            Self::Cmyk => (1.0 - given) * (1.0 - components[3]),
            Self::Hsv => from_hue(given.x, given.z, given.z * given.y),
            Self::Hls => {
                let reach = given.z * given.y.min(1.0 - given.y);
                from_hue(given.x, given.y + reach, 2.0 * reach)
            }
            Self::Yiq => in_gamut(YIQ_FROM_RGB.inverse() * given)?,
            Self::Xyz => in_gamut(XYZ_FROM_LINEAR.inverse() * given)?.map(encode),
            Self::Xyy if given.z == 0.0 => DVec3::ZERO,
            Self::Xyy => in_gamut(linear_at(given.x, given.y) * (given.z / given.y))?.map(encode),
        };
        Ok(rgb.map(saturate).into())
    }

    fn check(self, components: &[f64]) -> Result<(), String> {
        let names = self.component_names();
        if components.len() != names.len() {
            let (model, wanted, found) = (self.name(), names.len(), components.len());
            let names = names.join(", ");
            return Err(format!("{model} takes {wanted} numbers ({names}), not {found}"));
        }
        for (index, (&name, value)) in names.iter().zip(components).enumerate() {
            let range = self.range(index);
            let slack = 1e-9;
            let fits = (range.start() - slack..=range.end() + slack).contains(value);
            if !(fits || name == "hue" && value.is_finite()) {
                let (low, high) = range.into_inner();
                return Err(format!("{name} is {value}, but must be from {low} to {high}"));
            }
        }
        Ok(())
    }
}

#[cfg(feature = "viewer")]
impl super::Color {
    /// The brightest colour of a chromaticity. Outside the gamut, negative light is left out.
    pub(crate) fn toward_chromaticity(at: glam::DVec2) -> Self {
        let linear = linear_at(at.x, at.y);
        Self::from_linear((linear / linear.max_element()).extend(1.0).into())
    }
}

/// The brightest sRGB colour of a chromaticity.
pub(super) fn brightest_at(x: f64, y: f64) -> Result<[f64; 3], String> {
    let linear = linear_at(x, y);
    Ok(in_gamut(linear / linear.max_element())?.map(saturate).map(encode).into())
}

/// Linear RGB of the chromaticity at X + Y + Z = 1. Outside the gamut a channel is negative.
fn linear_at(x: f64, y: f64) -> DVec3 {
    XYZ_FROM_LINEAR.inverse() * DVec3::new(x, y, 1.0 - x - y)
}

fn in_gamut(rgb: DVec3) -> Result<DVec3, String> {
    let outside = |&(_, value): &(_, f64)| !(-GAMUT_SLACK..=1.0 + GAMUT_SLACK).contains(&value);
    match ["red", "green", "blue"].into_iter().zip(rgb.to_array()).find(outside) {
        Some((name, value)) => {
            Err(format!("it lies outside the sRGB gamut: {name} would be {value:.3}, not 0 to 1"))
        }
        None => Ok(rgb),
    }
}

fn hue(color: DVec3) -> f64 {
    let most = color.max_element();
    let chroma = most - color.min_element();
    let sextant = if chroma == 0.0 {
        0.0
    } else if most == color.x {
        (color.y - color.z) / chroma
    } else if most == color.y {
        2.0 + (color.z - color.x) / chroma
    } else {
        4.0 + (color.x - color.y) / chroma
    };
    (60.0 * sextant + 360.0) % 360.0
}

/// The colour whose largest channel is `most`, and whose smallest is `chroma` below that.
fn from_hue(degrees: f64, most: f64, chroma: f64) -> DVec3 {
    DVec3::new(5.0, 3.0, 1.0).map(|phase| {
        let sextant = (phase + degrees.rem_euclid(360.0) / 60.0) % 6.0;
        most - chroma * saturate(sextant.min(4.0 - sextant))
    })
}
