//! The light that comes from all around, and the layout of the HDR texture that holds it.
//!
//! That texture is a row of square grids. A grid of `n` cells along a side has `n + 1` texels along
//! it, on the cells' corners. First comes the table of albedos; then the environment's levels as
//! octahedral maps, from the roughest to the mirror. Each level but the mirror gets the same room.

use bytemuck::{Pod, Zeroable};

use crate::constants::shared_constants;

shared_constants! { ENVIRONMENT_CONSTANTS, u32:
    /// The cells along a side of the table of albedos, and the fewest that a level has.
    LEAST_CELLS = 32;
    /// The level for roughness 1, which is also the irradiance. Level 0 is the mirror.
    ROUGHEST_LEVEL = 7;
}

/// What `stages::pbr` needs to light a surface from all around.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(crate) struct EnvironmentLight {
    /// Turns a direction into the panorama's own space, where y is up. The fourth column is unused.
    pub panorama_from_view: [[f32; 4]; 3],
    /// Radiance that is the same in every direction.
    pub even: [f32; 3],
    /// The cells along a side of level 0, or 0 if there is no panorama.
    pub mirror_cells: u32,
    /// The same for level 1. Each further level has half as many, down to `LEAST_CELLS`.
    pub glossy_cells: u32,
    /// 1, or 0 to leave out the diffuse or the specular term.
    pub diffuse: f32,
    pub specular: f32,
    pub padding: u32,
}
