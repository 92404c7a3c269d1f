//! What the back ends' tests need from inside `cpu`.

use super::Cpu;
use crate::threads::lock;

impl Cpu {
    /// Takes the place of the usual budget, so that a small frame can fill the A-buffers.
    pub(in crate::backend) fn limit_patches(&self, budget: usize) {
        self.tiles.iter().for_each(|tile| lock(tile).layers.budget = budget);
    }
}
