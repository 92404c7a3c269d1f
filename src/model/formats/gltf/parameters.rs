//! Where a glTF material keeps the values and the textures of each lobe.

use serde_json::Value;

use crate::model::materials::slots::*;
use crate::model::safe_f32;

/// The extensions that are drawn, each without its `KHR_materials_`.
pub(super) const EXTENSIONS: &[&str] = &[
    "clearcoat",
    "emissive_strength",
    "ior",
    "pbrSpecularGlossiness",
    "sheen",
    "specular",
    "transmission",
    "unlit",
    "variants",
    "volume",
];

/// Light that is halved this often is gone.
const MOST_HALVINGS: f64 = 40.0;
const BRIGHTEST: f64 = 1e6;

/// What the extensions add to the metallic-roughness model. `scale` is the size of the meshes.
pub(super) fn lobe_values(source: &Value, scale: f64) -> Pbr {
    let factor =
        |name, key: &str, default| safe_f32(fraction(&extension(source, name)[key], default));
    Pbr {
        specular_strength: factor("specular", "specularFactor", 1.0),
        transmission: factor("transmission", "transmissionFactor", 0.0),
        absorption: absorption(extension(source, "volume"), scale).map(safe_f32),
        coat: factor("clearcoat", "clearcoatFactor", 0.0),
        coat_roughness: factor("clearcoat", "clearcoatRoughnessFactor", 0.0),
        sheen: color(&extension(source, "sheen")["sheenColorFactor"], 0.0).map(safe_f32),
        sheen_roughness: factor("sheen", "sheenRoughnessFactor", 0.0),
        ..Pbr::default()
    }
}

/// By Beer's law, light has the attenuation colour after the attenuation distance.
fn absorption(volume: &Value, scale: f64) -> [f64; 3] {
    let distance = volume["attenuationDistance"].as_f64().filter(|&distance| distance > 0.0);
    let Some(distance) = distance else { return [0.0; 3] };
    let lengths = (amount(&volume["thicknessFactor"], 0.0) * scale / distance).min(BRIGHTEST);
    color(&volume["attenuationColor"], 1.0)
        .map(|left| ((-libm::log2(left)).min(MOST_HALVINGS) * lengths).min(MOST_HALVINGS))
}

/// How a slot reads its texture.
#[derive(Clone, Copy)]
pub(super) enum Reading {
    Color,
    Normal,
    /// Red, green, blue or alpha, as a plain number.
    Channel(u32),
    /// Alpha, as the opposite of roughness.
    Glossiness,
}

pub(super) fn has_alpha(source: &Value) -> bool {
    matches!(source["alphaMode"].as_str(), Some("BLEND" | "MASK"))
}

/// A material's part for `KHR_materials_NAME`, which is `null` if it has none.
pub(super) fn extension<'a>(source: &'a Value, name: &str) -> &'a Value {
    &source["extensions"][format!("KHR_materials_{name}")]
}

/// Each texture that a material names, with its slot, in the order of the slots.
pub(super) fn references(source: &Value) -> impl Iterator<Item = (usize, &Value, Reading)> {
    use Reading::{Channel, Color, Glossiness, Normal};
    let [older, specular, glass, volume, coat, sheen] =
        ["pbrSpecularGlossiness", "specular", "transmission", "volume", "clearcoat", "sheen"]
            .map(|name| extension(source, name));
    let newer = if older.is_object() { &Value::Null } else { &source["pbrMetallicRoughness"] };
    [
        (DIFFUSE_MAP, &newer["baseColorTexture"], Color),
        (DIFFUSE_MAP, &older["diffuseTexture"], Color),
        (SPECULAR_MAP, &specular["specularColorTexture"], Color),
        (SPECULAR_MAP, &older["specularGlossinessTexture"], Color),
        (EMISSIVE_MAP, &source["emissiveTexture"], Color),
        (NORMAL_MAP, &source["normalTexture"], Normal),
        (METALLIC_MAP, &newer["metallicRoughnessTexture"], Channel(2)),
        (ROUGHNESS_MAP, &newer["metallicRoughnessTexture"], Channel(1)),
        (ROUGHNESS_MAP, &older["specularGlossinessTexture"], Glossiness),
        (OCCLUSION_MAP, &source["occlusionTexture"], Channel(0)),
        (SPECULAR_STRENGTH_MAP, &specular["specularTexture"], Channel(3)),
        (TRANSMISSION_MAP, &glass["transmissionTexture"], Channel(0)),
        (THICKNESS_MAP, &volume["thicknessTexture"], Channel(1)),
        (COAT_MAP, &coat["clearcoatTexture"], Channel(0)),
        (COAT_ROUGHNESS_MAP, &coat["clearcoatRoughnessTexture"], Channel(1)),
        (COAT_NORMAL_MAP, &coat["clearcoatNormalTexture"], Normal),
        (SHEEN_MAP, &sheen["sheenColorTexture"], Color),
        (SHEEN_ROUGHNESS_MAP, &sheen["sheenRoughnessTexture"], Channel(3)),
    ]
    .into_iter()
    .filter(|(slot, reference, _)| {
        reference.is_object() && (*slot == DIFFUSE_MAP || !extension(source, "unlit").is_object())
    })
}

pub(super) fn fraction(value: &Value, default: f64) -> f64 {
    value.as_f64().unwrap_or(default).clamp(0.0, 1.0)
}

pub(super) fn amount(value: &Value, default: f64) -> f64 {
    value.as_f64().unwrap_or(default).clamp(0.0, BRIGHTEST)
}

pub(super) fn color(value: &Value, default: f64) -> [f64; 3] {
    [0, 1, 2].map(|channel| fraction(&value[channel], default))
}
