//! Counts lines and vertices, so that each block knows where in the file it starts.

use super::keyword::Keyword;

/// How many lines and vertices some stretch of the file has.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    pub lines: u64,
    pub positions: usize,
    pub uvs: usize,
    pub normals: usize,
}

impl Tally {
    /// Adds `more`, and returns what there was before.
    pub(super) fn advance(&mut self, more: Self) -> Self {
        let before = *self;
        self.lines += more.lines;
        self.positions += more.positions;
        self.uvs += more.uvs;
        self.normals += more.normals;
        before
    }

    #[inline]
    pub(super) fn count(&mut self, keyword: Keyword) {
        self.positions += usize::from(keyword == Keyword::Position);
        self.uvs += usize::from(keyword == Keyword::Uv);
        self.normals += usize::from(keyword == Keyword::Normal);
    }
}
