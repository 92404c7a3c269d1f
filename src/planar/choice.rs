//! Declares the options on which textbooks differ, each with the name that it has in text.

/// An option whose values the command line can list.
#[cfg(feature = "cli")]
pub(crate) trait Choice: Copy + Send + Sync + 'static {
    /// Each value with its name and its description.
    const VALUES: &'static [(Self, &'static str, &'static str)];
}

/// Declares a public enum whose variants have names. They are numbered in order, from 0, which is
/// how the shaders know them.
macro_rules! choice {
    ($(#[$about:meta])* $name:ident { $(#[doc = $help:literal] $value:ident = $text:literal,)+ }) => {
        $(#[$about])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $(#[doc = $help] $value,)+
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                out.pad(match self {
                    $(Self::$value => $text,)+
                })
            }
        }

        #[cfg(feature = "cli")]
        impl $crate::planar::Choice for $name {
            const VALUES: &'static [(Self, &'static str, &'static str)] =
                &[$((Self::$value, $text, $help),)+];
        }
    };
}
pub(super) use choice;
