use rasterscope::{Backend, Renderer, Scene, compare};
use serde_json::{Value, json};

use crate::support::{assert_agrees, model};

/// A model and a scene, in the form of a saved view, for each display method.
fn scenes() -> Vec<(&'static str, Value)> {
    let feature = json!({ "edges": "feature" });
    let lights = |lights: Value| json!({ "lighting": { "lights": lights } });
    vec![
        ("house", json!({ "style": "edges" })),
        ("house", json!({ "style": "wireframe", "depth_cue": true })),
        ("knot", json!({ "style": "hidden-line", "lines": feature, "background": "transparent" })),
        ("assembly", json!({ "style": "dashed", "lines": feature })),
        ("assembly", json!({ "section": [0.1, 0.2, 1, -0.3] })),
        ("assembly", json!({ "section": [0, 0, 1, 0], "style": "hidden-line", "cull": true })),
        ("knot", json!({ "section": [1, 0, 1, 0], "caps": false, "tint_back_faces": true })),
        ("knot", json!({ "contours": { "axis": "y" }, "depth_cue": true })),
        ("assembly", json!({ "explode": 0.8, "hide": ["gear"], "style": "edges" })),
        ("house", json!({ "grid": true, "axes": true })),
        ("house", json!({ "dimensions": true, "ruler": [[-3, 0, 2], [3, 4, 0]] })),
        (
            "house",
            json!({ "flawed_edges": true, "protractor": [[-3, 0, 2], [3, 0, 2], [3, 4, 0]] }),
        ),
        ("house", json!({ "vanishing_points": true, "camera": { "shift": [0.1, 0.3] } })),
        ("knot", json!({ "layout": "anaglyph" })),
        ("house", json!({ "layout": "side-by-side", "camera": { "projection": "cabinet" } })),
        ("assembly", json!({ "layout": "four-view", "camera": { "up": [0, 0, 1] } })),
        ("house", json!({ "layout": "view-volume", "camera": { "distance": 7, "near": 5.5 } })),
        ("assembly", json!({ "shadows": true, "occlusion": true, "ground": true })),
        ("house", json!({ "style": "depth" })),
        ("knot", json!({ "style": "normals" })),
        ("assembly", json!({ "style": "overdraw" })),
        (
            "house",
            lights(
                json!([{ "kind": "point", "position": [4, 3, 4], "attenuation": [0, 0.1, 0.02] }]),
            ),
        ),
        (
            "house",
            lights(json!([{ "kind": "spot", "position": [0, 9, 9], "cone": 12, "color": "#fc8" }])),
        ),
        ("knot", lights(json!([{ "kind": "distributed", "position": [0, 3, 3], "samples": 5 }]))),
        (
            "knot",
            json!({ "lighting": { "diffuse": false }, "material": { "specular": 1, "opacity": 0.6 } }),
        ),
        (
            "assembly",
            json!({ "cull": true, "transforms": [
            { "shear": { "driver": "y", "factors": [0.5, 0.2] } },
            { "reflect": { "normal": [1, 0, 1] } },
        ] }),
        ),
    ]
}

fn assert_agrees_with_reference(backend: Backend) {
    let [mut reference, mut other] =
        [Backend::Reference, backend].map(|one| Renderer::new(one).unwrap());
    for (name, description) in scenes() {
        let (model, scene) =
            (model(name), serde_json::from_value::<Scene>(description.clone()).unwrap());
        for samples in [1, 4] {
            let scene = scene.with(|s| (s.size, s.samples) = ([161, 121], samples));
            let result = compare(&model, &scene, &mut reference, &mut other).unwrap();
            assert!(super::covered(&result.pictures()[0]) > 400, "{description} shows too little");
            assert_agrees(&result, format_args!("{name}, {samples} samples, {description}"));
        }
    }
}

#[test]
fn parity_of_every_display_method_is_exact_on_cpu() {
    assert_agrees_with_reference(Backend::Cpu);
}

#[test]
fn parity_of_every_display_method_is_exact_on_compute() {
    assert_agrees_with_reference(Backend::Compute);
}

#[test]
fn parity_of_every_display_method_is_explained_on_gpu() {
    assert_agrees_with_reference(Backend::Gpu);
}
