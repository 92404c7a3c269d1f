//! How each type of field is read from a flag's value, and written as one.

use std::borrow::Cow;
use std::path::PathBuf;

use glam::{DVec2, DVec3};

use super::checks::require;
use super::numbers::{parse_count, parse_point, triple};
use super::value::{Kind, Value};
use crate::color::Color;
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

    /// The numbers that a range applies to.
    fn numbers(&self) -> Cow<'_, [f64]> {
        Cow::Borrowed(&[])
    }
}

/// Implements [`Notation`] by a function that parses text and one that gives it.
macro_rules! notation {
    ($type:ty, $kind:ident, $parse:expr, $spell:expr
        $(, choices: $choices:expr)? $(, numbers: $numbers:expr)?) => {
        impl crate::options::Notation for $type {
            const KIND: crate::options::Kind = crate::options::Kind::$kind;
            $(const CHOICES: &[&str] = $choices;)?

            fn read(value: &crate::options::Value) -> crate::Result<Self> {
                let parse: fn(&str) -> crate::Result<Self> = $parse;
                parse(&value.to_string())
            }

            fn write(&self) -> Vec<crate::options::Value> {
                let spell: fn(&Self) -> String = $spell;
                vec![crate::options::Value::Text(spell(self))]
            }

            $(fn numbers(&self) -> std::borrow::Cow<'_, [f64]> {
                let numbers: fn(&Self) -> Vec<f64> = $numbers;
                numbers(self).into()
            })?
        }
    };
}
pub(crate) use notation;

notation!(String, Text, |text| Ok(text.to_owned()), String::clone);
notation!(Color, Text, str::parse, Color::to_string);
notation!(u32, Numbers, |text| parse_count(text, 0, u32::MAX), u32::to_string,
    numbers: |&count| vec![count.into()]);
notation!([DVec3; 2], Numbers, parse_two_points, |points| points.map(triple).join(":"),
    numbers: |points| bytemuck::cast_slice(points).to_vec());
notation!([DVec3; 3], Numbers, parse_three_points, |points| points.map(triple).join(":"),
    numbers: |points| bytemuck::cast_slice(points).to_vec());

fn parse_two_points(text: &str) -> Result<[DVec3; 2]> {
    let advice = || Error::Invalid("use two points, such as 0,0,0:1,2,0".into());
    let (start, end) = text.split_once(':').ok_or_else(advice)?;
    Ok([parse_point(start)?, parse_point(end)?])
}

fn parse_three_points(text: &str) -> Result<[DVec3; 3]> {
    let advice = |_| Error::Invalid("use three points, such as 1,0,0:0,0,0:0,1,0".into());
    text.split(':').map(parse_point).collect::<Result<Vec<_>>>()?.try_into().map_err(advice)
}

/// Implements [`Notation`] for types that are so many real numbers.
macro_rules! real_numbers {
    ($($type:ty: $count:literal),*) => {$(
        impl Notation for $type {
            const KIND: Kind = Kind::Numbers;

            fn read(value: &Value) -> Result<Self> {
                value.to_numbers::<$count>().map(bytemuck::cast)
            }

            fn write(&self) -> Vec<Value> {
                vec![Value::Numbers(self.numbers().into_owned())]
            }

            fn numbers(&self) -> Cow<'_, [f64]> {
                Cow::Borrowed(bytemuck::cast_slice(std::slice::from_ref(self)))
            }
        }
    )*};
}
real_numbers!(f64: 1, DVec2: 2, DVec3: 3, [f64; 4]: 4);

impl Notation for bool {
    const KIND: Kind = Kind::Switch;

    fn read(value: &Value) -> Result<Self> {
        Ok(*value == Value::Switch(true))
    }

    fn write(&self) -> Vec<Value> {
        vec![Value::Switch(*self)]
    }
}

/// A width and a height. One number gives a square.
impl Notation for [u32; 2] {
    const KIND: Kind = Kind::Numbers;

    fn read(value: &Value) -> Result<Self> {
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

    fn write(&self) -> Vec<Value> {
        vec![Value::Text(format!("{}x{}", self[0], self[1]))]
    }
}

impl Notation for PathBuf {
    const KIND: Kind = Kind::Path;

    fn read(value: &Value) -> Result<Self> {
        let path = if let Value::Path(path) = value { path } else { &value.to_string().into() };
        require(!path.as_os_str().is_empty(), || "the path is empty".to_owned())?;
        Ok(path.clone())
    }

    fn write(&self) -> Vec<Value> {
        vec![Value::Path(self.clone())]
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

    fn numbers(&self) -> Cow<'_, [f64]> {
        self.as_ref().map(T::numbers).unwrap_or_default()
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
