//! Disjoint sets (union-find), whose members may also be turned over against one another.

/// Each set is named by its lowest member.
#[derive(Clone, Default)]
pub(crate) struct DisjointSets {
    parents: Vec<u32>,
    /// Whether each member is turned over against its parent.
    turned: Vec<bool>,
}

impl DisjointSets {
    /// So many members, each in a set of its own.
    pub(crate) fn new(count: usize) -> Self {
        let mut sets = Self::default();
        sets.reset(count);
        sets
    }

    /// As [`Self::new`], in the memory that it has.
    #[inline]
    pub(crate) fn reset(&mut self, count: usize) {
        self.parents.clear();
        self.parents.extend(0..count as u32);
        self.turned.clear();
        self.turned.resize(count, false);
    }

    /// A member's set, and whether the member is turned over against the one that names it.
    #[inline]
    pub(crate) fn find(&mut self, member: u32) -> (u32, bool) {
        let (mut at, mut turned) = (member as usize, false);
        while self.parents[at] as usize != at {
            // Each step also links the member to its grandparent, which keeps paths short.
            let parent = self.parents[at] as usize;
            self.turned[at] ^= self.turned[parent];
            self.parents[at] = self.parents[parent];
            turned ^= self.turned[at];
            at = self.parents[at] as usize;
        }
        (at as u32, turned)
    }

    /// Makes one set of two members' sets, unless they are in one already.
    #[inline]
    pub(crate) fn join(&mut self, a: u32, b: u32, turned: bool) {
        let ((a, a_turned), (b, b_turned)) = (self.find(a), self.find(b));
        if a != b {
            self.parents[a.max(b) as usize] = a.min(b);
            self.turned[a.max(b) as usize] = a_turned ^ b_turned ^ turned;
        }
    }
}
