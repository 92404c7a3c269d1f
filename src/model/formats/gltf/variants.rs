//! `KHR_materials_variants`, which gives a primitive another material under each variant.
//!
//! In a model, variants belong to materials. So each primitive's mappings are moved to its material,
//! or to an alias of that if other primitives use it differently.

use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::{Value, json};

use super::json::{list, list_mut};
use crate::model::formats::Context;
use crate::model::input::names::{printable, shortened};

const EXTENSION: &str = "KHR_materials_variants";
/// The keys that [`move_to_materials`] adds to a material.
const MAPPINGS: &str = "variant mappings";
const ALIAS: &str = "alias of";
/// Each takes far more memory than its few bytes in the file.
const MOST_MAPPINGS: usize = 100_000;

fn declared(json: &Value) -> &[Value] {
    list(&json["extensions"][EXTENSION]["variants"])
}

fn name(json: &Value, variant: usize) -> Option<String> {
    Some(match declared(json).get(variant)?["name"].as_str() {
        Some(name) => printable(&shortened(name)),
        None => format!("variant {variant}"),
    })
}

/// The names of the file's variants, each once, in its order.
pub(super) fn names(json: &Value) -> Vec<String> {
    let (all, mut seen) = (0..declared(json).len(), FxHashSet::default());
    all.filter_map(|variant| name(json, variant)).filter(|name| seen.insert(name.clone())).collect()
}

pub(super) fn move_to_materials(context: &mut Context, json: &mut Value) {
    let count = list(&json["materials"]).len() as u64;
    if declared(json).is_empty() || count == 0 {
        return;
    }
    let (mut numbers, mut own, mut aliases) =
        (FxHashMap::default(), FxHashMap::default(), Vec::new());
    let mut total = 0;
    for primitive in
        list_mut(json, "meshes").iter_mut().flat_map(|mesh| list_mut(mesh, "primitives"))
    {
        let (material, mut pairs) = (primitive["material"].as_u64(), Vec::new());
        for mapping in list(&primitive["extensions"][EXTENSION]["mappings"]) {
            let Some(other) = mapping["material"].as_u64() else { continue };
            pairs.extend(
                list(&mapping["variants"]).iter().filter_map(|it| Some([it.as_u64()?, other])),
            );
        }
        if total + pairs.len() > MOST_MAPPINGS {
            context.undrawn(&format!("more than {MOST_MAPPINGS} mappings of material variants"));
            pairs.clear();
        }
        if material.map_or(pairs.is_empty(), |material| material >= count) {
            continue;
        }
        let number = *numbers.entry((material, pairs.clone())).or_insert_with(|| {
            total += pairs.len();
            match material.filter(|material| !own.contains_key(material)) {
                Some(material) => {
                    own.insert(material, pairs);
                    material
                }
                None => {
                    aliases.push(json!({ ALIAS: material, MAPPINGS: pairs }));
                    count + aliases.len() as u64 - 1
                }
            }
        });
        primitive["material"] = number.into();
    }
    if let Some(materials) = json["materials"].as_array_mut() {
        for (material, pairs) in own {
            if let Some(fields) = materials[material as usize].as_object_mut() {
                fields.insert(MAPPINGS.to_owned(), json!(pairs));
            }
        }
        materials.extend(aliases);
    }
}

/// The material that holds the values of this one: itself, unless it is an alias.
pub(super) fn original(materials: &[Value], material: usize) -> usize {
    let other = materials.get(material).and_then(|source| source[ALIAS].as_u64());
    other.filter(|&other| other < materials.len() as u64).map_or(material, |other| other as usize)
}

/// The name of each variant that maps this material, and the material that it then has.
pub(super) fn of(json: &Value, material: usize) -> impl Iterator<Item = (String, usize)> {
    let count = list(&json["materials"]).len() as u64;
    list(&json["materials"][material][MAPPINGS]).iter().filter_map(move |pair| {
        let other = pair[1].as_u64().filter(|&other| other < count)?;
        Some((name(json, usize::try_from(pair[0].as_u64()?).ok()?)?, other as usize))
    })
}
