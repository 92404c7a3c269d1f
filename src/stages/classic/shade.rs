//! The parts of `Primitive::shade`, which gives a point of a surface its colour. Flat, Gouraud and
//! Phong shading differ only in where the light is worked out: `light_corners` and `light_at`.
//! Twin: `shaders/classic/shade.wgsl`.

use super::interpolate::{Facet, Surface, facing_normal, weigh};
use super::light::{Illumination, illuminate, toward_eye, view_direction};
use super::srgb::decode_srgb;
use super::texture::{Texels, apply_map};
use crate::frame::*;
use crate::stages::math::{Lanes, V3};

/// The diffuse and the specular light at a triangle's three corners.
pub(crate) type CornerLight<L> = [[V3<L>; 3]; 2];

/// The light that is worked out once for a whole triangle.
#[inline(always)]
pub(crate) fn light_corners<L: Lanes>(
    globals: &Globals,
    material: &Material,
    facet: &Facet<L>,
) -> Option<CornerLight<L>> {
    let centre = weigh(V3::splat(facet.side.broadcast(1.0 / 3.0)), &facet.position_view);
    let points: &[V3<L>] = match globals.shading {
        SHADING_FLAT => &[centre],               // Light the face's centre.
        SHADING_GOURAUD => &facet.position_view, // Light the corners (Gouraud, 1971).
        _ => return None,                        // Phong shading lights each pixel instead.
    };
    let [mut diffuse, mut specular] = [[centre; 3]; 2];
    for (corner, &point) in points.iter().enumerate() {
        let normal = facing_normal(facet.normal_view[corner], facet.side);
        let light = illuminate(globals, material, point, normal, toward_eye(globals, point));
        // Flat shading has only one point, whose light thus goes to all three corners.
        diffuse[corner..].fill(light.diffuse);
        specular[corner..].fill(light.specular);
    }
    Some([diffuse, specular])
}

/// The light at the point that has these weights, and is seen at `pixel`.
pub(crate) fn light_at(
    globals: &Globals,
    material: &Material,
    facet: &Facet<f32>,
    weights: V3<f32>,
    &Surface { position_view, normal_view, .. }: &Surface<f32>,
    pixel: [f32; 2],
) -> Illumination<f32> {
    let to_eye = view_direction(globals, pixel);
    match light_corners(globals, material, facet) {
        // Flat and Gouraud shading: light, and then interpolate.
        Some([diffuse, specular]) => {
            Illumination { diffuse: weigh(weights, &diffuse), specular: weigh(weights, &specular) }
        }
        // Phong shading (Phong, 1975): interpolate, and then light.
        None => illuminate(globals, material, position_view, normal_view, to_eye),
    }
}

/// The four terms of Phong's model: a material's colours, or the light that leaves it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Terms<L> {
    pub ambient: V3<L>,
    pub diffuse: V3<L>,
    pub specular: V3<L>,
    pub emissive: V3<L>,
}

impl<L: Lanes> Terms<L> {
    #[inline(always)]
    pub(crate) fn sum(&self) -> V3<L> {
        (self.ambient + self.emissive) + (self.diffuse + self.specular)
    }
}

/// A material's colours at one point, after its textures and the vertex colour.
#[inline(always)]
pub(crate) fn material_colors<L: Lanes>(
    material: &Material,
    vertex_color: V3<L>,
    texels: Option<&Texels<L>>,
    light: &Illumination<L>,
) -> Terms<L> {
    let mut tint = vertex_tint(material, vertex_color);
    let mut specular = V3::broadcast(tint.x, &material.specular);
    let mut emissive = V3::broadcast(tint.x, &material.emissive);
    if let Some(texels) = texels {
        tint = apply_map(tint, material, DIFFUSE_MAP, texels);
        emissive = apply_map(emissive, material, EMISSIVE_MAP, texels);
        // Away from a highlight, this map would only be multiplied by zero.
        if light.has_highlight() {
            specular = apply_map(specular, material, SPECULAR_MAP, texels);
        }
    }
    Terms { ambient: tint * material.ambient, diffuse: tint * material.diffuse, specular, emissive }
}

/// What the vertex colour multiplies the material's by.
#[inline(always)]
pub(crate) fn vertex_tint<L: Lanes>(material: &Material, color: V3<L>) -> V3<L> {
    match material.has(VERTEX_COLORS) {
        true if material.has(LINEAR_COLORS) => color,
        true => decode_srgb(color),
        false => V3::splat(color.x.broadcast(1.0)),
    }
}

/// Multiplies each of the material's colours by the light of its kind.
#[inline(always)]
pub(crate) fn apply_light<L: Lanes>(
    globals: &Globals,
    material: &Material,
    colors: Terms<L>,
    light: &Illumination<L>,
) -> Terms<L> {
    if material.has(UNLIT) {
        let none = V3::splat(colors.diffuse.x.broadcast(0.0));
        return Terms { ambient: none, specular: none, ..colors };
    }
    Terms {
        ambient: colors.ambient * globals.ambient,
        diffuse: colors.diffuse * light.diffuse,
        specular: colors.specular * light.specular,
        emissive: colors.emissive,
    }
}

/// A surface's alpha, after its vertex colour and its texture. A cut-out's is 0 or 1.
#[inline(always)]
pub(crate) fn opacity<L: Lanes>(
    material: &Material,
    vertex_alpha: L,
    texels: Option<&Texels<L>>,
) -> L {
    let (mut alpha, map) = (vertex_alpha.broadcast(material.opacity), &material.maps[OPACITY_MAP]);
    if material.has(VERTEX_COLORS) {
        alpha = alpha * vertex_alpha;
    }
    if let Some(texels) = texels.filter(|_| map.is_used()) {
        alpha = alpha * (texels[OPACITY_MAP].alpha * map.gain + map.base);
    }
    if material.has(CUTOUT) {
        L::select(alpha.below(material.alpha_cutoff), 0.0, 1.0)
    } else {
        alpha
    }
}
