//! One value or many: lets a formula be written once for scalars and for SIMD vectors.
//!
//! To read a stage, take `L` for `f32`. A plain `f32` may stand on either side of an operator, and
//! counts as that value in every lane.

use std::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Shl, Shr, Sub};

/// `f32` in one or more lanes. No stage makes a NaN, so `min` and `max` need no rule for one.
pub(crate) trait Lanes:
    Copy
    + Neg<Output = Self>
    + Arithmetic<Self, Self>
    + Arithmetic<f32, Self>
    + WithScalar<Scalar = f32>
    + WithScalar<Scalar: Arithmetic<Self, Self> + Arithmetic<f32, f32> + Operand<Self>>
{
    /// A `bool` for each lane.
    type Mask: Copy + BitAnd<Output = Self::Mask> + BitOr<Output = Self::Mask>;
    type Ints: Ints;
    /// How many lanes there are.
    const COUNT: usize;

    /// `value` in every lane; `self` only says which instruction set is in use.
    fn broadcast(self, value: f32) -> Self;
    /// Runs `work` with that instruction set, for a function that is not inlined into its callers.
    fn kernel<R>(self, work: impl FnOnce() -> R) -> R;
    fn sqrt(self) -> Self;
    fn floor(self) -> Self;
    fn min(self, other: impl Operand<Self>) -> Self;
    fn max(self, other: impl Operand<Self>) -> Self;
    /// `self > other`, lane by lane.
    fn above(self, other: impl Operand<Self>) -> Self::Mask;
    /// `if mask { if_set } else { if_clear }`, lane by lane.
    fn select(mask: Self::Mask, if_set: impl Operand<Self>, if_clear: impl Operand<Self>) -> Self;
    fn select_ints(mask: Self::Mask, if_set: Self::Ints, if_clear: Self::Ints) -> Self::Ints;
    fn any(mask: Self::Mask) -> bool;
    fn bits(self) -> Self::Ints;
    fn with_bits(bits: Self::Ints) -> Self;
    /// Exact for integers of up to 24 bits; beyond that, to nearest.
    fn from_ints(ints: Self::Ints) -> Self;
    fn first_lane(self) -> f32;
    fn min_lane(self) -> f32;

    /// `self < other`, lane by lane.
    #[inline(always)]
    fn below(self, other: impl Operand<Self>) -> Self::Mask {
        other.like(self).above(self)
    }

    #[inline(always)]
    fn abs(self) -> Self {
        self.max(-self)
    }

    #[inline(always)]
    fn clamp(self, low: f32, high: f32) -> Self {
        self.max(low).min(high)
    }

    #[inline(always)]
    fn saturate(self) -> Self {
        self.clamp(0.0, 1.0)
    }

    /// WGSL's `mix`.
    #[inline(always)]
    fn lerp(self, other: impl Operand<Self>, t: Self) -> Self {
        self + (other.like(self) - self) * t
    }

    /// The nearest integer, ties to even, for sizes below 2^22. Adding 1.5 * 2^23 leaves no room
    /// for a fraction, so the addition does the rounding and the low bits hold the result.
    #[inline(always)]
    fn nearest_int(self) -> Self::Ints {
        (self + 12_582_912.0).bits() - 0x4b40_0000
    }
}

/// Lanes, or a scalar that stands for the same value in all of them.
pub(crate) trait Operand<L>: Copy {
    /// In as many lanes as `other` has.
    fn like(self, other: L) -> L;
}

impl<L: Lanes> Operand<L> for L {
    #[inline(always)]
    fn like(self, _: L) -> L {
        self
    }
}

/// Has the four operators, with `Right` on their right.
pub(crate) trait Arithmetic<Right, Out>:
    Add<Right, Output = Out>
    + Sub<Right, Output = Out>
    + Mul<Right, Output = Out>
    + Div<Right, Output = Out>
{
}

