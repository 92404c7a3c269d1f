//! Seeded frames on which `cpu` takes its shortcuts: plain materials, flat and nearly flat faces, and
//! many triangles hidden behind others.

use std::sync::Arc;

use glam::DVec3;
use proptest::prelude::*;

use super::dice::Dice;
use super::{assert_exact, covered, frame_of, own_model};
use crate::Scene;
use crate::color::Color;
use crate::frame::{CUTOUT, Draw, Frame, MAP_SHARED, Map, Material, Shape, TEXTURED, TRANSPARENT};
use crate::model::slots::{DIFFUSE_MAP, OPACITY_MAP};
use crate::model::{Mesh, Texture, Vertex, safe_f32};
use crate::scene::Projection;

/// Four draws of triangles that are up to `size` across, with normals that stray from their faces'.
fn plain_frame(dice: &mut Dice, count: u32, size: f64) -> Frame {
    let mut scene = Scene::new(200, 140);
    scene.samples = dice.pick(&[1, 4]);
    scene.camera.projection = dice.pick(&[Projection::Perspective, Projection::Orthographic]);
    (scene.camera.azimuth, scene.camera.zoom) = (dice.signed() * 180.0, dice.pick(&[1.0, 3.0]));
    scene.lighting.lights[0].color = dice.pick(&[Color::WHITE, Color::rgb(255, 200, 120)]);
    let mut frame = frame_of(&own_model("cube"), &scene);

    let mut vertices = Vec::new();
    for _ in 0..count {
        let (middle, stray) = (dice.vector() * 0.4, dice.pick(&[0.0, 1e-6, 1e-4, 1e-3, 0.02, 0.5]));
        let [a, b, c]: [DVec3; 3] = [(); 3].map(|()| middle + dice.vector() * size);
        let normal = (b - a).cross(c - a).normalize();
        vertices.extend([a, b, c].map(|position| Vertex {
            position: position.to_array().map(safe_f32),
            normal: (normal + dice.vector() * stray).to_array().map(safe_f32),
            uv: [position.x, position.y].map(safe_f32),
        }));
    }
    let mesh = Mesh {
        triangles: (0..count).map(|index| [0, 1, 2].map(|corner| index * 3 + corner)).collect(),
        vertices: Arc::new(vertices),
        ..Mesh::default()
    };
    let draw = |place: u32| {
        frame.materials.push(Material {
            ambient: dice.color(),
            specular: [dice.color(), [0.0; 3]][dice.below(2) as usize],
            shininess: dice.pick(&[1.0, 8.0, 32.0, 500.0]),
            flags: 0,
            ..Material::plain(dice.color())
        });
        let material = frame.materials.len() as u32 - 1;
        Draw { material, first: place * count / 4, count: count / 4, ..Draw::default() }
    };
    let (draws, placement) = ((0..4).map(draw).collect(), frame.instances[0].placement);
    frame.instances.clear();
    frame.push_instance(Arc::new(mesh), Shape::Triangles, placement, draws);
    frame
}

proptest! {
    #![proptest_config(crate::seeded::cases(24))]

    #[test]
    fn exact_on_large_faces_that_are_flat_or_nearly_so(seed: u64) {
        let frame = plain_frame(&mut Dice(seed), 4, 3.0);
        let agreed = assert_exact(&frame, &format!("seed {seed}"));
        prop_assume!(covered(&agreed) > 2000);
    }

    /// A light that does not fade, and a face that is flat, each skip some steps.
    #[test]
    fn exact_on_such_faces_under_a_point_light(seed: u64) {
        let dice = &mut Dice(seed);
        let mut frame = plain_frame(dice, 4, 3.0);
        let light = &mut frame.globals.lights[0];
        light.position = dice.vector().extend(1.0).to_array().map(safe_f32);
        (light.attenuation, light.spot_scale, light.spot_offset) = ([1.0, 0.0, 0.0], 0.0, 1.0);
        prop_assert!(light.is_unfading());
        let agreed = assert_exact(&frame, &format!("seed {seed}"));
        prop_assume!(covered(&agreed) > 2000);
    }

    #[test]
    fn exact_where_solid_layers_and_holes_lie_among_clear_ones(seed: u64) {
        let dice = &mut Dice(seed);
        let count = dice.pick(&[40, 600]);
        let mut frame = plain_frame(dice, count, 0.4);
        // The first of the four draws stays opaque.
        for material in frame.materials.iter_mut().rev().take(3) {
            (material.flags, material.opacity) = (TRANSPARENT, dice.pick(&[0.0, 0.05, 0.3, 0.3, 1.0]));
        }
        let agreed = assert_exact(&frame, &format!("seed {seed}"));
        prop_assume!(covered(&agreed) > 200);
    }

    /// Where leaves cross, their patches are out of order; and one patch has holes, fringes and solids.
    #[test]
    fn exact_where_leaves_cross_many_deep(seed: u64) {
        let dice = &mut Dice(seed);
        let count = dice.pick(&[40, 800]);
        let mut frame = plain_frame(dice, count, 0.3);
        let texels = (0..64).map(|_| [dice.below(256) as u8, 200, 90, dice.pick(&[0, 0, 255, 255, 255])]);
        frame.textures = vec![Arc::new(Texture::from_rgba(8, 8, texels.collect()))];
        let flags = [CUTOUT, 0, 0].map(|hard| hard | TRANSPARENT | TEXTURED);
        for (material, flags) in frame.materials.iter_mut().rev().zip(flags) {
            let repeats = dice.pick(&[1.0, 4.0]);
            let (u_row, v_row) = ([repeats, 0.0, 0.0], [0.0, repeats, 0.0]);
            let map = Map { u_row, v_row, texture: 0, gain: 1.0, ..Map::NONE };
            (material.flags, material.alpha_cutoff) = (flags, 0.5);
            (material.maps[DIFFUSE_MAP], material.maps[OPACITY_MAP]) = (map, Map { modes: MAP_SHARED, ..map });
        }
        let agreed = assert_exact(&frame, &format!("seed {seed}"));
        prop_assume!(covered(&agreed) > 200);
    }

    #[test]
    fn exact_where_many_triangles_hide_one_another(seed: u64) {
        let dice = &mut Dice(seed);
        let size = dice.pick(&[0.02, 0.1, 0.2]);
        let frame = plain_frame(dice, 4000, size);
        let agreed = assert_exact(&frame, &format!("seed {seed}"));
        prop_assert!(covered(&agreed) > 500);
    }
}
