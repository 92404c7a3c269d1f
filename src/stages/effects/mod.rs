//! What is drawn beyond the textbook pipeline, but for physically based materials.

pub(crate) mod a_buffer;
pub(crate) mod centroid;
pub(crate) mod filter;
pub(crate) mod ground;
pub(crate) mod image;
pub(crate) mod occluders;
pub(crate) mod occlusion;
pub(crate) mod shadow_map;
pub(crate) mod stroke;
pub(crate) mod style;