impl<T, Right, Out> Arithmetic<Right, Out> for T where
    T: Add<Right, Output = Out>
        + Sub<Right, Output = Out>
        + Mul<Right, Output = Out>
        + Div<Right, Output = Out>
{
}

/// Makes `L: Lanes` imply that `1.0 - x` exists. A `where f32: Sub<L>` would have to be repeated on
/// every function, but the bounds of a supertrait's associated type are implied.
pub(crate) trait WithScalar {
    type Scalar;
}

impl<T> WithScalar for T {
    type Scalar = f32;
}

/// `i32` in as many lanes.
pub(crate) trait Ints:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + Shr<Output = Self>
    + Add<i32, Output = Self>
    + Sub<i32, Output = Self>
    + Mul<i32, Output = Self>
    + BitAnd<i32, Output = Self>
    + Shl<u32, Output = Self>
    + Shr<u32, Output = Self>
{
    fn broadcast(self, value: i32) -> Self;
    fn at_least(self, floor: i32) -> Self;
    /// Each lane's entry of `table`, as a little-endian word.
    fn gather(self, table: &[[u8; 4]]) -> Self;
    /// That entry and the next, for the price of one.
    fn gather_pair(self, table: &[[u8; 4]]) -> [Self; 2];
    /// The first words, one in each lane; `self` only says which instruction set is in use.
    fn load(self, words: &[u32]) -> Self;
    /// The reverse of `load`.
    fn store(self, words: &mut [u32]);
}

/// Declares methods that are always inlined, each with an expression for its body.
macro_rules! inlined {
    ($(fn $name:ident $(<$generic:ident>)? ($($parameters:tt)*) $(-> $result:ty)? = $body:expr;)*) => {
        $(#[inline(always)] fn $name $(<$generic>)? ($($parameters)*) $(-> $result)? { $body })*
    };
}
pub(crate) use inlined;

impl Lanes for f32 {
    type Mask = bool;
    type Ints = i32;
    const COUNT: usize = 1;

    inlined! {
        fn broadcast(self, value: f32) -> f32 = value;
        fn kernel<R>(self, work: impl FnOnce() -> R) -> R = work();
        fn sqrt(self) -> f32 = f32::sqrt(self);
        fn floor(self) -> f32 = f32::floor(self);
        fn min(self, other: impl Operand<f32>) -> f32 = Self::select(self.below(other), self, other);
        fn max(self, other: impl Operand<f32>) -> f32 = Self::select(self.above(other), self, other);
        fn above(self, other: impl Operand<f32>) -> bool = self > other.like(self);
        fn select(mask: bool, if_set: impl Operand<f32>, if_clear: impl Operand<f32>) -> f32 =
            if mask { if_set.like(0.0) } else { if_clear.like(0.0) };
        fn select_ints(mask: bool, if_set: i32, if_clear: i32) -> i32 =
            if mask { if_set } else { if_clear };
        fn any(mask: bool) -> bool = mask;
        fn bits(self) -> i32 = self.to_bits().cast_signed();
        fn with_bits(bits: i32) -> f32 = f32::from_bits(bits.cast_unsigned());
        fn from_ints(ints: i32) -> f32 = ints as f32;
        fn first_lane(self) -> f32 = self;
        fn min_lane(self) -> f32 = self;
    }
}

impl Ints for i32 {
    inlined! {
        fn broadcast(self, value: i32) -> i32 = value;
        fn at_least(self, floor: i32) -> i32 = self.max(floor);
        fn gather(self, table: &[[u8; 4]]) -> i32 = i32::from_le_bytes(table[self as usize]);
        fn load(self, words: &[u32]) -> i32 = words[0].cast_signed();
        fn store(self, words: &mut [u32]) = words[0] = self.cast_unsigned();
    }

    #[inline(always)]
    fn gather_pair(self, table: &[[u8; 4]]) -> [i32; 2] {
        let first = self as u32 as usize;
        let pair = &table[first..first + 2];
        [i32::from_le_bytes(pair[0]), i32::from_le_bytes(pair[1])]
    }
}
