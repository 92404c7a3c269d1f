//! Seeded frames of awkward geometry. A *full* frame uses every feature at once. A *classic* one has
//! no environment and no passes, for which the back ends have shorter ways.

mod materials;
mod mesh;
mod shrink;

use std::sync::Arc;

use glam::{DMat4, DQuat, DVec3};
use proptest::prelude::*;

use self::materials::{CLASSIC, FURTHER, random_material, random_textures};
use self::mesh::{RUN, random_mesh};
use self::shrink::shrink_maps;
use super::dice::Dice;
use super::{Cpu, Keep, assert_exact, covered, draw, frame_of, own_model};
use crate::color::Color;
use crate::compare::tests::{
    assert_bounded_but_for_slivers, assert_cpu_is_within_bounds, judge_gpu,
};
use crate::compose::{Pane, Plan, Purpose, depth_frame};
use crate::frame::*;
use crate::model::safe_f32;
use crate::model::slots::SLOTS;
use crate::scene::{
    Camera, Casters, EnvironmentSource, Light as SceneLight, LightKind, Projection, Reflectance,
    Shading, ToneMap,
};
use crate::{Model, ModelBuilder, Scene};

/// All that decides which shaders a frame needs. Those of a full frame are slow to compile, so
/// there are only two sorts of it.
#[derive(Clone, Copy)]
struct Sort {
    is_full: bool,
    samples: u32,
    shading: Shading,
    is_sectioned: bool,
    /// Every second one is mirrored, and `compute` draws eight or more together.
    instances: u32,
    has_sky: bool,
}

/// Enough that each feature is seen in one of them.
const FULL_FRAMES: u32 = 6;
const FULL_SORTS: [Sort; 2] = [
    Sort {
        is_full: true,
        samples: 4,
        shading: Shading::Phong,
        is_sectioned: false,
        instances: 8,
        has_sky: true,
    },
    Sort {
        is_full: true,
        samples: 1,
        shading: Shading::Gouraud,
        is_sectioned: true,
        instances: 1,
        has_sky: false,
    },
];

fn classic_frame(seed: u64) -> Frame {
    let dice = &mut Dice(seed);
    let (samples, shading) = dice.pick(&[
        (1, Shading::Phong),
        (4, Shading::Phong),
        (1, Shading::Gouraud),
        (4, Shading::Flat),
    ]);
    let is_sectioned = dice.below(3) == 0;
    let sort =
        Sort { is_full: false, samples, shading, is_sectioned, instances: 1, has_sky: false };
    random_frame(dice, sort)
}

fn full_frame(seed: u64) -> Frame {
    random_frame(&mut Dice(seed), FULL_SORTS[(seed % 2) as usize])
}

/// Crates about the origin, which the cameras of the picture and of its passes are fitted to.
fn stand_in(dice: &mut Dice, sort: Sort) -> Model {
    let (one, mut builder) = (own_model("crate"), ModelBuilder::new());
    let centred =
        DMat4::from_scale(DVec3::splat(1.0 / one.unit)) * DMat4::from_translation(-one.origin);
    let is_reversed = !sort.is_full && dice.below(2) == 0;
    for index in 0..sort.instances {
        let mut matrix = DMat4::IDENTITY;
        if index > 0 {
            let turn = DQuat::from_scaled_axis(dice.vector() * 2.0);
            let scale = DVec3::ONE + dice.vector() * 0.3;
            matrix = DMat4::from_scale_rotation_translation(scale, turn, dice.vector() * 0.2);
        }
        if is_reversed != (index % 2 == 1) {
            matrix.x_axis = -matrix.x_axis;
        }
        builder.instance("", &one, matrix * centred);
    }
    builder.build().unwrap()
}

