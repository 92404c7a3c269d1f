//! Gives a point of a surface its colour, from its material, its textures, the light on it and the
//! display options. Twin: `shaders/shade.wgsl`.

use super::curves::decode_srgb;
use super::lanes::Lanes;
use super::light::Illumination;
use super::texture::{Footprint, sample_map};
use super::vector::{Rgba, V3};
use crate::frame::{
    DIFFUSE_MAP, EMISSIVE_MAP, Globals, Map, NO_TEXTURE, OPACITY_MAP, PAINT_DEPTH_CUE,
    PAINT_HATCH_FALLING, PAINT_HATCH_RISING, PAINT_SHOW_DEPTH, PAINT_SHOW_NORMALS,
    PAINT_SHOW_OVERDRAW, PAINT_TEXTURED, PAINT_TINT_BACK, PAINT_TRANSPARENT, PAINT_UNLIT,
    PAINT_VERTEX_COLORS, Paint, SPECULAR_MAP,
};
use crate::model::Texture;

const BACK_FACE_TINT: [f32; 3] = [0.85, 0.1, 0.35];
/// Premultiplied, and far brighter than its alpha, so layers pile up from red by yellow to white.
const OVERDRAW_HEAT: [f32; 4] = [0.26, 0.075, 0.02, 0.03];

/// One point of a triangle or a stroke.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Surface<L> {
    /// Along the view axis.
    pub distance: L,
    /// Of unit length, and on the side that is seen.
    pub normal_view: V3<L>,
    /// 1 if the front is seen, else -1.
    pub side: L,
    pub light: Illumination<L>,
    /// The vertex colour, in sRGB.
    pub color: Rgba<L>,
}

/// What a paint's maps hold at one point, still in sRGB, indexed by the `_MAP` constants.
/// Entries for maps without a texture are not read.
pub(crate) type Texels<L> = [Rgba<L>; 4];

/// A colour, and the linear terms that were added up for it.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "pixel history reads the terms"))]
pub(crate) struct Shaded<L> {
    pub ambient: V3<L>,
    pub diffuse: V3<L>,
    pub specular: V3<L>,
    pub emissive: V3<L>,
    /// Linear, with premultiplied alpha.
    pub color: Rgba<L>,
}

/// `None` for a paint without textures.
#[inline(always)]
pub(crate) fn sample_maps<L: Lanes>(
    textures: &[Texture],
    paint: &Paint,
    footprint: &Footprint<L>,
) -> Option<Texels<L>> {
    if !paint.has(PAINT_TEXTURED) {
        return None;
    }
    let mut texels = [Rgba::all(footprint.uv[0], &[1.0; 4]); 4];
    for (texel, map) in texels.iter_mut().zip(&paint.maps) {
        if map.texture != NO_TEXTURE {
            *texel = sample_map(textures, map, footprint);
        }
    }
    Some(texels)
}

#[inline(always)]
fn apply_map<L: Lanes>(color: V3<L>, map: &Map, texel: &Rgba<L>) -> V3<L> {
    if map.texture == NO_TEXTURE {
        return color;
    }
    let like = color.x;
    color * (decode_srgb(texel.rgb).scale(like.all(map.gain)) + V3::grey(like.all(map.base)))
}

/// Whether a place lies in the first `length` pixels of a pattern that repeats every eight.
#[inline(always)]
pub(crate) fn in_stripe<L: Lanes>(place: L, length: f32) -> L::Mask {
    let eighths = place * 0.125;
    place.all(length / 8.0).above(eighths - eighths.round_down())
}

