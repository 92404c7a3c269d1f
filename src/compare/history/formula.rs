//! Writes the lighting formula at one pixel as a sum of products. The factors come from the stages'
//! own functions, and a test holds the sum to what the stages give.

use serde::Serialize;

use super::lighting::ShadingPoint;
use crate::frame::{
    Light, PAINT_COAT, PAINT_PBR, PAINT_PER_PIXEL, PAINT_SHEEN, PAINT_SKY, PAINT_TINT_BACK,
    PAINT_UNLIT, SHADING_FLAT, SHADING_PHONG,
};
use crate::model::slots::DIFFUSE_MAP;
use crate::stages::brdf::{angles, charlie, ggx, schlick};
use crate::stages::environment::prefiltered;
use crate::stages::interpolate::facing_normal;
use crate::stages::light::{highlight, incident, reflection, toward_eye};
use crate::stages::radiance::{Outlook, make_outlook, surrounding};
use crate::stages::shade::{apply_map, vertex_tint};
use crate::stages::vector::{TINY, V3};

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
        self.times(symbol, V3::grey(value))
    }

    /// For a factor that is usually 1, and is then left out.
    fn dimmed(self, symbol: &'static str, value: f32) -> Self {
        if value == 1.0 { self } else { self.scaled(symbol, value) }
    }
}

pub(super) fn terms(at: &ShadingPoint) -> Vec<Term> {
    let (paint, material) = (at.primitive.paint(), &at.material);
    if paint.has(PAINT_SKY) {
        return vec![
            Term::new("emissive", None).times("sky", at.primitive.shade(at.pixel).emissive),
        ];
    }
    let mut glow = Term::new("emissive", None).times("ke", material.emissive);
    let mut terms = Vec::new();
    if paint.has(PAINT_PER_PIXEL) {
        let outlook = make_outlook(at.primitive.frame.hdr_texels(), paint, material, at.to_eye);
        glow = glow.dimmed("under coat", 1.0 - outlook.coat);
        per_pixel_terms(at, &outlook, &mut terms);
    } else if paint.has(PAINT_UNLIT) {
        let color = Term::new("diffuse", None).times("kd", material.base);
        terms.push(color.dimmed("occlusion", at.shadowing.occlusion));
    } else {
        classic_terms(at, &mut terms);
    }
    terms.extend((glow.value != [0.0; 3]).then_some(glow));
    terms
}

