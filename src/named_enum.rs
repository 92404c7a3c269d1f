//! Enums whose variants have one name on the command line, in files and in messages.

use serde::de::{
    DeserializeSeed, Deserializer, EnumAccess, Error, Unexpected, VariantAccess, Visitor,
};

/// Declares such an enum, with `ALL`, `name`, `Display`, `FromStr` and serde.
macro_rules! named_enum {
    ($(#[$doc:meta])* $type:ident, $noun:literal {
        $($(#[$variant_doc:meta])* $variant:ident = $name:literal,)*
    }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
        #[non_exhaustive]
        pub enum $type {
            $($(#[$variant_doc])* #[serde(rename = $name)] $variant,)*
        }

        impl $type {
            /// Every choice.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The name on the command line and in files.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }

        impl<'de> serde::Deserialize<'de> for $type {
            fn deserialize<D: serde::Deserializer<'de>>(source: D) -> std::result::Result<Self, D::Error> {
                let names = crate::named_enum::Names(&[$($name),*]);
                source.deserialize_enum(stringify!($type), names.0, names).map(|at| Self::ALL[at])
            }
        }

        impl crate::named_enum::Named for $type {
            const NAMES: &[&str] = &[$($name),*];
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
                out.pad(self.name())
            }
        }

        impl std::str::FromStr for $type {
            type Err = crate::Error;

            fn from_str(text: &str) -> crate::Result<Self> {
                let found = Self::ALL.iter().find(|one| one.name().eq_ignore_ascii_case(text));
                found.copied().ok_or_else(|| {
                    let names = [$($name),*].join(", ");
                    crate::Error::Invalid(format!("{text:?} is not {}; use one of {names}", $noun))
                })
            }
        }
    };
}
pub(crate) use named_enum;

/// An enum that [`named_enum!`] declared.
pub(crate) trait Named:
    std::str::FromStr<Err = crate::Error> + std::fmt::Display + 'static
{
    const NAMES: &[&str];
}

/// Reads one of these names in any letter case, and gives its place among them.
#[derive(Clone, Copy)]
pub(crate) struct Names(pub &'static [&'static str]);

impl<'de> Visitor<'de> for Names {
    type Value = usize;

    fn expecting(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "one of {}", self.0.join(", "))
    }

    fn visit_enum<A: EnumAccess<'de>>(self, access: A) -> Result<usize, A::Error> {
        let (at, variant) = access.variant_seed(self)?;
        variant.unit_variant().map(|()| at)
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<usize, E> {
        let found = self.0.iter().position(|name| name.eq_ignore_ascii_case(text));
        found.ok_or_else(|| E::unknown_variant(text, self.0))
    }

    /// Binary formats store the place itself.
    fn visit_u64<E: Error>(self, at: u64) -> Result<usize, E> {
        let found = usize::try_from(at).ok().filter(|&at| at < self.0.len());
        found.ok_or_else(|| E::invalid_value(Unexpected::Unsigned(at), &self))
    }
}

impl<'de> DeserializeSeed<'de> for Names {
    type Value = usize;

    fn deserialize<D: Deserializer<'de>>(self, source: D) -> Result<usize, D::Error> {
        source.deserialize_identifier(self)
    }
}
