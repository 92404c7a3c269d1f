//! Reads glTF's materials, with their extensions. Each also gets the nearest Phong values.

use serde_json::Value;

use super::buffers::Buffers;
use super::json::list;
use super::maps;
use super::parameters::{amount, color, extension, fraction, has_alpha, lobe_values};
use super::variants;
use crate::model::formats::Context;
use crate::model::input::names::printable;
use crate::model::{Material, Pbr, safe_f32};

/// The Phong highlight of a smooth surface that is no metal.
const PLAIN_GLOSS: f64 = 0.4;

/// About the memory that [`all`] takes, without the textures.
pub(super) fn memory_for(json: &Value) -> usize {
    let copies = (0..list(&json["materials"]).len()).flat_map(|own| with_variants(json, own));
    let bytes =
        |source: &Value| 2 * size_of::<Material>() + source["name"].as_str().map_or(0, str::len);
    copies.map(bytes).fold(0, usize::saturating_add)
}

/// Textures and variants are only read for materials that are `used`. `scales` has, for each, the
/// size of the meshes that show it.
pub(super) fn all(
    context: &mut Context,
    buffers: &Buffers,
    used: &[bool],
    scales: &[f64],
) -> Vec<Material> {
    let sources = list(&buffers.json["materials"]);
    let convert = |(number, &used): (usize, &bool)| {
        let scale = scales.get(number).copied().unwrap_or(1.0);
        let own = variants::original(sources, number);
        if !used {
            return values(&sources[own], own, scale);
        }
        let sets = coordinate_sets(buffers.json, number);
        let mut read = |number: usize| {
            let mut material = values(&sources[number], number, scale);
            maps::add(context, buffers, &sources[number], sets, &mut material);
            material
        };
        let material = read(own);
        let others = variants::of(buffers.json, number).map(|(name, other)| (name, read(other)));
        Material { variants: others.collect(), ..material }
    };
    used.iter().enumerate().map(convert).collect()
}

/// The `n` of the two `TEXCOORD_n` that a vertex keeps, for a material and its variants. The first is
/// that of the base colour.
pub(super) fn coordinate_sets(json: &Value, material: usize) -> maps::Sets {
    let mut sets = with_variants(json, material).flat_map(maps::coordinate_sets);
    let first = sets.next().unwrap_or(0);
    (first, sets.find(|&set| set != first))
}

/// Whether alpha counts for a material or for one of its variants.
pub(super) fn uses_alpha(json: &Value, material: usize) -> bool {
    with_variants(json, material).any(has_alpha)
}

fn with_variants(json: &Value, material: usize) -> impl Iterator<Item = &Value> {
    let sources = list(&json["materials"]);
    let others = variants::of(json, material).map(|(_, other)| other);
    [variants::original(sources, material)]
        .into_iter()
        .chain(others)
        .filter_map(|at| sources.get(at))
}

/// All but the maps.
fn values(source: &Value, number: usize, scale: f64) -> Material {
    let (older, newer) =
        (extension(source, "pbrSpecularGlossiness"), &source["pbrMetallicRoughness"]);
    let (factor, metallic, roughness, f0) = if older.is_object() {
        // That model is a dielectric which may mirror any colour.
        let roughness = 1.0 - fraction(&older["glossinessFactor"], 1.0);
        (&older["diffuseFactor"], 0.0, roughness, color(&older["specularFactor"], 1.0))
    } else {
        let [metallic, roughness] =
            ["metallicFactor", "roughnessFactor"].map(|key| fraction(&newer[key], 1.0));
        (&newer["baseColorFactor"], metallic, roughness, dielectric_f0(source))
    };
    let (base, mode) = (color(factor, 1.0), source["alphaMode"].as_str());
    let highlight = |channel: usize| {
        let dielectric = PLAIN_GLOSS.max(f0[channel].min(1.0));
        (dielectric + (base[channel] - dielectric) * metallic) * (1.0 - roughness)
    };
    // Blinn's exponent for a microfacet width a is 2 / a^2 (Walter et al., 2007); Phong's is a quarter.
    let width = roughness * roughness;
    let glow = amount(&extension(source, "emissive_strength")["emissiveStrength"], 1.0);
    Material {
        name: source["name"].as_str().map_or_else(|| format!("material {number}"), printable),
        ambient: base.map(safe_f32),
        diffuse: base.map(safe_f32),
        specular: [0, 1, 2].map(highlight).map(safe_f32),
        emissive: color(&source["emissiveFactor"], 0.0).map(|channel| safe_f32(channel * glow)),
        shininess: safe_f32((0.5 / (width * width)).clamp(4.0, 500.0)),
        opacity: if has_alpha(source) { safe_f32(fraction(&factor[3], 1.0)) } else { 1.0 },
        alpha_cutoff: (mode == Some("MASK")).then(|| safe_f32(amount(&source["alphaCutoff"], 0.5))),
        ignores_vertex_alpha: !has_alpha(source),
        unlit: extension(source, "unlit").is_object(),
        single_sided: source["doubleSided"] != true,
        physical: true,
        f0: f0.map(safe_f32),
        pbr: Pbr {
            metallic: safe_f32(metallic),
            roughness: safe_f32(roughness),
            ..lobe_values(source, scale)
        },
        has_roughness: true,
        ..Material::default()
    }
}

/// Fresnel's reflectance at normal incidence, in the specular colour.
fn dielectric_f0(source: &Value) -> [f64; 3] {
    let index = amount(&extension(source, "ior")["ior"], 1.5);
    let ratio = (index - 1.0) / (index + 1.0);
    let tint = &extension(source, "specular")["specularColorFactor"];
    [0, 1, 2].map(|channel| ratio * ratio * amount(&tint[channel], 1.0))
}
