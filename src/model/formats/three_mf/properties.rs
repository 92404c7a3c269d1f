//! Property groups: base materials, colours, texture coordinates, and mixtures and layers of those.

use glam::Vec3;
use rustc_hash::FxHashMap;

use super::xml::Element;
use crate::model::Checked;
use crate::model::materials::srgb::SRGB;

/// Each corner works through its layers and their mixtures, so there must not be any number.
const MOST_CONSTITUENTS: usize = 16;

/// The groups and textures of one model part, by their ids.
#[derive(Default)]
pub(super) struct Properties {
    groups: FxHashMap<u32, Group>,
    pub textures: FxHashMap<u32, Texture>,
    /// The id of the group that is being read.
    open: u32,
}

enum Group {
    Bases(Vec<Base>),
    /// `None` stands for a colour that cannot be read, here and in [`Base`].
    Colors(Vec<Option<[u8; 4]>>),
    Coordinates {
        texture: u32,
        uvs: Vec<[f32; 2]>,
    },
    Mixtures {
        bases: u32,
        constituents: Vec<u32>,
        shares: Vec<Vec<f64>>,
    },
    Layers {
        groups: Vec<u32>,
        multiplies: Vec<bool>,
        indices: Vec<Vec<u32>>,
    },
}

pub(super) struct Base {
    pub name: String,
    pub color: Option<[u8; 4]>,
}

pub(super) struct Texture {
    pub path: String,
    /// The tile styles along u and v, and the filter, as they are written.
    pub tile_styles: [String; 2],
    pub filter: String,
}

/// What one corner of a triangle shows.
#[derive(Clone, Copy, Default)]
pub(super) struct Appearance {
    /// The group and the index of a base material that is shown as it is.
    pub base: Option<(u32, u32)>,
    /// In sRGB. If there is a texture, this multiplies it.
    pub color: Option<[u8; 4]>,
    pub texel: Option<Texel>,
    /// Whether a layer had to be left out, as a second texture is.
    pub is_partial: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Texel {
    pub texture: u32,
    pub uv: [f32; 2],
    /// The colour that shows where the texture is see-through. Without one, its alpha is ignored.
    pub backdrop: Option<[u8; 3]>,
}

impl Properties {
    /// Takes an element if it is a group, an item of one, or a texture.
    pub(super) fn add(&mut self, element: &Element) -> Checked<()> {
        if element.parent == b"resources" {
            return self.add_resource(element);
        }
        match (self.groups.get_mut(&self.open), element.name) {
            (Some(Group::Bases(bases)), b"base") => {
                let name = element.text("name").unwrap_or_default();
                bases.push(Base { name, color: element.color("displaycolor") });
            }
            (Some(Group::Colors(colors)), b"color") => colors.push(element.color("color")),
            (Some(Group::Coordinates { uvs, .. }), b"tex2coord") => {
                uvs.push([element.number("u")? as f32, element.number("v")? as f32]);
            }
            (Some(Group::Mixtures { shares, .. }), b"composite") => {
                shares.push(element.numbers("values")?)
            }
            (Some(Group::Layers { indices, .. }), b"multi") => {
                indices.push(element.wholes("pindices")?)
            }
            _ => {}
        }
        Ok(())
    }

    fn add_resource(&mut self, element: &Element) -> Checked<()> {
        let text = |name| element.text(name).unwrap_or_default();
        let few =
            |name| Checked::Ok(element.wholes(name)?.into_iter().take(MOST_CONSTITUENTS).collect());
        let group = match element.name {
            b"basematerials" => Group::Bases(Vec::new()),
            b"colorgroup" => Group::Colors(Vec::new()),
            b"texture2dgroup" => {
                Group::Coordinates { texture: element.whole("texid")?, uvs: Vec::new() }
            }
            b"compositematerials" => Group::Mixtures {
                bases: element.whole("matid")?,
                constituents: few("matindices")?,
                shares: Vec::new(),
            },
            b"multiproperties" => Group::Layers {
                groups: few("pids")?,
                multiplies: text("blendmethods")
                    .split_whitespace()
                    .map(|one| one == "multiply")
                    .collect(),
                indices: Vec::new(),
            },
            b"texture2d" => {
                let tile_styles = ["tilestyleu", "tilestylev"].map(text);
                let texture = Texture { path: text("path"), tile_styles, filter: text("filter") };
                self.textures.insert(element.whole("id")?, texture);
                return Ok(());
            }
            _ => return Ok(()),
        };
        self.open = element.whole("id")?;
        self.groups.insert(self.open, group);
        Ok(())
    }

