//! Packs values into 32-bit words and back. Twins: `input.wgsl` and `output.wgsl` in
//! `shaders/planar/common`.

use glam::{DVec2, IVec2, dvec2, ivec2};

use crate::planar::Rect;
use crate::planar::clip::Boundary;

/// A value that a shader can `take`.
pub(super) trait Pack {
    fn pack(&self, words: &mut Vec<u32>);
}

/// The words of each value, one after another.
macro_rules! words {
    ($($value:expr),+) => {{
        let mut words = Vec::new();
        $($crate::planar::twins::words::Pack::pack(&$value, &mut words);)+
        words
    }};
}
pub(super) use words;

macro_rules! pack_as {
    ($($type:ty: |$value:ident| $words:expr;)+) => {$(
        impl Pack for $type {
            fn pack(&self, words: &mut Vec<u32>) {
                let $value = *self;
                $words.iter().for_each(|part| part.pack(words));
            }
        }
    )+};
}

impl Pack for u32 {
    fn pack(&self, words: &mut Vec<u32>) {
        words.push(*self);
    }
}

pack_as! {
    bool: |flag| [u32::from(flag)];
    u8: |byte| [u32::from(byte)];
    i32: |number| [number as u32];
    usize: |count| [count as u32];
    f64: |number| [number.to_bits() as u32, (number.to_bits() >> 32) as u32];
    IVec2: |pixel| pixel.to_array();
    DVec2: |point| point.to_array();
    Rect: |window| [window.min, window.max];
    Boundary: |side| [side.origin, side.inward];
}

impl<T: Pack> Pack for [T] {
    fn pack(&self, words: &mut Vec<u32>) {
        self.iter().for_each(|value| value.pack(words));
    }
}

/// Reads what a shader has `put`. Past the end it gives zeros, so a faulty driver cannot cause a
/// panic here.
pub(super) struct Reader {
    words: Vec<u32>,
    pub at: usize,
}

impl Reader {
    pub(super) fn new(words: Vec<u32>) -> Self {
        Self { words, at: 0 }
    }

    pub(super) fn word(&mut self) -> u32 {
        self.at += 1;
        self.words.get(self.at - 1).copied().unwrap_or(0)
    }

    pub(super) fn count(&mut self) -> usize {
        (self.word() as usize).min(self.words.len())
    }

    pub(super) fn int(&mut self) -> i32 {
        self.word() as i32
    }

    pub(super) fn wide(&mut self) -> u64 {
        u64::from(self.word()) | u64::from(self.word()) << 32
    }

    pub(super) fn double(&mut self) -> f64 {
        f64::from_bits(self.wide())
    }

    pub(super) fn pixel(&mut self) -> IVec2 {
        ivec2(self.int(), self.int())
    }

    pub(super) fn point(&mut self) -> DVec2 {
        dvec2(self.double(), self.double())
    }

    pub(super) fn segment(&mut self) -> [DVec2; 2] {
        [self.point(), self.point()]
    }

    /// A flag, then a value that counts only if the flag is set.
    pub(super) fn optional<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> Option<T> {
        (self.word() == 1).then_some(read(self))
    }

    pub(super) fn list<T>(&mut self, count: usize, mut read: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..count).map(|_| read(self)).collect()
    }

    /// A count, then that many values.
    pub(super) fn counted<T>(&mut self, read: impl FnMut(&mut Self) -> T) -> Vec<T> {
        let count = self.count();
        self.list(count, read)
    }
}
