//! Sixteen lanes for the stages' formulas, and the choice of instruction set.

use fearless_simd::{
    Bytes, ExtractToken, Level, Select, Simd, SimdBase, SimdFloat, SimdInt, SimdMask, f32x16,
    i32x16, mask32x16,
};

use crate::stages::math::{Ints, Lanes, Operand, Rgba, V3, inlined};

/// One AVX-512 register, or two of AVX2, which hide each other's wait for a long formula.
pub(super) const LANES: usize = 16;
pub(super) const ALL_LANES: u32 = (1 << LANES) - 1;
pub(super) type Floats<S> = f32x16<S>;
pub(super) type Words<S> = i32x16<S>;
pub(super) type Mask<S> = mask32x16<S>;

/// One value for each lane, in memory, on a cache line of its own.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Block<T>(pub [T; LANES]);

/// The best instruction set that the processor has, up to `limit` if that is `avx2` or `baseline`.
pub(in crate::backend) fn level(limit: &str) -> Level {
    let best = Level::new();
    match limit {
        "baseline" => Level::baseline(),
        #[cfg(target_arch = "x86_64")]
        "avx2" => best.as_avx2().map_or(best, Level::Avx2),
        _ => best,
    }
}

/// Evaluates `$work` with `$simd` bound to the best instruction set that `$level` allows. On x86
/// only AVX-512, AVX2 and the baseline are compiled: each set costs a copy of every kernel.
macro_rules! with_simd {
    ($level:expr, $simd:ident => $work:expr) => {{
        #[cfg(target_arch = "x86_64")]
        let result = match ($level.as_avx512(), $level.as_avx2(), $level.as_sse2()) {
            (Some($simd), ..) => $work,
            (None, Some($simd), _) => $work,
            (None, None, Some($simd)) => $work,
            (None, None, None) => unreachable!("every x86-64 processor has SSE2"),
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

/// The first lane's word. If the compiler saw where it comes from, it would take the vector apart to
/// reuse it, and put it together again.
#[inline(always)]
pub(super) fn first_word(values: &[i32; LANES]) -> i32 {
    std::hint::black_box(values)[0]
}

/// Bit `n` is lane `n`.
#[inline(always)]
pub(super) fn lane_bits<S: Simd>(mask: Mask<S>) -> u32 {
    mask.to_bitmask() as u32
}

/// Whether one or two shuffles can move the lanes of a vector anywhere. Elsewhere `fearless_simd` moves
/// them byte by byte, which with SSE2 made a frame of a dense mesh take 32 ms and not 15.
#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
fn has_wide_shuffles<S: Simd>(simd: S) -> bool {
    #[cfg(target_arch = "x86_64")]
    return simd.level().as_avx2().is_some();
    #[cfg(not(target_arch = "x86_64"))]
    false
}

/// Writes the values of `lanes` to the start of `packed`, and anything to the rest.
#[inline(always)]
pub(super) fn compress<S: Simd>(values: Words<S>, lanes: Mask<S>, packed: &mut [i32; LANES]) {
    if has_wide_shuffles(values.simd) {
        *packed = *values.compress(lanes);
        return;
    }
    let (bits, mut place) = (lane_bits(lanes) as usize, 0);
    for lane in 0..LANES {
        packed[place % LANES] = values[lane];
        place += bits >> lane & 1;
    }
}

/// The reverse of [`compress`], with a bit for each lane. The other lanes get zero.
#[inline(always)]
pub(super) fn expand<S: Simd>(simd: S, packed: &[i32; LANES], bits: u32) -> Words<S> {
    if has_wide_shuffles(simd) {
        return words(simd, packed).expand(lanes_of(simd, bits));
    }
    if bits == ALL_LANES {
        return words(simd, packed);
    }
    let mut values = [0; LANES];
    for (place, lane) in SetBits(bits).enumerate() {
        values[lane] = packed[place % LANES];
    }
    words(simd, &values)
}

/// The reverse of [`lane_bits`].
#[inline(always)]
pub(super) fn lanes_of<S: Simd>(simd: S, bits: u32) -> Mask<S> {
    Mask::from_bitmask(simd, bits.into())
}

#[inline(always)]
pub(super) fn load_color<S: Simd>(
    simd: S,
    [red, green, blue, alpha]: &[[f32; LANES]; 4],
) -> Rgba<Floats<S>> {
    Rgba {
        rgb: V3::new(floats(simd, red), floats(simd, green), floats(simd, blue)),
        alpha: floats(simd, alpha),
    }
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

#[inline(always)]
pub(super) fn most<S: Simd>(a: Words<S>, b: Words<S>) -> Words<S> {
    a.max(b)
}

/// Asks for an item that will soon be read. Where there is no such instruction, it does nothing.
#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
pub(super) fn prefetch<S: Simd, T>(simd: S, items: &[T], index: usize) {
    #[cfg(target_arch = "x86_64")]
    if let Some(sse2) = simd.level().as_sse2() {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        fearless_simd::kernel!(
            #[inline(always)]
            fn ask(_sse2: Sse2, address: *const i8) {
                _mm_prefetch::<_MM_HINT_T0>(address);
            }
        );
        ask(sse2, items.as_ptr().wrapping_add(index).cast());
    }
}

/// The lanes whose bits are set, lowest first. Only the low sixteen may be, which spares bounds checks.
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

/// Two 16-bit numbers in each lane.
#[inline(always)]
pub(super) fn pair<S: Simd>(low: Words<S>, high: Words<S>) -> Words<S> {
    (low & 0xffff) | (high << 16)
}

/// The dot product of two pairs: one instruction, where 32-bit products take four times as long.
#[inline(always)]
pub(super) fn dot_pairs<S: Simd>(a: Words<S>, b: Words<S>) -> Words<S> {
    a.token().pairwise_dot_product_i16x32(a.bitcast(), b.bitcast())
}

impl<S: Simd> Operand<Floats<S>> for f32 {
    #[inline(always)]
    fn like(self, other: Floats<S>) -> Floats<S> {
        other.broadcast(self)
    }
}

impl<S: Simd> Lanes for Floats<S> {
    type Mask = Mask<S>;
    type Ints = Words<S>;
    const COUNT: usize = LANES;

    inlined! {
        fn broadcast(self, value: f32) -> Self = Self::splat(self.token(), value);
        fn kernel<R>(self, work: impl FnOnce() -> R) -> R = self.token().vectorize(work);
        fn sqrt(self) -> Self = SimdFloat::sqrt(self);
        fn floor(self) -> Self = SimdFloat::floor(self);
        fn min(self, other: impl Operand<Self>) -> Self = SimdBase::min(self, other.like(self));
        fn max(self, other: impl Operand<Self>) -> Self = SimdBase::max(self, other.like(self));
        fn above(self, other: impl Operand<Self>) -> Mask<S> = self.simd_gt(other.like(self));
        fn select_ints(mask: Mask<S>, if_set: Words<S>, if_clear: Words<S>) -> Words<S> =
            mask.select(if_set, if_clear);
        fn any(mask: Mask<S>) -> bool = mask.any_true();
        fn bits(self) -> Words<S> = self.bitcast();
        fn with_bits(bits: Words<S>) -> Self = bits.bitcast();
        fn from_ints(ints: Words<S>) -> Self = ints.to_float();
        fn first_lane(self) -> f32 = self[0];
        fn min_lane(self) -> f32 = self.reduce_min();
    }

    #[inline(always)]
    fn select(mask: Mask<S>, if_set: impl Operand<Self>, if_clear: impl Operand<Self>) -> Self {
        let like = Self::splat(mask.token(), 0.0);
        mask.select(if_set.like(like), if_clear.like(like))
    }
}

impl<S: Simd> Ints for Words<S> {
    inlined! {
        fn broadcast(self, value: i32) -> Self = Self::splat(self.token(), value);
        fn at_least(self, floor: i32) -> Self = self.max(floor);
        fn load(self, table: &[u32]) -> Self =
            Self::from_slice(self.token(), bytemuck::cast_slice(&table[..LANES]));
        fn store(self, table: &mut [u32]) =
            table[..LANES].copy_from_slice(bytemuck::cast_slice(&self.to_array()));
    }

    #[inline(always)]
    fn gather(self, table: &[[u8; 4]]) -> Self {
        let mut lanes = self.to_array();
        for lane in &mut lanes {
            *lane = lane.gather(table);
        }
        words(self.token(), &lanes)
    }
    #[inline(always)]
    fn gather_pair(self, table: &[[u8; 4]]) -> [Self; 2] {
        let (places, mut pairs) = (self.to_array(), [0_u64; LANES]);
        for lane in 0..LANES {
            let first = places[lane] as u32 as usize;
            pairs[lane] = bytemuck::pod_read_unaligned(table[first..first + 2].as_flattened());
        }
        let [low, high]: &[[i32; LANES]; 2] = bytemuck::cast_ref(&pairs);
        words(self.token(), low).deinterleave(words(self.token(), high)).into()
    }
}
