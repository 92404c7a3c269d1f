//! How a surface reflects light.

pub(crate) use super::slots::Pbr;
use super::slots::{Content, MAP_SLOTS, SLOTS};

/// What a dielectric with a refractive index of 1.5 reflects at normal incidence.
pub(crate) const PLAIN_F0: f32 = 0.04;

/// A material after its file's conventions are resolved. Colours are linear, and at least zero.
/// It has values for both the Phong model and the physically based one.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Material {
    pub name: String,
    pub ambient: [f32; 3],
    /// Also the base colour of the physically based model.
    pub diffuse: [f32; 3],
    pub specular: [f32; 3],
    pub emissive: [f32; 3],
    pub shininess: f32,
    /// From 0, unseen, to 1, solid.
    pub opacity: f32,
    /// Makes the surface a cut-out: solid where its alpha is at least this, and else absent.
    pub alpha_cutoff: Option<f32>,
    /// The alpha of vertex colours does not make it see-through.
    pub ignores_vertex_alpha: bool,
    /// Shows `diffuse` as it is, as `illum 0` asks.
    pub unlit: bool,
    /// Faces that point away are not drawn.
    pub single_sided: bool,
    /// Whether it follows glTF: it is physically based unless the scene says otherwise, and vertex
    /// colours multiply its own instead of replacing it.
    pub physical: bool,
    /// What its dielectric part reflects at normal incidence.
    pub f0: [f32; 3],
    pub pbr: Pbr,
    /// Whether the file states `pbr.roughness`, which otherwise follows from `shininess`.
    pub has_roughness: bool,
    /// Indexed by the `_MAP` constants.
    pub maps: [Option<TextureMap>; MAP_SLOTS],
    /// What takes its place under each variant of the model that changes it.
    pub variants: Vec<(String, Material)>,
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
            alpha_cutoff: None,
            ignores_vertex_alpha: false,
            unlit: false,
            single_sided: false,
            physical: false,
            f0: [PLAIN_F0; 3],
            pbr: Pbr::default(),
            has_roughness: false,
            maps: [None; MAP_SLOTS],
            variants: Vec::new(),
        }
    }
}

impl Material {
    /// The material under a variant of the model, if one is chosen.
    pub(crate) fn under(&self, variant: Option<&str>) -> &Self {
        let found = self.variants.iter().find(|(name, _)| Some(name.as_str()) == variant);
        found.map_or(self, |(_, material)| material)
    }

    /// This material, and then each that can take its place.
    pub(crate) fn with_variants(&self) -> impl Iterator<Item = &Self> {
        std::iter::once(self).chain(self.variants.iter().map(|(_, material)| material))
    }

    /// For a model whose textures now follow so many others.
    pub(crate) fn shift_textures(&mut self, by: u32) {
        self.maps.iter_mut().flatten().for_each(|map| map.texture += by);
        self.variants.iter_mut().for_each(|(_, material)| material.shift_textures(by));
    }

    /// Whether a slot has a map whose texel is not already that of the slot before.
    pub(crate) fn filters(&self, slot: usize) -> bool {
        let before = slot.checked_sub(1).and_then(|before| self.maps[before].as_ref());
        self.maps[slot].is_some_and(|map| !before.is_some_and(|other| map.shares_texel_with(other)))
    }

    /// Whether its vertices need tangents or second texture coordinates.
    pub(crate) fn needs_extras(&self) -> bool {
        let mut maps = self.with_variants().flat_map(|material| material.maps.iter().flatten());
        self.tangent_map().is_some() || maps.any(|map| map.second_uv)
    }

    /// The map whose texture coordinates the tangents follow, if any needs tangents.
    pub(crate) fn tangent_map(&self) -> Option<&TextureMap> {
        let mut maps = self.with_variants().flat_map(|material| material.maps.iter().zip(SLOTS));
        maps.find_map(|(map, slot)| map.as_ref().filter(|_| slot.content == Content::Normal))
    }
}

/// One use of a texture.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct TextureMap {
    /// Index into the model's textures.
    pub texture: u32,
    /// Two rows that take (u, v, 1) to the coordinates that are looked up.
    pub transform: [[f32; 3]; 2],
    /// Whether (u, v) is the vertices' second set of texture coordinates.
    pub second_uv: bool,
    pub sampler: Sampler,
    /// Which of red, green, blue and alpha a slot of one value reads.
    pub channel: u32,
    /// The value used is `base + gain * texel`.
    pub base: f32,
    pub gain: f32,
}

impl TextureMap {
    /// The texture as it is, repeating.
    pub(crate) fn plain(texture: u32) -> Self {
        Self {
            texture,
            transform: [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0]],
            second_uv: false,
            sampler: Sampler::default(),
            channel: 0,
            base: 0.0,
            gain: 1.0,
        }
    }

    /// Whether both get the same filtered texel everywhere.
    fn shares_texel_with(&self, other: &Self) -> bool {
        (self.texture, self.transform, self.second_uv, self.sampler)
            == (other.texture, other.transform, other.second_uv, other.sampler)
    }
}

/// How a texture is filtered and wrapped. The default is trilinear, and repeats.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Sampler {
    /// Along u and along v.
    pub wrap: [Wrap; 2],
    /// Within a level, where a texel is larger than a pixel and where it is smaller.
    pub magnified: Filter,
    pub minified: Filter,
    /// Between levels.
    pub mipmaps: Mipmaps,
}

/// What lies outside 0 to 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Wrap {
    #[default]
    Repeat,
    Clamp,
    Mirror,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Filter {
    #[default]
    Linear,
    Nearest,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Mipmaps {
    #[default]
    Linear,
    Nearest,
    /// Only the finest level is used.
    None,
}
