//! One row of any PLY element, as plain numbers.

use ply_rs_bw::parser::Parser;
use ply_rs_bw::ply::{
    ElementDef, Property, PropertyAccess, PropertyAccessResult, PropertyType, ScalarType,
};

use crate::model::formats::text::{number_in, words};
use crate::model::notes::quoted;

/// The values of the properties in order. A list is its length, and then its items.
pub(super) struct Row(pub Vec<f64>);

impl Row {
    /// `element` must be [`widened`].
    pub(super) fn from_text(line: &[u8], element: &ElementDef) -> Result<Self, String> {
        let parse = |line: &str| Parser::<Self>::new().read_ascii_element(line, element).ok();
        if let Some(row) = str::from_utf8(line).ok().and_then(parse) {
            return Ok(row);
        }
        let what = format!("a {} row", quoted(&element.name));
        let respell = |word| match number_in(&what, word)? {
            value if value.is_finite() => Ok(value.to_string()),
            // The parser knows no NaN, but this overflows.
            _ => Ok("1e999".to_owned()),
        };
        let plain = words(line).map(respell).collect::<Result<Vec<_>, String>>()?;
        parse(&plain.join(" ")).ok_or_else(|| {
            format!("{what} has {} numbers, which do not fit the header's properties", plain.len())
        })
    }

    fn push_list<T: Into<f64>>(&mut self, items: Vec<T>) {
        self.0.push(items.len() as f64);
        self.0.extend(items.into_iter().map(Into::into));
    }
}

/// The element with every value a double, so that text keeps all of its digits.
pub(super) fn widened(element: &ElementDef) -> ElementDef {
    let mut element = element.clone();
    for property in element.properties.values_mut() {
        let (PropertyType::Scalar(kind) | PropertyType::List(_, kind)) = &mut property.data_type;
        *kind = ScalarType::Double;
    }
    element
}

impl PropertyAccess for Row {
    fn new() -> Self {
        Self(Vec::with_capacity(12))
    }

    #[inline]
    fn set_property(&mut self, _: &str, property: Property) -> PropertyAccessResult {
        match property {
            Property::Char(value) => self.0.push(value.into()),
            Property::UChar(value) => self.0.push(value.into()),
            Property::Short(value) => self.0.push(value.into()),
            Property::UShort(value) => self.0.push(value.into()),
            Property::Int(value) => self.0.push(value.into()),
            Property::UInt(value) => self.0.push(value.into()),
            Property::Float(value) => self.0.push(value.into()),
            Property::Double(value) => self.0.push(value),
            Property::ListChar(items) => self.push_list(items),
            Property::ListUChar(items) => self.push_list(items),
            Property::ListShort(items) => self.push_list(items),
            Property::ListUShort(items) => self.push_list(items),
            Property::ListInt(items) => self.push_list(items),
            Property::ListUInt(items) => self.push_list(items),
            Property::ListFloat(items) => self.push_list(items),
            Property::ListDouble(items) => self.push_list(items),
        }
        PropertyAccessResult::Set
    }
}
