//! A material as it is drawn: the model's own, joined with the display options that apply to it.
//! Twin: `shaders/common/material.wgsl`.

use bytemuck::{Pod, Zeroable};

use super::map::Map;
use crate::constants::shared_constants;
use crate::model::slots::{Flags, MAP_SLOTS, Pbr};

// Bits 48 and up are those of the lobes, in `model::slots`.
shared_constants! { FLAGS, Flags:
    /// Goes through the A-buffer. Without this, alpha is ignored.
    TRANSPARENT = 1 << 0;
    /// Solid where alpha reaches `alpha_cutoff`, and else a hole. Needs `TRANSPARENT`.
    CUTOUT = 1 << 1;
    /// Shows the diffuse colour, plus the emissive one, without light. Lines always do.
    UNLIT = 1 << 2;
    /// Multiplies ambient, diffuse and alpha by the mesh's vertex colours.
    VERTEX_COLORS = 1 << 3;
    /// Decodes a triangle's vertex colours before they are interpolated, and not after.
    LINEAR_COLORS = 1 << 4;
    /// Some entry of `maps` names a texture.
    TEXTURED = 1 << 5;
    /// Drops triangles that face away.
    CULLED = 1 << 6;

    /// Fades toward `StyleValues::cue_color` with distance.
    DEPTH_CUE = 1 << 7;
    /// Gives back faces a warning colour in place of their ambient and diffuse ones.
    TINT_BACK = 1 << 8;
    /// Darkens diagonal stripes, fixed to the screen, that rise to the right, or fall.
    HATCH_RISING = 1 << 9;
    HATCH_FALLING = 1 << 10;
    /// Shows distance as grey, from white at `StyleValues::cue_start` to black at the range's end.
    SHOW_DEPTH = 1 << 11;
    /// Shows the view-space normal `n` as the sRGB colour `(n + 1) / 2`.
    SHOW_NORMALS = 1 << 12;
    /// Adds a step of heat for each layer. Needs `TRANSPARENT`.
    SHOW_OVERDRAW = 1 << 13;
    /// Draws a stroke only while both of its faces lie on one side of it on the screen.
    SILHOUETTE = 1 << 14;
    /// Dashes a stroke in a pattern fixed to the screen. Needs `TRANSPARENT`.
    DASHED = 1 << 15;
    /// Draws a stroke over all else, leaving depth and ids alone. Needs `TRANSPARENT`.
    OVERLAY = 1 << 16;
    /// Lights a stroke by the normal of its start, in Phong's model.
    LIT_POINTS = 1 << 17;
    /// Takes the shadows in `Image::ShadowMaps`; with `SKY`, those on the ground.
    SHADOWED = 1 << 18;
    /// Takes the ambient occlusion in `Image::Occlusion`.
    OCCLUDED = 1 << 19;

    /// Applies `Globals::exposure` and the tone map.
    TONE_MAPPED = 1 << 20;
    /// Shades a triangle by `stages::pbr`. The next three, and the lobes, need this.
    PBR_PATH = 1 << 21;
    /// Reflects by glTF's model and not by Phong's. `specular` is then the dielectric's f0.
    MICROFACETS = 1 << 22;
    /// Reads the mesh's `extras`, for a normal map or the second texture coordinates.
    VERTEX_EXTRAS = 1 << 23;
    /// Shows the panorama toward the pixel, blurred by the roughness, plus the emissive colour.
    SKY = 1 << 24;
}

/// The numbers of the display options, which hold for the whole frame.
/// Twin: `shaders/effects/style.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(crate) struct StyleValues {
    pub cue_color: [f32; 3],
    /// How much of `cue_color` the far end of the range gets, from 0 to 1.
    pub cue_strength: f32,
    /// The range for depth cueing and the depth style: a point at distance `d` along the view
    /// axis is `(d - cue_start) * cue_scale` of the way through it.
    pub cue_start: f32,
    pub cue_scale: f32,
    pub padding: [u32; 2],
}

/// The shaders read it in rows of four words.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
pub(crate) struct Material {
    pub diffuse: [f32; 3],
    pub opacity: f32,
    pub ambient: [f32; 3],
    /// Of a line or a point, in pixels.
    pub width: f32,
    pub specular: [f32; 3],
    /// From 0 to 10,000.
    pub shininess: f32,
    pub emissive: [f32; 3],
    pub alpha_cutoff: f32,
    pub flags: Flags,
    /// Set by [`Material::for_shaders`]: a bit for each slot that has a map, and for each whose map has
    /// `MAP_SHARED`.
    pub used_maps: u32,
    pub shared_maps: u32,
    /// Indexed by the `_MAP` constants.
    pub maps: [Map; MAP_SLOTS],
    pub pbr: Pbr,
}

impl Material {
    /// An opaque, unlit colour; strokes are one pixel wide.
    pub(crate) fn plain(color: [f32; 3]) -> Self {
        Self {
            diffuse: color,
            opacity: 1.0,
            flags: UNLIT,
            width: 1.0,
            pbr: Pbr::default(),
            maps: [Map::NONE; MAP_SLOTS],
            ..Self::zeroed()
        }
    }

    #[cfg(feature = "gpu")]
    pub(crate) fn for_shaders(&self) -> Self {
        let slots = |has: fn(&Map) -> bool| {
            self.maps.iter().rev().fold(0, |bits, map| bits << 1 | u32::from(has(map)))
        };
        let shared_maps = slots(|map| map.has(super::map::MAP_SHARED));
        Self { used_maps: slots(Map::is_used), shared_maps, ..*self }
    }

    /// Whatever a matt material's highlight came to, it would be multiplied by zero.
    #[inline(always)]
    pub(crate) fn is_glossy(&self) -> bool {
        self.specular[0] + self.specular[1] + self.specular[2] > 0.0
    }

    /// Whether any of these is set.
    #[inline(always)]
    pub(crate) fn has(&self, flags: Flags) -> bool {
        self.flags & flags != 0
    }
}
