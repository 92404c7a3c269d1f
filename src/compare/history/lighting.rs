//! How a triangle is lit at one pixel: its material, its texels, each light, and the lighting formula
//! as a sum of products with this pixel's numbers.

use serde::Serialize;

use super::formula::{Term, terms};
use super::shading_point::ShadingPoint;
use crate::frame::{self, MAP_LINEAR, MAP_SECOND_UV, MICROFACETS, SKY, SLOTS, TONE_MAPPED, UNLIT};
use crate::stages::classic::light::{incident, reflection};
use crate::stages::classic::texture::{level_of_detail, squared_step};
use crate::stages::effects::occluders::light_visibility;
use crate::stages::pbr::bsdf::Bsdf;

/// Vectors are in view space and of unit length, and colours are linear.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Lighting {
    /// `phong`, `pbr`, `unlit` or `sky`.
    pub model: &'static str,
    /// After the normal map.
    pub normal: [f32; 3],
    pub to_eye: [f32; 3],
    /// After its maps and the vertex colour.
    pub material: MaterialValues,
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
pub(crate) struct MaterialValues {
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

impl ShadingPoint<'_> {
    fn texels(&self) -> Vec<Texel> {
        let (frame, material) = (self.primitive.frame, self.primitive.material());
        let used = material.maps.iter().enumerate().filter(|(_, map)| map.is_used());
        used.map(|(slot, map)| {
            let footprint = &self.footprints[usize::from(map.has(MAP_SECOND_UV))];
            let texture = &frame.textures[map.texture as usize];
            let size = [texture.width as f32, texture.height as f32];
            Texel {
                map: SLOTS[slot].name.trim_end_matches("_MAP").to_lowercase(),
                uv: footprint.uv,
                mipmap_level: level_of_detail(squared_step(size, map, footprint)),
                value: self.texels[slot].to_array(),
                decoded: map.has(MAP_LINEAR),
            }
        })
        .collect()
    }

    fn light(&self, index: usize, light: &frame::Light) -> Light {
        let (to_light, color) = incident(light, self.surface.position_view);
        let Bsdf { normal, to_eye, .. } = self.bsdf;
        let n_dot_l = normal.dot(to_light);
        Light {
            to_light: to_light.to_array(),
            color: color.to_array(),
            visibility: light_visibility(&self.occluders, index),
            n_dot_l,
            n_dot_h: normal.dot((to_light + to_eye).normalize()),
            r_dot_v: reflection(normal, to_light, n_dot_l).dot(to_eye),
        }
    }
}

impl Lighting {
    pub(super) fn of(at: &ShadingPoint) -> Self {
        let (globals, material) = (&at.primitive.frame.globals, at.primitive.material());
        let models = [(SKY, "sky"), (UNLIT, "unlit"), (MICROFACETS, "pbr")];
        let model = models.into_iter().find(|it| material.has(it.0)).map_or("phong", |it| it.1);
        let (phong, pbr, bsdf) = (model == "phong", model == "pbr", &at.bsdf);
        let lights = at.lights().map(|(index, light)| at.light(index, light));
        Self {
            model,
            normal: bsdf.normal.to_array(),
            to_eye: at.bsdf.to_eye.to_array(),
            material: MaterialValues {
                base: bsdf.base.to_array(),
                emissive: bsdf.emissive.to_array(),
                alpha: bsdf.alpha,
                specular: phong.then(|| bsdf.specular.to_array()),
                shininess: phong.then_some(material.shininess),
                metallic: pbr.then_some(bsdf.metallic),
                roughness: pbr.then_some(bsdf.roughness),
            },
            texels: at.texels(),
            lights: if phong || pbr { lights.collect() } else { Vec::new() },
            occlusion: at.occluders.occlusion,
            terms: terms(at),
            exposure: if material.has(TONE_MAPPED) { globals.exposure } else { 1.0 },
            tone_mapped: material.has(TONE_MAPPED) && globals.neutral != 0,
        }
    }
}
