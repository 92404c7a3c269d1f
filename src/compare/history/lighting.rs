//! How a triangle is lit at one pixel: its material, its texels, each light, and the lighting formula
//! as a sum of products with this pixel's numbers.

use serde::Serialize;

use super::formula::{Term, terms};
use crate::frame::{
    MAP_LINEAR, MAP_SECOND_UV, PAINT_PBR, PAINT_PER_PIXEL, PAINT_SKY, PAINT_TONE_MAPPED,
    PAINT_UNLIT,
};
use crate::model::slots::SLOT_NAMES;
use crate::stages::interpolate::Facet;
use crate::stages::light::{incident, reflection, sight_line};
use crate::stages::material::{Resolved, resolve_material};
use crate::stages::point::{Point, point_at};
use crate::stages::primitive::{Interpolated, Primitive, pixel_centre};
use crate::stages::shadowing::Shadowing;
use crate::stages::texture::{Texels, level_of_detail};
use crate::stages::vector::V3;

/// Vectors are in view space and of unit length, and colours are linear.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Lighting {
    /// `phong`, `pbr`, `unlit` or `sky`.
    pub model: &'static str,
    /// After the normal map.
    pub normal: [f32; 3],
    pub to_eye: [f32; 3],
    /// After its maps and the vertex colour.
    pub material: Material,
    pub texels: Vec<Texel>,
    pub lights: Vec<Light>,
    /// The share of the light from all around that other surfaces let through.
    pub occlusion: f32,
    /// They add up to the light that leaves the point.
    pub terms: Vec<Term>,
    /// What that light is multiplied by, and whether Khronos PBR Neutral is then applied.
    pub exposure: f32,
    pub tone_mapped: bool,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Material {
    /// The base colour, which is Phong's diffuse colour.
    pub base: [f32; 3],
    pub emissive: [f32; 3],
    pub alpha: f32,
    /// Phong's model has these two, and the physical one the next two.
    pub specular: Option<[f32; 3]>,
    pub shininess: Option<f32>,
    pub metallic: Option<f32>,
    pub roughness: Option<f32>,
}

/// What one of the material's maps gives.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Texel {
    /// Such as `diffuse` or `coat_normal`.
    pub map: String,
    pub uv: [f32; 2],
    pub mipmap_level: f32,
    /// From 0 to 1. Colours are in sRGB as stored, unless `decoded` says that they are linear.
    pub value: [f32; 4],
    pub decoded: bool,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Light {
    pub to_light: [f32; 3],
    /// As it arrives, after distance and cone but before shadows.
    pub color: [f32; 3],
    /// The share that shadows let through.
    pub visibility: f32,
    pub n_dot_l: f32,
    pub n_dot_h: f32,
    pub r_dot_v: f32,
}

/// A triangle at the centre of one pixel, as the stages find it.
pub(super) struct ShadingPoint<'a> {
    pub primitive: Primitive<'a>,
    pub pixel: [u32; 2],
    pub facet: Facet<f32>,
    pub weights: V3<f32>,
    pub point: Point<f32>,
    pub texels: Texels<f32>,
    pub material: Resolved<f32>,
    pub shadowing: Shadowing<'a, f32>,
    pub to_eye: V3<f32>,
}

impl<'a> ShadingPoint<'a> {
    fn new(primitive: Primitive<'a>, pixel: [u32; 2]) -> Self {
        let (frame, paint, centre) = (primitive.frame, primitive.paint(), pixel_centre(pixel));
        let Interpolated { facet, weights, footprints } = primitive.interpolate(pixel);
        let texels = primitive.texels(&footprints);
        let point = point_at(paint, &facet, primitive.extras().as_ref(), weights);
        let mut material = resolve_material(paint, &point, &texels);
        if !paint.has(PAINT_PER_PIXEL) {
            material.normal = point.normal_view;
        }
        let shadowing = Shadowing::at(frame, paint, point.position_view, point.normal_view, centre);
        let to_eye = sight_line(&frame.globals, centre).unit();
        Self { primitive, pixel, facet, weights, point, texels, material, shadowing, to_eye }
    }

    fn texels(&self) -> Vec<Texel> {
        let (frame, paint) = (self.primitive.frame, self.primitive.paint());
        let footprints = self.primitive.interpolate(self.pixel).footprints;
        let used = paint.maps.iter().enumerate().filter(|(_, map)| map.is_used());
        used.map(|(slot, map)| {
            let footprint = &footprints[usize::from(map.has(MAP_SECOND_UV))];
            let texture = &frame.textures[map.texture as usize];
            let size = [texture.width as f32, texture.height as f32];
            Texel {
                map: SLOT_NAMES[slot].trim_end_matches("_MAP").to_lowercase(),
                uv: footprint.uv,
                mipmap_level: level_of_detail(map, size, footprint),
                value: self.texels[slot].to_array(),
                decoded: map.has(MAP_LINEAR),
            }
        })
        .collect()
    }

    fn lights(&self) -> Vec<Light> {
        let (globals, normal) = (&self.primitive.frame.globals, self.material.normal);
        let lights = globals.lights[..globals.light_count as usize].iter().enumerate();
        lights
            .map(|(index, light)| {
                let (to_light, color) = incident(light, self.point.position_view);
                let n_dot_l = normal.dot(to_light);
                Light {
                    to_light: to_light.to_array(),
                    color: color.to_array(),
                    visibility: self.shadowing.visibility(index),
                    n_dot_l,
                    n_dot_h: normal.dot((to_light + self.to_eye).unit()),
                    r_dot_v: reflection(normal, to_light, n_dot_l).dot(self.to_eye),
                }
            })
            .collect()
    }
}

impl Lighting {
    /// For a triangle.
    pub(super) fn of(primitive: Primitive, pixel: [u32; 2]) -> Self {
        let (globals, paint) = (&primitive.frame.globals, primitive.paint());
        let at = ShadingPoint::new(primitive, pixel);
        let models = [(PAINT_SKY, "sky"), (PAINT_UNLIT, "unlit"), (PAINT_PBR, "pbr")];
        let model = models.into_iter().find(|it| paint.has(it.0)).map_or("phong", |it| it.1);
        let (phong, pbr, material) = (model == "phong", model == "pbr", &at.material);
        Self {
            model,
            normal: material.normal.to_array(),
            to_eye: at.to_eye.to_array(),
            material: Material {
                base: material.base.to_array(),
                emissive: material.emissive.to_array(),
                alpha: material.alpha,
                specular: phong.then(|| material.specular.to_array()),
                shininess: phong.then_some(paint.shininess),
                metallic: pbr.then_some(material.metallic),
                roughness: pbr.then_some(material.roughness),
            },
            texels: at.texels(),
            lights: if phong || pbr { at.lights() } else { Vec::new() },
            occlusion: at.shadowing.occlusion,
            terms: terms(&at),
            exposure: if paint.has(PAINT_TONE_MAPPED) { globals.exposure } else { 1.0 },
            tone_mapped: paint.has(PAINT_TONE_MAPPED) && globals.neutral != 0,
        }
    }
}