fn random_scene(dice: &mut Dice, sort: Sort, eye: DVec3) -> Scene {
    let mut scene = Scene::new(dice.pick(&[33, 64, 97]), dice.pick(&[31, 65]));
    (scene.samples, scene.shading, scene.depth_cue) = (sort.samples, sort.shading, true);
    let is_clear = if sort.is_full { !sort.has_sky } else { dice.below(2) == 0 };
    if is_clear {
        scene.background = "#33669980".parse::<Color>().unwrap();
    }
    scene.camera = Camera {
        projection: dice.pick(&[
            Projection::Perspective,
            Projection::Perspective,
            Projection::Cabinet,
        ]),
        fov: 70.0,
        near: Some(dice.pick(&[1e-5, 0.01, 0.25])),
        far: Some(dice.pick(&[3.0, 1e5])),
        ..Camera::looking_at(eye, DVec3::ZERO)
    };
    // A point light among the geometry has a cube of shadow maps, and a spot light a frustum.
    let reach = if sort.is_full { 0.3 } else { 2.0 };
    for (kind, reach) in [(LightKind::Point, reach), (LightKind::Spot, 2.0)] {
        let light = SceneLight::new(kind, dice.vector() * reach);
        scene.lighting.lights.push(SceneLight { attenuation: [1.0, 0.5, 0.25], ..light });
    }
    if sort.is_full {
        // Of the usual lights, the key light and one fill light stay.
        scene.lighting.lights.remove(2);
        scene.lighting.lights[0].casters = Casters::All;
        scene.lighting.lights[2].range = Some(2.0);
        scene.lighting.lights[3].color = Color::rgb(255, 200, 120);
        (scene.shadows, scene.occlusion, scene.ground) = (true, true, true);
        (scene.reflectance, scene.exposure) = (Reflectance::Pbr, dice.signed());
        (scene.environment.turn, scene.environment.visible) = (dice.signed() * 180.0, sort.has_sky);
        (scene.environment.source, scene.tone_map) = match sort.has_sky {
            true => (EnvironmentSource::Studio, ToneMap::Neutral),
            false => (EnvironmentSource::Color(Color::rgb(90, 120, 150)), ToneMap::None),
        };
    }
    scene
}

fn random_frame(dice: &mut Dice, sort: Sort) -> Frame {
    let mut eye = dice.vector().normalize() * dice.pick(&[0.3, 1.0, 3.0]);
    if sort.is_full {
        // The ground is not seen from below.
        eye.y = eye.y.abs();
    }
    let mut frame = frame_of(&stand_in(dice, sort), &random_scene(dice, sort, eye));
    shrink_maps(&mut frame);
    let first_noise = frame.textures.len() as u32;
    frame.textures.extend(random_textures(dice));

    let recipes = [0, 1]
        .map(|shape| [CLASSIC[shape], if sort.is_full { FURTHER[shape] } else { &[] }].concat());
    let mesh = Arc::new(random_mesh(dice, eye, recipes.each_ref().map(|all| all.len() as u32)));
    let draws = recipes.map(|recipes| {
        let draw = |(place, recipe)| {
            let is_glossy = if sort.is_full { place != 2 } else { dice.below(2) == 0 };
            frame.materials.push(random_material(dice, recipe, is_glossy, first_noise));
            Draw {
                offset: (dice.vector() * dice.pick(&[0.0, 0.0, 0.2])).to_array().map(safe_f32),
                material: frame.materials.len() as u32 - 1,
                first: place * RUN,
                count: dice.pick(&[RUN - 1, RUN]),
                ..Draw::default()
            }
        };
        (0..).zip(recipes).map(draw).collect::<Vec<_>>()
    });
    let section = sort.is_sectioned.then(|| dice.vector().extend(0.5).to_array().map(safe_f32));

    // Puts the mesh in the place of each crate. The instances take the draws in turn.
    let (materials, textures) = (frame.materials.clone(), frame.textures.clone());
    let furnish = |frame: &mut Frame| {
        let (crates, sky): (Vec<_>, Vec<_>) =
            frame.instances.drain(..).partition(|instance| instance.source.is_some());
        for (shape, draws) in [Shape::Triangles, Shape::Strokes].into_iter().zip(&draws) {
            for (index, &Instance { mut placement, .. }) in crates.iter().enumerate() {
                if let Some(section) = section {
                    (placement.section, placement.sectioned) = (section, 1);
                }
                let own = draws.iter().copied().skip(index).step_by(crates.len()).collect();
                frame.push_instance(Arc::clone(&mesh), shape, placement, own);
            }
        }
        for sky in sky.into_iter().filter(|sky| !sky.draws.is_empty()) {
            frame.push_instance(sky.mesh, sky.shape, sky.placement, sky.draws);
        }
        (frame.materials, frame.textures) = (materials.clone(), textures.clone());
    };
    furnish(&mut frame);
    for pass in &mut frame.passes {
        let Work::Depth(seen) = &mut pass.work else { continue };
        let purpose = match pass.target {
            Image::ViewDepth => Purpose::View,
            _ if pass.start == 0 => Purpose::FrontFaces,
            _ => Purpose::AllFaces,
        };
        furnish(Arc::make_mut(seen));
        *seen = Arc::new(depth_frame(seen, seen.globals.size, purpose));
    }
    frame
}

#[track_caller]
fn assert_explained(frame: Frame, seed: u64) {
    let plan = plan_of(frame);
    let found = judge_gpu(&plan);
    assert_eq!(found.unexplained_pixels().next(), None, "seed {seed}: {found:?}");
    assert_eq!(found.unexplained_texels(), 0, "seed {seed}: {found:?}");
    assert_bounded_but_for_slivers(&plan.panes[0].frame, &found, &format!("seed {seed}"));
}

