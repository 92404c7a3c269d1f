//! How vectors, lights, transforms and contours are written on the command line.
//! Each form parses back to exactly the value that was printed.

use glam::DVec3;

use super::{Axis, Contours, Light, Transform};
use crate::{Error, Result};

/// The shortest text that parses back to each number, with commas between.
pub(super) fn list(numbers: &[f64]) -> String {
    let one = |&number: &f64| match number.abs() {
        0.0 => "0".to_owned(),
        1e-5..1e16 => number.to_string(),
        _ => format!("{number:e}"),
    };
    numbers.iter().map(one).collect::<Vec<_>>().join(",")
}

pub(super) fn triple(vector: DVec3) -> String {
    list(&vector.to_array())
}

/// Exactly `N` finite numbers with commas between.
pub(crate) fn parse_numbers<const N: usize>(text: &str) -> Result<[f64; N]> {
    let number = |word: &str| word.trim().parse().ok().filter(|value: &f64| value.is_finite());
    let numbers: Option<Vec<f64>> = text.split(',').map(number).collect();
    numbers.and_then(|numbers| numbers.try_into().ok()).ok_or_else(|| match N {
        1 => Error::Invalid(format!("{text:?} is not a finite number")),
        _ => Error::Invalid(format!("{text:?} is not {N} finite numbers with commas between")),
    })
}

pub(crate) fn parse_number(text: &str) -> Result<f64> {
    parse_numbers(text).map(|[number]| number)
}

pub(crate) fn parse_point(text: &str) -> Result<DVec3> {
    parse_numbers(text).map(DVec3::from)
}

/// Three numbers, or the name of an axis.
pub(crate) fn parse_direction(text: &str) -> Result<DVec3> {
    let (sign, name) = text.strip_prefix('-').map_or((1.0, text), |name| (-1.0, name));
    name.parse().map(|axis: Axis| axis.unit() * sign).or_else(|_| parse_point(text)).map_err(|_| {
        Error::Invalid(format!("{text:?} is not a direction; use x, y, z or three numbers X,Y,Z"))
    })
}

fn direction(vector: DVec3) -> String {
    let axis = Axis::ALL.iter().find(|axis| axis.unit() == vector);
    axis.map_or_else(|| triple(vector), Axis::to_string)
}

/// Splits `FIRST:SECOND`. `form` is what the error shows as valid.
fn halves<'a>(text: &'a str, form: &str) -> Result<(&'a str, &'a str)> {
    text.split_once(':')
        .ok_or_else(|| Error::Invalid(format!("{text:?} is not of the form {form}")))
}

impl Transform {
    /// The flag for this step, without its dashes, and its value.
    pub(super) fn to_flag(self) -> (&'static str, String) {
        let at = |point| {
            if point == DVec3::ZERO { String::new() } else { format!("@{}", triple(point)) }
        };
        match self {
            Self::Translate(by) => ("translate", triple(by)),
            Self::Rotate { axis, degrees, through } => {
                ("rotate", format!("{}:{}{}", direction(axis), list(&[degrees]), at(through)))
            }
            Self::Scale { by, about } => ("scale", triple(by) + &at(about)),
            Self::Reflect { normal, through } => ("reflect", direction(normal) + &at(through)),
            Self::Shear { driver, factors } => ("shear", format!("{driver}:{}", list(&factors))),
        }
    }

    /// The inverse of [`Self::to_flag`].
    pub(crate) fn from_flag(flag: &str, value: &str) -> Result<Self> {
        let (main, point) = value.split_once('@').unwrap_or((value, "0,0,0"));
        Ok(match flag {
            "translate" => Self::Translate(parse_point(value)?),
            "rotate" => {
                let (axis, degrees) = halves(main, "AXIS:DEGREES, such as y:30")?;
                let (axis, degrees) = (parse_direction(axis)?, parse_number(degrees)?);
                Self::Rotate { axis, degrees, through: parse_point(point)? }
            }
            "scale" => {
                let by = if main.contains(',') {
                    parse_point(main)?
                } else {
                    DVec3::splat(parse_number(main)?)
                };
                Self::Scale { by, about: parse_point(point)? }
            }
            "reflect" => {
                Self::Reflect { normal: parse_direction(main)?, through: parse_point(point)? }
            }
            _ => {
                let (driver, factors) = halves(value, "AXIS:A,B, such as y:0.5,0")?;
                Self::Shear { driver: driver.parse()?, factors: parse_numbers(factors)? }
            }
        })
    }
}

impl Light {
    /// `KIND:X,Y,Z`, then `:NAME=VALUE` for each setting that is not the default.
    pub(super) fn to_flag(self) -> String {
        let settings = |light: Self| {
            [
                light.follows_camera.then(|| "camera".to_owned()),
                Some(format!("color={}", light.color)),
                Some(format!("intensity={}", list(&[light.intensity]))),
                Some(format!("specular={}", list(&[light.specular]))),
                Some(format!("attenuation={}", list(&light.attenuation))),
                light.aim.map(|aim| format!("aim={}", triple(aim))),
                Some(format!("cone={}", list(&[light.cone]))),
                Some(format!("softness={}", list(&[light.softness]))),
                light.size.map(|size| format!("size={}", list(&[size]))),
                Some(format!("samples={}", light.samples)),
            ]
        };
        let pairs = settings(self).into_iter().zip(settings(Self::default()));
        let changed = pairs.filter_map(|(own, usual)| (own != usual).then_some(own)?);
        changed
            .fold(format!("{}:{}", self.kind, triple(self.position)), |all, one| all + ":" + &one)
    }

    /// The inverse of [`Self::to_flag`].
    pub(crate) fn from_flag(text: &str) -> Result<Self> {
        let (kind, rest) = halves(text, "KIND:X,Y,Z, such as point:0,5,2")?;
        let mut settings = rest.split(':');
        let mut light = Self::new(kind.parse()?, parse_point(settings.next().unwrap_or_default())?);
        for setting in settings {
            match setting.split_once('=').unwrap_or((setting, "")) {
                ("camera", "") => light.follows_camera = true,
                ("color", value) => light.color = value.parse()?,
                ("intensity", value) => light.intensity = parse_number(value)?,
                ("specular", value) => light.specular = parse_number(value)?,
                ("attenuation", value) => light.attenuation = parse_numbers(value)?,
                ("aim", value) => light.aim = Some(parse_point(value)?),
                ("cone", value) => light.cone = parse_number(value)?,
                ("softness", value) => light.softness = parse_number(value)?,
                ("size", value) => light.size = Some(parse_number(value)?),
                ("samples", value) => {
                    light.samples = value.parse().map_err(|_| {
                        Error::Invalid(format!("{value:?} is not a number of samples from 1 to 5"))
                    })?;
                }
                _ => {
                    return Err(Error::Invalid(format!(
                        "{setting:?} is not a setting of a light; use camera, color=, intensity=, \
                         specular=, attenuation=, aim=, cone=, softness=, size= or samples="
                    )));
                }
            }
        }
        Ok(light)
    }
}

impl Contours {
    /// `AXIS` or `AXIS:STEP`.
    pub(super) fn to_flag(self) -> String {
        format!(
            "{}{}",
            self.axis,
            self.step.map(|step| format!(":{}", list(&[step]))).unwrap_or_default()
        )
    }

    /// The inverse of [`Self::to_flag`].
    pub(crate) fn from_flag(text: &str) -> Result<Self> {
        Ok(match text.split_once(':') {
            Some((axis, step)) => Self { axis: axis.parse()?, step: Some(parse_number(step)?) },
            None => Self::along(text.parse()?),
        })
    }
}
