//! Turns sixteen records, each in one piece of memory, into a vector for each of their fields, and back.

use fearless_simd::{Simd, SimdBase, f32x4};

use super::simd::{Floats, LANES, same_float};
use crate::model::Mesh;

/// What one lane loads at once: a vertex, or a small triangle.
pub(super) type Record = [f32; 8];

#[derive(Default)]
#[repr(align(64))]
pub(super) struct Corners(pub [[Record; LANES]; 3]);

/// Floats `first` to `first + 3` of each lane's record, as four vectors. Plain loads and shuffles,
/// since gather instructions fetch one float at a time.
#[inline(always)]
pub(super) fn load_records<S: Simd>(
    simd: S,
    records: &[Record; LANES],
    first: usize,
) -> [Floats<S>; 4] {
    let mut quarters = [same_float(simd, 0.0); 4];
    for (place, [a, b, c, d]) in records.as_chunks().0.iter().enumerate() {
        let low = simd.combine_f32x4(four(simd, a, first), four(simd, b, first));
        let high = simd.combine_f32x4(four(simd, c, first), four(simd, d, first));
        quarters[place] = simd.combine_f32x8(low, high);
    }
    let (low, high) =
        (quarters[0].deinterleave(quarters[1]), quarters[2].deinterleave(quarters[3]));
    let ((x, z), (y, w)) = (low.0.deinterleave(high.0), low.1.deinterleave(high.1));
    [x, y, z, w]
}

#[inline(always)]
fn four<S: Simd>(simd: S, record: &Record, first: usize) -> f32x4<S> {
    f32x4::from_slice(simd, &record[first..first + 4])
}

/// The reverse of [`load_records`].
#[inline(always)]
pub(super) fn store_records<S: Simd>(
    [x, y, z, w]: [Floats<S>; 4],
    records: &mut [Record; LANES],
    first: usize,
) {
    let (even, odd) = (x.interleave(z), y.interleave(w));
    let ((a, b), (c, d)) = (even.0.interleave(odd.0), even.1.interleave(odd.1));
    for (place, quarter) in [a, b, c, d].iter().enumerate() {
        let (low, high) = x.simd.split_f32x16(*quarter);
        let (low, high) = (x.simd.split_f32x8(low), x.simd.split_f32x8(high));
        for (lane, four) in [low.0, low.1, high.0, high.1].iter().enumerate() {
            four.store_slice(&mut records[4 * place + lane][first..first + 4]);
        }
    }
}

/// Copies the vertices of sixteen triangles side by side, corner by corner.
#[inline(always)]
pub(super) fn copy_corners(mesh: &Mesh, triangles: &[i32; LANES], corners: &mut Corners) {
    let (vertices, indices): (&[Record], _) =
        (bytemuck::cast_slice(&mesh.vertices), &mesh.triangles[..]);
    // A loop that stays a loop: unrolled, it runs out of registers for the addresses.
    for lane in 0..std::hint::black_box(LANES).min(LANES) {
        let [a, b, c] = indices[triangles[lane] as u32 as usize];
        (corners.0[0][lane], corners.0[1][lane], corners.0[2][lane]) =
            (vertices[a as usize], vertices[b as usize], vertices[c as usize]);
    }
}
