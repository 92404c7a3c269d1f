//! Declares the constants that Rust shares with the shaders.

/// Declares constants of one type. For a test that holds `shaders/common/constants.wgsl` to them, it
/// also lists their names and values as `$list`.
macro_rules! shared_constants {
    ($list:ident, $type:ty: $($(#[$doc:meta])* $name:ident = $value:expr;)*) => {
        $($(#[$doc])* pub(crate) const $name: $type = $value;)*
        #[cfg(all(test, feature = "gpu"))]
        pub(crate) const $list: &[(&str, $type)] = &[$((stringify!($name), $name)),*];
    };
}
pub(crate) use shared_constants;
