//! How surfaces look: materials, their textures, and the lights that a file brings.

pub(super) mod lights;
pub(super) mod material;
pub(crate) mod slots;
pub(super) mod srgb;
pub(super) mod texture;
