//! How a surface reflects light.

/// A material after its file's conventions are resolved. Colours are linear, and at least zero.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Material {
    pub name: String,
    pub ambient: [f32; 3],
    pub diffuse: [f32; 3],
    pub specular: [f32; 3],
    pub emissive: [f32; 3],
    pub shininess: f32,
    /// From 0, unseen, to 1, solid.
    pub opacity: f32,
    /// Shows `diffuse` as it is, as `illum 0` asks.
    pub unlit: bool,
    /// Multiplies `ambient` and `diffuse` by its colour.
    pub diffuse_map: Option<TextureMap>,
    /// Multiplies `opacity` by its alpha. Present only if some texel is see-through.
    pub opacity_map: Option<TextureMap>,
    /// Multiplies `specular` by its colour.
    pub specular_map: Option<TextureMap>,
    /// Multiplies `emissive` by its colour.
    pub emissive_map: Option<TextureMap>,
}

impl Default for Material {
    /// Glossy, pale clay: for faces that name no material.
    fn default() -> Self {
        let clay = [0.62, 0.56, 0.48];
        Self {
            name: String::new(),
            ambient: clay,
            diffuse: clay,
            specular: [0.3; 3],
            emissive: [0.0; 3],
            shininess: 32.0,
            opacity: 1.0,
            unlit: false,
            diffuse_map: None,
            opacity_map: None,
            specular_map: None,
            emissive_map: None,
        }
    }
}

/// One use of a texture.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct TextureMap {
    /// Index into the model's textures.
    pub texture: u32,
    /// Two rows that take (u, v, 1) to the coordinates that are looked up.
    pub transform: [[f32; 3]; 2],
    /// Holds the border texel outside 0 to 1, instead of repeating.
    pub clamp: bool,
    /// The value used is `base + gain * texel`.
    pub base: f32,
    pub gain: f32,
}

impl TextureMap {
    /// The texture as it is, repeating.
    pub(super) fn plain(texture: u32) -> Self {
        let transform = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0]];
        Self { texture, transform, clamp: false, base: 0.0, gain: 1.0 }
    }
}
