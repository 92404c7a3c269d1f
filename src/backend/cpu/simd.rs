//! Sixteen lanes for the stages' formulas, and the choice of instruction set.

use fearless_simd::{
    Bytes, ExtractToken, Select, Simd, SimdBase, SimdFloat, SimdInt, SimdMask, f32x4, f32x16,
    i32x16, mask32x16,
};

use crate::stages::lanes::{Ints, Lanes};

/// Two AVX2 registers. The halves are independent, which hides the wait for each long formula.
pub(super) const LANES: usize = 16;
pub(super) const ALL_LANES: u32 = (1 << LANES) - 1;
pub(super) type Floats<S> = f32x16<S>;
pub(super) type Words<S> = i32x16<S>;
pub(super) type Mask<S> = mask32x16<S>;

/// One value for each lane, in memory, on a cache line of its own.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Block<T>(pub [T; LANES]);

/// Evaluates `$work` with `$simd` bound to the best instruction set that `$level` allows. On x86
/// only AVX2 and the baseline are compiled: each further set costs a copy of every kernel.
macro_rules! with_simd {
    ($level:expr, $simd:ident => $work:expr) => {{
        #[cfg(target_arch = "x86_64")]
        let result = match ($level.as_avx2(), $level.as_sse2()) {
            (Some($simd), _) => $work,
            (None, Some($simd)) => $work,
            (None, None) => unreachable!("every x86-64 processor has SSE2"),
        };
        #[cfg(not(target_arch = "x86_64"))]
        let result = fearless_simd::dispatch!($level, $simd => $work);
        result
    }};
}
pub(super) use with_simd;

#[inline(always)]
pub(super) fn floats<S: Simd>(simd: S, values: &[f32; LANES]) -> Floats<S> {
    f32x16::load_array_ref(simd, values)
}

#[inline(always)]
pub(super) fn words<S: Simd>(simd: S, values: &[i32; LANES]) -> Words<S> {
    i32x16::load_array_ref(simd, values)
}

#[inline(always)]
pub(super) fn same_float<S: Simd>(simd: S, value: f32) -> Floats<S> {
    f32x16::splat(simd, value)
}

#[inline(always)]
pub(super) fn same_word<S: Simd>(simd: S, value: i32) -> Words<S> {
    i32x16::splat(simd, value)
}

/// Bit `n` is lane `n`.
#[inline(always)]
pub(super) fn lane_bits<S: Simd>(mask: Mask<S>) -> u32 {
    mask.to_bitmask() as u32
}

#[inline(always)]
pub(super) fn equal<S: Simd>(a: Words<S>, b: Words<S>) -> Mask<S> {
    a.simd_eq(b)
}

#[inline(always)]
pub(super) fn greater<S: Simd>(a: Words<S>, b: Words<S>) -> Mask<S> {
    a.simd_gt(b)
}

#[inline(always)]
pub(super) fn least<S: Simd>(a: Words<S>, b: Words<S>) -> Words<S> {
    a.min(b)
}

/// The numbers of the bits that are set, lowest first.
pub(super) struct SetBits(pub u32);

impl Iterator for SetBits {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let lowest = (self.0 != 0).then(|| self.0.trailing_zeros() as usize % LANES);
        self.0 &= self.0.wrapping_sub(1);
        lowest
    }
}

/// Four adjacent floats of each lane's record, as four vectors. Plain loads and shuffles, since
/// gather instructions fetch one float at a time.
#[inline(always)]
pub(super) fn transpose<S: Simd>(
    simd: S,
    records: &[&[[f32; 4]; 2]; LANES],
    half: usize,
) -> [Floats<S>; 4] {
    #[inline(always)]
    fn square<S: Simd>(simd: S, records: &[&[[f32; 4]; 2]], half: usize) -> [f32x4<S>; 4] {
        let (a, b) = (
            f32x4::load_array_ref(simd, &records[0][half]),
            f32x4::load_array_ref(simd, &records[1][half]),
        );
        let (c, d) = (
            f32x4::load_array_ref(simd, &records[2][half]),
            f32x4::load_array_ref(simd, &records[3][half]),
        );
        let (ac, bd) = (a.interleave(c), b.interleave(d));
        let (low, high) = (ac.0.interleave(bd.0), ac.1.interleave(bd.1));
        [low.0, low.1, high.0, high.1]
    }
    #[inline(always)]
    fn join<S: Simd>(simd: S, squares: &[[f32x4<S>; 4]; 4], row: usize) -> Floats<S> {
        let low = simd.combine_f32x4(squares[0][row], squares[1][row]);
        simd.combine_f32x8(low, simd.combine_f32x4(squares[2][row], squares[3][row]))
    }
    let squares = [
        square(simd, &records[..4], half),
        square(simd, &records[4..8], half),
        square(simd, &records[8..12], half),
        square(simd, &records[12..], half),
    ];
    [
        join(simd, &squares, 0),
        join(simd, &squares, 1),
        join(simd, &squares, 2),
        join(simd, &squares, 3),
    ]
}

impl<S: Simd> Lanes for Floats<S> {
    type Mask = Mask<S>;
    type Ints = Words<S>;

    #[inline(always)]
    fn all(self, value: f32) -> Self {
        Self::splat(self.token(), value)
    }
    #[inline(always)]
    fn root(self) -> Self {
        self.sqrt()
    }
    #[inline(always)]
    fn least(self, other: Self) -> Self {
        self.min(other)
    }
    #[inline(always)]
    fn most(self, other: Self) -> Self {
        self.max(other)
    }
    #[inline(always)]
    fn round_down(self) -> Self {
        self.floor()
    }
    #[inline(always)]
    fn above(self, other: Self) -> Mask<S> {
        self.simd_gt(other)
    }
    #[inline(always)]
    fn choose(mask: Mask<S>, if_set: Self, if_clear: Self) -> Self {
        mask.select(if_set, if_clear)
    }
    #[inline(always)]
    fn choose_ints(mask: Mask<S>, if_set: Words<S>, if_clear: Words<S>) -> Words<S> {
        mask.select(if_set, if_clear)
    }
    #[inline(always)]
    fn any(mask: Mask<S>) -> bool {
        mask.any_true()
    }
    #[inline(always)]
    fn bits(self) -> Words<S> {
        self.bitcast()
    }
    #[inline(always)]
    fn with_bits(bits: Words<S>) -> Self {
        bits.bitcast()
    }
    #[inline(always)]
    fn from_ints(ints: Words<S>) -> Self {
        ints.to_float()
    }
}

impl<S: Simd> Ints for Words<S> {
    #[inline(always)]
    fn all(self, value: i32) -> Self {
        Self::splat(self.token(), value)
    }
    #[inline(always)]
    fn most(self, other: Self) -> Self {
        self.max(other)
    }
    #[inline(always)]
    fn gather(self, table: &[[u8; 4]]) -> Self {
        let mut lanes = self.to_array();
        for lane in &mut lanes {
            *lane = lane.gather(table);
        }
        words(self.token(), &lanes)
    }
}
