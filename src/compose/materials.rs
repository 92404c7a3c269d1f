//! Converts a model's materials to the reflection model that the scene chooses.

use crate::color::Color;
use crate::frame::*;
use crate::model::{self, Model, Run, safe_f32};
use crate::scene::{Reflectance, Scene, Shading};

/// How opaque Phong's model draws clear glass.
const PHONG_GLASS: f32 = 0.25;
/// The roughness of a Phong material without highlights.
const MATT: f32 = 0.9;

/// A run's material under the scene's variant, unless the scene uses no materials.
fn source_of<'a>(scene: &Scene, model: &'a Model, run: &Run) -> Option<&'a model::Material> {
    scene.materials.then(|| model.materials[run.material as usize].under(scene.variant.as_deref()))
}

pub(super) fn of_run(scene: &Scene, model: &Model, run: &Run) -> Material {
    let clay = model::Material::default();
    let (source, edit) = (source_of(scene, model, run).unwrap_or(&clay), &scene.material);
    let vertex_colors = scene.materials && run.vertex_colors && edit.color.is_none();
    let replaced = vertex_colors && !source.physical;
    let color = edit.color.map(linear).or(replaced.then_some([1.0; 3]));
    let mut material = Material {
        ambient: color.unwrap_or(source.ambient),
        specular: edit.specular.map_or(source.specular, |strength| [safe_f32(strength); 3]),
        emissive: source.emissive,
        shininess: edit.shininess.map_or(source.shininess, safe_f32),
        opacity: edit.opacity.map_or(source.opacity, safe_f32),
        flags: flag(source.unlit, UNLIT)
            | flag(vertex_colors, VERTEX_COLORS)
            | flag(vertex_colors && source.physical, LINEAR_COLORS)
            | flag(scene.depth_cue, DEPTH_CUE),
        ..Material::plain(color.unwrap_or(source.diffuse))
    };
    let physical = !source.unlit
        && match scene.reflectance {
            Reflectance::Auto => source.physical && scene.shading == Shading::Phong,
            chosen => chosen == Reflectance::Pbr,
        };
    if physical {
        make_physical(scene, source, &mut material);
    } else {
        material.pbr.roughness = roughness_of(&material);
        material.pbr.specular_strength = (3.0 * greatest(material.specular)).min(1.0);
        material.opacity *=
            1.0 - (1.0 - PHONG_GLASS) * source.pbr.transmission * (1.0 - source.pbr.metallic);
    }
    add_maps(scene, model, source, &mut material);

    let vertex_alpha = vertex_colors && run.vertex_alpha && !source.ignores_vertex_alpha;
    let varies = material.maps[OPACITY_MAP].is_used() || vertex_alpha;
    // `--opacity` is for looking through a model, so it softens a cut-out.
    if let Some(cutoff) = source.alpha_cutoff.filter(|_| edit.opacity.is_none()) {
        material.alpha_cutoff = cutoff;
        material.flags |= flag(varies || material.opacity < cutoff, CUTOUT | TRANSPARENT);
        if !material.has(CUTOUT) {
            material.opacity = 1.0;
        }
    }
    material.flags |= flag(material.opacity < 1.0 || varies, TRANSPARENT);
    material
}

fn greatest([red, green, blue]: [f32; 3]) -> f32 {
    red.max(green).max(blue)
}

/// The roughness whose highlight is as wide as a Phong material's. Phong's exponent is a quarter of
/// Blinn's, which is 2 / a^2 - 2 for a microfacet width a (Walter et al., 2007).
fn roughness_of(material: &Material) -> f32 {
    if material.is_glossy() { (1.0 / (2.0 * material.shininess + 1.0)).sqrt().sqrt() } else { MATT }
}

/// `material` has the source's Phong values so far.
fn make_physical(scene: &Scene, source: &model::Material, material: &mut Material) {
    let (edit, own) = (&scene.material, source.pbr);
    let roughness = match edit.shininess {
        Some(_) => roughness_of(&Material { specular: [1.0; 3], ..*material }),
        None if source.has_roughness => own.roughness,
        None => roughness_of(material),
    };
    let specular_strength = edit.specular.map_or(own.specular_strength, safe_f32);
    (material.pbr, material.specular) = (Pbr { roughness, specular_strength, ..own }, source.f0);
    material.flags |= PBR_PATH | MICROFACETS | own.lobes();
    material.flags |= flag(material.has(TRANSMISSIVE), TRANSPARENT);
}

/// Whether a material's flags, and the scene, leave a slot anything to do.
fn is_read(scene: &Scene, material: &Material, slot: usize) -> bool {
    let surrounded = scene.names_environment() && scene.shading != Shading::Gouraud;
    match slot {
        ..CLASSIC_SLOTS => slot != DIFFUSE_MAP || scene.material.color.is_none(),
        NORMAL_MAP | OCCLUSION_MAP if surrounded => !material.has(UNLIT),
        ROUGHNESS_MAP if scene.material.shininess.is_some() => false,
        THICKNESS_MAP if material.pbr.absorption == [0.0; 3] => false,
        _ if SLOTS[slot].lobe != 0 => material.has(SLOTS[slot].lobe),
        _ => material.has(MICROFACETS),
    }
}

fn add_maps(scene: &Scene, model: &Model, source: &model::Material, material: &mut Material) {
    for (slot, map) in source.maps.iter().enumerate() {
        let Some(map) = map.as_ref().filter(|_| is_read(scene, material, slot)) else { continue };
        let mut map = Map::new(map, model.textures[map.texture as usize].kind);
        map.modes |= flag(!source.filters(slot) && material.maps[slot - 1].is_used(), MAP_SHARED);
        let needs_extras = SLOTS[slot].content == Content::Normal || map.has(MAP_SECOND_UV);
        material.flags |= TEXTURED
            | flag(slot >= CLASSIC_SLOTS, PBR_PATH)
            | flag(needs_extras, PBR_PATH | VERTEX_EXTRAS);
        material.maps[slot] = map;
    }
}

pub(super) fn linear(color: Color) -> [f32; 3] {
    let [red, green, blue, _] = color.to_linear();
    [red, green, blue].map(safe_f32)
}

pub(super) fn flag<Bits: Default>(on: bool, bits: Bits) -> Bits {
    if on { bits } else { Bits::default() }
}
