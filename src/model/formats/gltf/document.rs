//! Parses the JSON of a glTF file, and names what it holds that is not drawn.

use std::borrow::Cow;

use glam::{DMat4, DQuat, DVec3};
use gltf::json::Root;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::model::formats::text::{decode_all, decode_name};
use crate::model::formats::{Context, sniff};
use crate::model::notes::{listed, printable, quoted};
use crate::{Error, Result};

const SUPPORTED: [&str; 4] = [
    "KHR_materials_pbrSpecularGlossiness",
    "KHR_materials_unlit",
    "KHR_mesh_quantization",
    "KHR_texture_transform",
];
/// Without these, a file that requires them has no geometry.
const COMPRESSIONS: [&str; 3] =
    ["KHR_draco_mesh_compression", "EXT_meshopt_compression", "KHR_meshopt_compression"];

pub(super) struct Document {
    pub root: Root,
    /// For each node, in `f64`: the crate's `f32` would blur map coordinates.
    pub parent_from_node: Vec<DMat4>,
}

impl Document {
    /// Also gives the binary chunk of a GLB.
    pub(super) fn parse<'a>(
        context: &mut Context,
        bytes: &'a [u8],
    ) -> Result<(Self, Option<Cow<'a, [u8]>>)> {
        let is_glb = bytes.starts_with(b"glTF");
        let (text, binary) = match is_glb {
            true => split(bytes).map_err(|why| context.error(why))?,
            false => (bytes.into(), None),
        };
        let decoded = decode_all(&text);
        let mut value: Value = serde_json::from_str(decode_name(&decoded).trim_end_matches('\0'))
            .map_err(|cause| {
            let message = format!("its JSON is broken: {cause}");
            match is_glb {
                true => context.error(message),
                false => Error::at_line(context.path, cause.line() as u64, message),
            }
        })?;
        check_version(&value).map_err(|why| context.error(why))?;
        name_unsupported(context, &value)?;
        let parent_from_node = list(&value["nodes"]).iter().map(transform).collect();
        simplify(&mut value);
        let invalid = |cause: serde_json::Error| {
            context.error(format!("is not valid glTF: {}", printable(&cause.to_string())))
        };
        let root = serde_json::from_value(value).map_err(invalid)?;
        Ok((Self { root, parent_from_node }, binary))
    }
}

type Chunks<'a> = (Cow<'a, [u8]>, Option<Cow<'a, [u8]>>);

fn split(bytes: &[u8]) -> super::Checked<Chunks<'_>> {
    let word =
        |at: usize| bytes.get(at..)?.first_chunk().map(|&word| u32::from_le_bytes(word) as usize);
    let (Some(length), Some(json_length)) = (word(8), word(12)) else {
        return Err("is cut short within its GLB header".to_owned());
    };
    if !(20..=bytes.len()).contains(&length) {
        return Err(format!(
            "is cut short: its header counts {length} bytes, but it has {}",
            bytes.len()
        ));
    }
    // A chunk of an unknown type must be ignored, but the crate refuses one after the JSON.
    let second = json_length.saturating_add(20);
    let kept = &bytes[..length];
    if kept.get(second..).and_then(|chunk| chunk.get(4..8)).is_some_and(|kind| kind != b"BIN\0") {
        return Ok((kept[20..second].into(), None));
    }
    let glb =
        gltf::Glb::from_slice(kept).map_err(|cause| format!("is a broken GLB file: {cause}"))?;
    Ok((glb.json, glb.bin))
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn check_version(value: &Value) -> super::Checked<()> {
    match value["asset"]["version"].as_str() {
        Some(version) if version.starts_with('2') => Ok(()),
        Some(version) => {
            Err(format!("is glTF {}, but only version 2 can be read", quoted(version)))
        }
        None => Err(sniff::not_a_model("it is JSON without an asset version")),
    }
}

fn name_unsupported(context: &mut Context, value: &Value) -> Result<()> {
    let names = |key: &str| list(&value[key]).iter().filter_map(Value::as_str);
    if let Some(name) = names("extensionsRequired").find(|name| COMPRESSIONS.contains(name)) {
        return Err(context.error(format!(
            "needs {name}, which is not supported; export it without compression"
        )));
    }
    let mut extensions: Vec<_> =
        names("extensionsUsed").chain(names("extensionsRequired")).collect();
    extensions.retain(|name| !SUPPORTED.contains(name));
    extensions.sort_unstable();
    extensions.dedup();
    if !extensions.is_empty() {
        context.warn(format!("these extensions are not supported: {}", listed(&extensions)));
    }
    let mut primitives = list(&value["meshes"]).iter().flat_map(|mesh| list(&mesh["primitives"]));
    let morphs = primitives.any(|primitive| !list(&primitive["targets"]).is_empty());
    let present =
        ["animations", "skins", "cameras"].into_iter().filter(|key| !list(&value[key]).is_empty());
    let ignored: Vec<_> = present.chain(morphs.then_some("morph targets")).collect();
    if !ignored.is_empty() {
        context.warn(format!("is drawn as a static scene, without its {}", ignored.join(", ")));
    }
    Ok(())
}

fn transform(node: &Value) -> DMat4 {
    if let Ok(columns) = <[f64; 16]>::deserialize(&node["matrix"]) {
        return DMat4::from_cols_array(&columns);
    }
    let vector = |key: &str| <[f64; 3]>::deserialize(&node[key]).ok().map(DVec3::from);
    let rotation = <[f64; 4]>::deserialize(&node["rotation"]).map(glam::DVec4::from).ok();
    let rotation =
        rotation.and_then(|raw| raw.try_normalize()).map_or(DQuat::IDENTITY, DQuat::from_vec4);
    let (scale, shift) =
        (vector("scale").unwrap_or(DVec3::ONE), vector("translation").unwrap_or_default());
    DMat4::from_scale_rotation_translation(scale, rotation, shift)
}

/// Drops what is not drawn, so that faults in it cost nothing, and fills in what the crate needs
/// but the specification leaves optional.
fn simplify(value: &mut Value) {
    if let Some(root) = value.as_object_mut() {
        root.retain(|key, _| !matches!(key.as_str(), "animations" | "skins" | "cameras"));
    }
    let mut each = |key: &str, change: &dyn Fn(&mut serde_json::Map<String, Value>)| {
        let items = value.get_mut(key).and_then(Value::as_array_mut).into_iter().flatten();
        items.filter_map(Value::as_object_mut).for_each(change);
    };
    each("scenes", &|scene| _ = scene.entry("nodes").or_insert(json!([])));
    each("materials", &|material| {
        let Some(older) = material.get("extensions").and_then(|all| all.get(SUPPORTED[0])) else {
            return;
        };
        let roughness = 1.0 - older["glossinessFactor"].as_f64().unwrap_or(1.0);
        let newer = json!({
            "baseColorFactor": older.get("diffuseFactor").unwrap_or(&json!([1, 1, 1, 1])),
            "baseColorTexture": older["diffuseTexture"],
            "metallicFactor": 0,
            "roughnessFactor": roughness,
        });
        material.insert("pbrMetallicRoughness".to_owned(), newer);
    });
}
