//! Holds the lighting formula to the stages, and to numbers worked by hand.

use glam::{DVec3, Vec3};

use super::{History, Winner};
use crate::backend::Keep;
use crate::compare::check::showcase;
use crate::compose::plan;
use crate::scene::{Camera, Light, LightKind, Look, Shading};
use crate::{Backend, Model, Renderer, Scene};

fn histories(
    model: &Model,
    scene: &Scene,
    pixels: impl IntoIterator<Item = [u32; 2]>,
) -> Vec<History> {
    let plan = plan(model, scene).unwrap();
    let picture = Renderer::new(Backend::Cpu).unwrap().picture_of(&plan, Keep::Everything).unwrap();
    let of = |pixel| History::of(model, scene, &plan, pixel, &[(Backend::Cpu, &picture)]).unwrap();
    pixels.into_iter().map(of).collect()
}

#[test]
fn history_terms_add_up_to_what_the_stages_give() {
    let house = Model::load(concat!(env!("CARGO_MANIFEST_DIR"), "/models/house.obj")).unwrap();
    let (showcase, plain) = (showcase().unwrap(), Scene { samples: 1, ..Scene::new(40, 30) });
    let mut studio = plain.clone();
    studio.set_look(Look::Studio);
    let shadowed = |shading| Scene { shading, shadows: true, occlusion: true, ..plain.clone() };
    let mut cases: Vec<_> =
        Shading::ALL.iter().map(|&shading| (&house, shadowed(shading))).collect();
    cases.extend([(&house, studio.clone()), (&showcase, studio), (&showcase, plain.clone())]);
    let mut symbols = Vec::new();
    for (model, scene) in cases {
        let pixels = (0..40 * 30).step_by(7).map(|index| [index % 40, index / 40]);
        for history in histories(model, &scene, pixels) {
            let Some(Winner {
                lighting: Some(lighting), ambient, diffuse, specular, emissive, ..
            }) = history.winner
            else {
                continue;
            };
            let sums = [ambient, diffuse, specular, emissive].map(Vec3::from);
            for (kind, real) in ["ambient", "diffuse", "specular", "emissive"].into_iter().zip(sums)
            {
                let terms = lighting.terms.iter().filter(|term| term.kind == kind);
                let sum: Vec3 = terms.map(|term| Vec3::from(term.value)).sum();
                let error = 1e-5 + 1e-3 * real.max_element();
                assert!(
                    sum.abs_diff_eq(real, error),
                    "{kind}: {sum}, not {real}, in {lighting:#?}"
                );
            }
            symbols.extend(lighting.terms.iter().flat_map(|it| &it.factors).map(|it| it.symbol));
        }
    }
    for symbol in
        ["shadow", "occlusion", "mix(I N·L)", "(R·V)^n", "πDV", "πDV of coat", "πDV of sheen", "ke"]
    {
        assert!(symbols.contains(&symbol), "no pixel had the factor {symbol}");
    }
}

#[test]
fn history_gives_the_cosine_and_the_shadow_that_geometry_says() {
    // A floor, and a plate one unit above its left half. The light comes from 60° above the horizon.
    let square = |[left, right]: [f64; 2], y: f64| {
        [[left, y, 4.0], [right, y, 4.0], [right, y, -4.0], [left, y, -4.0]]
    };
    let corners = [square([-4.0, 4.0], 0.0), square([-4.0, 0.0], 1.0)];
    let triangles = [[0, 1, 2], [0, 2, 3], [4, 5, 6], [4, 6, 7]];
    let model = Model::from_triangles(corners.as_flattened(), &triangles).unwrap();
    let mut scene = Scene { samples: 1, shadows: true, ..Scene::new(33, 33) };
    let toward_light = DVec3::new(-0.5, 0.75_f64.sqrt(), 0.0);
    scene.lighting.lights = vec![Light::new(LightKind::Directional, toward_light)];
    // The plate's shadow ends at x = tan 30° = 0.577.
    for (x, visibility) in [(0.3, 0.0), (0.9, 1.0)] {
        scene.camera = Camera::looking_at([x + 3.0, 3.0, 0.0], [x, 0.0, 0.0]);
        let history = histories(&model, &scene, [[16, 16]]).remove(0);
        let light = &history.winner.as_ref().unwrap().lighting.as_ref().unwrap().lights[0];
        assert!((light.n_dot_l - 0.75_f32.sqrt()).abs() < 1e-5, "{light:?}");
        // The light leaves the floor 30° from its normal, and the eye is 45° from it.
        assert!((light.r_dot_v - 15.0_f32.to_radians().cos()).abs() < 1e-5, "{light:?}");
        assert_eq!(light.visibility, visibility, "at x = {x}");
        let text = format!("{:?}", history.sections());
        assert!(text.contains("× 0.866"), "{text}");
        assert_eq!(text.contains("× shadow"), visibility == 0.0, "{text}");
    }
}
