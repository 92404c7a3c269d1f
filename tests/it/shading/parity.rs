//! The PBR path on every back end.

use rasterscope::glam::DVec3;
use rasterscope::{Backend, Model, Renderer, Scene, compare};
use serde_json::{Value, json};

use super::{CORNERS, Gltf, metal_rough, with};
use crate::support::{assert_agrees, covered, model};

/// Two spheres and a cut-out, which between them use every slot and every mode of a sampler.
fn showcase() -> Model {
    let mut file = Gltf::new();
    let mut texture = |seed: u32, sampler: Value| {
        let byte = |index: u32, channel: u32| {
            ((index * 37 + channel * 91 + seed * 53) * (index + 7) % 256) as u8
        };
        let texels: Vec<_> =
            (0..96).map(|index| [0, 1, 2, 3].map(|channel| byte(index, channel))).collect();
        let mut texture = file.texture(12, &texels, sampler);
        texture["extensions"] =
            json!({ "KHR_texture_transform": { "scale": [2.5, 1.5], "rotation": 0.3 } });
        texture
    };
    let smooth = texture(1, json!({ "wrapS": 33648, "wrapT": 33071 }));
    let blocky = texture(2, json!({ "magFilter": 9728, "minFilter": 9984, "wrapT": 33648 }));
    let finest = texture(3, json!({ "minFilter": 9729 }));
    let mut gentle = file.texture(2, &[[90, 128, 240, 255], [170, 100, 240, 255]], json!({}));
    gentle["scale"] = json!(0.8);

    let mut lacquer = metal_rough([0.9, 0.5, 0.3], 0.8, 0.7);
    lacquer["pbrMetallicRoughness"]["baseColorTexture"] = smooth.clone();
    lacquer["pbrMetallicRoughness"]["metallicRoughnessTexture"] = finest.clone();
    (lacquer["occlusionTexture"], lacquer["normalTexture"]) = (finest.clone(), gentle.clone());
    let coat = json!({ "clearcoatFactor": 1, "clearcoatRoughnessFactor": 0.4, "clearcoatTexture": smooth,
        "clearcoatRoughnessTexture": smooth, "clearcoatNormalTexture": gentle });
    let sheen = json!({ "sheenColorFactor": [0.2, 0.4, 1], "sheenRoughnessFactor": 0.8,
        "sheenColorTexture": finest, "sheenRoughnessTexture": smooth });
    file.sphere(
        DVec3::new(-1.5, 0.0, -1.0),
        with(with(lacquer, "clearcoat", coat), "sheen", sheen),
    );

    let mut glass = metal_rough([0.5, 0.9, 0.7], 0.0, 0.2);
    glass["doubleSided"] = json!(true);
    let glass = with(
        glass,
        "transmission",
        json!({ "transmissionFactor": 1, "transmissionTexture": smooth }),
    );
    let glass = with(
        glass,
        "specular",
        json!({ "specularTexture": finest, "specularColorTexture": smooth }),
    );
    let volume = json!({ "thicknessFactor": 1, "thicknessTexture": smooth, "attenuationDistance": 1,
        "attenuationColor": [1, 0.5, 0.2] });
    file.sphere(DVec3::new(1.5, 0.0, 1.0), with(glass, "volume", volume));

    let mut leaf = metal_rough([1.0; 3], 0.0, 0.6);
    leaf["pbrMetallicRoughness"]["baseColorTexture"] = blocky;
    (leaf["emissiveTexture"], leaf["emissiveFactor"]) = (smooth, json!([0.3, 0.2, 0.1]));
    (leaf["emissiveTexture"]["texCoord"], leaf["alphaMode"]) = (json!(1), json!("MASK"));
    let second = file.accessor(CORNERS.map(|[u, v]| [v, 2.0 * u]));
    let colors = file.accessor(CORNERS.map(|[u, v]| [u, 1.0, v, 1.0 - 0.3 * u]));
    let attributes = file.square(-0.5, leaf);
    (attributes["TEXCOORD_1"], attributes["COLOR_0"]) = (json!(second), json!(colors));
    file.model()
}

fn assert_agrees_with_reference(backend: Backend) {
    let [mut reference, mut other] =
        [Backend::Reference, backend].map(|one| Renderer::new(one).unwrap());
    let lights = json!({ "lights": [{ "kind": "spot", "position": [0, 6, 6], "color": "#fc8" }, { "position": [1, 0, 1] }] });
    let (showcase, house) = (showcase(), model("house"));
    for (model, description) in [
        (&showcase, json!({ "samples": 4, "environment": { "visible": true, "turn": 40 } })),
        (
            &showcase,
            json!({ "samples": 1, "environment": { "source": "#468" }, "lighting": lights,
            "background": "transparent", "exposure": 1 }),
        ),
        (
            &house,
            json!({ "samples": 1, "environment": { "source": "studio" }, "tone_map": "neutral" }),
        ),
    ] {
        let scene = serde_json::from_value::<Scene>(description.clone())
            .unwrap()
            .with(|scene| scene.size = [81, 61]);
        let result = compare(model, &scene, &mut reference, &mut other).unwrap();
        assert!(covered(&result.pictures()[0]) > 400, "{description} shows too little");
        assert_agrees(&result, description);
    }
}

#[test]
fn parity_of_materials_and_environments_is_exact_on_cpu() {
    assert_agrees_with_reference(Backend::Cpu);
}

#[test]
fn parity_of_materials_and_environments_is_exact_on_an_adapter_with_compute() {
    assert_agrees_with_reference(Backend::Compute);
}
