//! Decides what casts shadows and what takes them.

use bytemuck::Zeroable;

use crate::frame::{
    Draw, Frame, Globals, Instance, MAP_SECOND_UV, MAP_SHARED, PAINT_CULL, PAINT_CUTOUT,
    PAINT_EXTRAS, PAINT_OCCLUDED, PAINT_PER_PIXEL, PAINT_SHADOWED, PAINT_SKY, PAINT_TEXTURED,
    PAINT_TRANSMISSIVE, PAINT_TRANSPARENT, PAINT_UNLIT, PAINT_VERTEX_COLORS, Paint, SHADING_PHONG,
    Shape, Surroundings,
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

fn has_varying_alpha(paint: &Paint) -> bool {
    let varies = paint.maps[OPACITY_MAP].is_used() || paint.has(PAINT_VERTEX_COLORS);
    paint.has(PAINT_TRANSPARENT) && varies
}

/// Whether it is see-through in some places and solid in others.
fn is_cut_out(paint: &Paint) -> bool {
    let blended = has_varying_alpha(paint) && paint.opacity > 0.5;
    (blended || paint.has(PAINT_CUTOUT)) && !paint.has(PAINT_TRANSMISSIVE)
}

/// A paint with the same holes. Where its alpha is blended, less than a half counts as a hole.
fn holes_of(paint: &Paint) -> Paint {
    let mut holes = Paint { opacity: paint.opacity, ..Paint::plain([1.0; 3]) };
    holes.flags |= PAINT_TRANSPARENT | PAINT_CUTOUT | (paint.flags & PAINT_VERTEX_COLORS);
    // At an opacity of just a half, a full alpha must count however it is rounded.
    let half = if paint.opacity == 0.5 { 0.5 - 1.0 / 1024.0 } else { 0.5 };
    holes.pbr.alpha_cutoff = if paint.has(PAINT_CUTOUT) { paint.pbr.alpha_cutoff } else { half };
    let map = paint.maps[OPACITY_MAP];
    if map.is_used() {
        (holes.maps[OPACITY_MAP], holes.flags) = (map, holes.flags | PAINT_TEXTURED);
    }
    if map.has(MAP_SHARED) {
        holes.maps[DIFFUSE_MAP] = paint.maps[DIFFUSE_MAP];
    }
    if map.has(MAP_SECOND_UV) {
        holes.flags |= PAINT_PER_PIXEL | PAINT_EXTRAS;
    }
    holes
}

/// Whether it hides what is behind it, at least in places.
fn is_solid(paint: &Paint) -> bool {
    !paint.has(PAINT_TRANSPARENT) || is_cut_out(paint)
}

/// Those of `PAINT_SHADOWED` and `PAINT_OCCLUDED` that suit a draw. Occlusion is worked out for the
/// nearest solid surface alone, so glass takes none.
pub(super) fn receives(instance: &Instance, draw: &Draw, paint: &Paint) -> u32 {
    let lit = instance.shape == Shape::Triangles && !paint.has(PAINT_UNLIT);
    let occluded = is_solid(paint) && (lit || is_points(instance, draw));
    (u32::from(lit) * PAINT_SHADOWED) | (u32::from(occluded) * PAINT_OCCLUDED)
}

/// All of a paint that decides where it has depth; `None` if it has none. `shrink` is the size of
/// the pass over that of the picture.
fn depth_paint(paint: &Paint, purpose: Purpose, shrink: f32) -> Option<Paint> {
    let is_faint = purpose == Purpose::View || paint.opacity < 0.5 || paint.has(PAINT_TRANSMISSIVE);
    if paint.has(PAINT_SKY) || (is_faint && !is_solid(paint)) {
        return None;
    }
    let has_holes = is_cut_out(paint) || has_varying_alpha(paint);
    let mut plain = if has_holes { holes_of(paint) } else { Paint::plain([1.0; 3]) };
    plain.flags |= match purpose {
        Purpose::View => paint.flags & PAINT_CULL,
        // Leaves have no front to speak of.
        Purpose::FrontFaces if !is_cut_out(paint) => PAINT_CULL,
        _ => 0,
    };
    plain.width = if purpose == Purpose::View { paint.width * shrink } else { POINT_TEXELS };
    Some(Paint { width: plain.width.max(1.0), ..plain })
}

/// The triangles and points of a frame, at another size, without colour and light.
pub(crate) fn depth_frame(full: &Frame, size: [u32; 2], purpose: Purpose) -> Frame {
    let shrink = size[1] as f32 / full.globals.size[1] as f32;
    let mut frame = Frame {
        globals: Globals { size, samples: 1, shading: SHADING_PHONG, ..Globals::zeroed() },
        instances: full.instances.clone(),
        paints: Vec::new(),
        textures: full.textures.clone(),
        environment: full.environment.clone(),
        depth_range: full.depth_range,
        passes: Vec::new(),
        images: Default::default(),
    };
    (frame.globals.background[3], frame.globals.exposure) = (1.0, 1.0);
    // A cut-out on the second texture coordinates is shaded per pixel, which reads these tables.
    let Surroundings { mirror_cells, glossy_cells, .. } = full.globals.surroundings;
    frame.globals.surroundings = Surroundings { mirror_cells, glossy_cells, ..Zeroable::zeroed() };
    let mut index_of = |paint: Paint| {
        // Most paints come to the same, and so their draws can be joined.
        let known = frame.paints.iter().take(8).position(|known| *known == paint);
        known.unwrap_or_else(|| {
            frame.paints.push(paint);
            frame.paints.len() - 1
        }) as u32
    };
    let paints: Vec<Option<u32>> = (full.paints.iter())
        .map(|paint| depth_paint(paint, purpose, shrink).map(&mut index_of))
        .collect();
    for (instance, whole) in frame.instances.iter_mut().zip(&full.instances) {
        instance.draws.retain_mut(|draw| {
            let paint = paints[draw.paint as usize];
            draw.paint = paint.unwrap_or_default();
            paint.is_some() && (whole.shape == Shape::Triangles || is_points(whole, draw))
        });
        instance.draws.dedup_by(|next, last| {
            let joins = (next.paint, next.offset, next.first)
                == (last.paint, last.offset, last.first + last.count);
            last.count += if joins { next.count } else { 0 };
            joins
        });
    }
    frame
}