fn lights_of<'a>(at: &ShadingPoint<'a>) -> impl Iterator<Item = (usize, &'a Light)> + use<'a> {
    let globals = &at.primitive.frame.globals;
    globals.lights[..globals.light_count as usize].iter().enumerate()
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
    let peak = highlight(n_dot_l, mirrored, to_eye, at.primitive.paint().shininess);
    (color, n_dot_l.max(0.0), peak.unwrap_or(0.0))
}

/// The diffuse and, if there is a highlight, the specular term of one light.
fn phong_terms(at: &ShadingPoint, index: usize, light: &Light, place: [V3<f32>; 3]) -> Vec<Term> {
    let (color, n_dot_l, peak) = phong_at(at, light, place);
    let diffuse = Term::new("diffuse", Some(index)).times("kd", at.material.diffuse);
    let mut terms = vec![diffuse.times("I", color).scaled("N·L", n_dot_l)];
    if at.primitive.paint().is_glossy() && light.specular != 0.0 {
        let specular = Term::new("specular", Some(index)).times("ks", at.material.specular);
        terms.push(
            specular.times("I", color).scaled("(R·V)^n", peak).dimmed("gloss", light.specular),
        );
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
    let lit = at.weights.weigh(&corners.map(|(color, n_dot_l, _)| color.scale(n_dot_l)));
    let diffuse = Term::new("diffuse", Some(index)).times("kd", at.material.diffuse);
    let mut terms = vec![diffuse.times("mix(I N·L)", lit)];
    if at.primitive.paint().is_glossy() && light.specular != 0.0 {
        let lit = at.weights.weigh(&corners.map(|(color, _, peak)| color.scale(peak)));
        let specular = Term::new("specular", Some(index)).times("ks", at.material.specular);
        terms.push(specular.times("mix(I (R·V)^n)", lit).dimmed("gloss", light.specular));
    }
    terms
}

fn classic_terms(at: &ShadingPoint, terms: &mut Vec<Term>) {
    let (globals, paint) = (&at.primitive.frame.globals, at.primitive.paint());
    let tint = apply_map(vertex_tint(paint, at.point.color.rgb), paint, DIFFUSE_MAP, &at.texels);
    let is_tinted_back = paint.has(PAINT_TINT_BACK) && at.point.side < 0.0;
    let ka = if is_tinted_back { at.material.base } else { V3::from(paint.ambient) * tint };
    let ambient = Term::new("ambient", None).times("ka", ka).times("Ia", globals.ambient.into());
    terms.push(ambient.dimmed("occlusion", at.shadowing.occlusion));

    // Flat and Gouraud shading light other points, and lose the share of all light that this one does.
    let here = [at.point.position_view, at.point.normal_view, at.to_eye];
    let (mut open, mut lost) = (0.0, 0.0);
    for (index, light) in lights_of(at) {
        let (color, n_dot_l, _) = phong_at(at, light, here);
        let amount = color.dot(V3::grey(n_dot_l));
        (open, lost) = (open + amount, lost + amount * (1.0 - at.shadowing.visibility(index)));
    }
    let shared = 1.0 - lost / open.max(TINY);
    let centre = V3::grey(1.0 / 3.0).weigh(&at.facet.position_view);
    let at_centre = [centre, at.point.normal_view, toward_eye(globals, centre)];
    for (index, light) in lights_of(at) {
        let (own, visibility) = match globals.shading {
            SHADING_PHONG => (phong_terms(at, index, light, here), at.shadowing.visibility(index)),
            SHADING_FLAT => (phong_terms(at, index, light, at_centre), shared),
            _ => (gouraud_terms(at, index, light), shared),
        };
        terms.extend(own.into_iter().map(|term| term.dimmed("shadow", visibility)));
    }
}

/// One light in the model of glTF's appendix B. πDV is π times the distribution of the microfacets
/// times their visibility. A sheen and a clear coat each add a lobe of their own.
fn physical_terms(
    at: &ShadingPoint,
    outlook: &Outlook<f32>,
    index: usize,
    light: &Light,
) -> Vec<Term> {
    let (paint, material) = (at.primitive.paint(), &at.material);
    let (to_light, color) = incident(light, at.point.position_view);
    let halfway = (to_light + at.to_eye).unit();
    let at_base = angles(material.normal, to_light, at.to_eye, halfway);
    let grazing = schlick(at.to_eye.dot(halfway));
    let dielectric = material.f0.greatest() + (material.f90 - material.f0.greatest()) * grazing;
    let diffuse = Term::new("diffuse", Some(index)).times("kd", material.diffuse);
    let fresnel = outlook.f0.lerp(V3::grey(outlook.f90), grazing);
    let specular = Term::new("specular", Some(index)).times("F", fresnel);
    let mut terms = Vec::from(
        [
            diffuse.scaled("(1 - Fd)", 1.0 - dielectric),
            specular.scaled("πDV", ggx(&at_base, material.roughness)),
        ]
        .map(|term| term.scaled("N·L", at_base.n_dot_l).dimmed("under coat", outlook.base)),
    );
    if paint.has(PAINT_SHEEN) {
        let sheen = Term::new("specular", Some(index)).times("sheen", material.sheen);
        let lobe = sheen.scaled("πDV of sheen", charlie(&at_base, material.sheen_roughness));
        terms.push(lobe.scaled("N·L", at_base.n_dot_l).dimmed("under coat", 1.0 - outlook.coat));
    }
    if paint.has(PAINT_COAT) {
        let at_coat = angles(material.coat_normal, to_light, at.to_eye, halfway);
        let coat = Term::new("specular", Some(index)).scaled("F of coat", outlook.coat);
        let lobe = coat.scaled("πDV of coat", ggx(&at_coat, material.coat_roughness));
        terms.push(lobe.scaled("N·L of coat", at_coat.n_dot_l));
    }
    let lit = |term: Term| {
        let gloss = if term.kind == "specular" { light.specular } else { 1.0 };
        term.dimmed("gloss", gloss).times("I", color)
    };
    terms.into_iter().map(lit).collect()
}

fn per_pixel_terms(at: &ShadingPoint, outlook: &Outlook<f32>, terms: &mut Vec<Term>) {
    let (frame, paint, material) = (at.primitive.frame, at.primitive.paint(), &at.material);
    let (around, hdr) = (&frame.globals.surroundings, frame.hdr_texels());
    let (reflected, entering) = surrounding(around, hdr, paint, material, outlook);
    let irradiance = prefiltered(around, hdr, material.normal, 1.0) + around.even.into();
    let ambient = Term::new("ambient", None).times("kd", material.diffuse);
    let ambient = ambient.times("environment", irradiance).dimmed("(1 - Fd)", entering);
    let mirrored = Term::new("specular", None).times("mirrored environment", reflected.specular);
    let occlusion = material.occlusion.min(at.shadowing.occlusion);
    let ambient = ambient.dimmed("weight", around.diffuse);
    terms.extend([ambient, mirrored].map(|term| term.dimmed("occlusion", occlusion)));
    for (index, light) in lights_of(at) {
        let own = match paint.has(PAINT_PBR) {
            true => physical_terms(at, outlook, index, light),
            false => {
                phong_terms(at, index, light, [at.point.position_view, material.normal, at.to_eye])
            }
        };
        terms.extend(own.into_iter().map(|term| {
            let weight = if term.kind == "diffuse" { around.diffuse } else { 1.0 };
            term.dimmed("weight", weight).dimmed("shadow", at.shadowing.visibility(index))
        }));
    }
}
