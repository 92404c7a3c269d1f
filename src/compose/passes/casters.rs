//! Decides what casts shadows and what takes them.

use bytemuck::Zeroable;

use crate::compose::composer::join;
use crate::compose::styles::flag;
use crate::frame::{
    CULLED, CUTOUT, Draw, EnvironmentLight, Flags, Frame, Globals, Instance, MAP_SECOND_UV,
    MAP_SHARED, Material, OCCLUDED, PBR_PATH, SHADING_PHONG, SHADOWED, SKY, Shape, TEXTURED,
    TRANSMISSIVE, TRANSPARENT, UNLIT, VERTEX_COLORS, VERTEX_EXTRAS,
};
use crate::model::slots::{DIFFUSE_MAP, OPACITY_MAP};

/// What a depth pass is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// A shadow or height map, in which every face counts.
    AllFaces,
    /// A shadow map of the faces that point toward the light.
    FrontFaces,
    /// What the camera sees.
    View,
}

/// In a shadow map, a point of a cloud is this many texels wide.
const POINT_TEXELS: f32 = 2.0;

fn is_points(instance: &Instance, draw: &Draw) -> bool {
    let is_point = |stroke: [u32; 4]| stroke[0] == stroke[1];
    instance.shape == Shape::Strokes && is_point(instance.mesh.strokes.get(draw.first))
}

fn has_varying_alpha(material: &Material) -> bool {
    let varies = material.maps[OPACITY_MAP].is_used() || material.has(VERTEX_COLORS);
    material.has(TRANSPARENT) && varies
}

/// Whether it is see-through in some places and solid in others.
fn is_cut_out(material: &Material) -> bool {
    let blended = has_varying_alpha(material) && material.opacity > 0.5;
    (blended || material.has(CUTOUT)) && !material.has(TRANSMISSIVE)
}

/// A material with the same holes. Where its alpha is blended, less than a half counts as a hole.
fn holes_of(material: &Material) -> Material {
    let mut holes = Material { opacity: material.opacity, ..Material::plain([1.0; 3]) };
    holes.flags |= TRANSPARENT | CUTOUT | (material.flags & VERTEX_COLORS);
    // At an opacity of just a half, a full alpha must count however it is rounded.
    let half = if material.opacity == 0.5 { 0.5 - 1.0 / 1024.0 } else { 0.5 };
    holes.alpha_cutoff = if material.has(CUTOUT) { material.alpha_cutoff } else { half };
    let map = material.maps[OPACITY_MAP];
    if map.is_used() {
        (holes.maps[OPACITY_MAP], holes.flags) = (map, holes.flags | TEXTURED);
    }
    if map.has(MAP_SHARED) {
        holes.maps[DIFFUSE_MAP] = material.maps[DIFFUSE_MAP];
    }
    if map.has(MAP_SECOND_UV) {
        holes.flags |= PBR_PATH | VERTEX_EXTRAS;
    }
    holes
}

/// Whether it hides what is behind it, at least in places.
fn is_solid(material: &Material) -> bool {
    !material.has(TRANSPARENT) || is_cut_out(material)
}

/// Those of `SHADOWED` and `OCCLUDED` that suit a draw. Occlusion is worked out for the
/// nearest solid surface alone, so glass takes none.
pub(super) fn receives(instance: &Instance, draw: &Draw, material: &Material) -> Flags {
    let lit = instance.shape == Shape::Triangles && !material.has(UNLIT);
    let occluded = is_solid(material) && (lit || is_points(instance, draw));
    flag(lit, SHADOWED) | flag(occluded, OCCLUDED)
}

/// All of a material that decides where it has depth; `None` if it has none. `shrink` is the size of
/// the pass over that of the picture.
fn depth_material(material: &Material, purpose: Purpose, shrink: f32) -> Option<Material> {
    let is_faint = purpose == Purpose::View || material.opacity < 0.5 || material.has(TRANSMISSIVE);
    if material.has(SKY) || (is_faint && !is_solid(material)) {
        return None;
    }
    let has_holes = is_cut_out(material) || has_varying_alpha(material);
    let mut plain = if has_holes { holes_of(material) } else { Material::plain([1.0; 3]) };
    plain.flags |= match purpose {
        Purpose::View => material.flags & CULLED,
        // Leaves have no front to speak of.
        Purpose::FrontFaces if !is_cut_out(material) => CULLED,
        _ => 0,
    };
    plain.width = if purpose == Purpose::View { material.width * shrink } else { POINT_TEXELS };
    Some(Material { width: plain.width.max(1.0), ..plain })
}

/// The triangles and points of a frame, at another size, without colour and light.
pub(crate) fn depth_frame(full: &Frame, size: [u32; 2], purpose: Purpose) -> Frame {
    let shrink = size[1] as f32 / full.globals.size[1] as f32;
    let globals = Globals { size, samples: 1, shading: SHADING_PHONG, ..Globals::zeroed() };
    let mut frame = Frame::empty(globals, full.depth_range, full.textures.clone());
    frame.instances.clone_from(&full.instances);
    frame.environment.clone_from(&full.environment);
    (frame.globals.background[3], frame.globals.exposure) = (1.0, 1.0);
    // A cut-out on the second texture coordinates takes the physically based path, which reads these tables.
    let EnvironmentLight { mirror_cells, glossy_cells, .. } = full.globals.environment;
    frame.globals.environment =
        EnvironmentLight { mirror_cells, glossy_cells, ..Zeroable::zeroed() };
    let mut index_of = |material: Material| {
        // Most materials come to the same, and so their draws can be joined.
        let known = frame.materials.iter().take(8).position(|known| *known == material);
        known.unwrap_or_else(|| {
            frame.materials.push(material);
            frame.materials.len() - 1
        }) as u32
    };
    let materials: Vec<Option<u32>> = (full.materials.iter())
        .map(|material| depth_material(material, purpose, shrink).map(&mut index_of))
        .collect();
    for (instance, whole) in frame.instances.iter_mut().zip(&full.instances) {
        instance.draws.retain_mut(|draw| {
            let material = materials[draw.material as usize];
            draw.material = material.unwrap_or_default();
            material.is_some() && (whole.shape == Shape::Triangles || is_points(whole, draw))
        });
        instance.draws.dedup_by(|next, last| join(last, next));
    }
    frame
}
