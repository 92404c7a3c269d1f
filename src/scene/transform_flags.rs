//! Reads, writes and checks the steps that `--translate`, `--rotate` and the like add to one list.

use glam::{DMat3, DVec3};

use super::axis::{parse_direction, spell_direction};
use super::transform::Transform;
use crate::Result;
use crate::options::checks::{LARGEST, SMALLEST, direction, finite, positive, require};
use crate::options::heading::TRANSFORMS;
use crate::options::numbers::{halves, list, parse_number, parse_numbers, parse_point, triple};
use crate::options::{Declaration, Flag, Kind, Options};

impl<S: Options> Declaration<S, Vec<Transform>> {
    /// Adds the flag for one kind of step. It writes nothing, since only the whole list has the
    /// order.
    pub(super) fn step(self, usage: &'static str, help: &str) -> Self {
        let flag =
            Flag { kind: Kind::Numbers, repeats: true, ..Flag::new(TRANSFORMS, usage, help) };
        let (name, steps) = (flag.name, self.field_mut);
        self.with_flag(flag).reads(move |all, value| {
            Transform::from_flag(name, &value.to_string()).map(|step| steps(all).push(step))
        })
    }
}

impl Transform {
    /// Reads the value of the flag of this name.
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
            "matrix" => {
                let rows = [&parse_numbers::<12>(value)?[..], &[0.0, 0.0, 0.0, 1.0]].concat();
                Self::Matrix(glam::DMat4::from_cols_slice(&rows).transpose())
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

    /// The flag for this step, without its dashes, and its value.
    #[cfg_attr(not(feature = "viewer"), allow(dead_code))]
    pub(super) fn to_flag(self) -> (&'static str, String) {
        let at = |point| {
            if point == DVec3::ZERO { String::new() } else { format!("@{}", triple(point)) }
        };
        match self {
            Self::Matrix(matrix) => ("matrix", list(&matrix.transpose().to_cols_array()[..12])),
            Self::Translate(by) => ("translate", triple(by)),
            Self::Rotate { axis, degrees, through } => {
                ("rotate", format!("{}:{}{}", spell_direction(axis), list(&[degrees]), at(through)))
            }
            Self::Scale { by, about } => ("scale", triple(by) + &at(about)),
            Self::Reflect { normal, through } => {
                ("reflect", spell_direction(normal) + &at(through))
            }
            Self::Shear { driver, factors } => ("shear", format!("{driver}:{}", list(&factors))),
        }
    }

    fn validate(&self) -> Result<()> {
        match *self {
            Self::Translate(by) => finite("a translation", by.as_ref()),
            Self::Rotate { axis, degrees, through } => {
                direction("the axis of a rotation", axis.as_ref())?;
                finite("the angle of a rotation", &[degrees])?;
                finite("the centre of a rotation", through.as_ref())
            }
            Self::Scale { by, about } => {
                positive("the size of a scale factor", by.abs().as_ref())?;
                finite("the fixed point of a scaling", about.as_ref())
            }
            Self::Reflect { normal, through } => {
                direction("the normal of a mirror", normal.as_ref())?;
                finite("the place of a mirror", through.as_ref())
            }
            Self::Matrix(matrix) => {
                require(matrix.row(3).abs_diff_eq(glam::DVec4::W, 1e-6), || {
                    "a transform's matrix must have 0, 0, 0, 1 as its last row".to_owned()
                })
            }
            Self::Shear { factors, .. } => finite("a shear", &factors),
        }
    }
}

pub(super) fn check_transforms(steps: &[Transform]) -> Result<()> {
    steps.iter().try_for_each(Transform::validate)?;
    let matrix = Transform::compose(steps);
    let linear = DMat3::from_mat4(matrix);
    let largest = linear.to_cols_array().into_iter().fold(0.0, |most, n| n.abs().max(most));
    let volume = (linear / largest).determinant().abs();
    let in_range =
        (SMALLEST..=LARGEST).contains(&largest) && matrix.w_axis.abs().max_element() <= LARGEST;
    require(matrix.is_finite() && in_range && volume >= 1e-15, || {
        "the transforms flatten the model, or scale it beyond what numbers can hold; \
             use factors nearer to 1"
            .to_owned()
    })
}
