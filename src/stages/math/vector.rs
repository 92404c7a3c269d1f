//! Vectors and colours over lanes. Twin: `shaders/math/vector.wgsl`.
//!
//! As in WGSL, operators work on each component, and a scalar counts for all of them.

use std::ops::{Add, Mul, Sub};

use super::lanes::{Lanes, Operand};

/// A position, a direction or a colour.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct V3<L> {
    pub x: L,
    pub y: L,
    pub z: L,
}

/// A squared length below this counts as none at all: 2^-80.
pub(crate) const TINY: f32 = f32::from_bits((127 - 80) << 23);

/// What can stand beside a vector: another one, a scalar, or the first three of an array.
pub(crate) trait VectorOperand<L> {
    fn vector_like(self, other: L) -> V3<L>;
}

impl<L: Lanes> VectorOperand<L> for V3<L> {
    #[inline(always)]
    fn vector_like(self, _: L) -> Self {
        self
    }
}

impl<L: Lanes, T: Lanes + Operand<L>> VectorOperand<L> for T {
    #[inline(always)]
    fn vector_like(self, other: L) -> V3<L> {
        V3::splat(self.like(other))
    }
}

impl<L: Lanes, const N: usize> VectorOperand<L> for [f32; N] {
    #[inline(always)]
    fn vector_like(self, other: L) -> V3<L> {
        V3::broadcast(other, &self)
    }
}

impl<L: Lanes> V3<L> {
    #[inline(always)]
    pub(crate) fn new(x: L, y: L, z: L) -> Self {
        Self { x, y, z }
    }

    #[inline(always)]
    pub(crate) fn splat(value: L) -> Self {
        Self::new(value, value, value)
    }

    /// The first three of `values`, in as many lanes as `like` has.
    #[inline(always)]
    pub(crate) fn broadcast<const N: usize>(like: L, values: &[f32; N]) -> Self {
        Self::new(like.broadcast(values[0]), like.broadcast(values[1]), like.broadcast(values[2]))
    }

    #[inline(always)]
    pub(crate) fn sum(self) -> L {
        self.x + self.y + self.z
    }

    #[inline(always)]
    pub(crate) fn dot(self, other: impl VectorOperand<L>) -> L {
        (self * other).sum()
    }

    #[inline(always)]
    pub(crate) fn cross(self, other: Self) -> Self {
        Self::new(
            self.y * other.z - self.z * other.y,
            self.z * other.x - self.x * other.z,
            self.x * other.y - self.y * other.x,
        )
    }

    #[inline(always)]
    pub(crate) fn min_element(self) -> L {
        self.x.min(self.y).min(self.z)
    }

    #[inline(always)]
    pub(crate) fn max_element(self) -> L {
        self.x.max(self.y).max(self.z)
    }

    /// Never zero, so that it can be divided by.
    #[inline(always)]
    pub(crate) fn length(self) -> L {
        self.dot(self).max(TINY).sqrt()
    }

    /// A zero vector stays zero.
    #[inline(always)]
    pub(crate) fn normalize(self) -> Self {
        self * (1.0 / self.length())
    }

    /// WGSL's `mix`.
    #[inline(always)]
    pub(crate) fn lerp(self, other: impl VectorOperand<L>, t: L) -> Self {
        self + (other.vector_like(t) - self) * t
    }

    /// Each component held to the range 0 to 1.
    #[inline(always)]
    pub(crate) fn saturate(self) -> Self {
        Self::new(self.x.saturate(), self.y.saturate(), self.z.saturate())
    }

    #[inline(always)]
    pub(crate) fn select(mask: L::Mask, if_set: Self, if_clear: impl VectorOperand<L>) -> Self {
        let if_clear = if_clear.vector_like(if_set.x);
        Self::new(
            L::select(mask, if_set.x, if_clear.x),
            L::select(mask, if_set.y, if_clear.y),
            L::select(mask, if_set.z, if_clear.z),
        )
    }

    #[inline(always)]
    pub(crate) fn to_array(self) -> [L; 3] {
        [self.x, self.y, self.z]
    }
}

/// The first three columns of a matrix that is stored as rows, times a vector.
#[inline(always)]
pub(crate) fn linear_map<L: Lanes>([x, y, z]: &[[f32; 4]; 3], vector: V3<L>) -> V3<L> {
    V3::new(vector.dot(*x), vector.dot(*y), vector.dot(*z))
}

impl From<[f32; 3]> for V3<f32> {
    fn from([x, y, z]: [f32; 3]) -> Self {
        Self { x, y, z }
    }
}

macro_rules! componentwise {
    ($($operator:ident $method:ident),*) => {$(
        impl<L: Lanes, T: VectorOperand<L>> $operator<T> for V3<L> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: T) -> Self {
                let other = other.vector_like(self.x);
                Self::new(self.x.$method(other.x), self.y.$method(other.y), self.z.$method(other.z))
            }
        }

        impl<L: Lanes> $operator<V3<L>> for f32 {
            type Output = V3<L>;

            #[inline(always)]
            fn $method(self, other: V3<L>) -> V3<L> {
                V3::splat(other.x.broadcast(self)).$method(other)
            }
        }
    )*};
}
componentwise!(Add add, Sub sub, Mul mul);

/// A colour and its alpha.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Rgba<L> {
    pub rgb: V3<L>,
    pub alpha: L,
}

impl<L: Lanes> Rgba<L> {
    #[inline(always)]
    pub(crate) fn broadcast(like: L, values: &[f32; 4]) -> Self {
        Self { rgb: V3::broadcast(like, values), alpha: like.broadcast(values[3]) }
    }

    /// The four bytes of a word, red lowest, each as a fraction of 255.
    #[inline(always)]
    pub(crate) fn unpack(word: L::Ints) -> Self {
        let rgb = V3::new(
            L::from_ints(word & 255),
            L::from_ints((word >> 8) & 255),
            L::from_ints((word >> 16) & 255),
        );
        Self { rgb, alpha: L::from_ints((word >> 24) & 255) } * (1.0 / 255.0)
    }

    #[inline(always)]
    pub(crate) fn lerp(self, other: Self, t: L) -> Self {
        Self { rgb: self.rgb.lerp(other.rgb, t), alpha: self.alpha.lerp(other.alpha, t) }
    }

    #[inline(always)]
    pub(crate) fn select(mask: L::Mask, if_set: Self, if_clear: Self) -> Self {
        let alpha = L::select(mask, if_set.alpha, if_clear.alpha);
        Self { rgb: V3::select(mask, if_set.rgb, if_clear.rgb), alpha }
    }

    #[inline(always)]
    pub(crate) fn to_array(self) -> [L; 4] {
        [self.rgb.x, self.rgb.y, self.rgb.z, self.alpha]
    }
}

impl<L: Lanes> Add for Rgba<L> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { rgb: self.rgb + other.rgb, alpha: self.alpha + other.alpha }
    }
}

impl<L: Lanes, T: Operand<L>> Mul<T> for Rgba<L> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: T) -> Self {
        let factor = factor.like(self.alpha);
        Self { rgb: self.rgb * factor, alpha: self.alpha * factor }
    }
}
