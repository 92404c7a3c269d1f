//! The materials of the random frames. Their flags and maps come from fixed tables, since each mix of
//! those is a shader to compile. All their numbers are random.

use std::sync::Arc;

use crate::backend::tests::dice::Dice;
use crate::frame::*;
use crate::model::slots::*;
use crate::model::{Pbr, Texture, TextureKind, safe_f32};

/// A material's flags, and the slot and the `MAP_` bits of each of its maps.
pub(super) type Recipe = (Flags, &'static [(usize, u32)]);

const CLAMPED: u32 = MAP_CLAMP_U | MAP_CLAMP_V;
const NEAREST: u32 = MAP_NEAREST_MAGNIFIED | MAP_NEAREST_MINIFIED;
const CUT_OUT: Flags = TRANSPARENT | CUTOUT;
const LINEAR_VERTEX_COLORS: Flags = VERTEX_COLORS | LINEAR_COLORS;
const PHYSICAL: Flags = PBR_PATH | MICROFACETS | TEXTURED;
const SHADED: Flags = SHADOWED | OCCLUDED | TONE_MAPPED;

/// For triangles and for strokes, in a frame that has no environment and no passes.
pub(super) const CLASSIC: [&[Recipe]; 2] = [
    &[
        (0, &[]),
        (
            TEXTURED,
            &[(DIFFUSE_MAP, 0), (OPACITY_MAP, CLAMPED), (SPECULAR_MAP, 0), (EMISSIVE_MAP, CLAMPED)],
        ),
        (CULLED | VERTEX_COLORS, &[]),
        (TRANSPARENT | VERTEX_COLORS, &[]),
        (
            TRANSPARENT | TEXTURED,
            &[(DIFFUSE_MAP, CLAMPED), (OPACITY_MAP, 0), (SPECULAR_MAP, CLAMPED), (EMISSIVE_MAP, 0)],
        ),
        (TINT_BACK | HATCH_RISING, &[]),
        (UNLIT | DEPTH_CUE | HATCH_FALLING, &[]),
        (SHOW_DEPTH, &[]),
        (SHOW_NORMALS, &[]),
        (TRANSPARENT | SHOW_OVERDRAW, &[]),
    ],
    &[
        (LIT_POINTS | VERTEX_COLORS, &[]),
        (UNLIT | SILHOUETTE, &[]),
        (UNLIT | VERTEX_COLORS | DEPTH_CUE, &[]),
        (UNLIT | TRANSPARENT | VERTEX_COLORS, &[]),
        (UNLIT | TRANSPARENT | DASHED | OVERLAY, &[]),
    ],
];

/// What a full frame has besides.
pub(super) const FURTHER: [&[Recipe]; 2] = [
    &[
        (
            PHYSICAL | SHADED | LINEAR_VERTEX_COLORS | VERTEX_EXTRAS | COAT,
            &[
                (DIFFUSE_MAP, MAP_LINEAR),
                (NORMAL_MAP, MAP_MIRROR_U),
                (METALLIC_MAP, MAP_NEAREST_LEVEL),
                (ROUGHNESS_MAP, MAP_SHARED),
                (OCCLUSION_MAP, MAP_SECOND_UV),
                (COAT_MAP, MAP_CLAMP_U | MAP_MIRROR_V),
                (COAT_ROUGHNESS_MAP, MAP_SHARED),
                (COAT_NORMAL_MAP, MAP_FINEST_LEVEL),
            ],
        ),
        (
            PHYSICAL | SHADED | CUT_OUT | VERTEX_EXTRAS | SHEEN | DEPTH_CUE,
            &[
                (DIFFUSE_MAP, MAP_LINEAR | MAP_SECOND_UV),
                (OPACITY_MAP, MAP_SHARED),
                (SPECULAR_MAP, MAP_LINEAR | MAP_NEAREST_MINIFIED),
                (EMISSIVE_MAP, MAP_LINEAR | MAP_NEAREST_MAGNIFIED),
                (SPECULAR_STRENGTH_MAP, MAP_CLAMP_V),
                (SHEEN_MAP, MAP_LINEAR),
                (SHEEN_ROUGHNESS_MAP, MAP_SHARED),
            ],
        ),
        (
            PHYSICAL | SHADOWED | TRANSPARENT | TRANSMISSIVE | TINT_BACK,
            &[(TRANSMISSION_MAP, 0), (THICKNESS_MAP, MAP_MIRROR_U | MAP_MIRROR_V)],
        ),
        (PBR_PATH | SHADED | VERTEX_COLORS, &[]),
        (
            TEXTURED | SHADED,
            &[
                (DIFFUSE_MAP, MAP_LINEAR | NEAREST | MAP_NEAREST_LEVEL | MAP_MIRROR_V),
                (EMISSIVE_MAP, MAP_FINEST_LEVEL | MAP_MIRROR_U),
            ],
        ),
        (CUT_OUT | LINEAR_VERTEX_COLORS | SHADED, &[]),
    ],
    &[
        (UNLIT | OCCLUDED | CUT_OUT | VERTEX_COLORS, &[]),
        (LIT_POINTS | OCCLUDED | TONE_MAPPED, &[]),
    ],
];

/// Noise of each kind, in the order that [`random_map`] counts on. They follow the model's own.
pub(super) fn random_textures(dice: &mut Dice) -> [Arc<Texture>; 2] {
    [(TextureKind::Color, 16, 8), (TextureKind::Data, 13, 7)].map(|(kind, width, height)| {
        let texels = (0..width * height).map(|_| dice.below(u32::MAX).to_le_bytes()).collect();
        Arc::new(Texture::new(kind, width, height, texels))
    })
}

/// `first_noise` is the place of the first of the [`random_textures`].
fn random_map(dice: &mut Dice, (slot, modes): (usize, u32), first_noise: u32) -> Map {
    let [u_row, v_row] = [(); 2].map(|()| dice.vector().to_array().map(safe_f32));
    let texture = match slot {
        _ if modes & MAP_LINEAR != 0 => first_noise,
        CLASSIC_SLOTS.. => first_noise + 1,
        _ => 0,
    };
    Map { u_row, v_row, texture, modes, base: 0.125, gain: 0.75, ..Map::NONE }
}

/// With an alpha cut-off.
fn random_pbr(dice: &mut Dice) -> (Pbr, f32) {
    let mut share = || dice.pick(&[0.0, 0.05, 0.4, 0.8, 1.0]);
    // Where these scale a term away, its maps are not seen. So they seldom do.
    let mut most = || 1.0 - share() * share();
    let pbr = Pbr {
        metallic: 1.0 - most(),
        specular_strength: most(),
        transmission: most(),
        coat: most(),
        roughness: share(),
        coat_roughness: share(),
        sheen_roughness: share(),
        ..Pbr::default()
    };
    let cutoff = share() / 2.0;
    (
        Pbr { absorption: dice.color().map(|channel| 4.0 * channel), sheen: dice.color(), ..pbr },
        cutoff,
    )
}

pub(super) fn random_material(
    dice: &mut Dice,
    (flags, maps): Recipe,
    is_glossy: bool,
    first_noise: u32,
) -> Material {
    let mut material = Material {
        ambient: dice.color(),
        specular: if is_glossy { dice.color() } else { [0.0; 3] },
        emissive: dice.color().map(|channel| channel / 8.0),
        opacity: dice.pick(&[0.0, 0.3, 0.7, 0.7, 1.0, 1.0]),
        shininess: dice.pick(&[0.0, 1.0, 32.0, 10_000.0]),
        width: dice.pick(&[0.5, 1.0, 1.0, 2.5, 2.5, 6.0, 32.0]),
        flags,
        ..Material::plain([0.0; 3])
    };
    (material.pbr, material.alpha_cutoff) = random_pbr(dice);
    material.diffuse = dice.color();
    for &(slot, modes) in maps {
        let map = match modes {
            MAP_SHARED => {
                Map { modes: material.maps[slot - 1].modes | modes, ..material.maps[slot - 1] }
            }
            _ => random_map(dice, (slot, modes), first_noise),
        };
        material.maps[slot] = Map { channel: dice.below(4), ..map };
    }
    material
}
