//! The table of texture slots. Materials, paints, the shaders and the bind groups all follow it, so
//! a new kind of map needs a row here, a reader that fills it and a formula that reads it.

macro_rules! slots {
    ($($(#[$doc:meta])* $slot:ident,)*) => {
        #[expect(non_camel_case_types, reason = "the variants only number the constants")]
        enum Order { $($slot),* }
        $($(#[$doc])* pub(crate) const $slot: usize = Order::$slot as usize;)*
        /// The name of each slot's constant, which is the same in the shaders.
        pub(crate) const SLOT_NAMES: &[&str] = &[$(stringify!($slot)),*];
    };
}

// Slots that files often pack into one image are neighbours, so that it is filtered only once.
slots! {
    /// Multiplies the ambient and the diffuse colour, which is also the base colour.
    DIFFUSE_MAP,
    /// Its alpha multiplies the opacity. It is present only if some texel is see-through.
    OPACITY_MAP,
    /// Multiplies the specular colour, or a dielectric's reflectance at normal incidence.
    SPECULAR_MAP,
    /// Multiplies the emissive colour.
    EMISSIVE_MAP,
    /// A normal in tangent space, whose x and y are scaled by the map's gain.
    NORMAL_MAP,
    /// One channel of this, and of each of the rest, multiplies the value that the slot is named for.
    METALLIC_MAP,
    ROUGHNESS_MAP,
    OCCLUSION_MAP,
    SPECULAR_STRENGTH_MAP,
    TRANSMISSION_MAP,
    THICKNESS_MAP,
    COAT_MAP,
    COAT_ROUGHNESS_MAP,
    /// The clear coat's own normal, as in `NORMAL_MAP`.
    COAT_NORMAL_MAP,
    /// Multiplies the sheen's colour.
    SHEEN_MAP,
    SHEEN_ROUGHNESS_MAP,
}

pub(crate) const MAP_SLOTS: usize = SLOT_NAMES.len();
/// The classic path reads only the slots below this.
pub(crate) const CLASSIC_SLOTS: usize = NORMAL_MAP;
/// The most textures that one material filters. WebGPU lets a shader stage sample 16, and the
/// environment, shadows, occlusion and the depth target need the rest.
pub(crate) const MAX_TEXTURE_UNITS: usize = 10;

/// A bit for each of red, green, blue and alpha that a slot reads. `channel` is its map's.
pub(crate) fn channels_of(slot: usize, channel: u32) -> u8 {
    match slot {
        DIFFUSE_MAP | SPECULAR_MAP | EMISSIVE_MAP | NORMAL_MAP | COAT_NORMAL_MAP | SHEEN_MAP => {
            0b0111
        }
        OPACITY_MAP => 0b1000,
        _ => 1 << channel,
    }
}
