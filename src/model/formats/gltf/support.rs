//! Which of glTF's extensions and features are drawn. One warning names all the others.

use serde_json::Value;

use super::json::list;
use super::parameters::EXTENSIONS;
use crate::model::formats::Context;

/// Beside those for materials.
const DRAWN: &[&str] = &[
    "EXT_mesh_gpu_instancing",
    "EXT_meshopt_compression",
    "EXT_texture_webp",
    "KHR_draco_mesh_compression",
    "KHR_lights_punctual",
    "KHR_mesh_quantization",
    "KHR_meshopt_compression",
    "KHR_texture_basisu",
    "KHR_texture_transform",
];

/// These hold nothing that would show in a picture.
const METADATA: &[&str] = &[
    "EXT_instance_features",
    "EXT_mesh_features",
    "EXT_mesh_manifold",
    "EXT_structural_metadata",
    "KHR_xmp",
    "KHR_xmp_json_ld",
];

/// The specification lets a reader refuse a file that requires an unknown extension. A viewer is
/// more useful if it shows what it can, and says what is missing.
pub(super) fn name_undrawn(context: &mut Context, json: &Value) {
    let names =
        ["extensionsUsed", "extensionsRequired"].into_iter().flat_map(|key| list(&json[key]));
    for name in names.filter_map(Value::as_str) {
        let is_material =
            name.strip_prefix("KHR_materials_").is_some_and(|it| EXTENSIONS.contains(&it));
        if !is_material && !DRAWN.contains(&name) && !METADATA.contains(&name) {
            context.undrawn(name);
        }
    }
}
