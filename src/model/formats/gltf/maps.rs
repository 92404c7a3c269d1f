//! Fills the texture slots of a glTF material.

use gltf::json::Texture;
use serde_json::Value;

use super::buffers::Buffers;
use super::json::index;
use super::parameters::{Reading, has_alpha, references};
use super::{Checked, images};
use crate::model::formats::Context;
use crate::model::formats::images::{Alpha, LoadedTexture};
use crate::model::materials::slots::*;
use crate::model::{Filter, Material, Mipmaps, Sampler, TextureMap, Wrap, safe_f32};

/// Which `TEXCOORD_n` are a vertex's first and second set of texture coordinates.
pub(super) type Sets = (u64, Option<u64>);

/// The `n` of the `TEXCOORD_n` that each of a material's textures uses.
pub(super) fn coordinate_sets(source: &Value) -> impl Iterator<Item = u64> {
    references(source).map(|(_, reference, _)| set_of(reference))
}

fn transform_of(reference: &Value) -> &Value {
    &reference["extensions"]["KHR_texture_transform"]
}

fn set_of(reference: &Value) -> u64 {
    transform_of(reference)["texCoord"].as_u64().or(reference["texCoord"].as_u64()).unwrap_or(0)
}

/// Gives `material`, which has the values of `source`, its maps.
pub(super) fn add(
    context: &mut Context,
    buffers: &Buffers,
    source: &Value,
    (first_set, second_set): Sets,
    material: &mut Material,
) {
    for (slot, reference, reading) in references(source) {
        let set = set_of(reference);
        if set != first_set && Some(set) != second_set {
            context.undrawn("a material's third set of texture coordinates");
            continue;
        }
        let alpha = match reading {
            Reading::Color if slot == DIFFUSE_MAP && has_alpha(source) => Alpha::Color,
            Reading::Color => Alpha::SolidColor,
            _ => Alpha::Data,
        };
        let found = map_of(context, buffers, reference, alpha).unwrap_or_else(|why| {
            context.warn(format!("texture {} is left out: {why}", reference["index"]));
            None
        });
        let Some((map, image)) = found else { continue };
        let map = TextureMap { second_uv: set != first_set, ..map };
        let number = |key: &str| reference[key].as_f64().unwrap_or(1.0);
        material.maps[slot] = Some(match reading {
            Reading::Color => map,
            Reading::Normal => {
                TextureMap { gain: safe_f32(number("scale").clamp(-1e3, 1e3)), ..map }
            }
            Reading::Channel(channel) => {
                // Only occlusion has a strength.
                let strength = number("strength").clamp(0.0, 1.0);
                TextureMap {
                    channel,
                    base: safe_f32(1.0 - strength),
                    gain: safe_f32(strength),
                    ..map
                }
            }
            Reading::Glossiness => {
                let gain = std::mem::replace(&mut material.pbr.roughness, 1.0) - 1.0;
                TextureMap { channel: 3, base: 1.0, gain, ..map }
            }
        });
        if image.was_clear {
            material.opacity = 0.0;
        }
        if alpha == Alpha::Color && image.see_through {
            material.maps[OPACITY_MAP] = Some(map);
        }
    }
    if source["emissiveTexture"].is_object() && material.maps[EMISSIVE_MAP].is_none()
        || material.unlit
    {
        // The factor alone, usually white, would drown the surface.
        material.emissive = [0.0; 3];
    }
    let filtered = (0..MAP_SLOTS).filter(|&slot| material.filters(slot));
    if let Some(slot) = filtered.skip(MAX_TEXTURE_UNITS).min() {
        context.undrawn(&format!("more than {MAX_TEXTURE_UNITS} textures in one material"));
        material.maps[slot..].fill(None);
    }
}

/// The map and its texture; or nothing, if its image cannot be had.
fn map_of(
    context: &mut Context,
    buffers: &Buffers,
    reference: &Value,
    alpha: Alpha,
) -> Checked<Option<(TextureMap, LoadedTexture)>> {
    let number = index::<Texture>(&reference["index"]).ok_or("its index is not a whole number")?;
    let sampler = match buffers.json["textures"][number.value()].get("sampler") {
        Some(named) => {
            let found = index::<()>(named).and_then(|at| buffers.json["samplers"].get(at.value()));
            sampler_of(found.ok_or("its sampler is not defined")?)
        }
        None => Sampler::default(),
    };
    let transform = rows(transform_of(reference));
    Ok(images::texture(context, buffers, number, alpha)?.map(|image| {
        (TextureMap { transform, sampler, ..TextureMap::plain(image.texture) }, image)
    }))
}

/// The numbers are OpenGL's.
fn sampler_of(sampler: &Value) -> Sampler {
    let wrap = |key: &str| match sampler[key].as_u64() {
        Some(33071) => Wrap::Clamp,
        Some(33648) => Wrap::Mirror,
        _ => Wrap::Repeat,
    };
    let (minified, mipmaps) = match sampler["minFilter"].as_u64() {
        Some(9728) => (Filter::Nearest, Mipmaps::None),
        Some(9729) => (Filter::Linear, Mipmaps::None),
        Some(9984) => (Filter::Nearest, Mipmaps::Nearest),
        Some(9985) => (Filter::Linear, Mipmaps::Nearest),
        Some(9986) => (Filter::Nearest, Mipmaps::Linear),
        _ => (Filter::Linear, Mipmaps::Linear),
    };
    let magnified = if sampler["magFilter"] == 9728 { Filter::Nearest } else { Filter::Linear };
    Sampler { wrap: ["wrapS", "wrapT"].map(wrap), magnified, minified, mipmaps }
}

/// `KHR_texture_transform` scales, turns and shifts coordinates whose v runs down. Ours runs up,
/// so v is flipped before and after.
fn rows(transform: &Value) -> [[f32; 3]; 2] {
    let pair = |key: &str, default| [0, 1].map(|at| transform[key][at].as_f64().unwrap_or(default));
    let (sin, cos) = libm::sincos(transform["rotation"].as_f64().unwrap_or(0.0));
    let ([su, sv], [ou, ov]) = (pair("scale", 1.0), pair("offset", 0.0));
    [[cos * su, -sin * sv, sin * sv + ou], [sin * su, cos * sv, 1.0 - cos * sv - ov]]
        .map(|row| row.map(safe_f32))
}
