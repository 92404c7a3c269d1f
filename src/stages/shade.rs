//! Gives a point of a surface its colour, from its material, its textures, the light on it and the
//! display options. Twin: `shaders/shade.wgsl`.

use super::curves::decode_srgb;
use super::lanes::{Ints, Lanes};
use super::light::Illumination;
use super::texture::Texels;
use super::tone::tone_map;
use super::vector::{Rgba, V3};
use crate::frame::{
    Globals, MAP_LINEAR, PAINT_CUTOUT, PAINT_DEPTH_CUE, PAINT_HATCH_FALLING, PAINT_HATCH_RISING,
    PAINT_LINEAR_COLORS, PAINT_OCCLUDED, PAINT_SHOW_DEPTH, PAINT_SHOW_NORMALS, PAINT_SHOW_OVERDRAW,
    PAINT_TEXTURED, PAINT_TINT_BACK, PAINT_TONE_MAPPED, PAINT_TRANSPARENT, PAINT_UNLIT,
    PAINT_VERTEX_COLORS, Paint,
};
use crate::model::slots::{DIFFUSE_MAP, EMISSIVE_MAP, OPACITY_MAP, SPECULAR_MAP};

pub(crate) const BACK_FACE_TINT: [f32; 3] = [0.85, 0.1, 0.35];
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
    /// The share of the ambient light that arrives. Read only if the paint has `PAINT_OCCLUDED`.
    pub occlusion: L,
    /// The vertex colour, in sRGB unless the paint has `PAINT_LINEAR_COLORS`.
    pub color: Rgba<L>,
}

/// A colour, and the linear terms that were added up for it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shaded<L: Lanes> {
    pub ambient: V3<L>,
    pub diffuse: V3<L>,
    pub specular: V3<L>,
    pub emissive: V3<L>,
    /// Linear, with premultiplied alpha.
    pub color: Rgba<L>,
    /// See [`super::blend::Fragment::tint`].
    pub tint: L::Ints,
}

/// What the vertex colour multiplies the material's by.
#[inline(always)]
pub(crate) fn vertex_tint<L: Lanes>(paint: &Paint, color: V3<L>) -> V3<L> {
    if !paint.has(PAINT_VERTEX_COLORS) {
        V3::grey(color.x.all(1.0))
    } else if paint.has(PAINT_LINEAR_COLORS) {
        color
    } else {
        decode_srgb(color)
    }
}

/// `color`, times the colour of a slot's texel if the slot is used.
#[inline(always)]
pub(crate) fn apply_map<L: Lanes>(
    color: V3<L>,
    paint: &Paint,
    slot: usize,
    texels: &Texels<L>,
) -> V3<L> {
    let (map, like) = (&paint.maps[slot], color.x);
    if !map.is_used() {
        return color;
    }
    let linear = if map.has(MAP_LINEAR) { texels[slot].rgb } else { decode_srgb(texels[slot].rgb) };
    color * (linear.scale(like.all(map.gain)) + V3::grey(like.all(map.base)))
}

