//! Settles what a material's statements mean, given how exporters use them.

use std::path::PathBuf;

use super::maps::MapStatement;
use super::mtl::{Definition, Slot};
use crate::model::formats::Context;
use crate::model::formats::images::Alpha;
use crate::model::input::names::printable;
use crate::model::materials::slots::{
    DIFFUSE_MAP, EMISSIVE_MAP, METALLIC_MAP, NORMAL_MAP, OPACITY_MAP, ROUGHNESS_MAP, SPECULAR_MAP,
};
use crate::model::{Material, Pbr, TextureMap, safe_f32};

const BLACK: [f64; 3] = [0.0; 3];
const WHITE: [f64; 3] = [1.0; 3];
/// The `Kd` of a material that has none, by the format's definition.
const GREY: [f64; 3] = [0.8; 3];
const BRIGHTEST: f64 = 1000.0;

/// Textures are only read for a material that is `used`.
pub(super) fn material(definition: &Definition, used: bool, context: &mut Context) -> Material {
    let mut material = Material { name: printable(&definition.name), ..Material::default() };
    if used {
        add_maps(&mut material, definition, context);
    }
    if used && !context.options.classic_only {
        add_physical_maps(&mut material, definition, context);
    }
    for (_, map) in &definition.maps {
        // This lists the file among the model's own, which no output may replace.
        let _ = map.look_for(definition.library, context);
    }
    let values = &definition.values;
    // Exporters leave a colour out, or black, when a texture takes its place.
    let under = |textured: bool, color: Option<[f64; 3]>| match color {
        None | Some(BLACK) if textured => Some(WHITE),
        color => color,
    };
    let diffuse = under(material.maps[DIFFUSE_MAP].is_some(), values.diffuse.map(reflectance))
        .unwrap_or(GREY);
    // Blender writes `Ka 1 1 1` for every material.
    let ambient = values.ambient.filter(|&ka| ka != WHITE).map_or(diffuse, reflectance);
    let emissive = under(material.maps[EMISSIVE_MAP].is_some(), values.emissive).unwrap_or(BLACK);
    let unstated = if material.maps[SPECULAR_MAP].is_some() { WHITE } else { BLACK };
    let specular = values.specular.map_or(unstated, reflectance);
    // An exponent of zero would put the highlight everywhere, so below one it fades out instead.
    let shininess =
        values.shininess.map_or(material.shininess.into(), |ns| ns.clamp(0.0, 10_000.0));
    let gloss =
        if matches!(values.illumination_model, Some(0 | 1)) { 0.0 } else { shininess.min(1.0) };

    // As in Blender, which writes them, such a map replaces its number instead of scaling it.
    let physical = |keyword: &str, slot: usize| match material.maps[slot] {
        Some(_) => Some(1.0),
        None => definition.number(keyword).map(|value| safe_f32(value.clamp(0.0, 1.0))),
    };
    let (roughness, metallic) = (physical("Pr", ROUGHNESS_MAP), physical("Pm", METALLIC_MAP));

    let tamed = |color: [f64; 3]| color.map(|value| safe_f32(value.clamp(0.0, BRIGHTEST)));
    Material {
        ambient: tamed(ambient),
        diffuse: tamed(diffuse),
        specular: tamed(specular.map(|value| value * gloss)),
        emissive: tamed(emissive),
        shininess: safe_f32(shininess.max(1.0)),
        opacity: safe_f32(opacity(definition).clamp(0.0, 1.0)),
        unlit: values.illumination_model == Some(0),
        pbr: Pbr {
            roughness: roughness.unwrap_or(1.0),
            metallic: metallic.unwrap_or(0.0),
            ..material.pbr
        },
        has_roughness: roughness.is_some(),
        ..material
    }
}

/// Takes whole numbers well above 1 to be from 0 to 255.
fn reflectance(color: [f64; 3]) -> [f64; 3] {
    let in_bytes = color.iter().all(|&value| value.fract() == 0.0 && value <= 255.0)
        && color.iter().any(|&value| value > 10.0);
    if in_bytes { color.map(|value| value / 255.0) } else { color }
}

