//! Colours a flat face without interpolating anything. Under directional lights, an opaque and
//! untextured Phong material has one colour all over such a face, but for its highlight.

use fearless_simd::Simd;

use super::shortcuts::encode_whole_pixel;
use super::simd::{Floats, Words, same_word};
use crate::frame::{CULLED, Frame, Globals, Light, Material, SHADING_PHONG, Shape};
use crate::stages::classic::interpolate::{Facet, Surface, facing_normal, make_facet, normal_at};
use crate::stages::classic::light::{Illumination, highlight, reflection, view_direction};
use crate::stages::fragment::shade_classic;
use crate::stages::math::{Lanes, Rgba, V3};
use crate::stages::primitive::Primitive;

/// How many triangles are remembered, by the low bits of their ids.
const REMEMBERED: usize = 64;

pub(super) struct FlatFaces<'a> {
    frame: &'a Frame,
    /// Whether the frame's shading, its lights and some material suit.
    pub are_possible: bool,
    lights: &'a [Light],
    shiny: Option<&'a Light>,
    faces: [Option<Face<'a>>; REMEMBERED],
}

/// A primitive that filled a whole block.
#[derive(Clone, Copy)]
struct Face<'a> {
    id: u32,
    material: &'a Material,
    /// `None` unless it is a triangle that suits.
    facet: Option<Facet<f32>>,
    /// If its corners have one normal.
    flat: Option<Flat>,
}

#[derive(Clone, Copy)]
struct Flat {
    diffuse: V3<f32>,
    mirror: (f32, V3<f32>),
    /// The pixels away from the highlight.
    matt: i32,
}

fn suits(material: &Material) -> bool {
    !material.has(!CULLED)
}

impl<'a> FlatFaces<'a> {
    pub(super) fn new(frame: &'a Frame) -> Self {
        let lights = frame.globals.lights();
        let mut shiny_lights = lights.iter().filter(|light| light.specular != 0.0);
        let shiny = shiny_lights.next();
        let are_possible = frame.globals.shading == SHADING_PHONG
            && shiny_lights.next().is_none()
            && lights.iter().all(|light| light.position[3] == 0.0)
            && frame.materials.iter().any(suits);
        Self { frame, are_possible, lights, shiny, faces: [None; REMEMBERED] }
    }

    pub(super) fn globals(&self) -> &'a Globals {
        &self.frame.globals
    }

    /// How fast the diffuse light can change as a unit normal moves.
    pub(super) fn total_light(&self) -> V3<f32> {
        self.lights.iter().fold(V3::splat(0.0), |sum, light| sum + light.color)
    }

    /// This and the next two make up `light::illuminate`.
    pub(super) fn diffuse(&self, normal: V3<f32>) -> V3<f32> {
        self.lights.iter().fold(V3::splat(0.0), |sum, light| {
            let n_dot_l = normal.dot(V3::broadcast(0.0, &light.position));
            sum + V3::from(light.color) * n_dot_l.max(0.0)
        })
    }

    /// For the light that has a highlight: `N . L`, and its reflection.
    #[inline(always)]
    pub(super) fn mirror<L: Lanes>(&self, normal: V3<L>) -> (L, V3<L>) {
        let to_light =
            V3::broadcast(normal.x, self.shiny.map_or(&[0.0; 4], |light| &light.position));
        let n_dot_l = normal.dot(to_light);
        (n_dot_l, reflection(normal, to_light, n_dot_l))
    }

    /// The share of its light that the highlight has, unless there is none in any lane.
    #[inline(always)]
    fn shine<L: Lanes>(
        &self,
        material: &Material,
        (n_dot_l, reflected): (L, V3<L>),
        centres: [L; 2],
    ) -> Option<L> {
        let light = self.shiny.filter(|_| material.is_glossy())?;
        let to_eye = view_direction(&self.frame.globals, centres);
        Some(highlight(n_dot_l, reflected, to_eye, material.shininess)? * light.specular)
    }

    #[inline(always)]
    pub(super) fn color<L: Lanes>(&self, material: &Material, diffuse: V3<L>, shine: L) -> Rgba<L> {
        let shiny = V3::broadcast(shine, self.shiny.map_or(&[0.0; 3], |light| &light.color));
        let light = Illumination { diffuse, specular: shiny * shine };
        // Without flags, nothing but the light is read.
        let unread = shine;
        let (anywhere, color) = (V3::splat(unread), Rgba::broadcast(unread, &[1.0; 4]));
        let surface =
            Surface { position_view: anywhere, normal_view: anywhere, side: unread, color };
        // With constant flags, the other branches of `shade_classic` fall away.
        let plain = (&self.frame.globals, &Material { flags: 0, ..*material });
        shade_classic(plain, &surface, (&light, unread), None, [unread; 2]).color
    }

    #[inline(always)]
    fn remember(&mut self, id: u32) -> usize {
        let slot = id as usize % REMEMBERED;
        if self.faces[slot].as_ref().is_none_or(|face| face.id != id) {
            self.learn(slot, Primitive::with_id(self.frame, id));
        }
        slot
    }

    #[inline(never)]
    fn learn(&mut self, slot: usize, primitive: Primitive<'a>) {
        let material = primitive.material();
        let facet = (primitive.instance.shape == Shape::Triangles && suits(material)).then(|| {
            make_facet(SHADING_PHONG, &primitive.instance.placement, &primitive.corners())
        });
        let flat = facet
            .as_ref()
            .filter(|facet| facet.normal_view == [facet.normal_view[0]; 3])
            .map(|facet| {
                let normal = facing_normal(normal_at(facet, V3::splat(0.0)), facet.side);
                let diffuse = self.diffuse(normal);
                let matt =
                    encode_whole_pixel(&self.frame.globals, self.color(material, diffuse, 0.0));
                Flat { diffuse, mirror: self.mirror(normal), matt }
            });
        self.faces[slot] = Some(Face { id: primitive.id(), material, facet, flat });
    }

    /// `None` unless the primitive is a triangle that suits.
    pub(super) fn facet(&mut self, id: u32) -> Option<(&'a Material, Facet<f32>)> {
        let slot = self.remember(id);
        let face = self.faces[slot].as_ref()?;
        Some((face.material, face.facet?))
    }

    /// The pixels of a block that shows only this primitive, if it is a flat face that suits.
    #[inline(always)]
    pub(super) fn pixels<S: Simd>(
        &mut self,
        simd: S,
        id: u32,
        centres: [Floats<S>; 2],
    ) -> Option<Words<S>> {
        let slot = self.remember(id);
        let face = self.faces[slot].as_ref()?;
        let (flat, like) = (face.flat.as_ref()?, centres[0]);
        let mirror =
            (like.broadcast(flat.mirror.0), V3::broadcast(like, &flat.mirror.1.to_array()));
        Some(match self.shine(face.material, mirror, centres) {
            Some(specular) => encode_whole_pixel(
                &self.frame.globals,
                self.color(face.material, V3::broadcast(like, &flat.diffuse.to_array()), specular),
            ),
            None => same_word(simd, flat.matt),
        })
    }
}
