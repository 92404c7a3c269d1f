//! Makes a model solid if its opacities would leave nothing of it to see.
//!
//! Exporters mix up opacity and transparency, and leave alpha channels unfilled. One see-through
//! part may be meant, but an empty picture never is.

use crate::model::formats::Context;
use crate::model::formats::draft::Draft;
use crate::model::materials::slots::{DIFFUSE_MAP, OPACITY_MAP};
use crate::model::{Material, Texture};

/// A surface with less opacity than this cannot change an 8-bit pixel.
const FAINTEST: f32 = 0.5 / 255.0;

/// Every span must name a material by now.
pub(crate) fn reveal(draft: &mut Draft, context: &mut Context) {
    let mut opacities = vec![None; draft.materials.len()];
    let mut opacity = |number: usize| {
        *opacities[number]
            .get_or_insert_with(|| most_opacity(&draft.materials[number], &context.images.textures))
    };
    let mut hidden = Vec::new();
    for mesh in draft.meshes.iter().chain([&*draft]) {
        for (style, lists) in mesh.positions_by_span() {
            let (number, mut positions) =
                (style.material as usize, lists.into_iter().flatten().peekable());
            if positions.peek().is_none() {
                continue;
            }
            let (material, opacity) = (&draft.materials[number], opacity(number));
            let is_replaced = mesh.textures_replace_colors && material.maps[DIFFUSE_MAP].is_some();
            let has_colors = !is_replaced && !material.ignores_vertex_alpha;
            let least = material.alpha_cutoff.unwrap_or(FAINTEST);
            let alpha = |position| {
                let color = mesh.color(position).filter(|_| has_colors);
                color.map_or(1.0, |color| f32::from(color[3]) / 255.0)
            };
            if positions.any(|&position| opacity * alpha(position) >= least) {
                return;
            }
            hidden.push(number);
        }
    }
    if hidden.is_empty() {
        return;
    }
    for number in hidden {
        let material = &mut draft.materials[number];
        (material.opacity, material.alpha_cutoff) = (1.0, None);
        material.maps[OPACITY_MAP] = None;
    }
    let of_meshes = draft.meshes.iter_mut().flat_map(|mesh| &mut mesh.colors);
    of_meshes.chain(&mut draft.colors).flatten().for_each(|color| color[3] = u8::MAX);
    context.warn("would be wholly transparent, so it is drawn solid");
}

/// The opacity of the material where its map is the most solid.
fn most_opacity(material: &Material, textures: &[Texture]) -> f32 {
    let Some(map) = &material.maps[OPACITY_MAP] else { return material.opacity };
    let texture = &textures[map.texture as usize];
    let finest = &texture.texels[..texture.width as usize * texture.height as usize];
    let (low, high) = finest
        .iter()
        .fold((u8::MAX, 0), |(low, high), texel| (low.min(texel[3]), high.max(texel[3])));
    let [low, high] = [low, high].map(|alpha| map.base + map.gain * f32::from(alpha) / 255.0);
    material.opacity * low.max(high)
}
