//! Writes the lighting formula at one pixel as a sum of products. The factors come from the stages'
//! own functions, and a test holds the sum to what the stages give.

use serde::Serialize;

use super::shading_point::ShadingPoint;
use crate::frame::*;
use crate::stages::classic::interpolate::{facing_normal, weigh};
use crate::stages::classic::light::{highlight, incident, reflection, toward_eye};
use crate::stages::classic::shade::vertex_tint;
use crate::stages::classic::texture::apply_map;
use crate::stages::effects::occluders::light_visibility;
use crate::stages::effects::style::tint_back;
use crate::stages::math::{TINY, V3};
use crate::stages::pbr::bsdf::reflect_environment;
use crate::stages::pbr::environment::irradiance;
use crate::stages::pbr::lobes::charlie;
use crate::stages::pbr::microfacet::{angles, directions, ggx, schlick};

/// One product in the sum.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Term {
    /// Which of the winner's sums it is part of: `ambient`, `diffuse`, `specular` or `emissive`.
    pub kind: &'static str,
    /// An index into the lights, unless it is light from all around or the surface's own.
    pub light: Option<usize>,
    pub factors: Vec<Factor>,
    pub value: [f32; 3],
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Factor {
    pub symbol: &'static str,
    /// For red, green and blue; a scalar has the same value in all three.
    pub value: [f32; 3],
}

impl Term {
    fn new(kind: &'static str, light: Option<usize>) -> Self {
        Self { kind, light, factors: Vec::new(), value: [1.0; 3] }
    }

    fn times(mut self, symbol: &'static str, value: V3<f32>) -> Self {
        self.value = (V3::from(self.value) * value).to_array();
        self.factors.push(Factor { symbol, value: value.to_array() });
        self
    }

    fn scaled(self, symbol: &'static str, value: f32) -> Self {
        self.times(symbol, V3::splat(value))
    }

    /// For a factor that is usually 1, and is then left out.
    fn dimmed(self, symbol: &'static str, value: f32) -> Self {
        if value == 1.0 { self } else { self.scaled(symbol, value) }
    }
}

pub(super) fn terms(at: &ShadingPoint) -> Vec<Term> {
    let (material, bsdf) = (at.primitive.material(), &at.bsdf);
    if material.has(SKY) {
        let sky = at.primitive.shade(at.pixel).terms.emissive;
        return vec![Term::new("emissive", None).times("sky", sky)];
    }
    let mut glow = Term::new("emissive", None).times("ke", bsdf.emissive);
    let mut terms = Vec::new();
    if material.has(PBR_PATH) {
        glow = glow.dimmed("under coat", bsdf.under_coat);
        pbr_terms(at, &mut terms);
    } else if material.has(UNLIT) {
        let color = Term::new("diffuse", None).times("kd", bsdf.base);
        terms.push(color.dimmed("occlusion", at.occluders.occlusion));
    } else {
        classic_terms(at, &mut terms);
    }
    terms.extend((glow.value != [0.0; 3]).then_some(glow));
    terms
}

/// A light's colour, the cosine N·L and the highlight (R·V)^n at one point, in Phong's model.
fn phong_at(
    at: &ShadingPoint,
    light: &Light,
    [position, normal, to_eye]: [V3<f32>; 3],
) -> (V3<f32>, f32, f32) {
    let (to_light, color) = incident(light, position);
    let n_dot_l = normal.dot(to_light);
    let mirrored = reflection(normal, to_light, n_dot_l);
    let peak = highlight(n_dot_l, mirrored, to_eye, at.primitive.material().shininess);
    (color, n_dot_l.max(0.0), peak.unwrap_or(0.0))
}

/// The diffuse and, if there is a highlight, the specular term of one light.
fn phong_terms(at: &ShadingPoint, index: usize, light: &Light, place: [V3<f32>; 3]) -> Vec<Term> {
    let (color, n_dot_l, peak) = phong_at(at, light, place);
    let diffuse = Term::new("diffuse", Some(index)).times("kd", at.bsdf.diffuse);
    let mut terms = vec![diffuse.times("I", color).scaled("N·L", n_dot_l)];
    if at.primitive.material().is_glossy() && light.specular != 0.0 {
        let specular = Term::new("specular", Some(index)).times("ks", at.bsdf.specular);
        let specular = specular.times("I", color).scaled("(R·V)^n", peak);
        terms.push(specular.dimmed("gloss", light.specular));
    }
    terms
}

/// The same, lit at the three corners and then interpolated.
fn gouraud_terms(at: &ShadingPoint, index: usize, light: &Light) -> Vec<Term> {
    let corners = [0, 1, 2].map(|corner| {
        let position = at.facet.position_view[corner];
        let normal = facing_normal(at.facet.normal_view[corner], at.facet.side);
        phong_at(at, light, [position, normal, toward_eye(&at.primitive.frame.globals, position)])
    });
    let lit = weigh(at.weights, &corners.map(|(color, n_dot_l, _)| color * n_dot_l));
    let diffuse = Term::new("diffuse", Some(index)).times("kd", at.bsdf.diffuse);
    let mut terms = vec![diffuse.times("mix(I N·L)", lit)];
    if at.primitive.material().is_glossy() && light.specular != 0.0 {
        let lit = weigh(at.weights, &corners.map(|(color, _, peak)| color * peak));
        let specular = Term::new("specular", Some(index)).times("ks", at.bsdf.specular);
        terms.push(specular.times("mix(I (R·V)^n)", lit).dimmed("gloss", light.specular));
    }
    terms
}

