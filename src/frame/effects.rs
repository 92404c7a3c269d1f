//! What shading must know to read the results of the passes. Twin: `shaders/common/effects.wgsl`.

use bytemuck::{Pod, Zeroable};

use crate::constants::shared_constants;

pub(crate) const MAX_LIGHTS: usize = 32;

shared_constants! { EFFECT_CONSTANTS, u32:
    /// The light stands for part of the sky, and so is dimmed by ambient occlusion.
    SHADOW_FILL = 1;
    /// One orthographic map.
    SHADOW_PARALLEL = 2;
    /// One perspective map.
    SHADOW_FRUSTUM = 3;
    /// Six perspective maps, one below the other: along +x, -x, +y, -y, +z and -z.
    SHADOW_CUBE = 4;

    /// A texel looks for its horizon in so many directions, with so many taps in each.
    OCCLUSION_DIRECTIONS = 8;
    OCCLUSION_STEPS = 6;
    GROUND_DIRECTIONS = 12;
    GROUND_STEPS = 20;
    /// The taps that follow those, spread over a disc of `DISC_RADIUS`.
    DISC_TAPS = 24;
    DISC_RADIUS = 1024;
}

/// All zero where the frame has no passes.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(crate) struct Effects {
    /// In view space, the line of sight of the pixel (x, y) meets the plane z = 0 at
    /// `(x * [0] + [1], y * [2] + [3])`.
    pub sight_origin: [f32; 4],
    pub occlusion: Occlusion,
    pub ground: Ground,
    /// One for each of `Globals::lights`.
    pub shadows: [Shadow; MAX_LIGHTS],
}

/// Where a light's shadow map is, and how it was projected.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(crate) struct Shadow {
    /// The rows of a rigid motion, to x across the map, y down it and z away from the light.
    pub light_from_view: [[f32; 4]; 3],
    /// One of the `SHADOW_` constants, or 0 if the light reaches everything.
    pub kind: u32,
    /// The map's first word in `Image::ShadowMaps`, and the texels along its side.
    pub start: u32,
    pub side: u32,
    /// Texels for each unit of x and y; in perspective, of x / z and y / z.
    pub scale: f32,
    /// Depth is `t * [0] + [1]`, where `t` is z; in perspective, 1 / z.
    pub depth: [f32; 2],
    /// On the ground, the penumbra's radius in texels for each unit of depth up to the caster.
    pub spread: f32,
    pub padding: u32,
}

/// How `Image::Occlusion` is made and read.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(crate) struct Occlusion {
    /// Distance is `(depth * [0] + [1]) / (depth * [2] + [3])`.
    pub distance_from_depth: [f32; 4],
    pub size: [u32; 2],
    pub texels_per_pixel: [f32; 2],
    /// At distance `d`, a texel is `d * [0] + [1]` wide.
    pub texel: [f32; 2],
    /// Added to distances along the view axis, so that they are above zero in a parallel view too.
    pub shift: f32,
    /// Texels whose distances differ by this many widths belong to different surfaces.
    pub tolerance: f32,
    /// What lies more than this many widths from a point does not occlude it.
    pub range: f32,
    /// The limit on a surface's slope. At 0 all face the eye, as the points of a cloud do.
    pub steepest: f32,
    pub strength: f32,
    pub padding: u32,
}

/// How `Image::Ground` is made and read. It is made in a view from straight above, whose origin is
/// the middle of the ground.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(crate) struct Ground {
    /// The rows of a projective map from (x, y, 1) in pixels. The fourth column is unused.
    pub texel_from_pixel: [[f32; 4]; 3],
    /// The left, top, right and bottom of the pixels that can show it; the last two lie outside.
    pub bounds: [u32; 4],
    /// Height in texels is `depth * [0] + [1]` in the map from above, and `depth * [2] + [3]` in
    /// the one from below.
    pub height_from_depth: [f32; 4],
    /// Texels along its side; 0 if there is no ground.
    pub side: u32,
    /// The first word of the map from above in `Image::ShadowMaps`. The one from below follows it.
    pub heights_start: u32,
    /// A texel's width.
    pub texel: f32,
    /// The light that falls on it from all around, and so casts no shadow.
    pub open_light: f32,
    /// 1 if the model occludes that light, and so has height maps.
    pub occluded: u32,
    pub padding: u32,
    pub more_padding: [u32; 2],
}

impl Ground {
    #[inline(always)]
    pub(crate) fn is_shown(&self) -> bool {
        self.side != 0
    }
}
