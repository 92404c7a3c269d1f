//! What a material can have beyond Phong's colours: physically based values, lobes and texture slots.
//! The frame, the back ends and `compare` all follow these tables.

use bytemuck::{Pod, Zeroable};

use crate::constants::shared_constants;

/// The values of glTF's metallic-roughness model and its extensions. All but `absorption` are from 0
/// to 1. The shaders read it in rows of four words. Twin: `shaders/pbr/lobes.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
pub(crate) struct Pbr {
    pub metallic: f32,
    pub roughness: f32,
    /// Scales all that the dielectric part mirrors.
    pub specular_strength: f32,
    pub padding: u32,
    /// How many times transmitted light is halved on its way through the whole thickness.
    pub absorption: [f32; 3],
    /// The share of the diffuse light that passes through instead.
    pub transmission: f32,
    pub sheen: [f32; 3],
    pub sheen_roughness: f32,
    pub coat: f32,
    pub coat_roughness: f32,
    pub coat_padding: [u32; 2],
}

impl Default for Pbr {
    fn default() -> Self {
        Self { roughness: 1.0, specular_strength: 1.0, ..Self::zeroed() }
    }
}

/// What a material has, and how it is drawn, as bits. `frame::material` has those below 48.
pub(crate) type Flags = u64;

shared_constants! { LOBES, Flags:
    /// Lets light through, like glass. Needs `TRANSPARENT`.
    TRANSMISSIVE = 1 << 48;
    SHEEN = 1 << 49;
    COAT = 1 << 50;
}

impl Pbr {
    /// The flags of the lobes that these values do not turn off.
    pub(crate) fn lobes(&self) -> Flags {
        let lobes = [
            (TRANSMISSIVE, self.transmission > 0.0),
            (SHEEN, self.sheen != [0.0; 3]),
            (COAT, self.coat > 0.0),
        ];
        lobes.into_iter().filter_map(|(lobe, is_on)| is_on.then_some(lobe)).sum()
    }
}

/// One kind of texture map.
pub(crate) struct Slot {
    /// That of its constant.
    pub name: &'static str,
    pub content: Content,
    /// The flag of the only lobe that reads it, or 0.
    pub lobe: Flags,
}

/// What a slot takes from its texture. All but a normal multiply the value that the slot is named for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Content {
    Color,
    Alpha,
    /// In tangent space. Its x and y are scaled by the map's gain.
    Normal,
    /// One channel, with which the light only rises or only falls.
    Amount,
    /// One channel, with which the light can peak anywhere in its range, as it does with roughness.
    Shape,
}

macro_rules! slots {
    ($($(#[$doc:meta])* $slot:ident: $content:ident $(for $lobe:ident)?,)*) => {
        #[expect(non_camel_case_types, reason = "the variants only number the constants")]
        enum Order { $($slot),* }
        $($(#[$doc])* pub(crate) const $slot: usize = Order::$slot as usize;)*
        pub(crate) const SLOTS: &[Slot] =
            &[$(Slot { name: stringify!($slot), content: Content::$content, lobe: 0 $(| $lobe)? }),*];
    };
}

// Slots that files often pack into one image are neighbours, so that it is filtered only once.
slots! {
    /// For the ambient and the diffuse colour, which is also the base colour.
    DIFFUSE_MAP: Color,
    /// It is present only if some texel is see-through.
    OPACITY_MAP: Alpha,
    /// For the specular colour, or a dielectric's reflectance at normal incidence.
    SPECULAR_MAP: Color,
    EMISSIVE_MAP: Color,
    NORMAL_MAP: Normal,
    METALLIC_MAP: Amount,
    ROUGHNESS_MAP: Shape,
    OCCLUSION_MAP: Amount,
    SPECULAR_STRENGTH_MAP: Amount,
    TRANSMISSION_MAP: Amount for TRANSMISSIVE,
    THICKNESS_MAP: Amount for TRANSMISSIVE,
    COAT_MAP: Amount for COAT,
    COAT_ROUGHNESS_MAP: Shape for COAT,
    COAT_NORMAL_MAP: Normal for COAT,
    SHEEN_MAP: Color for SHEEN,
    SHEEN_ROUGHNESS_MAP: Shape for SHEEN,
}

/// At most 32, as the back ends keep a bit for each in a word.
pub(crate) const MAP_SLOTS: usize = SLOTS.len();
/// Classic shading reads only the slots below this.
pub(crate) const CLASSIC_SLOTS: usize = NORMAL_MAP;
/// The most textures that one material filters. WebGPU lets a shader stage sample 16, and the
/// environment, shadows, occlusion and the depth target need the rest.
pub(crate) const MAX_TEXTURE_UNITS: usize = 10;

/// A bit for each of red, green, blue and alpha that a slot reads. `channel` is its map's.
pub(crate) fn channels_of(slot: usize, channel: u32) -> u8 {
    match SLOTS[slot].content {
        Content::Color | Content::Normal => 0b0111,
        Content::Alpha => 0b1000,
        Content::Amount | Content::Shape => 1 << channel,
    }
}