fn plan_of(frame: Frame) -> Plan {
    let (size, panes) = (frame.globals.size, vec![Pane { origin: [0, 0], frame }]);
    Plan { size, panes, anaglyph: false, other_method: None }
}

proptest! {
    #![proptest_config(crate::seeded::cases(40))]

    #[test]
    fn exact_on_random_frames(seed: u64) {
        prop_assume!(covered(&assert_exact(&classic_frame(seed), &format!("seed {seed}"))) > 0);
    }

    #[test]
    fn explained_on_random_frames(seed: u64) {
        assert_explained(classic_frame(seed), seed);
    }

    #[test]
    fn cpu_is_within_the_bounds_on_random_frames(seed: u64) {
        assert_cpu_is_within_bounds(&plan_of(classic_frame(seed)), &format!("seed {seed}"));
    }
}

#[test]
fn exact_on_random_frames_with_every_feature() {
    for seed in 0..crate::seeded::cases(FULL_FRAMES).cases.into() {
        assert_exact(&full_frame(seed), &format!("seed {seed}"));
    }
}

#[test]
fn explained_on_random_frames_with_every_feature() {
    for seed in 0..crate::seeded::cases(FULL_FRAMES).cases.into() {
        assert_explained(full_frame(seed), seed);
        assert_cpu_is_within_bounds(&plan_of(full_frame(seed)), &format!("seed {seed}"));
    }
}

fn named(constants: &'static [(&str, u32)], prefix: &str) -> Vec<(&'static str, u32)> {
    let found: Vec<_> = constants.iter().copied().filter(|it| it.0.starts_with(prefix)).collect();
    assert!(!found.is_empty(), "no constant begins with {prefix}");
    found
}

#[test]
fn full_frames_leave_out_no_flag_map_shadow_or_pass() {
    for (seed, sort) in (0..).zip(FULL_SORTS) {
        let frame = full_frame(seed);
        let draws = frame.instances.iter().flat_map(|instance| &instance.draws);
        let materials: Vec<&Material> = draws.map(|draw| frame.material(draw)).collect();
        for (name, flag) in [FLAGS, LOBES].concat() {
            let is_due = flag != SKY || sort.has_sky;
            assert_eq!(materials.iter().any(|material| material.has(flag)), is_due, "{name}");
        }
        for (name, mode) in named(MAP_MODES, "MAP_") {
            assert!(
                materials.iter().flat_map(|material| &material.maps).any(|map| map.has(mode)),
                "{name}"
            );
        }
        for (slot, Slot { name, .. }) in SLOTS.iter().enumerate() {
            assert!(materials.iter().any(|material| material.maps[slot].is_used()), "{name}");
        }
        for (name, kind) in named(EFFECT_CONSTANTS, "SHADOW_") {
            assert!(frame.globals.effects.shadows.iter().any(|it| it.kind == kind), "{name}");
        }
        for image in Image::ALL {
            assert!(frame.words_in(image) > 0, "{image:?}");
        }
        assert!(frame.globals.effects.ground.is_shown());
    }
}

/// A feature that is set but never seen would test nothing.
#[test]
fn full_frames_show_every_flag_and_map() {
    type Change = Box<dyn Fn(&mut Material)>;
    let mut unseen: Vec<(&str, Change)> = Vec::new();
    for (name, flag) in [FLAGS, LOBES].concat() {
        unseen.push((name, Box::new(move |material| material.flags &= !flag)));
    }
    // Sharing a texel saves work, and changes no pixel.
    for (name, mode) in named(MAP_MODES, "MAP_").into_iter().filter(|it| it.1 != MAP_SHARED) {
        let clear = move |material: &mut Material| {
            material.maps.iter_mut().for_each(|it| it.modes &= !mode)
        };
        unseen.push((name, Box::new(clear)));
    }
    for (slot, Slot { name, .. }) in SLOTS.iter().enumerate() {
        unseen.push((name, Box::new(move |material| material.maps[slot].gain = 0.0)));
    }
    let mut cpu = Cpu::new(1).unwrap();
    for seed in 0..FULL_FRAMES.into() {
        let frame = full_frame(seed);
        let whole = draw(&mut cpu, &frame, Keep::Color).color;
        unseen.retain(|(_, change)| {
            let mut changed = frame.clone();
            changed.materials.iter_mut().for_each(change);
            draw(&mut cpu, &changed, Keep::Color).color == whole
        });
    }
    let unseen: Vec<_> = unseen.iter().map(|it| it.0).collect();
    assert_eq!(unseen, [""; 0], "give each a recipe; if it has one, raise FULL_FRAMES");
}
