//! How a material uses a texture.

use bytemuck::{Pod, Zeroable};

use crate::constants::shared_constants;
use crate::model::{Filter, Mipmaps, Sampler, TextureKind, TextureMap, Wrap};

pub(crate) const NO_TEXTURE: u32 = u32::MAX;

shared_constants! { MAP_MODES, u32:
    /// Holds the border texel, or mirrors the image, instead of repeating it. Each bit for v
    /// follows that for u.
    MAP_CLAMP_U = 1 << 0;
    MAP_CLAMP_V = 1 << 1;
    MAP_MIRROR_U = 1 << 2;
    MAP_MIRROR_V = 1 << 3;
    /// Takes the nearest texel where texels are larger than pixels, or where they are smaller.
    MAP_NEAREST_MAGNIFIED = 1 << 4;
    MAP_NEAREST_MINIFIED = 1 << 5;
    /// Takes the nearest mipmap level, or always the finest.
    MAP_NEAREST_LEVEL = 1 << 6;
    MAP_FINEST_LEVEL = 1 << 7;
    /// Decodes each texel from sRGB before filtering, so that the result is linear.
    MAP_LINEAR = 1 << 8;
    /// Uses the second set of texture coordinates. Needs `VERTEX_EXTRAS`.
    MAP_SECOND_UV = 1 << 9;
    /// Takes the filtered texel of the slot before it.
    MAP_SHARED = 1 << 10;
}

/// One use of a texture; see [`TextureMap`].
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
pub(crate) struct Map {
    pub u_row: [f32; 3],
    pub channel: u32,
    pub v_row: [f32; 3],
    pub padding: u32,
    pub base: f32,
    pub gain: f32,
    /// Index into `Frame::textures`, or [`NO_TEXTURE`].
    pub texture: u32,
    /// `MAP_` bits.
    pub modes: u32,
}

impl Map {
    pub(crate) const NONE: Self = Self {
        u_row: [0.0; 3],
        texture: NO_TEXTURE,
        v_row: [0.0; 3],
        modes: 0,
        base: 0.0,
        gain: 0.0,
        channel: 0,
        padding: 0,
    };

    /// `kind` is that of the map's texture.
    pub(crate) fn new(map: &TextureMap, kind: TextureKind) -> Self {
        let TextureMap {
            texture,
            transform: [u_row, v_row],
            second_uv,
            sampler: Sampler { wrap: [wrap_u, wrap_v], magnified, minified, mipmaps },
            channel,
            base,
            gain,
        } = *map;
        let modes = [
            (wrap_u == Wrap::Clamp, MAP_CLAMP_U),
            (wrap_v == Wrap::Clamp, MAP_CLAMP_V),
            (wrap_u == Wrap::Mirror, MAP_MIRROR_U),
            (wrap_v == Wrap::Mirror, MAP_MIRROR_V),
            (magnified == Filter::Nearest, MAP_NEAREST_MAGNIFIED),
            (minified == Filter::Nearest, MAP_NEAREST_MINIFIED),
            (mipmaps == Mipmaps::Nearest, MAP_NEAREST_LEVEL),
            (mipmaps == Mipmaps::None, MAP_FINEST_LEVEL),
            (kind == TextureKind::Color, MAP_LINEAR),
            (second_uv, MAP_SECOND_UV),
        ];
        let modes = modes.into_iter().filter_map(|(set, bit)| set.then_some(bit)).sum();
        Self { u_row, texture, v_row, modes, base, gain, channel, padding: 0 }
    }

    #[inline(always)]
    pub(crate) fn is_used(&self) -> bool {
        self.texture != NO_TEXTURE
    }

    /// Whether it neither turns nor scales the texture coordinates.
    #[inline(always)]
    pub(crate) fn keeps_directions(&self) -> bool {
        let ([uu, uv, _], [vu, vv, _]) = (self.u_row, self.v_row);
        (uu == 1.0) & (uv == 0.0) & (vu == 0.0) & (vv == 1.0)
    }

    /// Whether its texture is filtered for it, and not just for the slot before.
    #[inline(always)]
    pub(crate) fn is_filtered(&self) -> bool {
        self.is_used() && !self.has(MAP_SHARED)
    }

    /// Whether any of the `MAP_` bits in `modes` is set.
    #[inline(always)]
    pub(crate) fn has(&self, modes: u32) -> bool {
        self.modes & modes != 0
    }
}
