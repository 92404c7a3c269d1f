//! Joins a material and the scene's display options into a paint.

use crate::color::Color;
use crate::frame::{
    DIFFUSE_MAP, EMISSIVE_MAP, Map, OPACITY_MAP, PAINT_CULL, PAINT_DEPTH_CUE, PAINT_SHOW_DEPTH,
    PAINT_SHOW_NORMALS, PAINT_SHOW_OVERDRAW, PAINT_TEXTURED, PAINT_TINT_BACK, PAINT_TRANSPARENT,
    PAINT_UNLIT, PAINT_VERTEX_COLORS, Paint, SPECULAR_MAP,
};
use crate::model::{Material, Model, Run, TextureMap, tame};
use crate::scene::{Scene, Style};

/// The paint for a run of triangles.
pub(super) fn surface(scene: &Scene, model: &Model, run: &Run) -> Paint {
    let mut paint = match scene.style {
        Style::Shaded | Style::Edges => of_material(scene, model, run),
        Style::Wireframe | Style::HiddenLine | Style::Dashed => {
            Paint::plain(linear(scene.background))
        }
        Style::Depth => diagnostic(PAINT_SHOW_DEPTH),
        Style::Normals => diagnostic(PAINT_SHOW_NORMALS),
        Style::Overdraw => diagnostic(PAINT_SHOW_OVERDRAW | PAINT_TRANSPARENT),
    };
    if !scene.lighting.diffuse && !paint.has(PAINT_UNLIT) {
        paint.diffuse = [0.0; 3];
    }
    paint.flags |= flag(scene.cull, PAINT_CULL) | flag(scene.tint_back_faces, PAINT_TINT_BACK);
    paint
}

/// The paint for a run of the model's own lines or points.
pub(super) fn stroke(scene: &Scene, model: &Model, run: &Run, width: f64) -> Paint {
    let mut paint = match scene.style {
        Style::Depth => diagnostic(PAINT_SHOW_DEPTH),
        Style::Overdraw => diagnostic(PAINT_SHOW_OVERDRAW | PAINT_TRANSPARENT),
        _ => of_material(scene, model, run),
    };
    paint.flags |= PAINT_UNLIT;
    Paint { width: tame(width), ..paint }
}

pub(super) fn linear(color: Color) -> [f32; 3] {
    let [red, green, blue, _] = color.to_linear();
    [red, green, blue].map(tame)
}

pub(super) fn flag(on: bool, flags: u32) -> u32 {
    if on { flags } else { 0 }
}

fn diagnostic(flags: u32) -> Paint {
    Paint { flags, ..Paint::plain([1.0; 3]) }
}

fn of_material(scene: &Scene, model: &Model, run: &Run) -> Paint {
    let clay = Material::default();
    let material = if scene.materials { &model.materials[run.material as usize] } else { &clay };
    let edit = &scene.material;
    let vertex_colors = scene.materials && run.vertex_colors && edit.color.is_none();
    let color = edit.color.map(linear).or(vertex_colors.then_some([1.0; 3]));
    let mut paint = Paint {
        ambient: color.unwrap_or(material.ambient),
        specular: edit.specular.map_or(material.specular, |strength| [tame(strength); 3]),
        emissive: material.emissive,
        shininess: edit.shininess.map_or(material.shininess, tame),
        opacity: edit.opacity.map_or(material.opacity, tame),
        ..Paint::plain(color.unwrap_or(material.diffuse))
    };
    let see_through = paint.opacity < 1.0
        || material.opacity_map.is_some()
        || (vertex_colors && run.vertex_alpha);
    paint.flags = flag(material.unlit, PAINT_UNLIT)
        | flag(vertex_colors, PAINT_VERTEX_COLORS)
        | flag(see_through, PAINT_TRANSPARENT)
        | flag(scene.depth_cue, PAINT_DEPTH_CUE);
    for (slot, map) in [
        (DIFFUSE_MAP, material.diffuse_map.filter(|_| edit.color.is_none())),
        (OPACITY_MAP, material.opacity_map),
        (SPECULAR_MAP, material.specular_map),
        (EMISSIVE_MAP, material.emissive_map),
    ] {
        if let Some(TextureMap { texture, transform: [u_row, v_row], clamp, base, gain }) = map {
            paint.maps[slot as usize] =
                Map { u_row, texture, v_row, clamp: clamp.into(), base, gain, padding: [0; 2] };
            paint.flags |= PAINT_TEXTURED;
        }
    }
    paint
}