/// Applies the options that restyle a lit colour.
#[inline(always)]
fn restyle<L: Lanes>(
    globals: &Globals,
    paint: &Paint,
    surface: &Surface<L>,
    pixel: [L; 2],
    mut color: V3<L>,
) -> V3<L> {
    let like = color.x;
    let remoteness = ((surface.distance - globals.cue_start) * globals.cue_scale).within(0.0, 1.0);
    if paint.has(PAINT_HATCH_RISING | PAINT_HATCH_FALLING) {
        let down = if paint.has(PAINT_HATCH_RISING) { pixel[1] } else { -pixel[1] };
        color = V3::choose(in_stripe(pixel[0] + down, 2.0), color.scale(like.all(0.25)), color);
    }
    if paint.has(PAINT_SHOW_DEPTH) {
        color = decode_srgb(V3::grey(-remoteness + 1.0));
    }
    if paint.has(PAINT_SHOW_NORMALS) {
        color = decode_srgb((surface.normal_view + V3::grey(like.all(1.0))).scale(like.all(0.5)));
    }
    if paint.has(PAINT_DEPTH_CUE) {
        let haze = V3::all(like, &globals.cue_color);
        color = color.saturate().lerp(haze, remoteness * globals.cue_strength);
    }
    color
}

/// `pixel` is the pixel's centre, which anchors hatching.
#[inline(always)]
pub(crate) fn shade<L: Lanes>(
    globals: &Globals,
    paint: &Paint,
    surface: &Surface<L>,
    texels: &Option<Texels<L>>,
    pixel: [L; 2],
) -> Shaded<L> {
    let like = surface.side;
    let mut ambient = V3::all(like, &paint.ambient);
    let mut diffuse = V3::all(like, &paint.diffuse);
    let mut specular = V3::all(like, &paint.specular);
    let mut emissive = V3::all(like, &paint.emissive);
    let mut alpha = like.all(paint.opacity);
    if paint.has(PAINT_VERTEX_COLORS | PAINT_TEXTURED) {
        let mut tint = V3::grey(like.all(1.0));
        if paint.has(PAINT_VERTEX_COLORS) {
            (tint, alpha) = (decode_srgb(surface.color.rgb), alpha * surface.color.alpha);
        }
        if let Some(texels) = texels {
            let [diffuse_at, opacity_at, specular_at, emissive_at] = [
                DIFFUSE_MAP as usize,
                OPACITY_MAP as usize,
                SPECULAR_MAP as usize,
                EMISSIVE_MAP as usize,
            ];
            tint = apply_map(tint, &paint.maps[diffuse_at], &texels[diffuse_at]);
            specular = apply_map(specular, &paint.maps[specular_at], &texels[specular_at]);
            emissive = apply_map(emissive, &paint.maps[emissive_at], &texels[emissive_at]);
            let map = &paint.maps[opacity_at];
            if map.texture != NO_TEXTURE {
                alpha = alpha * (texels[opacity_at].alpha * map.gain + map.base);
            }
        }
        (ambient, diffuse) = (ambient * tint, diffuse * tint);
    }
    if paint.has(PAINT_TINT_BACK) {
        let (front, tint) = (surface.side.exceeds(0.0), V3::all(like, &BACK_FACE_TINT));
        (ambient, diffuse) = (V3::choose(front, ambient, tint), V3::choose(front, diffuse, tint));
    }
    if paint.has(PAINT_UNLIT) {
        (ambient, specular) = (V3::grey(like.all(0.0)), V3::grey(like.all(0.0)));
    } else {
        ambient = ambient * V3::all(like, &globals.ambient);
        diffuse = diffuse * surface.light.diffuse;
        specular = specular * surface.light.specular;
    }
    let lit = (ambient + emissive) + (diffuse + specular);
    let rgb = restyle(globals, paint, surface, pixel, lit).saturate();
    let color = if !paint.has(PAINT_TRANSPARENT) {
        Rgba { rgb, alpha: like.all(1.0) }
    } else if paint.has(PAINT_SHOW_OVERDRAW) {
        Rgba::all(like, &OVERDRAW_HEAT)
    } else {
        // Less than half of an 8-bit step is a hole, which also leaves depth alone.
        let alpha = L::choose(alpha.exceeds(1.0 / 512.0), alpha.within(0.0, 1.0), like.all(0.0));
        Rgba { rgb: rgb.scale(alpha), alpha }
    };
    Shaded { ambient, diffuse, specular, emissive, color }
}
