//! Holds all four back ends to answers from outside them, since agreeing with one another would
//! not show a mistake that they share.

mod coverage;
mod lighting;
mod materials;
mod oracle;
mod snapshots;

use std::sync::{Mutex, PoisonError};

use rasterscope::scene::{Projection, Shading};
use rasterscope::{Backend, Model, Picture, Renderer, Scene, compare};

use crate::support::{assert_agrees, covered, model};

/// The tests share their renderers, so that each shader is compiled once.
fn with_renderers<T>(work: impl FnOnce(&mut [Renderer]) -> T) -> T {
    static SHARED: Mutex<Vec<Renderer>> = Mutex::new(Vec::new());
    let mut renderers = SHARED.lock().unwrap_or_else(PoisonError::into_inner);
    if renderers.is_empty() {
        *renderers = Backend::ALL.iter().map(|&backend| Renderer::new(backend).unwrap()).collect();
    }
    work(&mut renderers)
}

/// Each back end's picture. A failure's output ends with the name of the one at fault.
fn on_every_backend(model: &Model, scene: &Scene) -> impl Iterator<Item = Picture> + use<> {
    let draw = |it: &mut Renderer| (it.backend(), it.render_detailed(model, scene).unwrap());
    let pictures: Vec<_> = with_renderers(|all| all.iter_mut().map(draw).collect());
    pictures.into_iter().map(|(backend, picture)| {
        println!("{backend}");
        picture
    })
}

#[test]
fn parity_of_every_back_end_shading_and_projection_with_reference() {
    let model = model("assembly");
    for &shading in Shading::ALL {
        for &projection in Projection::ALL {
            let mut scene = Scene::new(131, 97);
            (scene.shading, scene.camera.projection, scene.samples) = (shading, projection, 1);
            with_renderers(|all| {
                let [reference, others @ ..] = all else { unreachable!() };
                for other in others {
                    let found = compare(&model, &scene, reference, other).unwrap();
                    assert!(covered(&found.pictures()[1]) > 500);
                    assert_agrees(&found, format_args!("{shading}, {projection}"));
                }
            });
        }
    }
}