fn opacity(definition: &Definition) -> f64 {
    let values = &definition.values;
    let stated = values.dissolve.or_else(|| Some(1.0 - definition.number("Tr")?)).unwrap_or(1.0);
    // Glass may be marked by its illumination model and filter alone. Maya and 3ds Max write
    // `Tf 1 1 1` for solid materials, so the filter is read as they mean it: as opacity.
    let is_glass = stated >= 1.0 && matches!(values.illumination_model, Some(4 | 6 | 7 | 9));
    definition.number("Tf").filter(|&filter| is_glass && filter > 0.0).unwrap_or(stated)
}

fn add_maps(material: &mut Material, definition: &Definition, context: &mut Context) {
    const DRAWN: [Slot; 4] = [Slot::Diffuse, Slot::Opacity, Slot::Specular, Slot::Emissive];
    if definition.map(Slot::Other).is_some() {
        let message = "reflection, displacement, decal and shininess maps are not drawn";
        context.warnings.warn(definition.library, message);
    }
    let [diffuse, opacity, specular, emissive] = DRAWN.map(|slot| {
        let map = definition.map(slot)?;
        Some((map, map.find(definition.library, context)?))
    });
    // Blender names the diffuse image again to mean its alpha, and never its brightness.
    let repeats_diffuse = matches!((&diffuse, &opacity), (Some((_, one)), Some((map, other)))
        if one == other && map.alpha == Alpha::OwnOrGrey);
    let mut load = |found: &Option<(&MapStatement, PathBuf)>, alpha| {
        let (map, path) = found.as_ref()?;
        context.texture(path, alpha).map(|image| (map.applied_to(image), image.see_through))
    };
    let opacity = opacity
        .as_ref()
        .and_then(|(map, _)| load(&opacity, if repeats_diffuse { Alpha::Own } else { map.alpha }));
    let diffuse = load(
        &diffuse,
        if opacity.is_none() || repeats_diffuse { Alpha::Own } else { Alpha::Solid },
    );
    // `-mm` on a diffuse map is about its colour.
    let own_alpha = diffuse.map(|(map, clear)| (TextureMap { base: 0.0, gain: 1.0, ..map }, clear));
    material.maps[DIFFUSE_MAP] = diffuse.map(|(map, _)| map);
    material.maps[OPACITY_MAP] =
        opacity.or(own_alpha).filter(|&(_, clear)| clear).map(|(map, _)| map);
    material.maps[SPECULAR_MAP] = load(&specular, Alpha::Solid).map(|(map, _)| map);
    material.maps[EMISSIVE_MAP] = load(&emissive, Alpha::Solid).map(|(map, _)| map);
}

/// The maps that only the PBR path draws.
fn add_physical_maps(material: &mut Material, definition: &Definition, context: &mut Context) {
    let relief = if definition.map(Slot::Normal).is_some() { Slot::Normal } else { Slot::Bump };
    for (slot, kind) in
        [(NORMAL_MAP, relief), (ROUGHNESS_MAP, Slot::Roughness), (METALLIC_MAP, Slot::Metallic)]
    {
        let Some(statement) = definition.map(kind) else { continue };
        let alpha = if kind == Slot::Bump { Alpha::Relief } else { Alpha::Data };
        let path = statement.find(definition.library, context);
        let Some(image) = path.and_then(|path| context.texture(&path, alpha)) else { continue };
        let map = statement.applied_to(image);
        material.maps[slot] = Some(match statement.alpha {
            _ if slot == NORMAL_MAP => TextureMap {
                base: 0.0,
                gain: safe_f32(statement.relief[0].clamp(-1e3, 1e3)),
                ..map
            },
            Alpha::Channel(channel) => TextureMap { channel: channel as u32, ..map },
            _ => map,
        });
    }
}