    pub(super) fn base(&self, group: u32, index: u32) -> Option<&Base> {
        let Group::Bases(bases) = self.groups.get(&group)? else { return None };
        bases.get(index as usize)
    }

    /// Nothing, if the group or its item is not defined.
    pub(super) fn appearance(&self, group: u32, index: u32) -> Option<Appearance> {
        let Group::Layers { groups, multiplies, indices } = self.groups.get(&group)? else {
            return self.layer(group, index).map(Appearance::made_opaque);
        };
        let indices = indices.get(index as usize)?;
        let layer = |at: usize| self.layer(*groups.get(at)?, indices.get(at).copied().unwrap_or(0));
        // What lies on a material is always mixed with it, whatever the file says.
        let on_material = !matches!(
            self.groups.get(groups.first()?)?,
            Group::Colors(_) | Group::Coordinates { .. }
        );
        (1..groups.len()).try_fold(layer(0)?.made_opaque(), |below, at| {
            let multiplies = multiplies.get(at - 1) == Some(&true) && !(on_material && at == 1);
            Some(below.under(layer(at)?, multiplies))
        })
    }

    /// An item of any group but one of layers. A colour keeps its alpha.
    fn layer(&self, group: u32, index: u32) -> Option<Appearance> {
        let (mut appearance, at) = (Appearance::default(), index as usize);
        match self.groups.get(&group)? {
            Group::Bases(bases) => {
                (appearance.base, appearance.color) = (Some((group, index)), bases.get(at)?.color)
            }
            Group::Colors(colors) => appearance.color = Some((*colors.get(at)?)?),
            Group::Coordinates { texture, uvs } => {
                self.textures.get(texture)?;
                appearance.texel =
                    Some(Texel { texture: *texture, uv: *uvs.get(at)?, backdrop: None });
            }
            Group::Mixtures { bases, constituents, shares } => {
                let shares = shares.get(at)?;
                let share =
                    |at: usize| shares.get(at).map_or(0.0, |&share| (share as f32).max(0.0));
                let total: f32 = (0..constituents.len()).map(share).sum();
                let mut sum = Vec3::ZERO;
                for (at, &base) in constituents.iter().enumerate() {
                    let weight = if total > 0.0 {
                        share(at) / total
                    } else {
                        1.0 / constituents.len() as f32
                    };
                    sum += weight * linear(self.base(*bases, base)?.color?);
                }
                appearance.color = Some(opaque(sum));
            }
            Group::Layers { .. } => return None,
        }
        Some(appearance)
    }
}

impl Appearance {
    /// Alpha counts only in a layer that lies on another.
    fn made_opaque(self) -> Self {
        Self { color: self.color.map(|[r, g, b, _]| [r, g, b, u8::MAX]), ..self }
    }

    /// This appearance with another layer on top. Layers are blended in linear light.
    fn under(self, layer: Self, multiplies: bool) -> Self {
        const WHITE: [u8; 4] = [u8::MAX; 4];
        let below = self.color.unwrap_or(WHITE);
        let tinted = |color| Self { base: None, color: Some(opaque(color)), ..self };
        match (self.texel, layer.texel, layer.color) {
            (None, Some(texel), _) if multiplies => Self { base: None, texel: Some(texel), ..self },
            (None, Some(texel), _) => {
                let backdrop = Some([below[0], below[1], below[2]]);
                Self { base: None, color: None, texel: Some(Texel { backdrop, ..texel }), ..self }
            }
            (_, None, Some(color)) if multiplies => tinted(linear(below) * linear(color)),
            (_, None, None | Some([.., 0])) => self,
            (_, None, Some(color @ [.., u8::MAX])) => {
                Self { color: Some(color), ..Self::default() }
            }
            (None, None, Some(color)) => {
                tinted(linear(below).lerp(linear(color), f32::from(color[3]) / 255.0))
            }
            (Some(_), ..) => Self { is_partial: true, ..self },
        }
    }
}

pub(super) fn linear([r, g, b, _]: [u8; 4]) -> Vec3 {
    [r, g, b].map(|byte| SRGB.decode(byte)).into()
}

fn opaque(color: Vec3) -> [u8; 4] {
    [SRGB.encode(color.x), SRGB.encode(color.y), SRGB.encode(color.z), u8::MAX]
}
