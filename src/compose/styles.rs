//! Applies the scene's style and display options to materials.

use bytemuck::Zeroable;

use super::materials;
pub(super) use super::materials::{flag, linear};
use crate::frame::*;
use crate::model::{Model, Run, safe_f32};
use crate::scene::{Arrangement, Reflectance, Scene, Style, Viewport};

/// A linear colour.
pub(super) type Rgb = [f32; 3];

/// For x, y and z.
pub(super) const AXIS_COLORS: [Rgb; 3] = [[0.85, 0.13, 0.11], [0.2, 0.6, 0.1], [0.11, 0.33, 0.95]];
/// For what the user is asked to look at.
pub(super) const HIGHLIGHT: Rgb = [1.0, 0.62, 0.02];
const DARK_INK: Rgb = [0.008, 0.009, 0.012];
const LIGHT_INK: Rgb = [0.82, 0.85, 0.89];

/// The share of the background that depth cueing gives the farthest point.
const CUE_STRENGTH: f32 = 0.92;

/// The numbers of the display options, for one pane.
pub(super) fn values(scene: &Scene, arranged: &Arrangement, viewport: &Viewport) -> StyleValues {
    let mut values = StyleValues::zeroed();
    (values.cue_color, values.cue_strength) = (paper(scene), CUE_STRENGTH);
    if scene.depth_cue || scene.style == Style::Depth {
        let back = viewport.axes.z_axis;
        let [nearest, farthest] = arranged.reach(viewport.eye, [back, -back]);
        let (start, end) = ((-nearest).max(viewport.near), farthest.min(viewport.far));
        values.cue_start = safe_f32(start / arranged.unit);
        values.cue_scale = safe_f32(arranged.unit / (end - start).max(1e-3 * arranged.radius()));
    }
    values
}

/// The material for a run of triangles.
pub(super) fn surface(scene: &Scene, model: &Model, run: &Run) -> Material {
    let mut material = match scene.style {
        Style::Shaded | Style::Edges => materials::of_run(scene, model, run),
        Style::Wireframe | Style::HiddenLine | Style::Dashed => Material::plain(paper(scene)),
        Style::Depth => diagnostic(SHOW_DEPTH),
        Style::Normals => diagnostic(SHOW_NORMALS),
        Style::Overdraw => diagnostic(SHOW_OVERDRAW | TRANSPARENT),
    };
    if !scene.lighting.diffuse && !material.has(UNLIT | MICROFACETS) {
        material.diffuse = [0.0; 3];
    }
    let cull = scene.culls(&model.materials[run.material as usize]);
    material.flags |= flag(cull, CULLED) | flag(scene.tint_back_faces, TINT_BACK);
    material
}

/// The material for a run of the model's own lines or points.
pub(super) fn stroke(scene: &Scene, model: &Model, run: &Run, width: f64) -> Material {
    let mut material = match scene.style {
        Style::Depth => diagnostic(SHOW_DEPTH),
        Style::Overdraw => diagnostic(SHOW_OVERDRAW | TRANSPARENT),
        _ => {
            // Strokes have no texture coordinates.
            let own = materials::of_run(scene, model, run);
            let kept = VERTEX_COLORS | TRANSPARENT | CUTOUT | DEPTH_CUE;
            Material { flags: own.flags & kept, maps: Material::plain(own.diffuse).maps, ..own }
        }
    };
    material.flags |= UNLIT;
    Material { width: safe_f32(width), ..material }
}

/// The material for a run of points that have normals, which are lit as a surface is.
pub(super) fn lit_points(scene: &Scene, model: &Model, run: &Run, size: f64) -> Material {
    let mut material = match scene.style {
        Style::Normals => Material { width: safe_f32(size), ..diagnostic(SHOW_NORMALS) },
        Style::Shaded | Style::Edges if !materials::of_run(scene, model, run).has(UNLIT) => {
            // Points are lit by Phong's model, whatever their material.
            let phong = scene.with(|scene| scene.reflectance = Reflectance::Phong);
            stroke(&phong, model, run, size)
        }
        _ => return stroke(scene, model, run, size),
    };
    if !scene.lighting.diffuse {
        material.diffuse = [0.0; 3];
    }
    Material { flags: material.flags & !UNLIT | LIT_POINTS, ..material }
}

/// The material for a section's cap: the part's own colour, solid, matte and a little paler, so that
/// hatching shows on a black part too.
pub(super) fn cap(scene: &Scene, model: &Model, run: &Run) -> Material {
    let own = surface(scene, model, run);
    if scene.style.is_diagnostic() {
        own
    } else if scene.style.is_line_drawing() {
        // Hatching darkens, so dark paper is lightened first.
        Material::plain(mix(own.diffuse, [1.0; 3], 0.2))
    } else {
        let color = mix(materials::of_run(scene, model, run).diffuse, [0.8; 3], 0.15);
        let diffuse = if scene.lighting.diffuse { color } else { [0.0; 3] };
        Material { diffuse, flags: own.flags & DEPTH_CUE, ..matte(color) }
    }
}

/// An opaque, lit colour without highlights.
pub(super) fn matte(color: Rgb) -> Material {
    Material { ambient: color, flags: 0, shininess: 1.0, ..Material::plain(color) }
}

/// An unlit line of one colour, `width` pixels wide or as wide as a line can be.
pub(super) fn line(color: Rgb, width: f64, flags: Flags) -> Material {
    let width = safe_f32(width).min(MAX_STROKE_WIDTH);
    Material { width, flags: UNLIT | flags, ..Material::plain(color) }
}

/// The colour of the edges and contours of a run.
pub(super) fn ink(scene: &Scene, model: &Model, run: &Run) -> Rgb {
    match scene.lines.color {
        Some(color) => linear(color),
        None if scene.style.is_line_drawing() => contrasting(paper(scene)),
        None if luminance(materials::of_run(scene, model, run).diffuse) < 0.04 => {
            mix(DARK_INK, LIGHT_INK, 0.4)
        }
        None => DARK_INK,
    }
}

/// What drawings are made on: the background, with white behind it where it is see-through.
pub(super) fn paper(scene: &Scene) -> Rgb {
    mix([1.0; 3], linear(scene.background), scene.background.alpha() as f32)
}

pub(super) fn is_pale(paper: Rgb) -> bool {
    luminance(paper) > 0.18
}

pub(super) fn contrasting(paper: Rgb) -> Rgb {
    if is_pale(paper) { DARK_INK } else { LIGHT_INK }
}

/// Blends square roots, which the eye takes for about even steps. The ends are exact.
pub(super) fn mix(from: Rgb, to: Rgb, share: f32) -> Rgb {
    let channel = |k: usize| from[k].sqrt() * (1.0 - share) + to[k].sqrt() * share;
    if share == 1.0 { to } else { [0, 1, 2].map(|k| safe_f32(f64::from(channel(k) * channel(k)))) }
}

fn luminance([red, green, blue]: Rgb) -> f32 {
    0.2126 * red + 0.7152 * green + 0.0722 * blue
}

fn diagnostic(flags: Flags) -> Material {
    Material { flags, ..Material::plain([1.0; 3]) }
}
