//! Makes drafts of objects, and materials of the properties that their triangles use.

use rustc_hash::FxHashMap;

use super::package::{self, Key, Package};
use super::properties::{Appearance, Texture, linear};
use crate::model::formats::Context;
use crate::model::formats::draft::{Draft, Geometry, NONE, Style, extend_from};
use crate::model::formats::images::Alpha;
use crate::model::input::names::{printable, quoted};
use crate::model::materials::material::{Filter, Sampler, Wrap};
use crate::model::materials::slots::DIFFUSE_MAP;
use crate::model::{Material, TextureMap};

/// Each colour under a see-through texture costs a copy of that texture.
const MOST_BACKDROPS: usize = 8;

/// What a material is made from.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Source {
    /// A group of base materials, and an index into it.
    Base(Key, u32),
    /// A texture, and the colour under it.
    Texture(Key, Option<[u8; 3]>),
}

/// The materials that are in use, in the order of their first use.
#[derive(Default)]
pub(super) struct Palette {
    sources: Vec<Source>,
    numbers: FxHashMap<Source, u32>,
    backdrops: Vec<[u8; 3]>,
}

/// A vertex is repeated for each colour that it has, since a draft keeps colours with positions.
pub(super) fn draft(
    context: &mut Context,
    package: &Package,
    key: Key,
    palette: &mut Palette,
) -> Draft {
    let (object, properties) = (package.object(key), &package.parts[key.0].properties);
    let mut draft =
        Draft::plain(Geometry { positions: object.positions.clone(), ..Geometry::default() });
    let mut colored = FxHashMap::default();
    let (mut is_undefined, mut is_partial) = (false, false);
    for (number, corners) in object.triangles.iter().enumerate() {
        let property = object.properties.get(number).copied().flatten().or(object.property);
        let appearances = property.and_then(|property| {
            let [a, b, c] =
                property.indices.map(|index| properties.appearance(property.group, index));
            Some([a?, b?, c?])
        });
        is_undefined |= property.is_some() && appearances.is_none();
        let appearances = appearances.unwrap_or_default();
        is_partial |= appearances.iter().any(|appearance| appearance.is_partial);

        let source = source(key.0, &appearances);
        let material = source.map_or(NONE, |source| palette.number(source, &mut is_partial));
        draft.restyle(draft.geometry.counts(), Style { material, ..Style::default() });
        let Draft { geometry, colors, .. } = &mut draft;
        for (&vertex, appearance) in corners.iter().zip(appearances) {
            if let Some(texel) = appearance.texel {
                let index = geometry.uvs.len() as u32;
                extend_from(&mut geometry.corner_uvs, geometry.corners.len(), NONE, &[index]);
                geometry.uvs.push(texel.uv);
            }
            let color = appearance.color.filter(|_| !matches!(source, Some(Source::Base(..))));
            geometry.corners.push(color.map_or(vertex, |color| {
                *colored.entry((vertex, color)).or_insert_with(|| {
                    extend_from(colors, geometry.positions.len(), None, &[Some(color)]);
                    geometry.positions.push(object.positions[vertex as usize]);
                    geometry.positions.len() as u32 - 1
                })
            }));
        }
        geometry.face_sizes.push(3);
    }
    if !object.beams.is_empty() {
        draft.restyle(draft.geometry.counts(), Style::default());
        draft.geometry.lines.clone_from(&object.beams);
    }
    if is_undefined {
        context
            .warn("some triangles use colours or materials that are not defined, and do without");
    }
    if is_partial {
        context.undrawn("further layers above or below a texture");
    }
    draft
}

/// A triangle needs no material of its own if its corners' colours say all.
fn source(part: usize, appearances: &[Appearance; 3]) -> Option<Source> {
    if let Some(texel) = appearances[0].texel {
        return Some(Source::Texture((part, texel.texture), texel.backdrop));
    }
    let first = appearances[0].base;
    let (group, index) = first.filter(|_| appearances.iter().all(|one| one.base == first))?;
    Some(Source::Base((part, group), index))
}

impl Palette {
    fn number(&mut self, mut source: Source, is_partial: &mut bool) -> u32 {
        if let Source::Texture(_, Some(backdrop)) = &mut source
            && !self.backdrops.contains(backdrop)
        {
            match self.backdrops.len() {
                MOST_BACKDROPS => (*backdrop, *is_partial) = (self.backdrops[0], true),
                _ => self.backdrops.push(*backdrop),
            }
        }
        *self.numbers.entry(source).or_insert_with(|| {
            self.sources.push(source);
            self.sources.len() as u32 - 1
        })
    }

    pub(super) fn materials(&self, context: &mut Context, package: &Package) -> Vec<Material> {
        let material = |source: &Source| match *source {
            Source::Base((part, group), index) => {
                let base = package.parts[part].properties.base(group, index);
                let name = base.map(|base| printable(&base.name)).unwrap_or_default();
                let plain = Material { name, ..Material::default() };
                let Some(color) = base.and_then(|base| base.color) else { return plain };
                let (diffuse, opacity) = (linear(color).to_array(), f32::from(color[3]) / 255.0);
                Material { ambient: diffuse, diffuse, opacity, ..plain }
            }
            Source::Texture((part, id), backdrop) => {
                textured(context, &package.parts[part].properties.textures[&id], backdrop)
            }
        };
        self.sources.iter().map(material).collect()
    }
}

fn textured(context: &mut Context, texture: &Texture, backdrop: Option<[u8; 3]>) -> Material {
    let name = printable(texture.path.rsplit('/').next().unwrap_or_default());
    let plain = Material { name, ..Material::default() };
    let found = package::find(context, &texture.path);
    let warn = |missing| context.warn(format!("texture {} {missing}", quoted(&texture.path)));
    let alpha = backdrop.map_or(Alpha::Solid, Alpha::Over);
    let Some(image) = found.map_err(warn).ok().and_then(|path| context.texture(&path, alpha))
    else {
        return plain;
    };
    let wrap = texture.tile_styles.each_ref().map(|style| match style.as_str() {
        "clamp" | "none" => Wrap::Clamp,
        "mirror" => Wrap::Mirror,
        _ => Wrap::Repeat,
    });
    if backdrop.is_some() && texture.tile_styles.iter().any(|style| style == "none") {
        context.undrawn("clear border around a texture");
    }
    let filter = if texture.filter == "nearest" { Filter::Nearest } else { Filter::Linear };
    let sampler = Sampler { wrap, magnified: filter, minified: filter, ..Sampler::default() };
    let mut material = Material { ambient: [1.0; 3], diffuse: [1.0; 3], ..plain };
    material.maps[DIFFUSE_MAP] = Some(TextureMap { sampler, ..TextureMap::plain(image.texture) });
    material
}
