//! How each type of field is read from a flag's value, and written as one.

use std::path::PathBuf;

use glam::{DVec2, DVec3};

use super::checks::require;
use super::numbers::{parse_point, triple};
use super::value::{Kind, Value};
use crate::color::Color;
use crate::named_enum::Named;
use crate::{Error, Result};

/// The type of a field that a flag can set.
pub(crate) trait Notation: Sized + 'static {
    const KIND: Kind;
    /// Whether the flag may be given several times.
    const REPEATS: bool = false;
    /// Every name that it takes, if there are only a few.
    const CHOICES: &[&str] = &[];

    fn read(value: &Value) -> Result<Self>;

    /// The values that would give this one, exactly: one for each time that the flag is given.
    fn write(&self) -> Vec<Value>;

    /// Takes what one use of the flag gives.
    fn assign(&mut self, given: Self) {
        *self = given;
    }
}

/// Implements [`Notation`] by a function that reads a value and one that writes it. A type alone
/// stands for its `FromStr` and its `Display`.
macro_rules! notation {
    ($type:ty) => {
        crate::options::notation!($type, Text, |value| value.to_string().parse(), |it| {
            crate::options::Value::Text(it.to_string())
        });
    };
    ($type:ty, $kind:ident, $read:expr, $write:expr) => {
        impl crate::options::Notation for $type {
            const KIND: crate::options::Kind = crate::options::Kind::$kind;

            fn read(value: &crate::options::Value) -> crate::Result<Self> {
                let read: fn(&crate::options::Value) -> crate::Result<Self> = $read;
                read(value)
            }

            fn write(&self) -> Vec<crate::options::Value> {
                let write: fn(&Self) -> crate::options::Value = $write;
                vec![write(self)]
            }
        }
    };
}
pub(crate) use notation;

notation!(bool, Switch, |value| Ok(*value == Value::Switch(true)), |&on| Value::Switch(on));
notation!(String, Text, |value| Ok(value.to_string()), |text| Value::Text(text.clone()));
notation!(PathBuf, Path, read_path, |path| Value::Path(path.clone()));
notation!(Color);
notation!(u32, Numbers, |value| value.to_count(0..=u32::MAX), |&count| reals(&f64::from(count)));
notation!(f64, Numbers, |value| value.to_numbers().map(|[number]| number), reals);
notation!(DVec2, Numbers, |value| value.to_numbers().map(DVec2::from_array), reals);
notation!(DVec3, Numbers, |value| value.to_numbers().map(DVec3::from_array), reals);
notation!([f64; 3], Numbers, Value::to_numbers, reals);
notation!([f64; 4], Numbers, Value::to_numbers, reals);
notation!([u32; 2], Numbers, read_size, |[width, height]| Value::Text(format!("{width}x{height}")));
notation!([DVec3; 2], Numbers, read_two_points, |all| Value::Text(all.map(triple).join(":")));
notation!([DVec3; 3], Numbers, read_three_points, |all| Value::Text(all.map(triple).join(":")));

fn reals(numbers: &impl bytemuck::Pod) -> Value {
    Value::Numbers(bytemuck::cast_slice(std::slice::from_ref(numbers)).to_vec())
}

fn read_path(value: &Value) -> Result<PathBuf> {
    let path = if let Value::Path(path) = value { path.clone() } else { value.to_string().into() };
    require(!path.as_os_str().is_empty(), || "the path is empty".to_owned()).map(|()| path)
}

/// A width and a height. One number gives a square.
fn read_size(value: &Value) -> Result<[u32; 2]> {
    let whole = |&side: &f64| (f64::from(side as u32) == side).then_some(side as u32);
    let sides: Option<Vec<u32>> = match value {
        Value::Numbers(sides) => sides.iter().map(whole).collect(),
        text => text.to_string().split(['x', 'X']).map(|side| side.parse().ok()).collect(),
    };
    match sides.as_deref() {
        Some(&[side]) => Ok([side; 2]),
        Some(&[width, height]) => Ok([width, height]),
        _ => Err(Error::Invalid("use WIDTHxHEIGHT, such as 1280x720".into())),
    }
}

fn read_two_points(value: &Value) -> Result<[DVec3; 2]> {
    let advice = || Error::Invalid("use two points, such as 0,0,0:1,2,0".into());
    let text = value.to_string();
    let (start, end) = text.split_once(':').ok_or_else(advice)?;
    Ok([parse_point(start)?, parse_point(end)?])
}

fn read_three_points(value: &Value) -> Result<[DVec3; 3]> {
    let advice = |_| Error::Invalid("use three points, such as 1,0,0:0,0,0:0,1,0".into());
    let points: Vec<_> = value.to_string().split(':').map(parse_point).collect::<Result<_>>()?;
    points.try_into().map_err(advice)
}

impl<T: Named> Notation for T {
    const KIND: Kind = Kind::Text;
    const CHOICES: &[&str] = T::NAMES;

    fn read(value: &Value) -> Result<Self> {
        value.to_string().parse()
    }

    fn write(&self) -> Vec<Value> {
        vec![Value::Text(self.to_string())]
    }
}

/// `None` until the flag is given.
impl<T: Notation> Notation for Option<T> {
    const KIND: Kind = T::KIND;
    const CHOICES: &[&str] = T::CHOICES;

    fn read(value: &Value) -> Result<Self> {
        T::read(value).map(Some)
    }

    fn write(&self) -> Vec<Value> {
        self.iter().flat_map(T::write).collect()
    }
}

/// Each use of the flag adds to it.
impl<T: Notation> Notation for Vec<T> {
    const KIND: Kind = T::KIND;
    const REPEATS: bool = true;

    fn read(value: &Value) -> Result<Self> {
        Ok(vec![T::read(value)?])
    }

    fn write(&self) -> Vec<Value> {
        self.iter().flat_map(T::write).collect()
    }

    fn assign(&mut self, given: Self) {
        self.extend(given);
    }
}
