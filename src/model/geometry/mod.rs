//! Meshes, the instances and parts that use them, and the algorithms on them that others share.

pub(super) mod bounds;
pub(super) mod disjoint_sets;
pub(super) mod instance;
pub(super) mod lru_cache;
pub(super) mod mesh;
pub(super) mod part;
pub(super) mod prototype;
pub(super) mod sweep;
pub(super) mod weld;
