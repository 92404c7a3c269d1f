//! Says what a pipeline must be able to do, so that all else is left out when it is compiled.
//! Twin: `shaders/common/variant.wgsl`.

use super::constants::*;
use crate::frame::*;

/// The values of the `override` constants, and the few things that need another file of WGSL.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(in crate::backend) struct Variant {
    pub samples: u32,
    pub shading: u32,
    /// The flags, and the maps, that some material has.
    pub used_flags: Flags,
    pub used_maps: u32,
    /// The `MAP_` bits that some map has, and the maps that have `MAP_SHARED`.
    pub used_modes: u32,
    pub shared_maps: u32,
    /// Those of `PBR_PATH`, `MICROFACETS` and `SKY` that every material has.
    pub common_flags: Flags,
    pub light_count: u32,
    /// Bit `n` is set if light `n` has a position, or a highlight.
    pub placed_lights: u32,
    pub shiny_lights: u32,
    /// Bits such as `WHITE_LIGHTS`. Mesa's fragment shaders load each uniform once for each lane,
    /// and these spare them 16 of 38.
    pub traits: u32,
    pub clear_background: bool,
    pub ground: bool,
    pub strokes: bool,
    pub detailed: bool,
    /// Whether the targets of `gpu` have a layer for each of several samples.
    pub layered: bool,
    /// Whether a job of `compute` draws many instances.
    pub instanced: bool,
}

fn bits(flags: impl Iterator<Item = bool>) -> u32 {
    flags.enumerate().fold(0, |bits, (place, set)| bits | u32::from(set) << place)
}

fn is_grey(color: [f32; 3]) -> bool {
    color == [color[0]; 3]
}

fn traits_of(material: &Material) -> u32 {
    (u32::from(is_grey(material.specular)) * WHITE_HIGHLIGHTS)
        | (u32::from(material.ambient == material.diffuse) * AMBIENT_AS_DIFFUSE)
        | (u32::from(material.emissive == [0.0; 3]) * NO_EMISSION)
}

impl Variant {
    /// For rasterizing and resolving, with no more of the materials than these flags.
    pub(in crate::backend) fn plain(globals: &Globals, used_flags: Flags) -> Self {
        Self { samples: globals.samples, used_flags, ..Self::default() }
    }

    /// For finishing pixels.
    pub(in crate::backend) fn resolving(
        globals: &Globals,
        transparent: bool,
        detailed: bool,
    ) -> Self {
        let used_flags = if transparent { TRANSPARENT } else { 0 };
        Self {
            clear_background: globals.background[3] < 1.0,
            ground: globals.effects.ground.is_shown(),
            detailed,
            ..Self::plain(globals, used_flags)
        }
    }

    /// For shading with any of `materials`.
    pub(in crate::backend) fn shading<'a>(
        globals: &Globals,
        shape: Shape,
        materials: impl Iterator<Item = &'a Material>,
    ) -> Self {
        let (mut variant, mut traits) = (Self::plain(globals, 0), !WHITE_LIGHTS);
        variant.common_flags = PBR_PATH | MICROFACETS | SKY;
        for material in materials {
            variant.common_flags &= material.flags;
            traits &= traits_of(material);
            variant.used_flags |= material.flags;
            let Material { used_maps, shared_maps, .. } = material.for_shaders();
            variant.used_maps |= used_maps;
            variant.used_modes |= material.maps.iter().fold(0, |modes, map| modes | map.modes);
            variant.shared_maps |= shared_maps;
        }
        variant.strokes = shape == Shape::Strokes;
        if variant.strokes && variant.used_flags & LIT_POINTS == 0 {
            return variant;
        }
        let lights = globals.lights();
        let white = is_grey(globals.ambient) && lights.iter().all(|light| is_grey(light.color));
        Self {
            traits: traits
                | (u32::from(white) * WHITE_LIGHTS)
                | (u32::from(globals.environment.mirror_cells == 0) * NO_PANORAMA),
            shading: globals.shading,
            light_count: globals.light_count,
            placed_lights: bits(lights.iter().map(|light| light.position[3] != 0.0)),
            shiny_lights: bits(lights.iter().map(|light| light.specular != 0.0)),
            ..variant
        }
    }

    /// The constants for a pipeline, by their names in the shader.
    pub(in crate::backend) fn overrides(&self) -> [(&'static str, f64); 16] {
        [
            ("SHADING", self.shading),
            ("USED_FLAGS_LOW", self.used_flags as u32),
            ("USED_FLAGS_HIGH", (self.used_flags >> 32) as u32),
            ("COMMON_FLAGS_LOW", self.common_flags as u32),
            ("USED_MAPS", self.used_maps),
            ("SHARED_MAPS", self.shared_maps),
            ("USED_MODES", self.used_modes),
            ("LIGHT_COUNT", self.light_count),
            ("PLACED_LIGHTS", self.placed_lights),
            ("SHINY_LIGHTS", self.shiny_lights),
            ("TRAITS", self.traits),
            ("CLEAR_BACKGROUND", self.clear_background.into()),
            ("GROUND", self.ground.into()),
            ("STROKES", self.strokes.into()),
            ("DETAILED", self.detailed.into()),
            ("INSTANCED", self.instanced.into()),
        ]
        .map(|(name, value)| (name, value.into()))
    }
}
