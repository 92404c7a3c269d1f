//! Parses a glTF file into its typed document, and keeps the JSON for what that lacks.

use gltf::json::{self as typed, Root};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::json::{list, list_mut, memory_for, parse};
use super::{Checked, draco, glb, scenes, support};
use crate::model::formats::text::{decode_all, decode_name, ensure_decodable};
use crate::model::formats::{Context, not_a_model};
use crate::model::input::names::{printable, quoted};
use crate::{Result, memory};

pub(super) struct Document {
    /// Without animations, skins and cameras, so that a fault in one of those costs only itself.
    pub root: Root,
    /// The whole document, with its extensions. Whole numbers are integers, and no key is `null`.
    pub json: Value,
    pub draco: draco::Streams,
}

impl Document {
    /// Also gives the binary chunk of a GLB.
    pub(super) fn parse<'a>(
        context: &mut Context,
        bytes: &'a [u8],
    ) -> Result<(Self, Option<&'a [u8]>)> {
        let is_glb = bytes.starts_with(b"glTF");
        let (text, binary) = match is_glb {
            true => glb::split(bytes).map_err(|why| context.error(why))?,
            false => (bytes, None),
        };
        ensure_decodable(text).map_err(|why| context.error(why))?;
        let decoded = decode_all(text);
        let needed = memory_for(&decoded);
        memory::ensure(needed).map_err(|why| context.error(why))?;
        let json = parse(decode_name(&decoded).trim_end_matches('\0')).map_err(|cause| {
            let message = format!("its JSON is broken: {cause}");
            match is_glb {
                true => context.error(message),
                false => context.error_at(cause.line() as u64, message),
            }
            .because(cause)
        })?;
        // The typed document takes less than the JSON.
        memory::ensure(needed / 2).map_err(|why| context.error(why))?;
        let document = Self::new(context, json).map_err(|why| context.error(why))?;
        Ok((document, binary))
    }

    fn new(context: &mut Context, mut json: Value) -> Checked<Self> {
        check_version(context, &json["asset"])?;
        support::name_undrawn(context, &json);
        scenes::choose(context, &mut json);
        fill_in_meshes(&mut json);
        super::variants::move_to_materials(context, &mut json);
        let draco = draco::redirect(&mut json)?;
        let root = typed_root(context, &json)?;
        Ok(Self { root, json, draco })
    }
}

fn check_version(context: &mut Context, asset: &Value) -> Checked<()> {
    let version = match &asset["version"] {
        Value::String(version) => version.clone(),
        Value::Number(version) => version.to_string(),
        _ => return Err(not_a_model("it is JSON without an asset version")),
    };
    if version.split('.').next() != Some("2") {
        return Err(format!("is glTF {}, but only version 2 can be read", quoted(&version)));
    }
    if let Some(least) = asset["minVersion"].as_str().filter(|&least| least != "2.0") {
        context.warn(format!("needs glTF {}, but is read as 2.0", quoted(least)));
    }
    Ok(())
}

/// Exporters leave out lists that would be empty. Such a mesh or primitive draws nothing.
fn fill_in_meshes(json: &mut Value) {
    for mesh in list_mut(json, "meshes").iter_mut().filter_map(Value::as_object_mut) {
        let primitives = mesh.entry("primitives").or_insert(json!([])).as_array_mut();
        for primitive in primitives.into_iter().flatten().filter_map(Value::as_object_mut) {
            primitive.entry("attributes").or_insert(json!({}));
        }
    }
}

/// A fault in geometry is an error that names its place. One in an image only costs that image.
/// Materials and textures are read from the JSON, so here they are only counted.
fn typed_root(context: &mut Context, json: &Value) -> Checked<Root> {
    let blank_image = typed::Image::deserialize(json!({})).map_err(|cause| cause.to_string())?;
    let blank_texture =
        typed::Texture::deserialize(json!({})).map_err(|cause| cause.to_string())?;
    let mut left_out = |why| {
        context.warn(format!("{why}; it is left out"));
        blank_image.clone()
    };
    Ok(Root {
        accessors: items(json, "accessors").collect::<Checked<_>>()?,
        buffers: items(json, "buffers").collect::<Checked<_>>()?,
        buffer_views: items(json, "bufferViews").collect::<Checked<_>>()?,
        meshes: items(json, "meshes").collect::<Checked<_>>()?,
        nodes: items(json, "nodes").collect::<Checked<_>>()?,
        scenes: items(json, "scenes").collect::<Checked<_>>()?,
        scene: super::json::index(&json["scene"]),
        materials: vec![Default::default(); list(&json["materials"]).len()],
        textures: vec![blank_texture; list(&json["textures"]).len()],
        images: items(json, "images").map(|image| image.unwrap_or_else(&mut left_out)).collect(),
        ..Root::default()
    })
}

fn items<T: DeserializeOwned>(json: &Value, key: &str) -> impl Iterator<Item = Checked<T>> {
    list(&json[key]).iter().enumerate().map(move |(number, item)| {
        let invalid = |cause| printable(&format!("{key}[{number}] is not valid glTF: {cause}"));
        T::deserialize(item).map_err(invalid)
    })
}
