//! How one point of a material scatters light toward the viewer: a diffuse and a GGX lobe, under the
//! others in `lobes`. Twin: `shaders/pbr/bsdf.wgsl`.

use super::environment::{albedos, irradiance, mirrored};
use super::inputs::{Inputs, mapped_color, mapped_normal, mapped_value};
use super::lobes::*;
use super::microfacet::{angles, directions, facing_cosine, ggx, schlick};
use crate::frame::*;
use crate::stages::classic::light::{Illumination, highlight, reflection};
use crate::stages::classic::shade::{opacity, vertex_tint};
use crate::stages::classic::texture::apply_map;
use crate::stages::effects::style::tint_back;
use crate::stages::math::{Lanes, V3};

/// A Phong material mirrors this share of its specular colour of the environment, head on. A usual
/// `Ks` of a third then gives the 4% of plastic.
const PHONG_F0: f32 = 0.12;

/// A material at one point, as it is seen from one direction. Directions are in view space and of unit
/// length, and normals are on the side that is seen.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bsdf<L> {
    pub to_eye: V3<L>,
    pub normal: V3<L>,
    pub base: V3<L>,
    pub alpha: L,
    pub emissive: V3<L>,
    pub occlusion: L,
    pub metallic: L,
    pub roughness: L,
    /// Phong's specular colour.
    pub specular: V3<L>,
    /// What the dielectric part mirrors in its strongest channel, head on and at a grazing angle.
    pub dielectric: [L; 2],
    /// What the dielectric and the metal mirror together, head on and at a grazing angle.
    pub f0: V3<L>,
    pub f90: L,
    /// The colours that light takes on within the dielectric part, if it comes back out diffusely
    /// and if it passes straight through.
    pub diffuse: V3<L>,
    pub transmitted: V3<L>,
    pub coat: Option<Coat<L>>,
    pub sheen: Option<Sheen<L>>,
    /// The shares of the light that get through the coat, and through the sheen too.
    pub under_coat: L,
    pub under_sheen: L,
}

#[inline(always)]
pub(crate) fn bsdf_at<L: Lanes>(frame: &Frame, inputs: &Inputs<L>, to_eye: V3<L>) -> Bsdf<L> {
    let Inputs { material, surface, texels, .. } = *inputs;
    let (pbr, one) = (&material.pbr, to_eye.x.broadcast(1.0));
    let tint = apply_map(vertex_tint(material, surface.color.rgb), material, DIFFUSE_MAP, texels);
    let base = tint_back(material, surface.side, tint * material.diffuse);
    let specular = mapped_color(inputs, material.specular, SPECULAR_MAP);
    let f90 = mapped_value(inputs, pbr.specular_strength, SPECULAR_STRENGTH_MAP);
    let f0 = specular.saturate() * if material.has(MICROFACETS) { f90 } else { one * PHONG_F0 };
    let metallic = mapped_value(inputs, pbr.metallic, METALLIC_MAP);
    let mut bsdf = Bsdf {
        to_eye,
        normal: mapped_normal(inputs, NORMAL_MAP),
        base,
        alpha: opacity(material, surface.color.alpha, material.has(TEXTURED).then_some(texels)),
        emissive: mapped_color(inputs, material.emissive, EMISSIVE_MAP),
        occlusion: mapped_value(inputs, 1.0, OCCLUSION_MAP),
        metallic,
        roughness: mapped_value(inputs, pbr.roughness, ROUGHNESS_MAP),
        specular,
        dielectric: [f0.max_element(), f90],
        f0: f0.lerp(base.saturate(), metallic),
        f90: f90.lerp(1.0, metallic),
        diffuse: base * (1.0 - metallic),
        transmitted: V3::splat(one.broadcast(0.0)),
        coat: None,
        sheen: None,
        under_coat: one,
        under_sheen: one,
    };
    if material.has(TRANSMISSIVE) {
        [bsdf.diffuse, bsdf.transmitted] = transmit(inputs, bsdf.diffuse, bsdf.roughness);
    }
    if material.has(COAT) {
        bsdf.under_coat = 1.0 - bsdf.coat.insert(coat_at(inputs, to_eye)).share;
    }
    bsdf.under_sheen = bsdf.under_coat;
    if material.has(SHEEN) {
        let sheen = bsdf.sheen.insert(sheen_at(frame, inputs, facing_cosine(bsdf.normal, to_eye)));
        let reflected = (sheen.color * bsdf.under_coat).max_element() * sheen.albedo;
        bsdf.under_sheen = bsdf.under_coat - reflected;
    }
    bsdf
}