/// A surface's alpha, from that of its vertex colour and of its opacity map's texel. Each is read
/// only if the paint has it.
#[inline(always)]
pub(crate) fn opacity<L: Lanes>(paint: &Paint, vertex_alpha: L, texel_alpha: L) -> L {
    let (mut alpha, map) = (vertex_alpha.all(paint.opacity), &paint.maps[OPACITY_MAP]);
    if paint.has(PAINT_VERTEX_COLORS) {
        alpha = alpha * vertex_alpha;
    }
    if paint.has(PAINT_TEXTURED) && map.is_used() {
        alpha = alpha * (texel_alpha * map.gain + map.base);
    }
    if paint.has(PAINT_CUTOUT) {
        let is_hole = alpha.all(paint.pbr.alpha_cutoff).above(alpha);
        alpha = L::choose(is_hole, alpha.all(0.0), alpha.all(1.0));
    }
    alpha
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
    distance: L,
    normal_view: V3<L>,
    pixel: [L; 2],
    mut color: V3<L>,
) -> V3<L> {
    let like = color.x;
    let remoteness = ((distance - globals.cue_start) * globals.cue_scale).within(0.0, 1.0);
    if paint.has(PAINT_HATCH_RISING | PAINT_HATCH_FALLING) {
        let down = if paint.has(PAINT_HATCH_RISING) { pixel[1] } else { -pixel[1] };
        color = V3::choose(in_stripe(pixel[0] + down, 2.0), color.scale(like.all(0.25)), color);
    }
    if paint.has(PAINT_SHOW_DEPTH) {
        color = decode_srgb(V3::grey(-remoteness + 1.0));
    }
    if paint.has(PAINT_SHOW_NORMALS) {
        color = decode_srgb((normal_view + V3::grey(like.all(1.0))).scale(like.all(0.5)));
    }
    if paint.has(PAINT_DEPTH_CUE) {
        let haze = V3::all(like, &globals.cue_color);
        color = color.saturate().lerp(haze, remoteness * globals.cue_strength);
    }
    color
}

/// Makes a fragment's colour, linear and premultiplied, of the light that leaves a point.
#[inline(always)]
pub(crate) fn finish<L: Lanes>(
    globals: &Globals,
    paint: &Paint,
    distance: L,
    normal_view: V3<L>,
    pixel: [L; 2],
    lit: V3<L>,
    alpha: L,
) -> Rgba<L> {
    let toned = if paint.has(PAINT_TONE_MAPPED) { tone_map(globals, lit) } else { lit };
    let rgb = restyle(globals, paint, distance, normal_view, pixel, toned).saturate();
    if !paint.has(PAINT_TRANSPARENT) {
        Rgba { rgb, alpha: alpha.all(1.0) }
    } else if paint.has(PAINT_SHOW_OVERDRAW) {
        Rgba::all(alpha, &OVERDRAW_HEAT)
    } else {
        // Less than half of an 8-bit step is a hole, which also leaves depth alone.
        let alpha = L::choose(alpha.exceeds(1.0 / 512.0), alpha.within(0.0, 1.0), alpha.all(0.0));
        Rgba { rgb: rgb.scale(alpha), alpha }
    }
}

/// The classic path. `pixel` is the pixel's centre, which anchors hatching.
#[inline(always)]
pub(crate) fn shade<L: Lanes>(
    globals: &Globals,
    paint: &Paint,
    surface: &Surface<L>,
    texels: Option<&Texels<L>>,
    pixel: [L; 2],
) -> Shaded<L> {
    let like = surface.side;
    let mut ambient = V3::all(like, &paint.ambient);
    let mut diffuse = V3::all(like, &paint.diffuse);
    let mut specular = V3::all(like, &paint.specular);
    let mut emissive = V3::all(like, &paint.emissive);
    let mut texel_alpha = like;
    if paint.has(PAINT_VERTEX_COLORS | PAINT_TEXTURED) {
        let mut tint = vertex_tint(paint, surface.color.rgb);
        if let Some(texels) = texels {
            tint = apply_map(tint, paint, DIFFUSE_MAP, texels);
            if surface.light.has_highlight() {
                specular = apply_map(specular, paint, SPECULAR_MAP, texels);
            }
            emissive = apply_map(emissive, paint, EMISSIVE_MAP, texels);
            texel_alpha = texels[OPACITY_MAP].alpha;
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
    if paint.has(PAINT_OCCLUDED) {
        // Without light, as on the points of a cloud, the whole colour stands for the ambient term.
        let term = if paint.has(PAINT_UNLIT) { &mut diffuse } else { &mut ambient };
        *term = term.scale(surface.occlusion);
    }
    let lit = (ambient + emissive) + (diffuse + specular);
    let alpha = opacity(paint, surface.color.alpha, texel_alpha);
    let color = finish(globals, paint, surface.distance, surface.normal_view, pixel, lit, alpha);
    Shaded { ambient, diffuse, specular, emissive, color, tint: like.bits().all(0) }
}