fn classic_terms(at: &ShadingPoint, terms: &mut Vec<Term>) {
    let (globals, material) = (&at.primitive.frame.globals, at.primitive.material());
    let tint =
        apply_map(vertex_tint(material, at.surface.color.rgb), material, DIFFUSE_MAP, &at.texels);
    let ka = tint_back(material, at.surface.side, tint * material.ambient);
    let ambient = Term::new("ambient", None).times("ka", ka).times("Ia", globals.ambient.into());
    terms.push(ambient.dimmed("occlusion", at.occluders.occlusion));

    // Flat and Gouraud shading light other points, and lose the share of all light that this one does.
    let here = [at.surface.position_view, at.surface.normal_view, at.bsdf.to_eye];
    let (mut open, mut lost) = (0.0, 0.0);
    for (index, light) in at.lights() {
        let (color, n_dot_l, _) = phong_at(at, light, here);
        let amount = color.dot(V3::splat(n_dot_l));
        open += amount;
        lost += amount * (1.0 - light_visibility(&at.occluders, index));
    }
    let shared = 1.0 - lost / open.max(TINY);
    let centre = weigh(V3::splat(1.0 / 3.0), &at.facet.position_view);
    let at_centre = [centre, at.surface.normal_view, toward_eye(globals, centre)];
    for (index, light) in at.lights() {
        let (own, visibility) = match globals.shading {
            SHADING_PHONG => {
                (phong_terms(at, index, light, here), light_visibility(&at.occluders, index))
            }
            SHADING_FLAT => (phong_terms(at, index, light, at_centre), shared),
            _ => (gouraud_terms(at, index, light), shared),
        };
        terms.extend(own.into_iter().map(|term| term.dimmed("shadow", visibility)));
    }
}

/// One light in the model of glTF's appendix B. πDV is π times the distribution of the microfacets
/// times their visibility. A sheen and a clear coat each add a lobe of their own.
fn physical_terms(at: &ShadingPoint, index: usize, light: &Light) -> Vec<Term> {
    let (bsdf, (to_light, color)) = (&at.bsdf, incident(light, at.surface.position_view));
    let directions = directions(to_light, bsdf.to_eye);
    let at_base = angles(bsdf.normal, &directions);
    let ([f0, f90], grazing) = (bsdf.dielectric, schlick(bsdf.to_eye.dot(directions.halfway)));
    let specular = || Term::new("specular", Some(index));
    let diffuse = Term::new("diffuse", Some(index)).times("kd", bsdf.diffuse);
    let fresnel = specular().times("F", bsdf.f0.lerp(bsdf.f90, grazing));
    let mut terms = Vec::from(
        [
            diffuse.scaled("(1 - Fd)", 1.0 - (f0 + (f90 - f0) * grazing)),
            fresnel.scaled("πDV", ggx(&at_base, bsdf.roughness)),
        ]
        .map(|term| term.scaled("N·L", at_base.n_dot_l).dimmed("under coat", bsdf.under_sheen)),
    );
    if let Some(sheen) = &bsdf.sheen {
        let lobe = specular().times("sheen", sheen.color);
        let lobe = lobe.scaled("πDV of sheen", charlie(&at_base, sheen.roughness));
        terms.push(lobe.scaled("N·L", at_base.n_dot_l).dimmed("under coat", bsdf.under_coat));
    }
    if let Some(coat) = &bsdf.coat {
        let at_coat = angles(coat.normal, &directions);
        let lobe = specular().scaled("F of coat", coat.share);
        let lobe = lobe.scaled("πDV of coat", ggx(&at_coat, coat.roughness));
        terms.push(lobe.scaled("N·L of coat", at_coat.n_dot_l));
    }
    let lit = |term: Term| {
        let gloss = if term.kind == "specular" { light.specular } else { 1.0 };
        term.dimmed("gloss", gloss).times("I", color)
    };
    terms.into_iter().map(lit).collect()
}

fn pbr_terms(at: &ShadingPoint, terms: &mut Vec<Term>) {
    let (frame, material, bsdf) = (at.primitive.frame, at.primitive.material(), &at.bsdf);
    let (around, irradiance) = (&frame.globals.environment, irradiance(frame, bsdf.normal));
    let (reflected, entering) = reflect_environment(frame, material, bsdf);
    let ambient = Term::new("ambient", None).times("kd", bsdf.diffuse);
    let ambient = ambient.times("environment", irradiance).dimmed("(1 - Fd)", entering);
    let mirrored = Term::new("specular", None).times("mirrored environment", reflected.specular);
    let occlusion = bsdf.occlusion.min(at.occluders.occlusion);
    let ambient = ambient.dimmed("weight", around.diffuse);
    terms.extend([ambient, mirrored].map(|term| term.dimmed("occlusion", occlusion)));
    let here = [at.surface.position_view, bsdf.normal, bsdf.to_eye];
    for (index, light) in at.lights() {
        let own = match material.has(MICROFACETS) {
            true => physical_terms(at, index, light),
            false => phong_terms(at, index, light, here),
        };
        terms.extend(own.into_iter().map(|term| {
            let weight = if term.kind == "diffuse" { around.diffuse } else { 1.0 };
            term.dimmed("weight", weight).dimmed("shadow", light_visibility(&at.occluders, index))
        }));
    }
}
