//! What the nodes of a scene give to its lighting, at rest: the lights of `KHR_lights_punctual`, and
//! the scale of the meshes whose materials have a thickness.

use glam::{DMat4, DVec3};
use serde_json::Value;

use super::json::{entry, list};
use super::nodes::Tree;
use crate::model::formats::Context;
use crate::model::geometry::bounds;
use crate::model::{MAX_PUNCTUAL_LIGHTS, PunctualLight};

const EXTENSION: &str = "KHR_lights_punctual";
const BRIGHTEST: f64 = 1e12;

/// Each node of the default scene, with the matrix from it to the file's coordinates.
fn nodes<'a>(json: &'a Value, tree: &Tree) -> Vec<(&'a Value, DMat4)> {
    let mut all: Vec<(_, DMat4)> = Vec::with_capacity(tree.in_scene);
    for (node, &number) in tree.nodes.iter().zip(&tree.numbers).take(tree.in_scene) {
        let above = node.parent.map_or(DMat4::IDENTITY, |parent| all[parent as usize].1);
        all.push((&json["nodes"][number], above * node.parent_from_node()));
    }
    all
}

pub(super) fn lights(context: &mut Context, json: &Value, tree: &Tree) -> Vec<PunctualLight> {
    let mut lights = Vec::new();
    for (node, file_from_node) in nodes(json, tree) {
        let Some(number) = node["extensions"][EXTENSION].get("light") else { continue };
        match entry(list(&json["extensions"][EXTENSION]["lights"]), number).and_then(light) {
            Some(light) if bounds::is_finite(file_from_node) => {
                lights.push(light.moved(file_from_node))
            }
            _ => context.warn(format!("light {number} is left out: it is missing, or not valid")),
        }
    }
    lights.retain(|light| light.intensity > 0.0);
    if lights.len() > MAX_PUNCTUAL_LIGHTS {
        context.undrawn(&format!("lights beyond the {MAX_PUNCTUAL_LIGHTS} strongest"));
        lights.sort_by(|a, b| b.intensity.total_cmp(&a.intensity));
        lights.truncate(MAX_PUNCTUAL_LIGHTS);
    }
    lights
}

/// In its node's coordinates.
fn light(source: &Value) -> Option<PunctualLight> {
    let angle = |key: &str, default: f64| {
        source["spot"][key].as_f64().map_or(default, f64::to_degrees).clamp(0.0, 90.0)
    };
    let (position, cone) = match source["type"].as_str()? {
        "directional" => (None, None),
        "point" => (Some(DVec3::ZERO), None),
        "spot" => {
            (Some(DVec3::ZERO), Some([angle("innerConeAngle", 0.0), angle("outerConeAngle", 45.0)]))
        }
        _ => return None,
    };
    Some(PunctualLight {
        position,
        direction: DVec3::NEG_Z,
        color: [0, 1, 2]
            .map(|channel| source["color"][channel].as_f64().unwrap_or(1.0).clamp(0.0, 1.0)),
        intensity: source["intensity"].as_f64().unwrap_or(1.0).min(BRIGHTEST),
        range: source["range"].as_f64().filter(|&range| range > 0.0),
        cone,
    })
}

/// For each material, how much the first node that shows it is scaled. Thickness is measured in the
/// mesh, but the distance over which light is absorbed in the scene.
pub(super) fn material_scales(json: &Value, tree: &Tree) -> Vec<f64> {
    let mut scales = vec![1.0; list(&json["materials"]).len()];
    let mut is_seen = vec![false; list(&json["meshes"]).len()];
    let mut firsts = nodes(json, tree);
    firsts.retain(|(node, _)| {
        let seen = node["mesh"].as_u64().and_then(|mesh| is_seen.get_mut(mesh as usize));
        seen.is_some_and(|seen| !std::mem::replace(seen, true))
    });
    for (node, file_from_node) in firsts.into_iter().rev() {
        let primitives = entry(list(&json["meshes"]), &node["mesh"])
            .map_or(&[][..], |mesh| list(&mesh["primitives"]));
        for material in primitives.iter().filter_map(|primitive| primitive["material"].as_u64()) {
            if let Some(scale) = scales.get_mut(material as usize) {
                *scale = libm::cbrt(file_from_node.determinant().abs());
            }
        }
    }
    scales
}