/// What is reflected of a white light of intensity 1 in the direction `to_light`.
#[inline(always)]
pub(crate) fn reflect_light<L: Lanes>(
    material: &Material,
    bsdf: &Bsdf<L>,
    light: &Light,
    to_light: V3<L>,
) -> Illumination<L> {
    if !material.has(MICROFACETS) {
        let (n_dot_l, zero) = (bsdf.normal.dot(to_light), to_light.x.broadcast(0.0));
        let mut peak = zero;
        if material.is_glossy() && light.specular != 0.0 {
            let reflected = reflection(bsdf.normal, to_light, n_dot_l);
            peak = highlight(n_dot_l, reflected, bsdf.to_eye, material.shininess).unwrap_or(zero);
        }
        let specular = bsdf.specular * (peak * light.specular);
        return Illumination { diffuse: bsdf.diffuse * n_dot_l.max(0.0), specular };
    }
    let directions = directions(to_light, bsdf.to_eye);
    let angles = angles(bsdf.normal, &directions);
    let grazing = schlick(bsdf.to_eye.dot(directions.halfway));
    let arriving = angles.n_dot_l * bsdf.under_sheen;
    let entering = 1.0 - bsdf.dielectric[0].lerp(bsdf.dielectric[1], grazing);
    let mut specular = bsdf.f0.lerp(bsdf.f90, grazing) * (ggx(&angles, bsdf.roughness) * arriving);
    if let Some(sheen) = &bsdf.sheen {
        let lobe = charlie(&angles, sheen.roughness) * angles.n_dot_l;
        specular = specular + sheen.color * bsdf.under_coat * lobe;
    }
    if let Some(coat) = &bsdf.coat {
        specular = specular + coat_direct(coat, &directions);
    }
    let diffuse = bsdf.diffuse * (entering * arriving);
    Illumination { diffuse, specular: specular * light.specular }
}

/// What is reflected of the light from all around, and the share of it that enters the dielectric.
#[inline(always)]
pub(crate) fn reflect_environment<L: Lanes>(
    frame: &Frame,
    material: &Material,
    bsdf: &Bsdf<L>,
) -> (Illumination<L>, L) {
    let Bsdf { normal, to_eye, roughness, f0, f90, dielectric, .. } = *bsdf;
    let irradiance = irradiance(frame, normal);
    let (mut specular, mut entering) = (V3::splat(f90.broadcast(0.0)), bsdf.under_sheen);
    if material.has(MICROFACETS) || material.is_glossy() {
        let lobe = albedos(frame.hdr_texels(), facing_cosine(normal, to_eye), roughness);
        let head_on = lobe.whole - lobe.grazing;
        let once = f0 * head_on + f90 * lobe.grazing;
        // Light that bounces between microfacets comes out in the same lobe (Turquin, 2019).
        let again = f0 * (1.0 / lobe.whole - 1.0) + 1.0;
        specular = once * again * mirrored(frame, normal, to_eye, roughness) * bsdf.under_sheen;
        entering = entering * (1.0 - (dielectric[0] * head_on + dielectric[1] * lobe.grazing));
    }
    if let Some(sheen) = &bsdf.sheen {
        specular = specular + sheen.color * bsdf.under_coat * irradiance * sheen.albedo;
    }
    if let Some(coat) = &bsdf.coat {
        specular = specular + coat_environment(frame, coat, to_eye);
    }
    let diffuse = bsdf.diffuse * irradiance * entering;
    (Illumination { diffuse, specular: specular * frame.globals.environment.specular }, entering)
}
